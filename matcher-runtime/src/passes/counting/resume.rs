//! A run that begins among the elements that it has taken last time ends no sooner, so it passes them unread:
//!
//! ```text
//! [.., 'a'+, 'b', ..]  on "aaaab"    reads 0..4 from the first start, and only the `b` from each other one
//! ```

use core::ops::ControlFlow;

use crate::engine::{
    Empty, Full, Held, Memory, Meter, Once, Reduction, Sink, drain, once, one_state,
};
use crate::held::held;
use crate::matchers::runs::{Fitting, Run};
use crate::types::Type;

/// A run that gives only its longest way, and the closure that finds it in a state.
#[derive(Clone)]
pub struct Resuming<R, F>(R, F);

/// The run's test must read nothing but an element. `Once` tells fair and parallel search that there is no choice here.
#[inline]
pub fn resuming<R, S, T, F: Fn(&mut S) -> &mut T>(
    (run, output): (R, Type<S>),
    find: F,
) -> (Once<Resuming<R, F>>, Type<S>) {
    once((Resuming(run, find), output))
}

impl Memory for Fitting {
    const NEW: Self = Self { owner: 0, places: 0..0 };
}

impl<S, T: Run, R: Reduction<S, S>, F: Fn(&mut S) -> &mut T> Reduction<S, S> for Resuming<R, F> {
    type Memory = (R::Memory, Fitting);

    const LEAVES: usize = R::LEAVES;
    one_state!(S);

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut Held<S>,
        (memory, fitting): &mut Self::Memory,
        meter: &mut M,
    ) -> Held<S> {
        let mut state = held!(at.take());
        self.1(&mut state).take_fitting(fitting);
        let mut state = held!(self.0.next(&mut self.0.start(state), memory, meter));
        self.1(&mut state).note_fitting(fitting);
        Full(state)
    }

    #[inline]
    fn run<A, B, N: Sink<S, A, B>>(
        &self,
        state: S,
        memory: &mut Self::Memory,
        folded: A,
        sink: &mut N,
    ) -> ControlFlow<B, A> {
        drain(self, (self.start(state), memory), folded, sink)
    }
}
