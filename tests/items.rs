//! Positions and optional elements.

mod common;

use std::collections::{BTreeMap, HashSet, LinkedList, VecDeque};

use common::{all, counted, for_small_vectors, planned};
use matcher_runtime::prelude::*;

#[test]
fn a_position_is_that_of_enumerate() {
    macro_rules! agree {
        ($target:expr, $items:expr) => {
            let items: Vec<_> = $items.collect();
            agree!(@ $target, items, List(Auto), x i y j [.., x at i, _ @ .., y at j, ..]);
            agree!(@ $target, items, Multiset(Auto), x i y j [x at i, _ @ ..(1), y at j, ..]);
            agree!(@ $target, items, Distinct(Auto), x i y j [x at i, y at j, ..]);
            agree!(@ $target, items, Set(Auto), x i y j [x at i, y & #x at j, ..]);
        };
        (@ $target:expr, $items:ident, $matcher:expr, $x:ident $i:ident $y:ident $j:ident $pattern:tt) => {
            assert!(match_all!($target as $matcher { $pattern => $items[$i] == $x && $items[$j] == $y }).all(|holds| holds));
        };
    }
    for_small_vectors(6, |xs| {
        let (deque, list) = (VecDeque::from(xs.to_vec()), LinkedList::from_iter(xs.to_vec()));
        let (set, map) =
            (HashSet::<i32>::from_iter(xs.to_vec()), BTreeMap::from_iter(xs.iter().zip(0..)));
        let indexed = Indexed::new(xs);
        agree!(xs, xs.iter());
        agree!(&deque, xs.iter());
        agree!(&list, xs.iter());
        agree!(&indexed, xs.iter());
        agree!(&set, set.iter());
        agree!(&map, map.iter());
        agree!(Stream::new(xs.to_vec()), xs.iter().copied());
        for rest in match_all!(xs as Multiset(Eql) { [_, rest @ ..] => rest }) {
            agree!(rest.clone(), rest.iter());
        }
    });
}

#[test]
fn a_position_counts_from_its_own_brackets() {
    assert_eq!(
        all!(&[5, 6, 7] as Multiset(Eql) { [6 at i, [7 at j, ..] @ ..] => (i, j) }),
        [(1, 1)]
    );
    assert_eq!(all!(&[5, 6, 7] { [_, [_, _ at i] @ .. at span] => (i, span) }), [(1, 1..3)]);
    assert_eq!(
        all!(&[0, 1, 0, 0, 1] { loop { [.., 1 at gaps[], continue @ ..] } then [] => gaps.to_vec() }),
        [vec![1, 2], vec![4]]
    );
    assert_eq!(
        all!("aé€b" { [.. at before, '€' at i, .. at after] => (before, i, after) }),
        [(0..3, 3, 6..7)]
    );
    assert_eq!(all!("aé€b" as Multiset(Eql) { ['b' at i, '€' at j, ..] => (i, j) }), [(6, 3)]);
    assert_eq!(
        match_first!(Stream::new(10..) { [_, .. at span, 13.. at i if i > 3, ..] => (span, i) }),
        Some((1..4, 4))
    );
    let at = 1;
    assert_eq!(all!(&[1, 2] { [#at, &at] => at, &[_, at at i] => at + i as i32 }), [2, 3]);
}

#[test]
fn a_body_edits_the_place_that_matched() {
    let mut code = vec!["load", "push", "pop", "halt"];
    match_first!(&code { [.., ["push", "pop"] @ .. at span, ..] => drop(code.drain(span)) });
    assert_eq!(code, ["load", "halt"]);
}

#[test]
fn positions_hold_with_the_planner_on() {
    let xs = counted((0..1000).map(|n| n * 617 % 500));
    assert!(planned!(&xs { [.., x at i, .. at span, #x at j, ..] => (i, span, j) }) < 30_000);
    assert!(planned!(&xs as Multiset(Eql) { [x at i, #x at j, ..] => (i, j) }) < 30_000);
    let few = &xs[..20];
    planned!(few as Multiset(Eql) { [_ at i, _ at j, _ at k if k == 1, ..] => (i, j) });
}

#[test]
fn an_optional_element_is_its_two_readings() {
    for_small_vectors(4, |xs| {
        macro_rules! agree {
            ($($matcher:expr),*) => {$(
                assert_eq!(
                    all!(xs as $matcher { [&a = &9 if a != 1, &b = &(8), rest @ ..] => (a, b, rest.to_vec()) }),
                    all!(xs as $matcher {
                        [&a if a != 1, ([&b, rest @ ..] | (rest if let b = 8)) @ ..] => (a, b, rest.to_vec()),
                        [&b, rest @ ..] | (rest if let b = 8) => (9, b, rest.to_vec()),
                    }),
                );
            )*};
        }
        agree!(List(Eql), Multiset(Eql), Distinct(Eql), Set(Eql));
    });
    let (fallback, words) = (String::from("80"), vec![String::from("host")]);
    assert_eq!(all!(&words { [name, port = &fallback] => (name.len(), port.len()) }), [(4, 2)]);
    assert_eq!(all!("7" { [sign @ ('+' | '-') = '+', digit] => (sign, digit) }), [('+', '7')]);
    assert_eq!(all!(&[1, 2] { [a, &b = { assert_eq!(*a, 1); a }, ..] => b }), [2, 1]);
    let fail = || -> &'static i32 { panic!("the element is there") };
    assert_eq!(match_first!(&[1] { [_ = fail()] => () }), Some(()));
}
