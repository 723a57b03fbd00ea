//! A limit on the work of a search.

use core::fmt;
use core::iter::FusedIterator;

use super::fair::{Fair, FairOf};
use super::interleave::Interleave;
use super::matches::{Matches, Search};
use crate::engine::{Meter, Reduction};

/// The iterator that [`Matches::budget`] and [`Fair::budget`] give.
#[derive(Clone, Debug)]
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct Budgeted<S> {
    search: S,
    allowance: StepsLeft,
}

#[derive(Clone, Debug)]
struct StepsLeft {
    granted: usize,
    left: usize,
    has_refused: bool,
}

impl Meter for StepsLeft {
    const COUNTS: bool = true;

    #[inline]
    fn allows_step(&mut self) -> bool {
        self.has_refused = self.left == 0;
        self.left = self.left.saturating_sub(1);
        !self.has_refused
    }

    #[inline]
    fn has_refused(&self) -> bool {
        self.has_refused
    }
}

impl<S> Budgeted<S> {
    pub(super) fn new(search: S, steps: usize) -> Self {
        Self { search, allowance: StepsLeft { granted: steps, left: steps, has_refused: false } }
    }
}

impl<C, I, R: Reduction<I, O, Cursor = C>, O, F, K> Matches<C, R, (I, O), F, K> {
    /// Allows the search this many more steps. It then yields `Ok(result)`s,
    /// and one `Err` if it was cut short.
    ///
    /// ```
    /// use matcher_runtime::prelude::*;
    ///
    /// let numbers: Vec<u64> = (1..=60).collect();
    /// let search = match_all!(&numbers as Multiset(Eql) {
    ///     [some @ .. if some.iter().sum::<u64>() == 5_000, ..] => some,
    /// });
    /// assert!(search.budget(10_000).collect::<Result<Vec<_>, _>>().is_err());
    /// ```
    pub fn budget(mut self, steps: usize) -> Budgeted<Self> {
        self.catch_up();
        Budgeted::new(self, steps)
    }
}

impl<C, R, S, F> Fair<C, R, S, F> {
    /// Limits the search, as [`Matches::budget`] does.
    pub fn budget(self, steps: usize) -> Budgeted<Self> {
        Budgeted::new(self, steps)
    }
}

impl<C, I, R: Interleave<I, O, Cursor = C>, O, F, K> Budgeted<Matches<C, R, (I, O), F, K>> {
    /// Makes the search fair, as [`Matches::fair`] does, and keeps the budget.
    pub fn fair(self) -> Budgeted<FairOf<R, I, O, F>> {
        Budgeted { search: self.search.fair(), allowance: self.allowance }
    }
}

impl<S: Search> Iterator for Budgeted<S> {
    type Item = Result<S::Found, BudgetExhausted>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.allowance.has_refused {
            return None;
        }
        let found = self.search.search(&mut self.allowance).map(Ok);
        found.or(self
            .allowance
            .has_refused
            .then_some(Err(BudgetExhausted { steps: self.allowance.granted })))
    }
}

impl<S: Search> FusedIterator for Budgeted<S> {}

/// A search was cut short, so there may be more results.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let mut negative = match_all!(Stream::new(1..) { [.., n, ..] if n < 0 => n }).budget(1_000);
/// assert!(matches!(negative.next(), Some(Err(BudgetExhausted { .. }))));
/// assert_eq!(negative.next(), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BudgetExhausted {
    steps: usize,
}

impl fmt::Display for BudgetExhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the search was cut short: it used up its budget of {} steps", self.steps)
    }
}

impl core::error::Error for BudgetExhausted {}
