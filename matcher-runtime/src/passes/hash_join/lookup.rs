//! What a join does once its scans have been long: it builds indexes, and jumps from hit to hit.

use alloc::{sync::Arc, vec::Vec};
use core::marker::PhantomData;

use super::costs::{SCANS_PER_INDEXING, ScanCosts, Shape, is_dense, is_short};
use super::progress::Progress;
use super::recorder::{Path, Recorder};
use super::stretch::Built;
use super::table::{BuildRequest, Table};
use crate::collections::{ELEMENTS_A_LOOKUP, Places};
use crate::engine::{END, Hashes};
use crate::matchers::{Indexable, WayOrder};
use crate::passes::Mode;

/// Asks the question of a way, or of none for the values that are known at once.
pub(super) type Ask<'a, W, const PATHS: usize> =
    &'a dyn Fn(&mut W, Option<<W as Iterator>::Item>, &mut Recorder<PATHS>);

/// Where one run of the choice stands.
#[derive(Clone, Copy, Default)]
pub enum JoinCursor<const PATHS: usize> {
    #[default]
    NotBegun,
    /// No index covers the rest of its ways, as of its latest report.
    Uncovered,
    /// With what is known of its values.
    Looking([Path; PATHS]),
    /// Its hits are so many that a scan is as quick.
    Scanning,
    Finished,
}

/// What to do next: try the ways up to an offset, which no index may cover.
pub(super) type Turn = Option<(usize, bool)>;

/// The ways that a run has just tried.
#[derive(Clone, Copy)]
pub(super) struct Tried {
    /// Whether no index covers them.
    pub is_uncovered: bool,
    pub has_given_state: bool,
}

/// One run of a join. If `A` is an [`Ask`], its code is compiled once for each type of collection.
pub(super) struct JoinRun<'a, W, A, D, S, const PATHS: usize> {
    pub ways: &'a mut W,
    pub ask: A,
    mode: D,
    shape: PhantomData<S>,
}

impl<'a, W: Indexable, A, D: Mode, S: Shape, const PATHS: usize> JoinRun<'a, W, A, D, S, PATHS>
where
    A: Fn(&mut W, Option<W::Item>, &mut Recorder<PATHS>),
{
    const SCANS_PER_INDEXING: usize = if D::IS_EAGER { 0 } else { SCANS_PER_INDEXING };

    #[inline]
    pub fn new(ways: &'a mut W, ask: A, mode: D) -> Self {
        Self { ways, ask, mode, shape: PhantomData }
    }

    #[inline(never)]
    pub fn turn_by_call(self, cursor: &mut JoinCursor<PATHS>, table: &Table<W::Mark>) -> Turn {
        self.turn(cursor, table)
    }

    /// Moves the ways to the next candidate.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn turn(mut self, cursor: &mut JoinCursor<PATHS>, table: &Table<W::Mark>) -> Turn {
        locate(self.ways, table);
        let Some(places) = self.ways.places() else { return Some((END, true)) };
        let (origin, end) = (places.origin, table.end(&places));
        (places.next < end).then_some(())?;
        let stretch = match table.from(places.owner, places.next) {
            Some(stretch) if stretch.places.start <= places.next => stretch,
            Some(stretch) if stretch.places.start < end => {
                return Some((stretch.places.start - origin, true));
            }
            _ => {
                *cursor = JoinCursor::Uncovered;
                return Some((END, true));
            }
        };
        let mut paths = match *cursor {
            JoinCursor::Looking(paths) => paths,
            _ if !D::IS_EAGER && is_short::<S, _>(table, end - places.next) => {
                *cursor = JoinCursor::Scanning;
                return Some((END, false));
            }
            _ => self.values(None, core::array::from_fn(Path::new), table).known,
        };
        let is_refined = S::HAS_LATE_STEP && stretch.progress.has_refined_ways;
        let (place, count) = stretch.candidate(&mut paths, places.next, is_refined);
        (place < end).then_some(())?;
        self.ways.jump_by(place - origin, &stretch.marks);
        let mut ways = usize::from(place < stretch.places.end);
        *cursor = if ways == 1 && paths.iter().any(|path| path.may_learn(is_refined)) {
            // The values that are not known yet are computed as this way would have it.
            let is_next = self.ways.places().is_some_and(|places| places.next == place);
            let found = self.ways.way_at(place - origin, &stretch.marks);
            if let Some(found) = found.filter(|found| is_next && found.is_free) {
                let known = self.values(Some(found.way), paths, table).known;
                let has_learned = known
                    .iter()
                    .zip(&paths)
                    .any(|(new, old)| new.hash != old.hash || new.refined() != old.refined());
                (paths, ways) = (known, if has_learned { 0 } else { SCANS_PER_INDEXING });
            }
            JoinCursor::Looking(paths)
        } else if count == 0 && ways == 1 && end <= stretch.places.end {
            JoinCursor::Finished
        } else if !D::IS_EAGER
            && is_dense::<S, _>(table, end.max(stretch.places.end) - place, count)
        {
            *cursor = JoinCursor::Scanning;
            return Some((END, false));
        } else {
            JoinCursor::Looking(paths)
        };
        Some((place - origin + ways, false))
    }

    /// Asks for the values, of which some may be known.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn values(
        &mut self,
        way: Option<W::Item>,
        known: [Path; PATHS],
        table: &Table<W::Mark>,
    ) -> Recorder<PATHS> {
        let mut recorder = Recorder::of_values(&table.digester, known);
        recorder.is_in_list = matches!(W::WAY_ORDER, WayOrder::Forward);
        // The search may skip this way as a duplicate.
        recorder.is_exact = !W::SKIPS_DUPLICATES;
        (self.ask)(self.ways, way, &mut recorder);
        recorder
    }

    /// For an index that is kept elsewhere. False unless each value and key is known without a scan.
    pub fn add_hashes(self, hashes: &mut Hashes) -> bool {
        let mut values = Recorder::of_values(&hashes.digester, core::array::from_fn(Path::new));
        (self.ask)(self.ways, None, &mut values);
        hashes.values.extend(values.known.map(|path| path.hash));
        let count = core::mem::take(&mut hashes.ways);
        let mut keys = Recorder::of_keys(&hashes.digester, count, W::SKIPS_DUPLICATES);
        let has_keys = self.ways.clone().take(count).zip(0..).all(|(way, position)| {
            keys.way(position, false, |keys| (self.ask)(self.ways, Some(way), keys))
        });
        hashes.keys.append(&mut keys.entries);
        has_keys && values.known.iter().all(|path| path.is_complete)
    }

    /// Tells the table of the latest scans, and builds the index that they have paid for.
    #[cold]
    #[inline(never)]
    pub fn report(
        mut self,
        mut costs: ScanCosts<W::Mark>,
        Tried { is_uncovered, has_given_state }: Tried,
    ) -> ScanCosts<W::Mark> {
        // The search is not done with a way that has just given a state.
        let tried = |places: &Places| places.offsets().start - usize::from(has_given_state);
        if const { S::HAS_LATE_STEP } && !is_uncovered {
            if let Some((places, table)) = self.ways.places().zip(costs.table.as_mut()) {
                self.check_hits(&places, tried(&places), table);
            }
            return costs;
        }
        let places = self.ways.places().filter(|places| D::IS_EAGER || is_long(places));
        let work = costs.take_work::<S>(places.is_some());
        let (Some(places), Some(table)) = (places, &mut costs.table) else { return costs };
        if let Some(request) = table.request(&places, work, Self::SCANS_PER_INDEXING) {
            let built = self.build(request, (places.origin, tried(&places)), table);
            table.answer(places.owner, built, Self::SCANS_PER_INDEXING);
        }
        costs
    }

    /// The keys of some places. A user's code runs only on the ways up to the offset `tried`.
    #[inline(never)]
    fn build(
        &mut self,
        request: BuildRequest<W::Mark>,
        (origin, tried): (usize, usize),
        table: &Table<W::Mark>,
    ) -> Option<Built<W::Mark>> {
        // A search that has gone on to a second tree may go on to its subtrees too.
        let wants_subtrees =
            W::HAS_NODES && request.marks.is_err() && (D::IS_EAGER || request.follows_another);
        let marks = match request.marks {
            Ok(marks) => marks,
            Err(work) if D::IS_EAGER => {
                Arc::from(self.ways.marks(work.saturating_mul(ELEMENTS_A_LOOKUP))?)
            }
            Err(work) => Arc::from(self.ways.marks(work / S::WEIGHT)?),
        };
        let (start, end) = (request.places.start - origin, request.places.end - origin);
        let expected = if W::HAS_NODES { marks.len().min(end - start) } else { end - start };
        let mut recorder = Recorder::of_keys(&table.digester, expected, W::SKIPS_DUPLICATES);
        recorder.is_in_list = matches!(W::WAY_ORDER, WayOrder::Forward);
        let (mut offset, mut unknown, mut free_unknown) = (start, Vec::new(), 0);
        let mut reached = Vec::new();
        while offset < end
            && let Some(found) = self.ways.way_at(offset, &marks)
        {
            let (position, was_tried) = ((offset - start) as u32, found.next <= tried);
            let may_run_code = was_tried && found.is_free && !W::SKIPS_DUPLICATES;
            if const { S::HAS_LATE_STEP } {
                let again = self.ways.way_at(offset, &marks).filter(|_| may_run_code);
                let paths = core::array::from_fn(Path::new);
                recorder.reached =
                    again.map_or(0, |it| self.values(Some(it.way), paths, table).reached);
                reached.resize(position as usize, 0);
                reached.push(recorder.reached);
            }
            let ask = |recorder: &mut _| (self.ask)(self.ways, Some(found.way), recorder);
            if !recorder.way(position, may_run_code, ask) {
                // A later scan may get to this one.
                if !was_tried {
                    break;
                }
                free_unknown += usize::from(found.is_free);
                unknown.push(position);
            }
            offset = found.next;
        }
        match recorder.obstacle {
            _ if offset == start => {}
            _ if free_unknown > ELEMENTS_A_LOOKUP.min((offset - start) / 2) => {
                scanned(self.mode, "its key cannot be known without a scan")
            }
            Some(obstacle) => scanned(self.mode, obstacle),
            None => {
                self.mode.remark("Hash join", &["is looked up, once scans have paid for an index"])
            }
        }
        let places = origin + start..origin + offset;
        let least = if D::IS_EAGER { 0 } else { ELEMENTS_A_LOOKUP };
        reached.resize(if S::HAS_LATE_STEP { places.len() } else { 0 }, 0);
        Some(Built {
            progress: Progress::new(reached, recorder.has_refined_ways),
            places,
            entries: recorder.entries,
            unknown,
            marks,
            has_slow_keys: recorder.has_slow_keys,
            subtrees: wants_subtrees.then(|| self.ways.subtrees(least)).flatten(),
        })
    }
}

/// Has a tree that is yet to be searched take its places in a larger one, if that has an index.
#[inline]
pub(super) fn locate<W: Indexable>(ways: &mut W, table: &Table<W::Mark>) {
    if let Some(subtrees) = table.subtrees.as_ref().filter(|_| W::HAS_NODES && ways.offset() == 0) {
        ways.locate(subtrees);
    }
}

/// Whether a collection is worth an index. One of unknown length is if a scan has been long.
#[inline]
fn is_long(places: &Places) -> bool {
    ELEMENTS_A_LOOKUP < if places.all.end == END { places.next } else { places.all.len() }
}

#[inline]
pub(super) fn scanned(mode: impl Mode, reason: &str) {
    mode.remark("Scan", &["is not looked up, since ", reason]);
}
