//! The targets: short ones, and ones long enough for every pass to be on.

use std::collections::{BTreeMap, HashSet, LinkedList, VecDeque};
use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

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

/// The same in an arena, where equal subterms are shared.
#[derive(Debug, PartialEq, Matcher)]
#[matcher(id = usize)]
pub enum Node {
    Leaf(u8),
    Wrap(usize),
    #[matcher(commutative)]
    Both(usize, usize),
    #[matcher(associative, commutative)]
    Sum(Vec<usize>),
}

fn place(term: &Term, nodes: &mut Vec<Node>) -> usize {
    let node = match term {
        Term::Leaf(number) => Node::Leaf(*number),
        Term::Wrap(inner) => Node::Wrap(place(inner, nodes)),
        Term::Both(left, right) => Node::Both(place(left, nodes), place(right, nodes)),
        Term::Sum(all) => Node::Sum(all.iter().map(|term| place(term, nodes)).collect()),
    };
    nodes.iter().position(|known| *known == node).unwrap_or_else(|| {
        nodes.push(node);
        nodes.len() - 1
    })
}

/// A number whose equality ignores its second bit.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Key(pub u8);

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.0 | 2 == other.0 | 2
    }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u8(self.0 | 2);
    }
}

static KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| (0..=u8::MAX).map(Key).collect());

#[derive(Debug)]
pub struct Input {
    pub keys: Vec<Key>,
    pub references: Vec<&'static Key>,
    pub key: Key,
    pub nodes: Vec<Node>,
    pub ids: Vec<usize>,
    pub root: usize,
    pub large_term: Term,
    pub xs: Vec<u8>,
    pub deque: VecDeque<u8>,
    pub linked: LinkedList<u8>,
    pub set: HashSet<u8>,
    pub text: String,
    pub edges: Vec<(u8, u8)>,
    pub map: BTreeMap<u8, u8>,
    pub index_map: indexmap::IndexMap<u8, u8>,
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
                let large_term = Term::Both(
                    Term::Sum(terms.iter().take(6).cloned().collect()).into(),
                    term.clone().into(),
                );
                let mut nodes = Vec::new();
                Input {
                    keys: xs.iter().copied().map(Key).collect(),
                    references: xs.iter().map(|&x| &KEYS[usize::from(x)]).collect(),
                    key: Key(number),
                    ids: terms.iter().map(|term| place(term, &mut nodes)).collect(),
                    root: place(&large_term, &mut nodes),
                    nodes,
                    large_term,
                    deque: xs.iter().copied().collect(),
                    linked: xs.iter().rev().copied().collect(),
                    set: xs.iter().copied().collect(),
                    text: xs.iter().copied().map(letter).collect(),
                    map: edges.iter().copied().collect(),
                    index_map: edges.iter().copied().collect(),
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
