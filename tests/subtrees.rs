//! An `anywhere` inside another looks its nodes up in an index of the larger tree.

mod common;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use common::{Counted, agrees, planned};
use fastrand::Rng;
use matcher_runtime::{Json, Tree, par_match_all, prelude::*};
use rayon::prelude::*;
use serde_json::json;

#[derive(Debug, Matcher)]
#[matcher(family(Expr, Stmt))]
enum Expr {
    Var(Counted),
    #[matcher(associative)]
    Add(Rc<Expr>, Rc<Expr>),
    Block(Vec<Stmt>),
}

#[derive(Debug, Matcher)]
#[matcher(family(Expr, Stmt))]
enum Stmt {
    Let(Counted, Expr),
    Use(Expr),
}

const N: i32 = 400;

/// The plain search takes `N * N / 2` comparisons or more.
const LINEAR: usize = 30 * N as usize;

/// Each `let` holds the next, and the last uses every other name.
fn nested_lets() -> Expr {
    let uses = (0..N).step_by(2).map(|name| Stmt::Use(Expr::Var(Counted(name))));
    let around = |body, name| Expr::Block(vec![Stmt::Let(Counted(name), body)]);
    (0..N).fold(Expr::Block(uses.collect()), around)
}

#[test]
fn each_scope_looks_its_name_up() {
    let program = nested_lets();
    let works = [
        planned!(&program as ExprMatcher { anywhere_stmt(r#let(x, anywhere(var(#x)))) => x.0 }),
        planned!(&program as ExprMatcher { anywhere_stmt(r#let(x, !anywhere(var(#x)))) => x.0 }),
        planned!(&program as ExprMatcher { anywhere_stmt(r#let(x, anywhere_stmt(r#let(#x, _)))) => x.0 }),
    ];
    assert!(works.iter().all(|&work| work < LINEAR), "{works:?}");

    let unused =
        match_all!(&program as ExprMatcher { anywhere_stmt(r#let(x, !anywhere(add(_)))) => x });
    assert_eq!(unused.budget(LINEAR).flatten().count(), N as usize);
}

#[test]
fn a_document_and_a_foreign_tree_are_served_too() {
    let document = (0..N).fold(json!({ "ref": 0 }), |body, id| json!({ "id": id, "body": body }));
    let found = match_all!(&document as Json {
        anywhere({ "id": id, "body": anywhere({ "ref": #id }) }) => id.as_i64()
    });
    assert_eq!(Vec::from_iter(found.budget(2 * LINEAR)), [Ok(Some(0))]);

    let chain = Tree(|n: i32| (n > 0).then_some(n - 1));
    let halves = match_all!(N as chain { anywhere(n & anywhere(#(n / 2))) => n });
    assert_eq!(halves.budget(LINEAR).flatten().count(), N as usize + 1);
}

#[test]
fn a_matcher_with_data_is_served_where_the_pattern_names_it() {
    let below = Vec::from_iter((0..=N).map(|n| (n > 0).then_some(n - 1)));
    let chain = Tree(|n: i32| below[n as usize]);
    let halves = match_all!(N as chain { anywhere(n & anywhere(#(n / 2)) as chain) => n });
    assert_eq!(halves.budget(LINEAR).flatten().count(), N as usize + 1);
}

#[test]
fn threads_give_the_same_results() {
    let chain = Tree(|n: i32| (n > 0).then_some(n - 1));
    let search =
        par_match_all!(N as chain { anywhere(n & anywhere(m & #(n * 7 % 500))) => (n, m) });
    let plain =
        match_all!(@__plain N as chain { anywhere(n & anywhere(m & #(n * 7 % 500))) => (n, m) });
    assert_eq!(search.collect::<Vec<_>>(), Vec::from_iter(plain));
}

/// Some of the operands are among those `made` before.
fn expression(size: usize, random: &mut Rng, made: &mut Vec<Rc<Expr>>) -> Expr {
    let (name, part) = (Counted(random.i32(0..6)), random.usize(..size.max(1)));
    match random.u8(..3) {
        _ if size == 0 => Expr::Var(name),
        0 => {
            let left = match random.choice(made.iter()).filter(|_| random.u8(..8) == 0) {
                Some(shared) => Rc::clone(shared),
                None => Rc::new(expression(part, random, made)),
            };
            made.push(Rc::clone(&left));
            Expr::Add(left, Rc::new(expression(size - 1 - part, random, made)))
        }
        _ => Expr::Block(vec![
            Stmt::Let(name, expression(part, random, made)),
            Stmt::Use(expression(size - 1 - part, random, made)),
        ]),
    }
}

#[test]
fn the_results_are_the_plain_ones() {
    let mut random = Rng::with_seed(1);
    for size in (0..100).map(|number| if number % 20 == 0 { 150 } else { number % 12 }) {
        let term = expression(size, &mut random, &mut Vec::new());
        let address = |expr: &Expr| std::ptr::from_ref(expr);
        agrees!(&term as ExprMatcher { anywhere_stmt(r#let(x, anywhere(at @ var(#x)))) => address(at) });
        agrees!(&term as ExprMatcher { anywhere_stmt(r#let(x, !anywhere(var(#x)))) => x.0 });
        agrees!(&term as ExprMatcher { anywhere_stmt(anywhere_expr(at @ add(_))) => address(at) });
        agrees!(&term as ExprMatcher { anywhere(Expr::Add(_, anywhere(at @ var(_)) as ExprMatcher)) => address(at) });
    }
}

#[test]
fn a_key_is_computed_only_of_nodes_that_the_plain_search_reaches() {
    let mut random = Rng::with_seed(1);
    for size in (0..200).map(|number| number % 20) {
        let (term, seen) =
            (expression(size, &mut random, &mut Vec::new()), RefCell::new(BTreeSet::new()));
        let key = |name: &Counted| (seen.borrow_mut().insert(std::ptr::from_ref(name)), name.0).1;
        macro_rules! search {
            ($switch:ident) => {{
                let found = match_all!(@$switch &term as ExprMatcher {
                    anywhere_stmt(r#let(x, !anywhere(var(y) if key(y) == x.0))) => x.0
                });
                (found.collect::<Vec<_>>(), seen.take())
            }};
        }
        let (plain, eager) = (search!(__plain), search!(__eager));
        assert_eq!(eager.0, plain.0);
        assert!(eager.1.is_subset(&plain.1));
    }
}

#[test]
fn a_thread_goes_on_with_a_choice_that_has_jumped() {
    #[derive(Matcher)]
    enum Node {
        Leaf(u32, u32),
        All(Vec<Node>),
    }

    // The search is divided by its first hits, which an index finds. The others are left to one task.
    let tree = Node::All((0..60_000).map(|n| Node::Leaf(n % 3, n)).collect());
    let found = par_match_all!(@__eager (&[1], &tree, &[0, 1]) as (Auto, NodeMatcher, Auto) {
        ([.., key, ..], anywhere(Node::Leaf(#key, n)), [.., more, ..]) => n + more,
    });
    assert_eq!(found.collect::<Vec<_>>(), Vec::from_iter((0..60_000).filter(|n| n % 3 != 0)));
}
