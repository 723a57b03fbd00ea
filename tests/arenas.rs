//! Derived matchers on terms whose subterms are ids.

mod common;

use common::{all, for_all, on_small_stack};
use la_arena::{Arena, Idx};
use matcher_runtime::is_match;
use matcher_runtime::prelude::*;
use proptest::collection::vec;

#[derive(Debug, Matcher)]
#[matcher(id = usize)]
enum Node {
    Leaf(u8),
    Minus(usize, usize),
    #[matcher(commutative)]
    Both(usize, usize),
    #[matcher(associative, commutative)]
    Sum(Vec<usize>),
}
use Node::{Both, Leaf, Minus, Sum};

fn parts(nodes: &[Node], id: usize) -> Vec<usize> {
    match nodes[id] {
        Leaf(_) => vec![],
        Minus(a, b) | Both(a, b) => vec![a, b],
        Sum(ref all) => all
            .iter()
            .flat_map(
                |&part| if let Sum(_) = nodes[part] { parts(nodes, part) } else { vec![part] },
            )
            .collect(),
    }
}

fn pre_order(nodes: &[Node], id: usize) -> Vec<usize> {
    [id].into_iter()
        .chain(parts(nodes, id).into_iter().flat_map(|part| pre_order(nodes, part)))
        .collect()
}

fn canonical(nodes: &[Node], id: usize) -> String {
    let mut parts: Vec<_> =
        parts(nodes, id).into_iter().map(|part| canonical(nodes, part)).collect();
    if let Both(..) | Sum(_) = nodes[id] {
        parts.sort();
    }
    let head = if let Leaf(n) = nodes[id] {
        n.to_string()
    } else {
        format!("{:?}", std::mem::discriminant(&nodes[id]))
    };
    format!("{head}({})", parts.join(","))
}

#[test]
fn equality_and_anywhere_agree_with_recursion() {
    for_all(200, vec((0..4, 0..4_usize, 0..4_usize), 10), |picks| {
        let mut nodes = vec![Leaf(0), Leaf(1), Leaf(0), Leaf(1)];
        for (at, (kind, a, b)) in picks.into_iter().enumerate() {
            let (a, b) = (a + at / 2, b + at / 3);
            nodes.push(
                [Minus(a, b), Both(a, b), Sum(vec![a, b]), Sum(vec![b])]
                    .into_iter()
                    .nth(kind as usize)
                    .unwrap(),
            );
        }
        for a in 0..nodes.len() {
            assert_eq!(all!(a as NodeMatcher(&nodes) { anywhere(id) => id }), pre_order(&nodes, a));
            for b in 0..a {
                assert_eq!(
                    is_match!(a as NodeMatcher(&nodes[..]), #b),
                    canonical(&nodes, a) == canonical(&nodes, b)
                );
            }
        }
    });
}

#[test]
fn a_deep_or_shared_term_is_no_burden() {
    on_small_stack(|| {
        let mut nodes = vec![Leaf(0), Leaf(0)];
        nodes.extend((0..600_000).map(|id| Minus(id, 0)));
        assert!(is_match!(600_000 as NodeMatcher(&nodes), #600_001));
        assert_eq!(
            match_all!(600_000 as NodeMatcher(&nodes) { anywhere(minus(_, _)) => () }).count(),
            300_000
        );
        nodes.truncate(2);
        nodes.extend(
            (0..2000).map(|id| if id / 200 % 2 == 0 { Both(id, id) } else { Sum(vec![id, id]) }),
        );
        assert!(is_match!(2000 as NodeMatcher(&nodes), #2001 & !#1998));
    });
}

type Id<'a, T> = Idx<Expr<'a, T>>;

#[derive(Matcher)]
#[matcher(id = Id<'a, T>)]
enum Expr<'a, T> {
    Value(
        T,
        #[allow(dead_code)]
        #[matcher(ignore)]
        fn(),
    ),
    Neg(Id<'a, T>),
    #[matcher(associative, commutative)]
    Add(Id<'a, T>, Id<'a, T>),
    Call {
        name: &'a str,
        arguments: Vec<Id<'a, T>>,
        #[matcher(subterms)]
        named: Vec<(&'a str, Option<Id<'a, T>>)>,
    },
}

#[test]
fn variables_are_ids_by_value() {
    let mut arena = Arena::new();
    let [p, q, p_again] = ['p', 'q', 'p'].map(|name| arena.alloc(Expr::Value(name, || ())));
    let (sum, turned) = (arena.alloc(Expr::Add(p, q)), arena.alloc(Expr::Add(q, p_again)));
    let negated = arena.alloc(Expr::Neg(sum));
    let call = arena.alloc(Expr::Call {
        name: "f",
        arguments: vec![sum, turned],
        named: vec![("by", Some(negated))],
    });
    let total = arena.alloc(Expr::Add(negated, turned));
    let matcher = ExprMatcher(&arena);
    assert!(
        all!(call as matcher { call("f", [a, b & #a], [(_, some(neg(c)))]) => [a, b, c] })
            == [[sum, turned, sum]]
    );
    assert!(all!(total as matcher { add([neg(_), rest @ ..]) => rest.to_vec() }) == [[q, p_again]]);
    assert!(is_match!(total as matcher, add([neg(x), #x @ ..])));
    assert_eq!(
        all!(call as matcher { anywhere(value(&name)) => name }),
        ['p', 'q', 'q', 'p', 'p', 'q']
    );
}
