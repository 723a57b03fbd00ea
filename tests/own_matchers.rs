//! The optional traits, implemented as a user would.

mod common;

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Range;

use common::all;
use matcher_runtime::prelude::*;
use matcher_runtime::shortcut::{Pick, Scan, SeekKey, Ways};

thread_local! {
    /// How many ways have been built.
    static BUILT: Cell<usize> = const { Cell::new(0) };
}

fn built<T>(way: T) -> T {
    BUILT.set(BUILT.get() + 1);
    way
}

/// A range of numbers as a list, with only the required traits.
struct Numbers<O>(PhantomData<O>);

impl<O> Clone for Numbers<O> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

type Part<O> = (Numbers<O>, Range<u32>);

impl<O> Cons<Range<u32>> for Numbers<O> {
    type Ways = Option<((Eql, u32), Part<O>)>;

    fn cons(self, mut all: Range<u32>) -> Self::Ways {
        Some(((Eql, all.next()?), (self, all)))
    }
}

macro_rules! joins {
    ($($marker:ty: $order:ty),*) => {$(
        impl Join<Range<u32>> for Numbers<$marker> {
            type Order = $order;
            type Ways = Vec<(Part<$marker>, Part<$marker>)>;

            fn join(self, Range { start, end }: Range<u32>) -> Self::Ways {
                let split = |at| built(((self.clone(), start..at), (self.clone(), at..end)));
                (start..=end).map(split).collect()
            }
        }
    )*};
}

struct Picking;

joins!(Ordered: Ordered, Unordered: Unordered, Picking: Ordered);

impl Pick<Range<u32>> for Numbers<Picking> {
    type Ways = Vec<((Eql, u32), Part<Picking>)>;

    fn pick(self, all: Range<u32>) -> Self::Ways {
        all.clone().map(|n| ((Eql, n), (self.clone(), n + 1..all.end))).collect()
    }
}

#[test]
fn without_pick_a_gap_is_join_and_cons() {
    let pairs = all!(1..4 as Numbers::<Ordered>(PhantomData) { [.., a, .., b, ..] => (a, b) });
    assert_eq!(pairs, [(1, 2), (1, 3), (2, 3)]);
    let pairs = all!(1..4 as Numbers::<Unordered>(PhantomData) { [.., a, .., b, ..] => (a, b) });
    assert_eq!(pairs, [(1, 2)], "such a gap takes nothing");
}

#[test]
fn pick_stands_in_for_join() {
    let pairs = all!(1..4 as Numbers::<Picking>(PhantomData) { [.., a, .., b, ..] => (a, b) });
    assert_eq!((pairs, BUILT.get()), (vec![(1, 2), (1, 3), (2, 3)], 0));
}

/// The numbers below a limit, and their squares.
#[derive(Clone, Copy)]
struct Squares;
struct Values(Range<u32>);
struct Entries(Range<u32>);

impl Squares {
    fn value(self, limit: u32) -> Values {
        Values(0..limit)
    }

    fn entry(self, limit: u32) -> Entries {
        Entries(0..limit)
    }
}

impl Iterator for Values {
    type Item = ((Eql, u32),);

    fn next(&mut self) -> Option<Self::Item> {
        Some(built(((Eql, self.0.next()?.pow(2)),)))
    }
}

impl Iterator for Entries {
    type Item = (((Eql, Eql), (u32, u32)),);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|n| built((((Eql, Eql), (n, n * n)),)))
    }
}

impl Ways for Values {}
impl Ways for Entries {}

impl Scan<u32> for Values {
    fn next_equal(&mut self, &value: &u32) -> Option<Self::Item> {
        self.0.find(|n| n * n == value).map(|_| built(((Eql, value),)))
    }
}

impl SeekKey<u32> for Entries {
    fn seek_key(&mut self, &key: &u32) {
        self.0 = self.0.start.max(key)..self.0.end.min(key + 1);
    }
}

#[test]
fn a_scan_builds_only_the_ways_that_hit() {
    let hits = match_all!(1000 as Squares { value(49) => 49, value(50) => 50 });
    assert_eq!((Vec::from_iter(hits), BUILT.get()), (vec![49], 1));
}

#[test]
fn a_key_is_sought() {
    let hits = match_all!(1000 as Squares { entry((7, n)) => n, entry((1000, n)) => n });
    assert_eq!((Vec::from_iter(hits), BUILT.get()), (vec![49], 1));
}

#[test]
fn bind_decides_what_a_variable_gets() {
    #[derive(Clone, Copy)]
    struct Trimmed;

    impl<'a> Bind<&'a String> for Trimmed {
        type Bound = &'a str;

        fn bind(&self, text: &'a String) -> &'a str {
            text.trim()
        }
    }

    let lines = [" a ", "", "b\n"].map(String::from);
    assert_eq!(
        all!(&lines as List(Trimmed) { [.., line & !?(str::is_empty), ..] => line }),
        ["a", "b"]
    );
}
