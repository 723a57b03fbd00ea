//! The rule of `loop` and `for`. It backtracks on the heap, so the stack stays flat.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::{Empty, Full, Held, Meter, Rule, Sink, Type, Unlimited};

/// Offers each state to `exit`, and then runs `body` on it for more states.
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

pub struct RepeatCursor<S, C> {
    /// A state that is yet to be offered to the exit.
    pub(crate) arrived: Option<S>,
    /// Another thread has the repetitions that follow it.
    pub(crate) only_exits: bool,
    /// The first repetition that is open. It is apart, so a loop without choices allocates nothing.
    pub(crate) bottom: Option<C>,
    pub(crate) above: Vec<C>,
}

impl<S, O, F: Fn(&S) -> Held<O>, R: Rule<S, S>> Rule<S, O> for Repeat<F, R> {
    type Cursor = RepeatCursor<S, R::Cursor>;

    const LEAVES: usize = R::LEAVES + 1;
    const AT_MOST_ONE: bool = false;

    #[inline]
    fn start(&self, state: S) -> Self::Cursor {
        RepeatCursor { arrived: Some(state), only_exits: false, bottom: None, above: Vec::new() }
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Held<O> {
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
            let Full(state) = self.body.next(top, meter) else {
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
    fn run<A, B>(&self, state: S, folded: A, sink: &mut impl Sink<O, A, B>) -> ControlFlow<B, A> {
        self.drain(self.start(state), folded, sink)
    }
}

impl<F, R> Repeat<F, R> {
    #[inline]
    pub(crate) fn drain<S, O, A, B>(
        &self,
        mut at: <Self as Rule<S, O>>::Cursor,
        mut folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A>
    where
        Self: Rule<S, O>,
    {
        while let Full(out) = self.next(&mut at, &mut Unlimited) {
            folded = sink.accept(folded, out)?;
        }
        ControlFlow::Continue(folded)
    }
}
