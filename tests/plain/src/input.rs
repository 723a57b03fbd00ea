//! The targets: short ones, and ones long enough for every pass to be on.

use std::collections::{BTreeMap, HashSet, LinkedList, VecDeque};

use matcher_runtime::prelude::*;
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    Open(u8),
    Close { id: u8, code: u8 },
}

#[derive(Clone, Debug, Matcher)]
pub enum Term {
    Leaf(u8),
    Wrap(Box<Term>),
    #[matcher(commutative)]
    Both(Box<Term>, Box<Term>),
    #[matcher(associative, commutative)]
    Sum(Vec<Term>),
}

#[derive(Debug)]
pub struct Input {
    pub xs: Vec<u8>,
    pub deque: VecDeque<u8>,
    pub linked: LinkedList<u8>,
    pub set: HashSet<u8>,
    pub text: String,
    pub edges: Vec<(u8, u8)>,
    pub map: BTreeMap<u8, u8>,
    pub events: Vec<Event>,
    pub rows: Vec<Vec<u8>>,
    pub terms: Vec<Term>,
    pub term: Term,
    pub number: u8,
    pub letter: char,
    pub word: Vec<u8>,
    pub name: String,
}

pub fn letter(number: u8) -> char {
    if number == 1 { 'é' } else { char::from(b'a'.wrapping_add(number.saturating_sub(1))) }
}

fn terms(limit: u8) -> impl Strategy<Value = Term> {
    (0..limit).prop_map(Term::Leaf).prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|term| Term::Wrap(term.into())),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Term::Both(a.into(), b.into())),
            vec(inner, 0..4).prop_map(Term::Sum),
        ]
    })
}

fn event(&(id, code): &(u8, u8)) -> Event {
    if code % 3 == 0 { Event::Open(id) } else { Event::Close { id, code } }
}

pub fn inputs() -> impl Strategy<Value = Input> {
    let small = (0..7_usize, 2..5_u8);
    let large = (40..90_usize, prop_oneof![2..5_u8, 10..120_u8]);
    let indexed = (170..200_usize, 100..250_u8);
    prop_oneof![12 => small, 3 => large, 2 => indexed].prop_flat_map(|(len, limit)| {
        let collections = (vec((0..limit, 0..limit), len), vec(terms(limit), len), terms(limit));
        (collections, 0..limit, vec(0..2_u8, 0..3)).prop_map(
            |((edges, terms, term), number, word)| {
                let xs: Vec<u8> = edges.iter().map(|edge| edge.1).collect();
                Input {
                    deque: xs.iter().copied().collect(),
                    linked: xs.iter().rev().copied().collect(),
                    set: xs.iter().copied().collect(),
                    text: xs.iter().copied().map(letter).collect(),
                    map: edges.iter().copied().collect(),
                    events: edges.iter().map(event).collect(),
                    rows: xs.split(|&x| x == number).map(Vec::from).collect(),
                    letter: letter(number),
                    name: word.iter().copied().map(letter).collect(),
                    xs,
                    edges,
                    terms,
                    term,
                    number,
                    word,
                }
            },
        )
    })
}
