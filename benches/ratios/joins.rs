//! Patterns that the planner turns into hash joins, against the code with a std `HashMap`.

use std::collections::{BTreeMap, HashMap, HashSet};

use matcher_runtime::prelude::*;

use crate::case::{self, Case, UnorderedPair, numbers};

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

fn phrases(words: &[u32]) -> u64 {
    match_all!(words { [.., phrase @ ..(5), .., #phrase @ .., ..] => u64::from(phrase[0]) }).sum()
}

fn phrases_by_hand(words: &[u32]) -> u64 {
    let (mut earlier, mut sum) = (HashMap::<&[u32], u64>::new(), 0);
    for (before, phrase) in words.windows(5).zip(words.windows(5).skip(5)) {
        *earlier.entry(before).or_default() += 1;
        sum += earlier.get(phrase).unwrap_or(&0) * u64::from(phrase[0]);
    }
    sum
}

fn last_of_each(xs: &[u32]) -> u64 {
    match_all!(xs { [.., &x, ![.., #x, ..] @ ..] => u64::from(x) }).sum()
}

fn last_of_each_by_hand(xs: &[u32]) -> u64 {
    let mut seen = HashSet::with_capacity(xs.len());
    xs.iter().rev().filter(|&&x| seen.insert(x)).map(|&x| u64::from(x)).sum()
}

fn computed_key((users, visits): &Tables) -> u64 {
    match_all!((users, visits) { ([.., (name, id), ..], [.., visit, ..]) if visit.user ^ 1 == *id => u64::from(name ^ visit.page) }).sum()
}

fn computed_key_by_hand((users, visits): &Tables) -> u64 {
    let mut by_key = HashMap::<u32, Vec<&Visit>>::with_capacity(visits.len());
    visits.iter().for_each(|visit| by_key.entry(visit.user ^ 1).or_default().push(visit));
    let of = |id| by_key.get(id).into_iter().flatten();
    users.iter().flat_map(|(name, id)| of(id).map(move |visit| u64::from(name ^ visit.page))).sum()
}

type Record = BTreeMap<&'static str, u32>;

fn records(count: usize) -> Vec<Record> {
    let record = |(parent, id)| Record::from([("id", id), ("parent", parent), ("size", id % 7)]);
    numbers(count, count).into_iter().zip(0..).map(record).collect()
}

fn map_rows(rows: &[Record]) -> u64 {
    match_all!((rows, rows) { ([.., [("parent", id), ..], ..], [.., [("id", #id), ("size", &size), ..], ..]) => u64::from(size) }).sum()
}

fn map_rows_by_hand(rows: &[Record]) -> u64 {
    let mut by_id = HashMap::<u32, Vec<&Record>>::with_capacity(rows.len());
    for row in rows {
        if let Some(&id) = row.get("id") {
            by_id.entry(id).or_default().push(row);
        }
    }
    let parents = rows.iter().filter_map(|row| by_id.get(row.get("parent")?)).flatten();
    parents.filter_map(|parent| parent.get("size")).map(|&size| u64::from(size)).sum()
}

enum Access {
    Write(u32),
    Flush(u32),
    Move(u32),
}

/// Each file has eight accesses, on average.
fn accesses(count: usize) -> Vec<Access> {
    let access = |n: u32| [Access::Write, Access::Flush, Access::Move][n as usize % 3](n / 3);
    numbers(count, count / 8 * 3).into_iter().map(access).collect()
}

fn unflushed(log: &[Access]) -> u64 {
    use Access::{Flush, Move, Write};
    match_all!(log { [.., Write(file), ![.., Flush(#file), ..] @ .., Move(#file), ..] => u64::from(*file) }).sum()
}

fn unflushed_by_hand(log: &[Access]) -> u64 {
    let (mut writes, mut total) = (HashMap::<u32, u64>::with_capacity(log.len() / 8), 0);
    for access in log {
        match *access {
            Access::Write(file) => *writes.entry(file).or_default() += 1,
            Access::Flush(file) => _ = writes.remove(&file),
            Access::Move(file) => total += u64::from(file) * writes.get(&file).unwrap_or(&0),
        }
    }
    total
}

#[derive(Matcher)]
enum Code {
    Define(u32),
    Call(u32),
    Block(Vec<Code>),
}

fn program(count: usize) -> Code {
    let block = |names: &[u32]| {
        let statement = |&n: &u32| [Code::Define, Code::Call][n as usize % 2](n / 2);
        Code::Block(names.iter().map(statement).collect())
    };
    Code::Block(numbers(count, count).chunks(8).map(block).collect())
}

fn calls(program: &Code) -> u64 {
    match_all!(program as CodeMatcher { anywhere(define(name)) & anywhere(call(#name)) => u64::from(*name) }).sum()
}

fn calls_by_hand(program: &Code) -> u64 {
    fn visit(code: &Code, defined: &mut Vec<u32>, called: &mut HashMap<u32, u64>) {
        match code {
            Code::Define(name) => defined.push(*name),
            Code::Call(name) => *called.entry(*name).or_default() += 1,
            Code::Block(all) => all.iter().for_each(|code| visit(code, defined, called)),
        }
    }
    let (mut defined, mut called) = (Vec::new(), HashMap::new());
    visit(program, &mut defined, &mut called);
    defined.iter().map(|name| u64::from(*name) * called.get(name).unwrap_or(&0)).sum()
}

#[derive(Matcher)]
enum Scope {
    Use(u32),
    Let(u32, Vec<Scope>),
}

/// Scopes that nest 200 deep, with some uses in each.
fn scopes(count: usize) -> Scope {
    let names = numbers(count, count / 10);
    let around = |inner: Option<Scope>, (uses, name): (&[u32], u32)| {
        Some(Scope::Let(name, uses.iter().copied().map(Scope::Use).chain(inner).collect()))
    };
    names.chunks(count / 200).zip(0..).fold(None, around).unwrap()
}

fn uses_in_scope(program: &Scope) -> u64 {
    match_all!(program as ScopeMatcher { anywhere(r#let(name, _) & anywhere(r#use(#name))) => u64::from(*name) }).sum()
}

fn uses_in_scope_by_hand(program: &Scope) -> u64 {
    fn visit(scope: &Scope, open: &mut HashMap<u32, u64>) -> u64 {
        match scope {
            Scope::Use(name) => u64::from(*name) * open.get(name).unwrap_or(&0),
            Scope::Let(name, body) => {
                *open.entry(*name).or_default() += 1;
                let total = body.iter().map(|inner| visit(inner, open)).sum();
                *open.entry(*name).or_default() -= 1;
                total
            }
        }
    }
    visit(program, &mut HashMap::new())
}

/// A pattern against its own plain search, on short targets and around the size at which it first builds an index.
macro_rules! against_plain {
    ($name:literal $(and $most:literal)?, $input:expr, |$data:ident| $($call:tt)*) => {
        case::cases(("plain search", $name), &[8, 24, 48, 72, 100, 150, 220, 330, 500 $(, $most)?], $input, |$data| match_all!($($call)*).sum(), |$data| match_all!(@__plain $($call)*).sum())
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
        case::cases(group("computed key"), sizes, tables, computed_key, computed_key_by_hand),
        case::cases(group("rows that are maps"), sizes, records, |rows| map_rows(rows), |rows| map_rows_by_hand(rows)),
        case::cases(group("repeated phrases"), sizes, |count| numbers(count, 30), |xs| phrases(xs), |xs| phrases_by_hand(xs)),
        case::cases(group("nothing between"), sizes, accesses, |log| unflushed(log), |log| unflushed_by_hand(log)),
        case::cases(group("two anywheres"), sizes, program, calls, calls_by_hand),
        case::cases(group("an anywhere inside another"), sizes, scopes, uses_in_scope, uses_in_scope_by_hand),
        against_plain!("successors", random, |xs| xs as Multiset(Eql) { [x, #(x + 1), ..] => u64::from(*x) }),
        against_plain!("few keys", |count| numbers(count, 12), |xs| xs { [.., x, .., #x, ..] => u64::from(*x) }),
        against_plain!("pairing events", log, |log| log { [.., Event::Open(id), .., Event::Close { id: #id, .. }, ..] => u64::from(*id) }),
        against_plain!("alternatives", random, |xs| xs { [.., &x, .., #(x + 1) | #(x + 2), ..] => u64::from(x) }),
        against_plain!("custom matcher", |count| case::edges(count, count / 4), |edges| edges as List(UnorderedPair) { [.., pair(_, &b), .., pair(#b, &c), ..] => u64::from(c) }),
        against_plain!("a few values" and 100_000, random, |xs| (&xs[..5], xs) { ([.., x, ..], [.., before, #x, ..]) => u64::from(*before) }),
        against_plain!("a late test", |count| numbers(count, 12), |xs| xs { [.., a, .., b, ..] if a % 2 == b % 2 && *b > 1 => u64::from(a ^ b) }),
        against_plain!("two anywheres", program, |code| code as CodeMatcher { anywhere(define(name)) & anywhere(call(#name)) => u64::from(*name) }),
        against_plain!("short lazy runs" and 100_000, accesses, |log| log { [.., Access::Write(file), (!Access::Move(_))*?, Access::Move(other), ..] => u64::from(file ^ other) }),
    ]
    .into_iter()
    .flatten()
    .collect()
}
