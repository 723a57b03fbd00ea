//! Rewrites a term by rules that are read at run time: `rulebook FILE.rules TERM`.
//!
//! A closure from a term to an `Option` has `Rules`, so it gets each strategy.

mod book;
#[path = "../common/cli.rs"]
mod cli;
mod read;
#[path = "../common/sexp.rs"]
mod sexp;

use std::cell::Cell;
use std::io::Write;

use matcher_runtime::{Rules, prelude::*};
use sexp::{Sexp, SexpMatcher};

const MAX_REWRITES: usize = 10_000;

/// A limit does not see what a closure copies, so this counts that.
const MAX_NODES: usize = 1_000_000;

fn normalize(rules: &str, term: &str) -> Result<Sexp, String> {
    let (book, built) = (read::book(rules)?, Cell::new(0));
    let term = sexp::read(term).map_err(|mistake| format!("in the term, {mistake}"))?;
    let rule = |term: &Sexp| {
        let result = (built.get() <= MAX_NODES).then(|| book.apply(term))??;
        built.set(built.get() + match_all!(&result as SexpMatcher { anywhere(_) => () }).count());
        Some(result)
    };
    match rule.normalize(term, MAX_REWRITES) {
        Ok(normal) if built.get() <= MAX_NODES => Ok(normal),
        Ok(_) => Err(format!("the rules have built more than {MAX_NODES} nodes")),
        Err(_) => Err(format!("the rules did not settle within {MAX_REWRITES} rewrites")),
    }
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let (rules, term) = match *arguments {
        [] => (include_str!("sample.rules").into(), "(+ (* a 1 b) c (- (* b a)))"),
        [path, term] => {
            (std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?, term)
        }
        _ => return Err("usage: rulebook FILE.rules TERM".into()),
    };
    Ok(writeln!(out, "{term} => {}", normalize(&rules, term)?)?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[cfg(test)]
fn outcome(rules: &str, term: &str) -> String {
    normalize(rules, term).map_or_else(|error| error, |normal| normal.to_string())
}

#[test]
fn segments_are_spliced_and_operands_commute() {
    assert_eq!(cli::output(run, &[]), "(+ (* a 1 b) c (- (* b a))) => c\n");
    let sample = include_str!("sample.rules");
    assert_eq!(outcome(sample, "(list a (list b (list) c) d)"), "(list a b c d)");
    assert_eq!(outcome(sample, "(+ (f a b) (- (f b a)))"), "(+ (f a b) (- (f b a)))");
    assert_eq!(
        outcome("commutative +\n(+ !half !half) => (twice !half)", "(+ a b b a)"),
        "(twice a b)"
    );
}

#[test]
fn a_bad_rule_is_reported_with_its_line() {
    assert_eq!(outcome("a => b\r\n\r\n(f ?x) => ?y", "a"), "line 3: `?y` is not in the pattern");
    assert_eq!(outcome("(f !x) => !x", "a"), "line 1: a segment variable must be inside a list");
    assert!(outcome("; note\n(f => a", "a").starts_with("line 2: the parentheses"));
    assert!(outcome("a -> b", "a").starts_with("line 1: expected `PATTERN => RESULT`"));
}

#[test]
fn rules_that_run_away_are_stopped() {
    assert_eq!(outcome("a => b\nb => a", "a"), "the rules did not settle within 10000 rewrites");
    assert_eq!(
        outcome("(f ?x) => (f (?x ?x))", "(f a)"),
        "the rules have built more than 1000000 nodes"
    );
}
