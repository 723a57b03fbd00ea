//! The rule of `loop` and `for`. It backtracks on the heap, so the stack stays flat.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::{Meter, Rule, Sink, Type, Unlimited};

/// Offers each state to `exit`, and then runs `body` on it for more states.
pub struct Repeat<F, R> {
    pub(crate) exit: F,
    pub(crate) body: R,
}

#[inline]
pub fn repeat<S, O, F, R>(_: Type<S>, body: (R, Type<S>), exit: F) -> (Repeat<F, R>, Type<O>)
where
    F: Fn(&S) -> Option<O>,
{
    (Repeat { exit, body: body.0 }, Type::NEW)
}

pub struct RepeatCursor<S, C> {
    /// A state that is yet to be offered to the exit.
    pub(crate) arrived: Option<S>,
    /// Another thread has the repetitions that follow it.
    pub(crate) only_exits: bool,
    /// The latest repetition. It is apart, so a loop without choices allocates nothing.
    pub(crate) top: Option<C>,
    pub(crate) below: Vec<C>,
}

impl<S, O, F: Fn(&S) -> Option<O>, R: Rule<S, S>> Rule<S, O> for Repeat<F, R> {
    type Cursor = RepeatCursor<S, R::Cursor>;

    const AT_MOST_ONE: bool = false;

    #[inline]
    fn start(&self, state: S) -> Self::Cursor {
        RepeatCursor { arrived: Some(state), only_exits: false, top: None, below: Vec::new() }
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Option<O> {
        let mut arrived = at.arrived.take();
        if at.only_exits {
            return (self.exit)(&arrived?);
        }
        while meter.allows_step() {
            if let Some(state) = arrived {
                let out = (self.exit)(&state);
                let parent = at.top.replace(self.body.start(state));
                at.below.extend(parent.filter(|parent| !R::AT_MOST_ONE && !R::is_spent(parent)));
                if out.is_some() {
                    return out;
                }
            }
            arrived = self.body.next(at.top.as_mut()?, meter);
            if arrived.is_none() {
                at.top = at.below.pop();
            }
        }
        None
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.arrived.is_none() && at.below.is_empty() && at.top.as_ref().is_none_or(R::is_spent)
    }

    #[inline]
    fn run<A, B>(
        &self,
        state: S,
        mut folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        let mut at = self.start(state);
        while let Some(out) = self.next(&mut at, &mut Unlimited) {
            folded = sink.accept(folded, out)?;
        }
        ControlFlow::Continue(folded)
    }
}
