//! `anywhere` and `#v` on a family and on an arena, against recursive functions.

use fastrand::Rng;
use matcher_runtime::is_match;
use matcher_runtime::prelude::*;

use crate::case::{self, Case};

#[derive(Clone, PartialEq, Matcher)]
#[matcher(family(Expr, Stmt))]
enum Expr {
    Number(u32),
    Minus(Box<Expr>, Box<Expr>),
    Block(Vec<Stmt>),
}

#[derive(Clone, PartialEq, Matcher)]
#[matcher(family(Expr, Stmt))]
enum Stmt {
    Let(u32, Expr),
    If(Expr, Box<Stmt>),
}

fn expr(size: usize, rng: &mut Rng) -> Expr {
    let (left, kind) = (rng.usize(..=size), rng.u8(..3));
    let mut part = |size| expr(size, rng);
    match (size, kind) {
        (..=1, _) => Expr::Number(left as u32 + u32::from(kind)),
        (_, 0) => Expr::Block(vec![Stmt::If(part(left), Stmt::Let(1, part(size - left)).into())]),
        _ => Expr::Minus(part(left).into(), part(size - left).into()),
    }
}

fn total(expr: &Expr) -> u64 {
    fn in_statement(statement: &Stmt) -> u64 {
        match statement {
            Stmt::Let(_, value) => total(value),
            Stmt::If(test, then) => total(test) + in_statement(then),
        }
    }
    match expr {
        Expr::Number(n) => (*n).into(),
        Expr::Minus(left, right) => total(left) + total(right),
        Expr::Block(statements) => statements.iter().map(in_statement).sum(),
    }
}

#[derive(Matcher)]
#[matcher(id = usize)]
enum Node {
    Number(u32),
    Minus(usize, usize),
}

fn node(size: usize, nodes: &mut Vec<Node>, rng: &mut Rng) -> usize {
    let left = rng.usize(..=size);
    let new = match size {
        ..=1 => Node::Number(left as u32),
        _ => Node::Minus(node(left, nodes, rng), node(size - left, nodes, rng)),
    };
    nodes.push(new);
    nodes.len() - 1
}

fn total_at(nodes: &[Node], id: usize) -> u64 {
    match nodes[id] {
        Node::Number(n) => n.into(),
        Node::Minus(left, right) => total_at(nodes, left) + total_at(nodes, right),
    }
}

fn equal_at(nodes: &[Node], a: usize, b: usize) -> bool {
    match (&nodes[a], &nodes[b]) {
        (Node::Number(a), Node::Number(b)) => a == b,
        (&Node::Minus(a, c), &Node::Minus(b, d)) => equal_at(nodes, a, b) && equal_at(nodes, c, d),
        _ => false,
    }
}

pub fn cases() -> Vec<Case> {
    let (sizes, group) = (&[300, 30_000], |name| ("recursion", name));
    let twins = |size| [1, 1].map(|seed| expr(size, &mut Rng::with_seed(seed)));
    let arena = |size| {
        let mut nodes = Vec::new();
        let roots = [1, 1].map(|seed| node(size, &mut nodes, &mut Rng::with_seed(seed)));
        (nodes, roots)
    };
    [
        case::cases(
            group("anywhere, family"),
            sizes,
            twins,
            |[a, _]| match_all!(a as ExprMatcher { anywhere(number(&n)) => u64::from(n) }).sum(),
            |[a, _]| total(a),
        ),
        case::cases(
            group("#v, family"),
            sizes,
            twins,
            |[a, b]| is_match!(a as ExprMatcher, #b).into(),
            |[a, b]| (a == b).into(),
        ),
        case::cases(
            group("anywhere, arena"),
            sizes,
            arena,
            |(nodes, [a, _])| {
                match_all!(*a as NodeMatcher(&nodes[..]) { anywhere(number(&n)) => u64::from(n) })
                    .sum()
            },
            |(nodes, [a, _])| total_at(nodes, *a),
        ),
        case::cases(
            group("#v, arena"),
            sizes,
            arena,
            |(nodes, [a, b])| is_match!(*a as NodeMatcher(&nodes[..]), #b).into(),
            |(nodes, [a, b])| equal_at(nodes, *a, *b).into(),
        ),
    ]
    .into_iter()
    .flatten()
    .collect()
}
