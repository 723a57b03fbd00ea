//! Classes: alternatives that only compare with constants become one test, as in a character class.
//!
//! ```text
//! 'a'..='z' | '_'    plain:   a branch for each alternative, which the search may come back to
//!                    merged:  c in 'a'..='z' || c == '_'
//! ```
//!
//! A target that fits two alternatives gives each result twice. So the pass applies only where just the
//! first result is wanted.

use super::Planning;
use crate::steps::{Action, Effect, Step, Test, Value};

pub fn run(planning: &mut Planning<'_>) {
    let wants_first = planning.wants_first();
    planning.arms.iter_mut().for_each(|arm| block(&mut arm.steps, wants_first));
}

fn block(steps: &mut [Step], wants_first: bool) {
    for step in steps {
        let wants_first = wants_first || step.wants_first();
        step.blocks_mut().iter_mut().for_each(|inner| block(inner, wants_first));
        if wants_first && let Some(merged) = merge(step) {
            *step = Step::Act(merged);
        }
    }
}

/// The one test that a `|` or a `!` amounts to, if each of its blocks is a comparison with constants.
fn merge(step: &Step) -> Option<Action> {
    let only_test = |block: &Vec<Step>| match block.as_slice() {
        [Step::Act(Action { effect: Effect::Test(test), span })] if is_constant(test) => {
            Some((test.clone(), *span))
        }
        _ => None,
    };
    let tests: Vec<_> = step.blocks().iter().map(only_test).collect::<Option<_>>()?;
    let (span, is_negated) = (tests.first()?.1, matches!(step, Step::Not(_)));
    (!matches!(step, Step::Repeat(_)))
        .then_some(Action { effect: Effect::Test(Test::Any { tests, is_negated }), span })
}

fn is_constant(test: &Test) -> bool {
    match test {
        Test::Equals { value, .. } => matches!(value, Value::Literal(_)),
        Test::Any { tests, .. } => tests.iter().all(|(test, _)| is_constant(test)),
        other => matches!(other, Test::InRange { .. } | Test::IsConstant { .. }),
    }
}
