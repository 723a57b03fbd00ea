//! Rewrites a term by rules that are read at run time: `rulebook FILE.rules TERM`.
//!
//! A closure from a term to an `Option` has `Rules`, so it gets each strategy.

mod book;
#[path = "../common/cli.rs"]
mod cli;
mod read;
#[path = "../common/sexp.rs"]
mod sexp;

use std::io::Write;

use matcher_runtime::Rules;
use sexp::Sexp;

const MAX_REWRITES: usize = 10_000;

fn normalize(rules: &str, term: &str) -> Result<Sexp, String> {
    let book = read::book(rules)?;
    let term = sexp::read(term).map_err(|mistake| format!("in the term, {mistake}"))?;
    // The limit of `normalize` does not see inside a closure, so the book counts its own work.
    match (|term: &Sexp| book.apply(term)).normalize(term, MAX_REWRITES) {
        Ok(normal) if book.is_within_limit() => Ok(normal),
        Ok(_) => Err(format!("the rules have tried or built more than {} nodes", book::MAX_WORK)),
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
    let too_much = "the rules have tried or built more than 3000000 nodes";
    assert_eq!(outcome("(f ?x) => (f (?x ?x))", "(f a)"), too_much);
    assert_eq!(outcome(&format!("(f ?x) => (f ({}))", "?x ".repeat(10_000)), "(f a)"), too_much);
    let sum = format!(
        "(f {} y)",
        sexp::list(["+".into()].into_iter().chain((0..30).map(|n| n.to_string())))
    );
    assert_eq!(outcome("commutative +\n(f (+ !a !b) z) => z", &sum), too_much);
}
