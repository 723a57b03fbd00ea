//! The constructor rule: one state for each way to take a target apart.
//!
//! It starts from `(K, W)`: the part of the state that is kept, and the ways of the constructor.
//!
//! ```text
//! [x, y, ..] on {1, 2, 3}, after x = 1:    K = (1,)    W = 2 and {3};  3 and {2}
//! ```

use core::ops::ControlFlow;
use core::task::Poll;

use super::dead_ends::{gives_up, pass, run_out};
use super::{Empty, Full, Held, Idle, Meter, Reduction, Role, Sink, Type};
use crate::matchers::Pulled;
use crate::matchers::shortcut::Ways;

/// A choice whose ways can be tried one at a time.
pub trait Attempt<I, O> {
    fn attempt(&self, at: &mut I) -> Poll<Option<O>>;
}

/// Attempts ways until one fits, at a step each.
#[inline]
pub(super) fn metered<O>(
    meter: &mut impl Meter,
    mut attempt: impl FnMut() -> Poll<Option<O>>,
) -> Held<O> {
    while meter.allows_step() {
        if let Poll::Ready(out) = attempt() {
            return out.map_or(Empty, Full);
        }
    }
    Empty
}

/// The items of [`Reduction`] for a choice, whose state is its cursor.
macro_rules! choice {
    () => {
        type Cursor = (K, W);

        const LEAVES: usize = 1;
        const AT_MOST_ONE: bool = W::AT_MOST_ONE;

        #[inline]
        fn start(&self, state: (K, W)) -> (K, W) {
            state
        }

        #[inline]
        fn initial(at: (K, W)) -> Option<(K, W)> {
            Some(at)
        }

        #[inline]
        fn is_spent(at: &(K, W)) -> bool {
            at.1.size_hint().1 == Some(0)
        }
    };
}
pub(super) use choice;

/// The body of a choice's `next`, around the expression that finds its next state.
macro_rules! in_role {
    ($ways:expr, $meter:expr, $search:expr) => {
        if const { N::IS_IDLE || !M::REMEMBERS } {
            $search
        } else if gives_up::<N, W>($ways, $meter) {
            Empty
        } else {
            let out = $search;
            match out {
                Full(_) => pass(N::ENDS, $meter),
                Empty => run_out::<N, W>($ways, $meter),
            }
            out
        }
    };
}
pub(super) use in_role;

/// Hands each way to a closure.
#[derive(Clone, Copy)]
pub struct Each<F, N = Idle>(F, Type<N>);

#[inline]
pub fn each<N, K, W: Ways, O, F>(_: Type<(K, W)>, reduce: F) -> (Each<F, N>, Type<O>)
where
    F: Fn(&K, W::Item) -> Held<O>,
{
    (Each(reduce, Type::NEW), Type::NEW)
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Held<O>, N> Attempt<(K, W), O> for Each<F, N> {
    #[inline]
    fn attempt(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        match core::task::ready!(ways.step()) {
            Some(way) => {
                self.0(kept, way).into_option().map_or(Poll::Pending, |out| Poll::Ready(Some(out)))
            }
            None => Poll::Ready(None),
        }
    }
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Held<O>, N: Role> Reduction<(K, W), O> for Each<F, N> {
    choice!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, at: &mut (K, W), meter: &mut M) -> Held<O> {
        in_role!(
            &at.1,
            meter,
            if const { M::COUNTS } {
                metered(meter, || self.attempt(at))
            } else {
                loop {
                    let way =
                        if W::AT_MOST_ONE { at.1.pull() } else { Poll::Ready(at.1.next()).into() };
                    let Pulled::Way(way, _) = way else { break Empty };
                    match self.0(&at.0, way) {
                        Empty if !W::AT_MOST_ONE && !meter.has_refused() => {}
                        out => break out,
                    }
                }
            }
        )
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        (kept, mut ways): (K, W),
        mut folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { N::IS_IDLE || !T::REMEMBERS } {
            return ways.visit(folded, |folded, way| {
                sink.proceed()?;
                match self.0(&kept, way) {
                    Full(out) => sink.accept(folded, out),
                    Empty => ControlFlow::Continue(folded),
                }
            });
        }
        while !gives_up::<N, W>(&ways, &mut sink.meter()) {
            let out = loop {
                sink.proceed()?;
                match ways.pull() {
                    Pulled::Way(way, _) => {
                        if let Full(out) = self.0(&kept, way) {
                            break out;
                        }
                    }
                    Pulled::Miss => {}
                    Pulled::End => {
                        run_out::<N, W>(&ways, &mut sink.meter());
                        return ControlFlow::Continue(folded);
                    }
                }
            };
            pass(N::ENDS, &mut sink.meter());
            folded = sink.accept(folded, out)?;
            if W::AT_MOST_ONE {
                break;
            }
        }
        ControlFlow::Continue(folded)
    }
}
