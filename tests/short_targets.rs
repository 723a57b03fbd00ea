//! Short: the copy of a search for short targets leaves out only hooks that would do nothing.

mod common;

use common::{Counted, comparisons, consumed, counted, work};
use matcher_runtime::prelude::*;

/// How many comparisons some code makes, unless it builds an index. Then that depends on a random seed.
fn unless_hashed(run: impl FnOnce()) -> Option<usize> {
    let mut compared = 0;
    (work(|| compared = comparisons(run)) == compared).then_some(compared)
}

/// Those and the results of a search, as nested loops and resumed.
fn outcomes<T, I: Iterator<Item = T>>(search: impl Fn() -> I) -> [(Option<usize>, Vec<T>); 2] {
    let [mut folded, mut pulled] = [Vec::new(), Vec::new()];
    [
        (unless_hashed(|| search().for_each(|found| folded.push(found))), folded),
        (unless_hashed(|| pulled.extend(search())), pulled),
    ]
}

macro_rules! does_the_same_work {
    ($($call:tt)*) => {
        assert_eq!(outcomes(|| match_all!($($call)*)), outcomes(|| match_all!(@__without_short $($call)*)));
    };
}

#[test]
fn a_join_begins_at_the_same_length() {
    let mut random = fastrand::Rng::with_seed(1);
    for len in 28..37 {
        let xs = counted((0..len).map(|_| random.i32(0..100)));
        does_the_same_work!(&xs as Multiset(Eql) { [a, b, #(Counted(a.0 + b.0)), ..] => (a, b) });
    }
}

#[test]
fn an_assignment_begins_at_the_same_length() {
    let (a, b) = (Counted(0), Counted(1));
    for len in 0..16 {
        let xs = counted(vec![0; len]);
        does_the_same_work!(&xs as Multiset(Eql) { [#a, #a, #a, #a, #b, ..] => () });
    }
}

#[test]
fn a_long_collection_beside_or_inside_a_short_one_has_an_index() {
    const LONG: usize = 2000;
    let (short, long) = (counted(0..30), counted(0..LONG as i32));
    let (rows, none) = ([long.clone(), long.clone()], Vec::<()>::new);
    let works = [
        consumed!(none(), (&short, &long) { ([.., a, .., b, ..], [.., #(Counted(-a.0 - b.0)), ..]) => () }),
        consumed!(none(), (&short, &long) { ([.., a, .., b, .., #(Counted(b.0 + 1)), ..], [.., #(Counted(-a.0 - 1)), ..]) => () }),
        consumed!(none(), &rows[..] { [.., [x, ..], .., [#x, ..] & [.., a, .., #a, ..], ..] => () }),
    ];
    assert!(works.iter().all(|&work| work < 30 * LONG), "{works:?}");
}
