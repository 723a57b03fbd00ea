//! Every shortcut gives the results of the plain definition, in its order.

mod common;

use std::collections::{BTreeMap, HashSet, VecDeque};

use common::{all, for_all, for_small_vectors, small_vectors};
use matcher_runtime::Length;
use matcher_runtime::prelude::*;
use proptest::collection::vec;
use proptest::prelude::*;

/// The collection matchers by their definitions, on owned vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Naive {
    List,
    Multiset,
    Distinct,
    Set,
}

#[derive(Clone, Debug)]
struct Items(Vec<i32>);

type Split = ((Naive, Items), (Naive, Items));

impl Items {
    fn to_vec(&self) -> Vec<i32> {
        self.0.clone()
    }

    fn sorted(&self) -> Vec<i32> {
        let mut sorted = self.to_vec();
        sorted.sort();
        sorted
    }
}

impl Length for Items {
    fn len_up_to(&self, limit: usize) -> usize {
        self.0.len().min(limit)
    }
}

impl Naive {
    fn rjoin(self, all: Items) -> Vec<Split> {
        let mut splits = self.join(all);
        splits.sort_by_key(|((_, prefix), _)| std::cmp::Reverse(prefix.0.len()));
        splits
    }
}

impl Nil<Items> for Naive {
    fn nil(self, all: Items) -> Option<()> {
        all.0.is_empty().then_some(())
    }
}

impl Cons<Items> for Naive {
    type Ways = Vec<((Eql, i32), (Naive, Items))>;

    fn cons(self, all: Items) -> Self::Ways {
        let singles = self.join(all).into_iter().filter(|((_, prefix), _)| prefix.0.len() == 1);
        singles.map(|((_, head), rest)| ((Eql, head.0[0]), rest)).collect()
    }
}

impl Join<Items> for Naive {
    // The patterns below spell out `_ @ ..`, so the order plays no part.
    type Order = Ordered;
    type Ways = Vec<Split>;

    fn join(self, Items(all): Items) -> Vec<Split> {
        let positions =
            |mask: usize| (0..all.len()).filter(|at| mask >> at & 1 == 1).collect::<Vec<_>>();
        let items = |mask| Items(positions(mask).into_iter().map(|at| all[at]).collect());
        let mut masks: Vec<usize> = (0..1 << all.len()).collect();
        masks.sort_by_key(|&mask| (mask.count_ones(), positions(mask)));
        let mut seen = HashSet::new();
        masks.retain(|&mask| match self {
            Self::List => (mask + 1).is_power_of_two(),
            Self::Distinct => seen.insert(items(mask).sorted()),
            _ => true,
        });
        masks
            .into_iter()
            .map(|mask| {
                ((self, items(mask)), (self, items(if self == Self::Set { !0 } else { !mask })))
            })
            .collect()
    }
}

impl Equals<Items> for Naive {
    fn equals(&self, target: &Items, value: &Items) -> bool {
        match self {
            Self::List => target.0 == value.0,
            Self::Multiset | Self::Distinct => target.sorted() == value.sorted(),
            Self::Set => HashSet::<&i32>::from_iter(&target.0) == HashSet::from_iter(&value.0),
        }
    }
}

macro_rules! results {
    ($target:expr, $matcher:expr, $value:expr, $n:expr) => {{
        let (value, n): (_, usize) = ($value, $n);
        all!($target as $matcher {
            [&x, #x, rest @ ..] => (0, vec![x], rest.to_vec()),
            [rest @ .., &x] => (1, vec![x], rest.to_vec()),
            [a @ ..(n), b @ ..] => (2, a.to_vec(), b.to_vec()),
            [a @ .., 1, b @ ..(..=n)] => (3, a.to_vec(), b.to_vec()),
            [#value @ .., b @ ..] => (4, vec![], b.to_vec()),
            [a @ ..(1..), #a @ .., b @ ..] => (5, a.to_vec(), b.to_vec()),
            [a & ([_] | [_, _, _]) @ .., _ @ ..] => (6, a.to_vec(), vec![]),
            [_ @ .., b & #value @ ..] => (7, vec![], b.to_vec()),
            rjoin(a, [&x, _ @ ..(n..)]) => (8, a.to_vec(), vec![x]),
            rjoin(#value, b) => (9, vec![], b.to_vec()),
            [#value @ ..(n..), 2, b @ ..] => (10, vec![], b.to_vec()),
        })
    }};
}

macro_rules! agrees_with_definition {
    ($($test:ident: $matcher:ident),*) => {$(
        #[test]
        fn $test() {
            for_all(300, (small_vectors(5), small_vectors(2), 0..3_usize), |(xs, value, n)| {
                let xs = &xs[..];
                let expected = results!(Items(xs.to_vec()), Naive::$matcher, Items(value.clone()), n);
                assert_eq!(results!(xs, $matcher(Eql), &value, n), expected, "{xs:?} {value:?} {n}");
                let indexed = Indexed::new(xs);
                assert_eq!(results!(&indexed, $matcher(Eql), &value, n), expected, "{xs:?} {value:?} {n}");
                assert_eq!(results!(Stream::new(xs.to_vec()), $matcher(Eql), &value, n), expected, "{xs:?} {value:?} {n}");
            });
        }
    )*};
}

agrees_with_definition!(list: List, multiset: Multiset, distinct: Distinct, set: Set);

#[test]
fn text_and_deques_split_as_slices_do() {
    for_small_vectors(6, |xs| {
        let chars: Vec<char> = xs.iter().map(|&x| ['a', 'é', '€', '🦀'][x as usize]).collect();
        let (text, deque) = (String::from_iter(&chars), VecDeque::from(chars.clone()));
        macro_rules! splits {
            ($target:expr, $each:ident) => {
                all!($target { [.., a @ ..(1..), #a @ .., b @ ..(..3)] | rjoin(a, [_, b @ ..]) | [a @ .., b @ ..(2)] => [String::from_iter(a.$each()), String::from_iter(b.$each())] })
            };
        }
        assert_eq!(splits!(&text, chars), splits!(&chars, iter));
        assert_eq!(splits!(&deque, iter), splits!(&chars, iter));
    });
}

#[test]
fn a_block_scan_finds_what_a_loop_finds() {
    for_all(300, vec(0..90_u8, 0..300), |xs| {
        let len = xs.len();
        let expected: Vec<usize> =
            (0..len).filter(|&at| xs[at] == 7).map(|at| len - at - 1).collect();
        assert_eq!(all!(&xs { [.., 7, rest @ ..] => rest.len() }), expected);
        assert_eq!(
            all!(&xs as Multiset(Eql) { [7, 7, ..] => () }).len(),
            expected.len() * expected.len().saturating_sub(1)
        );
    });
}

#[test]
fn a_view_loses_exactly_what_is_taken() {
    let all: Vec<u32> = (0..200).collect();
    for_all(2, Just(all.clone()).prop_shuffle(), |order| {
        let (mut view, mut left) = (View::new(&all), all.clone());
        for taken in order {
            left.retain(|&x| x != taken);
            view = match_first!(view as Multiset(Eql) { [#taken, rest @ ..] => rest }).unwrap();
            assert_eq!((view.len(), view.to_vec()), (left.len(), left.clone()));
        }
    });
}

#[test]
fn a_lookup_gives_the_scans_results_in_its_order() {
    for_all(300, vec((0..4, 0..4), 0..=8), |edges| {
        let map: BTreeMap<i32, i32> = edges.iter().copied().collect();
        let set: HashSet<i32> = map.keys().copied().collect();
        macro_rules! agree {
            ($($bag:ident),*) => {$(
                let (indexed, entries, members) = (Indexed::new(&edges), Vec::from_iter(map.clone()), Vec::from_iter(set.iter().copied()));
                macro_rules! paths {
                    ($edges:expr) => { all!($edges as $bag((Eql, Eql)) { [(&a, &b), (#b, &c), #(c, a) | (#c, _), rest @ ..] => (a, b, c, rest.to_vec()) }) };
                }
                assert_eq!(paths!(&indexed), paths!(&edges));
                assert_eq!(paths!(&map), paths!(&entries));
                assert_eq!(
                    all!(&set as $bag(Eql) { [&x, #x | #(x + 1), 2, rest @ ..] => (x, rest.to_vec()) }),
                    all!(&members as $bag(Eql) { [&x, #x | #(x + 1), 2, rest @ ..] => (x, rest.to_vec()) }),
                );
            )*};
        }
        agree!(Multiset, Distinct, Set);
    });
}

#[test]
fn a_matcher_with_its_own_equality_still_scans() {
    #[derive(Clone, Copy)]
    struct Modulo(i32);

    impl Equals<i32> for Modulo {
        fn equals(&self, target: &i32, value: &i32) -> bool {
            (target - value) % self.0 == 0
        }
    }

    for_small_vectors(6, |xs| {
        let expected = all!(xs as Multiset(Eql) { [&x, &y, ..] if (x - y) % 2 == 0 => (x, y) });
        assert_eq!(
            all!(&Indexed::new(xs) as Multiset(Modulo(2)) { [&x, #x & &y, ..] => (x, y) }),
            expected
        );
    });
    assert_eq!(
        all!(&BTreeMap::from([(1, 'a'), (3, 'b')]) as Multiset((Modulo(2), Eql)) { [(5, &c), ..] => c }),
        ['a', 'b']
    );
    assert_eq!(
        all!(&HashSet::from([vec![1, 2], vec![2, 1]]) as Multiset(Multiset(Eql)) { [x, #x] => () })
            .len(),
        2
    );
}
