//! The memos of a run that takes its elements in one go, and then gives them back.
//!
//! Such a memo holds the places after the run's elements. If the search has been at one, it has failed
//! from there with every longer run too. So the run stops there, and only the earlier ends are tried.

use core::ops::ControlFlow;
use core::task::Poll;

use super::arrival::{Arrival, Here};
use super::counts::RepetitionKey;
use super::memos::{Block, members};
use crate::collections::{Sequence, Source};
use crate::engine::{Choice, Choose, END, Empty, Full, Held, Meter, Sink, fold_by_next};
use crate::matchers::few_ways::Single;
use crate::matchers::runs::{BagRun, HasPlace, ListRun, Shorter};
use crate::matchers::shortcut::Ways;
use crate::passes::Mode;
use crate::slices::runs::{End, OnlyWay};
use crate::types::Type;

/// The site after a repetition. An empty one leaves open whether a repetition around it has taken anything.
#[inline]
pub fn repeated<P: HasPlace>(list: &P, key: RepetitionKey, has_advanced: bool) -> (Here, Arrival) {
    let key = list.count().map_or(key, |count| key.and(count));
    (Here, Arrival::new(list.place().filter(|_| has_advanced), key, P::IS_LAZY))
}

/// A run of fewer elements is not noted if it is the first of its pattern, or gives nothing back. Noting takes as long
/// as reading them again, and the later runs have memos of their own, so a failure is slower by this factor at most.
const SHORT_RUN: usize = 8;

/// The memos of one run, and how it uses them.
#[derive(Clone, Copy)]
pub struct RunMemos {
    set: u64,
    key: RepetitionKey,
    /// A run of fewer elements need not be noted.
    least: usize,
    is_eager: bool,
}

impl RunMemos {
    /// The place in them of the run's offset 0, and the offset that it has reached.
    #[inline]
    fn position<M, S: Sequence>(self, run: &ListRun<M, S>) -> Option<(usize, usize)> {
        let (origin, offset) = run.position()?;
        Some((self.key.place(origin + offset)? - offset, offset))
    }
}

/// The ways of a choice before such a run, or after it.
pub trait Watched: Ways {
    /// Before the first way.
    #[inline]
    fn begin<X: Block>(&mut self, _memos: &mut X, _own: RunMemos) {}

    /// Whether each way is a place of its own to the memos.
    #[inline]
    fn has_own_places(&self) -> bool {
        false
    }

    /// Passes over such ways as long as they have failed.
    #[inline]
    fn skip_failed<X: Block>(&mut self, _memos: &mut X, _own: RunMemos) {}
}

impl<B: Clone, M: Clone, S: Source> Watched for OnlyWay<BagRun<B, M, S>, false> {}
impl<B: Clone, M: Clone, S: Source> Watched for End<BagRun<B, M, S>> {}
impl<T> Watched for Single<T> {}

impl<M, S: Sequence> Watched for OnlyWay<ListRun<M, S>, false> {
    /// Tells the run of the nearest places ahead that a memo holds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin<X: Block>(&mut self, memos: &mut X, own: RunMemos) {
        let Some(run) = self.0.as_mut().filter(|run| !run.is_bounded()) else { return };
        let Some((origin, offset)) = own.position(run) else { return };
        for memo in members(own.set) {
            if let Some(held) = memos.state().first_run_after(memo, origin + offset)
                && let start = held.start.max(origin + offset + 1) - origin
                && start < run.failed.0.start
            {
                run.failed = (start..held.end - origin, 1 << memo);
            }
        }
    }
}

/// Notes all the ends of a run that has taken its elements.
#[cfg_attr(not(debug_assertions), inline(always))]
fn note<M, S: Sequence, X: Block>(run: &ListRun<M, S>, memos: &mut X, own: RunMemos) {
    if run.count.done < own.least && !run.has_failed() {
        return;
    }
    let Some(((origin, last), first)) =
        own.position(run).filter(|_| !run.is_bounded()).zip(run.first_end())
    else {
        return;
    };
    for memo in members(own.set) {
        memos.state().visit(memo, origin + first..origin + last + 1, (S::IS_LAZY, own.is_eager));
    }
    if run.has_failed() {
        memos.skip_for(run.failed.1);
    }
}

impl<M: Clone, S: Sequence> Watched for End<ListRun<M, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin<X: Block>(&mut self, memos: &mut X, own: RunMemos) {
        if let Some(run) = &self.0 {
            note(run, memos, own);
        }
    }
}

impl<M: Clone, S: Sequence> Watched for Shorter<M, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin<X: Block>(&mut self, memos: &mut X, own: RunMemos) {
        note(&self.run, memos, own);
    }

    /// How far a bounded run can go depends on where it began.
    #[inline]
    fn has_own_places(&self) -> bool {
        self.run.is_bounded()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_failed<X: Block>(&mut self, memos: &mut X, own: RunMemos) {
        while self.settle()
            && !self.is_empty_run()
            && let Some(place) = self.run.place().and_then(|place| own.key.place(place))
        {
            let knows = |&memo: &usize| {
                memos
                    .state()
                    .visit(memo, place..place + 1, (S::IS_LAZY, own.is_eager))
                    .contains(&place)
            };
            let Some(memo) = members(own.set).find(knows) else { return };
            memos.skip_for(1 << memo);
            self.skip_end();
        }
    }
}

pub struct OfRun<C, D, F, X, const MEMOS: u64, const IS_FIRST: bool>(C, D, F, Type<X>);

impl<C: Clone, D: Copy, F: Copy, X, const MEMOS: u64, const IS_FIRST: bool> Clone
    for OfRun<C, D, F, X, MEMOS, IS_FIRST>
{
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1, self.2, self.3)
    }
}

#[inline]
pub fn run<X, const MEMOS: u64, const IS_FIRST: bool, C, D, F: Fn(&K) -> RepetitionKey, K, W, O>(
    (choice, output): (Choice<C>, O),
    mode: D,
    (_, key): (Type<(K, W)>, F),
) -> (Choice<OfRun<C, D, F, X, MEMOS, IS_FIRST>>, O) {
    (Choice(OfRun(choice.0, mode, key, Type::NEW)), output)
}

impl<K, W: Watched, O, C, D, F, X, const MEMOS: u64, const IS_FIRST: bool> Choose<K, W, O>
    for OfRun<C, D, F, X, MEMOS, IS_FIRST>
where
    C: Choose<K, W, O>,
    D: Mode,
    F: Fn(&K) -> RepetitionKey,
    X: Block,
{
    /// With whether it has begun.
    type Cursor = (C::Cursor, bool);
    type Memory = C::Memory;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        ((cursor, has_begun), memory): (&mut Self::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        let least = if (IS_FIRST || W::AT_MOST_ONE) && !D::IS_EAGER { SHORT_RUN } else { 0 };
        let own = RunMemos { set: MEMOS, key: self.2(&at.0), least, is_eager: D::IS_EAGER };
        if !core::mem::replace(has_begun, true)
            && let Some(memos) = meter.shared::<X>()
        {
            self.1.remark("Memo", &["is not tried again where it has failed"]);
            at.1.begin(memos, own);
        }
        if !at.1.has_own_places() {
            return self.0.next(at, (cursor, memory), until, meter);
        }
        while at.1.size_hint().0 > 0 && !meter.has_refused() {
            meter.shared::<X>().into_iter().for_each(|memos| at.1.skip_failed(memos, own));
            let one_way = (at.1.offset() + 1).min(END - 1);
            if let out @ Full(_) = self.0.next(at, (cursor, memory), one_way, meter) {
                return out;
            }
        }
        Empty
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        at: (K, W),
        memory: &mut C::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        fold_by_next((self, memory), at, first, sink)
    }
}
