//! Depth-first search, as an iterator.

use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::ControlFlow;

use super::budget::Search;
use super::fair::Interleave;
use super::{Budgeted, Fair};
use crate::engine::{Meter, Rule, Sink, Type, Unlimited, first};

/// The iterator that [`match_all!`](crate::match_all) gives: lazy, depth first, resumable.
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct Matches<I, R: Rule<I, O>, O, F> {
    rule: R,
    body: F,
    at: R::Cursor,
    is_fresh: bool,
}

/// The search of `match_all!`.
#[inline]
pub fn matches<I, R: Rule<I, O>, O, T, F: FnMut(O) -> T>(
    state: I,
    (rule, _): (R, Type<O>),
    body: F,
) -> Matches<I, R, O, F> {
    Matches { at: rule.start(state), rule, body, is_fresh: true }
}

/// The search of `match_first!`.
#[inline]
pub fn first_match<I, R: Rule<I, O>, O>(state: I, (rule, _): &(R, Type<O>)) -> Option<O> {
    first(rule, state)
}

impl<I, R: Rule<I, O>, O, F> Matches<I, R, O, F> {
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
        Fair::new(self.rule, self.body, self.at)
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

impl<I, R: Rule<I, O>, O, T, F: FnMut(O) -> T> Search for Matches<I, R, O, F> {
    type Found = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search(&mut self, meter: &mut impl Meter) -> Option<T> {
        self.is_fresh = false;
        let found = self.rule.next(&mut self.at, meter).into_option()?;
        Some((self.body)(found))
    }
}

impl<I, R: Rule<I, O>, O, T, F: FnMut(O) -> T> Iterator for Matches<I, R, O, F> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        self.search(&mut Unlimited)
    }

    // A `Vec` would pull with `next`, but pushing from nested loops is up to twice as quick.
    // Other collections may stop early. A large search is not worth compiling twice,
    // and nor is any in a debug build.
    #[cfg(not(debug_assertions))]
    #[inline]
    fn collect<B: FromIterator<T>>(self) -> B {
        if const { R::LEAVES <= 12 } && core::any::type_name::<B>().starts_with("alloc::vec::Vec<")
        {
            let mut all = alloc::vec::Vec::new();
            self.for_each(|found| all.push(found));
            return B::from_iter(all);
        }
        B::from_iter(self)
    }

    #[inline]
    fn fold<A, G: FnMut(A, T) -> A>(self, mut folded: A, mut visit: G) -> A {
        if !self.is_fresh {
            for found in self {
                folded = visit(folded, found);
            }
            return folded;
        }
        let Some(state) = R::initial(self.at) else { return folded };
        let ControlFlow::Continue(folded) =
            self.rule.run(state, folded, &mut Fold(self.body, visit));
        folded
    }
}

/// The arms' bodies, and the function that folds their values.
pub(super) struct Fold<F, G>(pub F, pub G);

impl<S, T, A, F: FnMut(S) -> T, G: FnMut(A, T) -> A> Sink<S, A, Infallible> for Fold<F, G> {
    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<Infallible, A> {
        ControlFlow::Continue(self.1(folded, self.0(state)))
    }
}

impl<I, R: Rule<I, O>, O, T, F: FnMut(O) -> T> FusedIterator for Matches<I, R, O, F> {}

impl<I, R: Rule<I, O>, O, F> fmt::Debug for Matches<I, R, O, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
