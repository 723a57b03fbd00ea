//! Where [`Reduction::run`] sends its states.
//!
//! A closure's type names every type of the function around it, and so would
//! name every arm. These types name only what follows, which keeps builds quick.

use core::ops::ControlFlow;

use super::{Empty, Full, Held, Meter, Reduction};
use crate::types::Either;
use crate::types::Type;

/// Folds states `S` into an `A`, or stops with a `B`.
pub trait Sink<S, A, B> {
    /// [`Meter::HAS_SHORT_TARGET`] of the meter that [`Self::meter`] gives.
    const HAS_SHORT_TARGET: bool = false;

    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A>;

    /// The meter of the search, which does not count.
    fn meter(&mut self) -> impl Meter;

    /// Stops a search whose meter has refused.
    #[inline]
    fn proceed(&mut self) -> ControlFlow<B> {
        ControlFlow::Continue(())
    }
}

/// The items of [`Sink`] that one leaves to the next, an `N`.
macro_rules! relay {
    ($next:tt) => {
        const HAS_SHORT_TARGET: bool = N::HAS_SHORT_TARGET;

        #[inline]
        fn meter(&mut self) -> impl $crate::engine::Meter {
            self.$next.meter()
        }

        #[inline]
        fn proceed(&mut self) -> ControlFlow<B> {
            self.$next.proceed()
        }
    };
}
pub(super) use relay;

/// Stops with the first state, or with none when the meter refuses.
pub(crate) struct TakeFirst<M>(pub M);

impl<S, M: Meter> Sink<S, (), Held<S>> for TakeFirst<M> {
    const HAS_SHORT_TARGET: bool = M::HAS_SHORT_TARGET;

    #[inline]
    fn accept(&mut self, (): (), state: S) -> ControlFlow<Held<S>> {
        ControlFlow::Break(Full(state))
    }

    #[inline]
    fn meter(&mut self) -> impl Meter {
        &mut self.0
    }

    #[inline]
    fn proceed(&mut self) -> ControlFlow<Held<S>> {
        if self.0.has_refused() { ControlFlow::Break(Empty) } else { ControlFlow::Continue(()) }
    }
}

/// Runs a further reduction on each state.
pub(crate) struct RunNext<'a, R, O, N, X>(pub &'a R, pub Type<O>, pub &'a mut N, pub &'a mut X);

impl<S, A, B, R: Reduction<S, O, Memory = X>, O, N: Sink<O, A, B>, X> Sink<S, A, B>
    for RunNext<'_, R, O, N, X>
{
    #[inline]
    fn accept(&mut self, folded: A, state: S) -> ControlFlow<B, A> {
        self.0.run(state, self.3, folded, self.2)
    }

    relay!(2);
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

            relay!(1);
        }
    };
}

side!(OnLeft, Left, L, R);
side!(OnRight, Right, R, L);
