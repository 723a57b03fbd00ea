//! What a search costs, in comparisons, allocations and stack.

mod common;

use std::collections::{BTreeSet, HashMap, HashSet};

use common::{Counted, allocations, comparisons, counted, on_small_stack};
use matcher_runtime::prelude::*;

#[test]
fn a_failing_triple_is_quadratic() {
    let zeros = counted([0; 30]);
    let triples = || match_all!(&zeros as Multiset(Eql) { [x, #(Counted(x.0 + 1)), #(Counted(x.0 + 2)), ..] => () });
    assert_eq!(comparisons(|| assert_eq!(triples().count(), 0)), 30 * 29);
}

#[test]
fn a_search_stops_at_the_first_result() {
    let zeros = counted([0; 100]);
    assert_eq!(
        comparisons(|| assert!(
            match_first!(&zeros as Multiset(Eql) { [x, #x, ..] => () }).is_some()
        )),
        1
    );
    assert_eq!(
        comparisons(|| assert!(match_all!(&zeros { [.., x, .., #x, ..] => () }).next().is_some())),
        1
    );
}

#[test]
fn a_plain_search_allocates_nothing() {
    let xs: Vec<i32> = (0..90).map(|n| n % 7).collect();
    let allocated = allocations(|| {
        assert!(
            match_all!(&xs as Multiset(Eql) { [x, #x | 3, ![#(x + 9), ..] @ ..] => () }).count()
                > 0
        );
        assert!(match_all!(&xs as Multiset(Eql) { [.., x, .., #x, ..] => () }).count() > 0);
        assert!(
            match_all!(&xs as List(Eql) { [.., a @ ..(1..), #a @ .., rest @ ..] => rest })
                .last()
                .is_some()
        );
        assert!(
            match_all!(&xs as List(Eql) { rjoin(a, [x, ..]) & snoc(_, #x) => a }).last().is_some()
        );
        assert!(match_all!(&xs as Set(Eql) { [x, #x, rest @ ..] => rest.len() }).last().is_some());
        assert!(match_first!(&xs as Multiset(Eql) { [0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4, 5, 6, ..] => () }).is_some());
    });
    assert_eq!(allocated, 0);
}

#[test]
fn a_wildcard_part_is_never_built() {
    let xs = [0; 12];
    assert!(
        allocations(|| assert_eq!(
            match_all!(&xs as Multiset(Eql) { join(_, _) => () }).count(),
            4096
        )) < 10
    );
}

#[test]
fn a_head_value_is_computed_once_for_a_scan() {
    let calls = std::cell::Cell::new(0);
    let wanted = || (calls.set(calls.get() + 1), 1).1;
    assert_eq!(match_all!(&[0; 50] as Multiset(Eql) { [#(wanted()), ..] => () }).count(), 0);
    assert_eq!(match_all!(&[0; 50] as List(Eql) { [.., #(wanted()), ..] => () }).count(), 0);
    assert_eq!(calls.get(), 2);
}

#[test]
fn a_value_as_a_segment_tries_few_ways() {
    let (xs, part) = (counted(0..60), counted(0..30));
    assert_eq!(
        comparisons(|| assert_eq!(
            match_all!(&xs as List(Eql) { [#part @ .., ..] => () }).count(),
            1
        )),
        30
    );
    assert!(
        comparisons(|| assert_eq!(
            match_all!(&xs as Multiset(Eql) { [#part @ .., ..] => () }).count(),
            1
        )) < 60 * 60
    );
}

#[test]
fn join_learns_how_much_the_rest_needs() {
    let (long, sixty) = (vec![0; 1_000_000], [0; 60]);
    assert_eq!(
        match_all!(&long { [.., _] => (), [front @ .., _, _] if front.is_empty() => () })
            .budget(20)
            .collect::<Vec<_>>(),
        [Ok(())]
    );
    let found: Result<Vec<_>, _> =
        match_all!(&sixty as Multiset(Eql) { [rest @ .., _] => rest.len() }).budget(1000).collect();
    assert_eq!(found, Ok(vec![59; 60]));
}

#[test]
fn multiset_equality_is_at_most_quadratic() {
    let (xs, ys) = (counted((0..200).map(|n| n / 2)), counted((0..200).rev().map(|n| n / 2)));
    assert!(
        comparisons(|| assert!(match_first!(&xs as Multiset(Eql) { #ys => () }).is_some()))
            <= 200 * 200
    );
}

#[test]
fn a_head_value_is_a_lookup_where_there_is_an_index() {
    let xs = counted(0..1000);
    let pairs: Vec<_> = xs.iter().map(|&x| (x, Counted(x.0 + 1))).collect();
    let (hashed, sorted): (HashSet<_>, BTreeSet<_>) =
        (xs.iter().copied().collect(), xs.iter().copied().collect());
    let map: HashMap<_, _> = pairs.iter().copied().collect();
    macro_rules! is_linear {
        (under $bound:literal: $($call:tt)*) => {
            assert!(comparisons(|| assert_eq!(match_all!($($call)*).count(), 999)) < $bound)
        };
    }
    is_linear!(under 5_000: &hashed { [x, #(Counted(x.0 + 1)), ..] => () });
    is_linear!(under 5_000: &sorted as Set(Eql) { [x, #(Counted(x.0 + 1)), ..] => () });
    // `Distinct` also compares each element with the first eight that it has seen.
    is_linear!(under 20_000: &Indexed::new(&xs) as Distinct(Eql) { [x, rest @ ..] if let [#(Counted(x.0 + 1)), ..] as Multiset(Eql) = rest => () });
    is_linear!(under 5_000: &map { [(_, b), (#b, _), ..] => () });
    is_linear!(under 5_000: &Indexed::new(&pairs) as Multiset((Eql, Eql)) { [(_, b), (#b, _), ..] => () });
}

#[test]
fn a_long_list_needs_no_more_stack_than_a_short_one() {
    on_small_stack(|| {
        let xs: Vec<u32> = (0..3_000_000).collect();
        assert_eq!(
            match_all!(&xs as List(Eql) { [.., x, #(x + 1), ..] => (), #xs => () }).count(),
            3_000_000
        );
        assert_eq!(
            match_first!(&xs as Multiset(Eql) { [2_999_999, rest @ ..] => rest.iter().count() }),
            Some(2_999_999)
        );
    });
}
