//! A run of `!p` that can end in only one place is a lookup, and gives the plain results.

mod common;

use std::collections::VecDeque;

use common::{Counted, planned};
use matcher_runtime::{Json, assert_match, match_scan, prelude::*};
use serde_json::json;

#[derive(Debug)]
enum Event {
    Open { id: Counted },
    Close { id: Counted, code: i32 },
}
use Event::{Close, Open};

#[test]
fn the_work_grows_with_the_elements() {
    const N: i32 = 1000;
    let closes = (0..N).step_by(2).map(|n| Close { id: Counted(n), code: n });
    let log = Vec::from_iter((0..N).map(|n| Open { id: Counted(n) }).chain(closes));
    let works = [
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*, Close { code, id: #id }, ..] => *code }),
        planned!(&log { [.., Open { id }, gap @ (!Close { id: #id, .. })*, Close { id: #id, .. }, ..] => gap.len() }),
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*?, Close { code, id: #id }, ..] => *code }),
        planned!(&log { [.., Open { id }, (!Close { id: #id, .. })*] => id.0 }),
    ];
    assert!(works.iter().all(|&work| work < 80 * N as usize), "{works:?}");
}

macro_rules! agrees {
    ($($call:tt)*) => {
        let plain = Vec::from_iter(match_all!(@__plain $($call)*));
        assert_eq!(Vec::from_iter(match_all!($($call)*)), plain);
        assert_eq!(match_all!(@__eager $($call)*).collect::<Vec<_>>(), plain);
    };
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
        // Here other elements than a `p` fit after the run.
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
fn a_failed_assertion_shows_the_element() {
    let failure = std::panic::catch_unwind(|| assert_match!(&[4, 5, 4], [x, (!#x)*]));
    let message: Box<String> = failure.unwrap_err().downcast().unwrap();
    assert!(message.ends_with("found: 4 at [2]"), "{message}");
    let failure = std::panic::catch_unwind(
        || assert_match!(&[(4, 0), (5, 0), (4, 0)], [(x, _), (!(#x, _))*, (#x, 1)]),
    );
    let message: Box<String> = failure.unwrap_err().downcast().unwrap();
    assert!(message.ends_with("at: [2].1\n  wanted: 1\n   found: 0"), "{message}");
}
