//! Parallel search. A cursor is divided into cursors that, one after the other,
//! give its results. Rayon then runs those depth first.

use core::fmt;
use std::{vec, vec::Vec};

use rayon::iter::plumbing::{Folder, Reducer, UnindexedConsumer};
use rayon::prelude::*;

use crate::engine::{
    Candidates, Each, Either, Gate, Not, Or, OrCursor, Repeat, RepeatCursor, Rule, Seeking, Step, Then, ThenCursor, Type,
    Unlimited,
};

/// Enough tasks for one thread to even out their sizes.
const TASKS_PER_THREAD: usize = 128;
/// The most tasks that are held at once.
const WAVE: usize = 1 << 14;
/// How many levels to go down in search of a choice.
const LEVELS: usize = 256;

/// The `ParallelIterator` that [`par_match_all!`](crate::par_match_all) gives.
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct ParMatches<I, R, O, F> {
    rule: (R, Type<O>),
    body: F,
    state: I,
}

/// The search of `par_match_all!`.
pub fn par_matches<I, R, O, T, F: Fn(O) -> T>(
    state: I,
    rule: (R, Type<O>),
    body: F,
) -> ParMatches<I, R, O, F> {
    ParMatches { rule, body, state }
}

impl<I: Send, R, O, T, F> ParallelIterator for ParMatches<I, R, O, F>
where
    R: Divide<I, O, Cursor: Send> + Send + Sync,
    F: Fn(O) -> T + Send + Sync,
    T: Send,
{
    type Item = T;

    fn drive_unindexed<C: UnindexedConsumer<T>>(self, consumer: C) -> C::Result {
        let (rule, body) = (&self.rule.0, &self.body);
        let mut later = vec![rule.start(self.state)];
        let mut result = consumer.split_off_left().into_folder().complete();
        while let Some(task) = later.pop().filter(|_| !consumer.full()) {
            let found = wave(rule, task, &mut later)
                .into_par_iter()
                .with_max_len(TASKS_PER_THREAD)
                .flat_map_iter(|mut at| {
                    core::iter::from_fn(move || rule.next(&mut at, &mut Unlimited)).fuse().map(body)
                });
            let more = found.drive_unindexed(consumer.split_off_left());
            result = consumer.to_reducer().reduce(result, more);
        }
        consumer.to_reducer().reduce(result, consumer.into_folder().complete())
    }
}

impl<I, R, O, F> fmt::Debug for ParMatches<I, R, O, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParMatches").finish_non_exhaustive()
    }
}

/// Divides a task level by level. What does not fit goes on the stack `later`.
fn wave<I, O, R: Divide<I, O>>(rule: &R, task: R::Cursor, later: &mut Vec<R::Cursor>) -> Vec<R::Cursor> {
    let mut tasks = vec![task];
    for _ in 0..LEVELS {
        let mut coarse = core::mem::take(&mut tasks).into_iter();
        let mut has_divided = false;
        while let Some(task) = coarse.next() {
            match rule.divide(task) {
                Ok(parts) => (has_divided, ()) = (true, tasks.extend(parts)),
                Err(whole) => tasks.push(whole),
            }
            if tasks.len() > WAVE {
                later.extend(tasks.drain(WAVE..).chain(coarse).rev());
                return tasks;
            }
        }
        if !has_divided || tasks.len() >= TASKS_PER_THREAD * rayon::current_num_threads() {
            break;
        }
    }
    tasks
}

/// The parts in order, or the cursor itself if only its last rule is left.
type Divided<C> = Result<Vec<C>, C>;

pub trait Divide<I, O>: Rule<I, O> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        Err(at)
    }
}

fn within<C, D>(divided: Divided<C>, wrap: impl Fn(C) -> D) -> Divided<D> {
    divided.map(|parts| parts.into_iter().map(&wrap).collect()).map_err(&wrap)
}

/// Divides a rule that more work follows: if need be, into the states it leads to.
fn expand<I, O, R: Divide<I, O>, D>(
    rule: &R,
    at: R::Cursor,
    wrap: impl Fn(R::Cursor) -> D,
    follow: impl Fn(O) -> D,
) -> Vec<D> {
    match rule.divide(at) {
        Ok(parts) => parts.into_iter().map(wrap).collect(),
        Err(mut at) => {
            let states = core::iter::from_fn(|| rule.next(&mut at, &mut Unlimited));
            let mut parts: Vec<D> = states.take(WAVE).map(follow).collect();
            if parts.len() == WAVE {
                parts.push(wrap(at));
            }
            parts
        }
    }
}

impl<I, O, F> Divide<I, O> for Step<F> where Self: Rule<I, O> {}
impl<I, O, F> Divide<I, O> for Not<F> where Self: Rule<I, O> {}
impl<I, O, F> Divide<I, O> for Each<F> where Self: Rule<I, O> {}
impl<I, O, F> Divide<I, O> for Seeking<F> where Self: Rule<I, O> {}

impl<I, O, R, const WORDS: usize> Divide<(Candidates<WORDS>, I), O> for Gate<R>
where
    R: Divide<(Candidates<WORDS>, I), O>,
{
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        at.map_or(Ok(Vec::new()), |at| within(self.rule.divide(at), Some))
    }
}

impl<I, S, O, P: Divide<I, S>, Q: Divide<S, O>> Divide<I, O> for Then<P, S, Q> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        let only_outer = |outer| ThenCursor { outer: Some(outer), inner: None };
        let only_inner = |inner| ThenCursor { outer: None, inner: Some(inner) };
        match (at.outer, at.inner) {
            (Some(outer), None) => {
                Ok(expand(&self.0, outer, only_outer, |state| only_inner(self.2.start(state))))
            }
            (None, Some(inner)) => within(self.2.divide(inner), only_inner),
            (outer, inner) => {
                Ok(inner.map(only_inner).into_iter().chain(outer.map(only_outer)).collect())
            }
        }
    }
}

impl<I: Clone, L, R, P: Divide<I, L>, Q: Divide<I, R>> Divide<I, Either<L, R>> for Or<P, Q> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        match at {
            OrCursor::Left(left, Some(state)) => {
                Ok(vec![OrCursor::Left(left, None), OrCursor::Right(self.1.start(state))])
            }
            OrCursor::Left(left, None) => {
                within(self.0.divide(left), |left| OrCursor::Left(left, None))
            }
            OrCursor::Right(right) => within(self.1.divide(right), OrCursor::Right),
        }
    }
}

impl<S: Clone, O, F: Fn(&S) -> Option<O>, R: Divide<S, S>> Divide<S, O> for Repeat<F, R> {
    fn divide(&self, at: Self::Cursor) -> Divided<Self::Cursor> {
        let running = |top| RepeatCursor {
            arrived: None,
            only_exits: false,
            top: Some(top),
            below: Vec::new(),
        };
        match at {
            RepeatCursor { arrived: Some(state), only_exits: false, .. } => {
                let exit = RepeatCursor { only_exits: true, ..self.start(state.clone()) };
                // A `for` exits only at its end, and idle tasks would hide that there is work to divide.
                let exits = (self.exit)(&state).map(|_| exit);
                Ok(exits.into_iter().chain([running(self.body.start(state))]).collect())
            }
            RepeatCursor { top: Some(top), ref below, .. } if below.is_empty() => {
                Ok(expand(&self.body, top, running, |state| self.start(state)))
            }
            whole => Err(whole),
        }
    }
}
