//! Lets an index use the steps of an element that may not run on each element.
//!
//! ```text
//! [.., a, .., b, ..] if a.user == b.user && b.is_logout()
//! [.., a, .., b, ..] if a.time < b.time && a.name() == b.name()
//! ```
//!
//! `b.is_logout()` and `b.name()` are **late steps**: they read only the element, but the test before them may be
//! what makes them safe. Once the search has got to one on some way, it may run there again at any time. So now and
//! then a run **checks** the hits that it has tried, and notes which late steps it has reached on each. A **revision**
//! of the index then drops the ways that fail a late test, and lists the others by their late key.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::costs::{SCANS_PER_INDEXING, Shape};
use super::lookup::JoinRun;
use super::progress::Progress;
use super::recorder::{Path, Recorder};
use super::stretch::Stretch;
use super::table::Table;
use crate::collections::Places;
use crate::collections::index::Index;
use crate::matchers::{Indexable, WayOrder};
use crate::passes::Mode;

/// The search works at least so many times as long as a check has wasted, before the next one. That bounds the loss
/// where checks learn nothing.
const WORK_PER_CHECK: usize = 4;

/// The least that a check costs, which is about that of a few lookups.
const SCANS_PER_CHECK: usize = 256;

/// The price of a revision for each place. It sorts the entries, and builds a new index of them.
const SCANS_PER_REVISION: usize = 48;

#[derive(Default)]
struct Outcome {
    /// The work of a check that has taught nothing.
    wasted: usize,
    has_learned: bool,
}

impl<W: Indexable, A, D: Mode, S: Shape, const PATHS: usize> JoinRun<'_, W, A, D, S, PATHS>
where
    A: Fn(&mut W, Option<W::Item>, &mut Recorder<PATHS>),
{
    /// Checks the hits before the offset `tried`, and makes the revisions that the work so far has paid for.
    pub fn check_hits(&mut self, places: &Places, tried: usize, table: &mut Table<W::Mark>) {
        let mut paths = self.values(None, core::array::from_fn(Path::new), table).known;
        let (mut place, mut outcome, mut unpaid) =
            (places.all.start, Outcome::default(), usize::MAX);
        while let Some(stretch) =
            table.from(places.owner, place).filter(|_| place < places.origin + tried)
        {
            let is_outdated =
                self.check_stretch((stretch, table), (places, tried), &mut paths, &mut outcome);
            let price = if D::IS_EAGER { 0 } else { stretch.places.len() * SCANS_PER_REVISION };
            let earlier = stretch.progress.work.fetch_add(table.checks.work, Relaxed);
            let work = earlier.saturating_add(table.checks.work);
            place = stretch.places.end;
            if is_outdated && work >= price {
                let revised = self.revise(stretch, places, table);
                table.replace(revised);
                outcome.wasted = 0;
            } else if is_outdated {
                unpaid = unpaid.min(price - work);
            }
        }
        let Outcome { wasted, has_learned } = outcome;
        let wait = if D::IS_EAGER { wasted } else { (wasted + SCANS_PER_CHECK) * WORK_PER_CHECK };
        table.checks.has_learned = has_learned && table.checks.work >= table.checks.due;
        table.checks.wait(wait.min(unpaid));
    }

    /// Gives whether the search has got further on some hit than the index knows.
    fn check_stretch(
        &mut self,
        (stretch, table): (&Stretch<W::Mark>, &Table<W::Mark>),
        (places, tried): (&Places, usize),
        paths: &mut [Path; PATHS],
        outcome: &mut Outcome,
    ) -> bool {
        let Progress { indexed, latest, has_refined_ways, .. } = &stretch.progress;
        let (mut place, mut is_outdated) = (places.all.start.max(stretch.places.start), false);
        while let (hit, _) = stretch.candidate(paths, place, *has_refined_ways)
            && hit < stretch.places.end
            && let Some(found) = self.ways.way_at(hit - places.origin, &stretch.marks)
            && found.next <= tried
        {
            let at = hit - stretch.places.start;
            // One that waits for a revision is not asked again.
            if found.is_free && latest[at].load(Relaxed) == indexed[at] {
                let asked = self.values(Some(found.way), *paths, table);
                let is_news = asked.reached & !latest[at].fetch_or(asked.reached, Relaxed) != 0;
                outcome.has_learned |= is_news;
                outcome.wasted += if is_news { 0 } else { SCANS_PER_INDEXING };
                *paths = asked.known;
            }
            outcome.wasted += 1;
            is_outdated |= latest[at].load(Relaxed) != indexed[at];
            place = places.origin + found.next;
        }
        is_outdated
    }

    /// A stretch with new entries for those of these places that have got further since it was built.
    fn revise(
        &mut self,
        old: &Stretch<W::Mark>,
        places: &Places,
        table: &Table<W::Mark>,
    ) -> Stretch<W::Mark> {
        let mut recorder = Recorder::of_keys(&table.digester, old.index.entries().len(), false);
        recorder.is_in_list = matches!(W::WAY_ORDER, WayOrder::Forward);
        let (mut indexed, mut is_new) =
            (old.progress.indexed.clone(), alloc::vec![false; old.places.len()]);
        for place in places.all.start.max(old.places.start)..places.all.end.min(old.places.end) {
            let at = place - old.places.start;
            recorder.reached = old.progress.latest[at].load(Relaxed);
            if recorder.reached != indexed[at]
                && let Some(found) = self.ways.way_at(place - places.origin, &old.marks)
            {
                indexed[at] = recorder.reached;
                let ask = |recorder: &mut _| (self.ask)(self.ways, Some(found.way), recorder);
                is_new[at] = recorder.way(at as u32, true, ask);
            }
        }
        let mut entries = recorder.entries;
        entries.extend(old.index.entries().iter().filter(|it| !is_new[it.position as usize]));
        entries.sort_unstable_by_key(|entry| entry.position);
        let has_refined_ways = old.progress.has_refined_ways || recorder.has_refined_ways;
        Stretch {
            owner: old.owner,
            places: old.places.clone(),
            index: Index::new(&entries),
            unknown: old.unknown.iter().copied().filter(|&at| !is_new[at as usize]).collect(),
            marks: Arc::clone(&old.marks),
            progress: Progress {
                indexed,
                latest: Arc::clone(&old.progress.latest),
                work: AtomicUsize::new(0),
                has_refined_ways,
            },
        }
    }
}
