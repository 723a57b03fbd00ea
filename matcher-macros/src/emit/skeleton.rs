//! Types a loop's sequences before its expressions use them.
//!
//! Inference runs left to right, so in `[y if x.iter().all(|old| old.fits(y)), x[], …]`
//! the elements of `x` have no type yet. A copy of the loop's body without its
//! tests, which never runs, settles that first.

use crate::steps::{Action, Effect, Operation, Slots, Step};

/// The body without its tests, if an expression reads a sequence before its first `x[]`.
pub fn of(body: &[Step]) -> Option<Vec<Step>> {
    appends_after_read(body, &mut Slots::new(), &mut Slots::new()).then(|| without_tests(body))
}

fn appends_after_read(steps: &[Step], read: &mut Slots, appended: &mut Slots) -> bool {
    steps.iter().any(|step| match step {
        Step::Act(Action {
            effect: Effect::Assign { to, value: Operation::Append { .. } },
            ..
        }) => appended.insert(*to) && read.contains(to),
        Step::Or(branches) => {
            branches.iter().any(|branch| appends_after_read(branch, read, appended))
        }
        Step::Repeat(inner) => appends_after_read(inner, read, appended),
        Step::Act(_) | Step::Choose(_) | Step::Not(_) | Step::ClosureEnd => {
            read.extend(step.reads());
            false
        }
    })
}

fn without_tests(steps: &[Step]) -> Vec<Step> {
    let kept = |step: &Step| match step {
        Step::Act(Action { effect, .. }) if effect.writes().is_empty() => None,
        Step::Not(_) => None,
        Step::Choose(choice) => Some(Step::Choose(choice.plain())),
        Step::Or(branches) => {
            Some(Step::Or(branches.iter().map(|branch| without_tests(branch)).collect()))
        }
        Step::Repeat(inner) => Some(Step::Repeat(without_tests(inner))),
        Step::Act(_) | Step::ClosureEnd => Some(step.clone()),
    };
    steps.iter().filter_map(kept).collect()
}
