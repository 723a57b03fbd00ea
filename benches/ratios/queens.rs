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

fn by_hand(queens: &mut Vec<usize>, is_taken: &mut [bool]) -> u64 {
    if queens.len() == is_taken.len() {
        return 1;
    }
    let mut solutions = 0;
    for column in 0..is_taken.len() {
        if !is_taken[column] {
            queens.push(column);
            if is_safe(queens.iter()) {
                is_taken[column] = true;
                solutions += by_hand(queens, is_taken);
                is_taken[column] = false;
            }
            queens.pop();
        }
    }
    solutions
}

pub fn cases() -> Vec<Case> {
    case::cases(
        ("backtracking", "queens"),
        &[8, 10],
        |size| (0..size).collect::<Vec<_>>(),
        |columns| by_pattern(columns),
        |columns| by_hand(&mut Vec::new(), &mut vec![false; columns.len()]),
    )
}
