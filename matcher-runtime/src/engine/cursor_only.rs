//! A reduction that is too long to be compiled as nested loops.
//!
//! `run` nests one call for each closure, and rustc's recursion limit ends that near a hundred.
//! `next` nests only as deep as the tree of chains.

use core::ops::ControlFlow;

use super::{Held, Meter, Reduction, Sink, drain, same_cursor};

#[derive(Clone)]
pub struct CursorOnly<R>(pub(crate) R);

#[inline]
pub fn cursor_only<R, O>((reduction, output): (R, O)) -> (CursorOnly<R>, O) {
    (CursorOnly(reduction), output)
}

impl<I, O, R: Reduction<I, O>> Reduction<I, O> for CursorOnly<R> {
    type Memory = R::Memory;

    same_cursor!();

    #[inline]
    fn next<M: Meter>(&self, at: &mut R::Cursor, memory: &mut R::Memory, meter: &mut M) -> Held<O> {
        self.0.next(at, memory, meter)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        memory: &mut R::Memory,
        folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        drain(self, (self.start(state), memory), folded, sink)
    }
}
