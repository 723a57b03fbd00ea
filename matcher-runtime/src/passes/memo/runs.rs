//! The memos of a run that takes its elements in one go, and then gives them back.
//!
//! Such a memo holds the places after the run's elements. If the search has been at one, it has failed
//! from there with every longer run too. So the run stops there, and only the earlier ends are tried.

use super::arrival::{Arrival, Here};
use super::counts::{Keyed, RepetitionKey};
use super::memos::{Block, members};
use crate::collections::{Sequence, Source};
use crate::engine::{END, Hook, Then};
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
        // It cannot stop before its least count, so places that may all lie before that would only hide later ones.
        let least = run.count.bounds.min.saturating_sub(1).saturating_mul(S::OFFSETS.widest());
        let too_near = least.saturating_add(origin + offset).min(END - 1);
        for memo in members(own.set) {
            if let Some(held) = memos.state().first_run_after(memo, too_near)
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

/// `IS_FIRST` says that no other memo or loop comes before the run.
#[derive(Clone, Copy)]
pub struct OfRun<D, X, const MEMOS: u64, const IS_FIRST: bool>(pub D, pub X);

impl<K, W: Watched, D: Mode, F, X: Block, const MEMOS: u64, const IS_FIRST: bool> Hook<K, W>
    for Keyed<OfRun<D, Type<X>, MEMOS, IS_FIRST>, F>
where
    F: Fn(&K) -> RepetitionKey,
{
    type Shared = X;
    /// Whether it has begun.
    type Cursor = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before(
        &self,
        (kept, ways): &mut (K, W),
        has_begun: &mut bool,
        memos: Option<&mut X>,
    ) -> Option<usize> {
        let had_begun = core::mem::replace(has_begun, true);
        let Some(memos) = memos else { return Some(END) };
        let least = if (IS_FIRST || W::AT_MOST_ONE) && !D::IS_EAGER { SHORT_RUN } else { 0 };
        let own = RunMemos { set: MEMOS, key: self.1(kept), least, is_eager: D::IS_EAGER };
        if !had_begun {
            super::remark(self.0.0);
            ways.begin(memos, own);
        }
        if !ways.has_own_places() {
            return Some(END);
        }
        ways.skip_failed(memos, own);
        Some(ways.offset() + 1)
    }

    #[inline]
    fn after(&self, (_, ways): &mut (K, W), _: &mut bool, _: &mut X, has_state: bool) -> Then {
        let has_more = ways.has_own_places() && ways.size_hint().0 > 0;
        if has_more && !has_state { Then::TryAgain } else { Then::Return }
    }
}
