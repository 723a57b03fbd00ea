//! Ends a closure before each guard and predicate of a parallel search.
//!
//! Threads share out the states between two closures. Unless a closure ends there, the guard of
//! `[.., x, ..] if is_prime(x)` would run in the one closure that goes through the elements.

use crate::steps::{Effect, Operation, Search, Step, Test, begins_tied, each_block};

pub fn divide(arm: &mut Search) {
    each_block(&mut arm.steps, &mut before_guards);
    arm.steps.push(Step::ClosureEnd);
}

fn before_guards(steps: &mut Vec<Step>) {
    let all = std::mem::take(steps);
    for (at, step) in all.iter().enumerate() {
        if let Some(
            Effect::Test(Test::Guard { .. } | Test::Predicate { .. })
            | Effect::Assign { value: Operation::Evaluate { .. }, .. },
        ) = step.effect()
            && !begins_tied(&all[at..])
        {
            steps.push(Step::ClosureEnd);
        }
        steps.push(step.clone());
    }
}
