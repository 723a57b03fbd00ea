//! Dividing a cursor into cursors that, one after the other, give its results.
//!
//! ```text
//! [x, y, ..] on {a, b, c}    becomes    x = a: [y, ..] on {b, c};    x = b: …;    x = c: …
//! ```

use core::any::Any;
use core::ops::{ControlFlow, Range};
use std::vec::Vec;

use crate::engine::sink::{OnLeft, OnRight, RunNext};
use crate::engine::{
    Candidates, Chain, ChainCursor, Choice, Choose, CursorOnly, END, Empty, Event, Full, Gate,
    Greedy, Held, Memory, Meter, Not, Once, Or, OrCursor, Reduction, Remembering, Repeat,
    RepeatCursor, Sharing, Signalling, Sink, Straight, WithShared, drain,
};
use crate::matchers::shortcut::Ways;
use crate::types::Either;
use crate::types::Type;

/// The most tasks that are held at once. Each has a copy of a cursor, so this keeps them to a few megabytes.
pub(super) const MOST_TASKS_AT_ONCE: usize = 1 << 14;

/// More tasks for a thread even out their sizes, and each costs a copy of a cursor. With this many, the last to end
/// holds up the others by about a hundredth.
pub(super) const TASKS_PER_THREAD: usize = 128;

pub(super) fn enough_tasks() -> usize {
    TASKS_PER_THREAD * rayon::current_num_threads()
}

/// The meter while a search is divided.
struct Dividing;

impl Meter for Dividing {
    const COUNTS: bool = false;
    const IS_PARALLEL: bool = true;

    fn allows_step(&mut self) -> bool {
        true
    }

    fn has_refused(&self) -> bool {
        false
    }
}

/// Takes the parts of a cursor, in order.
type Parts<'a, C> = &'a mut dyn FnMut(C);

pub trait Divide<I, O>: Reduction<I, O> {
    /// Gives the cursor back if only its last reduction is left.
    fn divide(&self, at: Self::Cursor, _: Parts<'_, Self::Cursor>) -> Result<(), Self::Cursor> {
        Err(at)
    }

    /// Like [`Reduction::run`], for what is left of a cursor.
    #[inline]
    fn finish<A, B>(
        &self,
        (at, memory): (Self::Cursor, &mut Self::Memory),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        match Self::initial(at) {
            Some(state) => self.run(state, memory, folded, sink),
            None => ControlFlow::Continue(folded),
        }
    }
}

/// Divides a cursor that is all of another.
fn within<I, O, R: Divide<I, O>, D>(
    reduction: &R,
    at: R::Cursor,
    wrap: impl Fn(R::Cursor) -> D,
    parts: Parts<'_, D>,
) -> Result<(), D> {
    reduction.divide(at, &mut |part| parts(wrap(part))).map_err(wrap)
}

/// Divides a reduction that more work follows: if need be, into the states it leads to.
fn expand<I, O, R: Divide<I, O>, D>(
    reduction: &R,
    at: R::Cursor,
    (wrap, follow): (impl Fn(R::Cursor) -> D, impl Fn(O) -> D),
    parts: Parts<'_, D>,
) {
    let Err(mut at) = reduction.divide(at, &mut |part| parts(wrap(part))) else { return };
    let memory = &mut { R::Memory::NEW };
    for _ in 0..MOST_TASKS_AT_ONCE {
        let Full(state) = reduction.next(&mut at, memory, &mut Dividing) else { return };
        parts(follow(state));
    }
    parts(wrap(at));
}

impl<I, O, F, const IS_STEP: bool> Divide<I, O> for Straight<F, IS_STEP> where Self: Reduction<I, O> {}
impl<I, O, F> Divide<I, O> for Not<F> where Self: Reduction<I, O> {}
impl<I, O, R> Divide<I, O> for Once<R> where Self: Reduction<I, O> {}
impl<S, R, D> Divide<S, S> for Greedy<R, D> where Self: Reduction<S, S> {}

impl<K: Clone, W: Ways, O, C: Choose<K, W, O>> Divide<(K, W), O> for Choice<C> {
    fn divide(&self, at: Self::Cursor, parts: Parts<'_, Self::Cursor>) -> Result<(), Self::Cursor> {
        let (kept, ways) = &at.state;
        // A task for each element of a long collection would cost as much as a join's lookups.
        let stretches = 2 * enough_tasks();
        let is_long = |offsets: &Range<usize>| offsets.len() > stretches;
        let places = ways.places().filter(|_| C::TAKES_WAYS && at.until == END);
        let Some(offsets) = places.map(|places| places.offsets()).filter(is_long) else {
            return Err(at);
        };
        let len = offsets.len().div_ceil(stretches);
        for from in offsets.step_by(len) {
            // Whether ways can be forked does not depend on the offset, so no part has been given.
            let Some(ways) = ways.fork(from) else { return Err(at) };
            let mut part = self.start((kept.clone(), ways));
            part.until = from + len;
            parts(part);
        }
        Ok(())
    }

    #[inline]
    fn finish<A, B>(
        &self,
        (at, memory): (Self::Cursor, &mut C::Memory),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        if const { C::TAKES_WAYS } && at.until != END {
            return drain(self, (at, memory), folded, sink);
        }
        self.run(at.state, memory, folded, sink)
    }
}

impl<I, O, R: Divide<I, O>> Divide<I, O> for Remembering<R> {
    fn divide(
        &self,
        (at, mut memory): Self::Cursor,
        parts: Parts<'_, Self::Cursor>,
    ) -> Result<(), Self::Cursor> {
        memory.share();
        within(&self.0, at, |at| (at, memory.clone()), parts)
    }

    #[inline]
    fn finish<A, B>(
        &self,
        ((at, mut memory), ()): (Self::Cursor, &mut ()),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        memory.catch_up();
        self.0.finish((at, &mut memory), folded, sink)
    }
}

/// Each task learns for itself, since the end of its share of the ways is no failure.
impl<I, O, R: Divide<I, O>, X: Memory + Any> Divide<I, O> for Sharing<R, X> {
    fn divide(
        &self,
        (at, _): Self::Cursor,
        parts: Parts<'_, Self::Cursor>,
    ) -> Result<(), Self::Cursor> {
        within(&self.0, at, |at| (at, X::NEW), parts)
    }

    #[inline]
    fn finish<A, B>(
        &self,
        ((at, _), memory): (Self::Cursor, &mut R::Memory),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        self.0.finish((at, memory), folded, &mut WithShared(&mut { X::NEW }, sink))
    }
}

impl<I, O, R, const WORDS: usize> Divide<(Candidates<WORDS>, I), O> for Gate<R>
where
    R: Divide<(Candidates<WORDS>, I), O>,
{
    fn divide(&self, at: Self::Cursor, parts: Parts<'_, Self::Cursor>) -> Result<(), Self::Cursor> {
        at.map_or(Ok(()), |at| within(&self.reduction, at, Some, parts))
    }

    #[inline]
    fn finish<A, B>(
        &self,
        (at, ()): (Self::Cursor, &mut ()),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        let Some(at) = at else { return ControlFlow::Continue(folded) };
        self.reduction.finish((at, &mut { R::Memory::NEW }), folded, sink)
    }
}

impl<I, O, R: Divide<I, O>, E: Event> Divide<I, O> for Signalling<R, E> {
    fn divide(&self, at: R::Cursor, parts: Parts<'_, R::Cursor>) -> Result<(), R::Cursor> {
        self.0.divide(at, parts)
    }

    #[inline]
    fn finish<A, B>(
        &self,
        at: (R::Cursor, &mut R::Memory),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        self.0.finish(at, folded, &mut Signalling(sink, self.1))
    }
}

impl<I, O, R: Divide<I, O>> Divide<I, O> for CursorOnly<R> {
    fn divide(&self, at: R::Cursor, parts: Parts<'_, R::Cursor>) -> Result<(), R::Cursor> {
        self.0.divide(at, parts)
    }

    #[inline]
    fn finish<A, B>(
        &self,
        (at, memory): (R::Cursor, &mut R::Memory),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        drain(self, (at, memory), folded, sink)
    }
}

impl<I, S, O, P: Divide<I, S>, Q: Divide<S, O>> Divide<I, O> for Chain<P, S, Q> {
    fn divide(&self, at: Self::Cursor, parts: Parts<'_, Self::Cursor>) -> Result<(), Self::Cursor> {
        let only_outer = |outer| ChainCursor { outer: Full(outer), inner: Empty };
        let only_inner = |inner| ChainCursor { outer: Empty, inner: Full(inner) };
        match (at.outer, at.inner) {
            (Full(outer), Empty) => {
                let follow = |state| only_inner(self.2.start(state));
                expand(&self.0, outer, (only_outer, follow), parts);
            }
            (Empty, Full(inner)) => return within(&self.2, inner, only_inner, parts),
            (Full(outer), Full(inner)) => {
                parts(only_inner(inner));
                parts(only_outer(outer));
            }
            (Empty, Empty) => {}
        }
        Ok(())
    }

    #[inline]
    fn finish<A, B>(
        &self,
        (at, memory): (Self::Cursor, &mut Self::Memory),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        let folded = match at.inner {
            Full(inner) => self.2.finish((inner, &mut memory.1), folded, sink)?,
            Empty => folded,
        };
        let Full(outer) = at.outer else { return ControlFlow::Continue(folded) };
        self.0.finish(
            (outer, &mut memory.0),
            folded,
            &mut RunNext(&self.2, Type::NEW, sink, &mut memory.1),
        )
    }
}

impl<I: Clone, L, R, P: Divide<I, L>, Q: Divide<I, R>> Divide<I, Either<L, R>> for Or<P, Q> {
    fn divide(&self, at: Self::Cursor, parts: Parts<'_, Self::Cursor>) -> Result<(), Self::Cursor> {
        match at {
            OrCursor::Left(left, Full(state)) => {
                parts(OrCursor::Left(left, Empty));
                parts(OrCursor::Right(self.1.start(state)));
                Ok(())
            }
            OrCursor::Left(left, Empty) => {
                within(&self.0, left, |left| OrCursor::Left(left, Empty), parts)
            }
            OrCursor::Right(right) => within(&self.1, right, OrCursor::Right, parts),
        }
    }

    #[inline]
    fn finish<A, B>(
        &self,
        (at, memory): (Self::Cursor, &mut Self::Memory),
        folded: A,
        sink: &mut impl Sink<Either<L, R>, A, B>,
    ) -> ControlFlow<B, A> {
        let (folded, right) = match at {
            OrCursor::Left(left, waiting) => (
                self.0.finish((left, &mut memory.0), folded, &mut OnLeft(Type::NEW, sink))?,
                waiting.into_option().map(|state| self.1.start(state)),
            ),
            OrCursor::Right(right) => (folded, Some(right)),
        };
        let Some(right) = right else { return ControlFlow::Continue(folded) };
        self.1.finish((right, &mut memory.1), folded, &mut OnRight(Type::NEW, sink))
    }
}

impl<S: Clone, O, F: Fn(&S) -> Held<O>, R: Divide<S, S>> Divide<S, O> for Repeat<F, R> {
    fn divide(&self, at: Self::Cursor, parts: Parts<'_, Self::Cursor>) -> Result<(), Self::Cursor> {
        let running = |top| RepeatCursor {
            arrived: None,
            only_exits: false,
            bottom: Some(top),
            above: Vec::new(),
        };
        match at {
            RepeatCursor { arrived: Some(state), only_exits: false, .. } => {
                // A `for` exits only at its end, and idle tasks would hide that there is work to divide.
                if let Full(_) = (self.exit)(&state) {
                    parts(RepeatCursor { only_exits: true, ..self.start(state.clone()) });
                }
                parts(running(self.body.start(state)));
            }
            RepeatCursor { bottom: Some(top), ref above, .. } if above.is_empty() => {
                expand(&self.body, top, (running, |state| self.start(state)), parts);
            }
            whole => return Err(whole),
        }
        Ok(())
    }

    #[inline]
    fn finish<A, B>(
        &self,
        (at, memory): (Self::Cursor, &mut Self::Memory),
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        drain(self, (at, memory), folded, sink)
    }
}
