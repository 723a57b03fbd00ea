//! From a dozen arms on, a call shares tests and closures among them. That changes no result.

mod common;

use common::{all, for_all, for_small_vectors};
use matcher_runtime::prelude::*;
use proptest::prelude::*;
use rayon::prelude::*;

#[derive(Debug, Matcher)]
enum Tree {
    Leaf(i32),
    One(Box<Tree>),
    Two(Box<Tree>, Box<Tree>),
    #[matcher(commutative)]
    Both(Box<Tree>, Box<Tree>),
}

fn trees() -> impl Strategy<Value = Tree> {
    (0..3).prop_map(Tree::Leaf).prop_recursive(2, 64, 2, |inner| {
        let child = || inner.clone().prop_map(Box::new);
        prop_oneof![
            child().prop_map(Tree::One),
            (child(), child()).prop_map(|(left, right)| Tree::Two(left, right)),
            (child(), child()).prop_map(|(left, right)| Tree::Both(left, right)),
        ]
    })
}

/// Compares one call under each driver with a call for each arm.
macro_rules! agree {
    ($target:ident as $matcher:expr, $([$($arm:tt)*])*) => {{
        let mut expected: Vec<i32> = Vec::new();
        $(expected.extend(match_all!($target as $matcher { $($arm)* }));)*
        assert_eq!(all!($target as $matcher { $($($arm)*,)* }), expected, "{:?}", $target);
        assert_eq!(match_first!($target as $matcher { $($($arm)*,)* }), expected.first().copied());
        assert_eq!(par_match_all!($target as $matcher { $($($arm)*,)* }).collect::<Vec<_>>(), expected);
        let mut fair: Vec<_> = match_all!($target as $matcher { $($($arm)*,)* }).fair().collect();
        fair.sort_unstable();
        expected.sort_unstable();
        assert_eq!(fair, expected);
    }};
}

#[test]
fn rules_on_terms_agree_with_one_call_for_each() {
    for_all(2000, trees(), |term| {
        let term = &term;
        agree!(term as TreeMatcher,
            [two(leaf(0), leaf(&n)) => n] [two(leaf(1), one(_)) => 10] [two(x, #x) => 20]
            [both(leaf(0), one(leaf(&n))) => 30 + n] [both(leaf(1), leaf(&n)) => 40 + n]
            [one(leaf(0..=1)) => 50] [two(one(x), #x) => 60] [Tree::One(Tree::Leaf(2)) => 70]
            [one(!leaf(_)) => 80] [two(leaf(&n) if n > 0, _) => 90 + n] [leaf(1 | 2) => 100]
            [both(x, #x) => 110] [anywhere(leaf(2)) => 120] [_ => 130]);
    });
}

#[test]
fn rules_on_lists_agree_with_one_call_for_each() {
    for_small_vectors(4, |xs| {
        agree!(xs as List(Eql),
            [[0, 0] => 0] [[0, &x, #(x + 1), ..] => 10 + x] [[0, &x, #(x + 2), ..] => 20 + x]
            [[1, x, #x] => 30] [[1, 2, ..] => 40] [[&x, 2] => 50 + x] [[&x, 3] => 60 + x]
            [[0, .., &x] => 70 + x] [[.., 1, 1, ..] => 80] [[] => 90] [[2, later(#x), x] => 100]
            [loop { [3, continue @ ..] } then [&x] => 110 + x]);
    });
}

#[test]
fn no_expression_of_an_arm_runs_after_an_earlier_arm_has_matched() {
    let divide = |pair: (i32, i32)| {
        match_first!(pair {
            (1, 1) => 1, (1, 2) => 2, (2, 0) => 0, (1, 3) => 3, (3, 1) => 4, (3, 2) => 5,
            (1, n) if 6 / n == 1 => 6, (2, n) if 6 / n == 1 => 7, (4, 1) => 8, (4, 2) => 9,
            (5, 1) => 10, (5, 2) => 11,
        })
    };
    assert_eq!([(2, 0), (2, 6), (1, 6), (6, 6)].map(divide), [Some(0), Some(7), Some(6), None]);
}

#[test]
fn a_pattern_may_be_longer_than_the_recursion_limit() {
    macro_rules! doubled {
        ([] $($element:tt)*) => { match_first!(&[7; 130][..] { [$($element,)* &last, ..] => last }) };
        ([x $($more:tt)*] $($element:tt)*) => { doubled!([$($more)*] $($element)* $($element)*) };
    }
    assert_eq!(doubled!([x x x x x x x] _), Some(7));
}

#[test]
fn a_call_may_use_a_hundred_pattern_functions() {
    macro_rules! hundred {
        (@all $($module:ident [$($name:ident)*])*) => {{
            $(mod $module { $(matcher_runtime::pattern! { pub fn $name(p) = [p, ..] })* })*
            match_all!(&[1] { $($($module::$name!(_) => (),)*)* }).count()
        }};
        ($inner:tt $($module:ident)*) => { hundred!(@all $($module $inner)*) };
    }
    assert_eq!(hundred!([a b c d e f g h i j] k l m n o p q r s t), 100);
}
