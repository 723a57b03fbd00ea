//! Tests and keys of an element that may run only after other tests. An index uses them where the search has got to them.

mod common;

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use common::{Counted, agrees, consumed, planned};
use matcher_runtime::prelude::*;
use rayon::prelude::*;

const N: usize = 2000;

/// The scans that pay for an index, and those that pay for its revisions. The plain search takes 500 or more times `N`.
const LINEAR: usize = 100 * N;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Request {
    time: usize,
    user: Counted,
    status: u32,
    error: Option<&'static str>,
}

/// Only the last three fail.
fn log(users: usize) -> Vec<Request> {
    let request = |time| {
        let error = (time + 3 >= N).then_some("out of memory");
        Request {
            time,
            user: Counted((time % users) as i32),
            status: error.map_or(200, |_| 500),
            error,
        }
    };
    (0..N).map(request).collect()
}

macro_rules! is_linear {
    ($($call:tt)*) => {
        let work = planned!($($call)*);
        assert!(work < LINEAR, "{work} comparisons and hashes");
    };
}

#[test]
fn each_form_of_test_removes_hits() {
    for log in [log(1), log(5)] {
        is_linear!(&log { [.., a, .., b, ..] if a.user == b.user && b.status >= 500 => (a.time, b.time) });
        is_linear!(&log { [.., a, .., b, ..] if a.user == b.user && a.time + 1 < b.time && b.error.is_some() => (a.time, b.time) });
        is_linear!(&log { [.., a, .., b, ..] if a.user == b.user && let Some(error) = b.error && error.len() > 3 => (a.time, error) });
        is_linear!(&log { [.., Request { user, .. }, .., Request { user: #user, &time, error: ?(|it| it.is_some()), .. }, ..] => time });
    }
}

#[test]
fn each_kind_of_choice_removes_hits() {
    let (log, set) = (log(3), BTreeSet::from_iter(log(3)));
    let ends = |a: &Request, b: &Request| (a.time, b.time);
    is_linear!(&log as Multiset(Auto) { [a, b, ..] if a.user == b.user && b.status >= 500 => ends(a, b) });
    is_linear!((&log, &set) { ([.., a, ..], [b, ..]) if a.user == b.user && b.status >= 500 => ends(a, b) });
    is_linear!(&log { [.., a, ![.., b if a.user == b.user && b.status >= 500, ..] @ ..] => a.time });
    is_linear!(&log { [.., a, _*?, b, ..] if a.user == b.user && b.status >= 500 => ends(a, b) });
}

struct Person {
    rank: usize,
    name: Counted,
    parent: Option<Counted>,
}

impl Person {
    fn name(&self) -> Counted {
        self.name
    }

    fn parent(&self) -> Option<Counted> {
        self.parent
    }
}

/// Two have each name, and the ranks are out of order.
fn people(count: usize) -> Vec<Person> {
    let person = |n: usize| {
        let (rank, name) = (n * 617 % count, Counted(n as i32 / 2));
        Person { rank, name, parent: (rank % 3 > 0).then_some(Counted(rank as i32 / 2)) }
    };
    (0..count).map(person).collect()
}

#[test]
fn a_computed_key_may_follow_other_tests_and_keys() {
    let (all, ranks) = (people(N), |a: &Person, b: &Person| (a.rank, b.rank));
    is_linear!(&all { [.., a, .., b, ..] if a.rank % 3 == b.rank % 3 && Some(a.name()) == b.parent() => ranks(a, b) });
}

/// An element of low rank seldom gets past the `<`, so this takes several revisions.
#[test]
fn a_key_after_an_ordering_takes_n_log_n() {
    let all = people(5 * N);
    let pairs = || all.chunks(2).map(|pair| (pair[0].rank, pair[1].rank));
    let mut each_once = Vec::from_iter(pairs().map(|(a, b)| (a.min(b), a.max(b))));
    let in_a_bag = consumed!(each_once.clone(), &all as Multiset(Something) {
        [a, b, ..] if a.rank < b.rank && a.name() == b.name() => (a.rank, b.rank),
    });
    each_once = pairs().filter(|(a, b)| a < b).collect();
    let in_a_list = consumed!(each_once.clone(), &all {
        [.., a, .., b, ..] if a.rank < b.rank && let #(a.name) = b.name() => (a.rank, b.rank),
    });
    // The plain searches take 5,000 and 2,500 for each element.
    assert!(in_a_bag.max(in_a_list) < 400 * all.len(), "{in_a_bag} and {in_a_list}");
}

#[test]
fn if_let_may_bind_the_key_and_the_value() {
    let (all, ranks) = (people(N), |a: &Person, b: &Person| (a.rank, b.rank));
    is_linear!(&all { [.., a, .., b, ..] if let Some(parent) = a.parent && parent == b.name => ranks(a, b) });
    is_linear!(&all { [.., a, .., b, ..] if let Some(p) = a.parent() && p.0 > 5 && b.name() == p => ranks(a, b) });
    is_linear!(&all { [.., a, .., b, ..] if let Some(p) = a.parent() && let Some(q) = b.parent() && p == q => ranks(a, b) });
    is_linear!(&all { [.., a, .., b, ..] if let (Some(p), Some(q)) = (a.parent(), b.parent()) && p == q => ranks(a, b) });
    is_linear!(&all { [.., a, .., b, ..] if a.rank != b.rank && let Some(q) = b.parent && q == a.name => ranks(a, b) });
}

#[test]
fn a_field_in_a_some_is_no_late_key() {
    let all = people(N);
    is_linear!(&all { [.., a, .., b, ..] if a.parent == Some(b.name) || b.parent == Some(a.name) => (a.rank, b.rank) });
}

#[derive(Matcher)]
enum Code {
    Call(Counted, usize),
    Block(Vec<Code>),
}

/// Each hit leads to another closure here, so a check may come at any point of a run.
#[test]
fn the_nodes_of_a_tree_are_removed() {
    let code = Code::Block((0..N).map(|line| Code::Call(Counted(0), line)).collect());
    is_linear!(&code as CodeMatcher { anywhere(call(name, _)) & anywhere(call(#name, &line)) if line < 2 => line });
}

#[test]
fn threads_share_what_they_remove() {
    let (log, tests) =
        (Vec::from_iter((0..20 * N).map(|time| (time % 2, time))), AtomicUsize::new(0));
    let is_last = |time| (tests.fetch_add(1, Relaxed), time + 1 == log.len()).1;
    let found =
        par_match_all!(&log { [.., (user, _), .., (#user, &time) if is_last(time), ..] => time });
    assert_eq!(found.count(), log.len() / 2 - 1);
    assert!(tests.into_inner() < 2000 * log.len());
}

#[derive(Clone, Copy)]
struct Parity;

impl Equals<i32> for Parity {
    fn equals(&self, target: &i32, value: &i32) -> bool {
        target % 2 == value % 2
    }
}

#[test]
fn the_key_and_the_other_tests_protect_it() {
    // Each row is a user, a divisor, and whether it is valid. Nobody looks for user 9.
    let rows = Vec::from_iter((0..300).map(|n| match n % 3 {
        0 => (9, 0, true),
        1 => (1, 0, false),
        _ => (1, n, true),
    }));
    let users = [1; 300];
    agrees!((&users, &rows) { ([.., user, ..], [.., (#user, n, true) if 600 / n > 99, ..]) => n });
    agrees!((&users, &rows) { ([.., user, ..], [.., row, ..]) if *user == row.0 && row.1 >= *user && 600 / row.1 > 99 => row });
    agrees!((&users, &rows) { ([.., user, ..], [.., row, ..]) if user % 9 == row.0 && row.2 && 600 / row.1 > 99 => row });

    agrees!((&users, &rows) { ([.., user, ..], [.., row, ..]) if *user == row.0 && row.1 >= *user && 600 / row.1 == user + 1 => row });
    agrees!((&users, &rows) { ([.., user, ..], [.., row, ..]) if row.1 >= *user && let 2 | 3 = 600 / row.1 && row.1 % 2 == *user => row });

    // The search gets to the test of a row's first entry, and never to that of its second.
    let rows = Vec::from_iter((1..300).map(|n| [(1, n), (9, 0)]));
    agrees!((&users, &rows) { ([.., user, ..], [.., [.., (#user, n) if 600 / n > 99, ..], ..]) => n });

    // An equality of the user's stands between two late tests.
    let rows = Vec::from_iter((0..300).map(|n| (1, n % 3, n % 3)));
    agrees!((&users, &rows) as (Auto, List((Eql, Eql, Parity))) {
        ([.., user, ..], [.., (#user, ?(|n| *n < 9), 1 & n) if 600 / n > 99, ..]) => n,
    });

    // The search ends at its first result, and has tried no later row.
    let (tried, rows) = (Cell::new(0), Vec::from_iter((0..300).map(|time| (1, time))));
    let is_late = |time| (tried.set(tried.get().max(time)), time >= 200).1;
    assert_eq!(match_all!((&users, &rows) { ([.., user, ..], ![.., (#user, &time) if is_late(time), ..]) => user }).count(), 0);
    assert_eq!(tried.get(), 200);
}

#[test]
fn a_hit_stays_if_it_has_failed_only_for_some_values() {
    let rows = Vec::from_iter((0..300).map(|time| (time % 2, time)));
    let limits = Vec::from_iter((0..300).rev());
    agrees!((&limits, &rows) { ([.., limit, ..], [.., row, ..]) if limit % 2 == row.0 && row.1 > *limit && row.1 % 3 == 0 => row });

    // These keys have no hash, so each row is a hit for each value.
    let rows = Vec::from_iter((0..300).map(|time| (f64::from(time % 7), time)));
    agrees!((&limits, &rows) { ([.., &limit, ..], [.., (#(f64::from(limit % 7)), time) if time % 3 == 0, ..]) => time });

    // The other tag of a row is another way to it.
    let rows = Vec::from_iter((0..300).map(|n| vec![(0, false), (n % 2, true)]));
    agrees!((&limits, &rows) { ([.., limit, ..], [.., [.., (#(limit % 2), ?(|it| *it)), ..] at place, ..]) => place });
}
