//! The bounds of `xs @ ..(1..)`, and the hints that `join` gets from them.

use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use crate::matchers::Length;
use crate::matchers::shortcut::{Bounds, Hints};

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
