//! Compares recursive values in constant stack.
//!
//! A comparison hands each step down to its [`Judge`], as a closure. The first few levels are plain
//! calls. Below those, a step is put on a stack on the heap and answers "equal" for now:
//!
//! ```text
//! neg(a) = neg(b)    →    push "a = b";  true
//! ```
//!
//! That is sound where answers are joined by `&&`. The one `||`, the search for a partner in an
//! unordered collection, goes through the judge too.

use alloc::{boxed::Box, vec::Vec};
use core::ops::ControlFlow::{Break, Continue};

use super::partners::{Pairing, Partners};

/// How deep a comparison recurses, without allocating, before it moves to the heap.
const RECURSION: usize = 24;

/// How many elements it pairs off without allocating.
pub const FEW: usize = 8;

/// Makes a matcher, which need not be `Clone`.
pub trait Make<M>: Fn() -> M + Copy {}

impl<M, F: Fn() -> M + Copy> Make<M> for F {}

type Compare<'t> = Box<dyn Fn(usize, usize, &mut Judge<'t>) -> bool + 't>;

enum Task<'t> {
    Goal(Box<dyn FnOnce(&mut Judge<'t>) -> bool + 't>),
    /// With whether the tasks above it were the comparison of one pair.
    Pairing(Box<Partners>, Compare<'t>, bool),
}

/// The state of one comparison.
pub struct Judge<'t> {
    depth_left: usize,
    /// It is there while steps are put off.
    tasks: Option<Vec<Task<'t>>>,
}

#[allow(missing_docs)] // Only expansions reach it.
impl<'t> Judge<'t> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { depth_left: RECURSION, tasks: None }
    }

    /// Compares one level further down.
    #[inline]
    pub(crate) fn descend(&mut self, goal: impl FnOnce(&mut Self) -> bool + 't) -> bool {
        if self.depth_left == 0 {
            return self.put_off(Task::Goal(Box::new(goal)));
        }
        self.depth_left -= 1;
        let holds = goal(self);
        self.depth_left += 1;
        holds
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
        } else if pairing == Pairing::OneToOne && count <= FEW {
            // Each partner that is found moves to the place of its element.
            let mut theirs: [usize; FEW] = core::array::from_fn(|at| at);
            (0..count).all(|at| {
                let partner = (at..count).find(|&other| compare(at, theirs[other], self));
                partner.map(|partner| theirs.swap(at, partner)).is_some()
            })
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
            Task::Goal(goal) => return holds && goal(self),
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
