//! The engine: how one matching state leads to the next ones.
//!
//! A **matching state** is a stack of matching atoms and the bindings so far. The macros know the
//! patterns on that stack at build time, so here a state is a plain tuple: the matchers, targets
//! and bindings that are still needed. A [`Reduction`] leads from one state to any number of states.
//!
//! The macros put the rules that cannot branch into closures. The rules that can are here, once each:
//!
//! | Rule | Reduction | Leads to |
//! |---|---|---|
//! | a constructor | [`Choice`] | a state for each way |
//! | `p \| q` | [`Or`] | the states of `p`, then those of `q` |
//! | `!p` | [`Not`] | the same state, if `p` leads to none |
//! | a loop | [`Repeat`] | the states after 0, 1, 2, … repetitions, depth first |
//! | a greedy run | [`Greedy`] | the same, most repetitions first |
//! | `ITEM once` | [`Once`] | the first state of the item |
//!
//! [`Chain`] runs one reduction on each state of another, so `[x, #x, ..]` is
//!
//! ```text
//! Chain(Chain(Straight(open the ways), Each(bind x; open the ways)), Each(compare with x))
//! ```
//!
//! [`Reduction::run`] turns that into nested loops, and [`Reduction::next`] resumes a cursor in it.
//! No reduction names a matcher or a pass.

mod choose;
mod compose;
mod cursor_only;
mod gate;
mod greedy;
mod hook;
mod memory;
mod meter;
mod repeat;
mod seeking;
pub(crate) mod sink;
pub(crate) mod ways;

use core::ops::ControlFlow;

pub use crate::held::{Empty, Full, Held};
pub use choose::*;
pub use compose::*;
pub use cursor_only::*;
pub use gate::*;
pub use greedy::*;
pub use hook::*;
pub use memory::*;
pub use meter::{Meter, Unlimited};
pub use repeat::*;
pub use seeking::*;
pub use sink::Sink;

/// Leads from a state `I` to states `O`. It is immutable: where a search stands is in a cursor.
///
/// As associated types, `I` and `O` would make the borrow checker take exponential time.
pub trait Reduction<I, O> {
    type Cursor;
    type Memory: Memory;

    /// How many closures it is made of.
    const LEAVES: usize;
    /// Its `run` may recurse, so a loop around it must not.
    const HAS_LOOP: bool = false;
    /// It leads to one state at most, so its cursor need not be kept.
    const AT_MOST_ONE: bool;

    /// Does no work yet.
    fn start(&self, state: I) -> Self::Cursor;

    /// The state that an unused cursor was started from.
    fn initial(at: Self::Cursor) -> Option<I>;

    /// The next state, depth first. A choice or a loop is not asked again after `Empty`.
    fn next<M: Meter>(
        &self,
        at: &mut Self::Cursor,
        memory: &mut Self::Memory,
        meter: &mut M,
    ) -> Held<O>;

    /// True if `next` is known to have nothing more.
    fn is_spent(at: &Self::Cursor) -> bool;

    /// Folds all the states, as nested loops do.
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: I,
        memory: &mut Self::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A>;
}

/// The items of [`Reduction`] for one that wraps an `R`, and has the cursor of that.
macro_rules! same_cursor {
    () => {
        type Cursor = R::Cursor;

        const LEAVES: usize = R::LEAVES;
        const HAS_LOOP: bool = R::HAS_LOOP;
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
    };
}
pub(crate) use same_cursor;

/// The items of [`Reduction`] for one that leads to one state at most, and so only keeps its first.
macro_rules! one_state {
    ($input:ty) => {
        type Cursor = Held<$input>;
        const AT_MOST_ONE: bool = true;

        #[inline]
        fn start(&self, state: $input) -> Self::Cursor {
            Full(state)
        }

        #[inline]
        fn initial(at: Self::Cursor) -> Option<$input> {
            at.into_option()
        }

        #[inline]
        fn is_spent(at: &Self::Cursor) -> bool {
            matches!(at, Empty)
        }
    };
}

pub(crate) use one_state;

/// The first state that a reduction leads to. There is none if the meter refuses.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn first<I, O, R: Reduction<I, O>, M: Meter>(
    reduction: &R,
    state: I,
    memory: &mut R::Memory,
    mut meter: M,
) -> Held<O> {
    if const { M::COUNTS } {
        return reduction.next(&mut reduction.start(state), memory, &mut meter);
    }
    match reduction.run(state, memory, (), &mut sink::TakeFirst(meter)) {
        ControlFlow::Break(first) => first,
        ControlFlow::Continue(()) => Empty,
    }
}

/// Folds the states that a cursor has left, one `next` at a time.
#[inline]
pub(crate) fn drain<I, O, R: Reduction<I, O>, A, B>(
    reduction: &R,
    (mut at, memory): (R::Cursor, &mut R::Memory),
    mut folded: A,
    sink: &mut impl Sink<O, A, B>,
) -> ControlFlow<B, A> {
    loop {
        let Full(out) = reduction.next(&mut at, memory, &mut sink.meter()) else { break };
        folded = sink.accept(folded, out)?;
    }
    sink.proceed()?;
    ControlFlow::Continue(folded)
}
