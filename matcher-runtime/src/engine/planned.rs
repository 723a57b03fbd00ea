//! The reductions that hold what the planner's shortcuts learn.
//!
//! A reduction is immutable, and its cursor is gone when its choice ends. So knowledge that outlasts
//! a choice is in the cursor of a [`Planned`] around the whole block, and reaches the choices with the
//! meter. Each run of a block starts afresh, so a jump never leaves a `|`, a `!`, a loop or an arm.

use core::ops::ControlFlow;

use super::dead_ends::{DeadEnds, pass};
use super::{Empty, Full, Held, Meter, Reduction, Sink, Type};
use crate::indexes::Indexes;

/// [`Indexes`] in an arm that has a join, and else nothing.
pub trait Store: Default + Clone {
    fn indexes(&mut self) -> Option<&mut Indexes>;
}

impl Store for () {
    #[inline]
    fn indexes(&mut self) -> Option<&mut Indexes> {
        None
    }
}

impl Store for Indexes {
    #[inline]
    fn indexes(&mut self) -> Option<&mut Indexes> {
        Some(self)
    }
}

/// Tells from its first state that a search is short. It then runs a copy that has no memory, and pays nothing.
pub trait Ruler<I> {
    /// The answer, if the type gives it.
    const KNOWN: Option<bool>;

    fn is_short(state: &I) -> bool;
}

#[derive(Clone, Copy)]
pub struct NoRuler;

impl<I> Ruler<I> for NoRuler {
    const KNOWN: Option<bool> = Some(false);

    #[inline]
    fn is_short(_: &I) -> bool {
        false
    }
}

#[derive(Clone, Default)]
pub struct Memory<X> {
    pub(crate) is_unused: bool,
    pub(crate) dead_ends: DeadEnds,
    pub(crate) store: X,
}

#[derive(Clone)]
pub struct Planned<R, X, Z>(pub(crate) R, Type<(X, Z)>);

#[inline]
pub fn planned<X, Z, R, O>(_ruler: Z, (reduction, output): (R, O)) -> (Planned<R, X, Z>, O) {
    (Planned(reduction, Type::NEW), output)
}

/// A meter or a sink, with the memory of a block.
pub(crate) struct Mindful<'a, X, N>(pub &'a mut Memory<X>, pub N);

impl<X: Store, M: Meter> Meter for Mindful<'_, X, M> {
    const COUNTS: bool = M::COUNTS;
    const REMEMBERS: bool = true;

    #[inline]
    fn allows_step(&mut self) -> bool {
        self.1.allows_step()
    }

    #[inline]
    fn has_refused(&self) -> bool {
        self.1.has_refused()
    }

    #[inline]
    fn dead_ends(&mut self) -> Option<&mut DeadEnds> {
        Some(&mut self.0.dead_ends)
    }

    #[inline]
    fn indexes(&mut self) -> Option<&mut Indexes> {
        self.0.store.indexes().or(self.1.indexes())
    }
}

impl<S, A, B, X: Store, N: Sink<S, A, B>> Sink<S, A, B> for Mindful<'_, X, &mut N> {
    const REMEMBERS: bool = true;

    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A> {
        self.1.accept(folded, state)
    }

    #[inline]
    fn meter(&mut self) -> impl Meter {
        Mindful(self.0, self.1.meter())
    }

    #[inline]
    fn proceed(&mut self) -> ControlFlow<B> {
        self.1.proceed()
    }
}

impl<I, O, R: Reduction<I, O>, X: Store, Z: Ruler<I>> Reduction<I, O> for Planned<R, X, Z> {
    type Cursor = (R::Cursor, Memory<X>);

    const LEAVES: usize = R::LEAVES;
    const HAS_LOOP: bool = R::HAS_LOOP;
    const AT_MOST_ONE: bool = R::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: I) -> Self::Cursor {
        let is_unused = Z::is_short(&state);
        (self.0.start(state), Memory { is_unused, ..Memory::default() })
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<I> {
        R::initial(at.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, (at, memory): &mut Self::Cursor, meter: &mut M) -> Held<O> {
        if const { matches!(Z::KNOWN, Some(true)) }
            || (const { Z::KNOWN.is_none() && !M::COUNTS } && memory.is_unused)
        {
            self.0.next(at, meter)
        } else {
            self.0.next(at, &mut Mindful(memory, meter))
        }
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        R::is_spent(&at.0)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(&self, state: I, first: A, sink: &mut T) -> ControlFlow<B, A> {
        if const { matches!(Z::KNOWN, Some(true)) }
            || (const { Z::KNOWN.is_none() } && Z::is_short(&state))
        {
            self.0.run(state, first, sink)
        } else {
            self.0.run(state, first, &mut Mindful(&mut Memory::<X>::default(), sink))
        }
    }
}

/// The end of some regions, where no choice's closure ends.
#[derive(Clone, Copy)]
pub struct Milestone<const REGIONS: u64>;

#[inline]
pub fn milestone<const REGIONS: u64, S>(kind: Type<S>) -> (Milestone<REGIONS>, Type<S>) {
    (Milestone, kind)
}

impl<S, const REGIONS: u64> Reduction<S, S> for Milestone<REGIONS> {
    type Cursor = Held<S>;

    const LEAVES: usize = 0;
    const AT_MOST_ONE: bool = true;

    #[inline]
    fn start(&self, state: S) -> Held<S> {
        Full(state)
    }

    #[inline]
    fn initial(at: Held<S>) -> Option<S> {
        at.into_option()
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Held<S>, meter: &mut M) -> Held<S> {
        pass(REGIONS, meter);
        at.take()
    }

    #[inline]
    fn is_spent(at: &Held<S>) -> bool {
        matches!(at, Empty)
    }

    #[inline]
    fn run<A, B, T: Sink<S, A, B>>(&self, state: S, first: A, sink: &mut T) -> ControlFlow<B, A> {
        pass(REGIONS, &mut sink.meter());
        sink.accept(first, state)
    }
}
