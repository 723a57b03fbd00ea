//! Backjump: an element that fits no free candidate sends the search back to a choice that can help.
//!
//! In `[x, y, #7, ..]` another `y` helps only if `y` holds a 7. In `([.., a, ..], [#7, ..])` no other
//! `a` helps at all. The region is the element's own pattern, and only a choice that gave its
//! collection or a variable in it ends the jump.

use super::dead_ends::{Link, Region, ends, inputs, listeners};
use super::lengths::is_among_few;
use crate::steps::{Choice, Effect, Slot, Slots, Step, Test};
use crate::tree::Method;

pub fn regions(steps: &[Step]) -> Vec<Region> {
    (0..steps.len())
        .filter(|&at| !is_among_few(&steps[at..]))
        .filter_map(|at| region(steps, at))
        .collect()
}

fn region(steps: &[Step], at: usize) -> Option<Region> {
    let searches = |method: &Method| {
        method.takes_element()
            || matches!(method, Method::Named(name) if name.to_string().starts_with("anywhere"))
    };
    let choice = steps[at].choice().filter(|choice| searches(&choice.method))?;
    let (first, rest) = choice.parts.split_first()?;
    let own = own_pattern(steps, at, *first);
    let ends = ends(steps, at, rest.iter().copied().collect(), |_| false);
    // The whole pattern, or else as much of it as any choice can hear of. A guard may stand in for it.
    let own = own.max(*ends.first()?);
    let candidates = ends.iter().rev().filter(|&&end| end <= own);
    candidates.copied().find_map(|end| {
        let listeners = listeners(steps, at, inputs(steps, at, end), link);
        (!listeners.is_empty()).then_some(Region { choice: at, end, is_of_gap: false, listeners })
    })
}

/// The position after the last step that reads the element, short of the arm's guard.
fn own_pattern(steps: &[Step], choice: usize, element: Slot) -> usize {
    let (mut parts, mut end) = (Slots::from([element]), choice + 1);
    for (at, step) in steps.iter().enumerate().skip(choice + 1) {
        if let Some(Effect::Test(Test::Guard { is_on_arm: true, .. })) = step.effect() {
            break;
        }
        if step.choice().is_some_and(|next| !parts.contains(&next.atom)) {
            break;
        }
        if !step.reads().is_disjoint(&parts) {
            parts.extend(step.writes());
            end = at + 1;
        }
    }
    end
}

fn link(earlier: &Choice) -> Option<(Link, Vec<Slot>)> {
    earlier.method.takes_element().then(|| (Link::Rest, Vec::new()))
}
