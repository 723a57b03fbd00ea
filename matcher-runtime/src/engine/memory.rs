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

use super::sink::relay;
use super::{Full, Held, Meter, Reduction, Sink, same_cursor};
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
    type Memory = (R::Memory, X);

    same_cursor!();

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
    const HAS_SHORT_TARGET: bool = M::HAS_SHORT_TARGET;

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
    const HAS_SHORT_TARGET: bool = N::HAS_SHORT_TARGET;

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

impl<A: Event, B: Event> Event for (A, B) {
    #[inline]
    fn happen(meter: &mut impl Meter) {
        A::happen(meter);
        B::happen(meter);
    }
}

/// Tells a shared memory of each state that a reduction leads to. It is also the sink that does so.
pub struct Signalling<R, E>(pub(crate) R, pub(crate) Type<E>);

impl<R: Clone, E> Clone for Signalling<R, E> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<R: Copy, E> Copy for Signalling<R, E> {}

#[inline]
pub fn signalling<E, R, O>((reduction, output): (R, O)) -> (Signalling<R, E>, O) {
    (Signalling(reduction, Type::NEW), output)
}

impl<I, O, R: Reduction<I, O>, E: Event> Reduction<I, O> for Signalling<R, E> {
    type Memory = R::Memory;

    same_cursor!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, at: &mut R::Cursor, memory: &mut R::Memory, meter: &mut M) -> Held<O> {
        let out = self.0.next(at, memory, meter);
        if let Full(_) = out {
            E::happen(meter);
        }
        out
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        memory: &mut R::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        self.0.run(state, memory, first, &mut Signalling(sink, self.1))
    }
}

impl<S, A, B, N: Sink<S, A, B>, E: Event> Sink<S, A, B> for Signalling<&mut N, E> {
    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A> {
        E::happen(&mut self.0.meter());
        self.0.accept(folded, state)
    }

    relay!(0);
}
