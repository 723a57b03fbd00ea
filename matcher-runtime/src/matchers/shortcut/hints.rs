//! The lengths that a pattern allows the parts of a collection.

use core::ops::{Bound, RangeBounds};

/// An inclusive range of lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The least length.
    pub min: usize,
    /// The greatest length, if there is one. It is below `min` if no length will do.
    pub max: Option<usize>,
}

impl Bounds {
    pub(crate) const ANY: Self = Self { min: 0, max: None };
    pub(crate) const IMPOSSIBLE: Self = Self { min: 1, max: Some(0) };

    #[inline]
    pub(crate) fn exactly(len: usize) -> Self {
        Self { min: len, max: Some(len) }
    }

    #[inline]
    pub(crate) fn from_range(range: &impl RangeBounds<usize>) -> Self {
        let min = match range.start_bound() {
            Bound::Included(&min) => min,
            Bound::Excluded(below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        match range.end_bound() {
            Bound::Included(&max) => Self { min, max: Some(max) },
            Bound::Excluded(0) => Self::IMPOSSIBLE,
            Bound::Excluded(above) => Self { min, max: Some(above - 1) },
            Bound::Unbounded => Self { min, max: None },
        }
    }

    #[inline]
    pub(crate) fn contains(self, len: usize) -> bool {
        self.min <= len && self.max.is_none_or(|max| len <= max)
    }

    /// How far a length must be counted to tell whether it is within them.
    #[inline]
    pub(crate) fn limit(self) -> usize {
        self.max.map_or(self.min, |max| max.saturating_add(1))
    }

    #[inline]
    pub(crate) fn intersect(self, other: Self) -> Self {
        let max = match (self.max, other.max) {
            (Some(ours), Some(theirs)) => Some(ours.min(theirs)),
            (ours, theirs) => ours.or(theirs),
        };
        Self { min: self.min.max(other.min), max }
    }

    /// The lengths of a prefix that leave, out of `total`, a rest within these bounds.
    #[inline]
    pub(crate) fn complement(self, total: usize) -> Self {
        let min = self.max.map_or(0, |max| total.saturating_sub(max));
        total.checked_sub(self.min).map_or(Self::IMPOSSIBLE, |max| Self { min, max: Some(max) })
    }
}

/// What the pattern will do with the two parts of a `join`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Hints {
    /// The bound that is written on the prefix, as in `xs @ ..(1..)`.
    pub length: Bounds,
    /// How many elements the prefix's pattern takes, if each `cons` in it removes one.
    pub prefix: Bounds,
    /// The same for the rest's pattern.
    pub rest: Bounds,
    /// The prefix is never looked at, so any value of its type will do.
    pub ignores_prefix: bool,
    /// The same for the rest.
    pub ignores_rest: bool,
}

impl Hints {
    pub(crate) const NONE: Self = Self {
        length: Bounds::ANY,
        prefix: Bounds::ANY,
        rest: Bounds::ANY,
        ignores_prefix: false,
        ignores_rest: false,
    };
}
