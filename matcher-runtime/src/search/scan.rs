//! The matches that do not overlap, from the left.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::Budgeted;
use super::matches::Search;
use crate::collections::Sequence;
use crate::engine::{Memory, Meter, Reduction, Unlimited, first};
use crate::matchers::List;
use crate::types::Type;

/// The iterator that [`match_scan!`](crate::match_scan) gives.
///
/// ```
/// use matcher_runtime::match_scan;
///
/// let mut numbers = match_scan!("10 + 25" { digits @ '0'..='9'+ => digits });
/// assert_eq!((numbers.next(), numbers.next(), numbers.next()), (Some("10"), Some("25"), None));
/// ```
#[must_use = "a scan is lazy and does nothing unless it is consumed"]
pub struct ScanMatches<L, R, X, O, F> {
    /// What is left of the target, and what its positions count from.
    place: L,
    reduction: R,
    /// It lasts from one place to the next, so that no arm fails twice in the same way.
    memory: X,
    body: F,
    results: PhantomData<Type<O>>,
}

type ScanState<M, S, P> = ((List<M>, S), P);

/// The body also gets the list, to move it past the match.
#[inline]
pub fn scan<
    M,
    S,
    P,
    R: Reduction<(ScanState<M, S, P>,), O>,
    O,
    T,
    F: FnMut(O, &mut (List<M>, S)) -> T,
>(
    (place,): (ScanState<M, S, P>,),
    (reduction, _): (R, Type<O>),
    body: F,
) -> ScanMatches<ScanState<M, S, P>, R, R::Memory, O, F> {
    ScanMatches { place, reduction, memory: R::Memory::NEW, body, results: PhantomData }
}

impl<M: Clone, S: Sequence, P: Clone, R, X, O, T, F> Search
    for ScanMatches<ScanState<M, S, P>, R, X, O, F>
where
    R: Reduction<(ScanState<M, S, P>,), O, Memory = X>,
    F: FnMut(O, &mut (List<M>, S)) -> T,
{
    type Found = T;

    #[inline]
    fn search<N: Meter>(&mut self, meter: &mut N) -> Option<T> {
        loop {
            let state = (self.place.clone(),);
            let found = first(&self.reduction, state, &mut self.memory, &mut *meter).into_option();
            let list = &mut self.place.0;
            if let Some(found) = found {
                return Some((self.body)(found, list));
            }
            (!meter.has_refused()).then_some(())?;
            let mut at = list.1.start();
            list.1.advance(&mut at)?;
            list.1 = list.1.after(&at);
        }
    }
}

impl<L, R, X, O, F> Iterator for ScanMatches<L, R, X, O, F>
where
    Self: Search,
{
    type Item = <Self as Search>::Found;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.search(&mut Unlimited)
    }
}

impl<L, R, X, O, F> FusedIterator for ScanMatches<L, R, X, O, F> where Self: Search {}

impl<L, R, X, O, F> ScanMatches<L, R, X, O, F> {
    /// Stops after so many steps, as [`Matches::budget`](crate::Matches::budget) does.
    ///
    /// ```
    /// use matcher_runtime::{match_scan, prelude::*};
    ///
    /// let endless = match_scan!(Stream::new(std::iter::repeat(0)) as List(Eql) { 0+ => () });
    /// assert!(endless.budget(1_000).map(|result| result.is_err()).eq([true]));
    /// ```
    pub fn budget(self, steps: usize) -> Budgeted<Self> {
        Budgeted::new(self, steps)
    }
}

impl<L: Clone, R: Clone, X: Clone, O, F: Clone> Clone for ScanMatches<L, R, X, O, F> {
    fn clone(&self) -> Self {
        let (place, reduction, memory, body) =
            (self.place.clone(), self.reduction.clone(), self.memory.clone(), self.body.clone());
        Self { place, reduction, memory, body, results: PhantomData }
    }
}

impl<L, R, X, O, F> fmt::Debug for ScanMatches<L, R, X, O, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScanMatches").finish_non_exhaustive()
    }
}
