//! Dividing a cursor into cursors that, one after the other, give its results.
//!
//! ```text
//! [x, y, ..] on {a, b, c}    becomes    x = a: [y, ..] on {b, c};    x = b: …;    x = c: …
//! ```

use core::ops::ControlFlow;
use std::{vec, vec::Vec};

use crate::engine::sink::{OnLeft, OnRight, Onward};
use crate::engine::{
    Candidates, Chain, ChainCursor, DeadEnds, Each, Either, Empty, Full, Gate, Held, Joining,
    Memory, Milestone, Mindful, Not, Or, OrCursor, Planned, Reduction, Repeat, RepeatCursor,
    Resumed, Ruler, Seeking, Sink, Store, Straight, Type, Unlimited, drain,
};

/// The most tasks that are held at once.
pub(super) const WAVE: usize = 1 << 14;

/// The parts in order, or the cursor itself if only its last reduction is left.
type Divided<C> = Result<Vec<C>, C>;

pub trait Divide<I, O>: Reduction<I, O> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        Err(at)
    }

    /// Like [`Reduction::run`], for what is left of a cursor.
    #[inline]
    fn finish<A, B>(
        &self,
        at: Self::Cursor,
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        Self::initial(at)
            .into_iter()
            .try_fold(folded, |folded, state| self.run(state, folded, sink))
    }
}

fn within<C, D>(divided: Divided<C>, wrap: impl Fn(C) -> D) -> Divided<D> {
    divided.map(|parts| parts.into_iter().map(&wrap).collect()).map_err(&wrap)
}

/// Divides a reduction that more work follows: if need be, into the states it leads to.
fn expand<I, O, R: Divide<I, O>, D>(
    reduction: &R,
    at: R::Cursor,
    wrap: impl Fn(R::Cursor) -> D,
    follow: impl Fn(O) -> D,
) -> Vec<D> {
    match reduction.divide(at) {
        Ok(parts) => parts.into_iter().map(wrap).collect(),
        Err(mut at) => {
            let states =
                core::iter::from_fn(|| reduction.next(&mut at, &mut Unlimited).into_option());
            let mut parts: Vec<D> = states.take(WAVE).map(follow).collect();
            if parts.len() == WAVE {
                parts.push(wrap(at));
            }
            parts
        }
    }
}

impl<I, O, F, const IS_STEP: bool> Divide<I, O> for Straight<F, IS_STEP> where Self: Reduction<I, O> {}
impl<I, O, F> Divide<I, O> for Not<F> where Self: Reduction<I, O> {}
impl<I, O, F, N> Divide<I, O> for Each<F, N> where Self: Reduction<I, O> {}
impl<I, O, F, N> Divide<I, O> for Seeking<F, N> where Self: Reduction<I, O> {}
impl<I, O, F, N, S, L> Divide<I, O> for Joining<F, N, S, L> where Self: Reduction<I, O> {}
impl<S, const REGIONS: u64> Divide<S, S> for Milestone<REGIONS> {}

impl<I, O, R: Divide<I, O>, X: Store, Z: Ruler<I>> Divide<I, O> for Planned<R, X, Z> {
    fn divide(&self, (at, mut memory): Self::Cursor) -> Divided<Self::Cursor> {
        if !memory.is_unused
            && let Some(indexes) = memory.store.indexes()
        {
            *indexes = indexes.shared();
        }
        let memory = Memory { dead_ends: DeadEnds::midway(), ..memory };
        within(self.0.divide(at), |at| (at, memory.clone()))
    }

    #[inline]
    fn finish<A, B>(
        &self,
        (at, mut memory): Self::Cursor,
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        self.0.finish(at, folded, &mut Mindful(&mut memory, sink))
    }
}

impl<I, O, R, const WORDS: usize> Divide<(Candidates<WORDS>, I), O> for Gate<R>
where
    R: Divide<(Candidates<WORDS>, I), O>,
{
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        at.map_or(Ok(Vec::new()), |at| within(self.reduction.divide(at), Some))
    }

    #[inline]
    fn finish<A, B>(
        &self,
        at: Self::Cursor,
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        at.into_iter().try_fold(folded, |folded, at| self.reduction.finish(at, folded, sink))
    }
}

impl<I, O, R: Divide<I, O>> Divide<I, O> for Resumed<R> {
    fn divide(&self, at: R::Cursor) -> Divided<R::Cursor> {
        self.0.divide(at)
    }

    #[inline]
    fn finish<A, B>(
        &self,
        at: R::Cursor,
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        drain(self, at, folded, sink)
    }
}

impl<I, S, O, P: Divide<I, S>, Q: Divide<S, O>> Divide<I, O> for Chain<P, S, Q> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        let only_outer = |outer| ChainCursor { outer: Full(outer), inner: Empty };
        let only_inner = |inner| ChainCursor { outer: Empty, inner: Full(inner) };
        match (at.outer.into_option(), at.inner.into_option()) {
            (Some(outer), None) => {
                Ok(expand(&self.0, outer, only_outer, |state| only_inner(self.2.start(state))))
            }
            (None, Some(inner)) => within(self.2.divide(inner), only_inner),
            (outer, inner) => {
                Ok(inner.map(only_inner).into_iter().chain(outer.map(only_outer)).collect())
            }
        }
    }

    #[inline]
    fn finish<A, B>(
        &self,
        at: Self::Cursor,
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        let folded = match at.inner {
            Full(inner) => self.2.finish(inner, folded, sink)?,
            Empty => folded,
        };
        let Full(outer) = at.outer else { return ControlFlow::Continue(folded) };
        self.0.finish(outer, folded, &mut Onward(&self.2, Type::NEW, sink))
    }
}

impl<I: Clone, L, R, P: Divide<I, L>, Q: Divide<I, R>> Divide<I, Either<L, R>> for Or<P, Q> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        match at {
            OrCursor::Left(left, Full(state)) => {
                Ok(vec![OrCursor::Left(left, Empty), OrCursor::Right(self.1.start(state))])
            }
            OrCursor::Left(left, Empty) => {
                within(self.0.divide(left), |left| OrCursor::Left(left, Empty))
            }
            OrCursor::Right(right) => within(self.1.divide(right), OrCursor::Right),
        }
    }

    #[inline]
    fn finish<A, B>(
        &self,
        at: Self::Cursor,
        folded: A,
        sink: &mut impl Sink<Either<L, R>, A, B>,
    ) -> ControlFlow<B, A> {
        let (folded, right) = match at {
            OrCursor::Left(left, waiting) => (
                self.0.finish(left, folded, &mut OnLeft(Type::NEW, sink))?,
                waiting.into_option().map(|state| self.1.start(state)),
            ),
            OrCursor::Right(right) => (folded, Some(right)),
        };
        let Some(right) = right else { return ControlFlow::Continue(folded) };
        self.1.finish(right, folded, &mut OnRight(Type::NEW, sink))
    }
}

impl<S: Clone, O, F: Fn(&S) -> Held<O>, R: Divide<S, S>> Divide<S, O> for Repeat<F, R> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        let running = |top| RepeatCursor {
            arrived: None,
            only_exits: false,
            bottom: Some(top),
            above: Vec::new(),
        };
        match at {
            RepeatCursor { arrived: Some(state), only_exits: false, .. } => {
                let exit = RepeatCursor { only_exits: true, ..self.start(state.clone()) };
                // A `for` exits only at its end, and idle tasks would hide that there is work to divide.
                let exits = (self.exit)(&state).into_option().map(|_| exit);
                Ok(exits.into_iter().chain([running(self.body.start(state))]).collect())
            }
            RepeatCursor { bottom: Some(top), ref above, .. } if above.is_empty() => {
                Ok(expand(&self.body, top, running, |state| self.start(state)))
            }
            whole => Err(whole),
        }
    }

    #[inline]
    fn finish<A, B>(
        &self,
        at: Self::Cursor,
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        drain(self, at, folded, sink)
    }
}
