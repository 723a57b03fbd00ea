//! How a pass lets a choice skip ways.
//!
//! A [`Hook`] acts before and after the choice looks for its next state. It sees the ways and a shared memory, but
//! neither the choice's closure nor the meter. So one copy of its code serves many patterns and all their consumers.

use core::any::Any;
use core::ops::ControlFlow;
use core::task::Poll;

use super::{Choice, Choose, END, Empty, Full, Held, Meter, Sink, fold_by_next};
use crate::matchers::shortcut::Ways;

/// What a choice does once a hook has seen the outcome of a try.
pub enum Then {
    /// It gives the state that it has found, if any.
    Return,
    /// It drops that state, and tries its next ways.
    TryAgain,
    /// It drops that state, and has no more.
    GiveUp,
}

pub trait Hook<K, W> {
    /// The memory that it gets from the meter. There is none while a parallel search is divided.
    type Shared: Any;

    /// What it keeps during one run of the choice.
    type Cursor: Default;

    /// Whether it has nothing to do on such ways, and whether it has nothing to do on a short target.
    const IS_IDLE: bool = false;
    const IS_IDLE_IF_SHORT: bool = false;

    /// Whether it only decides, before the first way, if the choice runs at all.
    const ONLY_BEGINS: bool = false;

    /// Gives the offset up to which the ways are to be tried, or `None` if no way is.
    fn before(
        &self,
        at: &mut (K, W),
        cursor: &mut Self::Cursor,
        shared: Option<&mut Self::Shared>,
    ) -> Option<usize>;

    #[inline]
    fn after(
        &self,
        _at: &mut (K, W),
        _cursor: &mut Self::Cursor,
        _shared: &mut Self::Shared,
        _has_state: bool,
    ) -> Then {
        Then::Return
    }
}

#[derive(Clone, Copy)]
pub struct Hooked<C, H>(C, H);

#[inline]
pub fn hooked<C, H, O>((choice, output): (Choice<C>, O), hook: H) -> (Choice<Hooked<C, H>>, O) {
    (Choice(Hooked(choice.0, hook)), output)
}

impl<K, W: Ways, O, C: Choose<K, W, O>, H: Hook<K, W>> Choose<K, W, O> for Hooked<C, H> {
    type Cursor = (C::Cursor, H::Cursor);
    type Memory = C::Memory;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        ((inner, cursor), memory): (&mut Self::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        if const { H::IS_IDLE || (H::IS_IDLE_IF_SHORT && M::HAS_SHORT_TARGET) } {
            return self.0.next(at, (inner, memory), until, meter);
        }
        loop {
            let stop = self.1.before(at, cursor, meter.shared());
            let out = match stop {
                Some(stop) => self.0.next(at, (inner, memory), until.min(stop), meter),
                None => Empty,
            };
            let Some(shared) = meter.shared() else { return out };
            match self.1.after(at, cursor, shared, matches!(out, Full(_))) {
                Then::Return => return out,
                // The choice inside has given up, if it has neither given a state nor got to the stop.
                Then::TryAgain if matches!(out, Empty) && stop > Some(at.1.offset()) => {
                    return Empty;
                }
                Then::TryAgain
                    if (until == END || at.1.offset() < until) && !meter.has_refused() => {}
                Then::TryAgain | Then::GiveUp => return Empty,
            }
        }
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        mut at: (K, W),
        memory: &mut C::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { !(H::IS_IDLE || (H::IS_IDLE_IF_SHORT && T::HAS_SHORT_TARGET)) } {
            if const { !H::ONLY_BEGINS } {
                return fold_by_next((self, memory), at, first, sink);
            }
            if self.1.before(&mut at, &mut H::Cursor::default(), sink.meter().shared()).is_none() {
                return ControlFlow::Continue(first);
            }
        }
        self.0.fold(at, memory, first, sink)
    }
}
