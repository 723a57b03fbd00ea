//! Parallel search. A cursor is divided into tasks, which rayon runs depth first.

use core::fmt;
use std::{vec, vec::Vec};

use rayon::iter::plumbing::{Folder, Reducer, UnindexedConsumer};
use rayon::prelude::*;

use super::divide::{Divide, MOST_TASKS_AT_ONCE, TASKS_PER_THREAD, enough_tasks};
use super::tasks::Tasks;
use crate::types::Type;

/// How many levels one thread goes down in search of a choice to divide. A loop without choices never has one.
const LEVELS_TO_A_CHOICE: usize = 256;

/// The `ParallelIterator` that [`par_match_all!`](crate::par_match_all) gives.
#[must_use = "a search is lazy and does nothing unless it is consumed"]
pub struct ParMatches<I, R, O, F> {
    reduction: (R, Type<O>),
    body: F,
    state: I,
}

/// The search of `par_match_all!`.
pub fn par_matches<I, R, O, T, F: Fn(O) -> T>(
    state: I,
    reduction: (R, Type<O>),
    body: F,
) -> ParMatches<I, R, O, F> {
    ParMatches { reduction, body, state }
}

impl<I: Send, R, O, T, F> ParallelIterator for ParMatches<I, R, O, F>
where
    R: Divide<I, O, Cursor: Send> + Send + Sync,
    F: Fn(O) -> T + Send + Sync,
    T: Send,
{
    type Item = T;

    fn drive_unindexed<C: UnindexedConsumer<T>>(self, consumer: C) -> C::Result {
        let (reduction, body) = (&self.reduction.0, &self.body);
        // The first task gets the leftmost consumer, as `intersperse` needs.
        let (mut later, mut result) = (vec![reduction.start(self.state)], None);
        while let Some(task) = later.pop().filter(|_| !consumer.full()) {
            let tasks = wave(reduction, task, &mut later);
            if !tasks.is_empty() {
                let tasks = tasks.into_par_iter().with_max_len(TASKS_PER_THREAD);
                let more =
                    tasks.drive_unindexed(Tasks::new(reduction, body, consumer.split_off_left()));
                result = Some(match result {
                    Some(earlier) => consumer.to_reducer().reduce(earlier, more),
                    None => more,
                });
            }
        }
        let (reducer, last) = (consumer.to_reducer(), consumer.into_folder().complete());
        match result {
            Some(result) => reducer.reduce(result, last),
            None => last,
        }
    }
}

impl<I, R, O, F> fmt::Debug for ParMatches<I, R, O, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParMatches").finish_non_exhaustive()
    }
}

/// Divides a task level by level. What does not fit goes on the stack `later`.
fn wave<I, O, R: Divide<I, O>>(
    reduction: &R,
    task: R::Cursor,
    later: &mut Vec<R::Cursor>,
) -> Vec<R::Cursor> {
    let mut tasks = vec![task];
    for _ in 0..LEVELS_TO_A_CHOICE {
        let mut coarse = core::mem::take(&mut tasks).into_iter();
        let mut has_divided = false;
        while let Some(task) = coarse.next() {
            match reduction.divide(task, &mut |part| tasks.push(part)) {
                Ok(()) => has_divided = true,
                Err(whole) => tasks.push(whole),
            }
            if tasks.len() > MOST_TASKS_AT_ONCE {
                later.extend(tasks.drain(MOST_TASKS_AT_ONCE..).chain(coarse).rev());
                return tasks;
            }
        }
        if !has_divided || tasks.len() >= enough_tasks() {
            break;
        }
    }
    tasks
}
