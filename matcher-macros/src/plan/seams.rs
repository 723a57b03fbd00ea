//! Ends a closure before each guard and predicate of a parallel search.
//!
//! Threads share out the states between two closures. Without a seam, the guard of
//! `[.., x, ..] if is_prime(x)` would run in the one closure that goes through the elements.

use crate::steps::{Effect, Operation, Step, Test};

pub fn before_guards(steps: &mut Vec<Step>) {
    for step in std::mem::take(steps) {
        if let Some(
            Effect::Test(Test::Guard { .. } | Test::Predicate { .. })
            | Effect::Assign { value: Operation::Evaluate { .. }, .. },
        ) = step.effect()
        {
            steps.push(Step::Seam);
        }
        steps.push(step);
    }
}
