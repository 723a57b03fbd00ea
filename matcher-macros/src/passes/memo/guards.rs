//! A guard may read no variable of the latest choices. If it fails, it would fail for all their other ways too:
//!
//! ```text
//! [.., a, .., b, ..] if a.is_open() && b.size > a.size     once `a.is_open()` has failed, no other `b` is tried
//! ```
//!
//! To run it sooner would be simpler, but the plain search runs it only if there is a `b`.

use super::sites::{Memo, PositionKind};
use crate::analysis::flow::Levels;
use crate::analysis::lengths::is_among_few;
use crate::analysis::sides;
use crate::steps::{Step, Test, begins_tied};

/// Divides a guard at each `&&`, if that gives some part a memo.
pub fn divide(steps: &mut Vec<Step>) {
    for at in (0..steps.len()).rev() {
        // Two steps that read a variable need a clone of it. Only what is kept across a choice is sure to have one.
        let latest = steps[..at].iter().rev().take_while(|step| step.choice().is_none());
        let new = latest.flat_map(Step::writes).collect();
        let split = |guard: &_| sides::conjuncts_apart(guard, &new);
        let Some(parts) = sides::split_guard(&steps[at], split) else { continue };
        let divided = [&steps[..at], &parts, &steps[at + 1..]].concat();
        if (at..at + parts.len()).any(|at| memo(&divided, at).is_some()) {
            *steps = divided;
        }
    }
}

pub fn memo(steps: &[Step], site: usize) -> Option<Memo> {
    let Test::Guard { condition, is_written: true, .. } = steps[site].test()? else { return None };
    let scope = Levels::before(steps, site).of(condition.reads());
    let apart = Vec::from_iter((scope..site).filter(|&at| has_many_ways(&steps[at..])));
    (scope > 0 && !apart.is_empty() && !begins_tied(&steps[site..]))
        .then(|| Memo { apart, ..Memo::new(PositionKind::Guard, site, scope..site + 1) })
}

/// Whether the first step may have a way for each element or node.
fn has_many_ways(steps: &[Step]) -> bool {
    steps[0].choice().is_some_and(|choice| {
        choice.method.searches_tree()
            || (choice.method.takes_element() && !is_among_few(steps))
            || (choice.method.splits() && choice.sought.is_none())
    })
}
