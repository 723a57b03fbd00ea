//! Rules and `Tree` on a compiler's tree, which has parts and spans, against recursive functions.

use std::cell::RefCell;
use std::mem::replace;

use fastrand::Rng;
use matcher_runtime::{Matcher, Rules, Tree, match_all, rules};

use crate::case::{self, Case};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Span(u32, u32);

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Expr {
    Missing,
    Number(u32, #[matcher(inherit)] Span),
    Name(String, #[matcher(inherit)] Span),
    Negation(#[matcher(flatten)] Negation),
    Binary(#[matcher(flatten)] Binary),
    Call(#[matcher(flatten)] Call),
}

#[derive(Clone, Debug, PartialEq, Matcher)]
#[matcher(part_of = Expr)]
struct Negation(Box<Expr>, #[matcher(inherit)] Span);

#[derive(Clone, Debug, PartialEq, Matcher)]
#[matcher(part_of = Expr)]
struct Binary {
    left: Box<Expr>,
    operator: char,
    right: Box<Expr>,
    #[matcher(inherit)]
    span: Span,
}

#[derive(Clone, Debug, PartialEq, Matcher)]
#[matcher(part_of = Expr)]
struct Call {
    function: String,
    arguments: Vec<Expr>,
    #[matcher(inherit)]
    span: Span,
}

/// One binary node in eight is a difference.
fn random(size: usize, rng: &mut Rng) -> Expr {
    let (left, span) = (rng.usize(..=size), Span(rng.u32(..), 0));
    match (size, rng.u8(..10)) {
        (..=1, ..5) => Expr::Number(rng.u32(..9), span),
        (..=1, _) => Expr::Name("name".into(), span),
        (_, ..2) => {
            let arguments = vec![random(left, rng), random(size - left, rng)];
            Expr::Call(Call { function: "f".into(), arguments, span })
        }
        (_, kind) => {
            let [left, right] = [left, size - left].map(|size| random(size, rng).into());
            let operator = if kind == 2 { '-' } else { '*' };
            Expr::Binary(Binary { left, operator, right, span })
        }
    }
}

/// Each difference becomes a sum, and then a difference again. So the tree can be used many times.
fn by_rules(tree: Expr) -> Expr {
    let lower = rules!(ExprMatcher { binary(a, '-', b) => binary(a, '+', negation(b)) });
    let raise = rules!(ExprMatcher { binary(a, '+', negation(b)) => binary(a, '-', b) });
    raise.bottom_up(lower.bottom_up(tree))
}

fn bottom_up(node: &mut Expr, step: &impl Fn(&mut Binary)) {
    match node {
        Expr::Negation(Negation(inner, _)) => bottom_up(inner, step),
        Expr::Call(call) => {
            call.arguments.iter_mut().for_each(|argument| bottom_up(argument, step))
        }
        Expr::Binary(binary) => {
            bottom_up(&mut binary.left, step);
            bottom_up(&mut binary.right, step);
            step(binary);
        }
        Expr::Missing | Expr::Number(..) | Expr::Name(..) => {}
    }
}

fn lower(binary: &mut Binary) {
    if binary.operator == '-' {
        let right = replace(&mut *binary.right, Expr::Missing);
        (binary.operator, *binary.right) =
            ('+', Expr::Negation(Negation(right.into(), binary.span)));
    }
}

fn raise(binary: &mut Binary) {
    if let ('+', Expr::Negation(Negation(inner, _))) = (binary.operator, &mut *binary.right) {
        (binary.operator, *binary.right) = ('-', replace(&mut **inner, Expr::Missing));
    }
}

fn by_functions(mut tree: Expr) -> Expr {
    bottom_up(&mut tree, &lower);
    bottom_up(&mut tree, &raise);
    tree
}

fn input(size: usize) -> RefCell<Expr> {
    let tree = random(size, &mut Rng::with_seed(1));
    assert_eq!(by_rules(tree.clone()), by_functions(tree.clone()));
    tree.into()
}

fn in_place(tree: &RefCell<Expr>, pass: impl FnOnce(Expr) -> Expr) -> u64 {
    tree.replace(pass(tree.replace(Expr::Missing)));
    0
}

fn children(node: &Expr) -> impl Iterator<Item = &Expr> {
    let (boxed, listed): ([Option<&Expr>; 2], &[Expr]) = match node {
        Expr::Negation(Negation(inner, _)) => ([Some(inner), None], &[]),
        Expr::Binary(Binary { left, right, .. }) => ([Some(left), Some(right)], &[]),
        Expr::Call(call) => ([None; 2], &call.arguments),
        Expr::Missing | Expr::Number(..) | Expr::Name(..) => ([None; 2], &[]),
    };
    boxed.into_iter().flatten().chain(listed)
}

fn total(node: &Expr) -> u64 {
    let own = if let Expr::Number(n, _) = node { u64::from(*n) } else { 0 };
    own + children(node).map(total).sum::<u64>()
}

pub fn cases() -> Vec<Case> {
    const SIZES: &[usize] = &[1_000, 100_000];
    let two_passes = case::cases(
        ("functions", "two passes over a tree with spans"),
        SIZES,
        input,
        |tree| in_place(tree, by_rules),
        |tree| in_place(tree, by_functions),
    );
    let no_rule_fires = case::cases(
        ("functions", "a pass in which no rule fires"),
        SIZES,
        input,
        |tree| {
            let raise = rules!(ExprMatcher { binary(a, '+', negation(b)) => binary(a, '-', b) });
            in_place(tree, |tree| raise.normalize(tree, usize::MAX).expect("it settles"))
        },
        |tree| {
            bottom_up(&mut tree.borrow_mut(), &raise);
            0
        },
    );
    let foreign = case::cases(
        ("functions", "anywhere under Tree"),
        SIZES,
        input,
        |tree| {
            match_all!(&*tree.borrow() as Tree(children) { anywhere(Expr::Number(&n, _)) => u64::from(n) }).sum()
        },
        |tree| total(&tree.borrow()),
    );
    [two_passes, no_rule_fires, foreign].into_iter().flatten().collect()
}
