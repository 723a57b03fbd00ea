//! A type that only later code settles. Hashes and messages ask no more of it than the search does.

mod common;

use std::panic::{AssertUnwindSafe, catch_unwind};

use common::{Counted, work};
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, assert_match, is_match, rules};

/// It is neither `Hash` nor `Debug`.
#[derive(Clone, PartialEq)]
struct Plain(i32);

#[derive(Clone, Matcher)]
enum Expr<T> {
    Leaf(T),
    #[matcher(associative, commutative)]
    Add(Vec<Expr<T>>),
}

/// The results of an expression on a `Vec` before and after it gets the elements that settle its type.
macro_rules! before_and_after {
    ($list:ident $(: $type:ty)? = $elements:expr => $result:expr) => {{
        let (mut $list, mut results) = (Vec::new() $(as $type)?, Vec::new());
        for _ in 0..2 {
            results.push($result);
            for element in $elements {
                $list.push(element);
            }
        }
        results
    }};
}

#[test]
fn a_guard_compares_any_type() {
    macro_rules! twins {
        ($elements:expr) => {
            before_and_after!(all = $elements => match_all!(&all { [.., a, .., b, ..] if a == b => () }).count())
        };
    }
    assert_eq!(twins!(["a", "b", "a"].map(String::from)), [0, 1]);
    assert_eq!(twins!([1, 2, 1].map(Plain)), [0, 1]);
    assert_eq!(twins!([0.5, 0.5, f64::NAN, f64::NAN]), [0, 1]);

    let steps = work(|| assert_eq!(twins!((0..4_000).map(|n| Counted(n / 2))), [0, 2_000]));
    assert!(steps < 40 * 4_000, "{steps}");
}

#[test]
fn a_guard_compares_any_field_of_a_tuple_and_any_item_of_a_list() {
    let entries = || (0..4_000).map(|n| (n, Counted(n / 2)));
    let steps = work(|| {
        let twins = before_and_after!(all: Vec<(i32, _)> = entries() => match_all!(&all { [.., a, .., b, ..] if a.1 == b.1 => () }).count());
        assert_eq!(twins, [0, 2_000]);
    });
    assert!(steps < 40 * 4_000, "{steps}");

    let rows = || [1, 2, 1].map(|n| vec![Plain(n)]);
    let twins = before_and_after!(all: Vec<Vec<_>> = rows() => match_all!(&all { [.., a, .., b, ..] if a[0] == b[0] => () }).count());
    assert_eq!(twins, [0, 1]);
}

#[test]
fn an_unordered_value_needs_no_hash() {
    let same = before_and_after!(all = [0.5; 100] => is_match!(&all as Multiset(Eql), #all));
    assert_eq!(same, [true, true]);
    let halves = before_and_after!(all = [1, 1].map(Plain) => is_match!(&all as Multiset(Eql), [half @ ..(1..), #half @ ..]));
    assert_eq!(halves, [false, true]);
}

#[test]
fn a_leaf_needs_no_hash() {
    let sum = || Expr::Add([1, 2, 1].map(|n| Expr::Leaf(Plain(n))).into());
    let twins = before_and_after!(all: Vec<Expr<_>> = [sum()] => is_match!(&all as List(ExprMatcher), [add([x, #x, ..])]));
    assert_eq!(twins, [false, true]);

    let rules = rules!(Expr<_> as ExprMatcher { add([x, #x, ..]) => x });
    assert!(matches!(rules.bottom_up(sum()), Expr::Leaf(Plain(1))));
}

#[test]
fn an_assertion_prints_the_type_that_it_turns_out_to_have() {
    macro_rules! second_message {
        ($elements:expr, $($pattern:tt)*) => {{
            let failures = before_and_after!(all = $elements => {
                catch_unwind(AssertUnwindSafe(|| assert_match!(&all, $($pattern)*))).err()
            });
            *failures.into_iter().last().flatten().unwrap().downcast::<String>().unwrap()
        }};
    }
    assert!(second_message!(["b", "a"], [.., a, b, ..] if a < b).contains("a = \"b\""));
    assert!(second_message!([1, 2].map(Plain), [a, b] if a == b).contains("Plain>"));
    assert!(second_message!([1, 2].map(Plain), [_, !_]).contains("Plain>"));
    assert!(second_message!([7_u8], [1, ..]).contains("found: 7"));
    assert!(second_message!([1_u8, 7], #[1, 2]).contains("[1]"));
}

#[test]
fn arithmetic_on_literals_is_settled_last() {
    assert_match!(&[3, -3], [x, #(-x)]);
    assert_match!(&[3, -3], [x if let y = -x, z] if y == *z);
    assert_eq!(match_all!(&[0.5, -0.5, 2.0] { [.., a, .., b, ..] if -a == *b => () }).count(), 1);
}
