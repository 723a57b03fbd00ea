//! Derived matchers on trees with spans, operators, several types, maps and identities.

mod common;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use common::{Counted, all, comparisons, for_all, on_small_stack};
use matcher_runtime::prelude::*;
use matcher_runtime::{assert_match, is_match};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Plus,
    Minus,
}

fn commutes(op: &Op) -> bool {
    *op == Op::Plus
}

#[derive(Clone, Debug, PartialEq, Matcher)]
#[matcher(family(Expr, Stmt))]
enum Expr {
    Num(u8, #[matcher(ignore)] u8),
    Binary {
        left: Box<Expr>,
        #[matcher(commutative_if = commutes)]
        op: Op,
        right: Rc<Expr>,
    },
    #[matcher(associative, identity = Self::Num(0, 0))]
    Cat(#[matcher(ignore)] u8, Vec<Expr>),
    Record(#[matcher(subterms)] BTreeMap<u8, Expr>),
    Call(#[matcher(subterms)] Box<[(u8, Option<Expr>)]>),
    Block(Vec<Stmt>),
}

#[derive(Clone, Debug, PartialEq, Matcher)]
#[matcher(family(Stmt, Expr))]
enum Stmt {
    Eval(Expr),
    Loop(Option<Expr>, Box<Stmt>),
    Break,
}

use Expr::{Binary, Block, Call, Cat, Num, Record};

fn exprs() -> impl Strategy<Value = Expr> {
    (0..2_u8, any::<u8>()).prop_map(|(n, span)| Num(n, span)).prop_recursive(3, 10, 3, |inner| {
        let statement = prop_oneof![
            Just(Stmt::Break),
            inner.clone().prop_map(Stmt::Eval),
            (proptest::option::of(inner.clone()), inner.clone()).prop_map(|(test, body)| Stmt::Loop(test, Stmt::Eval(body).into())),
        ];
        prop_oneof![
            3 => (inner.clone(), any::<bool>(), inner.clone()).prop_map(|(a, plus, b)| Binary { left: a.into(), op: if plus { Op::Plus } else { Op::Minus }, right: b.into() }),
            2 => vec(inner.clone(), 0..3).prop_map(|parts| Cat(parts.len() as u8, parts)),
            1 => btree_map(0..2_u8, inner.clone(), 0..3).prop_map(Record),
            1 => vec((0..2_u8, proptest::option::of(inner)), 0..2).prop_map(|arguments| Call(arguments.into())),
            2 => vec(statement, 0..3).prop_map(Block),
        ]
    })
}

fn statement_parts(statement: &Stmt) -> Vec<&Expr> {
    match statement {
        Stmt::Eval(expr) => vec![expr],
        Stmt::Loop(test, body) => test.iter().chain(statement_parts(body)).collect(),
        Stmt::Break => vec![],
    }
}

fn parts(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Num(..) => vec![],
        Binary { left, right, .. } => vec![left, right],
        Cat(_, all) => all
            .iter()
            .flat_map(|part| if let Cat(..) = part { parts(part) } else { vec![part] })
            .collect(),
        Record(fields) => fields.values().collect(),
        Call(arguments) => arguments.iter().filter_map(|(_, value)| value.as_ref()).collect(),
        Block(statements) => statements.iter().flat_map(statement_parts).collect(),
    }
}

fn pre_order(expr: &Expr) -> Vec<&Expr> {
    [expr].into_iter().chain(parts(expr).into_iter().flat_map(pre_order)).collect()
}

/// The same for equal terms, and for no others.
fn canonical(expr: &Expr) -> String {
    fn outline(statement: &Stmt) -> String {
        match statement {
            Stmt::Eval(_) => "eval".into(),
            Stmt::Loop(test, body) => format!("loop {} {}", test.is_some(), outline(body)),
            Stmt::Break => "break".into(),
        }
    }
    let mut parts: Vec<_> = parts(expr).into_iter().map(canonical).collect();
    let head = match expr {
        Num(n, _) => n.to_string(),
        Binary { op: Op::Plus, .. } => (parts.sort(), "+".into()).1,
        Binary { .. } => "-".into(),
        Cat(..) => "cat".into(),
        Record(fields) => format!("record{:?}", fields.keys()),
        Call(arguments) => format!(
            "call{:?}",
            Vec::from_iter(arguments.iter().map(|(key, value)| (key, value.is_some())))
        ),
        Block(statements) => format!("block{:?}", Vec::from_iter(statements.iter().map(outline))),
    };
    format!("{head}({})", parts.join(","))
}

#[test]
fn equality_anywhere_and_rewriting_agree_with_recursion() {
    for_all(300, vec(exprs(), 4), |terms| {
        let whole = Block(terms.into_iter().map(Stmt::Eval).collect());
        let subterms = pre_order(&whole);
        let found = all!(&whole as ExprMatcher { anywhere(x) => std::ptr::from_ref(x) });
        assert!(found.into_iter().eq(subterms.iter().map(|&x| std::ptr::from_ref(x))));
        for (a, b) in match_all!(&subterms { [.., &a, .., &b, ..] => (a, b) }) {
            assert_eq!(
                is_match!(a as ExprMatcher, #b),
                canonical(a) == canonical(b),
                "{a:?} {b:?}"
            );
        }
        let mut seen = Vec::new();
        let rule = |expr: &Expr| match_first!(expr as ExprMatcher { num(1) => Num(7, 0) });
        let rewritten =
            rewrite(whole.clone(), 1000, |expr| rule(expr).inspect(|_| seen.push(()))).unwrap();
        let numbers = |expr: &Expr| all!(expr as ExprMatcher { anywhere(num(&n)) => n });
        assert_eq!(numbers(&rewritten), Vec::from_iter(numbers(&whole).into_iter().map(|n| 7 * n)));
        assert_eq!(pre_order(&rewritten).len(), subterms.len());
        if !seen.is_empty() {
            let cut_short = rewrite(whole.clone(), 0, rule).unwrap_err().term;
            assert_eq!(cut_short, whole);
        }
    });
}

#[test]
fn constructors_follow_the_attributes() {
    let binary = |op| Binary { left: Num(1, 5).into(), op, right: Num(2, 6).into() };
    assert_eq!(all!(&binary(Op::Plus) as ExprMatcher { binary(num(&a), _, _) => a }), [1, 2]);
    assert_eq!(all!(&binary(Op::Minus) as ExprMatcher { binary(num(&a), Op::Minus, _) => a }), [1]);
    assert!(
        is_match!(&Record([(3, Num(1, 0)), (4, Num(1, 9))].into()) as ExprMatcher, record([(4, x), (_, #x)]))
    );
    assert!(is_match!(
        &Call([(3, Some(Num(1, 0)))].into()) as ExprMatcher,
        call([(3, some(num(1)))])
    ));
    let statement = Stmt::Loop(Some(Block(vec![Stmt::Break])), Stmt::Eval(Num(4, 0)).into());
    assert_eq!(all!(&statement as StmtMatcher { anywhere_expr(num(&n)) => n }), [4]);
    assert_eq!(
        all!(&statement as StmtMatcher { anywhere(r#break()) | anywhere_stmt(r#loop(..)) => () })
            .len(),
        2
    );
    assert_eq!(
        ExprMatcher::build_cat([Num(1, 1), Num(2, 2)]),
        Some(Cat(0, vec![Num(1, 1), Num(2, 2)]))
    );
    assert!(is_match!(&Num(0, 3) as ExprMatcher, as_cat([])));
}

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Algebra<T> {
    Var(T),
    Int(i32),
    Neg(Box<Self>),
    #[matcher(associative, commutative, identity = Algebra::Int(0))]
    Add(Vec<Self>),
    #[matcher(associative, commutative, identity = Algebra::Int(1))]
    Mul(Box<Self>, Box<Self>),
    #[matcher(identity = Algebra::Int(1))]
    Pow(Box<Self>, Box<Self>),
    #[matcher(identity = 0)]
    Shift {
        base: Box<Self>,
        by: u8,
    },
    Table(#[matcher(subterms)] HashMap<String, [Self; 1]>),
}
use Algebra::{Add, Int, Mul, Neg, Pow, Var};

#[test]
fn an_identity_stands_for_what_is_left_out() {
    let read = |term: &Algebra<char>| match_first!(term as AlgebraMatcher { as_pow(as_add([as_mul([var('x'), b @ ..]), a @ ..]), int(&n)) => (a.len(), b.len(), n) });
    let line = Add(vec![Var('a'), Mul(Var('b').into(), Var('x').into())]);
    assert_eq!(read(&Pow(line.clone().into(), Int(3).into())), Some((1, 1, 3)));
    assert_eq!(
        (read(&line), read(&Var('x')), read(&Int(0))),
        (Some((1, 1, 1)), Some((0, 0, 1)), None)
    );
    assert!(is_match!(&Add::<char>(vec![Int(0), Int(0)]) as AlgebraMatcher, as_add([_, _])));
    assert!(is_match!(&Var(1) as AlgebraMatcher, as_shift(var(1), 0)));
    assert!(is_match!(
        &Algebra::Shift { base: Var(1).into(), by: 2 } as AlgebraMatcher,
        as_shift(var(1), 2)
    ));
    let table = |names: [&str; 2]| {
        Algebra::Table(names.map(|name| (name.into(), [Var(name.len())])).into())
    };
    assert!(
        is_match!(&table(["a", "bc"]) as AlgebraMatcher, #(table(["bc", "a"])) & !#(table(["a", "b"])))
    );
}

#[test]
fn a_term_stands_for_several_operands() {
    let left = |negated, others: &[Algebra<i32>]| {
        let sum = Add([&[Neg(Box::new(negated))], others].concat());
        match_first!(&sum as AlgebraMatcher { add([neg(x), #x @ .., rest @ ..]) => rest.len() })
    };
    let many = Vec::from_iter((0..60).map(Var));
    assert_eq!(left(Add((20..50).rev().map(Var).collect()), &many), Some(30));
    assert_eq!(left(Add(vec![Var(1), Var(99)]), &many), None);
    assert_eq!(
        (left(Var(7), &many), left(Int(0), &many), left(Int(1), &many)),
        (Some(59), Some(60), None)
    );
    let (word, part) =
        (Cat(0, vec![Num(1, 0), Num(2, 0), Num(3, 0)]), Cat(0, vec![Num(2, 0), Num(3, 0)]));
    assert!(
        is_match!(&word as ExprMatcher, cat([_, #part @ ..] & [.., #part @ .., #(Num(0, 0)) @ ..]))
    );
}

#[derive(Clone, Matcher)]
#[matcher(family(Tree, Bough))]
enum Tree<'a, T: Clone> {
    Leaf(&'a str, T),
    Crown(Rc<Bough<'a, T>>),
    Index(#[matcher(subterms)] BTreeMap<u8, Self>),
}

#[derive(Clone, Matcher)]
#[matcher(family(Tree, Bough))]
struct Bough<'a, T: Clone> {
    fruit: Tree<'a, T>,
    next: Option<Box<Self>>,
}

#[test]
fn a_deep_family_or_map_needs_constant_stack() {
    on_small_stack(|| {
        const DEPTH: usize = 300_000;
        let leaf = || Tree::Leaf("", 1);
        let bough = |next| Bough { fruit: leaf(), next };
        let shapes: [&dyn Fn() -> Tree<'static, u8>; 3] = [
            &|| (0..DEPTH).fold(leaf(), |fruit, _| Tree::Crown(Bough { fruit, next: None }.into())),
            &|| (0..DEPTH).fold(leaf(), |below, _| Tree::Index([(0, below)].into())),
            &|| {
                Tree::Crown((1..DEPTH).fold(bough(None), |next, _| bough(Some(next.into()))).into())
            },
        ];
        for make in shapes {
            let (tree, twin) = (make(), make());
            assert!(is_match!(&tree as TreeMatcher, #twin));
            assert_eq!(match_all!(&tree as TreeMatcher { anywhere(_) => () }).count(), DEPTH + 1);
            let tree = rewrite(
                tree,
                DEPTH,
                |tree| match_first!(tree as TreeMatcher { leaf(_, 1) => Tree::Leaf("", 2) }),
            );
            let tree = tree.unwrap();
            assert!(is_match!(&tree as TreeMatcher, !#twin & !anywhere(leaf(_, 1))));
            // Their own `Drop` would recurse.
            std::mem::forget((tree, twin));
        }
    });
}

#[test]
fn rewriting_a_family_copies_only_above_a_change() {
    let bough = |n| Rc::new(Bough { fruit: Tree::Leaf("", n), next: None });
    let (kept, changed) = (bough(0), bough(1));
    let tree =
        Tree::Index([(0, Tree::Crown(kept.clone())), (1, Tree::Crown(changed.clone()))].into());
    let tree = rewrite(
        tree,
        9,
        |tree| match_first!(tree as TreeMatcher { leaf(_, 1) => Tree::Leaf("", 2) }),
    )
    .unwrap();
    assert_match!(&tree, Tree::Index([(0, Tree::Crown(same)), (1, Tree::Crown(Bough { fruit: Tree::Leaf(_, 2), .. }))]) if Rc::ptr_eq(same, &kept));
    assert!(matches!(changed.fruit, Tree::Leaf(_, 1)));
}

#[derive(Matcher)]
enum Shared {
    Leaf(Counted),
    Pair(Rc<Self>, Rc<Self>),
    #[matcher(commutative)]
    Both(Rc<Self>, Rc<Self>),
    #[matcher(associative)]
    Cat(Rc<Self>, Rc<Self>),
    #[matcher(associative, commutative)]
    Sum(Rc<Self>, Rc<Self>),
}

#[test]
fn shared_subterms_compare_in_polynomial_time() {
    type Join = fn(Rc<Shared>, Rc<Shared>) -> Shared;
    let leaf = |n| Rc::new(Shared::Leaf(Counted(n)));
    let doubled = |join: Join, depth, start| {
        (0..depth).fold(start, |half: Rc<Shared>, _| Rc::new(join(half.clone(), half)))
    };
    for (join, commutes, associates) in [
        (Shared::Pair as Join, false, false),
        (Shared::Both, true, false),
        (Shared::Cat, false, true),
        (Shared::Sum, true, true),
    ] {
        let of = |depth, a, b| doubled(join, depth, Rc::new(join(leaf(a), leaf(b))));
        let work = comparisons(|| {
            assert!(
                is_match!(&*of(200, 1, 2) as SharedMatcher, #(of(200, 1, 2)) & !#(of(200, 1, 3)) & !#(of(201, 1, 2)))
            );
            assert_eq!(is_match!(&*of(200, 1, 2) as SharedMatcher, #(of(200, 2, 1))), commutes);
            let (left, right) =
                (join(of(61, 1, 2), of(60, 1, 2)), join(of(60, 1, 2), of(61, 1, 2)));
            assert_eq!(is_match!(&left as SharedMatcher, #right), commutes || associates);
        });
        assert!(work < 100_000, "{work}");
    }
}
