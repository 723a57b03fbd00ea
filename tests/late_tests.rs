//! A test of the element alone that follows its key: the hits of a frequent key that fail it are not tried each time.

mod common;

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use common::{Counted, agrees, planned};
use matcher_runtime::prelude::*;
use rayon::prelude::*;

const N: usize = 2000;

/// The scans that pay for an index, and those that pay for checks of its hits. The plain search takes 500 or more times `N`.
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
    agrees!((&users, &rows) { ([.., user, ..], [.., row, ..]) if user * 1 == row.0 && row.2 && 600 / row.1 > 99 => row });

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
