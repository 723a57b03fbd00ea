//! `#v` on terms whose subterms are in collections: right, polynomial, and in constant stack.

mod common;

use std::rc::Rc;

use common::{Counted, comparisons, for_all, on_small_stack};
use matcher_runtime::prelude::*;
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug, Matcher)]
enum Node {
    Atom(Counted),
    #[matcher(commutative)]
    Shared(Rc<Vec<Node>>),
    #[matcher(commutative)]
    Rows(Vec<Vec<Option<Rc<Node>>>>),
    Bag(#[matcher(with = Multiset((Eql, NodeMatcher)))] Vec<(u8, Node)>),
    Members(#[matcher(with = Set(NodeMatcher))] Vec<Node>),
    #[matcher(commutative)]
    Either(#[matcher(with = OtherMatcher)] Box<Other>, #[matcher(with = OtherMatcher)] Box<Other>),
}

#[derive(Clone, Debug, Matcher)]
struct Other(#[matcher(with = NodeMatcher)] Node);

fn equal(left: &Node, right: &Node) -> bool {
    match_first!(left as NodeMatcher { #right => true, else => false })
}

/// A text that two nodes share if and only if they are equal.
fn canonical(node: &Node) -> String {
    let (tag, mut parts): (_, Vec<String>) = match node {
        Node::Atom(number) => return number.0.to_string(),
        Node::Shared(all) => ("shared", all.iter().map(canonical).collect()),
        Node::Rows(rows) => {
            let row = |row: &Vec<Option<Rc<Node>>>| {
                row.iter().map(|cell| cell.as_deref().map(canonical)).collect::<Vec<_>>()
            };
            ("rows", rows.iter().map(|cells| format!("{:?}", row(cells))).collect())
        }
        Node::Bag(all) => {
            ("bag", all.iter().map(|(key, node)| format!("{key}:{}", canonical(node))).collect())
        }
        Node::Members(all) => ("set", all.iter().map(canonical).collect()),
        Node::Either(a, b) => ("either", vec![canonical(&a.0), canonical(&b.0)]),
    };
    parts.sort();
    parts.dedup_by(|a, b| tag == "set" && a == b);
    format!("{tag}({})", parts.join(","))
}

fn wrap(kind: usize, mut nodes: Vec<Node>) -> Node {
    let mut other = || Box::new(Other(nodes.pop().unwrap_or(Node::Atom(Counted(0)))));
    match kind % 5 {
        0 => Node::Either(other(), other()),
        1 => Node::Shared(nodes.into()),
        2 => Node::Rows(nodes.into_iter().map(|node| vec![Some(node.into()), None]).collect()),
        3 => Node::Bag(nodes.into_iter().map(|node| (0, node)).collect()),
        _ => Node::Members(nodes),
    }
}

/// Two nodes of one outline, whose operands may be reordered and whose atoms may differ.
fn twins() -> impl Strategy<Value = (Node, Node)> {
    let atom = |number| Node::Atom(Counted(number));
    (0..2, 0..12)
        .prop_map(move |(n, odds)| (atom(n), atom(if odds == 0 { 1 - n } else { n })))
        .prop_recursive(3, 20, 4, |inner| {
            (0..5_usize, vec(inner, 0..11), 0..3_usize).prop_map(|(kind, pairs, turn)| {
                let (left, mut right): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
                right.rotate_left(turn.min(left.len()));
                (wrap(kind, left), wrap(kind, right))
            })
        })
}

#[test]
fn equality_is_that_of_canonical_forms_at_any_depth() {
    for_all(300, (twins(), prop_oneof![Just(0), 20..26_usize]), |((left, right), depth)| {
        let expected = canonical(&left) == canonical(&right);
        let bury = |node| (0..depth).fold(node, |node, _| wrap(1, vec![node]));
        assert_eq!(equal(&bury(left), &bury(right)), expected);
    });
}

#[test]
fn each_kind_of_field_takes_constant_stack_and_linear_work() {
    on_small_stack(|| {
        for kind in 0..5 {
            let chain = |end| {
                &*Box::leak(Box::new(
                    (0..20_000).fold(Node::Atom(Counted(end)), |node, _| wrap(kind, vec![node])),
                ))
            };
            let work =
                comparisons(|| assert!(equal(chain(1), chain(1)) && !equal(chain(1), chain(2))));
            assert!(work <= if kind == 0 { 60_000 } else { 2 }, "{work} comparisons");
        }
    });
}

#[test]
fn an_operand_in_a_collection_compares_modulo_the_laws_and_keeps_its_type() {
    let row =
        |a, b| vec![Some(Rc::new(wrap(1, vec![Node::Atom(Counted(a)), Node::Atom(Counted(b))])))];
    let rows = Node::Rows(vec![row(1, 2), row(2, 1)]);
    let found =
        match_first!(&rows as NodeMatcher { rows([first & [Some(_), ..], #first]) => first });
    assert_eq!(found.map(Vec::capacity), Some(1));
}

#[test]
fn rewrite_copies_only_the_nodes_above_a_change() {
    let atom = |number| Rc::new(Node::Atom(Counted(number)));
    let (kept, changed) = (Rc::new(wrap(1, vec![Node::Atom(Counted(1))])), atom(2));
    let inner = Rc::new(Node::Rows(vec![vec![Some(kept.clone()), Some(changed.clone())]]));
    let term = Node::Rows(vec![vec![Some(kept.clone()), Some(inner.clone())]]);
    let rule =
        |node: &Node| match_first!(node { Node::Atom(Counted(2)) => Node::Atom(Counted(3)) });
    let normal = rewrite(term, 9, rule).unwrap();
    let found = match_first!(&normal { Node::Rows([[Some(a), Some(Node::Rows([[Some(b), Some(Node::Atom(Counted(3)))]]))]]) => (a, b) });
    assert!(found.is_some_and(|(a, b)| Rc::ptr_eq(a, &kept) && Rc::ptr_eq(b, &kept)));
    assert!(equal(&changed, &atom(2)));
}
