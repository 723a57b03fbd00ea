//! Memo, Assignment and Find: a search that has no result ends soon.

mod common;

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::rc::Rc;

use common::{Counted, all, consumed, counted, for_all, planned};
use matcher_runtime::prelude::*;
use proptest::collection::vec;

const N: usize = 2000;
const NONE: Vec<()> = Vec::new();

/// Whether the search ends within so many steps for each element.
macro_rules! ends_within {
    ($steps:literal: $($call:tt)*) => {
        assert!(match_all!($($call)*).budget($steps * N).all(|found| found.is_ok()));
        assert_eq!(match_all!($($call)*).count(), 0);
    };
}

#[test]
fn each_gap_scans_once() {
    let (a, b, xs) = (Counted(0), Counted(1), counted([0; N]));
    assert!(consumed!(NONE, &xs { [.., #a, .., #a, .., #a, .., #b, ..] => () }) <= 2 * N);
    assert!(
        consumed!(NONE, &xs { [_ @ .., #a, _front @ ..(1..), #[a, a] @ .., _, .., #b, ..] => () })
            <= 2 * N
    );
    let deque = VecDeque::from(xs.clone());
    assert!(consumed!(NONE, &deque { [.., x, .., y, .., #b, ..] if x < y => () }) <= 2 * N);
    assert!(consumed!(vec![()], &xs { ![.., #a, .., #a, .., #b, ..] => () }) <= 2 * N);
    assert!(
        consumed!(NONE, Stream::new(xs.clone()) { [.., #a, .., #a, .., #b, ..] => () }) <= 2 * N
    );
}

#[test]
fn a_segment_that_equals_one_of_some_values_has_only_their_lengths() {
    const PUT: &str = "PUT";
    let (text, head) = ("é".repeat(N), String::from("HEAD"));
    ends_within!(20: &text { [.., ("GET" | "POST") @ .., ..] => () });
    ends_within!(40: &text { [.., (#head | #PUT | "GET") @ .., ..] => () });
    ends_within!(20: text.as_bytes() { [.., (b"GET" | b"POST") @ .., ..] => () });
    ends_within!(20: &text { [.., PUT @ .., ..] => () });
    ends_within!(20: &text { [.., ["a" @ .., _, (#head | []) @ ..] @ .., ..] => () });
    let (xs, word) = (Vec::from_iter(0..N), vec![7, 7]);
    assert_eq!(Vec::from_iter(match_all!(&xs { [_front @ .., #word @ ..] => () }).budget(9)), []);
    ends_within!(20: &xs { [first @ ..(2), .., (#first | #word) @ .., ..] => () });

    for_all(300, (vec(0..3_usize, 0..10), 0..40_usize), |(xs, length)| {
        let text = String::from_iter(xs.iter().map(|&x| ['a', 'é', '€'][x]));
        let (long, word) = ("é".repeat(length) + &text, "é".repeat(length));
        planned!(&text { [.., found @ ("a" | "é€" | "") @ .., .., ("aa" | "€") @ ..] => found });
        planned!(&text { [first @ .., .., found @ (#first | "éé") @ .., ..] => found });
        planned!(&text { [first @ .., .., 'a', #first @ ..] => first });
        planned!(&long { [.., found @ [_, #word @ .., "a" @ ..] @ .., .., #word @ ..] => found });
        planned!(&long { [.., (#word | "a") @ .. at span, ..] => span });
    });
}

#[test]
fn under_a_matcher_of_ones_own_a_segment_may_be_longer_than_its_value() {
    use matcher_runtime::shortcut::{Hints, Ways};
    use matcher_runtime::{Join, Ordered};

    /// Text, in which spaces do not count.
    #[derive(Clone, Copy)]
    struct Spaced;
    #[derive(Clone)]
    struct Cuts<'a>(&'a str, std::ops::RangeInclusive<usize>);

    impl Equals<str> for Spaced {
        fn equals(&self, target: &str, value: &str) -> bool {
            target.replace(' ', "") == value
        }
    }
    impl<'a> Join<&'a str> for Spaced {
        type Order = Ordered;
        type Ways = Cuts<'a>;
        fn join(self, text: &'a str) -> Cuts<'a> {
            Cuts(text, 0..=text.len())
        }
    }
    impl<'a> Iterator for Cuts<'a> {
        type Item = ((Spaced, &'a str), (Spaced, &'a str));
        fn next(&mut self) -> Option<Self::Item> {
            let (prefix, rest) = self.0.split_at(self.1.next()?);
            Some(((Spaced, prefix), (Spaced, rest)))
        }
    }
    impl Ways for Cuts<'_> {
        fn narrow(&mut self, hints: Hints) {
            self.1 = 0..=self.0.len().min(hints.prefix.max.unwrap_or(usize::MAX));
        }
    }

    assert_eq!(all!("G E T!" as Spaced { [("GET" | "PUT") @ .., rest @ ..] => rest }), ["!"]);
}

#[test]
fn a_guard_that_has_failed_ends_the_choices_that_it_does_not_read() {
    let (xs, seven) = (counted(0..N as i32), Counted(7));
    let later = Vec::from_iter(8..N as i32);
    assert!(consumed!(later.clone(), &xs { [.., a, .., b, ..] if *a == seven => b.0 }) <= 3 * N);
    assert!(consumed!(later, &xs { [.., a, .., b, ..] if b > a && *a == seven => b.0 }) <= 3 * N);
    ends_within!(20: &xs as Multiset(Eql) { [a, b, c, ..] if a.0 < 0 && b < c => () });

    let trace = match_trace!(&xs[..9] { [.., a, .., b, ..] if a.0 > 5 && b > a => b.0 });
    assert!(format!("{trace:#}").contains("Memo: `a.0 > 5` is not tried again"));

    // The plain search finds no `b` after the zero, and so never divides by it.
    assert_eq!(all!(&[50, 200, 0] { [.., a, .., b, ..] if 100 / a > 1 => *b }), [200, 0]);

    for_all(300, vec(0..4, 0..9), |xs: Vec<i32>| {
        planned!(&xs { [.., a, .., b, .., c, ..] if *a > 0 && c > a && b > a => (a, b, c) });
        planned!(&xs { [.., a, .., b, .., 1, .., c if *b > 1, ..] if *a > 1 => (a, b, c) });
        planned!(&xs as Multiset(Eql) { [a, 1, b, 2 | 3, ..] if a % 2 == 0 => (a, b) });
        planned!(&xs { [.., a, ![.., b, .., c if b > a && *c > 0, ..] @ ..] => a });
    });
}

#[test]
fn a_segment_whose_first_elements_fail_is_not_made_longer() {
    let text = "ab".repeat(N / 2);
    ends_within!(10: &text { [.., tag @ ['<', .., '>'] @ .., ..] => tag });
    ends_within!(10: &text { [.., [x, #x, ..] @ .., '>', ..] => x });
    let tags = matcher_runtime::match_scan!(&text { tag @ ['<', .., '>'] @ .. => tag });
    assert!(tags.budget(10 * N).eq([]));

    for_all(300, vec(0..3, 0..8), |xs: Vec<i32>| {
        planned!(&xs { [.., [0, x, .., #x] @ .. at span, ..] => span });
        planned!(&xs { [.., a, [x if x > a, 1 | 2, rest @ ..] @ .., 0, ..] => (a, x, rest) });
        planned!(&xs { [.., s @ [x if s.len() > 2, 1, ..] @ .., ..] => (x, s) });
        planned!(&xs as Multiset(Eql) { [_, [0, x, ..] @ .., 1] => x });
    });
}

#[test]
fn a_glob_answers_at_once() {
    let text = "a".repeat(N) + "c";
    ends_within!(2: &text { [.., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'b', ..] => () });
    ends_within!(2: &text { ['a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'a', .., 'b'] => () });
    ends_within!(2: &text { [.., .., 'a', .., .., .., 'a', _, .., .., 'a' | 'z', .., .., 'b', ..] => () });
    ends_within!(4: &text { ["aa" @ .., .., "aa" @ .., .., "a" @ .., ..(2), .., "aa" @ .., .., "ab" @ ..] => () });
    ends_within!(4: &text { [.., "a" @ .., .., .., "a" @ .., .., "a" @ .., .., "b" @ .., ..] => () });
}

#[test]
fn an_element_that_fits_nothing_ends_the_search() {
    let (xs, absent) = (counted(0..N as i32), Counted(-1));
    assert!(consumed!(NONE, &xs as Multiset(Eql) { [_x, _y, #absent, ..] => () }) <= 5 * N);
    assert!(consumed!(NONE, &xs as Set(Eql) { [x, y, #absent, ..] if x < y => () }) <= 2 * N);
    assert!(consumed!(NONE, (&xs, &xs) { ([.., _, .., _, ..], [.., #absent, ..]) => () }) <= 2 * N);
    let (evens, even, odd) = (
        Vec::from_iter((0..N).map(|n| 2 * n)),
        |n: &usize| n.is_multiple_of(2),
        |n: &usize| n % 2 == 1,
    );
    ends_within!(5: &evens as Multiset(Eql) { [?even, ?even, ?odd, ..] => () });
    ends_within!(5: &evens as Distinct(Eql) { [.., ?even, .., ?even, .., n if odd(n), ..] => () });
    ends_within!(100: &evens as Multiset(Eql) { [_, _, _, _, _, _, _, _, _, _, ?odd, ..] => () });
    let set = HashSet::<usize>::from_iter(evens.clone());
    // The alternatives take steps of their own.
    ends_within!(20: &set { [?even, ?even, ?odd | 1, ..] => () });
    ends_within!(1: &evens as Multiset(Eql) { [_, _, _, _] => () });
}

#[test]
fn a_jump_stops_at_the_choice_that_holds_a_candidate() {
    for_all(60, vec(0..14, 13..18), |xs| {
        planned!(&xs as Multiset(Eql) { [x, y, 0, 1, ..] => (x, y) });
        planned!(&xs as Multiset(Eql) { [x, y, z @ 0..=1, #(x + 1), ..] => (x, y, z) });
        planned!(&xs as Distinct(Eql) { [x, y, 0, 0, ..] => (x, y) });
        planned!((&xs, &xs) as (Auto, Multiset(Eql)) { ([.., a, ..], [x @ 0..=3, #a, 2, ..]) => (a, x) });
    });
}

/// Whether the search ends within so many steps, with no result, and the trace names the pass.
macro_rules! is_ended_by {
    ($pass:literal, $steps:expr; $($call:tt)*) => {
        assert_eq!(Vec::from_iter(match_all!($($call)*).budget($steps)), []);
        assert!(match_all!(@__plain $($call)*).budget($steps).any(|found| found.is_err()));
        let trace = format!("{:#}", match_trace!(@__only_plan $($call)*));
        assert!(trace.rsplit_once("plan:").unwrap().1.contains($pass), "{trace}");
    };
}

#[test]
fn a_failure_costs_places_times_positions() {
    let xs = vec![0; 300];
    is_ended_by!("Memo: ", 100_000; &xs { [.., 0, _ @ ..(..9), 0, _ @ ..(..9), 0, _ @ ..(..9), 0, _ @ ..(..9), 1, ..] => () });
    is_ended_by!("Memo: ", 100_000; &xs {
        loop { [0, continue @ ..] } then loop { [0, continue @ ..] } then loop { [0, continue @ ..] } then [1, ..] => ()
    });
    is_ended_by!("Memo: ", 20_000; (&xs, &xs) { ([.., 0, ..], [.., 0, .., 1, ..]) => () });
}

#[test]
fn a_loop_fails_in_linear_time() {
    let (text, word) = ("a".repeat(300), "aaaaaab");
    let text = text.as_str();
    is_ended_by!("Memo: ", 50_000; text { for c in word.chars() { [.., #c, continue @ ..] } then _ => () });
    is_ended_by!("Memo: ", 50_000; text { loop { [.., _ @ ..(..3), 'a', continue @ ..] } then ['b'] => () });
    is_ended_by!("Memo: ", 50_000; text { loop { [.., 'a' at _i[], continue @ ..] } then ['b'] => () });
    is_ended_by!("Memo: ", 50_000; text {
        for _ in 0..3 { for _ in 0..2 { [.., 'a', continue @ ..] } then continue } then ['b'] => ()
    });
    is_ended_by!("Memo: ", 1_000_000; (word, text) {
        loop { ([c, continue @ ..], [.., #c, continue @ ..]) } then ([], _) => ()
    });
    is_ended_by!("Memo: ", 100_000; ("*a*a*a*a*b", text) {
        loop { (['*', continue @ ..], [.., continue @ ..]) | (['a', continue @ ..], ['a', continue @ ..]) } then ([], []) => ()
    });
}

#[test]
fn a_gap_in_a_repetition_is_searched_anew_for_another_value() {
    for_all(100, vec(0..3, 8..14), |xs| {
        planned!(&xs { [.., { x, .., #x }*(2), rest @ ..] => rest.len() });
        planned!(&xs { [.., continue @ ..] then for _ in 0..2 { [x, .., #x, continue @ ..] } then rest => rest.len() });
    });
}

#[test]
fn a_loop_over_a_set_keeps_its_positions() {
    for_all(50, vec(0..20, 0..9), |xs| {
        let set = BTreeSet::from_iter(xs);
        planned!(&set as List(Eql) { loop { [.., 0..10 at i[], continue @ ..] } then [10.., ..] => i });
    });
}

#[derive(Debug, Matcher)]
enum Tree {
    Leaf(u8),
    Wrap(Rc<Tree>),
    Both(Rc<Tree>, Rc<Tree>),
}

#[test]
fn a_node_that_failed_is_not_searched_again() {
    let chain = (0..300).fold(Tree::Leaf(0), |inner, _| Tree::Wrap(inner.into()));
    is_ended_by!("Memo: ", 50_000; &chain as TreeMatcher { anywhere(wrap(anywhere(wrap(anywhere(leaf(1)))))) => () });
    let doubled =
        (0..50).fold(Rc::new(Tree::Leaf(0)), |half, _| Tree::Both(half.clone(), half).into());
    assert_eq!(
        Vec::from_iter(
            match_all!(&*doubled as TreeMatcher { anywhere(leaf(1)) => () }).budget(50_000)
        ),
        []
    );
}

#[test]
fn elements_that_cannot_all_be_served_end_the_search() {
    let (xs, small) = (Vec::from_iter(0..40), |n: &i32| *n < 9);
    is_ended_by!("Assignment: ", 200_000; &xs as Multiset(Eql) {
        [?small, ?small, ?small, ?small, ?small, ?small, ?small, ?small, ?small, ?small, ..] => ()
    });
    is_ended_by!("Assignment: ", 200_000; &xs as Multiset(Eql) { for _ in 0..10 { [?small, continue @ ..] } then _ => () });
    let copies = Vec::from_iter((0..27).map(|n| n % 3));
    is_ended_by!("Assignment: ", 2_000_000; &copies as Multiset(Eql) { [x, #x, #x, #x, #x, #x, #x, #x, #x, #x, ..] => () });
}

#[test]
fn the_trace_names_a_byte_search() {
    let text = "a".repeat(N);
    let trace = format!("{:#}", match_trace!(&text { [.., "b" @ .., ..] => () }));
    assert!(
        trace.ends_with(
            "is found by a byte search
"
        ),
        "{trace}"
    );
    assert!(match_all!(&text { [.., "b" @ .., ..] => () }).next().is_none());
    assert!(format!("{:#}", match_trace!(&[1] { [x] => x })).ends_with(
        "plan: no pass applies
"
    ));
}

#[test]
fn a_byte_search_finds_what_a_scan_finds() {
    let letters = |len| vec(proptest::sample::select(&['a', 'a', 'a', 'a', 'é', 'è', '€']), len);
    for_all(300, (letters(0..80), letters(0..4)), |(text, word)| {
        let (letter, word) = (word.first().copied().unwrap_or('x'), String::from_iter(word));
        let text = String::from_iter(text);
        planned!(&text { [before @ .., #word @ .., after @ ..] => (before, after) });
        planned!(&text { [before @ ..(1..), #letter, after @ ..] => (before, after) });
        planned!(&text { [before @ ..(..=20), #letter, ..] => before });
        planned!(&text { [.., #letter, between @ .., #word @ ..] => between });
        let (bytes, part) = (text.as_bytes(), word.as_bytes());
        planned!(bytes { [.., #part @ .., between @ .., 0xa9, ..] => between });
        planned!(bytes { [.., 0xc3, after @ ..] => after });
    });
}

#[test]
fn a_byte_search_is_not_for_an_equality_of_ones_own() {
    #[derive(Clone, Copy)]
    struct Caseless;
    impl Equals<char> for Caseless {
        fn equals(&self, target: &char, value: &char) -> bool {
            target.eq_ignore_ascii_case(value)
        }
    }
    let text = "x".repeat(100) + "AB";
    assert_eq!(
        all!(&text as List(Caseless) { [.., "ab" @ .., ..] | [_ @ .., 'b', ..] => () }).len(),
        2
    );
}

#[test]
fn a_moved_value_serves_a_byte_search_or_the_scan() {
    fn starts<'a>(text: &'a str, word: &'a str, owned: String) -> impl Iterator<Item = usize> {
        match_all!(move text { [before @ .., #word @ .., ..] | [before @ .., #owned @ .., ..] => before.len() })
    }
    assert!(starts("banana", "na", "b".into()).eq([2, 4, 0]));
}
