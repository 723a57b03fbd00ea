//! Short: on a short target, an arm runs without the hooks of Hash join and Assignment. There they would only
//! count the search's work, and never reach the amount at which they begin to help.
//!
//! Counting takes few instructions, but the counters and the calls that they may lead to keep a search's own
//! variables out of registers. So the reduction is compiled twice, and in one copy the meter says that the target
//! is short.

use core::ops::ControlFlow;

use crate::collections::{Container, Source};
use crate::engine::{Held, Meter, Reduction, Sink, same_cursor};
use crate::ladder::ladder;
use crate::search::as_the_inner;

ladder! {
    /// Is the length of this target known at once?
    measuring: OfACollection, OfAnother
}

impl<C: Container + ?Sized> OfACollection<C> {
    /// Text counts its bytes.
    #[inline]
    pub fn has_at_most(&self, target: &C, most: usize) -> bool {
        let source = target.source();
        let len = source.known_len().or_else(|| Some(source.places(&source.start())?.all.len()));
        len.is_some_and(|len| len <= most)
    }
}

impl<X: ?Sized> OfAnother<X> {
    #[inline]
    pub fn has_at_most(&self, _: &X, _: usize) -> bool {
        false
    }
}

/// A reduction, and whether its target is short.
#[derive(Clone)]
pub struct TwoCopies<R>(R, bool);

#[inline]
pub fn two_copies<R, O>((reduction, output): (R, O), is_short: bool) -> (TwoCopies<R>, O) {
    (TwoCopies(reduction, is_short), output)
}

impl<I, O, R: Reduction<I, O>> Reduction<I, O> for TwoCopies<R> {
    type Memory = R::Memory;

    same_cursor!();

    #[inline]
    fn next<M: Meter>(&self, at: &mut R::Cursor, memory: &mut R::Memory, meter: &mut M) -> Held<O> {
        if const { !M::COUNTS } && self.1 {
            return self.0.next(at, memory, &mut OnShortTarget(meter));
        }
        self.0.next(at, memory, meter)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        memory: &mut R::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if self.1 {
            return self.0.run(state, memory, first, &mut OnShortTarget(sink));
        }
        self.0.run(state, memory, first, sink)
    }
}

as_the_inner!([] TwoCopies<R>);

/// The meter or the sink of the copy for short targets. That copy is a whole arm on one thread, so there is no
/// shared memory around it to pass on.
struct OnShortTarget<N>(N);

impl<M: Meter> Meter for OnShortTarget<M> {
    const COUNTS: bool = M::COUNTS;
    const HAS_SHORT_TARGET: bool = true;

    #[inline]
    fn allows_step(&mut self) -> bool {
        self.0.allows_step()
    }

    #[inline]
    fn has_refused(&self) -> bool {
        self.0.has_refused()
    }
}

impl<S, A, B, N: Sink<S, A, B>> Sink<S, A, B> for OnShortTarget<&mut N> {
    const HAS_SHORT_TARGET: bool = true;

    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A> {
        self.0.accept(folded, state)
    }

    #[inline]
    fn meter(&mut self) -> impl Meter {
        OnShortTarget(self.0.meter())
    }

    #[inline]
    fn proceed(&mut self) -> ControlFlow<B> {
        self.0.proceed()
    }
}
