//! What Cut and Backjump share: regions, and the choices that hear of their dead ends.
//!
//! A choice's **region** is some of the steps after it. The choice is a **dead end** if no state gets
//! through them. An earlier choice may then give up, if the region does not depend on it, or only
//! through the rest that it leaves. The runtime's `engine/dead_ends.rs` does that.

use crate::steps::{Choice, Effect, Role, Slot, Slots, Step, begins_tied, needs};

/// How a region depends on an earlier choice.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    NotAtAll,
    /// Only through its rest. Choices before it may hear of the dead end too.
    Rest,
    /// The same, but none before it does.
    LastRest,
}

pub struct Region {
    /// The position of the choice, and that after the region's last step.
    pub choice: usize,
    pub end: usize,
    pub is_of_gap: bool,
    /// The positions of those that hear of it, the latest first.
    pub listeners: Vec<(usize, Link)>,
}

/// What a step writes, less the bounds that are the same all through the search.
pub fn varying(step: &Step) -> Slots {
    let mut slots = step.writes();
    for early in step.choice().into_iter().flat_map(Choice::early_bounds) {
        if early.bounds.variables.is_empty() && early.after_elements == 0 {
            slots.remove(&early.to);
        }
    }
    slots
}

/// What the steps up to `end` read from before the choice, besides its atom.
pub fn inputs(steps: &[Step], choice: usize, end: usize) -> Slots {
    let Some(own) = steps[choice].choice() else { return Slots::new() };
    let mut read = needs(&steps[choice + 1..end], &Slots::new());
    read.retain(|slot| !own.writes().contains(slot));
    read.extend(own.reads().into_iter().filter(|&slot| slot != own.atom));
    read
}

/// Goes back from a choice, up to one that gave what it reads. `link` judges those that gave its rest.
pub fn listeners(
    steps: &[Step],
    choice: usize,
    mut live: Slots,
    link: impl Fn(&Choice) -> Option<(Link, Vec<Slot>)>,
) -> Vec<(usize, Link)> {
    let (mut rest, mut found) = (steps[choice].choice().map(|choice| choice.atom), Vec::new());
    for (at, step) in steps[..choice].iter().enumerate().rev() {
        let writes = varying(step);
        let (gives_input, gives_rest) =
            (!writes.is_disjoint(&live), rest.is_some_and(|rest| writes.contains(&rest)));
        match step {
            Step::Choose(_) if !gives_input && !gives_rest => found.push((at, Link::NotAtAll)),
            Step::Choose(earlier) if !gives_input && earlier.parts.get(1) == rest.as_ref() => {
                let Some((link, reads)) = link(earlier) else { break };
                found.push((at, link));
                if link == Link::LastRest {
                    break;
                }
                rest = Some(earlier.atom);
                live.extend(reads);
            }
            _ if !gives_input && !gives_rest => {}
            Step::Act(_) => {
                live.extend(step.reads());
                rest = rest.filter(|_| !gives_rest);
            }
            _ => break,
        }
    }
    found
}

/// Whether a region is worth having for this step. A slice's own constructors only count elements.
pub fn is_test(step: &Step) -> bool {
    match step {
        Step::Choose(Choice { method, .. }) => {
            !(method.splits() || method.takes_element() || method.is("nil"))
        }
        _ => step.can_fail(),
    }
}

/// The places where a region may end if it must not read these slots, nor what is made of them.
pub fn ends(
    steps: &[Step],
    choice: usize,
    mut tainted: Slots,
    is_harmless: impl Fn(&Step) -> bool,
) -> Vec<usize> {
    let mut ends = Vec::new();
    for (at, step) in steps.iter().enumerate().skip(choice + 1) {
        if !step.reads().is_disjoint(&tainted) && !is_harmless(step) {
            match step.effect() {
                Some(Effect::Assign { .. } | Effect::Destructure { path: None, .. }) => {
                    tainted.extend(step.writes())
                }
                _ => break,
            }
        } else if is_test(step) && !begins_tied(&steps[at + 1..]) {
            ends.push(at + 1);
        }
    }
    ends
}

/// Gives the choices their roles, and marks the end of each region.
pub fn install(steps: &mut Vec<Step>, mut regions: Vec<Region>) {
    regions.sort_by_key(|region| region.choice);
    let mut milestones = std::collections::BTreeMap::<usize, u64>::new();
    for (region, bit) in regions.iter().zip((0..u64::BITS).map(|number| 1_u64 << number)) {
        let mut cast = |at: usize, part: fn(&mut Role) -> &mut u64| {
            steps[at].choice_mut().into_iter().for_each(|choice| *part(&mut choice.role) |= bit);
        };
        cast(
            region.choice,
            if region.is_of_gap { |role| &mut role.gap } else { |role| &mut role.element },
        );
        for &(at, link) in &region.listeners {
            cast(
                at,
                match (link, region.is_of_gap) {
                    (Link::NotAtAll, _) => |role| &mut role.ignored_by,
                    (_, true) => |role| &mut role.cuts,
                    (_, false) => |role| &mut role.draws,
                },
            );
        }
        region.listeners.last().into_iter().for_each(|&(at, _)| cast(at, |role| &mut role.last));
        *milestones.entry(region.end).or_default() |= bit;
    }
    for (end, regions) in milestones.into_iter().rev() {
        let seam = may_fail_in_closure(steps, end).then_some(Step::Seam);
        steps.splice(end..end, [Step::Milestone(regions)].into_iter().chain(seam));
    }
}

/// Whether a state that has got to this step may yet fail before its closure ends.
fn may_fail_in_closure(steps: &[Step], from: usize) -> bool {
    let stop = steps[from..]
        .iter()
        .find(|step| step.can_fail() || matches!(step, Step::Seam | Step::Repeat(_)));
    match stop {
        Some(Step::Act(_)) => true,
        // A rest with no element is as empty after any other way that could be skipped.
        Some(Step::Choose(next)) => {
            let latest = steps[..from].iter().rev().find_map(Step::choice);
            let takes_from_rest = next.method.takes_element()
                && latest.is_some_and(|latest| {
                    latest.method.takes_element() && latest.parts.get(1) == Some(&next.atom)
                });
            next.at_most.is_some() || (next.may_not_open() && !takes_from_rest)
        }
        _ => false,
    }
}
