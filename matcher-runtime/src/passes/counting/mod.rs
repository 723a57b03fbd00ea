//! Counting: a greedy run of one-element tests counts forward, and gives elements back by position.
//!
//! The ways that give them back are the run's own, so this pass mostly says which loop and which ends to use.

mod resume;

pub use self::resume::resuming;
use crate::collections::{Sequence, Unordered, Whole};
use crate::ladder::ladder;
use crate::matchers::Scalar;
use crate::matchers::runs::{ListRun, Run};
use crate::matchers::shortcut::PlainEquality;
use crate::slices::runs::{End, end};
use crate::types::Type;

/// Has a greedy loop keep only its last state, as that of an unordered run does.
pub const LONGEST: Type<Unordered> = Type::NEW;

ladder! {
    /// The literals of a run and of the next item have nothing in common. Must it still give elements back?
    giving_back:
    NoElement,
    /// Under a user's equality, one element may equal two literals.
    EachElement,
}

impl<M: PlainEquality + Clone, S: Sequence<Form = Whole<T>>, T: Scalar> NoElement<ListRun<M, S>> {
    #[inline]
    pub fn ends(&self, run: ListRun<M, S>) -> End<ListRun<M, S>> {
        end(run)
    }
}

impl<R: Run> EachElement<R> {
    #[inline]
    pub fn ends(&self, run: R) -> R::Ends {
        run.ends()
    }
}
