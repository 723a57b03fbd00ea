//! Where [`Reduction::run`] sends its states.
//!
//! A closure's type names every type of the function around it, and so would
//! name every arm. These types name only what follows, which keeps builds quick.

use core::ops::ControlFlow;

use super::{Either, Reduction, Type};

/// Folds states `S` into an `A`, or stops with a `B`.
pub trait Sink<S, A, B> {
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A>;
}

/// Stops at the first state.
pub struct First;

impl<S> Sink<S, (), S> for First {
    #[inline]
    fn accept(&mut self, (): (), state: S) -> ControlFlow<S> {
        ControlFlow::Break(state)
    }
}

/// Runs a further reduction on each state.
pub(crate) struct Onward<'a, R, O, N>(pub &'a R, pub Type<O>, pub &'a mut N);

impl<S, A, B, R: Reduction<S, O>, O, N: Sink<O, A, B>> Sink<S, A, B> for Onward<'_, R, O, N> {
    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A> {
        self.0.run(state, folded, self.2)
    }
}

/// Marks each state as that of one side of an [`Or`](super::Or).
macro_rules! side {
    ($name:ident, $variant:ident, $own:ident, $other:ident) => {
        pub(crate) struct $name<'a, $other, N>(pub Type<$other>, pub &'a mut N);

        impl<L, R, A, B, N: Sink<Either<L, R>, A, B>> Sink<$own, A, B> for $name<'_, $other, N> {
            #[inline]
            fn accept(&mut self, folded: A, state: $own) -> ControlFlow<B, A> {
                self.1.accept(folded, Either::$variant(state))
            }
        }
    };
}

side!(OnLeft, Left, L, R);
side!(OnRight, Right, R, L);
