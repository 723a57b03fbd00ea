//! The memos of runs. Their site is the end of a repetition, where the state is only a position and a count.
//!
//! A run may lie inside a group that repeats, inside a `loop`, or inside alternatives. Its memo still belongs to the outer
//! block, so that it lasts: that is what makes `{ 'a'+ }+, 'b'` linear. A gap in there is such a run too.

use super::sites::{Memo, Path, PositionKind, is_own_length, varies};
use crate::analysis::flow::{Levels, deciding, deciding_before, is_test, lineage};
use crate::steps::{Choice, Repetition, Slot, Slots, Step, begins_tied};
use crate::tree::Method;

#[derive(Clone, Default)]
struct Site {
    path: Path,
    counts: Vec<Slot>,
    /// The variables that its bounds, and those around it, are computed from.
    reads: Slots,
    /// Whether paths may meet there even if the step is entered once.
    has_merge: bool,
}

pub fn memos(steps: &[Step], site: usize) -> Vec<Memo> {
    let Some(list) = list_of(steps, site).or_else(|| list_of_once(&steps[site])) else {
        return Vec::new();
    };
    let (step, lineage) = (&steps[site], lineage(&steps[..=site], list));
    let mut sites = Vec::new();
    // What fails after a `once` is no failure inside it, where the search would go on to the next way.
    let (after, last) = match step.is_once() {
        true => (Slots::new(), site),
        false => (Slots::from([list]), steps.len()),
    };
    find(step, &after, &(&step.writes() | &Slots::from([list])), Site::default(), &mut sites);

    let mut memos = Vec::new();
    for Site { path, counts, reads, has_merge } in sites {
        let mut levels = Levels::before(steps, site);
        let mut scope =
            levels.of(reads).max(Levels::before(steps, lineage.root.1).of([lineage.root.0]));
        let own = [list].into_iter().chain(step.repetition().and_then(|run| run.count));
        // All else that the step gives differs from path to path.
        levels.0.extend(
            step.writes()
                .into_iter()
                .map(|slot| (slot, usize::MAX))
                .chain(own.map(|slot| (slot, 0))),
        );
        let mut ends = Vec::<(usize, usize)>::new();
        for (at, later) in steps.iter().enumerate().take(last + 1).skip(site) {
            scope = scope.max(levels.of(deciding(std::slice::from_ref(later))));
            let is_end = match later.choice() {
                _ if at == site => {
                    !path.is_empty()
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
        let is_entered_again = |scope: usize| {
            (scope..site).any(|at| {
                steps[at].branches() && (varies(&steps[at]) || !lineage.links.contains(&at))
            })
        };
        memos.extend(
            ends.into_iter().filter(|&(scope, _)| has_merge || is_entered_again(scope)).map(
                |(scope, end)| {
                    let links = Vec::from_iter(
                        lineage.links.iter().copied().filter(|link| (scope..site).contains(link)),
                    );
                    Memo {
                        kind: PositionKind::Run,
                        site,
                        scope,
                        end,
                        links,
                        has_merge: true,
                        apart: Vec::new(),
                        path: path.clone(),
                        counts: counts.clone(),
                    }
                },
            ),
        );
    }
    memos
}

/// The slot of the list that a run, a loop or alternative groups move along.
fn list_of(steps: &[Step], site: usize) -> Option<Slot> {
    let step = &steps[site];
    let moves_along = |slot: &Slot| lineage(&steps[..=site], *slot).links.first() == Some(&site);
    match step {
        Step::Or(_) | Step::Repeat(_) if !step.is_once() && step.repetition().is_none() => {
            (&step.writes() & &step.reads()).into_iter().find(moves_along)
        }
        _ => step.repetition().map(|run| run.list),
    }
}

/// The slot of the list that a `once` begins in. Its last step gives the rest of that.
fn list_of_once(step: &Step) -> Option<Slot> {
    let block = step.blocks().first().filter(|_| step.is_once())?;
    let roots = block.last()?.writes().into_iter().map(|rest| lineage(block, rest).root);
    roots.filter(|root| root.1 == 0).map(|root| root.0).next()
}

/// Finds the runs in a step. `after` decides what follows it, and `varying` is all that the outermost step writes.
fn find(step: &Step, after: &Slots, varying: &Slots, mut outer: Site, sites: &mut Vec<Site>) {
    let (mut after, mut varying) = (after.clone(), varying.clone());
    let repeats = matches!(step, Step::Repeat(_));
    if repeats {
        after = deciding_before(std::slice::from_ref(step), after);
    }
    if let (Some(run @ &Repetition { list, count, before, .. }), Step::Repeat(body)) =
        (step.repetition(), step)
    {
        outer.reads.extend(&run.reads);
        // A repetition that has taken something is the same to all that are open around it.
        varying = &varying - &count.into_iter().chain(before).collect();
        let is_position_only =
            (&after | &outer.reads).intersection(&varying).all(|slot| *slot == list);
        let has_choices =
            !run.is_counted && body.iter().any(|step| step.branches() && varies(step));
        if is_position_only {
            sites.push(Site { has_merge: outer.has_merge || has_choices, ..outer.clone() });
        }
        if run.is_of_elements {
            return;
        }
        outer.counts.extend(count.filter(|_| run.has_written_count));
    }
    let list = step.repetition().map(|run| run.list).or_else(|| list_of_once(step));
    for (number, block) in step.blocks().iter().enumerate() {
        for at in 0..block.len() {
            let gap = block[at].choice().filter(|choice| is_gap(choice));
            let Some(inner) = gap.map(|gap| gap.atom).or(list_of(block, at)) else { continue };
            let (root, from) = lineage(&block[..at], inner).root;
            if from > 0 || !list.map_or(step.writes().contains(&root), |list| list == root) {
                continue;
            }
            let mut site = outer.clone();
            site.path.push((number, at));
            site.has_merge |=
                repeats || block[..at].iter().any(|step| step.branches() && varies(step));
            let is_part_of_gap = |step: &&Step| gap.is_some_and(|gap| is_own_length(gap, step));
            let later = Vec::from_iter(
                block[at + 1..].iter().filter(|step| !is_part_of_gap(step)).cloned(),
            );
            let after = deciding_before(&later, after.clone());
            match gap {
                None => find(&block[at], &after, &varying, site, sites),
                Some(gap)
                    if after.intersection(&varying).all(|slot| by_place(gap).contains(slot)) =>
                {
                    sites.push(site)
                }
                Some(_) => {}
            }
        }
    }
}

fn is_gap(choice: &Choice) -> bool {
    let is_bounded = choice.hints.as_ref().is_some_and(|hints| hints.is_bounded);
    let splits = choice.method.splits() && !choice.method.is("rjoin") && choice.sought.is_none();
    (splits && !is_bounded) || matches!(choice.method, Method::Pick(_))
}

/// The parts of a gap's way that depend on its place alone: all but a prefix.
fn by_place(gap: &Choice) -> &[Slot] {
    &gap.parts[usize::from(gap.method.splits())..]
}
