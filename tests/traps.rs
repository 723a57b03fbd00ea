//! Patterns that a careless pass gets wrong, each at a size where the passes are on.

mod common;

use std::net::{IpAddr, Ipv4Addr};

use common::{all, planned};
use matcher_runtime::prelude::*;

const N: usize = 400;
const NONE: [(); 0] = [];

/// The results, which must be the same with the usual thresholds, with none, and with no pass.
macro_rules! checked {
    ($($call:tt)*) => {{
        planned!($($call)*);
        let found = all!(@__eager $($call)*);
        assert_eq!(found, Vec::from_iter(match_all!(@__plain $($call)*)));
        found
    }};
}

fn padded(tail: &str) -> String {
    "x".repeat(N) + tail
}

fn rising_and(tail: [i32; 3]) -> Vec<i32> {
    (-(N as i32)..0).chain(tail).collect()
}

#[test]
fn a_later_segment_may_end_sooner() {
    let text = padded("abc");
    assert_eq!(checked!(&text { [.., ("abc" | "b") @ .., .., 'c', ..] => () }), [()]);
}

#[test]
fn a_failed_guard_then_or_later_depends_on_what_it_reads() {
    let xs = rising_and([1, 5, 3]);
    assert_eq!(checked!(&xs { [.., &x, .., &y, ..] if x > y => (x, y) }), [(5, 3)]);
    let xs = rising_and([1, 5, 5]);
    assert_eq!(checked!(&xs { [.., &x, .., continue, ..] then #x => x }), [5]);
    assert_eq!(checked!(&xs { [.., &x, .., later(#x), ..] => x }), [5]);
}

#[test]
fn a_bounded_gap_reaches_further_from_a_later_start() {
    let xs = rising_and([0, 0, 1]).into_iter().chain([1, 1, 2]).collect::<Vec<_>>();
    let found =
        checked!(&xs { [before @ .., 0, ![.., 3, ..] @ ..(..=2), 1, 2, ..] => before.len() });
    assert_eq!(found, [N + 1]);
}

#[test]
fn a_failure_in_one_collection_says_nothing_of_the_next() {
    let rows = [vec![1; N], vec![0]];
    assert_eq!(checked!(&rows as List(Multiset(Eql)) { [.., [0, ..], ..] => () }), [()]);
}

#[test]
fn a_bounded_run_ends_when_another_collection_has_failed() {
    let (ones, twos) = (vec![1; N], vec![2; N]);
    assert_eq!(checked!((&ones, &twos) { ([_ @ ..(1..3), 1?, ..], [.., 7, ..]) => () }), NONE);
}

#[test]
fn a_failure_in_an_alternative_or_a_negation_is_not_the_arms() {
    assert_eq!(checked!(&[1, 2] as Multiset(Eql) { [&x, ([9, ..] | [_]) @ ..] => x }), [1, 2]);
    let xs = Vec::from_iter(10..110);
    assert_eq!(
        checked!(&xs as Multiset(Eql) { [&x, ([9, ..] | [_, ..]) @ ..] => x }).len(),
        100 * 99
    );
    assert_eq!(checked!(&xs as Multiset(Eql) { [&x, ![9, ..] @ ..] => x }), xs);
}

#[test]
fn a_guard_protects_the_value_beside_it() {
    let pairs = Vec::from_iter((0..N as i32).map(|n| (n % 5, n)));
    let found =
        checked!(&pairs as Multiset(Auto) { [(&n, _), (_ if n != 0, #(100 / n)), ..] => n });
    assert_eq!(found.len(), 4 * N / 5 - 1);
}

#[test]
fn equal_values_of_two_types_may_hash_differently() {
    let wanted = Vec::from_iter((0..N as u32).map(Ipv4Addr::from));
    let known = Vec::from_iter(wanted.iter().copied().map(IpAddr::V4));
    assert_eq!(checked!((&wanted, &known) { ([.., a, ..], [.., #a, ..]) => () }).len(), N);
}

#[test]
fn hits_may_overlap() {
    let text = padded("aaa");
    assert_eq!(checked!(&text { [.., "aa" @ .., ..] => () }).len(), 2);
}

#[test]
fn the_end_of_a_text_is_a_place_like_any_other() {
    let found =
        checked!("aaa" { [.., x if x != 'z', w @ .., "" @ .., .., "a" @ .., ..] => w.len() });
    assert_eq!(found, [0, 0, 1, 0]);
}

#[test]
fn an_element_with_two_equal_keys_has_two_ways() {
    let (ids, pairs) = (Vec::from_iter(0..N), Vec::from_iter((0..N).map(|n| (n, n))));
    let found = checked!((&ids, &pairs) { ([.., &p, ..], [.., (#p, _) | (_, #p), ..]) => p });
    assert_eq!(found, Vec::from_iter((0..N).flat_map(|n| [n, n])));
}

#[test]
fn the_last_element_of_a_prefix_has_a_successor_in_a_longer_one() {
    let xs = Vec::from_iter((0..60).map(|n| n % 7));
    assert!(!checked!(&xs { [[.., _, #(3), ..] @ .., &a, ..] => a }).is_empty());
    assert!(
        !checked!(&xs { [front @ .., &a, ..] if let [.., _, #a at i, ..] = front => (a, i) })
            .is_empty()
    );
}

#[test]
fn a_failed_position_is_tried_again_for_another_segment() {
    let text = format!("ab{}ab", "x".repeat(N));
    assert_eq!(checked!(&text { [w @ ..(1..), .., #w @ ..] => w }), ["ab"]);
}

#[test]
fn a_list_that_is_too_short_for_a_segment_says_nothing_of_its_end() {
    let found = checked!(&[0; 3][..] { [a @ ..(1..), b @ .., _ @ ..(1..), _c @ ..] if a.len() < 9 => (a.len(), b.len()) });
    assert_eq!(found, [(1, 0), (1, 0), (1, 1), (2, 0)]);
    let holds = std::hint::black_box(true);
    assert_eq!(
        checked!(&[0; 3][..] { [a @ ..(1..), _b @ .., _ @ ..(1..), _c @ ..] if holds => a.len() }),
        [1, 1, 1, 2]
    );
}

#[test]
fn a_state_that_gave_results_is_searched_again() {
    assert_eq!(checked!(&[0; N][..] { [_ @ .., _ @ .., 0, ..] => () }).len(), N * (N + 1) / 2);
}

#[test]
fn a_test_does_not_see_an_element_that_is_never_free() {
    let xs = Vec::from_iter([0].into_iter().chain(200..200 + N as i32));
    assert_eq!(checked!(&xs[..2] as Multiset(Eql) { [0, x if 100 / x > 1] => () }), NONE);
    assert_eq!(checked!(&xs as Multiset(Eql) { [0, _, x if 100 / x > 1, ..] => () }), NONE);
    assert_eq!(checked!(&xs as Multiset(Eql) { [0, &a, &x if 100 / x == a, ..] => () }), NONE);
}

#[test]
fn a_test_on_other_elements_protects_a_computed_key() {
    let xs = Vec::from_iter(0..N as i32);
    assert_eq!(
        checked!((&xs, &xs) { ([.., &a, ..], [.., &b, ..]) if a < b && 1000 / b == a => b }).len(),
        N - 32
    );
}

#[test]
fn a_key_is_not_computed_where_no_scan_gets() {
    let xs = Vec::from_iter(0..N);
    let rows = Vec::from_iter(xs.iter().map(|&x| vec![x]).chain([vec![]]));
    assert_eq!(checked!((&xs, &rows) { ([.., x, ..], ![.., b if b[0] == *x, ..]) => () }), NONE);
}

#[test]
fn a_guard_may_compare_fields_that_cannot_be_borrowed() {
    #[repr(C, packed)]
    struct Packet {
        kind: u8,
        id: u32,
    }
    let packets = Vec::from_iter((0..N as u32).map(|n| Packet { kind: 1, id: n / 2 }));
    let found = checked!(&packets { [.., a, .., b, ..] if a.id == b.id => a.kind });
    assert_eq!(found.len(), N / 2);

    #[repr(C, packed)]
    struct Frame(u8, u32, [u32; 1]);
    let frames = Vec::from_iter((0..N as u32).map(|n| Frame(1, n / 2, [n / 2])));
    assert_eq!(checked!(&frames { [.., a, .., b, ..] if a.1 == b.2[0] => a.0 }).len(), N / 2);
}

#[test]
fn a_borrowed_form_may_hash_differently() {
    #[derive(PartialEq, Eq, Hash)]
    struct Name(u8, String);
    impl std::borrow::Borrow<str> for Name {
        fn borrow(&self) -> &str {
            &self.1
        }
    }
    impl PartialEq<str> for Name {
        fn eq(&self, other: &str) -> bool {
            self.1 == other
        }
    }
    let texts = Vec::from_iter((0..N).map(|n| n.to_string()));
    let names = Vec::from_iter(texts.iter().map(|text| Name(7, text.clone())));
    assert_eq!(
        checked!((&texts, &names) { ([.., text, ..], [.., #(text.as_str()), ..]) => () }).len(),
        N
    );
}

#[test]
fn an_equality_that_is_not_transitive_still_pairs_elements_off() {
    #[derive(Clone, Copy)]
    struct WithinOne;
    impl Equals<i32> for WithinOne {
        fn equals(&self, target: &i32, value: &i32) -> bool {
            target.abs_diff(*value) <= 1
        }
    }
    for (xs, wanted) in [([1, 0], [1, 2]), ([0, 1], [1, 2]), ([1, 0], [2, 1])] {
        assert_eq!(checked!(&xs as Multiset(WithinOne) { #wanted => () }), [()]);
        assert_eq!(checked!(&xs as Multiset(WithinOne) { [#wanted @ .., ..] => () }), [()]);
    }
}

#[test]
fn a_budget_may_begin_in_the_middle_of_a_search() {
    let xs = [1, 2, 0].repeat(N / 4);
    let search = || match_all!(&xs { [.., 1 at i, .., 2 at j, ..] => (i, j) });
    let mut rest = search();
    let first = Vec::from_iter(rest.by_ref().take(3));
    assert!(first.into_iter().chain(rest.budget(usize::MAX).flatten()).eq(search()));
}
