//! Depth-first search, as an iterator.

use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::ControlFlow;

use crate::engine::{Meter, Reduction, Sink, Type, Unlimited, first};

/// The iterator that [`match_all!`](crate::match_all) gives: lazy, depth first, resumable.
/// It is `Clone`, `Send` and `Sync` if its target and its captures are.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let mut pairs = match_all!("abc" { [.., x, .., y, ..] => (x, y) });
/// assert_eq!(pairs.next(), Some(('a', 'b')));
/// assert_eq!(pairs.clone().count(), 2);
/// assert_eq!(pairs.last(), Some(('b', 'c')));
/// ```
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct Matches<C, R, S, F> {
    pub(super) reduction: R,
    pub(super) body: F,
    /// As `R::Cursor`, it would keep rustc from seeing that a future which holds it is `Send`.
    pub(super) at: C,
    /// The first state and the last.
    states: PhantomData<Type<S>>,
    is_fresh: bool,
}

/// The search of `match_all!`.
#[inline]
pub fn matches<I, R: Reduction<I, O>, O, T, F: FnMut(O) -> T>(
    state: I,
    (reduction, _): (R, Type<O>),
    body: F,
) -> Matches<R::Cursor, R, (I, O), F> {
    Matches { at: reduction.start(state), reduction, body, states: PhantomData, is_fresh: true }
}

/// The search of `match_first!`.
#[inline]
pub fn first_match<I, R: Reduction<I, O>, O>(state: I, (reduction, _): &(R, Type<O>)) -> Option<O> {
    first(reduction, state)
}

/// The search of a rule: the first match after so many, which it counts down.
#[inline]
pub fn later_match<I, R: Reduction<I, O>, O>(
    state: I,
    (reduction, _): &(R, Type<O>),
    skip: &mut usize,
) -> Option<O> {
    reduction.run(state, (), &mut Skip(skip)).break_value()
}

struct Skip<'a>(&'a mut usize);

impl<S> Sink<S, (), S> for Skip<'_> {
    #[inline]
    fn meter(&mut self) -> impl Meter {
        Unlimited
    }

    #[inline]
    fn accept(&mut self, (): (), state: S) -> ControlFlow<S> {
        let Some(left) = self.0.checked_sub(1) else { return ControlFlow::Break(state) };
        *self.0 = left;
        ControlFlow::Continue(())
    }
}

/// A search that can count its steps.
pub trait Search {
    type Found;

    fn search(&mut self, meter: &mut impl Meter) -> Option<Self::Found>;
}

impl<C, I, R: Reduction<I, O, Cursor = C>, O, T, F: FnMut(O) -> T> Search
    for Matches<C, R, (I, O), F>
{
    type Found = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search(&mut self, meter: &mut impl Meter) -> Option<T> {
        self.is_fresh = false;
        let found = self.reduction.next(&mut self.at, meter).into_option()?;
        Some((self.body)(found))
    }
}

impl<C, I, R: Reduction<I, O, Cursor = C>, O, T, F: FnMut(O) -> T> Iterator
    for Matches<C, R, (I, O), F>
{
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        self.search(&mut Unlimited)
    }

    // A `Vec` would pull with `next`. Pushing from nested loops saves the time that
    // docs/performance.md gives, but is wrong for a collection that may stop early, and only
    // the name of `B` tells which it is. If std spelled that otherwise, only speed would change.
    #[inline]
    fn collect<B: FromIterator<T>>(self) -> B {
        // A large search is not worth compiling twice.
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
            self.reduction.run(state, folded, &mut Fold(self.body, visit));
        folded
    }
}

/// The arms' bodies, and the function that folds their values.
struct Fold<F, G>(F, G);

impl<S, T, A, F: FnMut(S) -> T, G: FnMut(A, T) -> A> Sink<S, A, Infallible> for Fold<F, G> {
    #[inline]
    fn meter(&mut self) -> impl Meter {
        Unlimited
    }

    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<Infallible, A> {
        ControlFlow::Continue(self.1(folded, self.0(state)))
    }
}

impl<C, I, R: Reduction<I, O, Cursor = C>, O, T, F: FnMut(O) -> T> FusedIterator
    for Matches<C, R, (I, O), F>
{
}

impl<C: Clone, R: Clone, S, F: Clone> Clone for Matches<C, R, S, F> {
    fn clone(&self) -> Self {
        Self {
            reduction: self.reduction.clone(),
            body: self.body.clone(),
            at: self.at.clone(),
            ..*self
        }
    }
}

impl<C, R, S, F> fmt::Debug for Matches<C, R, S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
