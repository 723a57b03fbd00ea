//! A run that begins at one place after another reads each element once, and gives the plain results.

mod common;

use std::collections::{BTreeSet, VecDeque};

use common::{Counted, agrees, allocations, for_all, planned};
use matcher_runtime::{Equals, match_scan, prelude::*};
use proptest::collection::vec;

#[derive(Debug, PartialEq)]
enum Event {
    Open(u32),
    Close { id: u32, code: u32 },
}
use Event::{Close, Open};

const N: usize = 1000;

/// The plain search takes about `N * N / 2` steps.
const LINEAR: usize = 100 * N;

/// Checks that a search gives so many results, in a linear number of steps.
macro_rules! is_linear {
    ($count:expr, $($call:tt)*) => {
        let found = match_all!($($call)*).budget(LINEAR).collect::<Result<Vec<_>, _>>();
        assert_eq!(found.map(|all| all.len()).ok(), Some($count), "{}", stringify!($($call)*));
    };
}

#[test]
fn each_start_finds_the_next_element_of_a_kind() {
    let log = Vec::from_iter((0..N as u32).map(Open).chain([Close { id: 1, code: 2 }]));
    let is_close = |event: &Event| matches!(event, Close { .. });
    is_linear!(N, &log { [.., Open(_), (!Close { .. })*, Close { code, .. }, ..] => code });
    is_linear!(N, &log { [.., Open(_), (!Close { id: 1, .. })*, Close { code: 2, id: 1 }] => () });
    is_linear!(N, &log { [.., Open(_), (!Close { .. })*?, Close { code, .. }, ..] => code });
    is_linear!(N, &log { [.., Open(_), (!?is_close)*, last @ ?is_close, ..] => last });
    is_linear!(N - 1, &log { [.., Open(_), Open(_)+ once, rest @ ..] => rest });
    is_linear!(N, &log[..N] { [.., Open(_), (!Close { .. })*] => () });
}

#[test]
fn a_run_with_a_least_count_stops_where_an_earlier_repetition_has_failed() {
    for letter in ["a", "é", "𝄞"] {
        let text = letter.repeat(N);
        let search = match_all!(&text { [{ .., (!'c')*(2..) }*(3), 'c'] => () });
        assert_eq!(search.budget(4 * LINEAR).next(), None, "{letter}");
    }
}

#[test]
fn each_suffix_of_a_streak_is_found_without_reading_it() {
    let text = "a".repeat(N) + "bb";
    let queue = VecDeque::from_iter(text.chars());
    is_linear!(N, &text { [.., word @ 'a'+, 'b', ..] => word });
    is_linear!(N - 2, &queue { [.., 'a'*(3..), 'b', ..] => () });
    is_linear!(1, &text { [.., word @ 'a'+ once if word.len() == 3, ..] => word });
    is_linear!(0, &text { [.., { 'a'+, 'b'+ } once, 'c', ..] => () });
}

#[test]
fn a_scan_whose_guard_fails_does_not_read_the_run_again() {
    let text = "a".repeat(N) + "b";
    let short = match_scan!(&text { word @ 'a'+ once if word.len() < 3 => word });
    assert!(short.budget(LINEAR).eq([Ok("aa")]));
    let lazy = match_scan!(&text { { first, (!'b')*?, last @ 'b' if last < first } => () });
    assert!(lazy.budget(LINEAR).eq([]));
}

#[test]
fn a_gap_that_must_not_hold_something_reads_a_stream_or_a_set_once() {
    let (stream, set) = (|| Stream::new(0..N), BTreeSet::from_iter(0..N));
    is_linear!(N - 1, stream() { [.., 0, (!0)*?, x, ..] => x });
    is_linear!(N - 1, stream() { [.., first @ 0, ![.., #first, ..] @ .., x, ..] => x });
    is_linear!(N - 1, &set as List(Eql) { [.., 0, (!0)*?, x, ..] => x });
}

#[test]
fn a_fold_reads_each_element_once_too() {
    let ones = Vec::from_iter((0..N).map(|_| Counted(1)).chain([Counted(0)]));
    let one = Counted(1);
    let work = planned!(&ones { [.., streak @ #one+ once, _] => streak.len() });
    assert!(work < 4 * N, "{work}");
}

#[test]
fn the_results_are_the_plain_ones() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let pairs =
            Vec::from_iter((0..random.usize(..12)).map(|_| (random.u8(..3), random.u8(..2))));
        let text = String::from_iter(pairs.iter().map(|&(n, _)| ['a', 'a', 'é'][usize::from(n)]));
        let (set, rows) = (BTreeSet::from_iter(&pairs), Vec::from_iter(pairs.chunks(5)));
        agrees!(&text { [.., word @ _*(2..5), ..] => word });
        agrees!(&text { [.., word @ 'a'*(..3) once, rest @ ..] => (word, rest) });
        agrees!(&text { [[..(1), word @ _*(2..), ..] @ _*, ..] => word });
        agrees!(&text { [_*, .., word @ 'a'+ once, 'é', ..] => word });
        agrees!(&rows { [.., [.., all @ (_, 0)+, rest @ ..], ..] => (all, rest) });
        agrees!(&pairs { [.., (x, _), all @ (#x, _)+ once, ..] => all });
        agrees!(&pairs as Multiset(Auto) { [(0, _), [.., all @ (_, 1)+ once, ..] as List(Auto) @ ..] => all.to_vec() });
        agrees!(&set as List(Auto) { [.., all @ (_, 1)+ once, ..] => all.to_vec() });
        agrees!(&set as List(Auto) { [.., (_, 0), (!(2, _))*?, (_, 1) at i, ..] => i });
        agrees!(Stream::new(text.chars()) { [.., 'a'+ at span, 'é', ..] => span });
        agrees!(Stream::new(pairs.iter()) { [.., (0, _), (!(1, 0))*?, (_, 1) at i, (!(2, _))*?, (_, 0) at j, ..] => (i, j) });
    }
}

#[test]
fn a_run_gives_back_to_what_it_does_not_negate() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let rows =
            Vec::from_iter((0..random.usize(..8)).map(|_| (random.u8(..2), random.u8(..2), 0)));
        agrees!(&rows { [(!(1, 1, _))*, (1, _, _) at i, ..] => i });
        agrees!(&rows { [(!(1, ..))*, (_, 1, ..) at i, ..] => i });
        agrees!(&rows { [(!(1, ..))*, (.., 1, _) at i, ..] => i });
        agrees!(&rows { [(!(_, 1, ..))*, (.., 1, _, _) at i, ..] => i });
        agrees!(&rows { [(!(1, ..))*, _, (1, ..) at i, ..] => i });
        agrees!(&rows { [(!(1, ..))*, (1, ..) | (_, 1, _) at i, ..] => i });
        agrees!(&rows { [(!((1, y, _) if *y > 0))*, (1, ..) at i, ..] => i });
        agrees!(&rows { [(x, y, _), (!(#x, ..))*, (#y, ..) at i, ..] => i });
    }
    let log = [Close { id: 0, code: 1 }, Close { id: 1, code: 0 }];
    agrees!(&log { [(!Close { id: 1, .. })*, Close { code: 1, .. } at i, ..] => i });
}

#[test]
fn two_predicates_of_one_name_are_told_apart() {
    macro_rules! before {
        ($target:expr, $other:ident) => {{
            let fits = |n: &i32| *n > 2;
            Vec::from_iter(match_all!($target { [(!?fits)*, &n @ ?$other, ..] => n }))
        }};
    }
    let fits = |n: &i32| *n > 0;
    assert_eq!(before!(&[1, 2, 3], fits), [3, 2, 1]);
}

#[test]
fn a_matcher_that_changes_has_its_run_read_again() {
    #[derive(Clone, Copy)]
    struct Modulo(u32);

    impl Equals<u32, u32> for Modulo {
        fn equals(&self, target: &u32, value: &u32) -> bool {
            target % self.0 == value % self.0
        }
    }

    agrees!((&[2, 3], &[6_u32, 6, 2, 1]) { ([.., &m, ..], [..(1), all @ 0+ once, ..] as List(Modulo(m))) => all });
}

#[test]
fn short_runs_need_no_index() {
    let event = |n| if n % 4 == 3 { Close { id: n, code: 0 } } else { Open(n) };
    let log = Vec::from_iter((0..20 * N as u32).map(event));
    let search = match_all!(&log { [.., Open(_), (!Close { .. })*?, Close { id, .. }, ..] => id });
    assert_eq!(allocations(|| assert_eq!(search.count(), 15 * N)), 0);
}

#[test]
fn a_gap_with_nothing_between_fails_once_at_each_place() {
    let log = Vec::from_iter((0..N as u32).map(Open));
    is_linear!(0, &log { [.., Open(_), (!Close { .. })*?, Open(&id), ..] if id > N as u32 => () });
    is_linear!(0, &log { [.., Open(_), ![.., Close { .. }, ..] @ .., Open(_), Close { .. }, ..] => () });
    is_linear!(0, &log { [{ .., (!Close { .. })*?, Open(_) }*, Close { .. }] => () });
}

#[test]
fn it_goes_on_where_a_later_start_may_do_better() {
    for_all(3000, vec(0..4_u8, 0..24), |xs| {
        let xs = &xs;
        agrees!(xs { [.., 0 at i, ![.., 1, ..] @ .., 2, 3 at j, ..] => (i, j) });
        agrees!(xs { [.., 0 at i, ![.., 1, ..] @ ..(2..), 2, 3 at j, ..] => (i, j) });
        agrees!(xs { [.., 0 at i, ![.., 1, ..] @ ..(..3), 2, 3 at j, ..] => (i, j) });
        agrees!(xs { [.., x at i, ![.., #x, ..] @ .., 2, 3 at j, ..] => (i, j) });
        agrees!(xs { [.., x at i, (!1)*?, y at j, ..] if x > y => (i, j) });
        agrees!(xs { [.., x at i, (!1)*?, 2.., 0 at j, #x, ..] => (i, j) });
        agrees!(xs { [.., 0 at i, between @ (!1)*?, 2.. at j, ..] if between.len() == 2 => (i, j) });
        agrees!(xs { [.., 0 at i, (between & ![.., 1, ..]) @ .., 2.. at j, ..] if between.len() == 2 => (i, j) });
        agrees!(xs { [(!3)*, 0.. at i, (!1)+?, 2, 0.., (!0)*?, 3 at j, 1.., ..] => (i, j) });
    });
}
