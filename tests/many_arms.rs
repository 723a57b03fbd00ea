//! From a dozen arms on, a call shares tests and closures among them. That changes no result.

mod common;

use common::{all, for_all, for_small_vectors};
use matcher_runtime::{Rules, prelude::*, rules};
use proptest::prelude::*;
use rayon::prelude::*;

#[derive(Clone, Debug, PartialEq, Matcher)]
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
fn a_rule_is_found_in_each_alternative_and_in_each_order() {
    macro_rules! table {
        ($($switch:tt)*) => {
            rules!($($switch)* TreeMatcher {
                both(leaf(0), one(x)) | two(x, leaf(2)) => x,
                both(leaf(1), leaf(2)) => leaf(10),
                both(leaf(1), two(_, x)) => x,
                both(leaf(2), both(leaf(0), x)) => one(x),
                both(leaf(2), leaf(2)) | one(leaf(2)) | two(leaf(2), one(_)) => leaf(11),
                both(one(leaf(0)), one(leaf(1))) => leaf(12),
                two(leaf(0), leaf(0)) => leaf(13),
                two(leaf(0), both(x, leaf(1))) => x,
                two(leaf(1), leaf(0 | 1)) => leaf(14),
                one(both(leaf(0), leaf(1))) => leaf(15),
                one(one(x)) | both(x, #x) => x,
                one(two(_, _)) => leaf(16),
            })
        };
    }
    for_all(2000, trees(), |term| {
        assert_eq!(table!().replace(term.clone()), table!(@__plain).replace(term));
    });
}

#[test]
fn no_operator_is_asked_whether_it_commutes_for_a_rule_that_is_not_reached() {
    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Expr {
        Num(i32),
        Neg(Box<Expr>),
        Binary(#[matcher(commutative_if = commutes)] char, Box<Expr>, Box<Expr>),
    }
    fn commutes(operator: &char) -> bool {
        assert_eq!(*operator, '+');
        true
    }
    macro_rules! after {
        ({ $($first:tt)* } $($number:literal)*) => {
            rules!(ExprMatcher { $($first)*, $(neg(binary(_, num($number), x)) => x,)* })
        };
    }
    let binary = |operator, left: Expr| Expr::Binary(operator, left.into(), Expr::Num(1).into());
    let unknown = binary('?', Expr::Num(0));
    let at_once = after!({ neg(_) => num(7) } 0 1 2 3 4 5 6 7 8 9 10);
    assert_eq!(at_once.replace(Expr::Neg(unknown.clone().into())), Expr::Num(7));

    macro_rules! in_the_first_order {
        ($($number:literal)*) => {
            rules!(ExprMatcher {
                neg(binary(_, binary(_, _, _), _)) => num(7),
                $(neg(binary(_, binary(_, num($number), _), x)) => x,)*
            })
        };
    }
    let term =
        Expr::Neg(Expr::Binary('+', binary('+', Expr::Num(0)).into(), unknown.into()).into());
    assert_eq!(in_the_first_order!(0 1 2 3 4 5 6 7 8 9 10).replace(term), Expr::Num(7));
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

#[test]
fn each_of_many_arms_is_planned() {
    let (numbers, far) = (Vec::from_iter(0..2000), 10_000);
    macro_rules! joins {
        ($($step:literal)*) => {
            match_all!(&numbers as Multiset(Eql) { $([x, #(x + far + $step), ..] => x,)* })
        };
    }
    let search = joins!(
        0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33
    );
    // One arm without an index would take four million steps.
    assert_eq!(search.budget(3_000_000).next(), None);
}

macro_rules! first_of_consecutive {
    ($numbers:expr; $($offset:literal)*) => {
        match_first!($numbers as Multiset(Eql) { [x, $(#(x + $offset),)* ..] => *x })
    };
}

#[test]
fn an_arm_of_many_elements_stays_within_the_recursion_limit() {
    let numbers = Vec::from_iter((0..70).rev());
    let first = first_of_consecutive!(&numbers;
        1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32
        33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63
    );
    assert_eq!(first, Some(6));
}
