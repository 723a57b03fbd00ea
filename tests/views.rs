//! Large views and sequences, against plain vectors.

mod common;

use std::collections::HashSet;

use common::{all, for_all};
use matcher_runtime::prelude::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

/// Takes the elements out of a view a few at a time, and reads what is left in every way.
macro_rules! shrinks_like_a_vector {
    ($target:expr, $turns:ident) => {{
        let mut view = View::new($target);
        let mut model: Vec<u32> = view.iter().copied().collect();
        for &(first, second, wanted) in &$turns {
            if model.len() < 2 {
                break;
            }
            let taken = model.remove(first.map_or(0, |at| at.index(model.len())));
            view = if let Some(second) = second {
                let other = model.remove(second.index(model.len()));
                match_first!(view as Multiset(Eql) { [#taken, #other, rest @ ..] => rest }).unwrap()
            } else {
                match_first!(view as Multiset(Eql) { [#taken, rest @ ..] => rest }).unwrap()
            };
            assert_eq!(view.len(), model.len());
            assert!(view.iter().eq(&model), "by `next`");
            assert_eq!(view.to_vec(), model, "by `fold`");

            let found = all!(&view as Multiset(Eql) { [#wanted, ..] => () }).len();
            assert_eq!(found, usize::from(model.contains(&wanted)));
            let middle = match_first!(&view as List(Eql) { [_, middle @ .., _] => middle.to_vec() });
            assert_eq!(middle.as_deref(), model.get(1..model.len().saturating_sub(1)));
        }
    }};
}

#[test]
fn a_view_holds_what_was_not_taken() {
    for len in [10, 70, 300] {
        let shuffled = Just(Vec::from_iter(0..len)).prop_shuffle();
        let turns = vec((any::<Option<Index>>(), any::<Option<Index>>(), 0..300_u32), 300);
        for_all(2, (shuffled, turns), |(xs, turns)| {
            let (indexed, set) = (Indexed::new(&xs), xs.iter().copied().collect::<HashSet<_>>());
            shrinks_like_a_vector!(&xs, turns);
            shrinks_like_a_vector!(&indexed, turns);
            shrinks_like_a_vector!(&set, turns);
        });
    }
}

#[test]
fn a_scan_by_blocks_finds_what_a_loop_finds() {
    for_all(8, (2..60_u8).prop_flat_map(|limit| vec(0..limit, 100)), |xs| {
        let xs: [u8; 100] = xs.try_into().unwrap();
        let equal = |(i, j): &(usize, usize)| i != j && xs[*i] == xs[*j];
        let pairs = (0..100).flat_map(|i| (0..100).map(move |j| (i, j))).filter(equal);
        let expected: Vec<_> = pairs.map(|(i, j)| (&raw const xs[i], &raw const xs[j])).collect();
        assert_eq!(
            all!(&xs as Multiset(Eql) { [x, y & #x, ..] => (&raw const *x, &raw const *y) }),
            expected
        );
        assert_eq!(
            all!(&xs[..] as Multiset(Eql) { [x, y & #x, ..] => (&raw const *x, &raw const *y) }),
            expected
        );
    });
}

#[test]
fn a_sequence_reads_like_a_slice() {
    let xs: Vec<u32> = (0..100).collect();
    for prefix in match_all!(&xs { loop { [&x[], continue @ ..] } then _ => x }) {
        let model = &xs[..prefix.len()];
        assert!(prefix.iter().eq(model) && prefix.iter().rev().eq(model.iter().rev()));
        assert!((0..=model.len()).all(|at| prefix.get(at) == model.get(at)));
        assert_eq!(
            (prefix.to_vec(), prefix.last(), prefix.iter().len()),
            (model.to_vec(), model.last(), model.len())
        );
    }
}

#[test]
fn a_rest_of_listed_operands_copies_none() {
    #[derive(Matcher)]
    enum Sum {
        Number(usize),
        #[matcher(associative, commutative)]
        Add(Box<Sum>, Box<Sum>),
    }
    let sum = SumMatcher::build_add((0..300).map(Sum::Number)).unwrap();
    let rests = || match_all!(&sum as SumMatcher { add([number(&n), rest @ ..]) => (n, rest) });
    assert!(allocation_counter::measure(|| assert_eq!(rests().count(), 300)).count_total < 30);
    for (taken, rest) in rests() {
        let numbers = match_all!(rest as List(SumMatcher) { [.., number(&n), ..] => n });
        assert!(numbers.eq((0..300).filter(|&n| n != taken)));
    }
}

#[test]
fn a_position_counts_only_the_elements_of_its_view() {
    let set = std::collections::BTreeSet::from_iter(0..100);
    let of_set = match_first!(&set { [5, rest @ ..] => rest }).unwrap();
    assert_eq!(
        all!(of_set.clone() as Multiset(Eql) { [3 at i, 70 at j, ..] => (i, j) }),
        [(3, 69)]
    );

    let of_stream =
        match_first!(Stream::new(0..100) as Multiset(Eql) { [5, rest @ ..] => rest }).unwrap();
    assert_eq!(
        all!(of_stream.clone() as List(Eql) { [.., 3, .. at span, 70, ..] => span.end }),
        [69]
    );
}
