//! A [`Seeking`] choice that turns to an index: the pass Join.
//!
//! A short scan pays for two tests: whether the site looks up, and whether the scan was long. All
//! else is in `lookup`.

use core::mem::take;
use core::ops::ControlFlow::{self, Break, Continue};
use core::task::Poll;

use super::choose::{in_role, metered};
use super::dead_ends::{gives_up, pass, run_out};
use super::held::held;
use super::lookup::{follow_trail, look_up};
use super::seeking::fold_by_next;
use super::{
    Attempt, Empty, Feed, Full, Held, Meter, Reduction, Role, Seeker, Seeking, Sink, Type,
    Unlimited,
};
use crate::collections::SCANNED;
use crate::indexes::Ticket;
use crate::matchers::shortcut::Ways;

/// The first joins of an arm get code of their own for the usual lookup. The macros know it too.
const QUICK_SITES: u32 = 3;

/// What the macros know of one join.
pub trait Site {
    const NUMBER: u32;
    /// Two elements that are `==` have the same key, as tuples do.
    const IS_PART: bool;
    /// How much slower than usual a scan is.
    const WEIGHT: usize;
    /// False if the key lies behind a constructor that only the search may call.
    const HAS_KEY: bool = true;
}

pub struct Keyless;

impl Site for Keyless {
    const NUMBER: u32 = 0;
    const IS_PART: bool = false;
    const WEIGHT: usize = 1;
    const HAS_KEY: bool = false;
}

pub struct At<const NUMBER: u32, const IS_PART: bool, const IS_BRANCHY: bool>;

impl<const NUMBER: u32, const IS_PART: bool, const IS_BRANCHY: bool> Site
    for At<NUMBER, IS_PART, IS_BRANCHY>
{
    const NUMBER: u32 = NUMBER;
    const IS_PART: bool = IS_PART;
    const WEIGHT: usize = if IS_BRANCHY { 4 } else { 1 };
}

/// How a cold function gets the closure. A reference would keep the whole search out of registers.
pub trait Lender<F> {
    fn lend<R>(closure: &F, work: impl FnOnce(&F) -> R) -> R;
}

pub struct ByCopy;
pub struct ByReference;

impl<F: Copy> Lender<F> for ByCopy {
    #[inline]
    fn lend<R>(&closure: &F, work: impl FnOnce(&F) -> R) -> R {
        work(&closure)
    }
}

impl<F> Lender<F> for ByReference {
    #[inline]
    fn lend<R>(closure: &F, work: impl FnOnce(&F) -> R) -> R {
        work(closure)
    }
}

pub struct Joining<F, N, S, L>(Seeking<F, N>, Type<(S, L)>);

impl<F: Clone, N: Clone, S, L> Clone for Joining<F, N, S, L> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<F: Copy, N: Copy, S, L> Copy for Joining<F, N, S, L> {}

#[inline]
pub fn joining<N, S, L, K, W: Ways, O, F>(
    _: Type<(K, W)>,
    _: Type<S>,
    reduce: F,
) -> (Joining<F, N, S, L>, Type<O>)
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed<W::Item>) -> Held<O>,
{
    (Joining(Seeking(reduce, Type::NEW), Type::NEW), Type::NEW)
}

/// The state is absent only while a cold function has it.
pub type JoinCursor<I> = (Held<I>, Ticket);

impl<F, N, S: Site, L: Lender<F>> Joining<F, N, S, L> {
    const fn can_index<W: Ways>() -> bool {
        S::HAS_KEY && W::HAS_PLACES && (S::IS_PART || !W::SKIPS_DUPLICATES)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search<K, W: Ways, O, M: Meter>(
        &self,
        (state, ticket): &mut JoinCursor<(K, W)>,
        meter: &mut M,
    ) -> Held<O>
    where
        F: Seeker<K, W, O, W::Item>,
    {
        if const { M::REMEMBERS && Self::can_index::<W>() } {
            if *ticket == Ticket::SPENT {
                return Empty;
            }

            if let Some(mut table) = meter.indexes().and_then(|indexes| indexes.lend(S::NUMBER)) {
                let lookup = (held!(state.take()), *ticket);
                // A closure that captured the meter would keep all the memory out of registers.
                let (closure, site, lent) = (&self.0.0, S::NUMBER, &mut *table);
                let ((at, new), outcome) = if const { M::COUNTS } {
                    follow_trail((closure, site), lookup, lent, meter)
                } else if const { S::NUMBER >= QUICK_SITES } {
                    L::lend(closure, move |own| {
                        follow_trail((own, site), lookup, lent, &mut Unlimited)
                    })
                } else {
                    L::lend(closure, move |own| look_up((own, site), lookup, lent))
                };
                (*state, *ticket) = (Full(at), new);
                if let Some(indexes) = meter.indexes() {
                    indexes.take_back(table, S::NUMBER, matches!(outcome, Continue(true)));
                }
                if let Break(out) = outcome {
                    return out;
                }
            }
        }
        let at = held!(state);
        let from = at.1.offset();
        let (out, speed) = if const { M::COUNTS } {
            (metered(meter, || self.0.step(at)), 0)
        } else {
            self.0.scan(&at.0, &mut at.1, meter)
        };
        if const { M::REMEMBERS && Self::can_index::<W>() } {
            let work = at.1.offset().wrapping_sub(from).unbounded_shr(speed);
            if work > SCANNED
                && let Some(indexes) = meter.indexes()
            {
                *indexes = take(indexes).charged(S::NUMBER, at.1.places(), work * S::WEIGHT, speed);
            }
        }
        out
    }
}

impl<K, W: Ways, O, F: Seeker<K, W, O, W::Item>, N, S: Site, L: Lender<F>>
    Attempt<JoinCursor<(K, W)>, O> for Joining<F, N, S, L>
{
    #[inline]
    fn attempt(&self, (state, ticket): &mut JoinCursor<(K, W)>) -> Poll<Option<O>> {
        if let Full(at) = state
            && *ticket != Ticket::SPENT
        {
            self.0.step(at)
        } else {
            Poll::Ready(None)
        }
    }
}

impl<K, W: Ways, O, F: Seeker<K, W, O, W::Item>, N: Role, S: Site, L: Lender<F>>
    Reduction<(K, W), O> for Joining<F, N, S, L>
{
    type Cursor = JoinCursor<(K, W)>;

    const LEAVES: usize = 1;
    const AT_MOST_ONE: bool = W::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: (K, W)) -> Self::Cursor {
        (Full(state), Ticket::NONE)
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<(K, W)> {
        at.0.into_option().filter(|_| at.1 != Ticket::SPENT)
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.1 == Ticket::SPENT || at.0.is_empty_or(|(_, ways)| ways.size_hint().1 == Some(0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Held<O> {
        in_role!(&held!(&at.0).1, meter, self.search(at, meter))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: (K, W),
        mut folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { !T::REMEMBERS || (N::IS_IDLE && !Self::can_index::<W>()) } {
            return self.0.fold(state, folded, sink);
        }
        if const { S::NUMBER >= QUICK_SITES } {
            return run_apart(self, state, folded, sink);
        }
        let mut at = self.start(state);
        fold_by_next!(self, at, folded, sink)
    }
}

/// The optimiser's time grows steeply with the depth of the loops in one function.
#[inline(never)]
fn run_apart<K, W: Ways, O, A, B>(
    choice: &impl Reduction<(K, W), O>,
    state: (K, W),
    mut folded: A,
    sink: &mut impl Sink<O, A, B>,
) -> ControlFlow<B, A> {
    let mut at = choice.start(state);
    fold_by_next!(choice, at, folded, sink)
}
