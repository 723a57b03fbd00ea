//! Three matchers of one's own: a new constructor, a new equality, and a shortcut.

use matcher_runtime::prelude::*;
use matcher_runtime::shortcut::{Seek, Ways};

/// A pair in either order, whose fields match under `M`.
#[derive(Clone, Copy)]
struct UnorderedPair<M>(M);

/// One way to take a pair apart: a matcher and a target for each argument.
type Both<'a, M, T> = ((M, &'a T), (M, &'a T));

impl<M: Copy> UnorderedPair<M> {
    fn pair<T>(self, (a, b): &(T, T)) -> [Both<'_, M, T>; 2] {
        [((self.0, a), (self.0, b)), ((self.0, b), (self.0, a))]
    }
}

/// Integers that are equal if they leave one remainder.
#[derive(Clone, Copy)]
struct Modulo(i32);

impl Equals<i32> for Modulo {
    fn equals(&self, target: &i32, value: &i32) -> bool {
        target.rem_euclid(self.0) == value.rem_euclid(self.0)
    }
}

/// A sorted slice. `[x, y, ..]` picks any elements, in ascending order.
#[derive(Clone, Copy)]
struct Sorted;

/// The ways of `cons`: each of the first `candidates` elements, with those after it.
struct Ascending<'a, T> {
    rest: &'a [T],
    candidates: usize,
}

impl<'a, T> Cons<&'a [T]> for Sorted {
    type Ways = Ascending<'a, T>;

    fn cons(self, rest: &'a [T]) -> Self::Ways {
        Ascending { rest, candidates: rest.len() }
    }
}

impl<'a, T> Iterator for Ascending<'a, T> {
    type Item = ((Eql, &'a T), (Sorted, &'a [T]));

    fn next(&mut self) -> Option<Self::Item> {
        self.candidates = self.candidates.checked_sub(1)?;
        let head = self.rest.split_off_first()?;
        Some(((Eql, head), (Sorted, self.rest)))
    }
}

impl<T> Ways for Ascending<'_, T> {}

/// A value at the head is a binary search.
impl<T: Ord> Seek<T> for Ascending<'_, T> {
    fn seek(&mut self, value: &T) {
        self.rest = &self.rest[self.rest.partition_point(|element| element < value)..];
        self.candidates = self.rest.partition_point(|element| element <= value);
    }
}

fn partners_of_five(pairs: &[(i32, i32)]) -> Vec<i32> {
    match_all!(pairs as Multiset(UnorderedPair(Eql)) { [pair(5, &other), ..] => other }).collect()
}

fn same_hour(hours: &[i32]) -> Vec<(i32, i32)> {
    match_all!(hours as List(Modulo(12)) { [.., &a, .., &b & #a, ..] => (a, b) }).collect()
}

fn runs_of_three(sorted: &[i32]) -> Vec<i32> {
    match_all!(sorted as Sorted { [&x, #(x + 1), #(x + 2), ..] => x }).collect()
}

fn main() {
    println!("paired with 5: {:?}", partners_of_five(&[(2, 5), (3, 4), (5, 8)]));
    println!("the same hour: {:?}", same_hour(&[3, 7, 15, -5]));
    println!("runs of three start at: {:?}", runs_of_three(&[1, 2, 3, 4, 7, 9, 10, 11]));
}

#[test]
fn each_matcher_finds_its_matches() {
    assert_eq!(partners_of_five(&[(2, 5), (3, 4), (5, 8)]), [2, 8]);
    assert_eq!(same_hour(&[3, 7, 15, -5]), [(3, 15), (7, -5)]);
    assert_eq!(runs_of_three(&[1, 2, 2, 3, 4, 7, 9, 10, 11]), [1, 1, 2, 2, 9]);
}

#[test]
fn a_sorted_slice_is_not_scanned() {
    let evens: Vec<i32> = (0..10_000).map(|n| 2 * n).collect();
    let search = match_all!(&evens[..] as Sorted { [x, #(x + 1), #(x + 2), ..] => x });
    assert_eq!(search.budget(5 * evens.len()).next(), None);
}
