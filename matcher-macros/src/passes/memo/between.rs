//! Nothing between: a gap that must not hold something, as in `[.., a, ![.., b, ..] @ .., c, ..]`.
//!
//! Each prefix of a list holds the shorter ones. So once the `!` has found a `b`, the gap is **blocked**,
//! and gives up. Until then the places that are **clear** of a `b` are not looked at again.
//!
//! If the gap has **passed** a place before, from another start, it has gone on from there to the same `b`, and
//! failed. So it gives up there too.

use super::sites::{self, Memo, PositionKind, is_own_length};
use crate::analysis::flow::{deciding, is_test};
use crate::steps::{Slot, Slots, Step, Test};
use crate::tree::Method;

pub fn memos(steps: &[Step], site: usize) -> Vec<Memo> {
    let Some((inner, end, prefix)) = negation(steps, site) else { return Vec::new() };
    let Some(links) = open_links(inner, prefix) else { return Vec::new() };
    let is_one_element = links == 1
        && inner[0].choice().is_some_and(|choice| {
            matches!(choice.method, Method::Pick(_)) && choice.atom == prefix
        });
    let blocked = Memo::new(PositionKind::Blocked, site, site..end);
    if !is_one_element {
        return vec![blocked];
    }
    let mut memos = vec![
        Memo { links: vec![site], ..Memo::new(PositionKind::Clear, site, site..end) },
        blocked,
    ];
    memos.extend(passed(steps, site, end).unwrap_or_default());
    memos
}

/// The memos that the gap would have without its `!`, which ends at `after`.
fn passed(steps: &[Step], site: usize, after: usize) -> Option<Vec<Memo>> {
    let gap =
        steps[site].choice().filter(|gap| gap.hints.is_some() && gap.upper_bound().is_none())?;
    let kind = PositionKind::Passed(gap.rest()?, after);
    // Where one test of the next element is all that follows, Hash join skips the places that fail it.
    let is_of_use = |memo: &Memo| {
        let tests = steps[after..memo.end.max(after)].iter().filter(|step| is_test(step));
        let is_more = |(number, test): (usize, &Step)| {
            number > 0 || matches!(test.test(), Some(Test::Guard { .. }))
        };
        matches!(memo.kind, PositionKind::Gap { .. }) && tests.enumerate().any(is_more)
    };
    let memos = sites::memos(steps, site, Some(after - 1)).into_iter().filter(is_of_use);
    Some(
        memos
            .map(|memo| Memo { kind, has_merge: true, needs_set: false, apart: Vec::new(), ..memo })
            .collect(),
    )
}

/// The steps of a `!` that is the first to look at a gap, the position after it, and the gap's prefix.
fn negation(steps: &[Step], site: usize) -> Option<(&[Step], usize, Slot)> {
    let gap = steps[site]
        .choice()
        .filter(|gap| gap.method.splits() && !gap.method.is("rjoin") && gap.sought.is_none())?;
    let is_harmless =
        |step: &Step| step.effect().is_some() && (!step.can_fail() || is_own_length(gap, step));
    let at = (site + 1..steps.len()).find(|&at| !is_harmless(&steps[at]))?;
    let Step::Not(inner) = &steps[at] else { return None };
    let varying: Slots = steps[site..at].iter().flat_map(Step::writes).collect();
    let prefix = *gap.parts.first()?;
    (&deciding(inner) & &varying == Slots::from([prefix])).then_some((inner, at + 1, prefix))
}

/// How many choices take a list apart, if nothing else looks at it, or at what they leave.
/// A longer list then matches too.
fn open_links(steps: &[Step], mut list: Slot) -> Option<usize> {
    let mut passed = Slots::new();
    for step in steps {
        match step.choice().filter(|choice| choice.atom == list) {
            Some(choice) => _ = passed.insert(std::mem::replace(&mut list, choice.rest()?)),
            None if step.reads().iter().any(|slot| *slot == list || passed.contains(slot)) => {
                return None;
            }
            None => {}
        }
    }
    Some(passed.len())
}
