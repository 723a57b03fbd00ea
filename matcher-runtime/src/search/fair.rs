//! Fair search, as an iterator.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::interleave::{Interleave, take_turn};
use super::matches::{Matches, Search};
use crate::engine::{Memory, Meter, Reduction, Unlimited};
use crate::types::Type;

/// The iterator that [`Matches::fair`] gives.
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct Fair<C, R, S, F> {
    reduction: R,
    body: F,
    open: Option<C>,
    states: PhantomData<Type<S>>,
}

pub(super) type FairOf<R, I, O, F> = Fair<<R as Interleave<I, O>>::Open, R, (I, O), F>;

impl<C, I, R: Reduction<I, O, Cursor = C>, O, F, K> Matches<C, R, (I, O), F, K> {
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
    pub fn fair(mut self) -> FairOf<R, I, O, F>
    where
        R: Interleave<I, O>,
    {
        Fair {
            open: self.catch_up().then(|| self.reduction.open(self.at)),
            reduction: self.reduction,
            body: self.body,
            states: PhantomData,
        }
    }
}

impl<C, I, R: Interleave<I, O, Open = C>, O, T, F: FnMut(O) -> T> Search for Fair<C, R, (I, O), F> {
    type Found = T;

    fn search<M: Meter>(&mut self, meter: &mut M) -> Option<T> {
        while self.open.is_some() {
            if let Some(found) =
                take_turn(&self.reduction, &mut self.open, &mut { R::Memory::NEW }, meter)
            {
                return Some((self.body)(found));
            }
        }
        None
    }
}

impl<C, I, R: Interleave<I, O, Open = C>, O, T, F: FnMut(O) -> T> Iterator
    for Fair<C, R, (I, O), F>
{
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.search(&mut Unlimited)
    }
}

impl<C, I, R: Interleave<I, O, Open = C>, O, T, F: FnMut(O) -> T> FusedIterator
    for Fair<C, R, (I, O), F>
{
}

impl<C: Clone, R: Clone, S, F: Clone> Clone for Fair<C, R, S, F> {
    fn clone(&self) -> Self {
        Self {
            reduction: self.reduction.clone(),
            body: self.body.clone(),
            open: self.open.clone(),
            ..*self
        }
    }
}

impl<C, R, S, F> fmt::Debug for Fair<C, R, S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fair").finish_non_exhaustive()
    }
}
