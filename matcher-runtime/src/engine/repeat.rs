//! The rule of `loop` and `for`.
//!
//! `loop { p } then q` is `q | (p then loop { p } then q)`. Each repetition that still has ways
//! to try keeps a cursor. Past a few, those are on the heap, so a loop may run a million times:
//!
//! ```text
//! loop { [_, continue @ ..] } then []    on [a, b]:   exit? no → [b]: exit? no → []: exit.
//! ```

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::sink::relay;
use super::{Empty, Full, Held, Memory, Meter, Reduction, Sink, drain};
use crate::types::Type;

/// Offers each state to `exit`, and then runs `body` on it for more states.
#[derive(Clone)]
pub struct Repeat<F, R> {
    pub(crate) exit: F,
    pub(crate) body: R,
}

#[inline]
pub fn repeat<S, O, F, R>(_: Type<S>, body: (R, Type<S>), exit: F) -> (Repeat<F, R>, Type<O>)
where
    F: Fn(&S) -> Held<O>,
{
    (Repeat { exit, body: body.0 }, Type::NEW)
}

#[derive(Clone)]
pub struct RepeatCursor<S, C> {
    /// A state that is yet to be offered to the exit.
    pub(crate) arrived: Option<S>,
    /// Another thread has the repetitions that follow it.
    pub(crate) only_exits: bool,
    /// The first repetition that is open. It is apart, so a loop without choices allocates nothing.
    pub(crate) bottom: Option<C>,
    pub(crate) above: Vec<C>,
}

impl<S, O, F: Fn(&S) -> Held<O>, R: Reduction<S, S>> Reduction<S, O> for Repeat<F, R> {
    type Cursor = RepeatCursor<S, R::Cursor>;
    type Memory = R::Memory;

    const LEAVES: usize = R::LEAVES + 1;
    const HAS_LOOP: bool = true;
    const AT_MOST_ONE: bool = false;

    #[inline]
    fn start(&self, state: S) -> Self::Cursor {
        RepeatCursor { arrived: Some(state), only_exits: false, bottom: None, above: Vec::new() }
    }

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut Self::Cursor,
        memory: &mut R::Memory,
        meter: &mut M,
    ) -> Held<O> {
        if let Some(state) = at.arrived.take() {
            if !meter.allows_step() {
                return Empty;
            }
            let out = (self.exit)(&state);
            if !at.only_exits {
                at.bottom = Some(self.body.start(state));
            }
            if let Full(_) = out {
                return out;
            }
        }
        while meter.allows_step()
            && let Some(top) = at.above.last_mut().or(at.bottom.as_mut())
        {
            let Full(state) = self.body.next(top, memory, meter) else {
                match at.above.len().checked_sub(1) {
                    Some(open) => at.above.truncate(open),
                    None => at.bottom = None,
                }
                continue;
            };
            let out = (self.exit)(&state);
            if R::AT_MOST_ONE || R::is_spent(top) {
                *top = self.body.start(state);
            } else {
                at.above.push(self.body.start(state));
            }
            if let Full(_) = out {
                return out;
            }
        }
        Empty
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<S> {
        at.arrived
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.arrived.is_none() && at.above.is_empty() && at.bottom.as_ref().is_none_or(R::is_spent)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: S,
        memory: &mut R::Memory,
        folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        // Nested calls could not all borrow one memory.
        if const { R::AT_MOST_ONE || R::HAS_LOOP || size_of::<R::Memory>() > 0 } {
            return drain(self, (self.start(state), memory), folded, sink);
        }
        NextRepetition { repeat: self, levels: levels_on_the_stack::<S>(), output: Type::NEW, sink }
            .accept(folded, state)
    }
}

/// How many repetitions `run` nests as calls, which need no cursors. Each has a frame of a few states, so that
/// all take some tens of kilobytes. A debug build has large frames.
const fn levels_on_the_stack<S>() -> usize {
    let bytes = if size_of::<S>() < 32 { 32 } else { size_of::<S>() };
    if cfg!(debug_assertions) { 2 } else { (1 << 13) / bytes }
}

/// Runs the next repetition on each state: as a call while `levels` last, and then on the heap.
struct NextRepetition<'a, F, R, O, N> {
    repeat: &'a Repeat<F, R>,
    levels: usize,
    output: Type<O>,
    sink: &'a mut N,
}

impl<S, A, B, O, F: Fn(&S) -> Held<O>, R: Reduction<S, S>, N: Sink<O, A, B>> Sink<S, A, B>
    for NextRepetition<'_, F, R, O, N>
{
    fn accept(&mut self, mut folded: A, state: S) -> ControlFlow<B, A> {
        let Self { repeat, levels, output, .. } = *self;
        if levels == 0 {
            return on_the_heap(repeat, state, folded, self.sink);
        }
        if let Full(out) = (repeat.exit)(&state) {
            folded = self.sink.accept(folded, out)?;
        }
        repeat.body.run(
            state,
            &mut { R::Memory::NEW },
            folded,
            &mut NextRepetition { repeat, levels: levels - 1, output, sink: self.sink },
        )
    }

    relay!(sink);
}

/// Inlined, its cursor would be part of each repetition's frame.
#[inline(never)]
fn on_the_heap<S, O, R: Reduction<S, O>, A, B>(
    repeat: &R,
    state: S,
    folded: A,
    sink: &mut impl Sink<O, A, B>,
) -> ControlFlow<B, A> {
    drain(repeat, (repeat.start(state), &mut { R::Memory::NEW }), folded, sink)
}
