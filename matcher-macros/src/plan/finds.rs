//! Find: lets a gap jump to the value after it, by a byte search in text and bytes.
//!
//! ```text
//! [.., '@', ..]    [user @ .., '@', ..]    [.., #word @ .., ..]    [.., ".rs" @ ..]
//! ```
//!
//! The ways that it passes would fail at that value, so the steps before it need not run on them.
//! But the value is computed early, which only an inert one may be if a test could protect it.

use crate::steps::{Choice, Effect, Find, Form, Slot, Slots, Step, Test, Value};
use crate::tree::Method;

/// `may_copy` is as in `lengths`.
pub fn mark(steps: &mut [Step], may_copy: bool) {
    let mut rest = steps;
    while let [step, following @ ..] = rest {
        if let Step::Choose(choice) = step {
            choice.find = find(choice, following, may_copy);
        }
        rest = following;
    }
}

fn find(choice: &Choice, following: &[Step], may_copy: bool) -> Option<Find> {
    if let (Method::Pick(_), Some(sought)) = (&choice.method, &choice.sought) {
        return (!sought.is_key).then(|| Find {
            value: sought.value.clone(),
            atom: choice.parts[0],
            form: Form::Element,
            is_sought: true,
        });
    }
    let is_bounded = choice
        .hints
        .as_ref()
        .is_some_and(|hints| hints.rest.max.is_some() && hints.rest.segments.is_empty());
    if !choice.method.splits() || choice.method.is("rjoin") || choice.sought.is_some() || is_bounded
    {
        return None;
    }
    let (mut subject, mut form): (Slot, _) = (*choice.parts.get(1)?, Form::Suffix);
    let (mut varying, mut is_guarded) = (Slots::from_iter(choice.writes()), false);
    for step in following {
        match (step, step.effect()) {
            (Step::Choose(next), _) if next.atom == subject && form == Form::Suffix => {
                form = match &next.method {
                    method if method.is("cons") => Form::Element,
                    method if method.is("join") => Form::Segment,
                    _ => return None,
                };
                subject = *next.parts.first()?;
                // A rest may have no head.
                is_guarded |= form == Form::Element;
            }
            (_, Some(Effect::Test(Test::Equals { atom, value, .. }))) if *atom == subject => {
                let is_fixed = value.reads().iter().all(|slot| !varying.contains(slot));
                let is_copyable = may_copy
                    || !matches!(value, Value::Computed(expression) if expression.may_capture() && expression.as_name().is_none());
                return (is_fixed && is_copyable && (!is_guarded || value.is_inert()))
                    .then(|| Find { value: value.clone(), atom: subject, form, is_sought: false });
            }
            (_, Some(effect)) => is_guarded |= effect.can_fail(),
            (Step::Not(_), _) => is_guarded = true,
            _ => return None,
        }
        varying.extend(step.writes());
    }
    None
}
