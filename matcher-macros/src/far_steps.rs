//! Has the search of a rule say when it gets to a step that may look at any depth of a term, such as a guard. If it
//! fails before that, no change far below the node can make the rule match.

use crate::emit::choice::is_built_in;
use crate::left_side::is_of_options;
use crate::steps::{Choice, Effect, Slot, Step, Test, Value};
use crate::tree::{Arity, Method};

/// Whether a step may look at any depth of a term.
fn looks_far(step: &Step) -> bool {
    match step.effect() {
        Some(Effect::Test(Test::Equals { value, .. })) => !matches!(value, Value::Literal(_)),
        Some(effect) => effect.runs_user_code(),
        None => matches!(step, Step::Repeat(_)) || step.blocks().iter().flatten().any(looks_far),
    }
}

/// Adds the report. A pass may skip the tests on a collection's elements, so for those it comes before the collection.
pub fn report(steps: &mut Vec<Step>) {
    let is_native =
        |step: &Step| matches!(step.effect(), Some(Effect::Destructure { path: Some(_), .. }));
    let has_native = steps.iter().any(|step| step.any(&is_native));
    block(steps, false, has_native);
}

fn block(steps: &mut Vec<Step>, is_far_later: bool, has_native: bool) {
    let mut later = std::mem::take(steps).into_iter();
    while let Some(mut step) = later.next() {
        let is_far_later = is_far_later || later.as_slice().iter().any(looks_far);
        let is_far = match &step {
            Step::Or(_) => false,
            Step::Choose(choice) => is_far_later && choice.method.is_of_collections(),
            other => looks_far(other),
        };
        if is_far {
            let test = Step::guard(code!(__observers.looks_far()), Vec::new(), false);
            return steps.extend([test, step].into_iter().chain(later));
        }
        steps.extend(report_unless_own(&step, has_native));
        let is_far_later = is_far_later && matches!(step, Step::Or(_));
        step.blocks_mut().iter_mut().for_each(|inner| block(inner, is_far_later, has_native));
        steps.push(step);
    }
}

/// The same report for a step that looks one level down at most if its code is this library's, and to any depth if
/// it is the user's. The types tell which.
fn report_unless_own(step: &Step, has_native: bool) -> Option<Step> {
    let (atom, is_own) = match (step.choice(), step.test()) {
        (Some(choice), _) if may_be_the_users(choice) => {
            (choice.atom, is_built_in(choice, &code!(__read.0)))
        }
        // Only Rust's own patterns put a subterm under `==`.
        (_, Some(&Test::Equals { atom, .. })) if has_native => {
            (atom, code!(__m::probe::literal(__read.0).is_plain()))
        }
        _ => return None,
    };
    let code = code!(#is_own || __observers.looks_far());
    Some(Step::generated(Effect::Test(Test::Code { reads: vec![atom], code })))
}

/// The first constructor of a slice stands for all. At the root, the summary checks the matcher and the name.
fn may_be_the_users(choice: &Choice) -> bool {
    match &choice.method {
        Method::Named(name) if is_of_options(name) => true,
        Method::Named(_) if choice.arity != Arity::Known && choice.atom != Slot::ROOT => true,
        method => choice.opens || matches!(method, Method::Entries),
    }
}
