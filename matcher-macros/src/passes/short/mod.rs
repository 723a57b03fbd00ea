//! Short: on a short target, an arm runs without the hooks that would only count.
//!
//! Such a hook says up to which length of the target it stays idle. The arm tests those lengths once, before
//! its search.

use std::collections::BTreeMap;

use super::Planning;
use crate::steps::{Idle, Mark, Step, each_block};
use crate::tree::Mode;

/// An arm with more idle hooks is long, and seldom fits a short target. A second copy would double its build.
const MOST_HOOKS: usize = 6;

pub fn run(planning: &mut Planning<'_>) {
    // Among many arms, a second copy of each would take too long to build.
    let is_usual = matches!(planning.mode, Mode::All | Mode::First) && !planning.is_explained;
    if planning.has_many_arms || !is_usual {
        return;
    }
    for arm in &mut planning.arms {
        let (mut tests, mut hooks) = (BTreeMap::new(), 0);
        each_block(&mut arm.steps, &mut |steps| {
            for Idle { field, most } in
                steps.iter().filter_map(Step::choice).flat_map(|it| &it.idle)
            {
                let field = field.map(syn::Index::from).into_iter();
                let target = code!(&__root.0.1 #(.#field)*);
                let test = code!(__m::short::measuring(#target).has_at_most(#target, #most));
                tests.insert(test.to_string(), test);
                hooks += 1;
            }
        });
        if (1..=MOST_HOOKS).contains(&hooks) {
            let tests = tests.values();
            let around = Mark::Around(code!(__m::short::two_copies), Some(code!(#(#tests)&&*)));
            arm.steps.push(Step::mark(around));
        }
    }
}
