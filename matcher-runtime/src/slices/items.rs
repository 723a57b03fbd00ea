//! The two additions to an item of a slice pattern: `at`, and `= VALUE`.
//!
//! No way carries a position. It is worked out from the slice's target, its **origin**, and the rest
//! that the item leaves. So a pattern without `at` pays nothing.

use core::ops::Range;

use crate::collections::{
    Collection, Ordered, Rest, Sequence, Source, Stream, Taken, Unordered, View, ViewOf,
};
use crate::ladder::ladder;
use crate::matchers::{Auto, BuiltIn, Join, List};
use crate::types::Type;

ladder! {
    /// Which origin can tell the positions in this target?
    numbering:
        /// The ids of a set or a map are addresses.
        Listed,
        Viewed,
        AsItIs,
}

impl<M, C: Collection<Source: Source<Order = Unordered>>> Listed<(M, C)> {
    #[inline]
    pub fn origin(&self, (matcher, target): (M, C)) -> (M, ViewOf<C>)
    where
        M: BuiltIn,
    {
        // In a list, lengths tell the positions. It must keep its places, which a memo may hold.
        let view = View::new(target);
        (matcher, if M::IS_LIST { view } else { view.numbered() })
    }
}

impl<M, S: Source, K: Taken> Viewed<(M, Rest<S, K>)> {
    #[inline]
    pub fn origin(&self, (matcher, rest): (M, Rest<S, K>)) -> (M, View<S::Base>)
    where
        M: BuiltIn,
    {
        (matcher, rest.into_view())
    }
}

impl<M, T> AsItIs<(M, T)> {
    #[inline]
    pub fn origin(&self, atom: (M, T)) -> (M, T)
    where
        M: BuiltIn,
    {
        atom
    }
}

ladder! {
    /// What is kept of an origin while its slice pattern is matched?
    starting: OfAStream, Whole
}

impl<M: Clone, I: Iterator> OfAStream<(M, Stream<I>)> {
    #[inline]
    pub fn start(&self, (matcher, stream): &(M, Stream<I>)) -> (M, Stream<I>) {
        (matcher.clone(), stream.without_items())
    }
}

impl<A> Whole<A> {
    #[inline]
    pub fn start(&self, origin: &A) -> A
    where
        A: Clone,
    {
        origin.clone()
    }
}

/// The matching atom of what an element leaves.
pub trait After<C: Collection> {
    fn position(&self, origin: C, element: &C::Item) -> usize;
}

impl<M, C: Collection<Sequence = S>, S: Sequence<Item = C::Item>> After<C> for (List<M>, S) {
    #[inline]
    fn position(&self, origin: C, element: &C::Item) -> usize {
        origin.into_sequence().start_of(&self.1) - S::width(element)
    }
}

macro_rules! unordered {
    ($($bag:ident)*) => {$(
        impl<M, C: Collection, S, K> After<C> for (crate::$bag<M>, Rest<S, K>) {
            #[inline]
            fn position(&self, origin: C, _: &C::Item) -> usize {
                origin.into_rest().source.position_of(self.1.drawn)
            }
        }
    )*};
}
unordered!(Multiset Distinct Set);

#[inline]
pub fn position<M, E, C: Collection>(
    (_, origin): &(M, C),
    (_, element): &(E, C::Item),
    rest: &impl After<C>,
) -> (Auto, usize) {
    (Auto, rest.position(origin.clone(), element))
}

#[diagnostic::on_unimplemented(
    message = "a segment of an unordered collection has no range",
    label = "drop the `at`, or match under `List`"
)]
pub trait HasRanges {}

#[diagnostic::do_not_recommend]
impl HasRanges for Ordered {}

#[inline]
pub fn ranged<M: Join<C, Order: HasRanges>, C>(_: &(M, C)) {}

/// The range of a segment, given what it leaves unless it is the last.
#[inline]
pub fn range<M, N, C, T>(
    (_, origin): &(M, C),
    (_, segment): &(N, T),
    rest: Option<&(N, T)>,
) -> (Auto, Range<usize>)
where
    C: Collection,
    T: Collection<Sequence = C::Sequence>,
{
    let (origin, segment) = (origin.clone().into_sequence(), segment.clone().into_sequence());
    let start = match rest {
        Some((_, rest)) => origin.start_of(&rest.clone().into_sequence()) - segment.extent(),
        None => origin.start_of(&segment),
    };
    (Auto, start..start + segment.extent())
}

/// The matcher and the type of an element that is left out.
#[inline]
pub fn left_out<M: BuiltIn, C: Collection>((matcher, _): &(M, C)) -> (M::Element, Type<C::Item>) {
    (matcher.element(), Type::NEW)
}
