//! How a target differs from the value that it should equal.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::Blame;
use super::printing::{OwnNotation, notation};
use crate::collections::open::{Followed, Known, Reading, References, Through};
use crate::collections::{Container, Entry, Form, Iter, Order, Parts, Source, Whole};
use crate::ladder::{in_turn, ladder};
use crate::matchers::{Auto, Distinct, Eql, EqualElements, List, Multiset, Pairing, Set};

/// A matcher that can say where inside a target and a value they differ.
pub trait Contrasts<T: ?Sized, V: ?Sized> {
    fn contrast(target: &T, value: &V, blame: &mut Blame);
}

/// A matcher, a target and a value. Then the last two as they print.
type Sides<'a, M, T, V> = (&'a M, &'a T, &'a V);
type Printed<'a> = [&'a dyn fmt::Debug; 2];

ladder! {
    /// Which parts of a target and a value are compared, to find those that differ?
    contrasting: ByTheMatcher, TextsAsAWhole
}
ladder!(@rungs AsAWhole);

impl<M: Contrasts<T, V>, T: ?Sized, V: ?Sized> ByTheMatcher<Sides<'_, M, T, V>> {
    pub fn contrast(
        &self,
        (_, target, value): Sides<'_, M, T, V>,
        _: Printed<'_>,
        blame: &mut Blame,
    ) {
        M::contrast(target, value, blame);
    }
}

/// Text in order reads best as it is, and not as a list of characters.
pub trait ListsElements {}

impl ListsElements for Auto {}
impl ListsElements for Eql {}
impl<M> ListsElements for List<M> {}

impl<M: ListsElements, T: Container<Form: Form<First = char>> + AsRef<str> + ?Sized, V: ?Sized>
    TextsAsAWhole<Sides<'_, M, T, V>>
{
    pub fn contrast(&self, _: Sides<'_, M, T, V>, [found, wanted]: Printed<'_>, blame: &mut Blame) {
        blame.contrast(found, wanted);
    }
}

impl<X> AsAWhole<X> {
    pub fn contrast(&self, _: X, [found, wanted]: Printed<'_>, blame: &mut Blame) {
        blame.contrast(found, wanted);
    }
}

/// A matcher that compares collections element by element.
pub trait ComparesElements {
    type Element;

    fn element(&self) -> &Self::Element;

    /// None if it compares them in order. `O` is the order of the target's type.
    fn pairing<O: Order>() -> Option<Pairing>;
}

macro_rules! compares_elements {
    ($([$($generics:tt)*] $matcher:ty, $element:ty, |$this:ident| $own:expr, $pairing:expr;)*) => {$(
        impl<$($generics)*> ComparesElements for $matcher {
            type Element = $element;

            fn element(&self) -> &$element {
                let $this = self;
                $own
            }

            fn pairing<O: Order>() -> Option<Pairing> {
                $pairing
            }
        }
    )*};
}

compares_elements! {
    [] Auto, Auto, |auto| auto, (!O::IS_ORDERED).then_some(Pairing::OneToOne);
    [] Eql, Eql, |eql| eql, (!O::IS_ORDERED).then_some(Pairing::OneToOne);
    [M] List<M>, M, |list| &list.0, None;
    [M] Multiset<M>, M, |multiset| &multiset.0, Some(Pairing::OneToOne);
    [M] Distinct<M>, M, |distinct| &distinct.0, Some(Pairing::OneToOne);
    [M] Set<M>, M, |set| &set.0, Some(Pairing::Covering);
}

/// A way to print the elements of a collection whose form is `F`.
pub trait Printer<F: Form> {
    fn print(element: Parts<'_, F>) -> impl fmt::Debug;
}

pub struct WithNotation;
pub struct WithDebug;

impl<T: OwnNotation> Printer<Whole<T>> for WithNotation {
    fn print((element, ()): (&T, &())) -> impl fmt::Debug {
        notation(element)
    }
}

impl<T: fmt::Debug> Printer<Whole<T>> for WithDebug {
    fn print((element, ()): (&T, &())) -> impl fmt::Debug {
        element
    }
}

impl<K: fmt::Debug, V: fmt::Debug> Printer<Entry<K, V>> for WithDebug {
    fn print(entry: (&K, &V)) -> impl fmt::Debug {
        entry
    }
}

/// The rungs that read the target as `A` does and print its elements with `P`, and the value as `B` and with `Q`.
pub struct ByElements<A, P, B, Q, X: ?Sized>(PhantomData<(A, P, B, Q, X)>);

impl<'a, A, P, B, Q, M, T: ?Sized, V: ?Sized, F: Form, G: Form>
    ByElements<A, P, B, Q, Sides<'a, M, T, V>>
where
    A: Reading<'a, T, Read: Container<Form = F>>,
    B: Reading<'a, V, Read: Container<Form = G>>,
    M: ComparesElements<Element: EqualElements<F, G>>,
    P: Printer<F>,
    Q: Printer<G>,
{
    pub fn contrast(
        &self,
        (matcher, target, value): Sides<'a, M, T, V>,
        whole: Printed<'_>,
        blame: &mut Blame,
    ) {
        Self::contrast_sources(
            matcher,
            A::read(target).source(),
            B::read(value).source(),
            whole,
            blame,
        );
    }

    fn contrast_sources<S: Source<Form = F>, U: Source<Form = G>>(
        matcher: &M,
        target: S,
        value: U,
        [found, wanted]: Printed<'_>,
        blame: &mut Blame,
    ) {
        if S::IS_LAZY || U::IS_LAZY {
            return blame.contrast(found, wanted);
        }
        let (found, wanted) = (Vec::from_iter(Iter::new(target)), Vec::from_iter(Iter::new(value)));
        blame.contrast_lists(
            &Vec::from_iter(found.iter().map(|item| P::print(S::parts(item)))),
            &Vec::from_iter(wanted.iter().map(|item| Q::print(U::parts(item)))),
            M::pairing::<S::Order>(),
            &|ours, theirs| {
                matcher.element().equal_elements(S::parts(&found[ours]), U::parts(&wanted[theirs]))
            },
        );
    }
}

in_turn! {
    [] TextsAsAWhole<X>,
    ByElements<Known, WithNotation, Known, WithNotation, X>,
    ByElements<Known, WithNotation, Known, WithDebug, X>,
    ByElements<Known, WithDebug, Known, WithDebug, X>,
    ByElements<Known, WithDebug, Followed, WithDebug, X>,
    ByElements<Followed, WithDebug, Known, WithDebug, X>,
    ByElements<Through<Known>, WithDebug, Known, WithDebug, X>,
    ByElements<References, WithDebug, Known, WithDebug, X>,
    AsAWhole<X>,
}
