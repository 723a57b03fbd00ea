//! Tests, taking by value, positions and open collections, against the code that they replace.

use matcher_runtime::prelude::*;
use matcher_runtime::{is_match, match_take};
use smallvec::SmallVec;

use crate::case::{self, Case, numbers};

enum Expr {
    Number(u32),
    Neg(Box<Expr>),
}
use Expr::{Neg, Number};

fn cancel(expr: Expr) -> Expr {
    match_take!(expr { Neg(Neg(inner)) => *inner, else other => other })
}

fn cancel_by_hand(expr: Expr) -> Expr {
    match expr {
        Neg(outer) if matches!(*outer, Neg(_)) => match *outer {
            Neg(inner) => *inner,
            Number(_) => unreachable!(),
        },
        other => other,
    }
}

fn cancel_all(depths: &[u32], cancel: impl Fn(Expr) -> Expr) -> u64 {
    let terms =
        depths.iter().map(|&depth| (0..depth).fold(Number(depth), |inner, _| Neg(inner.into())));
    terms
        .map(|term| if let Number(n) = cancel(std::hint::black_box(term)) { n.into() } else { 0 })
        .sum()
}

pub fn cases() -> Vec<Case> {
    let (sizes, random) = (&[10_000], |count| numbers(count, count));
    let rows = |count| {
        numbers(count, 9).chunks(8).map(SmallVec::from_slice).collect::<Vec<SmallVec<[u32; 8]>>>()
    };
    [
        case::cases(
            ("any", "is_match!"),
            sizes,
            random,
            |xs| is_match!(xs, [.., x if x * 3 == 1, ..]).into(),
            |xs| xs.iter().any(|x| x * 3 == 1).into(),
        ),
        case::cases(
            ("match by value", "match_take!"),
            sizes,
            |count| numbers(count, 4),
            |depths| cancel_all(depths, cancel),
            |depths| cancel_all(depths, cancel_by_hand),
        ),
        case::cases(
            ("enumerate", "positions"),
            sizes,
            random,
            |xs| match_all!(xs { [.., x at i if x % 7 == 0, ..] => i as u64 }).sum(),
            |xs| xs.iter().enumerate().filter(|(_, x)| *x % 7 == 0).map(|(i, _)| i as u64).sum(),
        ),
        case::cases(
            ("its slice", "SmallVec"),
            sizes,
            rows,
            |rows| {
                rows.iter()
                    .map(|row| match_all!(row { [.., x, .., #x, ..] => 1 }).sum::<u64>())
                    .sum()
            },
            |rows| {
                rows.iter()
                    .map(|row| match_all!(&row[..] { [.., x, .., #x, ..] => 1 }).sum::<u64>())
                    .sum()
            },
        ),
    ]
    .into_iter()
    .flatten()
    .collect()
}
