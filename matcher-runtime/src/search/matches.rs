//! Depth-first search, as an iterator.

use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::ControlFlow;

use super::budget::Search;
use super::fair::Interleave;
use super::{Budgeted, Fair};
use crate::engine::{Meter, Rule, Type, Unlimited, first};

/// The iterator that [`match_all!`](crate::match_all) gives: lazy, depth first, resumable.
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct Matches<R: Rule, F> {
    rule: R,
    body: F,
    unstarted: Option<R::In>,
    at: Option<R::Cursor>,
}

/// The search of `match_all!`.
#[inline]
pub fn matches<R: Rule, O, T, F: FnMut(O) -> T>(
    state: R::In,
    (rule, _): (R, Type<O>),
    body: F,
) -> Matches<R, F> {
    Matches { rule, body, unstarted: Some(state), at: None }
}

/// The search of `match_first!`.
#[inline]
pub fn first_match<R: Rule<Out = O>, O>(state: R::In, (rule, _): (R, Type<O>)) -> Option<O> {
    first(&rule, state)
}

impl<R: Rule, F> Matches<R, F> {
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
    pub fn fair(self) -> Fair<R, F>
    where
        R: Interleave,
    {
        let at = self.unstarted.map(|state| self.rule.start(state)).or(self.at);
        Fair::new(self.rule, self.body, at)
    }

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
    pub fn budget(self, steps: usize) -> Budgeted<Self> {
        Budgeted::new(self, steps)
    }
}

impl<R: Rule, T, F: FnMut(R::Out) -> T> Search for Matches<R, F> {
    type Found = T;

    #[inline]
    fn search(&mut self, meter: &mut impl Meter) -> Option<T> {
        loop {
            if let Some(at) = &mut self.at {
                if let Some(found) = self.rule.next(at, meter) {
                    return Some((self.body)(found));
                }
                self.at = None;
            }
            self.at = Some(self.rule.start(self.unstarted.take()?));
        }
    }
}

impl<R: Rule, T, F: FnMut(R::Out) -> T> Iterator for Matches<R, F> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.search(&mut Unlimited)
    }

    #[inline]
    fn fold<A, G: FnMut(A, T) -> A>(mut self, mut folded: A, mut visit: G) -> A {
        let Some(state) = self.unstarted.take() else {
            for found in self {
                folded = visit(folded, found);
            }
            return folded;
        };
        let emit = &mut |folded, found| ControlFlow::Continue(visit(folded, (self.body)(found)));
        let ControlFlow::<Infallible, A>::Continue(folded) = self.rule.run(state, folded, emit);
        folded
    }
}

impl<R: Rule, T, F: FnMut(R::Out) -> T> FusedIterator for Matches<R, F> {}

impl<R: Rule, F> fmt::Debug for Matches<R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
