//! `Indexed` against hand-written code with the same hash tables. Both build their index.

use hashbrown::HashMap;
use matcher_runtime::prelude::*;

use crate::case::{self, Case, numbers};

const END: usize = usize::MAX;

/// For each key, the chain of its positions.
struct Positions {
    first: HashMap<u32, usize>,
    next: Vec<usize>,
}

impl Positions {
    fn new(keys: impl DoubleEndedIterator<Item = u32> + ExactSizeIterator) -> Self {
        let (mut first, mut next) = (HashMap::with_capacity(keys.len()), vec![END; keys.len()]);
        for (at, key) in keys.enumerate().rev() {
            next[at] = first.insert(key, at).unwrap_or(END);
        }
        Self { first, next }
    }

    fn of(&self, key: u32) -> impl Iterator<Item = usize> {
        let next = |&at: &usize| Some(self.next[at]).filter(|&next| next != END);
        std::iter::successors(self.first.get(&key).copied(), next)
    }
}

fn triples(xs: &[u32]) -> u64 {
    match_all!(&Indexed::new(xs) as Multiset(Eql) { [&x, #(x + 1), #(x + 2), ..] => u64::from(x) })
        .sum()
}

fn triples_by_hand(xs: &[u32]) -> u64 {
    let (index, mut total) = (Positions::new(xs.iter().copied()), 0);
    for &x in xs {
        for _ in index.of(x + 1) {
            index.of(x + 2).for_each(|_| total += u64::from(x));
        }
    }
    total
}

fn triples_by_loops(xs: &[u32]) -> u64 {
    let mut total = 0;
    for &x in xs {
        for _ in xs.iter().filter(|&&y| y == x + 1) {
            xs.iter().filter(|&&z| z == x + 2).for_each(|_| total += u64::from(x));
        }
    }
    total
}

fn triangles(edges: &[(u32, u32)]) -> u64 {
    match_all!(&Indexed::new(edges) as Multiset((Eql, Eql)) { [(a, b), (#b, c), (#c, #a), ..] => 1 }).sum()
}

fn triangles_by_hand(edges: &[(u32, u32)]) -> u64 {
    let (index, mut total) = (Positions::new(edges.iter().map(|edge| edge.0)), 0);
    for (i, &(a, b)) in edges.iter().enumerate() {
        for j in index.of(b).filter(|&j| j != i) {
            total += index.of(edges[j].1).filter(|&k| k != i && k != j && edges[k].1 == a).count();
        }
    }
    total as u64
}

pub fn cases() -> Vec<Case> {
    let (sizes, random) = (&[100_000, 1_000_000], |count| numbers(count, count));
    let graph = |count| case::edges(count, count / 2);
    [
        case::cases(
            ("hash maps", "indexed triple"),
            sizes,
            random,
            |xs| triples(xs),
            |xs| triples_by_hand(xs),
        ),
        case::cases(
            ("hash maps", "indexed triangles"),
            sizes,
            graph,
            |all| triangles(all),
            |all| triangles_by_hand(all),
        ),
        case::cases(
            ("nested loops", "indexed triple"),
            &[10_000],
            random,
            |xs| triples(xs),
            |xs| triples_by_loops(xs),
        ),
    ]
    .into_iter()
    .flatten()
    .collect()
}
