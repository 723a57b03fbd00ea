//! The steps as a question reads them: in their smallest parts, and without the shortcuts that it cannot have.

use crate::analysis::sides::{self, split_guard};
use crate::steps::{Choice, Effect, Operation, Step, Test, Value};
use crate::tree::Layout;

/// Those of one step. A guard has one for each side of an `&&`.
pub fn parts(steps: &[Step], at: usize) -> Vec<Step> {
    match &steps[at] {
        Step::Choose(choice) => vec![Step::Choose(simplified(choice))],
        _ if at > 0 && components(&steps[at - 1..]).is_some() => Vec::new(),
        step => components(&steps[at..])
            .or_else(|| split_guard(step, sides::conjuncts))
            .unwrap_or_else(|| vec![step.clone()]),
    }
}

/// The first two steps of `if let (p, q) = (a.x, b.y)`, as one for `a.x` and one for `b.y`.
fn components(steps: &[Step]) -> Option<Vec<Step>> {
    let [Step::Act(first), Step::Act(second), ..] = steps else { return None };
    let Effect::Assign { to, value: Operation::Evaluate { target } } = &first.effect else {
        return None;
    };
    let Effect::Destructure { atom, path: None, layout: Layout::Positional(None), fields } =
        &second.effect
    else {
        return None;
    };
    let targets =
        sides::components(target).filter(|all| atom == to && all.len() == fields.len())?;
    let evaluate = |(&to, target)| {
        Step::act(Effect::Assign { to, value: Operation::Evaluate { target } }, first.span)
    };
    Some(fields.iter().zip(targets).map(evaluate).collect())
}

/// A choice inside the element, with only those shortcuts that need no variable.
fn simplified(choice: &Choice) -> Choice {
    let hints = choice.hints.clone().filter(|hints| {
        [&hints.length, &hints.prefix, &hints.rest].iter().all(|shape| shape.segments.is_empty())
            && hints.early_bounds.is_empty()
    });
    let sought = choice
        .sought
        .clone()
        .filter(|sought| sought.is_key && matches!(sought.value, Value::Literal(_)));
    Choice { hints, sought, ..choice.plain() }
}

pub fn unsought(mut step: Step) -> Step {
    if let Some(Effect::Test(Test::Equals { is_sought, .. })) = step.effect_mut() {
        *is_sought = false;
    }
    step
}
