//! From the plain search to one that skips work: the analyses, and then each pass.

use crate::analysis::{lengths, picks, sought};
use crate::passes::{self, Planning};
use crate::steps::{Plan, Search, each_block};
use crate::tree::{Call, Mode};
use crate::{far_steps, parallel, wide};

/// From this many arms on, they share tests and closures. Fewer are as quick without.
const MANY_ARMS: usize = 12;

/// With `is_explained`, the steps will report why an assertion has failed.
pub fn call(call: &Call, mode: Mode, mut arms: Vec<Search>, is_explained: bool) -> Plan {
    if call.has_switch("plain") {
        return Plan { arms, has_many_arms: false, selection: None };
    }
    // The arms of a scan keep their memories, and so cannot be left out as a whole.
    let has_many_arms = arms.len() >= MANY_ARMS && mode != Mode::Scan;
    for (written, search) in call.arms.iter().zip(&mut arms) {
        if written.template.is_some() {
            wide::add_reports(written, search);
            far_steps::report(&mut search.steps);
        }
        count_elements(search, call);
        each_block(&mut search.steps, &mut |steps| {
            lengths::limit(steps);
            sought::mark(steps, call.moves.is_none() || mode == Mode::First);
        });
    }
    let mut planning = Planning { call, mode, arms, has_many_arms, is_explained, selection: None };
    for (name, pass) in passes::ALL {
        if !call.has_switch(&format!("without_{name}")) {
            pass(&mut planning);
        }
    }
    let Planning { mut arms, selection, .. } = planning;
    if mode == Mode::Parallel {
        arms.iter_mut().for_each(parallel::divide);
    }
    Plan { arms, has_many_arms, selection }
}

/// The search whose states a trace shows. It tries each candidate, since that is what explains a failure.
pub fn traced(call: &Call, mut arms: Vec<Search>) -> Plan {
    arms.iter_mut()
        .filter(|_| !call.has_switch("plain"))
        .for_each(|search| count_elements(search, call));
    Plan { arms, has_many_arms: false, selection: None }
}

fn count_elements(Search { steps, slots, .. }: &mut Search, call: &Call) {
    each_block(steps, &mut picks::fuse);
    each_block(steps, &mut |steps| lengths::hint(steps, slots, call.moves.is_none()));
}
