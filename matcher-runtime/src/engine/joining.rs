//! A [`Seeking`] choice that turns to an index: the pass Join.
//!
//! A short scan pays for two tests: whether the site looks up, and whether the scan was long. All
//! else is in cold functions, which take the cursor by value so that it can stay in registers.

use core::mem::take;
use core::ops::ControlFlow::{self, Break, Continue};
use core::task::Poll;

use super::choose::in_role;
use super::dead_ends::{gives_up, pass, run_out};
use super::held::held;
use super::seeking::{Halt, fold_by_next};
use super::{
    Attempt, Empty, Feed, Full, Held, Meter, Pace, Reduction, Role, Seeker, Seeking, Sink, Type,
    Unlimited,
};
use crate::collections::SCANNED;
use crate::indexes::{Table, Ticket, Turn};
use crate::matchers::shortcut::Ways;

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
    state: Type<(K, W)>,
    _: Type<S>,
    reduce: F,
) -> (Joining<F, N, S, L>, Type<O>)
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed<W::Item>) -> Held<O>,
{
    (Joining(super::seeking(state, reduce).0, Type::NEW), Type::NEW)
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
        F: Seeker<K, W, O>,
    {
        if const { M::REMEMBERS && Self::can_index::<W>() } {
            if *ticket == Ticket::SPENT {
                return Empty;
            }

            if let Some(mut table) = meter.indexes().and_then(|indexes| indexes.lend(S::NUMBER)) {
                let lookup = (held!(state.take()), *ticket);
                let ((at, new), outcome) = L::lend(&self.0.0, |closure| {
                    if const { M::COUNTS } {
                        follow_trail((closure, S::NUMBER), lookup, &mut table, meter)
                    } else {
                        look_up((closure, S::NUMBER), lookup, &mut table)
                    }
                });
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
            (self.0.metered(at, meter), 0)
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

/// The usual lookup, which needs no trail: all values are known at once, and one index has all places.
#[cold]
#[inline(never)]
fn look_up<K, W: Ways, O>(
    (closure, site): (&impl Seeker<K, W, O>, u32),
    ((kept, mut ways), ticket): Lookup<K, W>,
    table: &mut Table,
) -> Outcome<K, W, O> {
    let mut asked = Feed { key: Some(table.new_key()), ..Feed::new(Pace::Asking) };
    let places = ways.places().filter(|_| ticket == Ticket::NONE);
    let direct = places.and_then(|places| {
        closure(&kept, &mut ways, &mut asked);
        table.direct(site, asked.key.as_ref().filter(|_| !asked.has_more_values)?, places)
    });
    let Some(mut candidates) = direct else {
        return follow_trail((closure, site), ((kept, ways), ticket), table, &mut Unlimited);
    };
    while let Some(offset) = candidates.next() {
        if ways.jump(offset)
            && let Full(out) = closure(&kept, &mut ways, &mut Feed::new(Pace::Candidate))
        {
            let ticket = if candidates.stop(offset) { Ticket::SPENT } else { ticket };
            return (((kept, ways), ticket), Break(Full(out)));
        }
        if !candidates.pay() {
            return (((kept, ways), ticket), Continue(true));
        }
    }
    candidates.stop(0);
    (((kept, ways), Ticket::SPENT), Break(Empty))
}

/// Any lookup.
#[cold]
#[inline(never)]
fn follow_trail<K, W: Ways, O>(
    (closure, site): (&dyn Seeker<K, W, O>, u32),
    ((kept, mut ways), mut ticket): Lookup<K, W>,
    table: &mut Table,
    meter: &mut impl Meter,
) -> Outcome<K, W, O> {
    let mut feed = Feed::new(Pace::Asking);
    if !table.has_trail(site, ticket) {
        feed.key = Some(table.new_key());
        closure(&kept, &mut ways, &mut feed);
        if let Some(key) = feed.key.take() {
            ticket = table.begin(site, key, feed.has_more_values);
        }
    }
    let outcome = loop {
        let is_last = match table.turn(site, &mut ways, feed.key_of) {
            Turn::Try { is_last } => is_last,
            Turn::Scan { for_now } => break Continue(for_now),
            Turn::End => break Break(Empty),
        };
        // As in a scan, passing a duplicate is no step.
        if !matches!(feed.halt, Halt::Passed) && !meter.allows_step() {
            break Break(Empty);
        }
        (feed.pace, feed.halt, feed.key) = (Pace::Candidate, Halt::Not, table.open_key(site));
        let out = closure(&kept, &mut ways, &mut feed);
        if let Some(key) = feed.key.take() {
            table.tried(site, key, matches!(out, Full(_)));
        }
        if is_last {
            ticket = Ticket::SPENT;
        }
        if is_last || matches!((&out, feed.halt), (Full(_), _) | (_, Halt::Finished)) {
            break Break(out);
        }
    };
    (((kept, ways), ticket), outcome)
}

type Lookup<K, W> = ((K, W), Ticket);
/// With the next state. Or else a scan is to find it, and this says whether the site goes on scanning.
type Outcome<K, W, O> = (Lookup<K, W>, ControlFlow<Held<O>, bool>);

impl<K, W: Ways, O, F: Seeker<K, W, O>, N, S: Site, L: Lender<F>> Attempt<JoinCursor<(K, W)>, O>
    for Joining<F, N, S, L>
{
    #[inline]
    fn attempt(&self, (state, ticket): &mut JoinCursor<(K, W)>) -> Poll<Option<O>> {
        if let Full(at) = state
            && *ticket != Ticket::SPENT
        {
            self.0.attempt(at)
        } else {
            Poll::Ready(None)
        }
    }
}

impl<K, W: Ways, O, F: Seeker<K, W, O>, N: Role, S: Site, L: Lender<F>> Reduction<(K, W), O>
    for Joining<F, N, S, L>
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
        let mut at = (Full(state), Ticket::NONE);
        fold_by_next!(self, at, folded, sink)
    }
}
