//! Differentiates and simplifies, by two tables of rules: `algebra '(TIMES X (PLUS X A) Y)' X`.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/sexp.rs"]
mod sexp;

use std::fmt;
use std::io::Write;

use matcher_runtime::{Rules, prelude::*, rules};
use sexp::Sexp;

const MAX_REWRITES: usize = 1_000_000;

#[derive(Clone, Matcher)]
enum Expr {
    Zero,
    One,
    Symbol(String),
    #[matcher(associative, commutative, identity = Expr::Zero)]
    Plus(Vec<Expr>),
    #[matcher(associative, commutative, identity = Expr::One)]
    Times(Vec<Expr>),
    /// A derivative that is yet to be worked out.
    D(Box<Expr>),
}

fn derivative(by: &str) -> impl Rules<Expr> {
    rules!(move ExprMatcher {
        d(symbol(#by)) => one(),
        d(plus([terms @ ..])) => plus([d(terms)*]),
        d(times([u, v @ ..])) => plus([times([d(u), v @ ..]), times([u, d(times([v @ ..]))])]),
        d(_) => zero(),
    })
}

/// The constructors see operands flattened and in any order, so each rule is written once.
fn simplify() -> impl Rules<Expr> {
    rules!(ExprMatcher {
        plus([zero(), rest @ ..]) => plus([rest @ ..]),
        times([one(), rest @ ..]) => times([rest @ ..]),
        times([zero(), ..]) => zero(),
    })
}

fn parse(written: &Sexp) -> Result<Expr, String> {
    let all = |operands: &[Sexp]| operands.iter().map(parse).collect::<Result<Vec<_>, _>>();
    Ok(match_first!(written {
        Sexp::Atom("ZERO" | "0") => Expr::Zero,
        Sexp::Atom("ONE" | "1") => Expr::One,
        Sexp::Atom(name) => Expr::Symbol(name.clone()),
        Sexp::List([Sexp::Atom("PLUS" | "plus"), terms @ ..]) => {
            ExprMatcher::build_plus(all(terms)?).unwrap_or(Expr::Zero)
        }
        Sexp::List([Sexp::Atom("TIMES" | "times"), factors @ ..]) => {
            ExprMatcher::build_times(all(factors)?).unwrap_or(Expr::One)
        }
        else => return Err(format!("{written} starts with neither PLUS nor TIMES")),
    }))
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (operator, operands) = match_first!(self as ExprMatcher {
            plus(terms) => ("PLUS", terms),
            times(factors) => ("TIMES", factors),
            d(inner) => return write!(f, "(D {inner})"),
            symbol(name) => return f.write_str(name),
            zero() => return f.write_str("ZERO"),
            else => return f.write_str("ONE"),
        });
        write!(f, "({operator}")?;
        operands.iter().try_for_each(|operand| write!(f, " {operand}"))?;
        f.write_str(")")
    }
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let (written, by) = match *arguments {
        [] => ("(TIMES X (PLUS X A) Y)", "X"),
        [written] => (written, "X"),
        [written, by] => (written, by),
        _ => return Err("usage: algebra EXPRESSION [VARIABLE]".into()),
    };
    let expr = parse(&sexp::read(written)?)?;
    writeln!(out, "expression: {expr}")?;
    let raw = derivative(by).normalize(Expr::D(expr.into()), MAX_REWRITES)?;
    writeln!(out, "derivative by {by}: {raw}")?;
    Ok(writeln!(out, "simplified: {}", simplify().normalize(raw, MAX_REWRITES)?)?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn the_classic_example_is_differentiated_and_simplified() {
    let expected = "\
expression: (TIMES X (PLUS X A) Y)
derivative by X: (PLUS (TIMES ONE (PLUS X A) Y) (TIMES X (PLUS (TIMES (PLUS ONE ZERO) Y) (TIMES (PLUS X A) ZERO))))
simplified: (PLUS (TIMES (PLUS X A) Y) (TIMES X Y))
";
    assert_eq!(cli::output(run, &[]), expected);
    assert!(
        cli::output(run, &["(TIMES A (TIMES B Y C))", "Y"])
            .ends_with("simplified: (TIMES A B C)\n")
    );
    assert_eq!(cli::output(run, &["(SIN X)"]), "error: (SIN X) starts with neither PLUS nor TIMES");
}
