//! A choice whose first atom must equal a value that is known before the choice.

use core::marker::PhantomData;
use core::task::Poll;

use crate::collections::{Container, Referents};
use crate::engine::{Empty, Full, Held, PullLimit, PullState};
use crate::ladder::ladder;
use crate::matchers::shortcut::{Scan, Seek, SeekKey, Ways};
use crate::matchers::{Pulled, Segments, is_primitive};
use crate::terms::Splice;

ladder! {
    @rungs
    Jump,
    /// Compares in the constructor's own loop.
    Sweep,
    /// For `#[x, y] @ ..`, where those are references.
    JumpToReferents,
    /// For `#term @ ..` among operands.
    JumpToOperands,
    OneByOne
}

/// A vectorised sweep for a number counts as 2³ times as quick as a scan, when an index is weighed against it.
const SWEEP_SPEEDUP_LOG2: u32 = 3;

/// Whether the expression of a sought value calls anything.
pub struct Calls<const CALLS: bool>;

/// How do these ways get to this value?
#[inline]
pub fn seeking<'v, const CALLS: bool, W, V: ?Sized>(
    _: &W,
    _: &'v V,
) -> Jump<(W, &'v V, Calls<CALLS>)> {
    Jump(PhantomData)
}

impl<W: Seek<V>, V: ?Sized, C> Jump<(W, &V, C)> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pull(&self, ways: &mut W, value: &V, pull_state: &mut PullState) -> Pulled<W::Item> {
        pull_state.speed = PullState::LOOKUP;
        pull_state.pull(ways, |ways| ways.seek(value))
    }
}

impl<W: SeekKey<V>, V: ?Sized, C> Jump<(W, &V, C)> {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn pull_by_key(
        &self,
        ways: &mut W,
        key: &V,
        pull_state: &mut PullState,
    ) -> Pulled<W::Item> {
        pull_state.speed = PullState::LOOKUP;
        pull_state.pull(ways, |ways| ways.seek_key(key))
    }
}

impl<W: Scan<V>, V: ?Sized, C> Sweep<(W, &V, C)> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pull(&self, ways: &mut W, value: &V, pull_state: &mut PullState) -> Pulled<W::Item> {
        if is_primitive::<V>() {
            pull_state.speed = pull_state.speed.max(SWEEP_SPEEDUP_LOG2);
        }
        let PullLimit::All = pull_state.pull_limit else { return pull_state.way(ways) };
        match ways.next_equal(value) {
            Some(way) => Pulled::Way(way, true),
            None => Pulled::End,
        }
    }
}

impl<'v, W: Seek<Referents<&'v V>>, V: Container + ?Sized, C> JumpToReferents<(W, &'v V, C)> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pull(&self, ways: &mut W, value: &'v V, pull_state: &mut PullState) -> Pulled<W::Item> {
        pull_state.pull(ways, |ways| ways.seek(&Referents(value)))
    }
}

impl<'v, W, V: ?Sized, C, O> JumpToOperands<(W, &'v V, C)>
where
    W: Segments<Element: Splice<'v, V, Operands = O>> + Seek<O>,
{
    #[inline]
    pub fn pull(&self, ways: &mut W, term: &'v V, pull_state: &mut PullState) -> Pulled<W::Item> {
        pull_state.pull(ways, |ways| {
            let (matcher, variant) = ways.operands();
            ways.seek(&matcher.splice(term, variant));
        })
    }
}

impl<W: Ways, V: ?Sized, const CALLS: bool> OneByOne<(W, &V, Calls<CALLS>)> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pull(&self, ways: &mut W, _: &V, pull_state: &mut PullState) -> Pulled<W::Item> {
        if !CALLS && is_primitive::<V>() {
            pull_state.pull_once(ways)
        } else {
            pull_state.way(ways)
        }
    }

    #[cfg_attr(not(debug_assertions), inline)]
    pub fn pull_by_key(
        &self,
        ways: &mut W,
        key: &V,
        pull_state: &mut PullState,
    ) -> Pulled<W::Item> {
        self.pull(ways, key, pull_state)
    }
}

ladder! {
    /// Can a constructor be called twice? An expression runs ahead of a choice only if that has
    /// a way, and of most iterators one learns that only by using one up.
    reopening: Twice, Once
}

/// How many steps the spare ways get to show that they are empty. Their misses may never end.
const STEPS_TO_SHOW_EMPTY: usize = 1 << 10;

impl<A: Clone> Twice<A> {
    pub fn spare(&self, value: &A) -> Option<A> {
        Some(value.clone())
    }

    /// The ways, if there is one.
    #[inline]
    pub fn unless_empty<W: Ways>(&self, atom: A, open: impl Fn(A) -> W) -> Held<W> {
        if const { W::KNOWS_IF_EMPTY } {
            return Once::unless_empty(self, atom, open);
        }
        let mut spare = open(atom.clone());
        match spare.size_hint() {
            (1.., _) => Full(spare),
            _ => match (0..STEPS_TO_SHOW_EMPTY).map(|_| spare.step()).find(Poll::is_ready) {
                Some(Poll::Ready(None)) => Empty,
                _ => Full(open(atom)),
            },
        }
    }
}

impl<A> Once<A> {
    pub fn spare(&self, _: &A) -> Option<A> {
        None
    }

    #[inline]
    pub fn unless_empty<W: Ways>(&self, atom: A, open: impl Fn(A) -> W) -> Held<W> {
        let ways = open(atom);
        if ways.has_way() { Full(ways) } else { Empty }
    }
}
