//! A run of `!p` that is followed by a `p` gives nothing back, since it has taken no `p`:
//!
//! ```text
//! [(!Close { .. })*, Close { id, code: 0 }, …]    the next item makes each test of the `!`, and more
//! ```

use std::collections::BTreeMap;

use quote::quote;

use crate::steps::{Effect, Slot, Step, Test, Value};
use crate::tokens::hygiene;
use crate::tree::{Layout, Method};

/// Whether the element `next` must pass, in the steps `later`, all the tests that a run's `body` negates.
pub fn is_next_excluded(body: &[Step], next: Slot, later: &[Step]) -> bool {
    let [_, Step::Choose(take), Step::Not(negated), _] = body else { return false };
    let made = tests(later, next);
    tests(negated, take.parts[0]).iter().all(|test| test.is_some() && made.contains(test))
}

/// For each step that may fail, a text that tells what it tests, and in which part of the element. None if that is not known.
fn tests(steps: &[Step], element: Slot) -> Vec<Option<String>> {
    let mut paths = BTreeMap::from([(element, String::new())]);
    let mut test = |step: &Step| match (step, step.effect()) {
        // Its parts get no paths, since each of its ways has others.
        (Step::Choose(choice), _) => match &choice.method {
            Method::Named(name) if !choice.method.is_of_collections() => {
                Some(format!("{} call {name}", paths.get(&choice.atom)?))
            }
            _ => None,
        },
        (_, Some(Effect::Destructure { atom, path, layout, fields })) => {
            let variant = format!("{} is {}", paths.get(atom)?, quote!(#path));
            let of_field = |at| format!("{variant} . {}", field_name(layout, at, fields.len()));
            paths.extend(fields.iter().copied().zip((0..).map(of_field).take(fields.len())));
            Some(variant)
        }
        (_, Some(Effect::Test(Test::Equals { atom, value, .. }))) => match value {
            Value::Literal(literal) => Some(format!("{} = {literal}", paths.get(atom)?)),
            Value::Variable(_, slot) => Some(format!("{} = #{}", paths.get(atom)?, slot.0)),
            Value::Computed(_) => None,
        },
        (_, Some(Effect::Test(Test::InRange { atom, range: pattern })))
        | (_, Some(Effect::Test(Test::IsConstant { atom, path: pattern }))) => {
            Some(format!("{} is {pattern}", paths.get(atom)?))
        }
        (_, Some(Effect::Test(Test::Predicate { atom, predicate, .. }))) => {
            let path: syn::Path = syn::parse2(predicate.tokens.clone()).ok()?;
            let origin = predicate.variables.is_empty().then(|| path.get_ident().map(hygiene))?;
            Some(format!("{} fits {} of {origin:?}", paths.get(atom)?, predicate.tokens))
        }
        _ => None,
    };
    let all = steps.iter().map(|step| (test(step), step.can_fail() || step.branches()));
    // `$crate` reads the same for every crate.
    all.filter_map(|(test, may_fail)| may_fail.then(|| test.filter(|it| !it.contains("$crate"))))
        .collect()
}

fn field_name(layout: &Layout, at: usize, count: usize) -> String {
    match layout {
        Layout::Named { members, .. } => {
            members.get(at).map(|it| quote!(#it)).unwrap_or_default().to_string()
        }
        Layout::Positional(Some(rest)) if at >= *rest => format!("last but {}", count - 1 - at),
        Layout::Positional(_) => at.to_string(),
    }
}
