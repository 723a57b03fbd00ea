//! `Tree`, on references, ids and handles.

mod common;

use std::cell::Cell;

use common::{Counted, all, on_small_stack, planned};
use matcher_runtime::prelude::*;
use matcher_runtime::{Tree, is_match};

#[derive(Debug, PartialEq)]
enum Node {
    Leaf(Counted),
    Wrap(Box<Node>),
    List(Vec<Node>),
}

fn children(node: &Node) -> &[Node] {
    match node {
        Node::Leaf(_) => &[],
        Node::Wrap(inner) => std::slice::from_ref(inner),
        Node::List(all) => all,
    }
}

fn leaves(numbers: impl IntoIterator<Item = i32>) -> Node {
    Node::List(numbers.into_iter().map(Counted).map(Node::Leaf).collect())
}

#[test]
fn a_field_goes_on_under_the_tree() {
    let (tree, node) =
        (Tree(children), Node::List(vec![leaves([1]), Node::Wrap(leaves([2, 3]).into())]));
    let wrapped =
        all!(&node as tree { anywhere(Node::Wrap(anywhere(Node::Leaf(n)) as tree)) => n.0 });
    assert_eq!(wrapped, [2, 3]);
    assert_eq!(all!(&node as tree { children([.., children([_, ..]) at i, ..]) => i }), [0, 1]);
}

#[test]
fn an_endless_tree_is_read_only_as_far_as_needed() {
    let calls = Cell::new(0);
    let tree = Tree(|n: u64| (calls.set(calls.get() + 1), [2 * n, 2 * n + 1]).1);
    assert!(match_all!(1 as tree { anywhere(n) => n }).take(4).eq([1, 2, 4, 8]));
    assert_eq!(calls.get(), 3);
}

#[test]
fn a_node_may_be_any_handle_and_the_function_may_own_data() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Id(usize);
    let edges = [vec![Id(1), Id(2)], vec![Id(2)], vec![]];
    let tree = Tree(move |id: Id| edges[id.0].clone());
    let twice = match_all!(Id(0) as tree { children([.., x, ..]) & anywhere(#x) => x.0 });
    assert_eq!(Vec::from_iter(twice), [1, 2, 2]);
}

#[test]
fn depth_needs_no_stack() {
    on_small_stack(|| {
        let tree = Tree(|n: u32| n.checked_sub(1));
        assert_eq!(match_all!(200_000 as tree { anywhere(_) => () }).count(), 200_001);
        assert!(is_match!(200_000 as tree, anywhere(0)));
    });
}

#[test]
fn two_deep_searches_are_joined() {
    let (ours, theirs, tree) = (leaves(0..1500), leaves(1495..3000), Tree(children));
    let work = planned!((&ours, &theirs) as (tree, tree) {
        (anywhere(Node::Leaf(n)), anywhere(Node::Leaf(#n))) => n.0
    });
    assert!(work < 30_000, "{work}");
}

#[test]
fn a_failure_is_not_searched_again_below_a_shared_node() {
    let calls = Cell::new(0);
    let tree = Tree(|n: u8| {
        (calls.set(calls.get() + 1), vec![n.wrapping_sub(1); if n > 0 { 2 } else { 0 }]).1
    });
    assert!(!is_match!(60 as tree, anywhere(anywhere(99))));
    assert!(calls.get() < 1_000_000, "{}", calls.get());
}

#[test]
fn a_fold_gives_the_nodes_of_a_deep_tree_in_pre_order_from_any_point() {
    use matcher_runtime::shortcut::Ways;
    use std::ops::ControlFlow::{self, Continue};

    // Each even node has the next even one, and then a leaf.
    let tree =
        Tree(|n: u32| if n < 600 && n.is_multiple_of(2) { vec![n + 2, n + 1] } else { Vec::new() });
    let expected = Vec::from_iter((0..=600).step_by(2).chain((1..600).rev().step_by(2)));
    for taken in [0, 1, 200, 400] {
        let mut ways = tree.anywhere(0);
        let first = Vec::from_iter(ways.by_ref().take(taken).map(|((_, node),)| node));
        let all: ControlFlow<(), _> = ways.visit(first, |mut all, ((_, node),)| {
            all.push(node);
            Continue(all)
        });
        assert_eq!(all, Continue(expected.clone()));
    }
}
