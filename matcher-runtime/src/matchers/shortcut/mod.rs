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

mod hints;
mod ways;

pub use self::hints::{Bounds, Hints};
pub use self::ways::Ways;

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
