//! Rust's own patterns, and the collections that programs already hold.

#![allow(clippy::arc_with_non_send_sync)] // One term holds every kind of pointer.

mod common;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::{rc::Rc, sync::Arc};

use common::all;
use matcher_runtime::prelude::*;
use serde_json::{Value, json};

#[derive(Debug, PartialEq)]
enum Expr {
    Zero,
    Num(i64),
    Neg(Rc<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Call { name: String, args: Vec<Expr> },
}

#[derive(Clone, Debug, PartialEq)]
struct Point {
    x: i32,
    y: i32,
}

#[test]
fn variants_look_through_pointers() {
    let sum =
        Arc::new(Expr::Add(Box::new(Expr::Num(2)), Box::new(Expr::Neg(Rc::new(Expr::Num(2))))));
    assert_eq!(
        all!(&sum { Expr::Add(a, Expr::Neg(#a)) => 0, Expr::Add(Expr::Num(&n @ 1..=3), _) => n }),
        [0, 2]
    );
    assert_eq!(all!(&Box::new(Box::new(Expr::Zero)) { Expr::Zero => 0, Expr::Num(..) => 1 }), [0]);
    let call = Expr::Call { name: "max".into(), args: vec![Expr::Zero, Expr::Num(1), Expr::Zero] };
    assert_eq!(
        all!(&call { Expr::Call { name: "max", args: [.., a, .., #a, ..] } => a }),
        [&Expr::Zero]
    );
    assert_eq!(all!(&call { Expr::Call { name, .. } => name.len() }), [3]);
}

#[test]
fn structs_constants_and_ranges() {
    const MAX: i32 = 9;
    const NAME: &str = "n";
    let points = [Point { x: 1, y: 1 }, Point { x: 9, y: 2 }];
    assert_eq!(
        all!(&points as Multiset(Something) { [Point { x, y: #x }, Point { x: MAX, &y }] => y }),
        [2]
    );
    assert_eq!(all!(&[0, 5, i32::MAX] { [..=0, 1..MAX, i32::MAX] => () }), [()]);
    assert_eq!(all!("aZ" { ['a'..='z', !'a'..='z'] => () }), [()]);
    assert_eq!(all!(&(String::from("n"), "n") { (NAME, NAME) => () }), [()]);
    assert_eq!(all!(&[Some(1), None] as Multiset(Eql) { [None, Some(&x)] => x }), [1]);
}

#[test]
fn any_deref_pointer_is_looked_through() {
    let cell = std::cell::RefCell::new(Some(Point { x: 1, y: 2 }));
    assert_eq!(all!(&cell.borrow() { Some(Point { &y, .. }) => y }), [2]);
    let borrowed = std::borrow::Cow::Borrowed(&Point { x: 3, y: 4 });
    assert_eq!(all!(&borrowed { Point { &x, .. } => x }), [3]);
}

#[test]
fn an_owned_value_comes_apart_by_value() {
    let make = |n: i32| Some((n.to_string(), Point { x: n, y: 0 }));
    assert_eq!(
        all!(&[7] { [&n if let Some((text, Point { x, y: 0 })) = make(n)] => (text, x) }),
        [("7".into(), 7)]
    );
}

#[test]
fn maybe_keeps_its_matcher_and_some_does_not() {
    let target = Some(vec![1, 2]);
    let reversed = vec![2, 1];
    assert_eq!(
        all!(&target as Maybe(Multiset(Eql)) { Some(#reversed) => 0, some(#reversed) => 1, none() => 2 }),
        [1]
    );
    assert_eq!(all!(&[Some(1), None] as List(Maybe(Eql)) { [#(Some(1)), none()] => () }), [()]);
}

#[test]
fn sequences() {
    let mut deque = VecDeque::from([2, 3]);
    deque.push_front(1);
    assert_eq!(all!(&deque { [&x, rest @ .., 3] => (x, rest.to_vec()) }), [(1, vec![2])]);
    let boxed: Box<[i32]> = Box::new([1, 2]);
    assert_eq!(all!(&boxed { [_, rest @ ..] => rest }), [[2]]);
}

#[test]
fn text_goes_by_char() {
    let text = String::from("añ🦀ña");
    assert_eq!(all!(&text { [a, middle @ .., #a] => (a, middle) }), [('a', "ñ🦀ñ")]);
    assert_eq!(all!(&text { [before @ .., "🦀" @ .., ..(2)] => before }), ["añ"]);
    assert_eq!(all!(&text { rjoin(before, ['ñ', ..]) => before }), ["añ🦀", "a"]);
    assert_eq!(
        all!(&text as Multiset(Eql) { [c, #c, rest @ ..] if c == 'ñ' => rest.len() }),
        [3, 3]
    );
    assert_eq!(all!("silent" as Multiset(Eql) { "listen" => () }), [()]);
}

#[test]
fn sets_and_maps() {
    let set = BTreeSet::from([1, 2, 4, 5]);
    assert_eq!(
        all!(&set { [&x, #(x + 1), rest @ ..] => (x, rest.to_vec()) }),
        [(1, vec![4, 5]), (4, vec![1, 2])]
    );
    let hashed: HashSet<String, BuildHasherDefault<DefaultHasher>> =
        ["a", "b"].map(String::from).into_iter().collect();
    assert_eq!(all!(&hashed { ["a", other] => other.as_str() }), ["b"]);
    assert_eq!(all!(&hashed { ["a", "a", ..] => () }), []);
    assert_eq!(all!(&hashed as Set(Eql) { ["a", "a", ..] => () }), [()]);

    let parents = BTreeMap::from([("ann", "bob"), ("bob", "cy"), ("cy", "cy")]);
    assert_eq!(
        all!(&parents { [(&child, parent), (#parent, &grand), ..] => (child, grand) }),
        [("ann", "cy"), ("bob", "cy")]
    );
    let ages = HashMap::from([(String::from("ann"), vec![1, 2])]);
    assert_eq!(all!(&ages as Multiset((Eql, Multiset(Eql))) { [("ann", [2, &x])] => x }), [1]);
    assert_eq!(all!(&ages { [entry, rest @ ..] => (entry.1.len(), rest.to_vec()) }), [(2, vec![])]);
}

#[test]
fn json_is_queried_without_a_matcher() {
    let order = json!({ "items": [{ "sku": "a", "n": 1 }, { "sku": "b", "n": 2 }, { "sku": "a", "n": 5 }], "note": null });
    let repeated = all!(&order {
        Value::Object(fields) if let Some(Value::Array([.., Value::Object(first), .., Value::Object(second), ..])) = fields.get("items")
            && let (Value::String(sku), Value::String(#sku)) = (&first["sku"], &second["sku"]) => sku.as_str(),
    });
    assert_eq!(repeated, ["a"]);
    assert_eq!(
        all!(&json!([1, [null, "x"], "x"]) { Value::Array([.., Value::Array([Value::Null, x]), #x]) => x.clone() }),
        ["x"]
    );
}

#[test]
fn an_open_range_may_stand_before_a_comma() {
    assert_eq!(all!(&[(3, 1), (7, 2)] { [.., (5.., &n), ..] => n }), [2]);
}

#[test]
fn if_let_may_borrow_a_bound_view() {
    assert_eq!(
        all!(&[1, 2, 3] as Multiset(Eql) { [2, rest @ ..] if let [_, &last] = &rest => last }),
        [3]
    );
}
