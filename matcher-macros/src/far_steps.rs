//! Has the search of a rule say when it gets to a step that may look at any depth of a term, such as a guard. If it
//! fails before that, no change far below the node can make the rule match.

use crate::emit::choice::is_own;
use crate::left_side::is_of_options;
use crate::steps::{Choice, Effect, Step, Test, Value};
use crate::tree::Method;

/// Whether a step may look at any depth of a term.
fn looks_far(step: &Step) -> bool {
    match step.effect() {
        Some(Effect::Test(Test::Equals { value, .. })) => !matches!(value, Value::Literal(_)),
        Some(effect) => effect.runs_user_code(),
        None => matches!(step, Step::Repeat(_)) || step.blocks().iter().flatten().any(looks_far),
    }
}

/// Adds the report. A pass may skip the tests on a collection's elements, so for those it comes before the collection.
pub fn report(steps: &mut Vec<Step>, is_far_later: bool) {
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
        steps.extend(step.choice().and_then(report_unless_own));
        let is_far_later = is_far_later && matches!(step, Step::Or(_));
        step.blocks_mut().iter_mut().for_each(|block| report(block, is_far_later));
        steps.push(step);
    }
}

/// The same report for a constructor that is not among the names that `left_side` lists. One of this library's goes one level
/// down at most, and one of the user's to any depth.
fn report_unless_own(choice: &Choice) -> Option<Step> {
    let is_unnamed = match &choice.method {
        Method::Named(name) if is_of_options(name) => true,
        method => choice.opens || matches!(method, Method::Entries),
    };
    let is_own = is_own(choice, &code!(__read.0));
    let test =
        Test::Code { reads: vec![choice.atom], code: code!(#is_own || __observers.looks_far()) };
    is_unnamed.then(|| Step::generated(Effect::Test(test)))
}
