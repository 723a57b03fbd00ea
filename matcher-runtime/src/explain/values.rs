//! How a target differs from the value that it should equal.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::Blame;
use super::printing::{OwnNotation, notation};
use crate::collections::open::{Followed, Known, Reading, References, Through};
use crate::collections::{Container, Entry, Form, Iter, Order, Parts, Source, Whole};
use crate::deferred_ladder::{Decides, Undecided, deferred_ladder};
use crate::matchers::{Auto, Distinct, Eql, EqualElements, List, Multiset, Pairing, Scalar, Set};

/// A matcher, a target and a value. Then the last two as they print.
pub type Sides<'a, M, T, V> = (&'a M, &'a T, &'a V);
pub type Printed<'a> = [&'a dyn fmt::Debug; 2];

/// A way to say where these sides differ. A matcher may be one.
pub trait Contrasts<S> {
    fn contrast(sides: S, whole: Printed<'_>, blame: &mut Blame);
}

impl<S> Contrasts<S> for AsAWhole {
    fn contrast(_: S, [found, wanted]: Printed<'_>, blame: &mut Blame) {
        blame.contrast(found, wanted);
    }
}

/// Text in order reads best as it is, and not as a list of characters.
pub trait ListsElements {}

impl ListsElements for Auto {}
impl ListsElements for Eql {}
impl<M> ListsElements for List<M> {}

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

/// Reads the target as `A` does and prints its elements with `P`, and the value as `B` and with `Q`.
pub struct ByElements<A, B, P = WithDebug, Q = WithDebug>(PhantomData<(A, B, P, Q)>);

impl<'a, A, B, P, Q, M, T: ?Sized, V: ?Sized, F: Form, G: Form> Contrasts<Sides<'a, M, T, V>>
    for ByElements<A, B, P, Q>
where
    A: Reading<'a, T, Read: Container<Form = F>>,
    B: Reading<'a, V, Read: Container<Form = G>>,
    M: ComparesElements<Element: EqualElements<F, G>>,
    P: Printer<F>,
    Q: Printer<G>,
{
    fn contrast(
        (matcher, target, value): Sides<'a, M, T, V>,
        whole: Printed<'_>,
        blame: &mut Blame,
    ) {
        let (target, value) = (A::read(target), B::read(value));
        contrast_sources::<P, Q, _, _, _>(matcher, target.source(), value.source(), whole, blame);
    }
}

fn contrast_sources<P: Printer<S::Form>, Q: Printer<U::Form>, M, S: Source, U: Source>(
    matcher: &M,
    target: S,
    value: U,
    [found, wanted]: Printed<'_>,
    blame: &mut Blame,
) where
    M: ComparesElements<Element: EqualElements<S::Form, U::Form>>,
{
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

macro_rules! contrasts {
    ($($rung:ident: $way:ty;)*) => {
        deferred_ladder! {
            Numbers: ['a, M, T: Scalar, V: ?Sized] Sides<'a, M, T, V> => AsAWhole;
            ByTheMatcher: ['a, M: Contrasts<Sides<'a, M, T, V>>, T: ?Sized, V: ?Sized] Sides<'a, M, T, V> => M;
            Texts: ['a, M: ListsElements, T: Container<Form: Form<First = char>> + AsRef<str> + ?Sized, V: ?Sized]
                Sides<'a, M, T, V> => AsAWhole;
            $($rung: [S] S where [$way: Contrasts<S>] => $way;)*
            AsAWhole => AsAWhole;
        }
    };
}

contrasts! {
    BothInNotation: ByElements<Known, Known, WithNotation, WithNotation>;
    TargetInNotation: ByElements<Known, Known, WithNotation>;
    BothKnown: ByElements<Known, Known>;
    ValueBehindPointer: ByElements<Known, Followed>;
    TargetBehindPointer: ByElements<Followed, Known>;
    TargetThroughDeref: ByElements<Through<Known>, Known>;
    TargetByIterator: ByElements<References, Known>;
}

impl<N> Undecided<N> {
    pub fn contrast<S>(self, sides: S, whole: Printed<'_>, blame: &mut Blame)
    where
        Numbers: Decides<N, S, Answer: Contrasts<S>>,
    {
        <Numbers as Decides<N, S>>::Answer::contrast(sides, whole, blame);
    }
}
