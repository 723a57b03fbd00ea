//! The rules of a greedy run and of `once`.
//!
//! A greedy run is a loop in the other order: each state tries one more repetition before it leaves.
//! One that cannot be come back into is a plain `while` loop, with no stack.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::{Empty, Full, Held, Meter, Reduction, Sink, drain, first, one_state};
use crate::collections::Order;
use crate::held::held;
use crate::types::Type;

/// Only the first state of a reduction.
#[derive(Clone)]
pub struct Once<R>(R);

#[inline]
pub fn once<R, O>((reduction, output): (R, O)) -> (Once<R>, O) {
    (Once(reduction), output)
}

impl<I, O, R: Reduction<I, O>> Reduction<I, O> for Once<R> {
    type Memory = R::Memory;

    const LEAVES: usize = R::LEAVES;
    one_state!(I);

    #[inline]
    fn next<M: Meter>(&self, at: &mut Held<I>, memory: &mut R::Memory, meter: &mut M) -> Held<O> {
        first(&self.0, held!(at.take()), memory, meter)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        memory: &mut R::Memory,
        folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        let first = first(&self.0, state, memory, sink.meter());
        match first {
            Full(out) => sink.accept(folded, out),
            Empty => ControlFlow::Continue(folded),
        }
    }
}

/// The states after any number of repetitions, most first. Unless `D` is ordered, only the first of those.
pub struct Greedy<R, D>(R, Type<D>);

impl<R: Clone, D> Clone for Greedy<R, D> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

#[inline]
pub fn greedy<S, R, D>(
    _: Type<S>,
    (body, output): (R, Type<S>),
    _: impl Fn(&S) -> Type<D>,
) -> (Greedy<R, D>, Type<S>) {
    (Greedy(body, Type::NEW), output)
}

#[derive(Clone)]
pub struct GreedyCursor<S, C> {
    arrived: Held<S>,
    /// Each repetition that is open, with the state that leaves once that has no more.
    open: Vec<(C, S)>,
    /// Only those states, if a repetition has one way at most. A cursor is many times larger.
    passed: Vec<S>,
}

impl<R, D> Greedy<R, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest<S: Clone>(
        &self,
        mut state: S,
        memory: &mut R::Memory,
        meter: &mut impl Meter,
        mut pass: impl FnMut(S),
    ) -> Held<S>
    where
        R: Reduction<S, S>,
    {
        while let Full(next) = first(&self.0, state.clone(), memory, &mut *meter) {
            pass(core::mem::replace(&mut state, next));
        }
        if meter.has_refused() { Empty } else { Full(state) }
    }
}

impl<S: Clone, R: Reduction<S, S>, D: Order> Reduction<S, S> for Greedy<R, D> {
    type Cursor = GreedyCursor<S, R::Cursor>;
    type Memory = R::Memory;

    const LEAVES: usize = R::LEAVES;
    const HAS_LOOP: bool = D::IS_ORDERED;
    const AT_MOST_ONE: bool = !D::IS_ORDERED;

    #[inline]
    fn start(&self, state: S) -> Self::Cursor {
        GreedyCursor { arrived: Full(state), open: Vec::new(), passed: Vec::new() }
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<S> {
        at.arrived.into_option()
    }

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut Self::Cursor,
        memory: &mut R::Memory,
        meter: &mut M,
    ) -> Held<S> {
        if const { !D::IS_ORDERED } {
            return self.longest(held!(at.arrived.take()), memory, meter, drop);
        }
        if const { R::AT_MOST_ONE } {
            return match at.arrived.take() {
                Full(state) => self.longest(state, memory, meter, |state| at.passed.push(state)),
                Empty => at.passed.pop().map_or(Empty, Full),
            };
        }
        loop {
            if let Full(state) = at.arrived.take() {
                at.open.push((self.0.start(state.clone()), state));
            }
            let Some((top, _)) = at.open.last_mut() else { return Empty };
            at.arrived = self.0.next(top, memory, meter);
            if meter.has_refused() {
                return Empty;
            } else if let Empty = at.arrived {
                return at.open.pop().map_or(Empty, |(_, state)| Full(state));
            }
        }
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        matches!(at.arrived, Empty) && at.open.is_empty() && at.passed.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<A, B, T: Sink<S, A, B>>(
        &self,
        state: S,
        memory: &mut R::Memory,
        folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { D::IS_ORDERED } {
            return drain(self, (self.start(state), memory), folded, sink);
        }
        let last = self.longest(state, memory, &mut sink.meter(), drop);
        match last {
            Full(out) => sink.accept(folded, out),
            Empty => ControlFlow::Continue(folded),
        }
    }
}
