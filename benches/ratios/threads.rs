//! `par_match_all!` against `match_all!`, on a cubic search behind a choice with one way, and on a join.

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

macro_rules! joined {
    ($search:ident, $tables:ident) => {
        $search!((&$tables.0, &$tables.1) { ([.., (name, id), ..], [.., (#id, page), ..]) => u64::from(name ^ page) }).sum()
    };
}

pub fn cases() -> Vec<Case> {
    let (group, tables) = (
        |name| ("one thread", name),
        |count| (case::edges(count, count), case::edges(count + 1, count)),
    );
    [
        case::cases(
            group("cubic search"),
            &[1_000],
            |count| numbers(count, 1_000),
            |xs| triples!(par_match_all, xs),
            |xs| triples!(match_all, xs),
        ),
        case::cases(
            group("join"),
            &[100_000, 1_000_000],
            tables,
            |tables| joined!(par_match_all, tables),
            |tables| joined!(match_all, tables),
        ),
    ]
    .into_iter()
    .flatten()
    .collect()
}
