//! Optional traits through which a constructor learns what the pattern wants.
//!
//! A constructor may return any `IntoIterator`. If it returns an iterator type
//! that implements [`Ways`], the engine also uses whichever of the other traits
//! that type has. A shortcut may leave out only ways that would not match, and
//! must keep the order of the others.
//!
//! ```
//! use matcher_runtime::prelude::*;
//! use matcher_runtime::shortcut::{Seek, Ways};
//!
//! /// The numbers below a limit.
//! #[derive(Clone, Copy)]
//! struct Below;
//! struct Members(std::ops::Range<u64>);
//!
//! impl Below {
//!     fn member(self, limit: u64) -> Members {
//!         Members(0..limit)
//!     }
//! }
//!
//! impl Iterator for Members {
//!     type Item = ((Eql, u64),);
//!     fn next(&mut self) -> Option<Self::Item> {
//!         Some(((Eql, self.0.next()?),))
//!     }
//! }
//!
//! impl Ways for Members {}
//!
//! impl Seek<u64> for Members {
//!     fn seek(&mut self, &value: &u64) {
//!         self.0 = self.0.start.max(value)..self.0.end.min(value.saturating_add(1));
//!     }
//! }
//!
//! assert!(match_first!(u64::MAX as Below { member(#(1 << 60)) => true, else => false }));
//! ```

use alloc::vec::Vec;
use core::ops::{Bound, ControlFlow, RangeBounds};
use core::task::Poll;

use super::{DrawPosition, NodeId, Pulled, Span, WayOrder};
use crate::collections::Places;

/// An iterator over the ways to take a target apart that accepts shortcuts.
///
/// ```
/// use matcher_runtime::{prelude::*, shortcut::Ways};
///
/// # #[derive(Clone, Copy)]
/// # struct Below;
/// # struct Members(std::ops::Range<u64>);
/// #
/// # impl Below {
/// #     fn member(self, limit: u64) -> Members {
/// #         Members(0..limit)
/// #     }
/// # }
/// #
/// # impl Iterator for Members {
/// #     type Item = ((Eql, u64),);
/// #
/// #     fn next(&mut self) -> Option<Self::Item> {
/// #         self.0.next().map(|n| ((Eql, n),))
/// #     }
/// # }
/// // `member(p)` gives `Members`, the numbers in a range.
/// impl Ways for Members {
///     fn step(&mut self) -> std::task::Poll<Option<Self::Item>> {
///         std::task::Poll::Ready(self.next())
///     }
/// }
///
/// assert_eq!(match_all!(3 as Below { member(n) => n }).budget(100).count(), 3);
/// ```
pub trait Ways: Iterator + Sized {
    #[doc(hidden)]
    const AT_MOST_ONE: bool = false;
    #[doc(hidden)]
    const AT_MOST_TWO: bool = false;
    /// Whether `has_way` is exact.
    #[doc(hidden)]
    const KNOWS_IF_EMPTY: bool = false;

    #[doc(hidden)]
    const WAY_ORDER: WayOrder = WayOrder::Unknown;
    /// Whether a pass has added the choice, so that its ways cost a budget nothing.
    #[doc(hidden)]
    const IS_FREE: bool = false;
    /// Whether its ways are the nodes of a tree.
    #[doc(hidden)]
    const HAS_NODES: bool = false;
    /// Whether an element that is passed can hide a later one that is `==`.
    #[doc(hidden)]
    const SKIPS_DUPLICATES: bool = false;
    /// Whether a `jump` may take a step for each way that it drops.
    #[doc(hidden)]
    const JUMPS_BY_WALKING: bool = false;

    /// Asked before the first way and before `narrow`. False only if there is none.
    #[doc(hidden)]
    #[inline]
    fn has_way(&self) -> bool {
        self.size_hint().1 != Some(0)
    }

    /// Asked of the ways of a `join`: true only if some rest has so many elements to `cons`.
    #[doc(hidden)]
    #[inline]
    fn leaves(&self, _elements: usize) -> bool {
        false
    }

    /// Asked of the ways of a `cons`: false only if each `cons` removes one element, and the length
    /// of their collection is out of these bounds.
    #[doc(hidden)]
    #[inline]
    fn may_have_length(&self, _bounds: Bounds) -> bool {
        true
    }

    /// Where the next way is.
    #[doc(hidden)]
    #[inline]
    fn offset(&self) -> usize {
        0
    }

    /// If it has these, it can `jump`.
    #[doc(hidden)]
    #[inline]
    fn places(&self) -> Option<Places> {
        None
    }

    /// Drops the ways before a later offset, if it can.
    #[doc(hidden)]
    #[inline]
    fn jump(&mut self, _offset: usize) {}

    /// A clone that has jumped, if that is quick, and each offset has one way. It gives one for all offsets, or for none.
    #[doc(hidden)]
    #[inline]
    fn fork(&self, _offset: usize) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn span(&self) -> Option<Span> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn draw(&self) -> Option<DrawPosition> {
        None
    }

    /// Asked after the last way: the ids of the elements that it has passed as duplicates. If
    /// no way has fitted the pattern, it may leave out those that would not either.
    #[doc(hidden)]
    #[inline]
    fn duplicates(&self, _has_fitted: bool) -> Vec<usize> {
        Vec::new()
    }

    /// Drops each next node that is refused, with all below it.
    #[doc(hidden)]
    #[inline]
    fn skip_nodes(&mut self, _enters: impl FnMut(NodeId) -> bool) {}

    /// As `visit`, but only on the nodes that `enters` accepts, and not below the others.
    #[doc(hidden)]
    #[inline]
    fn visit_nodes<V, A, B>(
        self,
        (visitor, first): (&mut V, A),
        _enters: impl Fn(&mut V, NodeId) -> bool,
        visit: impl Fn(&mut V, A, Self::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.visit(first, |folded, way| visit(visitor, folded, way))
    }

    /// Called once, before the first way, on the ways of `join` and `rjoin`.
    #[inline]
    fn narrow(&mut self, _hints: Hints) {}

    /// Like `next`, but may give `Pending` after a little work that found no way.
    /// Fair and budgeted search call it, so that an endless run of misses starves nothing.
    #[inline]
    fn step(&mut self) -> Poll<Option<Self::Item>> {
        Poll::Ready(self.next())
    }

    /// Like `step`, where the order of turns does not matter. Passing one element a call
    /// leaves the caller's loop as the only one, which optimises best.
    #[doc(hidden)]
    #[inline]
    fn pull(&mut self) -> Pulled<Self::Item> {
        self.step().into()
    }

    /// Like `try_fold`, which stable Rust cannot override.
    #[inline]
    fn visit<A, B>(
        mut self,
        first: A,
        visit: impl FnMut(A, Self::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.try_fold(first, visit)
    }
}

/// For `name(#value, …)`: a jump towards the ways whose first atom equals the value.
///
/// ```
/// use matcher_runtime::{prelude::*, shortcut::{Seek, Ways}};
///
/// # #[derive(Clone, Copy)]
/// # struct Below;
/// # struct Members(std::ops::Range<u64>);
/// #
/// # impl Below {
/// #     fn member(self, limit: u64) -> Members {
/// #         Members(0..limit)
/// #     }
/// # }
/// #
/// # impl Iterator for Members {
/// #     type Item = ((Eql, u64),);
/// #
/// #     fn next(&mut self) -> Option<Self::Item> {
/// #         self.0.next().map(|n| ((Eql, n),))
/// #     }
/// # }
/// // `member(p)` gives `Members`, the numbers in a range.
/// impl Ways for Members {}
///
/// impl Seek<u64> for Members {
///     fn seek(&mut self, &value: &u64) {
///         self.0.start = self.0.start.max(value);
///     }
/// }
///
/// assert_eq!(match_first!(u64::MAX as Below { member(#(1 << 60)) => () }), Some(()));
/// ```
pub trait Seek<V: ?Sized>: Ways {
    /// Drops ways that cannot match. It is called before each way is taken,
    /// always with an equal value. The engine still compares what is left.
    fn seek(&mut self, value: &V);
}

/// For `name((#key, …), …)`: as [`Seek`], on the first field of the first atom.
///
/// ```
/// use matcher_runtime::{prelude::*, shortcut::{SeekKey, Ways}};
///
/// # #[derive(Clone, Copy)]
/// # struct Below;
/// # struct Members(std::ops::Range<u64>);
/// #
/// # impl Below {
/// #     fn member(self, limit: u64) -> Members {
/// #         Members(0..limit)
/// #     }
/// # }
/// #
/// # impl Iterator for Members {
/// #     type Item = (((Eql, Eql), (u64, u32)),);
/// #
/// #     fn next(&mut self) -> Option<Self::Item> {
/// #         self.0.next().map(|n| (((Eql, Eql), (n, n.count_ones())),))
/// #     }
/// # }
/// // `member(p)` gives `Members`: each number in a range, with its count of set bits.
/// impl Ways for Members {}
///
/// impl SeekKey<u64> for Members {
///     fn seek_key(&mut self, &key: &u64) {
///         self.0.start = self.0.start.max(key);
///     }
/// }
///
/// assert_eq!(match_first!(u64::MAX as Below { member((#(3 << 60), bits)) => bits }), Some(2));
/// ```
pub trait SeekKey<K: ?Sized>: Ways {
    /// Drops ways that cannot match.
    fn seek_key(&mut self, key: &K);
}

/// For `name(#value, …)` without a [`Seek`]: a scan that builds no way until it hits.
///
/// ```
/// use matcher_runtime::{prelude::*, shortcut::{Scan, Ways}};
///
/// # #[derive(Clone, Copy)]
/// # struct Below;
/// # struct Members(std::ops::Range<u64>);
/// #
/// # impl Below {
/// #     fn member(self, limit: u64) -> Members {
/// #         Members(0..limit)
/// #     }
/// # }
/// #
/// # impl Iterator for Members {
/// #     type Item = ((Eql, u64),);
/// #
/// #     fn next(&mut self) -> Option<Self::Item> {
/// #         self.0.next().map(|n| ((Eql, n),))
/// #     }
/// # }
/// // `member(p)` gives `Members`, the numbers in a range.
/// impl Ways for Members {}
///
/// impl Scan<u64> for Members {
///     fn next_equal(&mut self, value: &u64) -> Option<Self::Item> {
///         Some(((Eql, self.0.find(|n| n == value)?),))
///     }
/// }
///
/// assert_eq!(match_all!(100 as Below { member(42) => () }).count(), 1);
/// ```
pub trait Scan<V: ?Sized>: Ways {
    /// The next way whose first atom equals the value.
    fn next_equal(&mut self, value: &V) -> Option<Self::Item>;
}

/// For `[.., element, rest @ ..]`: the bare `..` and the element as one choice.
///
/// ```
/// use matcher_runtime::{prelude::*, shortcut::Pick};
///
/// /// A number as those below it, from the greatest.
/// #[derive(Clone, Copy)]
/// struct Countdown;
/// # impl Cons<u8> for Countdown {
/// #     type Ways = Option<((Eql, u8), (Countdown, u8))>;
/// #     fn cons(self, n: u8) -> Self::Ways { n.checked_sub(1).map(|n| ((Eql, n), (Countdown, n))) }
/// # }
/// # impl Join<u8> for Countdown {
/// #     type Order = Ordered;
/// #     type Ways = Vec<((Eql, u8), (Countdown, u8))>;
/// #     fn join(self, n: u8) -> Self::Ways { (0..=n).map(|len| ((Eql, len), (Countdown, n - len))).collect() }
/// # }
///
/// // It has `Cons` and `Join` too.
/// impl Pick<u8> for Countdown {
///     type Ways = Vec<((Eql, u8), (Countdown, u8))>;
///
///     fn pick(self, n: u8) -> Self::Ways {
///         (0..n).rev().map(|n| ((Eql, n), (Countdown, n))).collect()
///     }
/// }
///
/// assert!(match_all!(3_u8 as Countdown { [.., n, ..] => n }).eq([2, 1, 0]));
/// ```
pub trait Pick<T> {
    /// The ways of `cons`, on each rest of `join` if the matcher is ordered.
    type Ways: IntoIterator;

    /// Each element that the pattern can pick, with what is left after it.
    fn pick(self, target: T) -> Self::Ways;
}

/// Promises that an element matcher's equality is `==`, so a hash lookup can stand for it.
///
/// ```
/// use matcher_runtime::{prelude::*, shortcut::PlainEquality};
///
/// #[derive(Clone, Copy)]
/// struct Exact;
///
/// impl Equals<u32> for Exact {
///     fn equals(&self, target: &u32, value: &u32) -> bool {
///         target == value
///     }
/// }
///
/// impl PlainEquality for Exact {}
///
/// let numbers = std::collections::BTreeSet::from_iter(0..1_000_u32);
/// assert_eq!(match_all!(&numbers as Multiset(Exact) { [&n, #(n + 998), ..] => n }).count(), 2);
/// ```
pub trait PlainEquality {}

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
