//! The passes: from the plain search to one that skips work.
//!
//! A pass reads the steps, and leaves notes on them. It keeps to two laws, which the test in
//! `tests/plain` checks on generated patterns:
//!
//! 1. The results and their order are those of the plain search.
//! 2. No code of the user's gets an input that the plain search would not give it.
//!
//! The macros know no matcher and no type. So a note says what the pattern allows, and the runtime
//! acts on it where the types allow that too.

mod decision_tree;
mod lengths;
mod picks;
mod seams;
mod sought;

pub use self::decision_tree::{Check, DecisionTree, Node, Stop};
use crate::steps::{Search, Step};
use crate::tree::{Call, Mode};

pub struct Plan {
    pub arms: Vec<Search>,
    /// There is one for each call with many arms, even if it tests nothing.
    pub tree: Option<DecisionTree>,
}

pub fn call(call: &Call, mode: Mode, mut arms: Vec<Search>) -> Plan {
    if call.is_plain {
        return Plan { arms, tree: None };
    }
    for Search { steps, slots, .. } in &mut arms {
        each_block(steps, &mut picks::fuse);
        each_block(steps, &mut |steps| lengths::hint(steps, slots, call.moves.is_none()));
        if mode == Mode::Parallel {
            each_block(steps, &mut seams::before_guards);
            steps.push(Step::Seam);
        }
        // A trace shows each candidate, since that is what explains a failure.
        if mode != Mode::Trace {
            each_block(steps, &mut |steps| sought::mark(steps));
        }
    }
    let tree = decision_tree::grow(&arms, mode);
    Plan { arms, tree }
}

/// Runs a pass on a list of steps, and then on each list inside it.
fn each_block(steps: &mut Vec<Step>, pass: &mut dyn FnMut(&mut Vec<Step>)) {
    pass(steps);
    for block in steps.iter_mut().flat_map(Step::blocks_mut) {
        each_block(block, pass);
    }
}
