//! Map patterns.

mod common;

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, LinkedList};
use std::sync::{Arc, Mutex};

use common::{Counted, all, allocations, counted, planned};
use indexmap::IndexMap;
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, is_match, match_scan, rules};
use rayon::iter::ParallelIterator;
use serde_json::{Value, json};

#[test]
fn a_map_pattern_works_on_any_collection_of_pairs() {
    macro_rules! check {
        ($($target:expr),*) => {$(
            let (target, key) = ($target, String::from("b"));
            assert_eq!(all!(target { { "b": b, "a": a, .. } => (*a, *b) }), [(1, 2)]);
            assert_eq!(all!(target { { "c": c, #key: 2, "a": #c } => *c }), [1]);
            assert!(is_match!(target, { .. } & !{} & !{ "d": _, .. } & !{ "a": _, "b": _ } & !{ "a": _, "a": _, "b": _ }));
            assert_eq!(planned!(target { { #key: &b, .. } | { "a": &b, .. } => b }), 0);
        )*};
    }
    let pairs = [("a", 1), ("b", 2), ("c", 1)].map(|(key, value)| (key.to_string(), value));
    let (hashed, sorted) = (HashMap::from(pairs.clone()), BTreeMap::from(pairs.clone()));
    let (indexed, linked) = (IndexMap::from(pairs.clone()), LinkedList::from(pairs.clone()));
    let (shared, locked) = (Arc::new(indexed.clone()), Mutex::new(hashed.clone()));
    let guard = locked.lock().unwrap();
    check!(&pairs, &pairs[..], &hashed, &sorted, &indexed, &linked, &shared, &guard);

    let pet = json!({ "name": "Rex", "age": 3 });
    assert!(is_match!(&pet, Value::Object({ "name": "Rex", "age": 3 })));
    assert!(
        is_match!(&IndexMap::from([("a", 1)]), { "a": 1 })
            && is_match!(&IndexMap::from([(-1_i8, 1)]), { -1: 1 })
    );
    assert!(is_match!(Stream::new([(1, 'a'), (2, 'b')]), { 2: 'b', 1: _ }));
    assert!(is_match!(&HashMap::<u8, u8>::new(), {}));
}

#[test]
fn each_entry_with_a_key_is_tried_in_the_order_of_the_keys() {
    let pairs = [(1, 'a'), (2, 'x'), (1, 'b'), (2, 'y')];
    assert_eq!(
        all!(&pairs { &{ 2: q, 1: p } => [p, q] }),
        [['a', 'x'], ['b', 'x'], ['a', 'y'], ['b', 'y']]
    );
    let next = HashMap::from([(0, 2), (2, 5), (5, 7)]);
    assert_eq!(all!(&next { { 0: a, #a: b, #(*b): &c } => c }), [7]);
    assert!(!is_match!(&BTreeMap::<i32, i32>::new(), { #(unreachable_key()): _, .. }));
    assert!(!is_match!(&IndexMap::<i32, i32>::new(), { #(unreachable_key()): _, .. }));

    fn unreachable_key() -> i32 {
        panic!("no entry is compared with this key")
    }
}

#[derive(Clone, Copy)]
struct Caseless;

impl Equals<str> for Caseless {
    fn equals(&self, target: &str, value: &str) -> bool {
        target.eq_ignore_ascii_case(value)
    }
}

#[test]
fn keys_and_values_match_under_the_matchers_of_the_elements() {
    let headers = IndexMap::from([("Accept", vec![2, 1]), ("ACCEPT", vec![1, 2])]);
    assert_eq!(
        all!(&headers as List((Caseless, Multiset(Eql))) { { "accept": [1, _] } => () }).len(),
        2
    );
    assert!(is_match!(&headers as Multiset(Eql), { "Accept": [2, 1], .. } & !{ "accept": _, .. }));
}

/// A map that counts its walks. Its `get` takes a `K`.
struct Own<K>(Vec<(String, u8)>, Cell<usize>, std::marker::PhantomData<K>);

impl<'a, K> IntoIterator for &'a Own<K> {
    type Item = (&'a String, &'a u8);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.1.set(self.1.get() + 1);
        Vec::from_iter(self.0.iter().map(|(key, value)| (key, value))).into_iter()
    }
}

impl Own<&str> {
    fn get(&self, key: &str) -> Option<&u8> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }
}

impl Own<usize> {
    #[allow(dead_code)]
    fn get(&self, position: usize) -> Option<&u8> {
        Some(&self.0.get(position)?.1)
    }
}

#[test]
fn a_map_is_asked_by_its_get_if_that_takes_the_key() {
    fn own<K>() -> Own<K> {
        Own(vec![("a".into(), 1), ("b".into(), 2)], Cell::new(0), std::marker::PhantomData)
    }
    let (by_key, by_position, without, key) =
        (own::<&str>(), own::<usize>(), own::<()>(), String::from("a"));
    assert!(is_match!(&by_key, { "b": 2, #key: 1, .. }));
    assert!(is_match!(&by_position, { "b": 2, .. }) && is_match!(&without, { "b": 2, .. }));
    assert_eq!((by_key.1.get(), by_position.1.get() > 0, without.1.get() > 0), (0, true, true));

    let large = IndexMap::<_, _>::from_iter((0..1000).map(|n| (n, n)));
    assert_eq!(allocations(|| assert!(is_match!(&large, { 7: 7, 999: 999, .. } & !{ 0: _ }))), 0);
}

#[test]
fn a_key_or_a_value_in_a_map_is_a_join() {
    let ids = counted(0..1500);
    let pairs = Vec::from_iter(ids.iter().rev().map(|&id| (id, id.0)));
    let rows =
        Vec::from_iter(ids.iter().map(|&id| IndexMap::from([("id", id), ("kind", Counted(0))])));
    let work = planned!((&ids, &pairs) { ([.., id, ..], { #id: &n, .. }) => n });
    assert!(work < 100 * ids.len(), "{work}");
    let work = planned!((&ids, &rows) { ([.., id, ..], [.., { "id": #id, .. }, ..]) => id.0 });
    assert!(work < 100 * ids.len(), "{work}");
}

#[test]
fn a_map_pattern_works_in_every_macro() {
    let rows = Vec::from_iter((0..300).map(|n| IndexMap::from([("n", n % 3)])));
    assert_eq!(par_match_all!(&rows { [.., { "n": 1 } at i, ..] => i }).count(), 100);
    assert_eq!(
        match_scan!(&rows { { "n": 1.. }+ => (), { { "n": 0 }, _, _, _, _ }*(0) => () }).count(),
        100
    );
    assert!(match_trace!(&rows[0] { { "n": 1 } => () }).to_string().contains("not equal to 1"));
    fn values(map: &IndexMap<String, u8>, key: String) -> impl Iterator<Item = &u8> {
        match_all!(move map { { #key: value, .. } => value })
    }
    assert!(values(&IndexMap::from([("a".into(), 1)]), "a".into()).eq([&1]));

    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Term {
        Num(u8),
        Record(#[matcher(subterms)] BTreeMap<&'static str, Term>),
    }
    let unwrap = rules!(TermMatcher { record({ "value": x @ num(_) }) => x });
    let wrap = |term| Term::Record(BTreeMap::from([("value", term)]));
    assert_eq!(unwrap.normalize(wrap(wrap(Term::Num(1))), 100).unwrap(), Term::Num(1));
    assert_eq!(
        unwrap.normalize_outermost(wrap(wrap(wrap(Term::Num(1)))), 100).unwrap(),
        Term::Num(1)
    );
}
