//! The n queens, as one pattern with a loop: `queens N`.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;

use matcher_runtime::prelude::*;

/// Whether the queen that was placed last shares no diagonal with an earlier one.
fn is_safe(queens: &Collected<&usize>) -> bool {
    let mut earlier = queens.iter().rev();
    let Some(&last) = earlier.next() else { return true };
    earlier.zip(1..).all(|(&column, rows)| column.abs_diff(*last) != rows)
}

/// Each row takes one of the columns that are left.
fn solutions(columns: &[usize]) -> impl Iterator<Item = Collected<&usize>> {
    match_all!(move columns as Multiset(Eql) {
        for _ in columns { [queens[] if is_safe(&queens), continue @ ..] } then [] => queens,
    })
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let size = match_first!(arguments { [] => 8, [word] if let Some(size @ 0..=32) = word.parse::<usize>().ok() => size });
    let columns: Vec<usize> = (0..size.ok_or("usage: queens N, with N up to 32")?).collect();
    let mut boards = solutions(&columns).peekable();
    for &queen in boards.peek().into_iter().flatten() {
        let row: Vec<_> =
            columns.iter().map(|column| if column == queen { "Q" } else { "." }).collect();
        writeln!(out, "{}", row.join(" "))?;
    }
    let count = boards.count();
    Ok(writeln!(out, "{count} solution{}", if count == 1 { "" } else { "s" })?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn the_counts_are_the_known_ones() {
    assert_eq!(cli::output(run, &["4"]), ". Q . .\n. . . Q\nQ . . .\n. . Q .\n2 solutions\n");
    assert_eq!(cli::output(run, &["3"]), "0 solutions\n");
    assert!(cli::output(run, &["8"]).ends_with("\n92 solutions\n"));
    assert!(cli::output(run, &["10"]).ends_with("\n724 solutions\n"));
    assert!(cli::output(run, &["-1"]).starts_with("error: usage"));
}
