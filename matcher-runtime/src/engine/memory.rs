//! Where a pass keeps what it learns.
//!
//! A reduction is immutable, and its cursor is gone when its choice ends. What must last longer is
//! in the cursor of a reduction further out:
//!
//! | Memory | Held by | Reaches a choice |
//! |---|---|---|
//! | of one choice, which may borrow from the target | [`Remembering`], around the arm | as an argument |
//! | that several choices share | [`Sharing`], around their block | through the meter, by its type |

use core::any::{Any, TypeId};
use core::ops::ControlFlow;

use super::{Empty, Full, Held, Meter, Reduction, Sink};
use crate::types::Type;

/// What a reduction keeps from one of its runs to the next. That of a chain is a pair.
pub trait Memory: Clone {
    const NEW: Self;

    /// Called before each task of a parallel search gets a clone.
    #[inline]
    fn share(&mut self) {}

    /// Called as such a task begins.
    #[inline]
    fn catch_up(&mut self) {}
}

impl Memory for () {
    const NEW: Self = ();
}

impl<A: Memory, B: Memory> Memory for (A, B) {
    const NEW: Self = (A::NEW, B::NEW);

    #[inline]
    fn share(&mut self) {
        self.0.share();
        self.1.share();
    }

    #[inline]
    fn catch_up(&mut self) {
        self.0.catch_up();
        self.1.catch_up();
    }
}

/// The items of [`Reduction`] for one whose cursor is that of another, and a memory.
macro_rules! around {
    ($memory:ty) => {
        type Cursor = (R::Cursor, $memory);

        const LEAVES: usize = R::LEAVES;
        const HAS_LOOP: bool = R::HAS_LOOP;
        const AT_MOST_ONE: bool = R::AT_MOST_ONE;

        #[inline]
        fn start(&self, state: I) -> Self::Cursor {
            (self.0.start(state), <$memory>::NEW)
        }

        #[inline]
        fn initial(at: Self::Cursor) -> Option<I> {
            R::initial(at.0)
        }

        #[inline]
        fn is_spent(at: &Self::Cursor) -> bool {
            R::is_spent(&at.0)
        }
    };
}

/// Holds the memories of the choices inside it.
#[derive(Clone)]
pub struct Remembering<R>(pub(crate) R);

#[inline]
pub fn remembering<R, O>((reduction, output): (R, O)) -> (Remembering<R>, O) {
    (Remembering(reduction), output)
}

impl<I, O, R: Reduction<I, O>> Reduction<I, O> for Remembering<R> {
    type Memory = ();

    around!(R::Memory);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        (at, memory): &mut Self::Cursor,
        (): &mut (),
        meter: &mut M,
    ) -> Held<O> {
        self.0.next(at, memory, meter)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        (): &mut (),
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        self.0.run(state, &mut { R::Memory::NEW }, first, sink)
    }
}

/// Holds an `X` for the reductions inside it.
#[derive(Clone)]
pub struct Sharing<R, X>(pub(crate) R, Type<X>);

#[inline]
pub fn sharing<X, R, O>((reduction, output): (R, O)) -> (Sharing<R, X>, O) {
    (Sharing(reduction, Type::NEW), output)
}

impl<I, O, R: Reduction<I, O>, X: Memory + Any> Reduction<I, O> for Sharing<R, X> {
    type Memory = R::Memory;

    around!(X);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        (at, shared): &mut Self::Cursor,
        memory: &mut R::Memory,
        meter: &mut M,
    ) -> Held<O> {
        self.0.next(at, memory, &mut WithShared(shared, meter))
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        memory: &mut R::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        self.0.run(state, memory, first, &mut WithShared(&mut { X::NEW }, sink))
    }
}

/// A meter or a sink, with one more shared memory.
pub(crate) struct WithShared<'a, X, N>(pub &'a mut X, pub N);

/// As [`Sharing`], with a memory that its caller holds, and that so lasts from one start to the next.
#[derive(Clone)]
pub struct Keeping<R, X>(R, Type<X>);

#[inline]
pub fn keeping<X, R, O>((reduction, output): (R, O)) -> (Keeping<R, X>, O) {
    (Keeping(reduction, Type::NEW), output)
}

impl<I, O, R: Reduction<I, O>, X: Memory + Any> Reduction<I, O> for Keeping<R, X> {
    type Cursor = R::Cursor;
    type Memory = (R::Memory, X);

    const LEAVES: usize = R::LEAVES;
    const AT_MOST_ONE: bool = R::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: I) -> R::Cursor {
        self.0.start(state)
    }

    #[inline]
    fn initial(at: R::Cursor) -> Option<I> {
        R::initial(at)
    }

    #[inline]
    fn is_spent(at: &R::Cursor) -> bool {
        R::is_spent(at)
    }

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut R::Cursor,
        (memory, shared): &mut Self::Memory,
        meter: &mut M,
    ) -> Held<O> {
        self.0.next(at, memory, &mut WithShared(shared, meter))
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        (memory, shared): &mut Self::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        self.0.run(state, memory, first, &mut WithShared(shared, sink))
    }
}

impl<X: Memory + Any, M: Meter> Meter for WithShared<'_, X, M> {
    const COUNTS: bool = M::COUNTS;
    const IS_PARALLEL: bool = M::IS_PARALLEL;

    #[inline]
    fn allows_step(&mut self) -> bool {
        self.1.allows_step()
    }

    #[inline]
    fn has_refused(&self) -> bool {
        self.1.has_refused()
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn shared<Y: Any>(&mut self) -> Option<&mut Y> {
        if TypeId::of::<X>() == TypeId::of::<Y>() {
            (self.0 as &mut dyn Any).downcast_mut()
        } else {
            self.1.shared()
        }
    }

    #[inline]
    fn forget(&mut self) {
        *self.0 = X::NEW;
        self.1.forget();
    }
}

impl<S, A, B, X: Memory + Any, N: Sink<S, A, B>> Sink<S, A, B> for WithShared<'_, X, &mut N> {
    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A> {
        self.1.accept(folded, state)
    }

    #[inline]
    fn meter(&mut self) -> impl Meter {
        WithShared(self.0, self.1.meter())
    }

    #[inline]
    fn proceed(&mut self) -> ControlFlow<B> {
        self.1.proceed()
    }
}

/// A change to a shared memory.
pub trait Event {
    fn happen(meter: &mut impl Meter);
}

/// Passes each state on, and tells a shared memory that one has got this far.
pub struct Signal<E>(Type<E>);

impl<E> Clone for Signal<E> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Signal<E> {}

#[inline]
pub fn signal<E, S>(kind: Type<S>) -> (Signal<E>, Type<S>) {
    (Signal(Type::NEW), kind)
}

impl<S, E: Event> Reduction<S, S> for Signal<E> {
    type Cursor = Held<S>;
    type Memory = ();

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
    fn next<M: Meter>(&self, at: &mut Held<S>, (): &mut (), meter: &mut M) -> Held<S> {
        if let Full(_) = at {
            E::happen(meter);
        }
        at.take()
    }

    #[inline]
    fn is_spent(at: &Held<S>) -> bool {
        matches!(at, Empty)
    }

    #[inline]
    fn run<A, B, T: Sink<S, A, B>>(
        &self,
        state: S,
        (): &mut (),
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        E::happen(&mut sink.meter());
        sink.accept(first, state)
    }
}
