//! The rules of `|` and `!`, and the two reductions that hold a pattern together.
//!
//! ```text
//! (p | q) & !r    Chain(Or(p, q), Not(r))
//! ```
//!
//! A cursor mirrors its reduction: that of a [`Chain`] is the outer cursor and the inner one. So
//! a resumed search needs no stack, and its size is known at build time.

use core::ops::ControlFlow;

use super::sink::{OnLeft, OnRight, RunNext, TakeFirst};
use super::{Empty, Full, Held, Meter, Reduction, Sink, first, one_state};
use crate::held::held;
use crate::types::Either;
use crate::types::Type;

/// A run of deterministic reductions. It is no step if it only goes on with one that a pass has cut.
#[derive(Clone, Copy)]
pub struct Straight<F, const IS_STEP: bool>(F);

#[inline]
pub fn straight<const IS_STEP: bool, I, O, F: Fn(I) -> Held<O>>(
    _: Type<I>,
    reduce: F,
) -> (Straight<F, IS_STEP>, Type<O>) {
    (Straight(reduce), Type::NEW)
}

impl<I, O, F: Fn(I) -> Held<O>, const IS_STEP: bool> Reduction<I, O> for Straight<F, IS_STEP> {
    type Memory = ();

    const LEAVES: usize = 1;
    one_state!(I);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, at: &mut Held<I>, (): &mut (), meter: &mut M) -> Held<O> {
        let state = held!(at.take());
        if !IS_STEP || meter.allows_step() { self.0(state) } else { Empty }
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        (): &mut (),
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        match self.0(state) {
            Full(out) => sink.accept(first, out),
            Empty => ControlFlow::Continue(first),
        }
    }
}

/// The second reduction, on each state `S` that the first leads to.
pub struct Chain<P, S, Q>(pub P, pub Type<S>, pub Q);

impl<P: Clone, S, Q: Clone> Clone for Chain<P, S, Q> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1, self.2.clone())
    }
}

/// Chains two reductions that each come with the type of their states. Where those are large, the borrow checker
/// takes far longer over statements that do the same.
#[inline]
pub fn chain<P, S, Q, O>(
    (first, middle): (P, Type<S>),
    (second, output): (Q, O),
) -> (Chain<P, S, Q>, O) {
    (Chain(first, middle, second), output)
}

/// Either side may be absent: not begun, finished, or handed to another thread.
#[derive(Clone)]
pub struct ChainCursor<P, Q> {
    pub(crate) outer: Held<P>,
    pub(crate) inner: Held<Q>,
}

impl<I, S, O, P: Reduction<I, S>, Q: Reduction<S, O>> Reduction<I, O> for Chain<P, S, Q> {
    type Cursor = ChainCursor<P::Cursor, Q::Cursor>;
    type Memory = (P::Memory, Q::Memory);

    const LEAVES: usize = P::LEAVES + Q::LEAVES;
    const HAS_LOOP: bool = P::HAS_LOOP || Q::HAS_LOOP;
    const AT_MOST_ONE: bool = P::AT_MOST_ONE && Q::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: I) -> Self::Cursor {
        ChainCursor { outer: Full(self.0.start(state)), inner: Empty }
    }

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut Self::Cursor,
        memory: &mut Self::Memory,
        meter: &mut M,
    ) -> Held<O> {
        if let Full(inner) = &mut at.inner {
            if let Full(out) = self.2.next(inner, &mut memory.1, meter) {
                return Full(out);
            }
            at.inner = Empty;
        }
        // Until it finds something, the search is plain nested loops on locals.
        let outer = held!(&mut at.outer);
        loop {
            let mut inner = self.2.start(held!(self.0.next(outer, &mut memory.0, meter)));
            if let Full(out) = self.2.next(&mut inner, &mut memory.1, meter) {
                if !Q::AT_MOST_ONE {
                    at.inner = Full(inner);
                }
                return Full(out);
            }
        }
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<I> {
        P::initial(at.outer.into_option()?)
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.inner.is_empty_or(Q::is_spent) && at.outer.is_empty_or(P::is_spent)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        memory: &mut Self::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        self.0.run(
            state,
            &mut memory.0,
            first,
            &mut RunNext(&self.2, Type::NEW, sink, &mut memory.1),
        )
    }
}

/// All the states of the first reduction, then all those of the second.
#[derive(Clone)]
pub struct Or<P, Q>(pub(crate) P, pub(crate) Q);

#[inline]
pub fn or<P, Q, L, R>(left: (P, Type<L>), right: (Q, Type<R>)) -> (Or<P, Q>, Type<Either<L, R>>) {
    (Or(left.0, right.0), Type::NEW)
}

#[derive(Clone)]
#[repr(usize)] // As in `Held`.
pub enum OrCursor<P, I, Q> {
    /// With the state for the second reduction, unless another thread has it.
    Left(P, Held<I>),
    Right(Q),
}

impl<I: Clone, L, R, P: Reduction<I, L>, Q: Reduction<I, R>> Reduction<I, Either<L, R>>
    for Or<P, Q>
{
    type Cursor = OrCursor<P::Cursor, I, Q::Cursor>;
    type Memory = (P::Memory, Q::Memory);

    const LEAVES: usize = P::LEAVES + Q::LEAVES;
    const HAS_LOOP: bool = P::HAS_LOOP || Q::HAS_LOOP;
    const AT_MOST_ONE: bool = false;

    #[inline]
    fn start(&self, state: I) -> Self::Cursor {
        OrCursor::Left(self.0.start(state.clone()), Full(state))
    }

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut Self::Cursor,
        memory: &mut Self::Memory,
        meter: &mut M,
    ) -> Held<Either<L, R>> {
        if let OrCursor::Left(left, waiting) = at {
            if let Full(out) = self.0.next(left, &mut memory.0, meter) {
                return Full(Either::Left(out));
            }
            *at = OrCursor::Right(self.1.start(held!(waiting.take())));
        }
        let OrCursor::Right(right) = at else { return Empty };
        Full(Either::Right(held!(self.1.next(right, &mut memory.1, meter))))
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<I> {
        if let OrCursor::Left(_, state) = at { state.into_option() } else { None }
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        matches!(at, OrCursor::Right(right) if Q::is_spent(right))
    }

    #[inline]
    fn run<A, B, T: Sink<Either<L, R>, A, B>>(
        &self,
        state: I,
        memory: &mut Self::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        let middle =
            self.0.run(state.clone(), &mut memory.0, first, &mut OnLeft(Type::NEW, sink))?;
        self.1.run(state, &mut memory.1, middle, &mut OnRight(Type::NEW, sink))
    }
}

/// Keeps a state if a reduction leads nowhere from it.
#[derive(Clone)]
pub struct Not<R>(R);

#[inline]
pub fn not<K, I, R>(_: Type<(K, I)>, reduction: R) -> (Not<R>, Type<K>) {
    (Not(reduction), Type::NEW)
}

impl<K, I> Type<(K, I)> {
    /// The type that the reduction inside a [`Not`] starts from.
    #[inline]
    pub fn negated(self) -> Type<I> {
        Type::NEW
    }
}

impl<K, I, R: Reduction<I, ()>> Reduction<(K, I), K> for Not<R> {
    type Memory = R::Memory;

    const LEAVES: usize = R::LEAVES;
    one_state!((K, I));

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut Self::Cursor,
        memory: &mut R::Memory,
        meter: &mut M,
    ) -> Held<K> {
        let (kept, inner) = held!(at.take());
        let is_found = matches!(first(&self.0, inner, memory, &mut *meter), Full(()));
        // A search that was cut short has not shown that there is no match.
        if !is_found && !meter.has_refused() { Full(kept) } else { Empty }
    }

    #[inline]
    fn run<A, B, T: Sink<K, A, B>>(
        &self,
        (kept, inner): (K, I),
        memory: &mut R::Memory,
        folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if self.0.run(inner, memory, (), &mut TakeFirst(sink.meter())).is_break() {
            ControlFlow::Continue(folded)
        } else {
            sink.accept(folded, kept)
        }
    }
}
