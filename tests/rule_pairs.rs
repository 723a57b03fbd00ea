//! Rules on two operands of a wide node: the steps are the plain rewriter's, and the work is linear.

mod common;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use common::{Counted, work};
use fastrand::Rng;
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, rules};

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Expr {
    Num(i32),
    Var(Counted),
    Neg(Rc<Expr>),
    Pow(Rc<Expr>, i32),
    #[matcher(associative, commutative, identity = Expr::Num(0))]
    Add(Vec<Expr>),
    #[matcher(associative, commutative, identity = Expr::Num(1))]
    Mul(Vec<Expr>),
    #[matcher(associative, commutative)]
    And(Rc<Expr>, Rc<Expr>),
}
use Expr::*;

fn var(name: i32) -> Expr {
    Var(Counted(name))
}

fn operand(random: &mut Rng, names: i32) -> Expr {
    let [x, y] = [(); 2].map(|()| var(random.i32(0..names)));
    match random.u8(..7) {
        0 => Num(random.i32(0..4)),
        1 => Neg(x.into()),
        2 => Mul(vec![Num(random.i32(2..5)), x]),
        3 => Mul(vec![x, y]),
        4 | 5 => Pow(x.into(), random.i32(1..5)),
        _ => x,
    }
}

fn sum(random: &mut Rng) -> Expr {
    let names = random.i32(1..7);
    Add((0..random.usize(4..48)).map(|_| operand(random, names)).collect())
}

fn powers_of_a_product(random: &mut Rng) -> Expr {
    let product = || Mul(vec![var(0), var(1)]);
    let operand =
        |_| if random.bool() { product() } else { Pow(product().into(), random.i32(1..5)) };
    Add((0..16).map(operand).collect())
}

/// Some of its operands are one `Rc`.
fn conjunction(random: &mut Rng) -> Expr {
    let pool = Vec::from_iter((0..12).map(|_| Rc::new(operand(random, 3))));
    let operands = (0..random.usize(4..40)).map(|_| pool[random.usize(..pool.len())].clone());
    Rc::unwrap_or_clone(operands.reduce(|all, next| And(all, next).into()).unwrap())
}

thread_local! {
    static INPUTS: RefCell<BTreeSet<(i32, i32)>> = RefCell::default();
}

/// A guard that notes its inputs.
fn suits(a: &i32, b: &i32) -> bool {
    INPUTS.with_borrow_mut(|inputs| inputs.insert((*a, *b)));
    (a + 2 * b) % 3 != 0
}

/// The term at the limit or before it, and what the guards have seen.
fn outcome(rules: &impl Rules<Expr>, term: &Expr, limit: usize) -> (Expr, BTreeSet<(i32, i32)>) {
    let result = rules.normalize(term.clone(), limit).unwrap_or_else(|error| error.into_term());
    (result, INPUTS.take())
}

macro_rules! agrees {
    ($random:ident, $rules:tt) => {
        let (plain, eager) = (rules!(@__plain ExprMatcher $rules), rules!(@__eager ExprMatcher $rules));
        for seed in 0..60 {
            let term = $random(&mut Rng::with_seed(seed));
            let (expected, allowed) = outcome(&plain, &term, usize::MAX);
            let (found, seen) = outcome(&eager, &term, usize::MAX);
            assert_eq!(found, expected, "{term:?}");
            assert!(seen.is_subset(&allowed), "a guard has a new input: {term:?}");
            let (stopped, _) = outcome(&eager, &term, seed as usize % 8);
            assert_eq!(outcome(&plain, &stopped, usize::MAX).0, expected, "at the limit: {term:?}");
        }
    };
}

#[test]
fn several_rules_take_their_steps_in_the_plain_order() {
    agrees!(sum, {
        add([num(7), num(8), ..]) => num(0),
        add([num(0), rest @ ..]) => add([rest @ ..]),
        add([num(a), num(b), rest @ ..]) => add([num(#(a + b)), rest @ ..]),
        add([x, neg(#x), rest @ ..]) => add([rest @ .., num(1)]),
        add([mul([num(a), x]), mul([num(b), #x]) | pow(#x, b), rest @ ..]) => add([mul([num(#(a + b)), x]), rest @ ..]),
        add([x @ var(_), #x, rest @ ..]) => add([neg(x), pow(x, 0), rest @ ..]),
        pow(x, 0) => mul([num(3), x]),
    });
}

#[test]
fn a_first_operand_may_fit_in_several_ways() {
    agrees!(sum, {
        add([mul([x, y]), pow(#x, n), rest @ ..]) => add([pow(y, #(n + 1)), rest @ ..]),
    });
    agrees!(powers_of_a_product, {
        add([x @ mul([var(k), _]), pow(#x, n), rest @ ..]) if suits(&k.0, n) => add([rest @ .., num(#(k.0 + n))]),
    });
    agrees!(sum, {
        add([mul([var(k), _]), pow(_, n), rest @ ..]) if suits(&k.0, n) => add([num(#(k.0 + n)), rest @ ..]),
    });
}

#[test]
fn a_guard_gets_only_the_pairs_of_the_plain_search() {
    agrees!(sum, {
        add([num(a) if suits(a, &9), neg(x), rest @ ..]) => add([pow(x, a), rest @ ..]),
        add([pow(x, m), pow(#x, n), rest @ ..]) if suits(m, n) => add([pow(x, #(m + n)), rest @ ..]),
        add([mul([num(a), x]), pow(_, n) if suits(a, n), rest @ ..]) => add([rest @ .., pow(x, #(a * n))]),
    });
}

#[test]
fn a_key_or_a_value_may_have_no_hash_until_a_guard_has_run() {
    agrees!(sum, {
        add([neg(x), (pow(_, n) if suits(n, &1)) & pow(#x, _), rest @ ..]) => add([num(n), rest @ ..]),
        add([x @ var(_), #x, rest @ ..]) => add([neg(x), rest @ ..]),
    });
    agrees!(sum, {
        add([num(a), pow(x, #(i32::from(suits(a, &1)) + 1)), rest @ ..]) => add([x, rest @ ..]),
    });
}

#[test]
fn one_pointer_may_be_both_operands() {
    agrees!(conjunction, {
        and([pow(x, m), pow(#x, n), rest @ ..]) => and([pow(x, #(m + n)), rest @ ..]),
        and([x @ var(_), #x, rest @ ..]) => and([pow(x, 2), rest @ ..]),
    });
}

#[test]
fn the_limit_may_be_reached_in_an_operand_that_a_step_has_built() {
    agrees!(sum, {
        add([x @ var(_), #x, rest @ ..]) => add([neg(pow(x, 0)), rest @ ..]),
        pow(x, 0) => mul([num(3), x]),
    });
    let variables = |random: &mut Rng| Add((0..30).map(|_| var(random.i32(0..3))).collect());
    agrees!(variables, {
        add([x @ var(_), #x, #x, rest @ ..]) => add([rest @ .., neg(pow(x, 0))]),
        pow(x, 0) => mul([num(3), x]),
    });
}

#[test]
fn like_terms_are_collected_in_linear_time() {
    let collect = rules!(ExprMatcher {
        add([num(0), rest @ ..]) => add([rest @ ..]),
        add([x, neg(#x), rest @ ..]) => add([rest @ ..]),
        add([mul([num(a), x]), #x, rest @ ..]) => add([mul([num(#(a + 1)), x]), rest @ ..]),
        add([x, #x, rest @ ..]) => add([mul([num(2), x]), rest @ ..]),
    });
    let job = |operands: i32, names: i32| {
        let sum = Add((0..operands).map(|at| var(at % names)).collect());
        let terms = (0..names).rev().map(|name| Mul(vec![Num(operands / names), var(name)]));
        let (expected, mut normal) = (Add(terms.collect()), None);
        let work = work(|| normal = collect.normalize(sum, usize::MAX).ok());
        assert_eq!(normal, Some(expected));
        work
    };
    for (small, large) in [(job(300, 100), job(3000, 1000)), (job(300, 5), job(3000, 5))] {
        assert!(large < 15 * small, "ten times the operands: {small} to {large}");
    }
}

#[test]
fn steps_that_keep_a_node_as_wide_take_no_more_memory() {
    let count_down = rules!(ExprMatcher {
        add([var(_), var(_), rest @ ..]) => add([rest @ ..]),
        add([pow(x, n @ 1..), rest @ ..]) => add([rest @ .., pow(x, #(n - 1))]),
    });
    let [few, many] = [100, 1000].map(|steps| {
        let sum = Add(vec![Pow(var(0).into(), steps); 20]);
        allocation_counter::measure(|| drop(count_down.normalize(sum, usize::MAX).unwrap()))
            .bytes_max
    });
    assert!(many < 2 * few, "{few} bytes to {many}");
}
