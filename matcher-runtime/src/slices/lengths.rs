//! The bounds of `xs @ ..(1..)`, and the hints that `join` gets from them.

use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use crate::collections::{Container, Source};
use crate::ladder::ladder;
use crate::matchers::shortcut::{Bounds, Hints, Ways};
use crate::matchers::{Length, WayOrder};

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

/// A value is measured at each place of a search, so text is counted only up to the length of a long word. The length
/// of longer text is bounded by its bytes.
const LONGEST_COUNTED: usize = 32;

ladder! {
    /// How many elements has this value?
    counting: OfACollection, OfAnyValue
}

impl<V: Container + ?Sized> OfACollection<V> {
    #[inline]
    pub fn lengths(&self, value: &V) -> RangeInclusive<usize> {
        fn of<S: Source>(source: S) -> RangeInclusive<usize> {
            let counted = || {
                let len = (!S::IS_LAZY).then(|| source.len_up_to(LONGEST_COUNTED + 1));
                len.filter(|&len| len <= LONGEST_COUNTED)
            };
            source.known_len().or_else(counted).map_or(0..=source.longest(), |len| len..=len)
        }
        of(value.source())
    }
}

impl<V: ?Sized> OfAnyValue<V> {
    #[inline]
    pub fn lengths(&self, _: &V) -> RangeInclusive<usize> {
        0..=usize::MAX
    }
}

#[inline]
pub fn either_length(
    ours: RangeInclusive<usize>,
    theirs: RangeInclusive<usize>,
) -> RangeInclusive<usize> {
    *ours.start().min(theirs.start())..=*ours.end().max(theirs.end())
}

#[inline]
pub fn total_length(
    ours: RangeInclusive<usize>,
    theirs: RangeInclusive<usize>,
) -> RangeInclusive<usize> {
    ours.start().saturating_add(*theirs.start())..=ours.end().saturating_add(*theirs.end())
}

/// The lengths of some values, as the bounds of a part that is made of them.
#[inline]
pub fn if_in_a_list<W: Ways>(_: &W, lengths: Bounds) -> Bounds {
    let is_list = matches!(W::WAY_ORDER, WayOrder::Forward | WayOrder::Backward);
    if is_list && lengths.max != Some(usize::MAX) { lengths } else { Bounds::ANY }
}

#[inline]
pub fn has_length(target: &impl Length, bounds: Bounds) -> bool {
    bounds.contains(target.len_up_to(bounds.limit()))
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
