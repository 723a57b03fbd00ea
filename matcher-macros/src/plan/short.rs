//! Lets an arm run without its memory where the call's target is short.
//!
//! A join or a dead end costs a few instructions for each scan, which a hand of cards would feel. So
//! a small arm is compiled twice. That serves only if the target's length bounds every planned choice.

use crate::steps::{Effect, Operation, Slots, Step};

/// The greatest length at which the plain search is quick enough, if the arm is worth a second copy.
pub fn limit(steps: &[Step]) -> Option<usize> {
    let (mut foreign, mut choices) = (Slots::new(), 0);
    // Twice, since a loop goes on with what its last step gives.
    stays_in_target(steps, &mut foreign, &mut 0);
    stays_in_target(steps, &mut foreign, &mut choices).then_some(())?;
    match choices {
        0..=3 => Some(32),
        4..=6 => Some(12),
        _ => None,
    }
}

/// `foreign` has the slots that may hold a collection which is no part of the target, but inside it or elsewhere.
fn stays_in_target(steps: &[Step], foreign: &mut Slots, choices: &mut usize) -> bool {
    let mut stays = true;
    for step in steps {
        for block in step.blocks() {
            stays &= stays_in_target(block, foreign, choices);
        }
        match (step, step.effect()) {
            (Step::Choose(choice), _) => {
                let is_foreign = foreign.contains(&choice.atom);
                stays &= !is_foreign
                    || (choice.join.is_none() && choice.role.gap | choice.role.element == 0);
                *choices += 1;
                let count = match &choice.method {
                    method if !is_foreign && method.splits() => 0,
                    method if !is_foreign && method.takes_element() => 1,
                    _ => usize::MAX,
                };
                foreign.extend(choice.parts.iter().take(count));
            }
            (_, Some(effect)) => {
                let is_new = matches!(
                    effect,
                    Effect::NextItem { .. }
                        | Effect::Destructure { path: Some(_), .. }
                        | Effect::Assign {
                            value: Operation::Evaluate { .. } | Operation::Rematch { .. },
                            ..
                        }
                );
                if is_new || !step.reads().is_disjoint(foreign) {
                    foreign.extend(step.writes());
                }
            }
            _ => {}
        }
    }
    stays
}
