//! What `#[derive(Matcher)]` makes of each kind of type and field.

#![allow(clippy::arc_with_non_send_sync)] // One term holds every kind of pointer.

mod common;

use std::rc::Rc;
use std::sync::Arc;

use common::all;
use matcher_runtime::prelude::*;

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Node<'a, T: Clone = i32, const N: usize = 2>
where
    T: PartialOrd,
{
    Empty,
    Leaf(T),
    HTTPName(&'a str, [u8; N]),
    If {
        test: Rc<Self>,
        then: Arc<Node<'a, T, N>>,
        otherwise: Option<Box<Self>>,
    },
    Rows(Vec<Vec<Self>>),
    Boxes(Vec<Box<Self>>),
    #[matcher(commutative)]
    Bag(Vec<Rc<Self>>),
    #[matcher(associative)]
    Seq(Rc<Self>, Box<Self>),
    Super,
}

use Node::Leaf;

fn conditional(otherwise: Option<i32>) -> Node<'static> {
    let otherwise = otherwise.map(|n| Box::new(Leaf(n)));
    Node::If { test: Rc::new(Leaf(1)), then: Arc::new(Leaf(2)), otherwise }
}

#[test]
fn each_variant_has_a_constructor() {
    let nodes: [Node; 5] =
        [Node::Empty, Leaf(4), Node::HTTPName("a", [1, 2]), conditional(Some(3)), Node::Super];
    let names = all!(&nodes as List(NodeMatcher) {
        [empty(), ..] => 0,
        [.., leaf(&n), ..] => n,
        [.., http_name("a", [_, &n]), ..] => i32::from(n),
        [.., r#if(leaf(1), _, some(leaf(&n))), ..] => n,
        [.., super_()] => 9,
    });
    assert_eq!(names, [0, 4, 2, 3, 9]);
}

#[test]
fn a_subterm_binds_as_a_reference_behind_any_pointer() {
    let node = conditional(Some(3));
    let parts: Option<[&Node; 3]> =
        match_first!(&node as NodeMatcher { r#if(a, b, some(c)) => [a, b, c] });
    assert_eq!(parts, Some([&Leaf(1), &Leaf(2), &Leaf(3)]));

    let boxes: Node = Node::Boxes(vec![Box::new(Leaf(1)), Box::new(Leaf(1))]);
    let twice: Option<&Node> = match_first!(&boxes as NodeMatcher { boxes([x, #x]) => x });
    assert_eq!(twice, Some(&Leaf(1)));

    let bag: Node = Node::Bag(vec![Rc::new(Leaf(1)), Rc::new(Leaf(2))]);
    let others: Vec<Vec<&Node>> =
        all!(&bag as NodeMatcher { bag([leaf(2), rest @ ..]) => rest.iter().collect::<Vec<_>>() });
    assert_eq!(others, [[&Leaf(1)]]);
}

#[test]
fn every_subterm_is_reached_and_rewritten() {
    let seq = NodeMatcher::build_seq([Leaf(4), Leaf(5), Leaf(6)]).unwrap();
    let tree = Node::Rows(vec![
        vec![conditional(Some(3))],
        vec![],
        vec![seq, Node::Bag(vec![Rc::new(Leaf(7))])],
    ]);
    let leaves = |tree: &Node| all!(tree as NodeMatcher { anywhere(leaf(&n)) => n });
    let negated = rewrite(
        tree.clone(),
        7,
        |node| match_first!(node as NodeMatcher { leaf(&n) if n > 0 => Leaf(-n) }),
    );
    assert_eq!(leaves(&negated.unwrap()), [-1, -2, -3, -4, -5, -6, -7]);
    assert_eq!(leaves(&tree), [1, 2, 3, 4, 5, 6, 7], "shared subterms are copied, not changed");
}

#[test]
fn equality_sees_every_field() {
    let nodes = [
        conditional(None),
        conditional(Some(3)),
        conditional(Some(4)),
        Node::Rows(vec![]),
        Node::Rows(vec![vec![]]),
    ];
    assert_eq!(all!(&nodes as Set(NodeMatcher) { [x, #x, ..] => () }).len(), nodes.len());
}

#[derive(Clone, Copy)]
struct Modulo(u32);

impl Equals<u32> for Modulo {
    fn equals(&self, target: &u32, value: &u32) -> bool {
        target % self.0 == value % self.0
    }
}

const CLOCK: Modulo = Modulo(12);

#[derive(Matcher)]
struct Alarm {
    #[matcher(with = CLOCK as Modulo)]
    hour: u32,
    #[matcher(with = Multiset(Modulo(7)))]
    days: Box<[u32]>,
}

#[test]
fn a_field_may_have_its_own_matcher() {
    let early = Alarm { hour: 6, days: [1, 2].into() };
    let late = Alarm { hour: 18, days: [9, 8].into() };
    assert_eq!(all!(&late as AlarmMatcher { alarm(6, [1, &other]) => other, #early => 0 }), [9, 0]);
}

#[derive(Matcher)]
enum Plain {
    #[matcher(commutative)]
    Edge(u8, u8),
    #[matcher(commutative)]
    Tags(Vec<String>),
}

#[test]
fn operands_of_another_type_commute_too() {
    assert_eq!(
        all!(&Plain::Edge(1, 2) as PlainMatcher { edge(&a, _) => a, #(Plain::Edge(2, 1)) => 0 }),
        [1, 2, 0]
    );
    let tags = |a: &str, b: &str| Plain::Tags(vec![a.into(), b.into()]);
    let (forwards, backwards) = (tags("a", "b"), tags("b", "a"));
    assert_eq!(all!(&forwards as PlainMatcher { tags(["b", "a"]) => 1, #backwards => 2 }), [1, 2]);
}

#[derive(Matcher)]
enum Statement<T> {
    Print(#[matcher(with = ValueMatcher)] Value<T>),
}

#[derive(Matcher)]
enum Value<T> {
    Literal(T),
    Block(#[matcher(with = List(StatementMatcher))] Vec<Statement<T>>),
}

#[test]
fn two_types_may_hold_each_other() {
    let block = Value::Block(vec![
        Statement::Print(Value::Literal('a')),
        Statement::Print(Value::Literal('a')),
    ]);
    assert_eq!(all!(&block as ValueMatcher { block([s @ print(literal(&c)), #s]) => c }), ['a']);
}

#[test]
fn a_type_needs_neither_equality_nor_clone() {
    struct Opaque(u8);

    #[derive(Matcher)]
    enum Chain {
        End,
        Link(Opaque, Rc<Chain>),
    }

    #[derive(Matcher)]
    enum Never {}

    let chain = Chain::Link(Opaque(1), Rc::new(Chain::Link(Opaque(2), Rc::new(Chain::End))));
    assert_eq!(all!(&chain as ChainMatcher { anywhere(link(value, _)) => value.0 }), [1, 2]);
    assert_eq!(all!(&[] as &[Never] as List(NeverMatcher) { [] => () }).len(), 1);
}

#[test]
fn a_struct_may_borrow_or_be_empty() {
    #[derive(Matcher)]
    struct Unit;

    #[derive(Matcher)]
    struct Labelled<'a, T: ?Sized>(&'a T, #[matcher(with = (Eql, Multiset(Eql)))] (u8, Vec<u8>));

    let labelled = Labelled("a", (1, vec![1, 2]));
    assert_eq!(
        all!(&labelled as LabelledMatcher { labelled("a", (1, [2, &x])) => x, #labelled => 0 }),
        [1, 0]
    );
    assert_eq!(all!(&Unit as UnitMatcher { unit() => () }).len(), 1);
}
