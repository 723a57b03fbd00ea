//! Computes a value once for a whole choice, so that the ways can jump or sweep to it.
//!
//! In `[x, #(x + 1), ..]` the plain search computes `x + 1` for each candidate. The value reads
//! nothing of the candidate, and no test comes before it. So it can be computed first, provided
//! that there is a candidate.

use crate::steps::{Choice, Effect, Operation, Slots, Sought, Step, Test};
use crate::tree::{Layout, Method};

/// `may_copy` says whether an expression may be written in two closures.
pub fn mark(steps: &mut [Step], may_copy: bool) {
    let mut rest = steps;
    while let [step, following @ ..] = rest {
        // The steps of a run are the library's own, and have no shortcut to a value.
        if let Step::Choose(choice) = step
            && !matches!(choice.method, Method::Run(_))
        {
            choice.sought = leading_value(choice, following, may_copy);
        }
        rest = following;
    }
}

/// Finds the first test of the choice's first part, and marks it if it is such a value.
fn leading_value(choice: &Choice, following: &mut [Step], may_copy: bool) -> Option<Sought> {
    let (first, mut key) = (*choice.parts.first()?, None);
    let (mut varying, mut is_guarded) = (Slots::from_iter(choice.writes()), false);
    for step in following {
        varying.extend(step.writes());
        let Step::Act(action) = step else { return None };
        match &mut action.effect {
            Effect::Test(Test::Equals { atom, value, is_sought, .. }) => {
                *is_sought = (*atom == first || Some(*atom) == key)
                    && value.reads().iter().all(|slot| !varying.contains(slot))
                    && (!is_guarded || value.is_inert());
                return is_sought.then(|| Sought {
                    value: value.clone(),
                    is_key: *atom != first,
                    is_asked: matches!(choice.method, Method::Entry)
                        && (may_copy || !value.may_capture()),
                    probes: None,
                });
            }
            Effect::Destructure { atom, path: None, layout: Layout::Positional(rest), fields }
                if *atom == first && *rest != Some(0) =>
            {
                key = fields.first().copied();
            }
            Effect::Test(Test::HasLength { .. }) => is_guarded = true,
            Effect::Assign { value, .. }
                if value.only_binds() || matches!(value, Operation::Append { .. }) => {}
            _ => return None,
        }
    }
    None
}
