//! Compares recursive values in constant stack.
//!
//! Each step down into a value is given to the [`Comparison`] as a closure. The first few levels are plain
//! calls. Below those, a step is put on a stack on the heap and answers "equal" for now:
//!
//! ```text
//! neg(a) = neg(b)    →    push "a = b";  true
//! ```
//!
//! That is sound where answers are joined by `&&`. The one `||`, the search for a partner in an
//! unordered collection, goes through it too.

use alloc::{boxed::Box, vec::Vec};
use core::ops::ControlFlow::{Break, Continue};

use super::memo::{ComparedNodes, Memo, PAIRS_A_SAMPLE};
use super::partners::{Pairing, Partners, pair_off};

/// How deep a comparison recurses, without allocating, before it moves to the heap. No balanced term is deeper. A
/// debug build has large frames.
const LEVELS_ON_THE_STACK: usize = if cfg!(debug_assertions) { 24 } else { 64 };

/// Makes a matcher, which need not be `Clone`.
pub trait MakeMatcher<M>: Fn() -> M + Copy {}

impl<M, F: Fn() -> M + Copy> MakeMatcher<M> for F {}

type ComparePositions<'t> = Box<dyn Fn(usize, usize, &mut Comparison<'t>) -> bool + 't>;

enum Task<'t> {
    Goal(ComparedNodes, Box<dyn FnOnce(&mut Comparison<'t>) -> bool + 't>),
    /// The tasks above it were the comparison of this pair.
    Learn(ComparedNodes),
    /// With whether the tasks above it were the comparison of one pair.
    Pairing(Box<Partners>, ComparePositions<'t>, bool),
}

/// The state of one comparison.
pub struct Comparison<'t> {
    depth_left: usize,
    /// It is there while steps are put off.
    tasks: Option<Vec<Task<'t>>>,
    /// How many pairs pass before the memo sees one.
    unseen: u32,
    memo: Option<Box<Memo>>,
}

#[allow(missing_docs)] // Only expansions reach it.
impl<'t> Comparison<'t> {
    #[inline]
    pub(crate) fn decide(goal: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut comparison = Self {
            depth_left: LEVELS_ON_THE_STACK,
            tasks: None,
            unseen: PAIRS_A_SAMPLE,
            memo: None,
        };
        let holds = goal(&mut comparison);
        // No task is left. Most comparisons are so short that the call to drop nothing would be a third of their time.
        if comparison.memo.is_none() {
            core::mem::forget(comparison);
        }
        holds
    }

    /// Compares a pair of nodes, one level further down.
    #[inline]
    pub(crate) fn descend(
        &mut self,
        pair: impl FnOnce() -> ComparedNodes,
        goal: impl FnOnce(&mut Self) -> bool + 't,
    ) -> bool {
        if self.depth_left == 0 || self.unseen == 0 {
            return self.descend_slowly(pair(), goal);
        }
        self.unseen -= 1;
        self.nest(goal)
    }

    #[inline]
    fn nest(&mut self, goal: impl FnOnce(&mut Self) -> bool) -> bool {
        self.depth_left -= 1;
        let holds = goal(self);
        self.depth_left += 1;
        holds
    }

    #[cold]
    #[inline(never)]
    fn descend_slowly(
        &mut self,
        pair: ComparedNodes,
        goal: impl FnOnce(&mut Self) -> bool + 't,
    ) -> bool {
        if self.depth_left == 0 {
            return self.put_off(Task::Goal(pair, Box::new(goal)));
        }
        self.recall(pair).unwrap_or_else(|| {
            let holds = self.nest(goal);
            self.memo.iter_mut().for_each(|memo| memo.learn(pair, holds));
            holds
        })
    }

    fn recall(&mut self, pair: ComparedNodes) -> Option<bool> {
        if let Some(unseen) = self.unseen.checked_sub(1) {
            self.unseen = unseen;
            return None;
        }
        let memo = self.memo.get_or_insert_default();
        let answer = memo.recall(pair);
        self.unseen = if memo.is_on { 0 } else { PAIRS_A_SAMPLE };
        answer
    }

    /// The true answer of a comparison, of which nothing is put off.
    pub(crate) fn settle(&mut self, goal: impl FnOnce(&mut Self) -> bool) -> bool {
        let waiting = self.tasks.take();
        (goal(self), self.tasks = waiting).0
    }

    /// Compares two unordered collections of these lengths, given a comparison by positions.
    #[inline]
    pub fn pair_off(
        &mut self,
        pairing: Pairing,
        (count, their_count): (usize, usize),
        compare: impl Fn(usize, usize, &mut Self) -> bool + 't,
    ) -> bool {
        let partners = || Partners::new(pairing, (count, their_count));
        if pairing == Pairing::OneToOne && count != their_count {
            false
        } else if self.tasks.is_some() {
            self.put_off(Task::Pairing(Box::new(partners()), Box::new(compare), false))
        } else if pairing == Pairing::OneToOne {
            pair_off(count, |left, right| compare(left, right, self))
        } else {
            partners().decide(|left, right| compare(left, right, self))
        }
    }

    /// The first task to be put off runs all the others.
    #[cold]
    fn put_off(&mut self, task: Task<'t>) -> bool {
        if let Some(tasks) = &mut self.tasks {
            tasks.push(task);
            return true;
        }
        let (mut holds, mut next) = (true, Some(task));
        self.tasks = Some(Vec::new());
        while let Some(task) = next {
            holds = self.run(task, holds);
            next = self.tasks.as_mut().and_then(Vec::pop);
        }
        self.tasks = None;
        holds
    }

    /// After a failure, tasks are dropped down to the pairing that can try another partner.
    fn run(&mut self, task: Task<'t>, holds: bool) -> bool {
        let (mut partners, compare) = match task {
            Task::Goal(..) if !holds => return false,
            Task::Goal(pair, goal) => {
                return self.recall(pair).unwrap_or_else(|| {
                    if self.memo.as_ref().is_some_and(|memo| memo.is_on) {
                        self.tasks.get_or_insert_default().push(Task::Learn(pair));
                    }
                    goal(self)
                });
            }
            Task::Learn(pair) => {
                self.memo.iter_mut().for_each(|memo| memo.learn(pair, holds));
                return holds;
            }
            Task::Pairing(_, _, false) if !holds => return false,
            Task::Pairing(partners, compare, false) => (partners, compare),
            Task::Pairing(mut partners, compare, true) => {
                partners.answer(holds);
                (partners, compare)
            }
        };
        let (left, right) = match partners.turn() {
            Continue(pair) => pair,
            Break(verdict) => return verdict,
        };
        let height = self.tasks.as_ref().map_or(0, Vec::len);
        let holds = compare(left, right, self);
        self.tasks.get_or_insert_default().insert(height, Task::Pairing(partners, compare, true));
        holds
    }
}
