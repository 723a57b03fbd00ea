//! Patterns that the planner turns into hash joins, against the code with a std `HashMap`.

use std::collections::{HashMap, HashSet};

use matcher_runtime::prelude::*;

use crate::case::{self, Case, numbers};

struct Visit {
    user: u32,
    page: u32,
}

type Tables = (Vec<(u32, u32)>, Vec<Visit>);

fn tables(count: usize) -> Tables {
    let visits =
        numbers(count, count).into_iter().zip(0..).map(|(user, page)| Visit { user, page });
    ((0..count as u32).map(|id| (id ^ 5, id)).collect(), visits.collect())
}

fn join((users, visits): &Tables) -> u64 {
    match_all!((users, visits) { ([.., (name, id), ..], [.., Visit { user: #id, page }, ..]) => u64::from(name ^ page) }).sum()
}

fn join_by_hand((users, visits): &Tables) -> u64 {
    let mut by_user = HashMap::<u32, Vec<&Visit>>::with_capacity(visits.len());
    visits.iter().for_each(|visit| by_user.entry(visit.user).or_default().push(visit));
    let of = |id| by_user.get(id).into_iter().flatten();
    users.iter().flat_map(|(name, id)| of(id).map(move |visit| u64::from(name ^ visit.page))).sum()
}

fn two_sum(xs: &[u32]) -> u64 {
    let total = xs.len() as u32;
    match_all!(xs as Multiset(Eql) { [a, #(total - a), ..] => u64::from(*a) }).sum()
}

fn two_sum_by_hand(xs: &[u32]) -> u64 {
    let (total, mut counts) = (xs.len() as u32, HashMap::<u32, u64>::with_capacity(xs.len()));
    xs.iter().for_each(|&x| *counts.entry(x).or_default() += 1);
    let partners =
        |a| counts.get(&(total - a)).map_or(0, |count| count - u64::from(2 * a == total));
    xs.iter().map(|&a| u64::from(a) * partners(a)).sum()
}

enum Event {
    Open(u32),
    Close { id: u32, late: bool },
}

/// Each request is closed some hundred events later.
fn log(count: usize) -> Vec<Event> {
    let delays = numbers(count / 2, 1000).into_iter().zip(0..);
    let both = |(delay, id): (u32, u32)| {
        [(id, Event::Open(id)), (id + delay, Event::Close { id, late: delay > 500 })]
    };
    let mut timed: Vec<_> = delays.flat_map(both).collect();
    timed.sort_by_key(|(time, _)| *time);
    timed.into_iter().map(|(_, event)| event).collect()
}

fn late(log: &[Event]) -> u64 {
    match_all!(log { [.., Event::Open(id), .., Event::Close { id: #id, late: true }, ..] => u64::from(*id) }).sum()
}

fn late_by_hand(log: &[Event]) -> u64 {
    let (mut opened, mut total) = (HashMap::<u32, u64>::with_capacity(log.len() / 2), 0);
    for event in log {
        match *event {
            Event::Open(id) => *opened.entry(id).or_default() += 1,
            Event::Close { id, late: true } => {
                total += u64::from(id) * opened.get(&id).unwrap_or(&0)
            }
            Event::Close { .. } => {}
        }
    }
    total
}

fn last_of_each(xs: &[u32]) -> u64 {
    match_all!(xs { [.., &x, ![.., #x, ..] @ ..] => u64::from(x) }).sum()
}

fn last_of_each_by_hand(xs: &[u32]) -> u64 {
    let mut seen = HashSet::with_capacity(xs.len());
    xs.iter().rev().filter(|&&x| seen.insert(x)).map(|&x| u64::from(x)).sum()
}

/// A pattern against its own plain search, around the size at which it first builds an index.
macro_rules! against_plain {
    ($name:literal, $input:expr, |$data:ident| $($call:tt)*) => {
        case::cases(("plain search", $name), &[48, 72, 100, 150, 220, 330, 500], $input, |$data| match_all!($($call)*).sum(), |$data| match_all!(@__plain $($call)*).sum())
    };
}

pub fn cases() -> Vec<Case> {
    let (sizes, random) = (&[100_000, 1_000_000], |count| numbers(count, count));
    let group = |name| ("std HashMap", name);
    [
        case::cases(group("join"), sizes, tables, join, join_by_hand),
        case::cases(group("two-sum"), sizes, random, |xs| two_sum(xs), |xs| two_sum_by_hand(xs)),
        case::cases(group("pairing events"), sizes, log, |log| late(log), |log| late_by_hand(log)),
        case::cases(group("last of each"), sizes, random, |xs| last_of_each(xs), |xs| last_of_each_by_hand(xs)),
        against_plain!("successors", random, |xs| xs as Multiset(Eql) { [x, #(x + 1), ..] => u64::from(*x) }),
        against_plain!("few keys", |count| numbers(count, 12), |xs| xs { [.., x, .., #x, ..] => u64::from(*x) }),
        against_plain!("pairing events", log, |log| log { [.., Event::Open(id), .., Event::Close { id: #id, .. }, ..] => u64::from(*id) }),
    ]
    .into_iter()
    .flatten()
    .collect()
}
