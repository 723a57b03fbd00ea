//! Depth-first search, as an iterator.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::ControlFlow;

use crate::engine::{Memory, Meter, Reduction, Sink, Unlimited, first};
use crate::types::Type;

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
pub struct Matches<C, R, S, F, K = ()> {
    pub(super) reduction: R,
    pub(super) body: F,
    /// As `R::Cursor`, it would keep rustc from seeing that a future which holds it is `Send`.
    pub(super) at: C,
    /// The first state and the last.
    states: PhantomData<Type<S>>,
    origin: K,
    is_fresh: bool,
    /// How many results were found without the cursor.
    lag: usize,
}

/// A copy of a search's first state, or `()` if that is not `Copy`.
pub trait Origin<I> {
    fn state(&self) -> Option<I>;
}

impl<I> Origin<I> for () {
    #[inline]
    fn state(&self) -> Option<I> {
        None
    }
}

impl<I: Clone> Origin<I> for (I,) {
    #[inline]
    fn state(&self) -> Option<I> {
        Some(self.0.clone())
    }
}

/// The lag of a search that has ended.
const ALL: usize = usize::MAX;

/// A search of more closures is not compiled a second time, as nested loops. That trades the speed of `collect` and
/// `any` for the time of a build. This many hold an arm of ten elements.
const LEAVES: usize = 12;

/// The search of `match_all!`.
#[inline]
pub fn matches<I, R: Reduction<I, O>, O, T, F: FnMut(O) -> T, K>(
    origin: K,
    state: I,
    (reduction, _): (R, Type<O>),
    body: F,
) -> Matches<R::Cursor, R, (I, O), F, K> {
    Matches {
        at: reduction.start(state),
        reduction,
        body,
        states: PhantomData,
        origin,
        is_fresh: true,
        lag: 0,
    }
}

/// The search of `match_first!`.
#[inline]
pub fn first_match<I, R: Reduction<I, O>, O>(state: I, (reduction, _): &(R, Type<O>)) -> Option<O> {
    first(reduction, state, &mut { R::Memory::NEW }, Unlimited).into_option()
}

/// The search of a rule: the first match after so many, which it counts down.
#[inline]
pub fn later_match<I, R: Reduction<I, O>, O>(
    state: I,
    (reduction, _): &(R, Type<O>),
    skip: &mut usize,
) -> Option<O> {
    reduction.run(state, &mut { R::Memory::NEW }, (), &mut Skip(skip)).break_value()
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

    fn search<M: Meter>(&mut self, meter: &mut M) -> Option<Self::Found>;
}

impl<C, I, R: Reduction<I, O, Cursor = C>, O, T, F: FnMut(O) -> T, K> Search
    for Matches<C, R, (I, O), F, K>
{
    type Found = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search<M: Meter>(&mut self, meter: &mut M) -> Option<T> {
        self.is_fresh = false;
        let found = loop {
            (self.lag != ALL).then_some(())?;
            let found =
                self.reduction.next(&mut self.at, &mut { R::Memory::NEW }, meter).into_option()?;
            match self.lag.checked_sub(1) {
                Some(less) => self.lag = less,
                None => break found,
            }
        };
        Some((self.body)(found))
    }
}

impl<C, I, R: Reduction<I, O, Cursor = C>, O, T, F: FnMut(O) -> T, K: Origin<I>> Iterator
    for Matches<C, R, (I, O), F, K>
{
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        self.search(&mut Unlimited)
    }

    // A `Vec` would pull with `next`. Pushing from nested loops saves the time that
    // docs/performance.md gives, but is wrong for any collection that may stop early.
    #[inline]
    fn collect<B: FromIterator<T>>(self) -> B {
        // A large search is not worth compiling twice.
        if const { R::LEAVES <= LEAVES } && typeid::of::<B>() == typeid::of::<Vec<T>>() {
            let mut all = Vec::new();
            self.for_each(|found| all.push(found));
            return B::from_iter(all);
        }
        B::from_iter(self)
    }

    #[inline]
    fn find_map<B, G: FnMut(T) -> Option<B>>(&mut self, mut test: G) -> Option<B> {
        let state = if const { R::LEAVES <= LEAVES } { self.origin.state() } else { None };
        let Some(state) = state.filter(|_| self.is_fresh) else {
            loop {
                if let found @ Some(_) = test(self.next()?) {
                    return found;
                }
            }
        };
        // Nested loops keep no cursor. In the rare case that the search goes on, that catches up.
        (self.is_fresh, self.lag) = (false, ALL);
        let (found, seen) = self
            .reduction
            .run(state, &mut { R::Memory::NEW }, 0, &mut Find(&mut self.body, test))
            .break_value()?;
        self.lag = seen;
        Some(found)
    }

    #[inline]
    fn find<G: FnMut(&T) -> bool>(&mut self, mut test: G) -> Option<T> {
        self.find_map(|found| test(&found).then_some(found))
    }

    #[inline]
    fn any<G: FnMut(T) -> bool>(&mut self, mut test: G) -> bool {
        self.find_map(|found| test(found).then_some(())).is_some()
    }

    #[inline]
    fn all<G: FnMut(T) -> bool>(&mut self, mut test: G) -> bool {
        !self.any(|found| !test(found))
    }

    #[inline]
    fn position<G: FnMut(T) -> bool>(&mut self, mut test: G) -> Option<usize> {
        let mut seen = 0;
        self.any(|found| (test(found), seen += 1).0).then(|| seen - 1)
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
            self.reduction.run(state, &mut { R::Memory::NEW }, folded, &mut Fold(self.body, visit));
        folded
    }
}

impl<C, I, R: Reduction<I, O, Cursor = C>, O, F, K> Matches<C, R, (I, O), F, K> {
    /// Moves the cursor past the results that were found without it. False if there are no more.
    pub(super) fn catch_up(&mut self) -> bool {
        while (1..ALL).contains(&self.lag) {
            self.reduction.next(&mut self.at, &mut { R::Memory::NEW }, &mut Unlimited);
            self.lag -= 1;
        }
        self.lag == 0
    }
}

/// The arms' bodies, and the test that ends a search. It counts the results.
struct Find<F, G>(F, G);

impl<S, T, B, F: FnMut(S) -> T, G: FnMut(T) -> Option<B>> Sink<S, usize, (B, usize)>
    for Find<F, G>
{
    #[inline]
    fn meter(&mut self) -> impl Meter {
        Unlimited
    }

    #[inline]
    fn accept(&mut self, seen: usize, state: S) -> ControlFlow<(B, usize), usize> {
        match self.1(self.0(state)) {
            Some(found) => ControlFlow::Break((found, seen + 1)),
            None => ControlFlow::Continue(seen + 1),
        }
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

impl<C, I, R: Reduction<I, O, Cursor = C>, O, T, F: FnMut(O) -> T, K: Origin<I>> FusedIterator
    for Matches<C, R, (I, O), F, K>
{
}

impl<C: Clone, R: Clone, S, F: Clone, K: Clone> Clone for Matches<C, R, S, F, K> {
    fn clone(&self) -> Self {
        Self {
            reduction: self.reduction.clone(),
            body: self.body.clone(),
            at: self.at.clone(),
            origin: self.origin.clone(),
            ..*self
        }
    }
}

impl<C, R, S, F, K> fmt::Debug for Matches<C, R, S, F, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
