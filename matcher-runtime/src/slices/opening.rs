//! Lets a slice pattern or a `#v` work on a collection that this crate does not know, such as a `SmallVec`.
//! It is tried only where the pattern would not compile otherwise.
//!
//! These rungs are one type each, with the [`Reading`] that they try as a parameter.

use core::marker::PhantomData;

use crate::collections::open::{Followed, Known, PairItems, Reading, References, Through, Values};
use crate::collections::{Collection, Container, Source};
use crate::ladder::{in_turn, ladder};
use crate::matchers::{
    Auto, AutoOf, BuiltIn, ByOrder, Cons, Distinct, Equals, Join, List, Multiset, Nil, Set,
};
use crate::values::equality::TextAsElement;

ladder! {
    /// What does a collection's constructor get of this matching atom?
    opening:
        AsACollection,
        /// A user has given a built-in matcher this target.
        ByOwnCons,
        ByOwnJoin,
        ByOwnNil,
}
ladder!(@rungs Untouched);

macro_rules! as_it_is {
    ($($rung:ident: [$($bounds:tt)*];)*) => {$(
        impl<M, T> $rung<(M, T)> where $($bounds)* {
            #[inline]
            pub fn open(&self, atom: (M, T)) -> (M, T) {
                atom
            }
        }
    )*};
}

as_it_is! {
    AsACollection: [M: BuiltIn, T: Collection];
    ByOwnCons: [M: BuiltIn + Cons<T>];
    ByOwnJoin: [M: BuiltIn + Join<T>];
    ByOwnNil: [M: BuiltIn + Nil<T>];
    Untouched: [];
}

pub struct Opened<R, X: ?Sized>(PhantomData<fn(R, &X)>);

impl<'a, R: Reading<'a, C>, M: BuiltIn, C: ?Sized> Opened<R, (M, &'a C)> {
    #[inline]
    pub fn open(&self, (matcher, target): (M, &'a C)) -> (M, R::Read) {
        (matcher, R::read(target))
    }
}

type Twice<R> = Through<Through<R>>;

in_turn! {
    [] ByOwnNil<X>,
    Opened<Through<Known>, X>,
    Opened<Twice<Known>, X>,
    Opened<Through<Twice<Known>>, X>,
    Opened<References, X>,
    Opened<PairItems, X>,
    Opened<Values, X>,
    Opened<Through<References>, X>,
    Opened<Through<PairItems>, X>,
    Opened<Through<Values>, X>,
    Opened<Twice<References>, X>,
    Opened<Twice<PairItems>, X>,
    Opened<Twice<Values>, X>,
    Untouched<X>,
}

/// A collection matcher's equality. That of `Auto` is by elements, since `==` has been tried.
pub trait EqualCollections<T, V> {
    fn equal_collections(&self, target: &T, value: &V) -> bool;
}

macro_rules! equal_collections {
    ($($matcher:ident)*) => {$(
        impl<M, T, V> EqualCollections<T, V> for $matcher<M> where Self: Equals<T, V> {
            #[inline]
            fn equal_collections(&self, target: &T, value: &V) -> bool {
                self.equals(target, value)
            }
        }
    )*};
}
equal_collections!(List Multiset Distinct Set);

impl<T: Collection<Source: Source<Order: ByOrder<Matcher: Equals<T, V>>>>, V: Container>
    EqualCollections<T, V> for Auto
{
    #[inline]
    fn equal_collections(&self, target: &T, value: &V) -> bool {
        AutoOf::<T::Source>::default().equals(target, value)
    }
}

/// The rungs of `equality` that read the target in one way, and the value in another.
pub struct BothOpened<A, B, X: ?Sized>(pub(super) PhantomData<fn(A, B, &X)>);

impl<'t, 'v, A: Reading<'t, T>, B: Reading<'v, V>, M, T: ?Sized, V: ?Sized>
    BothOpened<A, B, (&M, &'t T, &'v V)>
where
    M: EqualCollections<A::Read, B::Read>,
{
    #[inline]
    pub fn equals(&self, (matcher, target, value): (&M, &'t T, &'v V)) -> bool {
        matcher.equal_collections(&A::read(target), &B::read(value))
    }
}

in_turn!([] crate::values::equality::MapEntry<X>, BothOpened<Known, Known, X>);
in_turn! {
    [A,] BothOpened<A, Known, X>,
    BothOpened<A, Through<Known>, X>,
    BothOpened<A, References, X>,
    BothOpened<A, PairItems, X>,
    BothOpened<A, Values, X>,
    BothOpened<A, Followed, X>,
}
in_turn!([] BothOpened<Known, Followed, X>, BothOpened<Through<Known>, Known, X>);
in_turn!([] BothOpened<Through<Known>, Followed, X>, BothOpened<References, Known, X>);
in_turn!([] BothOpened<References, Followed, X>, BothOpened<PairItems, Known, X>);
in_turn!([] BothOpened<PairItems, Followed, X>, BothOpened<Values, Known, X>);
in_turn!([] BothOpened<Values, Followed, X>, TextAsElement<X>);
