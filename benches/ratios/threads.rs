//! `par_match_all!` against `match_all!`, on a cubic search behind a choice with one way.

use matcher_runtime::prelude::*;
use rayon::prelude::*;

use crate::case::{self, Case, numbers};

macro_rules! triples {
    ($search:ident, $xs:ident) => {
        $search!(($xs, 1_000) as (List(Eql), Eql) {
            ([.., &a, .., &b, .., &c, ..], total) if a * a + b * b + c * c == total * total => u64::from(a),
        })
        .sum()
    };
}

pub fn cases() -> Vec<Case> {
    case::cases(
        ("one thread", "cubic search"),
        &[1_000],
        |count| numbers(count, 1_000),
        |xs| triples!(par_match_all, xs),
        |xs| triples!(match_all, xs),
    )
}
