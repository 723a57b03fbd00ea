//! `rules!` and the strategies, against naive recursive definitions.

mod common;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use common::{Counted, for_all, on_small_stack, work};
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, is_match, rules};
use proptest::collection::vec;
use proptest::prelude::*;

/// One set of tests for a type with laws, one without, and a family.
macro_rules! strategies {
    ($name:ident, $pointer:ident, [$($on_type:meta)?], [$($on_sum:meta)?], $wrapper:ty, $wrap:expr, $unwrap:expr) => {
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
                    Expr::Neg(Expr::Sum([first, ..])) => first,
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
                    Expr::Neg(Expr::Sum([first, ..])) => first.clone(),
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
                for_all(400, exprs(), |expr| {
                    let (top, rules) = (&Num(0), table());
                    let normal = rules.normalize(expr.clone(), usize::MAX).unwrap();
                    assert_eq!(normal, innermost(top, &expr));
                    let closure = |expr: &Expr| step(top, expr);
                    assert_eq!(closure.normalize(expr.clone(), usize::MAX).unwrap(), normal);
                    assert_eq!(rewrite(expr.clone(), usize::MAX, closure).unwrap(), normal);
                    assert_eq!(rules.replace(expr.clone()), replace(top, &expr));
                    assert_eq!(rules.bottom_up(expr.clone()), bottom_up(top, &expr));
                    assert_eq!(Vec::from_iter(rules.rewrites(&expr)), rewrites(top, &expr));
                    let outermost = std::iter::successors(Some(expr.clone()), |expr| rewrites(top, expr).into_iter().next());
                    assert_eq!(rules.normalize_outermost(expr.clone(), usize::MAX).ok(), outermost.last());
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

strategies!(boxed, Box, [], [], Box<Expr>, Box::new, |x: &Expr| x.clone());
strategies!(counted, Rc, [], [], Rc<Expr>, Rc::new, |x: &Expr| x.clone());
strategies!(lawful, Rc, [], [matcher(associative)], Box<Expr>, Box::new, |x: &Expr| x.clone());
strategies!(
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

thread_local! {
    static CLONES: Cell<usize> = const { Cell::new(0) };
}

#[derive(Debug, PartialEq)]
struct Name(u8);

impl Clone for Name {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0)
    }
}

#[derive(Clone, Matcher)]
enum Nat {
    Zero,
    Named(Name),
    Next(Box<Nat>),
    Plus(Box<Nat>, Box<Nat>),
}

#[test]
fn a_deep_chain_is_linear_and_clones_nothing() {
    on_small_stack(|| {
        let deep = |bottom: Nat| (0..200_000).fold(bottom, |inner, _| Nat::Next(inner.into()));
        let tries = Cell::new(0);
        let rules = rules!(NatMatcher {
            _ if tries.replace(tries.get() + 1) > 2_000_000 => zero(),
            plus(zero(), _) => zero(),
            plus(x, next(y)) => next(plus(x, y)),
            plus(x, zero()) => x,
        });
        let sum = rules
            .normalize(Nat::Plus(deep(Nat::Named(Name(1))).into(), deep(Nat::Zero).into()), 200_001)
            .unwrap();
        assert_eq!(
            (match_all!(&sum as NatMatcher { anywhere(next(_)) => () }).count(), CLONES.get()),
            (400_000, 0)
        );
        assert!(matches!(
            rules.normalize(Nat::Plus(Nat::Zero.into(), sum.into()), 1),
            Ok(Nat::Zero)
        ));
    });
}

#[test]
fn a_runaway_ends_at_its_limit_and_names_its_rule() {
    on_small_stack(|| {
        let (growing, line) = (rules!(NatMatcher { zero() => next(zero()) }), line!());
        let error = growing.normalize(Nat::Zero, 300_000).err().unwrap();
        assert!(
            error.to_string().ends_with(&format!(
                "300000; the last was `zero() => next(zero())` on line {line}"
            ))
        );
        let doubling = rules!(NatMatcher { next(x) => next(plus(x, x)) });
        let term =
            doubling.normalize(Nat::Next(Nat::Zero.into()), 10_000).err().unwrap().into_term();
        assert!(match_all!(&term as NatMatcher { anywhere(_) => () }).count() < 30_000);
        assert!(rules!(NatMatcher { x @ zero() => x }).normalize(Nat::Zero, 5).is_err());
    });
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

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Sum<T> {
    Zero,
    Var(T, #[matcher(ignore)] u8),
    Neg(Box<Self>),
    #[matcher(associative, commutative, identity = Sum::Zero)]
    Add(Box<Self>, Box<Self>),
    Call {
        name: String,
        arguments: Vec<Self>,
        default: Option<Box<Self>>,
    },
}

fn cancel<T: Clone + PartialEq>(name: String) -> impl Rules<Sum<T>> {
    rules!(move Sum<T> as SumMatcher {
        add([neg(x), #x @ .., rest @ ..]) => add([rest @ ..]),
        #[cfg(any())]
        _ => zero(),
        call(#(name.as_str()), [var(v), others @ ..], none()) => call("done", others, some(var(v))),
    })
}

#[test]
fn templates_splice_and_fill_in() {
    let (var, neg) = (|name| Sum::Var(name, 7), |x| Sum::Neg(Box::new(x)));
    let (add, rules) = (|all: Vec<_>| SumMatcher::build_add(all).unwrap(), cancel("f".into()));
    let both = add(vec![var('p'), var('q')]);
    assert_eq!(
        rules.normalize(add(vec![var('q'), neg(both.clone()), var('p')]), 9).unwrap(),
        Sum::Zero
    );
    assert_eq!(rules.normalize(add(vec![both, neg(var('p'))]), 9).unwrap(), var('q'));
    let call = |name: &str, arguments, default| Sum::Call { name: name.into(), arguments, default };
    assert_eq!(
        rules.replace(call("f", vec![var('p'), var('q')], None)),
        call("done", vec![var('q')], Some(Sum::Var('p', 0).into()))
    );
}

#[derive(Clone, Matcher)]
enum Wide {
    Var(Counted),
    Neg(Box<Self>),
    #[matcher(associative, commutative)]
    Add(Vec<Self>),
}

#[test]
fn cancelling_is_at_worst_quadratic() {
    let cost = |n: i32, rules: &dyn Fn(Wide) -> Wide| {
        let var = |n| Wide::Var(Counted(n));
        let operands = (0..n).map(|at| match at / (n / 4) {
            0 => var(at),
            1 => Wide::Neg(var(at).into()),
            2 => var(at),
            _ => Wide::Neg(var(at - n / 4).into()),
        });
        work(|| {
            assert!(
                is_match!(&rules(Wide::Add(operands.collect())), Wide::Add([_ @ ..(n as usize / 2)]))
            )
        })
    };
    let first = rules!(WideMatcher { add([neg(x), #x, rest @ ..]) => add([rest @ ..]) });
    let second = rules!(WideMatcher { add([x, neg(#x), rest @ ..]) => add([rest @ ..]) });
    for rules in [&(|sum| first.normalize(sum, 999).unwrap()) as &dyn Fn(_) -> _, &|sum| {
        second.normalize(sum, 999).unwrap()
    }] {
        assert!(cost(800, rules) < 5 * cost(400, rules));
    }
}
