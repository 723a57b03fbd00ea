//! Each strategy of `Rules` against its naive recursive definition.

mod common;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use common::for_all;
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, is_match, rules};
use proptest::collection::vec;
use proptest::prelude::*;

/// One set of tests for a type with laws, one without, and a family.
macro_rules! strategies {
    ($name:ident, $pointer:ident, [$($on_type:meta)?], [$($on_sum:meta)?], $wrapper:ty, $wrap:expr, $unwrap:expr, {$($rules:tt)*}, {$($arms:tt)*}) => {
        mod $name {
            use super::*;

            #[derive(Clone, Debug, PartialEq, Matcher)]
            $(#[$on_type])?
            pub enum Expr {
                Num(u8),
                Neg($pointer<Expr>),
                Minus($pointer<Expr>, $pointer<Expr>),
                $(#[$on_sum])?
                Sum(Vec<Expr>),
                Quote($wrapper),
            }
            use Expr::{Minus, Neg, Num, Quote, Sum};

            const IS_ASSOCIATIVE: bool = stringify!($($on_sum)?).len() > 0;

            fn exprs() -> impl Strategy<Value = Expr> {
                (0..3_u8).prop_map(Num).prop_recursive(4, 14, 3, |inner| prop_oneof![
                    inner.clone().prop_map(|x| Neg(x.into())),
                    inner.clone().prop_map(|x| Quote($wrap(x))),
                    inner.clone().prop_map($pointer::new).prop_map(|x| Minus(x.clone(), x)),
                    (inner.clone(), inner.clone()).prop_map(|(x, y)| Minus(x.into(), y.into())),
                    vec(inner, 0..4).prop_map(Sum),
                ])
            }

            /// They are not confluent, so the order of steps shows.
            fn table() -> impl Rules<Expr> {
                rules!(ExprMatcher {
                    neg(neg(x)) => x,
                    neg(minus(x, y)) => minus(neg(y), neg(x)),
                    minus(x @ neg(y), num(1)) => sum([x, y, num(2)]),
                    minus(num(a), num(b)) if a >= b => num(#(a - b)),
                    minus(x, num(2)) => sum([neg(x), sum([x, #(Num(0))])]),
                    sum([before @ .., num(0), after @ ..]) => sum([before @ .., after @ ..]),
                    $($rules)*
                })
            }

            fn children(expr: &Expr) -> Vec<Expr> {
                match expr {
                    Num(_) => vec![],
                    Neg(x) => vec![Expr::clone(x)],
                    Minus(x, y) => vec![Expr::clone(x), Expr::clone(y)],
                    Sum(all) => all.clone(),
                    Quote(x) => vec![$unwrap(x)],
                }
            }

            fn with(expr: &Expr, mut parts: Vec<Expr>) -> Expr {
                match expr {
                    Num(_) => expr.clone(),
                    Neg(_) => Neg(parts.remove(0).into()),
                    Minus(..) => Minus(parts.remove(0).into(), parts.remove(0).into()),
                    Sum(_) => Sum(parts),
                    Quote(_) => Quote($wrap(parts.remove(0))),
                }
            }

            fn sum(operands: Vec<Expr>) -> Expr {
                let flat = flat(Sum(operands));
                if IS_ASSOCIATIVE && flat.len() == 1 { flat[0].clone() } else { Sum(flat) }
            }

            fn flat(expr: Expr) -> Vec<Expr> {
                children(&expr).into_iter().flat_map(|x| if is_part(&expr, &x) { flat(x) } else { vec![x] }).collect()
            }

            fn is_part(parent: &Expr, child: &Expr) -> bool {
                IS_ASSOCIATIVE && matches!((parent, child), (Sum(_), Sum(_)))
            }

            /// A copy in which only some pointers are shared, where a clone shares them all.
            fn fresh(expr: &Expr) -> Expr {
                match expr {
                    Minus(x, y) if matches!(**y, Neg(_)) => Minus(fresh(x).into(), y.clone()),
                    Minus(x, y) if x == y => Some($pointer::new(fresh(x))).map(|x| Minus(x.clone(), x)).unwrap(),
                    _ => with(expr, children(expr).iter().map(fresh).collect()),
                }
            }

            /// The same rules, with each clone written out.
            fn steps(expr: &Expr) -> Vec<Expr> {
                let neg = |x: &Expr| Neg(x.clone().into());
                match_all!(expr as ExprMatcher {
                    neg(neg(x)) => x.clone(),
                    neg(minus(x, y)) => Minus(neg(y).into(), neg(x).into()),
                    minus(x @ neg(y), num(1)) => sum(vec![x.clone(), y.clone(), Num(2)]),
                    minus(num(a), num(b)) if a >= b => Num(a - b),
                    minus(x, num(2)) => sum(vec![neg(x), sum(vec![x.clone(), Num(0)])]),
                    sum([before @ .., num(0), after @ ..]) => sum([before.to_vec(), after.to_vec()].concat()),
                    $($arms)*
                })
                .collect()
            }

            fn step(parent: &Expr, expr: &Expr) -> Option<Expr> {
                steps(expr).into_iter().next().filter(|_| !is_part(parent, expr))
            }

            fn below(expr: &Expr, visit: fn(&Expr, &Expr) -> Expr) -> Expr {
                with(expr, children(expr).iter().map(|child| visit(expr, child)).collect())
            }

            fn innermost(parent: &Expr, expr: &Expr) -> Expr {
                let expr = below(expr, innermost);
                step(parent, &expr).map_or(expr, |next| innermost(parent, &next))
            }

            fn replace(parent: &Expr, expr: &Expr) -> Expr {
                step(parent, expr).unwrap_or_else(|| below(expr, replace))
            }

            fn bottom_up(parent: &Expr, expr: &Expr) -> Expr {
                let expr = below(expr, bottom_up);
                step(parent, &expr).unwrap_or(expr)
            }

            fn rewrites(parent: &Expr, expr: &Expr) -> Vec<Expr> {
                let (mut all, parts) = (if is_part(parent, expr) { vec![] } else { steps(expr) }, children(expr));
                for (at, part) in parts.iter().enumerate() {
                    let around = |new| with(expr, [&parts[..at], &[new], &parts[at + 1..]].concat());
                    all.extend(rewrites(expr, part).into_iter().map(around));
                }
                all
            }

            #[test]
            fn each_strategy_is_its_definition() {
                for_all(400, (exprs(), any::<bool>()), |(expr, is_long)| {
                    // Some shortcuts begin only after a number of steps.
                    let start = (0..40).fold(Num(0), |inner, _| Neg(inner.into()));
                    let expr = if is_long { Minus(Quote($wrap(start)).into(), expr.into()) } else { expr };
                    let (top, rules) = (&Num(0), table());
                    let normal = rules.normalize(expr.clone(), usize::MAX).unwrap();
                    assert_eq!(normal, innermost(top, &expr));
                    assert_eq!(rules.normalize(fresh(&expr), usize::MAX).unwrap(), normal);
                    let closure = |expr: &Expr| step(top, expr);
                    assert_eq!(closure.normalize(expr.clone(), usize::MAX).unwrap(), normal);
                    assert_eq!(rewrite(expr.clone(), usize::MAX, closure).unwrap(), normal);
                    assert_eq!(rules.replace(fresh(&expr)), replace(top, &expr));
                    assert_eq!(rules.bottom_up(fresh(&expr)), bottom_up(top, &expr));
                    assert_eq!(Vec::from_iter(rules.rewrites(&expr)), rewrites(top, &expr));
                    let outermost = std::iter::successors(Some(expr.clone()), |expr| rewrites(top, expr).into_iter().next());
                    assert_eq!(rules.normalize_outermost(fresh(&expr), usize::MAX).ok(), outermost.last());
                    if let Err(error) = rules.normalize(expr, 2) {
                        assert_eq!(innermost(top, &error.into_term()), normal);
                    }
                });
            }
        }
    };
}

#[derive(Clone, Debug, PartialEq, Matcher)]
#[matcher(family(family::Expr, Stmt))]
pub struct Stmt(family::Expr);

/// A rule whose root is no constructor may apply anywhere.
macro_rules! with_a_native_rule {
    ($($setting:tt)*) => {
        strategies!($($setting)*, { Expr::Neg(Expr::Sum([first, ..])) => first }, { Expr::Neg(Expr::Sum([first, ..])) => first.clone() });
    };
}

/// No rule applies to a quote, so these make chains and constants.
macro_rules! with_rules_that_quote {
    ($name:ident, $pointer:ident, $laws:tt) => {
        strategies!(
            $name, $pointer, [], $laws, $pointer<Expr>, $pointer::new, |x: &Expr| x.clone(),
            { neg(quote(x)) => quote(neg(x)), neg(num(1)) => minus(quote(num(1)), neg(num(2))), neg(num(2)) => quote(num(0)) },
            {
                neg(quote(x)) => Quote(Neg(x.clone().into()).into()),
                neg(num(1)) => Minus(Quote(Num(1).into()).into(), Neg(Num(2).into()).into()),
                neg(num(2)) => Quote(Num(0).into()),
            }
        );
    };
}

with_rules_that_quote!(boxed, Box, []);
with_rules_that_quote!(counted, Rc, []);
with_rules_that_quote!(lawful, Arc, [matcher(associative)]);
with_a_native_rule!(mixed, Rc, [], [matcher(associative)], Box<Expr>, Box::new, |x: &Expr| x
    .clone());
with_a_native_rule!(
    family,
    Rc,
    [matcher(family(Expr, Stmt))],
    [matcher(associative)],
    Rc<Stmt>,
    |x| Rc::new(Stmt(x)),
    |x: &Stmt| x.0.clone()
);

#[test]
fn rules_run_on_any_member_and_build_any() {
    use family::{Expr::*, ExprMatcher};
    let rules = rules!(ExprMatcher { neg(x) => quote(stmt(x)) });
    let (before, after) = (Stmt(Neg(Num(1).into())), Stmt(Quote(Stmt(Num(1)).into())));
    assert!(rules.rewrites(&before).eq([after.clone()]));
    assert_eq!(rules.normalize(before, 9).unwrap(), after);
}

#[test]
fn what_is_shared_is_rewritten_once_and_stays_shared() {
    use counted::{Expr, ExprMatcher};
    let tower =
        |n| (0..60).fold(Rc::new(Expr::Num(n)), |half, _| Rc::new(Expr::Minus(half.clone(), half)));
    let (kept, steps) = (tower(1), RefCell::new(Vec::new()));
    let rules = rules!(ExprMatcher { num(0) => num(2) })
        .inspect(|rule, term| steps.borrow_mut().push((rule.text(), term.clone())));
    let normal = rules.normalize(Expr::Minus(tower(0), kept.clone()), 9).unwrap();
    assert_eq!(steps.take(), [("num(0) => num(2)", Expr::Num(0))]);
    assert!(
        is_match!(&normal, Expr::Minus(Expr::Minus(a, b), same) if Rc::ptr_eq(a, b) && Rc::ptr_eq(same, &kept))
    );
    assert!(is_match!(&normal as ExprMatcher, minus(#(tower(2)), _)));
}

#[test]
fn what_is_shared_is_no_trap_for_the_outermost_strategy() {
    use counted::{Expr, ExprMatcher};
    let tower =
        |n| (0..60).fold(Rc::new(Expr::Num(n)), |half, _| Rc::new(Expr::Minus(half.clone(), half)));
    let is_rewritten = |normal: Expr| is_match!(&normal as ExprMatcher, neg(#(tower(2))));
    let near = rules!(ExprMatcher { num(0) => num(2), minus(num(1), x) => x });
    assert!(is_rewritten(near.normalize_outermost(Expr::Neg(tower(0)), 9).unwrap()));
    let far =
        rules!(ExprMatcher { num(0) => num(2), minus(x, y) if matches!(x, Expr::Neg(_)) => y });
    assert!(is_rewritten(far.normalize_outermost(Expr::Neg(tower(0)), 999).unwrap()));
    // Only the finished tower fits the rule above it.
    let above = rules!(ExprMatcher { num(0) => num(2), neg(#(tower(2))) => num(7) });
    assert!(matches!(above.normalize_outermost(Expr::Neg(tower(0)), 999), Ok(Expr::Num(7))));
}

/// Sums that are wide enough for many steps to be taken together.
macro_rules! wide_sums {
    ($name:ident, $($field:ty),*) => {
        #[test]
        fn $name() {
            #[derive(Clone, Debug, PartialEq, Matcher)]
            enum Expr {
                Num(u8),
                Neg(Box<Expr>),
                #[matcher(associative, commutative, identity = Expr::Num(0))]
                Add($($field),*),
            }
            let sum = |operands: Vec<Expr>| ExprMatcher::build_add(operands).unwrap_or(Expr::Num(0));
            let operand = (0..40_u8, 0..5).prop_map(|(n, nots)| (0..nots / 2).fold(Expr::Num(n), |x, _| Expr::Neg(x.into())));
            let dropping = |unwanted: u8| rules!(move ExprMatcher { add([num(&n), rest @ ..]) if n == unwanted => add([rest @ ..]) });
            let rules = dropping(7).or(dropping(8)).or(rules!(ExprMatcher {
                add([x, neg(#x), rest @ ..]) => add([rest @ ..]),
                add([num(n @ 30..), #(Expr::Num(n - 1)), y @ neg(_), rest @ ..]) => add([y, rest @ .., add([num(7), num(#(n - 20))])]),
                add([neg(x), neg(#x), rest @ ..]) => add([rest @ ..]),
            }));
            let step = |expr: &Expr| match_first!(@__plain expr as ExprMatcher {
                add([num(7), rest @ ..]) | add([num(8), rest @ ..]) => sum(rest.to_vec()),
                add([x, neg(#x), rest @ ..]) => sum(rest.to_vec()),
                add([num(n @ 30..), #(Expr::Num(n - 1)), y @ neg(_), rest @ ..]) => {
                    sum([vec![y.clone()], rest.to_vec(), vec![Expr::Num(7), Expr::Num(n - 20)]].concat())
                }
                add([neg(x), neg(#x), rest @ ..]) => sum(rest.to_vec()),
            });
            for_all(60, vec(operand, 2..90).prop_map(sum), |expr| {
                let expected = rewrite(expr.clone(), 999, step).unwrap();
                assert_eq!(rules.normalize(expr, 999).unwrap(), expected);
            });
        }
    };
}

wide_sums!(a_wide_vec_is_rewritten_as_by_rewrite, Vec<Expr>);
wide_sums!(a_wide_tree_is_rewritten_as_by_rewrite, Box<Expr>, Box<Expr>);

#[test]
fn what_a_family_shares_is_rewritten_once() {
    use family::{Expr, ExprMatcher};
    let tower = |n| {
        (0..60).fold(Expr::Num(n), |half, level| {
            let (direct, member) = (Rc::new(half.clone()), Rc::new(Stmt(half)));
            match level % 2 {
                0 => Expr::Minus(direct.clone(), direct),
                _ => Expr::Sum(vec![Expr::Quote(member.clone()), Expr::Quote(member)]),
            }
        })
    };
    let (rules, kept) = (rules!(ExprMatcher { num(0) => num(2) }), Rc::new(tower(1)));
    let term = || Expr::Sum(vec![tower(0), Expr::Neg(kept.clone())]);
    for normal in [
        rules.normalize(term(), 1).unwrap(),
        rules.normalize_outermost(term(), 1).unwrap(),
        rules.replace(term()),
        rules.bottom_up(term()),
    ] {
        assert!(is_match!(&normal as ExprMatcher, sum([#(tower(2)) @ .., _])));
        assert!(is_match!(&normal, Expr::Sum([_, Expr::Neg(same)]) if Rc::ptr_eq(same, &kept)));
    }
}

#[test]
fn a_node_of_a_family_may_share_some_subterms_and_own_others() {
    use family::{Expr::*, ExprMatcher};
    let (rules, kept) = (rules!(ExprMatcher { num(0) => num(2) }), Rc::new(Num(1)));
    let term = |n| Minus(Quote(Stmt(Num(n)).into()).into(), kept.clone());
    let normal = rules.normalize(term(0), 1).unwrap();
    assert_eq!(normal, term(2));
    assert!(is_match!(&normal, Minus(_, same) if Rc::ptr_eq(same, &kept)));
}
