//! A limit on the work of a search.

use core::fmt;
use core::iter::FusedIterator;

use super::fair::Interleave;
use super::{Fair, Matches};
use crate::engine::Meter;

/// A search that can count its steps.
pub trait Search {
    type Found;

    fn search(&mut self, meter: &mut impl Meter) -> Option<Self::Found>;
}

/// The iterator that [`Matches::budget`] and [`Fair::budget`] give.
#[derive(Debug)]
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct Budgeted<S> {
    search: S,
    allowance: Allowance,
}

#[derive(Debug)]
struct Allowance {
    granted: usize,
    left: usize,
    has_refused: bool,
}

impl Meter for Allowance {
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
        Self { search, allowance: Allowance { granted: steps, left: steps, has_refused: false } }
    }
}

impl<I, R: Interleave<I, O>, O, F> Budgeted<Matches<I, R, O, F>> {
    /// Makes the search fair, as [`Matches::fair`] does, and keeps the budget.
    pub fn fair(self) -> Budgeted<Fair<I, R, O, F>> {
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
