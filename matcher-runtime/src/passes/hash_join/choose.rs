//! The choice that scans, builds an index, and looks its values up.
//!
//! All that needs the types of the pattern is inlined, and the table gets only numbers. A call that
//! borrowed the ways would keep a short scan out of registers.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::marker::PhantomData;
use core::ops::ControlFlow;
use core::task::Poll;

use super::recorder::{Path, Recorder};
use super::table::{BuildRequest, Built, Table};
use crate::collections::{ELEMENTS_A_LOOKUP, Places};
use crate::engine::{
    Choice, Choose, END, Empty, Full, Held, Memory, Meter, Pull, PullLimit, PullState, Seeking,
    Sink, fold_by_next,
};
use crate::ladder::ladder;
use crate::matchers::shortcut::Ways;
use crate::matchers::{Indexable, WayOrder};
use crate::passes::Mode;
use crate::types::Type;

/// Indexing an element costs as much as the quickest scan of so many, and so does jumping to a hit.
const SCANS_PER_INDEXING: usize = 16;
const SCANS_PER_JUMP: usize = 8;

/// A search allocates nothing until its long scans have cost as much as the quickest scan of so many elements.
const SCANNED_BEFORE_TABLE: isize = 1 << 13;

/// Until then, a scan within so many first elements counts as the quickest. In a collection that short, a slow
/// search still takes only microseconds, and is spared its allocations.
const SHORT_SCAN: usize = 128;
/// From then on, the table hears of the scans after each so many.
const SCANNED_A_REPORT: isize = 1 << 8;

/// What the macros know of one join.
pub trait Shape {
    /// How much slower than the quickest its scan is.
    const WEIGHT: usize;
    /// Whether a state that it gives has passed all the keys, so that a short scan means many hits.
    const IS_ONE_CLOSURE: bool;
    /// Whether two elements that are `==` have the same keys, as tuples do.
    const FOLLOWS_EQ: bool;
    /// Whether the matcher is the same each time.
    const HAS_ONE_MATCHER: bool;
}

pub struct JoinShape<
    const WEIGHT: usize,
    const IS_ONE_CLOSURE: bool,
    const FOLLOWS_EQ: bool,
    const HAS_ONE_MATCHER: bool,
>;

impl<const W: usize, const C: bool, const E: bool, const M: bool> Shape for JoinShape<W, C, E, M> {
    const WEIGHT: usize = W;
    const IS_ONE_CLOSURE: bool = C;
    const FOLLOWS_EQ: bool = E;
    const HAS_ONE_MATCHER: bool = M;
}

/// A way, or none for the values that are known at once.
type Question<'a, T, const PATHS: usize> = Option<(Option<T>, &'a mut Recorder<PATHS>)>;

/// The closure of a join, which is asked no question.
#[derive(Clone, Copy)]
pub struct Scanning<F, D, const PATHS: usize>(F, D);

impl<K, W: Ways, O, F, D: Mode, const PATHS: usize> Pull<K, W, O> for Scanning<F, D, PATHS>
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(&self, kept: &K, ways: &mut W, pull_state: &mut PullState) -> Held<O> {
        self.0(kept, ways, pull_state, None)
    }
}

ladder!(@rungs WithPlaces, WithoutPlaces);

/// Can an index serve the ways of this choice?
#[inline]
pub fn site<I>(_: Type<I>) -> WithPlaces<I> {
    WithPlaces(PhantomData)
}

impl<K, W: Indexable> WithPlaces<(K, W)> {
    #[inline]
    pub fn join<S, const PATHS: usize, D, O, F>(
        &self,
        mode: D,
        closure: F,
    ) -> (Choice<Joining<F, D, S, PATHS>>, Type<O>)
    where
        F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
    {
        (Choice(Joining(Seeking(Scanning(closure, mode)), Type::NEW)), Type::NEW)
    }
}

impl<K, W: Ways> WithoutPlaces<(K, W)> {
    #[inline]
    #[allow(clippy::extra_unused_type_parameters)] // One call must fit both rungs.
    pub fn join<S, const PATHS: usize, D: Mode, O, F>(
        &self,
        mode: D,
        closure: F,
    ) -> (Choice<Seeking<Scanning<F, D, PATHS>>>, Type<O>)
    where
        F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
    {
        if !W::AT_MOST_ONE {
            scanned(mode, "only the elements of a built-in matcher, and `anywhere`, have an index");
        }
        (Choice(Seeking(Scanning(closure, mode))), Type::NEW)
    }
}

#[inline]
fn scanned(mode: impl Mode, reason: &str) {
    mode.remark("Scan", &["is not looked up, since ", reason]);
}

pub struct Joining<F, D, S, const PATHS: usize>(Seeking<Scanning<F, D, PATHS>>, Type<S>);

impl<F: Clone, D: Copy, S, const PATHS: usize> Clone for Joining<F, D, S, PATHS> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<F: Copy, D: Copy, S, const PATHS: usize> Copy for Joining<F, D, S, PATHS> {}

pub struct ScanCosts<K> {
    /// How much may be scanned before the table hears of it, in elements of the quickest scan.
    unreported: isize,
    table: Option<Box<Table<K>>>,
}

impl<K> ScanCosts<K> {
    /// What each element costs, in a scan that ends at this offset.
    #[inline]
    fn weight<S: Shape>(&self, end: usize) -> usize {
        if self.table.is_none() && end <= SHORT_SCAN { 1 } else { S::WEIGHT }
    }
}

impl<K> Clone for ScanCosts<K> {
    fn clone(&self) -> Self {
        Self { unreported: self.unreported, table: self.table.clone() }
    }
}

impl<K> Memory for ScanCosts<K> {
    const NEW: Self = Self { unreported: SCANNED_BEFORE_TABLE, table: None };

    #[cfg(feature = "rayon")]
    fn share(&mut self) {
        self.table.get_or_insert_with(Table::new).share();
        self.unreported = SCANNED_A_REPORT;
    }

    #[cfg(feature = "rayon")]
    fn catch_up(&mut self) {
        self.table.iter_mut().for_each(|table| table.catch_up());
    }
}

/// Where one run of the choice stands.
#[derive(Clone, Default)]
pub enum JoinCursor<const PATHS: usize> {
    #[default]
    NotBegun,
    /// With what is known of its values.
    Looking([Path; PATHS]),
    /// Its hits are so many that a scan is as quick.
    Scanning,
    Finished,
}

/// What to do next: try the ways up to an offset, which no index may cover.
type Turn = Option<(usize, bool)>;

impl<F, D: Mode, S: Shape, const PATHS: usize> Joining<F, D, S, PATHS> {
    const SCANS_PER_INDEXING: usize = if D::IS_EAGER { 0 } else { SCANS_PER_INDEXING };
    const REPORT: isize = if D::IS_EAGER { 0 } else { SCANNED_A_REPORT * S::WEIGHT as isize };

    const fn obstacle<W: Indexable>() -> Option<&'static str> {
        if !W::HAS_PLACES {
            Some("a stream, a short array or a tree of handles has no index")
        } else if W::SKIPS_DUPLICATES && !S::FOLLOWS_EQ {
            Some("under `Distinct`, a key is a whole element or a field of a tuple")
        } else if size_of::<W::Matcher>() > 0 && !S::HAS_ONE_MATCHER {
            Some("its matcher holds data that may change during the search")
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask<K, W: Ways, O>(
        &self,
        (kept, ways): &mut (K, W),
        way: Option<W::Item>,
        recorder: &mut Recorder<PATHS>,
    ) where
        F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
    {
        recorder.is_in_list = matches!(W::WAY_ORDER, WayOrder::Forward);
        self.0.0.0(kept, ways, &mut PullState::new(PullLimit::All), Some((way, recorder)));
    }

    /// Moves the ways to the next candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turn<K, W: Indexable, O>(
        &self,
        at: &mut (K, W),
        lookup: &mut JoinCursor<PATHS>,
        table: &Table<W::Mark>,
    ) -> Turn
    where
        F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
    {
        let places =
            at.1.places().filter(|places| D::IS_EAGER || places.all.len() > ELEMENTS_A_LOOKUP);
        let Some(places) = places else { return Some((END, true)) };
        let (origin, end) = (places.origin, table.end(&places));
        (places.next < end).then_some(())?;
        let stretch = match table.from(places.owner, places.next) {
            Some(stretch) if stretch.places.start <= places.next => stretch,
            Some(stretch) if stretch.places.start < end => {
                return Some((stretch.places.start - origin, true));
            }
            _ => return Some((END, true)),
        };
        let mut paths = match *lookup {
            JoinCursor::Looking(paths) => paths,
            _ => {
                let mut recorder =
                    Recorder::of_values(&table.digester, core::array::from_fn(Path::new));
                self.ask(at, None, &mut recorder);
                recorder.known
            }
        };
        let (place, count) = stretch.candidate(&paths, places.next);
        (place < end).then_some(())?;
        at.1.jump_by(place - origin, &stretch.marks);
        // Hits that are this close are as quick to scan for.
        let spacing = (SCANS_PER_JUMP / S::WEIGHT).max(2);
        let mut ways = usize::from(place < stretch.places.end);
        if ways == 1 && paths.iter().any(|path| !path.is_complete) {
            // The values that are not known yet are computed as this way would have it.
            let is_next = at.1.places().is_some_and(|places| places.next == place);
            if let Some(found) =
                at.1.way_at(place - origin, &stretch.marks).filter(|found| is_next && found.is_free)
            {
                let mut recorder = Recorder::of_values(&table.digester, paths);
                self.ask(at, Some(found.way), &mut recorder);
                let has_learned =
                    recorder.known.iter().zip(&paths).any(|(new, old)| new.hash != old.hash);
                (paths, ways) = (recorder.known, if has_learned { 0 } else { SCANS_PER_INDEXING });
            }
            *lookup = JoinCursor::Looking(paths);
        } else if count == 0 && ways == 1 && end <= stretch.places.end {
            *lookup = JoinCursor::Finished;
        } else if count > SCANS_PER_JUMP
            && count * spacing >= stretch.places.end - place
            && stretch.has_candidates(
                &paths,
                place..place + SCANS_PER_JUMP * spacing,
                SCANS_PER_JUMP,
            )
        {
            *lookup = JoinCursor::Scanning;
        } else {
            *lookup = JoinCursor::Looking(paths);
        }
        Some((place - origin + ways, false))
    }

    /// The keys of some places. A user's code runs only on the ways up to the offset `tried`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn build<K, W: Indexable, O>(
        &self,
        at: &mut (K, W),
        order: BuildRequest<W::Mark>,
        (origin, tried): (usize, usize),
        table: &Table<W::Mark>,
    ) -> Option<Built<W::Mark>>
    where
        F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
    {
        let marks = match order.marks {
            Ok(marks) => marks,
            Err(work) if D::IS_EAGER => {
                Arc::from(at.1.marks(work.saturating_mul(ELEMENTS_A_LOOKUP))?)
            }
            Err(work) => Arc::from(at.1.marks(work / S::WEIGHT)?),
        };
        let (start, end) = (order.places.start - origin, order.places.end - origin);
        let expected = if W::HAS_NODES { marks.len() } else { end - start };
        let mut recorder = Recorder::of_keys(&table.digester, expected, W::SKIPS_DUPLICATES);
        let (mut offset, mut unknown, mut free_unknown) = (start, Vec::new(), 0);
        while offset < end
            && let Some(found) = at.1.way_at(offset, &marks)
        {
            let (position, was_tried) = ((offset - start) as u32, found.next <= tried);
            let may_run_code = was_tried && found.is_free && !W::SKIPS_DUPLICATES;
            if !recorder
                .way(position, may_run_code, |recorder| self.ask(at, Some(found.way), recorder))
            {
                // A later scan may get to this one.
                if !was_tried || recorder.is_ruled_out {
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
                scanned(self.0.0.1, "its key cannot be known without a scan")
            }
            Some(obstacle) => scanned(self.0.0.1, obstacle),
            None => {
                self.0.0.1.remark("Hash join", &["is looked up, once scans have paid for an index"])
            }
        }
        Some(Built {
            places: origin + start..origin + offset,
            entries: recorder.entries,
            unknown,
            marks,
        })
    }
}

/// Whether a collection is worth an index. One of unknown length is if a scan has been long.
#[inline]
fn is_long(places: &Places) -> bool {
    ELEMENTS_A_LOOKUP < if places.all.end == END { places.next } else { places.all.len() }
}

impl<K, W: Indexable, O, F, D: Mode, S: Shape, const PATHS: usize> Choose<K, W, O>
    for Joining<F, D, S, PATHS>
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
{
    type Cursor = JoinCursor<PATHS>;
    type Memory = ScanCosts<W::Mark>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        (lookup, account): (&mut JoinCursor<PATHS>, &mut Self::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        if let Some(obstacle) = const { Self::obstacle::<W>() } {
            scanned(self.0.0.1, obstacle);
            return self.0.scan(at, until, meter).0;
        }
        loop {
            let (mut stop, mut is_uncovered) = (END, true);
            if let Some(table) = &account.table {
                let turn = match lookup {
                    JoinCursor::Scanning => Some((END, false)),
                    JoinCursor::Finished => None,
                    _ => self.turn(at, lookup, table),
                };
                let Some(turn) = turn else { return Empty };
                (stop, is_uncovered) = turn;
                if stop > until && matches!(lookup, JoinCursor::Finished) {
                    *lookup = JoinCursor::NotBegun;
                }
            }
            let from = at.1.offset();
            let (out, speed) = self.0.scan(at, stop.min(until), meter);
            let speed = if M::COUNTS && speed != PullState::LOOKUP { 0 } else { speed };
            if speed == PullState::LOOKUP {
                self.0.0.1.remark("Lookup", &["is looked up by the collection itself"]);
            }
            let work = at.1.offset().wrapping_sub(from).unbounded_shr(speed);
            // A way that goes on to another closure is slow, however quickly it was found.
            let work = work.max(usize::from(
                !S::IS_ONE_CLOSURE && speed != PullState::LOOKUP && matches!(out, Full(_)),
            ));
            let counts = if D::IS_EAGER {
                speed != PullState::LOOKUP
            } else {
                work > if S::IS_ONE_CLOSURE { SCANS_PER_INDEXING / S::WEIGHT } else { 0 }
            };
            if is_uncovered && counts {
                account.unreported -= (work * account.weight::<S>(at.1.offset())) as isize;
                if (D::IS_EAGER || account.unreported < 0) && at.1.may_be_listed() {
                    let allowed =
                        if account.table.is_some() { Self::REPORT } else { SCANNED_BEFORE_TABLE };
                    let work =
                        (allowed - core::mem::replace(&mut account.unreported, allowed)) as usize;
                    if let Some(places) = at
                        .1
                        .places()
                        .filter(|places| (D::IS_EAGER || is_long(places)) && !meter.has_refused())
                    {
                        account.unreported = Self::REPORT;
                        let table = account.table.get_or_insert_with(Table::new);
                        if let Some(order) = table.order(&places, work, Self::SCANS_PER_INDEXING) {
                            // The search is not done with a way that has just given a state.
                            let tried =
                                places.offsets().start - usize::from(matches!(out, Full(_)));
                            let built = self.build(at, order, (places.origin, tried), table);
                            table.add(places.owner, built, Self::SCANS_PER_INDEXING);
                        }
                    }
                }
            }
            if matches!(out, Full(_)) || stop >= until || at.1.offset() < stop {
                return out;
            }
        }
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<A, B>(
        &self,
        at: (K, W),
        memory: &mut Self::Memory,
        first: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        if const { Self::obstacle::<W>().is_some() } {
            return self.0.fold(at, &mut (), first, sink);
        }
        // Counting each way would be slower than the plain loop. A first few runs are counted whole.
        if const { !S::IS_ONE_CLOSURE && !D::IS_EAGER && !W::HAS_NODES }
            && memory.table.is_none()
            && let Some(places) = at.1.places()
            && let cost =
                places.offsets().len().saturating_mul(memory.weight::<S>(places.offsets().end))
            && cost <= memory.unreported as usize
        {
            memory.unreported -= cost as isize;
            return self.0.fold(at, &mut (), first, sink);
        }
        fold_by_next((self, memory), at, first, sink)
    }
}
