//! The reductions, taking turns. A fair search goes in rounds, and in each one every open
//! choice tries one way. So round `n` reaches the states whose positions sum to `n`:
//!
//! ```text
//! [m, n, ..] on 1, 2, 3, …    round 0: (1, 1)    round 1: (1, 2) (2, 1)    round 2: (1, 3) …
//! ```

use alloc::collections::VecDeque;
use core::any::Any;
use core::task::Poll;

use crate::engine::{
    Candidates, Chain, Choice, Choose, CursorOnly, Event, Gate, Greedy, Held, Memory, Meter, Not,
    Once, Or, OrCursor, Reduction, Remembering, Repeat, Sharing, Signalling, Straight, WithShared,
};
use crate::matchers::shortcut::Ways;
use crate::types::Either;

pub trait Interleave<I, O>: Reduction<I, O> {
    /// All the cursors that are open within the reduction.
    type Open;

    fn open(&self, at: Self::Cursor) -> Self::Open;

    /// The next state of this round. `Pending` ends the round, and `None` the search.
    fn poll(
        &self,
        open: &mut Self::Open,
        memory: &mut Self::Memory,
        meter: &mut impl Meter,
    ) -> Poll<Option<O>>;
}

/// The next state of this round, if any. Clears `open` when nothing is left for later rounds.
pub(super) fn take_turn<I, O, R: Interleave<I, O>>(
    reduction: &R,
    open: &mut Option<R::Open>,
    memory: &mut R::Memory,
    meter: &mut impl Meter,
) -> Option<O> {
    let Poll::Ready(found) = reduction.poll(open.as_mut()?, memory, meter) else { return None };
    if found.is_none() {
        *open = None;
    }
    found
}

fn end_round<T>(is_finished: bool) -> Poll<Option<T>> {
    if is_finished { Poll::Ready(None) } else { Poll::Pending }
}

macro_rules! without_choices {
    ($([$($generics:tt)*] $reduction:ty),*) => {$(
        impl<I, O, $($generics)*> Interleave<I, O> for $reduction
        where
            Self: Reduction<I, O>,
        {
            type Open = Self::Cursor;

            fn open(&self, at: Self::Cursor) -> Self::Open {
                at
            }

            fn poll(&self, at: &mut Self::Open, memory: &mut Self::Memory, meter: &mut impl Meter) -> Poll<Option<O>> {
                // A `!` searches depth first, but what it has learned was of another state.
                meter.forget();
                Poll::Ready(self.next(at, memory, meter).into_option())
            }
        }
    )*};
}

without_choices!([F, const IS_STEP: bool] Straight<F, IS_STEP>, [R] Not<R>, [R] Once<R>);

/// It searches depth first, and gives one state a round.
impl<S, R, D> Interleave<S, S> for Greedy<R, D>
where
    Self: Reduction<S, S>,
{
    type Open = (Self::Cursor, bool);

    fn open(&self, at: Self::Cursor) -> Self::Open {
        (at, false)
    }

    fn poll(
        &self,
        (at, had_turn): &mut Self::Open,
        memory: &mut Self::Memory,
        meter: &mut impl Meter,
    ) -> Poll<Option<S>> {
        if core::mem::take(had_turn) {
            return end_round(Self::is_spent(at));
        }
        meter.forget();
        *had_turn = true;
        Poll::Ready(self.next(at, memory, meter).into_option())
    }
}

impl<K, W: Ways, O, C: Choose<K, W, O>> Interleave<(K, W), O> for Choice<C> {
    /// With whether it has had its turn in this round.
    type Open = (Self::Cursor, bool);

    fn open(&self, at: Self::Cursor) -> Self::Open {
        (at, false)
    }

    /// No way is skipped, since that would change the order of turns.
    fn poll(
        &self,
        (at, had_turn): &mut Self::Open,
        _: &mut C::Memory,
        meter: &mut impl Meter,
    ) -> Poll<Option<O>> {
        if !core::mem::take(had_turn) {
            if !W::IS_FREE && !meter.allows_step() {
                return Poll::Ready(None);
            }
            if let Poll::Ready(found) = self.0.step(&mut at.state) {
                *had_turn = true;
                return Poll::Ready(found);
            }
        }
        end_round(Self::is_spent(at))
    }
}

/// The runs of one reduction, oldest first.
#[derive(Clone)]
pub struct Queue<T> {
    current: Option<T>,
    waiting: VecDeque<T>,
    /// How many of those waiting still get a turn in this round.
    due: usize,
}

impl<T> Queue<T> {
    fn new(first: Option<T>) -> Self {
        Self { current: first, waiting: VecDeque::new(), due: 0 }
    }

    fn next_of_round<I, O, R: Interleave<I, O, Open = T>>(
        &mut self,
        reduction: &R,
        memory: &mut R::Memory,
        meter: &mut impl Meter,
    ) -> Option<O> {
        loop {
            if let Some(found) = take_turn(reduction, &mut self.current, memory, meter) {
                return Some(found);
            }
            if let Some(run) = self.current.take() {
                self.waiting.push_back(run);
            }
            self.due = self.due.checked_sub(1)?;
            self.current = self.waiting.pop_front();
        }
    }

    /// False if no run is left.
    fn begin_round(&mut self) -> bool {
        self.due = self.waiting.len();
        self.due > 0
    }
}

impl<I, S, O, P: Interleave<I, S>, Q: Interleave<S, O>> Interleave<I, O> for Chain<P, S, Q> {
    type Open = (Option<P::Open>, Queue<Q::Open>);

    fn open(&self, at: Self::Cursor) -> Self::Open {
        (
            at.outer.into_option().map(|outer| self.0.open(outer)),
            Queue::new(at.inner.into_option().map(|inner| self.2.open(inner))),
        )
    }

    fn poll(
        &self,
        (outer, inner): &mut Self::Open,
        memory: &mut Self::Memory,
        meter: &mut impl Meter,
    ) -> Poll<Option<O>> {
        loop {
            if let Some(found) = inner.next_of_round(&self.2, &mut memory.1, meter) {
                return Poll::Ready(Some(found));
            }
            let Some(state) = take_turn(&self.0, outer, &mut memory.0, meter) else {
                return end_round(!inner.begin_round() && outer.is_none());
            };
            inner.current = Some(self.2.open(self.2.start(state)));
        }
    }
}

impl<I: Clone, L, R, P: Interleave<I, L>, Q: Interleave<I, R>> Interleave<I, Either<L, R>>
    for Or<P, Q>
{
    /// With whether the left side has had its turn in this round.
    type Open = (Option<P::Open>, Option<Q::Open>, bool);

    fn open(&self, at: Self::Cursor) -> Self::Open {
        let (left, right) = match at {
            OrCursor::Left(left, waiting) => {
                (Some(left), waiting.into_option().map(|state| self.1.start(state)))
            }
            OrCursor::Right(right) => (None, Some(right)),
        };
        (left.map(|left| self.0.open(left)), right.map(|right| self.1.open(right)), false)
    }

    fn poll(
        &self,
        (left, right, had_turn): &mut Self::Open,
        memory: &mut Self::Memory,
        meter: &mut impl Meter,
    ) -> Poll<Option<Either<L, R>>> {
        if !*had_turn && let Some(found) = take_turn(&self.0, left, &mut memory.0, meter) {
            return Poll::Ready(Some(Either::Left(found)));
        }
        let found = take_turn(&self.1, right, &mut memory.1, meter);
        *had_turn = found.is_some();
        match found {
            Some(found) => Poll::Ready(Some(Either::Right(found))),
            None => end_round(left.is_none() && right.is_none()),
        }
    }
}

impl<I, O, R, const WORDS: usize> Interleave<(Candidates<WORDS>, I), O> for Gate<R>
where
    R: Interleave<(Candidates<WORDS>, I), O>,
{
    type Open = Option<R::Open>;

    fn open(&self, at: Self::Cursor) -> Self::Open {
        at.map(|at| self.reduction.open(at))
    }

    fn poll(&self, open: &mut Self::Open, (): &mut (), meter: &mut impl Meter) -> Poll<Option<O>> {
        open.as_mut().map_or(Poll::Ready(None), |open| {
            self.reduction.poll(open, &mut { R::Memory::NEW }, meter)
        })
    }
}

/// Wrappers that change nothing in a fair search, which keeps no shared memory from one turn to the next.
macro_rules! as_the_inner {
    ($([$($generics:tt)*] $wrapper:ty),*) => {$(
        impl<I, O, R: $crate::search::Interleave<I, O>, $($generics)*> $crate::search::Interleave<I, O> for $wrapper {
            type Open = R::Open;

            fn open(&self, at: R::Cursor) -> R::Open {
                self.0.open(at)
            }

            fn poll(&self, open: &mut R::Open, memory: &mut R::Memory, meter: &mut impl Meter) -> core::task::Poll<Option<O>> {
                self.0.poll(open, memory, meter)
            }
        }
    )*};
}
pub(crate) use as_the_inner;

as_the_inner!([] CursorOnly<R>, [E: Event] Signalling<R, E>);

impl<I, O, R: Interleave<I, O>> Interleave<I, O> for Remembering<R> {
    type Open = (R::Open, R::Memory);

    fn open(&self, (at, memory): Self::Cursor) -> Self::Open {
        (self.0.open(at), memory)
    }

    fn poll(
        &self,
        (open, memory): &mut Self::Open,
        (): &mut (),
        meter: &mut impl Meter,
    ) -> Poll<Option<O>> {
        self.0.poll(open, memory, meter)
    }
}

impl<I, O, R: Interleave<I, O>, X: Memory + Any> Interleave<I, O> for Sharing<R, X> {
    type Open = R::Open;

    fn open(&self, (at, _): Self::Cursor) -> R::Open {
        self.0.open(at)
    }

    fn poll(
        &self,
        open: &mut R::Open,
        memory: &mut R::Memory,
        meter: &mut impl Meter,
    ) -> Poll<Option<O>> {
        self.0.poll(open, memory, &mut WithShared(&mut { X::NEW }, meter))
    }
}

#[derive(Clone)]
pub struct Repetitions<S, T> {
    running: Queue<T>,
    /// A state that a repetition reaches waits a round, so an idle loop starves nothing.
    arrived: VecDeque<S>,
    due: usize,
}

impl<S, O, F: Fn(&S) -> Held<O>, R: Interleave<S, S>> Interleave<S, O> for Repeat<F, R> {
    type Open = Repetitions<S, R::Open>;

    fn open(&self, at: Self::Cursor) -> Self::Open {
        let mut running = Queue::new(at.bottom.map(|at| self.body.open(at)));
        for at in at.above {
            running.waiting.push_back(self.body.open(at));
        }
        running.begin_round();
        let arrived = VecDeque::from_iter(at.arrived);
        Repetitions { running, due: arrived.len(), arrived }
    }

    fn poll(
        &self,
        open: &mut Self::Open,
        memory: &mut Self::Memory,
        meter: &mut impl Meter,
    ) -> Poll<Option<O>> {
        while meter.allows_step() {
            while let Some(state) = open.running.next_of_round(&self.body, memory, meter) {
                open.arrived.push_back(state);
            }
            let due =
                if open.due > 0 && !meter.has_refused() { open.arrived.pop_front() } else { None };
            let Some(state) = due else {
                open.due = open.arrived.len();
                return end_round(!open.running.begin_round() && open.due == 0);
            };
            open.due -= 1;
            let found = (self.exit)(&state).into_option();
            open.running.current = Some(self.body.open(self.body.start(state)));
            if found.is_some() {
                return Poll::Ready(found);
            }
        }
        Poll::Ready(None)
    }
}
