//! Matching and rewriting modulo associativity and commutativity.

mod common;

use common::{Counted, all, comparisons, for_all, on_small_stack};
use matcher_runtime::prelude::*;
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Matcher)]
enum Expr {
    Num(Counted),
    Neg(Box<Expr>),
    Call(Vec<Expr>),
    #[matcher(commutative)]
    Pair(Box<Expr>, Box<Expr>),
    #[matcher(associative)]
    Cat(Vec<Expr>),
    #[matcher(associative, commutative)]
    Add(Box<Expr>, Box<Expr>),
}

fn num(n: i32) -> Expr {
    Expr::Num(Counted(n))
}

fn neg(inner: Expr) -> Expr {
    Expr::Neg(Box::new(inner))
}

fn add(left: Expr, right: Expr) -> Expr {
    Expr::Add(Box::new(left), Box::new(right))
}

fn pair(left: Expr, right: Expr) -> Expr {
    Expr::Pair(Box::new(left), Box::new(right))
}

fn equal(target: &Expr, value: &Expr) -> bool {
    match_first!(target as ExprMatcher { #value => true, else => false })
}

#[test]
fn laws_decide_how_operands_come_apart() {
    let sum = add(add(num(1), neg(num(3))), add(num(2), num(3)));
    assert_eq!(
        all!(&sum as ExprMatcher { add([x, neg(#x), rest @ ..]) => rest.to_vec() }),
        [[num(1), num(2)]]
    );
    assert_eq!(all!(&pair(num(1), num(2)) as ExprMatcher { pair(num(n), _) => n.0 }), [1, 2]);
    let cat = Expr::Cat(vec![num(1), Expr::Cat(vec![num(2), num(3)]), Expr::Cat(vec![]), num(4)]);
    assert_eq!(
        all!(&cat as ExprMatcher { cat([.., num(a), num(b), ..]) => (a.0, b.0) }),
        [(1, 2), (2, 3), (3, 4)]
    );
}

#[test]
fn anywhere_goes_in_pre_order_over_flattened_operands() {
    let term = neg(add(add(num(1), neg(num(2))), num(3)));
    let kinds = all!(&term as ExprMatcher { anywhere(x) => format!("{x:?}")[..3].to_owned() });
    assert_eq!(kinds, ["Neg", "Add", "Num", "Neg", "Num", "Num"]);
}

fn terms(depth: u32) -> impl Strategy<Value = Expr> {
    (0..2).prop_map(num).prop_recursive(depth, 256, 2, |child| {
        prop_oneof![
            1 => child.clone().prop_map(neg),
            1 => vec(child.clone(), 0..3).prop_map(Expr::Call),
            1 => vec(child.clone(), 0..3).prop_map(Expr::Cat),
            1 => (child.clone(), child.clone()).prop_map(|(left, right)| pair(left, right)),
            2 => (child.clone(), child).prop_map(|(left, right)| add(left, right)),
        ]
    })
}

/// The naive definition: flatten and sort, so that `==` is equality modulo the laws.
fn canonical(term: &Expr) -> (u8, Vec<String>) {
    let (head, children): (u8, Vec<&Expr>) = match term {
        Expr::Num(n) => return (0, vec![n.0.to_string()]),
        Expr::Neg(inner) => (1, vec![inner]),
        Expr::Call(all) => (2, all.iter().collect()),
        Expr::Cat(all) => (3, all.iter().collect()),
        Expr::Add(left, right) => (4, vec![left, right]),
        Expr::Pair(left, right) => (5, vec![left, right]),
    };
    let mut operands = Vec::new();
    for (inner, parts) in children.into_iter().map(canonical) {
        match inner == head && matches!(head, 3 | 4) {
            true => operands.extend(parts),
            false => operands.push(format!("{inner}({})", parts.join(" "))),
        }
    }
    if head >= 4 {
        operands.sort();
    }
    (head, operands)
}

#[test]
fn equality_is_that_of_canonical_forms() {
    for_all(1, vec(prop_oneof![terms(2), terms(3)], 700).no_shrink(), |terms| {
        let forms: Vec<_> = terms.iter().map(canonical).collect();
        let mut only_by_law = 0;
        for (left, left_form) in terms.iter().zip(&forms) {
            for (right, right_form) in terms.iter().zip(&forms) {
                assert_eq!(equal(left, right), left_form == right_form, "{left:?} and {right:?}");
                only_by_law += usize::from(left_form == right_form && left != right);
            }
        }
        assert!(only_by_law > 50);
    });
}

#[test]
fn equality_of_long_sums_is_at_most_quadratic() {
    let forwards = ExprMatcher::build_add((0..500).map(num)).unwrap();
    let backwards = ExprMatcher::build_add((0..500).rev().map(num)).unwrap();
    assert!(comparisons(|| assert!(equal(&forwards, &backwards))) <= 500 * 500);
}

#[test]
fn a_node_is_built_from_any_number_of_operands() {
    let terms = [num(1), num(2), num(3)];
    assert_eq!(ExprMatcher::build_add(&terms[..0]), None);
    assert_eq!(ExprMatcher::build_cat(&terms[..1]), Some(num(1)));
    assert_eq!(ExprMatcher::build_add(&terms), Some(add(add(num(1), num(2)), num(3))));
    assert_eq!(ExprMatcher::build_cat(terms.clone()), Some(Expr::Cat(terms.to_vec())));
}

fn simplify(term: &Expr) -> Option<Expr> {
    match_first!(term as ExprMatcher {
        neg(neg(x)) => x.clone(),
        add([neg(x), #x, rest @ ..]) => ExprMatcher::build_add(rest).unwrap_or(num(0)),
        pair(x, #x) => neg(neg(x.clone())),
    })
}

/// The naive definition of `rewrite`.
fn innermost(term: &Expr, is_inner_sum: bool) -> Expr {
    let below = |child: &Expr| innermost(child, false);
    let rebuilt = match term {
        Expr::Num(_) => term.clone(),
        Expr::Neg(inner) => neg(below(inner)),
        Expr::Call(all) => Expr::Call(all.iter().map(below).collect()),
        Expr::Cat(all) => Expr::Cat(all.iter().map(below).collect()),
        Expr::Pair(left, right) => pair(below(left), below(right)),
        Expr::Add(left, right) => add(innermost(left, true), innermost(right, true)),
    };
    match simplify(&rebuilt).filter(|_| !(is_inner_sum && matches!(rebuilt, Expr::Add(..)))) {
        Some(next) => innermost(&next, is_inner_sum),
        None => rebuilt,
    }
}

#[test]
fn rewriting_is_innermost_first() {
    for_all(1000, terms(5), |term| {
        assert_eq!(rewrite(term.clone(), 1000, simplify), Ok(innermost(&term, false)));
    });
}

#[test]
fn rules_that_never_settle_give_the_term_so_far() {
    let count_up =
        |term: &Expr| match_first!(term as ExprMatcher { num(n) if n.0 > 0 => num(n.0 + 1) });
    let error = rewrite(pair(num(0), neg(num(1))), 10, count_up).unwrap_err();
    assert_eq!(error.to_string(), "the rules did not settle within 10 rewrites");
    assert_eq!(error.term, pair(num(0), neg(num(11))));
    assert_eq!(rewrite(neg(neg(num(1))), 1, simplify), Ok(num(1)), "the limit itself is allowed");
}

#[test]
fn swapping_adjacent_pairs_sorts() {
    #[derive(Clone, Debug, PartialEq, Matcher)]
    struct Row(Vec<i32>);

    let swap = |row: &Row| {
        match_first!(row as RowMatcher {
            row([front @ .., &a, &b if a > b, back @ ..]) => Row([front, &[b, a], back].concat()),
        })
    };
    assert_eq!(rewrite(Row(vec![1, 4, 3, 2]), 100, swap), Ok(Row(vec![1, 2, 3, 4])));
}

#[test]
fn deep_terms_need_no_stack() {
    const DEPTH: usize = 300_000;
    on_small_stack(|| {
        let wrappers: [fn(Expr) -> Expr; 4] =
            [neg, |x| add(x, num(1)), |x| pair(num(1), x), |x| Expr::Cat(vec![num(1), x])];
        for (kind, wrap) in wrappers.into_iter().enumerate() {
            let deep = |leaf| (0..DEPTH).fold(num(leaf), |inner, _| wrap(inner));
            let (seven, eight) = (deep(7), deep(8));
            assert!(!equal(&seven, &eight));
            assert_eq!(
                match_all!(&seven as ExprMatcher { anywhere(num(#(Counted(7)))) => () }).count(),
                1
            );
            let operands = match_first!(&seven as ExprMatcher { add(all) => all.len(), cat(all) => all.len() });
            assert_eq!(operands, (kind % 2 == 1).then_some(DEPTH + 1));
            let bump =
                |term: &Expr| match_first!(term as ExprMatcher { num(#(Counted(7))) => num(8) });
            let bumped = rewrite(seven, 1, bump).unwrap();
            assert!(equal(&bumped, &eight));
            // The derived `Drop` recurses.
            std::mem::forget((bumped, eight));
        }
    });
}
