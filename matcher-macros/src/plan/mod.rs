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

mod backjumps;
mod cuts;
mod dead_ends;
mod decision_tree;
mod finds;
mod joins;
mod lengths;
mod openings;
mod picks;
mod remarks;
mod resumes;
mod seams;
mod short;
mod sought;

pub use self::decision_tree::{Check, DecisionTree, Node, Stop};
use crate::steps::{Search, Step};
use crate::tree::{Call, Mode};

/// A join or a dead end doubles an arm's build time. So in a table of more arms than this, only the
/// first few that could use them do.
const TABLE: usize = 32;
const REMEMBERING_ARMS: usize = 8;

pub struct Plan {
    pub arms: Vec<Search>,
    /// There is one for each call with many arms, even if it tests nothing.
    pub tree: Option<DecisionTree>,
}

pub fn call(call: &Call, mode: Mode, mut arms: Vec<Search>) -> Plan {
    if call.is_plain {
        return Plan { arms, tree: None };
    }
    let mut allowance = if arms.len() > TABLE { REMEMBERING_ARMS } else { usize::MAX };
    for (number, (written, search)) in call.arms.iter().zip(&mut arms).enumerate() {
        if written.template.is_some() {
            resumes::mark(number, written, search);
        }
        // A trace shows each candidate, since that is what explains a failure.
        if mode == Mode::Trace {
            let mut untraced = remarks::untraced(search);
            arm(&mut untraced, call, Mode::All, &mut allowance);
            count_elements(search, call);
            remarks::transfer(&untraced.steps, search);
        } else {
            arm(search, call, mode, &mut allowance);
        }
    }
    let tree = decision_tree::grow(&arms, mode);
    Plan { arms, tree }
}

/// The search that explains a failed assertion. It skips nothing, since that would hide the failure.
pub fn explanation(mut search: Search) -> Search {
    each_block(&mut search.steps, &mut picks::fuse);
    search
}

fn count_elements(Search { steps, slots, .. }: &mut Search, call: &Call) {
    each_block(steps, &mut picks::fuse);
    each_block(steps, &mut |steps| lengths::hint(steps, slots, call.moves.is_none()));
}

/// A pass that skips ways comes before the dead ends, which must know what it reads.
fn arm(search: &mut Search, call: &Call, mode: Mode, allowance: &mut usize) {
    count_elements(search, call);
    if call.arms.len() < decision_tree::MANY_ARMS {
        openings::hoist(&mut search.steps, &mut search.slots);
    }
    let (steps, may_copy) = (&mut search.steps, call.moves.is_none() || mode == Mode::First);
    each_block(steps, &mut |steps| lengths::limit(steps));
    each_block(steps, &mut |steps| sought::mark(steps));
    each_block(steps, &mut |steps| finds::mark(steps, may_copy));
    let is_one_of_many = call.arms.len() >= decision_tree::MANY_ARMS;
    let mut joins = joins::Joins { may_copy, is_one_of_many, sites: 0 };
    if *allowance > 0 {
        joins.mark(steps, false);
    }
    if mode == Mode::Parallel {
        each_block(steps, &mut seams::before_guards);
        steps.push(Step::Seam);
    }
    if *allowance == 0 {
        return;
    }
    let mut remembers = joins.sites > 0;
    each_block(steps, &mut |steps| {
        let regions =
            Vec::from_iter(cuts::regions(steps).into_iter().chain(backjumps::regions(steps)));
        remembers |= !regions.is_empty();
        dead_ends::install(steps, regions);
    });
    *allowance -= usize::from(remembers);
    search.short = short::limit(steps).filter(|_| !is_one_of_many);
}

/// Runs a pass on a list of steps, and then on each list inside it.
fn each_block(steps: &mut Vec<Step>, pass: &mut dyn FnMut(&mut Vec<Step>)) {
    pass(steps);
    for block in steps.iter_mut().flat_map(Step::blocks_mut) {
        each_block(block, pass);
    }
}
