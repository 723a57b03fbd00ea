//! The memos of runs and loops. Their site is the end of a repetition, where the state is only a position and a key.
//!
//! A run may lie inside a group that repeats, inside a loop, or inside alternatives. Its memo still belongs to the outer
//! block, so that it lasts: that is what makes `{ 'a'+ }+, 'b'` linear. A gap in there is such a run too.

use super::inside::{Site, carried, sites};
use super::sites::{KeyPart, Memo, PositionKind, varies};
use crate::analysis::flow::{Levels, deciding, is_test};
use crate::analysis::lineage::{Location, lineage};
use crate::steps::{Slots, Step, begins_tied};
use crate::tree::Method;

pub fn memos(steps: &[Step], site: usize) -> Vec<Memo> {
    let (step, lists) = (&steps[site], lists_of(steps, site));
    let Some(&Location { slot: list, .. }) = lists.first() else { return Vec::new() };
    let lineages = Vec::from_iter(lists.iter().map(|&list| lineage(&steps[..=site], list)));
    let is_link = |at: &usize| lineages.iter().any(|lineage| lineage.links.contains(at));
    // What fails after a `once` is no failure inside it, where the search would go on to the next way.
    let (after, last) = match step.is_once() {
        true => (Slots::new(), site),
        false => (Slots::from([list]), steps.len()),
    };

    let mut memos = Vec::new();
    for Site { inside, reads, has_merge } in sites(step, &lists, &after) {
        let mut levels = Levels::before(steps, site);
        let mut scope =
            lineages.iter().map(|lineage| lineage.level(steps)).fold(levels.of(reads), usize::max);
        let own = [list].into_iter().chain(step.repetition().and_then(|run| run.count));
        // All else that the step gives differs from path to path.
        let others = step.writes().into_iter().filter(|&slot| Some(slot) != step.counter());
        levels.0.extend(others.map(|slot| (slot, usize::MAX)).chain(own.map(|slot| (slot, 0))));
        let mut ends = Vec::<(usize, usize)>::new();
        for (at, later) in steps.iter().enumerate().take(last + 1).skip(site) {
            scope = scope.max(levels.of(deciding(std::slice::from_ref(later))));
            let is_end = match later.choice() {
                _ if at == site => {
                    !inside.path.is_empty()
                        || (has_merge && !step.repetition().is_some_and(|run| run.is_counted))
                }
                Some(choice) => {
                    choice.method.is("nil")
                        || (is_test(later) && !matches!(choice.method, Method::Run(_)))
                }
                None => is_test(later) && !later.repetition().is_some_and(|run| run.is_counted),
            };
            // A run that is too short fails as it ends.
            let is_later_end = at > site + 1
                && later.choice().is_some_and(|choice| matches!(choice.method, Method::Run(_)));
            if (is_end || is_later_end) && scope <= site && !begins_tied(&steps[at + 1..]) {
                ends.pop_if(|last| last.0 == scope);
                ends.push((scope, at + 1));
            }
            if at > site {
                levels.derive(later, 0);
            }
        }
        // A loop that is entered at another position has another key when it gets to this one.
        let has_own_key = inside.keys.iter().any(|key| !matches!(key, KeyPart::Count(_)));
        let is_entered_again = |scope: usize| {
            !has_own_key
                && (scope..site)
                    .any(|at| steps[at].branches() && (varies(&steps[at]) || !is_link(&at)))
        };
        ends.retain(|&(scope, _)| has_merge || is_entered_again(scope));
        memos.extend(ends.into_iter().map(|(scope, end)| Memo {
            links: (scope..site).rev().filter(is_link).collect(),
            has_merge: true,
            inside: inside.clone(),
            ..Memo::new(PositionKind::Run, site, scope..end)
        }));
    }
    memos
}

/// The lists that a run, a loop, a `once` or alternative groups move along. They are all in one slot.
fn lists_of(steps: &[Step], site: usize) -> Vec<Location> {
    let step = &steps[site];
    let moves_along =
        |list: &Location| lineage(&steps[..=site], *list).links.first() == Some(&site);
    match step {
        _ if step.is_once() => Vec::from_iter(list_of_once(step)),
        Step::Or(_) => {
            let slots = &step.writes() & &step.reads();
            Vec::from_iter(slots.into_iter().map(Location::from).find(moves_along))
        }
        _ => {
            let lists = carried(step);
            if lists.iter().all(moves_along) || step.repetition().is_some() {
                lists
            } else {
                Vec::new()
            }
        }
    }
}

/// The list that a `once` begins in. Its last step gives the rest of that.
fn list_of_once(step: &Step) -> Option<Location> {
    let block = step.blocks().first()?;
    block.last()?.writes().into_iter().find_map(|rest| lineage(block, rest).input())
}
