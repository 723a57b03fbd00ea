//! What the memos of one block hold.

use alloc::collections::BTreeMap;
use alloc::{boxed::Box, vec::Vec};
use core::any::Any;
use core::ops::Range;

use hashbrown::HashSet;

use super::counts::in_list;
use crate::engine::{Event, Memory, Meter};
use crate::matchers::NodeId;
use crate::types::Type;

/// At first a memo holds one range of places, and drops it for the next. That allocates nothing, but the search may
/// come to a dropped place again. It may do so this often, and so much more often for each new place, which is still
/// linear. After that the memos keep all ranges, on the heap. Neither number is tuned: the first spares a small search
/// its allocations, and the second bounds how much slower a failure is.
const REPEATS_AT_FIRST: isize = 1 << 11;
const REPEATS_A_NEW_PLACE: isize = 16;

/// On a stream, a memo holds at most so many runs, and drops the earliest. That keeps its memory to some tens of
/// kilobytes. A search that goes further back repeats work.
const RUNS_OF_A_STREAM: usize = 1 << 10;

/// In a tree no node comes twice, and noting each would be slow. So a search notes one node in so
/// many, until one of those comes again. It is prime, so that it keeps in step with no regular term.
const NODES_A_SAMPLE: usize = 251;

/// A search of fewer nodes allocates nothing. Even if all of them are repeats, it takes only tens of microseconds.
const NODES_BEFORE_SAMPLES: usize = 1 << 12;

/// `COUNT` memos, ordered by the step at which each ends. `ENDS` has the first of those that end at one step.
#[derive(Clone)]
pub struct Memos<const BLOCK: usize, const COUNT: usize, const ENDS: u64>(
    State<[(usize, usize); COUNT]>,
);

#[derive(Clone)]
pub struct State<R> {
    /// The memos that are to be emptied before their next use.
    stale: u64,
    /// Those whose site has failed with the collection that it would get now.
    pub(super) failed: u64,
    /// Negative once the memos use the heap.
    repeats_left: isize,
    /// The end of the furthest run that was dropped, as a place in its list.
    furthest: usize,
    /// How many nodes pass before the next is noted.
    pub(super) nodes_to_sample: usize,
    heap: Option<Box<Heap>>,
    latest: R,
}

#[derive(Clone, Default)]
struct Heap {
    /// For each memo, the end of each earlier run by its start, or the nodes.
    memos: Vec<(BTreeMap<usize, usize>, HashSet<NodeId>)>,
    notes_all_nodes: bool,
}

impl<const BLOCK: usize, const COUNT: usize, const ENDS: u64> Memory for Memos<BLOCK, COUNT, ENDS> {
    const NEW: Self = Self(State {
        stale: u64::MAX,
        failed: 0,
        repeats_left: REPEATS_AT_FIRST,
        furthest: 0,
        nodes_to_sample: NODES_BEFORE_SAMPLES,
        heap: None,
        latest: [(0, 0); COUNT],
    });
}

pub trait Block: Any {
    type Runs: AsMut<[(usize, usize)]>;

    const ENDS: u64;

    fn state(&mut self) -> &mut State<Self::Runs>;

    /// Ways are skipped on the word of the first of these memos. They might have got past the end of
    /// a memo that ends earlier, which therefore cannot say that they fail.
    #[inline]
    fn skip_for(&mut self, memos: u64) {
        let up_to = memos ^ (memos - 1);
        self.state().forget((1 << (Self::ENDS & up_to).ilog2()) - 1);
    }
}

impl<const BLOCK: usize, const COUNT: usize, const ENDS: u64> Block for Memos<BLOCK, COUNT, ENDS> {
    type Runs = [(usize, usize); COUNT];

    const ENDS: u64 = ENDS;

    #[inline]
    fn state(&mut self) -> &mut State<Self::Runs> {
        &mut self.0
    }
}

impl<R: AsMut<[(usize, usize)]>> State<R> {
    #[inline]
    pub(super) fn forget(&mut self, memos: u64) {
        self.stale |= memos;
        self.failed &= !memos;
    }

    /// Whether a memo holds all the places from this one on.
    #[inline]
    pub(super) fn holds_all_from(&mut self, memo: usize, place: usize) -> bool {
        let (start, end) = self.latest.as_mut()[memo];
        self.stale >> memo & 1 == 0 && start <= place && end == usize::MAX
    }

    /// The first places in a row that a memo holds, of which some are past this one.
    #[inline]
    pub(super) fn first_run_after(&mut self, memo: usize, place: usize) -> Option<Range<usize>> {
        (self.stale >> memo & 1 == 0).then_some(())?;
        let (start, end) = self.latest.as_mut()[memo];
        let latest = (end > place + 1).then_some(start..end);
        let Some(heap) = &mut self.heap else { return latest };
        [latest, heap.first_run_after(memo, place)]
            .into_iter()
            .flatten()
            .min_by_key(|run| run.start)
    }

    /// Adds places to a memo. Gives a run that it held before and that touches them, or an empty one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn visit(
        &mut self,
        memo: usize,
        places: Range<usize>,
        (is_lazy, is_eager): (bool, bool),
    ) -> Range<usize> {
        let (mut start, mut end) = self.latest.as_mut()[memo];
        if self.stale >> memo & 1 == 1 {
            self.heap.iter_mut().for_each(|heap| heap.empty(memo));
            (start, end) = (places.start, places.start);
        } else if end < places.start
            || places.end < start
            || self
                .heap
                .as_mut()
                .is_some_and(|heap| end == places.start && heap.begins_run(memo, end))
        {
            (start, end) = if is_eager || !self.may_drop(start..end, places.end < start) {
                self.heap.get_or_insert_with(Heap::new).exchange(
                    memo,
                    start..end,
                    places.start,
                    is_lazy,
                )
            } else {
                (places.start, places.start)
            };
        }
        self.latest.as_mut()[memo] = (start.min(places.start), end.max(places.end));
        self.stale &= !(1 << memo);
        self.failed |= 1 << memo;
        start..end
    }

    /// Whether the search has repeated so little that this run may be dropped. If it only moves forward, it repeats nothing.
    #[inline]
    fn may_drop(&mut self, run: Range<usize>, goes_back: bool) -> bool {
        if self.repeats_left >= 0 {
            let (len, end) =
                if run.end == usize::MAX { (1, 0) } else { (run.len(), in_list(run.end)) };
            let new = end.saturating_sub(self.furthest).min(len);
            let earned = (new as isize).saturating_mul(REPEATS_A_NEW_PLACE);
            let left = self.repeats_left.saturating_add(earned).saturating_sub_unsigned(len - new);
            self.repeats_left = if goes_back { left } else { left.max(0) };
            self.furthest = self.furthest.max(end);
        }
        self.repeats_left >= 0
    }

    /// Notes a node in these memos. Gives those that held it already.
    #[inline]
    pub(super) fn sample(&mut self, memos: u64, node: NodeId, is_eager: bool) -> u64 {
        let heap = self.heap.get_or_insert_with(Heap::new);
        let known = heap.note(memos, self.stale, node);
        self.stale &= !memos;
        self.nodes_to_sample = if is_eager || heap.notes_all_nodes { 1 } else { NODES_A_SAMPLE };
        known
    }
}

impl Heap {
    #[cold]
    fn new() -> Box<Self> {
        Box::default()
    }

    fn of(&mut self, memo: usize) -> &mut (BTreeMap<usize, usize>, HashSet<NodeId>) {
        if self.memos.len() <= memo {
            self.memos.resize_with(memo + 1, Default::default);
        }
        &mut self.memos[memo]
    }

    #[cold]
    fn empty(&mut self, memo: usize) {
        let (runs, nodes) = self.of(memo);
        runs.clear();
        // To clear a table takes as long as it once was.
        nodes.clear();
        nodes.shrink_to(1);
    }

    #[cold]
    fn first_run_after(&mut self, memo: usize, place: usize) -> Option<Range<usize>> {
        let runs = &self.of(memo).0;
        let reaching = runs.range(..=place).next_back().filter(|(_, end)| **end > place + 1);
        reaching.or_else(|| runs.range(place + 1..).next()).map(|(&start, &end)| start..end)
    }

    #[cold]
    fn begins_run(&mut self, memo: usize, place: usize) -> bool {
        self.of(memo).0.contains_key(&place)
    }

    /// Stores a run, and gives the one that reaches a place.
    #[cold]
    fn exchange(
        &mut self,
        memo: usize,
        mut run: Range<usize>,
        place: usize,
        is_lazy: bool,
    ) -> (usize, usize) {
        let runs = &mut self.of(memo).0;
        while let Some((&start, &end)) =
            runs.range(..=run.end).next_back().filter(|(_, end)| **end >= run.start)
        {
            runs.remove(&start);
            run = run.start.min(start)..run.end.max(end);
        }
        runs.insert(run.start, run.end);
        if is_lazy && runs.len() > RUNS_OF_A_STREAM {
            runs.pop_first();
        }
        let reaching = runs.range(..=place).next_back().filter(|(_, end)| **end >= place);
        reaching.map_or((place, place), |(&start, &end)| (start, end))
    }

    #[cold]
    fn note(&mut self, memos: u64, stale: u64, node: NodeId) -> u64 {
        let mut known = 0;
        for memo in members(memos) {
            if stale >> memo & 1 == 1 {
                self.empty(memo);
            }
            known |= u64::from(!self.of(memo).1.insert(node)) << memo;
        }
        self.notes_all_nodes = known != 0 || (self.notes_all_nodes && memos & !stale != 0);
        known
    }
}

/// The numbers of the memos in a set.
#[inline]
pub(super) fn members(mut memos: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let first = core::num::NonZero::new(memos)?.trailing_zeros();
        memos &= memos - 1;
        Some(first as usize)
    })
}

/// These memos may not hold for the states to come.
pub struct Forget<X, const MEMOS: u64>(Type<X>);

impl<X: Block, const MEMOS: u64> Event for Forget<X, MEMOS> {
    #[inline]
    fn happen(meter: &mut impl Meter) {
        meter.shared::<X>().into_iter().for_each(|memos| memos.state().forget(MEMOS));
    }
}

/// Unless these memos are forgotten, each longer prefix fails as the present one does.
pub struct Fail<X, const MEMOS: u64>(Type<X>);

impl<X: Block, const MEMOS: u64> Event for Fail<X, MEMOS> {
    #[inline]
    fn happen(meter: &mut impl Meter) {
        meter.shared::<X>().into_iter().for_each(|memos| memos.state().failed |= MEMOS);
    }
}
