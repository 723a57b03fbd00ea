//! Length bounds, the hints of `join`, and the two rules of a bare `..`.

use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use core::task::Poll;

use crate::collections::{Order, Ordered};
use crate::matchers::shortcut::{Bounds, Hints, Ways};
use crate::matchers::{Join, Length};

#[diagnostic::on_unimplemented(
    message = "a segment's length is a `usize` or a range of them, not `{Self}`",
    label = "write `..(3)`, `..(1..)` or `..(0..=2)`"
)]
pub trait LengthBound {
    fn bounds(&self) -> Bounds;
}

#[diagnostic::do_not_recommend]
impl LengthBound for usize {
    #[inline]
    fn bounds(&self) -> Bounds {
        Bounds::exactly(*self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: LengthBound> LengthBound for &T {
    #[inline]
    fn bounds(&self) -> Bounds {
        T::bounds(self)
    }
}

macro_rules! ranges {
    ($($range:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl LengthBound for $range {
            #[inline]
            fn bounds(&self) -> Bounds {
                Bounds::from_range(self)
            }
        }
    )*};
}

ranges!(
    Range<usize>,
    RangeFrom<usize>,
    RangeFull,
    RangeInclusive<usize>,
    RangeTo<usize>,
    RangeToInclusive<usize>
);

#[inline]
pub fn bounds(written: &impl LengthBound) -> Bounds {
    written.bounds()
}

#[inline]
pub fn has_length(target: &impl Length, bounds: Bounds) -> bool {
    bounds.contains(target.len_up_to(bounds.max.map_or(bounds.min, |max| max.saturating_add(1))))
}

/// The lengths of `min..=max` elements together with some bounded segments.
#[inline]
pub fn shape(min: usize, max: Option<usize>, segments: &[Bounds]) -> Bounds {
    let mut total = Bounds { min, max };
    for segment in segments {
        total.min = total.min.saturating_add(segment.min);
        total.max = total.max.zip(segment.max).and_then(|(ours, theirs)| ours.checked_add(theirs));
    }
    total
}

#[inline]
pub fn hints(
    [length, prefix, rest]: [Bounds; 3],
    [ignores_prefix, ignores_rest]: [bool; 2],
) -> Hints {
    Hints { length, prefix, rest, ignores_prefix, ignores_rest }
}

#[diagnostic::on_unimplemented(
    message = "in an unordered collection, this `..` and the segment after it would share the elements",
    label = "the last bare `..`, followed by another segment",
    note = "drop the `..` to give the segment all that is left, or write `_ @ ..` to try every subset"
)]
pub trait HasPositions {}

#[diagnostic::do_not_recommend]
impl HasPositions for Ordered {}

#[inline]
pub fn ordered<M: Join<T, Order: HasPositions>, T>(_: &(M, T)) {}

/// The ways of a bare `..` that is not the last: all if the matcher is ordered, else the first.
pub struct Gap<W> {
    ways: W,
    is_ordered: bool,
    is_closed: bool,
}

#[inline]
pub fn gap<M: Join<T>, T, W>(_: &(M, T)) -> fn(W) -> Gap<W> {
    |ways| Gap { ways, is_ordered: M::Order::IS_ORDERED, is_closed: false }
}

impl<W> Gap<W> {
    #[inline]
    fn is_open(&mut self) -> bool {
        !core::mem::replace(&mut self.is_closed, !self.is_ordered)
    }
}

impl<W: Iterator> Iterator for Gap<W> {
    type Item = W::Item;

    #[inline]
    fn next(&mut self) -> Option<W::Item> {
        if self.is_open() { self.ways.next() } else { None }
    }
}

impl<W: Ways> Ways for Gap<W> {
    #[inline]
    fn narrow(&mut self, hints: Hints) {
        self.ways.narrow(Hints { ignores_prefix: hints.ignores_prefix, ..Hints::NONE });
    }

    #[inline]
    fn step(&mut self) -> Poll<Option<W::Item>> {
        if self.is_ordered { self.ways.step() } else { Poll::Ready(self.next()) }
    }
}
