//! Removes hits from an index that fail whatever is looked up.
//!
//! ```text
//! [.., a, .., b, ..] if a.user == b.user && b.is_logout()
//! ```
//!
//! `b.is_logout()` is a **late test**. It reads only the element, but the `==` may be what makes it safe, so it cannot
//! run as the index is built. It can run again on a hit that the search has tried. So now and then a run **checks**
//! its hits so far, and a user with many events stops costing their square.

use alloc::vec::Vec;

use super::costs::{SCANS_PER_JUMP, Shape};
use super::lookup::{JoinCursor, JoinRun};
use super::recorder::{Path, Recorder};
use super::table::Table;
use crate::collections::Places;
use crate::matchers::Indexable;
use crate::passes::Mode;

/// The search works at least so many times as long as a check has wasted, before the next one. That bounds the loss where all hits stay.
const WORK_PER_CHECK: usize = 8;

/// The least that a check costs, which is about that of a few lookups.
const SCANS_PER_CHECK: usize = 256;

/// When the next check is due.
#[derive(Clone, Copy, Default)]
pub(super) struct CheckTimes {
    /// How much more work may go into hits until then.
    work_left: usize,
    /// Whether the latest check has removed hits, so that the rest of its run is worth one too.
    has_removed: bool,
    count: u8,
}

impl CheckTimes {
    /// Counts a try of so many ways that an index covers. Gives whether a check is due.
    #[inline]
    pub fn add<S: Shape, const PATHS: usize>(
        &mut self,
        cursor: &JoinCursor<PATHS>,
        ways: usize,
        has_given_state: bool,
    ) -> bool {
        let (work, has_ended) = match cursor {
            JoinCursor::Looking(_) => (SCANS_PER_JUMP, false),
            JoinCursor::Scanning => (ways.saturating_mul(S::WEIGHT), !has_given_state),
            // A key with one hit has nothing to gain.
            _ => return false,
        };
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left == 0 || (has_ended && self.has_removed)
    }

    pub fn put_off(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_add(work);
    }

    /// If the wait were a multiple of a run's work, each check would come at the same point of a run, and find little.
    /// So it is longer by a fraction that goes round in steps of the golden ratio.
    fn after_check(&mut self, wait: usize, has_removed: bool) {
        self.has_removed = has_removed && self.work_left == 0;
        self.count = self.count.wrapping_add(1);
        self.put_off(
            wait.saturating_add(wait.saturating_mul(self.count.wrapping_mul(159).into()) / 256),
        );
    }
}

impl<W: Indexable, A, D: Mode, S: Shape, const PATHS: usize> JoinRun<'_, W, A, D, S, PATHS>
where
    A: Fn(&mut W, Option<W::Item>, &mut Recorder<PATHS>),
{
    /// Checks the hits before the offset `tried`.
    pub fn check_hits(&mut self, places: &Places, tried: usize, table: &mut Table<W::Mark>) {
        let mut paths = self.values(None, core::array::from_fn(Path::new), table, false).known;
        let (mut place, end, mut wasted) = (places.all.start, places.origin + tried, 0);
        let mut has_removed = false;
        while let Some(stretch) = table.from(places.owner, place).filter(|_| place < end) {
            let (covered, mut failed) = (stretch.places.clone(), Vec::new());
            place = place.max(covered.start);
            while let (hit, _) = stretch.candidate(&mut paths, place)
                && hit < covered.end.min(end)
                && let Some(found) = self.ways.way_at(hit - places.origin, &stretch.marks)
            {
                let asked = found.is_free.then(|| self.values(Some(found.way), paths, table, true));
                match &asked {
                    Some(asked) if asked.always_fails => failed.push(hit),
                    _ => wasted += SCANS_PER_JUMP,
                }
                (paths, place) = (asked.map_or(paths, |it| it.known), places.origin + found.next);
            }
            if !failed.is_empty() {
                wasted += table.remove(places.owner, &failed, &paths);
                has_removed = true;
            }
            place = covered.end;
        }
        let wait = if D::IS_EAGER {
            wasted
        } else {
            (wasted + SCANS_PER_CHECK).saturating_mul(WORK_PER_CHECK)
        };
        table.checks.after_check(wait, has_removed);
    }
}
