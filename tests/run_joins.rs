//! A join across a run is a lookup, and gives the plain results.

mod common;

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};

use common::{Counted, agrees, consumed, planned, work};
use matcher_runtime::{Json, assert_match, match_scan, prelude::*};
use serde_json::json;

#[derive(Debug)]
enum Event {
    Open { id: Counted },
    Close { id: Counted, code: i32 },
    Reset,
}
use Event::{Close, Open, Reset};

const N: i32 = 1000;

/// The plain search takes about `N * N` comparisons.
const LINEAR: usize = 80 * N as usize;

/// Half of the requests are closed, long after they were opened.
fn log() -> Vec<Event> {
    let closes = (0..N).step_by(2).map(|n| Close { id: Counted(n), code: n });
    (0..N).map(|n| Open { id: Counted(n) }).chain(closes).chain([Reset]).collect()
}

#[test]
fn a_run_ends_at_the_first_element_with_a_value() {
    let log = log();
    let works = [
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*, Close { code, id: #id }, ..] => *code }),
        planned!(&log { [.., Open { id }, gap @ (!Close { id: #id, .. })+, Close { id: #id, .. }, ..] => gap.len() }),
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*?, Close { code, id: #id }, ..] => *code }),
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*] => id.0 }),
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })* once, rest @ ..] => rest.len() }),
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*, Reset, ..] => id.0 }),
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*?, Reset, ..] => id.0 }),
    ];
    assert!(works.iter().all(|&work| work < LINEAR), "{works:?}");
}

#[test]
fn the_element_after_a_run_is_looked_up() {
    let (log, tests) = (log(), Cell::new(0));
    let is_request = |event: &Event| (tests.set(tests.get() + 1), !matches!(event, Reset)).1;
    let works = [
        planned!(&log { [.., Open { id }, (!Reset)*, Close { code, id: #id }, ..] => *code }),
        planned!(&log { [.., Open { id }, (!Reset)+?, Close { code, id: #id }, ..] => *code }),
        planned!(&log { [.., Open { id }, (!Reset)*, Close { code, id: other }, ..] if id == other => *code }),
        planned!(&log { [.., Open { id }, (!Reset)*?, Close { code, id: other } if id == other, ..] => *code }),
        planned!(&log { [.., Open { id }, (!Reset)*, Close { code, id: other }, ..] if (id == other) && *code > 0 => *code }),
        planned!(&log { [.., Open { id }, .., all @ Close { id: #id, .. }+, ..] => all.len() }),
        planned!(&log { [.., Open { id }, (!Reset)*?, { Close { id: #id, .. }, _ } at span, ..] => span }),
        planned!(&log { [.., Open { id }, _*, Close { code, id: #id }, ..] => *code }),
        planned!(&log { [.., Open { id }, _*?, Close { code, id: #id }, ..] => *code }),
    ];
    assert!(works.iter().all(|&work| work < LINEAR), "{works:?}");

    let greedy =
        match_all!(&log { [.., Open { id }, ?is_request*, Close { id: #id, .. }, ..] => id.0 });
    assert!(greedy.eq((0..N).step_by(2)));
    let lazy =
        match_all!(&log { [.., Open { id }, ?is_request*?, Close { id: #id, .. }, ..] => id.0 });
    assert!(lazy.eq((0..N).step_by(2)));
    assert!(tests.get() < LINEAR, "{tests:?}");
}

#[test]
fn a_scan_keeps_its_indexes() {
    let log = Vec::from_iter(
        log().into_iter().filter(|event| !matches!(event, Close { code: ..900, .. })),
    );
    let works = [
        work(|| {
            assert!(
                match_scan!(&log { { Open { id }, .., Close { id: #id, .. } } => id.0 }).eq([900])
            )
        }),
        work(|| {
            assert!(
                match_scan!(&log { { Open { id }, (!Reset)*, Close { id: #id, .. } } => id.0 })
                    .eq([900])
            )
        }),
    ];
    assert!(works.iter().all(|&work| work < LINEAR), "{works:?}");
}

#[test]
fn the_results_are_the_plain_ones() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let pairs =
            Vec::from_iter((0..random.usize(..9)).map(|_| (random.u8(..3), random.u8(..3))));
        let text = String::from_iter(pairs.iter().map(|&(n, _)| ['a', 'é', 'c'][usize::from(n)]));
        let queue = VecDeque::from_iter(text.chars());
        agrees!(&pairs { [.., (x, _), gap @ (!(#x, _))*, (#x, &y) at i if y > 0, ..] => (gap.len(), i, y) });
        agrees!(&pairs { [.., (x, y), (!((#x, _) | (_, #y)))*, (&z, #y), rest @ ..] => (z, rest.len()) });
        agrees!(&pairs { [.., (x, _), gap @ (_, 0..=1)+, (#x, _), ..] => gap.len() });
        agrees!(&pairs { [.., (x, _), gap @ (_, &y if y > 0)+?, (#x, _), ..] => gap.len() });
        agrees!(&pairs { [(x, _), .., gap @ (!(#x, _))*, (_, 2) at i, ..] => (gap.len(), i) });
        agrees!(&queue { [.., c, gap @ _*, #c, _*?, #c at i, ..] => (gap.len(), i) });
        agrees!(&pairs { [.., (x, y), (!(#x, #y))*, (#x, _) at i, ..] => i });
        agrees!(&pairs { [.., (x, y), (!(#x, _))*, (#y, _) at i, ..] => i });
        agrees!(&pairs as Multiset(Auto) { [(x, _), others @ (!(#x, _))*, (#x, &y), ..] => (others.to_vec(), y) });
        agrees!(&pairs as Multiset(Auto) { [(&x, _), (!(#x, _))*] => x });
        agrees!(&text { [.., c, gap @ (!#c)*, #c, ..] => gap });
        agrees!(&queue { [.., c at i, (!#c)*] => i });
        agrees!(Stream::new(text.chars()) { [.., c at i, (!#c)*, #c at j, ..] => (i, j) });
        assert!(
            match_scan!(&text { { c, (!#c)*, #c } at span => span })
                .eq(match_scan!(@__plain &text { { c, (!#c)*, #c } at span => span }))
        );
    }
    let document = json!({ "key": 1, "rows": [{ "id": 2 }, { "id": 1, "n": 5 }], "one": 3 });
    agrees!(&document as Json { { "key": k, "rows": [(!{ "id": #k, .. })*, { "n": n, "id": #k }], .. } => n });
    agrees!(&document as Json { { "key": k, "one": [(!#k)*], .. } => k });
}

#[test]
fn an_optional_element_before_a_value_is_taken_once() {
    let xs = [0, 0, 0, 0, 1];
    consumed!(vec![2, 1], &xs { [x, _?, #x at i, ..] => i });
    consumed!(vec![3, 4], &xs { [.., x @ 1] & [(!#x)?, rest @ .., _] => rest.len() });
}

#[test]
fn a_failed_assertion_shows_the_element() {
    let failure = std::panic::catch_unwind(|| assert_match!(&[4, 5, 4], [x, (!#x)*]));
    let message: Box<String> = failure.unwrap_err().downcast().unwrap();
    assert!(message.ends_with("at: [2]\n  wanted: no match\n   found: 4"), "{message}");
    let failure = std::panic::catch_unwind(
        || assert_match!(&[(4, 0), (5, 0), (4, 0)], [(x, _), (!(#x, _))*, (#x, 1)]),
    );
    let message: Box<String> = failure.unwrap_err().downcast().unwrap();
    assert!(message.ends_with("at: [2].1\n  wanted: 1\n   found: 0"), "{message}");
}

#[test]
fn a_run_in_a_multiset_looks_its_elements_up() {
    let rows = Vec::from_iter((0..N).map(|n| (Counted(n), Counted(n * 617 % N / 3))));
    let map = BTreeMap::from_iter(rows.iter().copied());
    let works = [
        planned!(&rows as Multiset(Auto) { [(id, _), children @ (_, #id)+, rest @ ..] => (children.to_vec(), rest.len()) }),
        planned!(&rows as Multiset(Auto) { [(id, _), (children[], #id)*(3), ..] => children.to_vec() }),
        planned!(&map { [(id, _), children @ (_, #id)+, ..] => children.to_vec() }),
    ];
    assert!(works.iter().all(|&work| work < LINEAR), "{works:?}");
}
