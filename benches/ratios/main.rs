//! Times each pattern beside the code that it replaces, and prints the ratios.
//!
//! `cargo bench` runs all cases, and `cargo bench --bench ratios -- NAME` some.

mod case;
mod consumers;
mod everyday;
mod finds;
mod joins;
mod json;
mod lexer;
mod lookups;
mod poker;
mod queens;
mod rewriting;
mod rules;
mod runs;
mod searches;
mod spans;
mod threads;
mod trees;

use case::Case;

fn cases() -> Vec<Case> {
    [
        searches::cases,
        poker::cases,
        everyday::cases,
        joins::cases,
        json::cases,
        finds::cases,
        lookups::cases,
        queens::cases,
        rewriting::cases,
        rules::cases,
        runs::cases,
        lexer::cases,
        spans::cases,
        threads::cases,
        trees::cases,
    ]
    .into_iter()
    .flat_map(|cases| cases())
    .collect()
}

#[divan::bench(args = cases(), sample_size = 1, sample_count = 300, max_time = 1.5)]
fn pattern(bencher: divan::Bencher<'_, '_>, case: &Case) {
    case.measure(bencher);
}

fn main() {
    divan::main();
    case::report();
}
