//! Fair search, as an iterator.

use core::fmt;
use core::iter::FusedIterator;

use super::interleave::{Interleave, take_turn};
use super::matches::{Matches, Search};
use crate::engine::{Meter, Reduction, Unlimited};

/// The iterator that [`Matches::fair`] gives.
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct Fair<I, R: Interleave<I, O>, O, F> {
    reduction: R,
    body: F,
    open: Option<R::Open>,
}

impl<I, R: Reduction<I, O>, O, F> Matches<I, R, O, F> {
    /// Takes turns among all open choices, so that an endless one starves no other.
    ///
    /// Two scanning choices in one arm come by the sum of their positions, then
    /// by the first. Any other order is repeatable, but may change between releases.
    /// Results that were already taken do not come again.
    ///
    /// ```
    /// use matcher_runtime::prelude::*;
    ///
    /// let pairs = match_all!(Stream::new(1..) as Set(Eql) { [m, n, ..] => (m, n) }).fair();
    /// assert_eq!(pairs.take(4).collect::<Vec<_>>(), [(1, 1), (1, 2), (2, 1), (1, 3)]);
    /// ```
    pub fn fair(self) -> Fair<I, R, O, F>
    where
        R: Interleave<I, O>,
    {
        Fair {
            open: Some(self.reduction.open(self.at)),
            reduction: self.reduction,
            body: self.body,
        }
    }
}

impl<I, R: Interleave<I, O>, O, T, F: FnMut(O) -> T> Search for Fair<I, R, O, F> {
    type Found = T;

    fn search(&mut self, meter: &mut impl Meter) -> Option<T> {
        while self.open.is_some() {
            if let Some(found) = take_turn(&self.reduction, &mut self.open, meter) {
                return Some((self.body)(found));
            }
        }
        None
    }
}

impl<I, R: Interleave<I, O>, O, T, F: FnMut(O) -> T> Iterator for Fair<I, R, O, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.search(&mut Unlimited)
    }
}

impl<I, R: Interleave<I, O>, O, T, F: FnMut(O) -> T> FusedIterator for Fair<I, R, O, F> {}

impl<I, R: Interleave<I, O>, O, F> fmt::Debug for Fair<I, R, O, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fair").finish_non_exhaustive()
    }
}
