//! Deterministic steps, and rules made of rules: sequence, alternative, negation.

use core::ops::ControlFlow;

use super::{Meter, Rule, Type, first};

/// A run of deterministic reductions.
pub struct Step<I, F>(F, Type<I>);

#[inline]
pub fn step<I, O, F: Fn(I) -> Option<O>>(input: Type<I>, reduce: F) -> (Step<I, F>, Type<O>) {
    (Step(reduce, input), Type::NEW)
}

impl<I, O, F: Fn(I) -> Option<O>> Rule for Step<I, F> {
    type In = I;
    type Out = O;
    type Cursor = Option<I>;

    const AT_MOST_ONE: bool = true;

    #[inline]
    fn start(&self, state: I) -> Option<I> {
        Some(state)
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Option<I>, meter: &mut M) -> Option<O> {
        let state = at.take()?;
        if meter.allows_step() { self.0(state) } else { None }
    }

    #[inline]
    fn is_spent(at: &Option<I>) -> bool {
        at.is_none()
    }

    #[inline]
    fn run<A, B>(
        &self,
        state: I,
        first: A,
        emit: &mut impl FnMut(A, O) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        match self.0(state) {
            Some(out) => emit(first, out),
            None => ControlFlow::Continue(first),
        }
    }
}

/// The second rule, on each state that the first leads to.
pub struct Then<P, Q>(pub P, pub Q);

/// Either side may be absent: not begun, finished, or handed to another thread.
pub struct ThenCursor<P, Q> {
    pub(crate) outer: Option<P>,
    pub(crate) inner: Option<Q>,
}

impl<P: Rule, Q: Rule<In = P::Out>> Rule for Then<P, Q> {
    type In = P::In;
    type Out = Q::Out;
    type Cursor = ThenCursor<P::Cursor, Q::Cursor>;

    const AT_MOST_ONE: bool = P::AT_MOST_ONE && Q::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: P::In) -> Self::Cursor {
        ThenCursor { outer: Some(self.0.start(state)), inner: None }
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Option<Q::Out> {
        loop {
            if let Some(inner) = &mut at.inner {
                if let Some(out) = self.1.next(inner, meter) {
                    return Some(out);
                }
                at.inner = None;
            }
            at.inner = Some(self.1.start(self.0.next(at.outer.as_mut()?, meter)?));
        }
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.inner.as_ref().is_none_or(Q::is_spent) && at.outer.as_ref().is_none_or(P::is_spent)
    }

    #[inline]
    fn run<A, B>(
        &self,
        state: P::In,
        first: A,
        emit: &mut impl FnMut(A, Q::Out) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.0.run(state, first, &mut |folded, middle| self.1.run(middle, folded, emit))
    }
}

pub enum Either<L, R> {
    Left(L),
    Right(R),
}

/// All the states of the first rule, then all those of the second.
pub struct Or<P, Q>(pub(crate) P, pub(crate) Q);

#[inline]
pub fn or<P, Q, L, R>(left: (P, Type<L>), right: (Q, Type<R>)) -> (Or<P, Q>, Type<Either<L, R>>) {
    (Or(left.0, right.0), Type::NEW)
}

pub enum OrCursor<P: Rule, Q: Rule> {
    /// With the state for the second rule, unless another thread has it.
    Left(P::Cursor, Option<Q::In>),
    Right(Q::Cursor),
}

impl<P: Rule<In: Clone>, Q: Rule<In = P::In>> Rule for Or<P, Q> {
    type In = P::In;
    type Out = Either<P::Out, Q::Out>;
    type Cursor = OrCursor<P, Q>;

    const AT_MOST_ONE: bool = false;

    #[inline]
    fn start(&self, state: P::In) -> Self::Cursor {
        OrCursor::Left(self.0.start(state.clone()), Some(state))
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Option<Self::Out> {
        loop {
            match at {
                OrCursor::Left(left, waiting) => match self.0.next(left, meter) {
                    Some(out) => return Some(Either::Left(out)),
                    None => *at = OrCursor::Right(self.1.start(waiting.take()?)),
                },
                OrCursor::Right(right) => return self.1.next(right, meter).map(Either::Right),
            }
        }
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        matches!(at, OrCursor::Right(right) if Q::is_spent(right))
    }

    #[inline]
    fn run<A, B>(
        &self,
        state: P::In,
        first: A,
        emit: &mut impl FnMut(A, Self::Out) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        let middle =
            self.0.run(state.clone(), first, &mut |folded, out| emit(folded, Either::Left(out)))?;
        self.1.run(state, middle, &mut |folded, out| emit(folded, Either::Right(out)))
    }
}

/// Keeps a state if a rule leads nowhere from it.
pub struct Not<K, R>(R, Type<K>);

#[inline]
pub fn not<K, I, R>(_: Type<(K, I)>, rule: R) -> (Not<K, R>, Type<K>) {
    (Not(rule, Type::NEW), Type::NEW)
}

impl<K, I> Type<(K, I)> {
    /// The type that the rule inside a [`Not`] starts from.
    #[inline]
    pub fn negated(self) -> Type<I> {
        Type::NEW
    }
}

impl<K, R: Rule> Rule for Not<K, R> {
    type In = (K, R::In);
    type Out = K;
    type Cursor = Option<Self::In>;

    const AT_MOST_ONE: bool = true;

    #[inline]
    fn start(&self, state: Self::In) -> Self::Cursor {
        Some(state)
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Option<K> {
        let (kept, inner) = at.take()?;
        let found = if M::COUNTS {
            self.0.next(&mut self.0.start(inner), meter)
        } else {
            first(&self.0, inner)
        };
        // A search that was cut short has not shown that there is no match.
        (found.is_none() && !meter.has_refused()).then_some(kept)
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.is_none()
    }

    #[inline]
    fn run<A, B>(
        &self,
        (kept, inner): Self::In,
        folded: A,
        emit: &mut impl FnMut(A, K) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        if first(&self.0, inner).is_some() {
            ControlFlow::Continue(folded)
        } else {
            emit(folded, kept)
        }
    }
}
