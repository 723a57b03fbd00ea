//! The queens example's loop against recursive backtracking with the same safety test.

use matcher_runtime::prelude::*;

use crate::case::{self, Case};

fn is_safe<'a>(queens: impl DoubleEndedIterator<Item = &'a usize>) -> bool {
    let mut earlier = queens.rev();
    let Some(&last) = earlier.next() else { return true };
    earlier.zip(1..).all(|(&column, rows)| column.abs_diff(last) != rows)
}

fn by_pattern(columns: &[usize]) -> u64 {
    match_all!(columns as Multiset(Eql) {
        for _ in columns { [queens[] if is_safe(queens.iter().copied()), continue @ ..] } then [] => 1,
    })
    .sum()
}

fn by_hand(columns: &[usize], queens: &mut Vec<usize>, is_taken: &mut [bool]) -> u64 {
    if queens.len() == columns.len() {
        return 1;
    }
    let mut solutions = 0;
    for (at, &column) in columns.iter().enumerate() {
        if !is_taken[at] {
            queens.push(column);
            if is_safe(queens.iter()) {
                is_taken[at] = true;
                solutions += by_hand(columns, queens, is_taken);
                is_taken[at] = false;
            }
            queens.pop();
        }
    }
    solutions
}

/// The columns in several orders. A processor can learn every branch of one small search that is
/// timed again and again, and a real search runs once.
fn orders(size: usize) -> Vec<Vec<usize>> {
    let order = |seed| {
        let mut columns = Vec::from_iter(0..size);
        fastrand::Rng::with_seed(seed).shuffle(&mut columns);
        columns
    };
    (0..16).map(order).collect()
}

pub fn cases() -> Vec<Case> {
    fn recursively(columns: &[usize]) -> u64 {
        by_hand(columns, &mut Vec::new(), &mut vec![false; columns.len()])
    }
    case::cases(
        ("backtracking", "queens"),
        &[8, 10],
        orders,
        |orders| orders.iter().map(|columns| by_pattern(columns)).sum(),
        |orders| orders.iter().map(|columns| recursively(columns)).sum(),
    )
}
