//! The choice that scans, counts what that costs, and then turns to an index.
//!
//! `costs` says when, and `lookup` has all that needs an index.

use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::{needs_drop, replace};
use core::ops::ControlFlow;
use core::task::Poll;

use super::costs::{Copies, OnWays, SCANS_PER_JUMP, ScanCosts, Shape};
use super::lookup::{Ask, JoinCursor, JoinRun, Tried, Turn, locate, scanned};
use super::recorder::Recorder;
use super::table::Table;
use crate::engine::{
    Choice, Choose, END, Empty, Full, Hashes, Held, Memory, Meter, Pull, PullLimit, PullState,
    Scans, Seeking, Sink,
};
use crate::ladder::ladder;
use crate::matchers::shortcut::{Bounds, Ways};
use crate::matchers::{Indexable, NodeId};
use crate::passes::Mode;
use crate::types::Type;

/// A way, or none for the values that are known at once.
type Question<'a, T, const PATHS: usize> = Option<(Option<T>, &'a mut Recorder<PATHS>)>;

/// The mode of a join whose key is a segment with these lengths. An index has only the places of elements, and an
/// empty segment fits after the last one too.
#[derive(Clone, Copy)]
pub struct OfSegment<D>(pub D, pub Bounds);

impl<D: Mode> Mode for OfSegment<D> {
    const IS_EAGER: bool = D::IS_EAGER;
    const IS_IDLE_IF_SHORT: bool = D::IS_IDLE_IF_SHORT;

    #[inline]
    fn is_off(self) -> bool {
        self.1.min == 0
    }

    #[inline]
    fn remark(self, pass: &str, says: &[&str]) {
        self.0.remark(pass, says);
    }
}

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

impl<K: Clone, W: Indexable> WithPlaces<(K, W)> {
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

/// The closure of a join as a function pointer.
#[inline]
#[allow(clippy::type_complexity)]
pub fn pointer<K, W: Ways, O, const PATHS: usize>(
    _: Type<(K, W)>,
    closure: for<'a> fn(
        &'a K,
        &'a mut W,
        &'a mut PullState,
        Question<'a, W::Item, PATHS>,
    ) -> Held<O>,
) -> for<'a> fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O> {
    closure
}

pub struct Joining<F, D, S, const PATHS: usize>(Seeking<Scanning<F, D, PATHS>>, Type<S>);

impl<F: Clone, D: Copy, S, const PATHS: usize> Clone for Joining<F, D, S, PATHS> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<F: Copy, D: Copy, S, const PATHS: usize> Copy for Joining<F, D, S, PATHS> {}

/// Asks the closure of a join its question.
#[inline]
fn asker<K, W: Ways, O, F, const PATHS: usize>(
    closure: &F,
    kept: &K,
) -> impl Fn(&mut W, Option<W::Item>, &mut Recorder<PATHS>)
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    move |ways, way, recorder| {
        closure(kept, ways, &mut PullState::default(), Some((way, recorder)));
    }
}

impl<F, D: Mode, S: Shape + Copies<F>, const PATHS: usize> Joining<F, D, S, PATHS> {
    /// Whether its question is asked through `dyn`, so that the code around that is compiled once for each type of
    /// collection. A debug build would not inline it anyway.
    const IS_CALLED: bool = S::IS_ONE_OF_MANY || cfg!(debug_assertions);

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

    /// Runs code that may not be inlined on copies of the closure and the state. A borrow of either would keep
    /// the whole search out of registers, also during each short scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn on_copies<K: Clone, W: Clone, R>(
        &self,
        at: &mut (K, W),
        run: impl FnOnce(&F, &mut (K, W)) -> R,
    ) -> R {
        let own = &self.0.0.0;
        if const { Self::IS_CALLED || needs_drop::<(K, W)>() } {
            return run(own, at);
        }
        let mut copy = at.clone();
        let result = run(S::copy(own).as_ref().unwrap_or(own), &mut copy);
        at.1 = copy.1;
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turn<K: Clone, W: Indexable, O>(
        &self,
        at: &mut (K, W),
        cursor: &mut JoinCursor<PATHS>,
        table: &Table<W::Mark>,
    ) -> Turn
    where
        F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
    {
        let (mode, mut copy) = (self.0.0.1, *cursor);
        let turn = self.on_copies(at, |closure, (kept, ways)| {
            let ask = asker(closure, kept);
            if const { Self::IS_CALLED } {
                JoinRun::<_, Ask<'_, W, PATHS>, _, OnWays<S, W>, PATHS>::new(ways, &ask, mode)
                    .turn_by_call(&mut copy, table)
            } else {
                JoinRun::<_, _, _, OnWays<S, W>, PATHS>::new(ways, ask, mode).turn(&mut copy, table)
            }
        });
        *cursor = copy;
        turn
    }

    /// Counts the scans since an offset. Gives whether the table should hear of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_due<W: Indexable>(
        &self,
        ways: &W,
        (cursor, costs): (&JoinCursor<PATHS>, &mut ScanCosts<W::Mark>),
        (from, scans): (usize, Scans),
        tried: Tried,
    ) -> bool {
        let offsets = from..ways.offset();
        if tried.is_uncovered {
            return costs.add_scan::<OnWays<S, W>, _>(self.0.0.1, offsets, scans)
                && ways.may_be_listed();
        }
        let (work, has_ended) = match cursor {
            _ if const { !S::HAS_LATE_STEP || W::SKIPS_DUPLICATES } => return false,
            JoinCursor::Looking(_) => (SCANS_PER_JUMP, false),
            JoinCursor::Scanning => {
                (offsets.len().saturating_mul(OnWays::<S, W>::WEIGHT), !tried.has_given_state)
            }
            // A key with one hit has nothing to gain.
            _ => return false,
        };
        costs.table.as_mut().is_some_and(|table| table.checks.add(work, has_ended))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn report<K: Clone, W: Indexable, O>(
        &self,
        at: &mut (K, W),
        costs: &mut ScanCosts<W::Mark>,
        tried: Tried,
    ) where
        F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
    {
        let (mode, so_far) = (self.0.0.1, replace(costs, ScanCosts::NEW));
        *costs = self.on_copies(at, |closure, (kept, ways)| {
            let ask = asker(closure, kept);
            if const { Self::IS_CALLED } {
                JoinRun::<_, Ask<'_, W, PATHS>, _, OnWays<S, W>, PATHS>::new(ways, &ask, mode)
                    .report(so_far, tried)
            } else {
                JoinRun::<_, _, _, OnWays<S, W>, PATHS>::new(ways, ask, mode).report(so_far, tried)
            }
        });
    }
}

impl<K: Clone, W: Indexable, O, F, D: Mode, S: Shape + Copies<F>, const PATHS: usize>
    Choose<K, W, O> for Joining<F, D, S, PATHS>
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState, Question<'a, W::Item, PATHS>) -> Held<O>,
{
    type Cursor = JoinCursor<PATHS>;
    type Memory = ScanCosts<W::Mark>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        (cursor, costs): (&mut JoinCursor<PATHS>, &mut Self::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        if const { D::IS_IDLE_IF_SHORT && M::HAS_SHORT_TARGET } {
            return self.0.scan(&at.0, &mut at.1, until, meter).0;
        }
        if let Some(obstacle) = const { Self::obstacle::<W>() } {
            scanned(self.0.0.1, obstacle);
            return self.0.scan(&at.0, &mut at.1, until, meter).0;
        }
        if self.0.0.1.is_off() {
            scanned(self.0.0.1, "its segment may be empty");
            return self.0.scan(&at.0, &mut at.1, until, meter).0;
        }
        loop {
            let turn = match (&*cursor, &costs.table) {
                (_, None) | (JoinCursor::Uncovered, _) => Some((END, true)),
                (JoinCursor::Scanning, _) => Some((END, false)),
                (JoinCursor::Finished, _) => None,
                (_, Some(table)) => self.turn(at, cursor, table),
            };
            let Some((stop, is_uncovered)) = turn else { return Empty };
            // On a tree, `until` pauses the walk. To pause a jump would only repeat its lookup.
            let until = if W::HAS_NODES && !is_uncovered { END } else { until };
            if stop > until && matches!(cursor, JoinCursor::Finished) {
                *cursor = JoinCursor::NotBegun;
            }
            let from = at.1.offset();
            let (out, speed) = self.0.scan(&at.0, &mut at.1, stop.min(until), meter);
            let has_given = matches!(out, Full(_));
            let (scans, tried) = (
                Scans { states: has_given.into(), speed },
                Tried { is_uncovered, has_given_state: has_given },
            );
            if self.is_due(&at.1, (cursor, costs), (from, scans), tried) && !meter.has_refused() {
                self.report(at, costs, tried);
                if let JoinCursor::Uncovered = cursor {
                    *cursor = JoinCursor::NotBegun;
                }
            }
            if has_given || stop >= until || at.1.offset() < stop {
                return out;
            }
        }
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    fn add_hashes(&self, (kept, ways): &mut (K, W), hashes: &mut Hashes) -> bool {
        let (ask, mode) = (asker(&self.0.0.0, kept), self.0.0.1);
        Self::obstacle::<W>().is_none()
            && JoinRun::<_, Ask<'_, W, PATHS>, _, OnWays<S, W>, PATHS>::new(ways, &ask, mode)
                .add_hashes(hashes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        mut at: (K, W),
        costs: &mut Self::Memory,
        mut folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { (D::IS_IDLE_IF_SHORT && T::HAS_SHORT_TARGET) || Self::obstacle::<W>().is_some() }
        {
            return self.0.fold(at, &mut (), folded, sink);
        }
        // Scans are quicker in a loop of their own, and counted after it. A call with many joins does without that loop,
        // unless each way gives a state.
        let has_loop = const { !(W::HAS_NODES || (S::IS_ONE_CLOSURE && S::IS_ONE_OF_MANY)) };
        let (mut cursor, is_uncovered) = (JoinCursor::default(), !costs.covers(&at.1));
        while !(has_loop && (is_uncovered || matches!(cursor, JoinCursor::Scanning))) {
            let next = self.next(&mut at, (&mut cursor, costs), END, &mut sink.meter());
            let Full(out) = next else {
                sink.proceed()?;
                return ControlFlow::Continue(folded);
            };
            folded = sink.accept(folded, out)?;
        }
        let (from, mut scans) = (at.1.offset(), Scans::default());
        let flow = self.0.fold_scans((&at.0, &mut at.1), folded, sink, &mut scans);
        let tried = Tried { is_uncovered, has_given_state: flow.is_break() };
        if !self.0.0.1.is_off()
            && self.is_due(&at.1, (&cursor, costs), (from, scans), tried)
            && !sink.meter().has_refused()
        {
            self.report(&mut at, costs, tried);
        }
        flow
    }

    #[inline]
    fn tries_each_node(&self, ways: &mut W, costs: &Self::Memory) -> bool {
        let Some(table) = &costs.table else { return true };
        locate(ways, table);
        ways.places().is_none_or(|places| table.from(places.owner, places.next).is_none())
    }

    /// The scan is counted once it has ended. An index would be of no use to it before that.
    /// The closure pulls its ways itself, so a copy of them walks the tree, and gives it one at a time.
    #[inline]
    fn fold_nodes<A, B, T: Sink<O, A, B>>(
        &self,
        (mut at, costs): ((K, W), &mut Self::Memory),
        (sink, first): (&mut T, A),
        enters: impl Fn(&mut T, NodeId) -> bool,
    ) -> ControlFlow<B, A> {
        let (walk, is_complete) = (at.1.clone(), Cell::new(true));
        let folded = walk.visit_nodes(
            (&mut (sink, &mut at), first),
            |(sink, _), node| {
                let is_entered = enters(sink, node);
                is_complete.set(is_complete.get() && is_entered);
                is_entered
            },
            |(sink, (kept, ways)), folded, way| {
                sink.proceed()?;
                ways.give(Some(way));
                match self.0.0.pull(kept, ways, &mut PullState::new(PullLimit::Element)) {
                    Full(out) => sink.accept(folded, out),
                    Empty => ControlFlow::Continue(folded),
                }
            },
        );
        if folded.is_continue() {
            at.1.give(None);
        }
        if let Some(obstacle) = const { Self::obstacle::<W>() } {
            scanned(self.0.0.1, obstacle);
        } else if is_complete.get()
            && costs.add_fold::<OnWays<S, W>, D>(at.1.offset())
            && at.1.may_be_listed()
        {
            self.report(
                &mut at,
                costs,
                Tried { is_uncovered: true, has_given_state: folded.is_break() },
            );
        }
        folded
    }
}
