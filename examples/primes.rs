//! Twin primes and prime triplets, from an endless iterator: `primes [COUNT]`.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;

use matcher_runtime::prelude::*;

fn primes() -> impl Iterator<Item = u64> {
    (2_u64..).filter(|n| (2..=n.isqrt()).all(|divisor| n % divisor != 0))
}

fn twins() -> impl Iterator<Item = (u64, u64)> {
    match_all!(Stream::new(primes()) as List(Eql) { [.., p, #(p + 2), ..] => (p, p + 2) })
}

fn triplets() -> impl Iterator<Item = (u64, u64, u64)> {
    match_all!(Stream::new(primes()) as List(Eql) {
        [.., p, (#(p + 2) | #(p + 4)) & m, #(p + 6), ..] => (p, m, p + 6),
    })
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let count = match_first!(arguments { [] => 10, [word] if let Some(count) = word.parse::<usize>().ok() => count });
    let count = count.ok_or("usage: primes [COUNT]")?;
    writeln!(out, "twins: {:?}", twins().take(count).collect::<Vec<_>>())?;
    Ok(writeln!(out, "triplets: {:?}", triplets().take(count).collect::<Vec<_>>())?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn the_first_ones_are_the_known_ones() {
    let smaller: Vec<u64> = twins().take(10).map(|(p, _)| p).collect();
    assert_eq!(smaller, [3, 5, 11, 17, 29, 41, 59, 71, 101, 107]);
    assert_eq!(triplets().nth(7), Some((67, 71, 73)));
    assert_eq!(cli::output(run, &["1"]), "twins: [(3, 5)]\ntriplets: [(5, 7, 11)]\n");
}
