//! Differentiates, then simplifies by rewriting: `algebra '(TIMES X (PLUS X A) Y)' X`.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/sexp.rs"]
mod sexp;

use std::fmt;
use std::io::Write;

use matcher_runtime::prelude::*;
use sexp::Sexp;

const MAX_REWRITES: usize = 1_000_000;

#[derive(Clone, Matcher)]
enum Expr {
    Zero,
    One,
    Symbol(String),
    #[matcher(associative, commutative)]
    Plus(Vec<Expr>),
    #[matcher(associative, commutative)]
    Times(Vec<Expr>),
}

/// Rust's own patterns see the operands as written, without the laws.
fn derivative(expr: &Expr, by: &str) -> Expr {
    match_first!(expr {
        Expr::Symbol(#by) => Expr::One,
        Expr::Plus(terms) => Expr::Plus(terms.iter().map(|term| derivative(term, by)).collect()),
        Expr::Times(factors) => Expr::Plus(match_all!(factors {
            [before @ .., factor, after @ ..] => Expr::Times([before, &[derivative(factor, by)], after].concat()),
        }).collect()),
        else => Expr::Zero,
    })
}

/// The derived constructors see them flattened and in any order, so each rule is written once.
fn simplify(expr: &Expr) -> Option<Expr> {
    match_first!(expr as ExprMatcher {
        plus([]) | times([zero(), ..]) => Expr::Zero,
        times([]) => Expr::One,
        plus([only]) | times([only]) => only.clone(),
        plus([zero(), rest @ ..]) => ExprMatcher::build_plus(rest)?,
        times([one(), rest @ ..]) => ExprMatcher::build_times(rest)?,
        Expr::Plus([.., Expr::Plus(_), ..]) & plus(flat) => ExprMatcher::build_plus(flat)?,
        Expr::Times([.., Expr::Times(_), ..]) & times(flat) => ExprMatcher::build_times(flat)?,
    })
}

fn parse(written: &Sexp) -> Result<Expr, String> {
    let all = |operands: &[Sexp]| operands.iter().map(parse).collect::<Result<_, _>>();
    Ok(match_first!(written {
        Sexp::Atom("ZERO" | "0") => Expr::Zero,
        Sexp::Atom("ONE" | "1") => Expr::One,
        Sexp::Atom(name) => Expr::Symbol(name.clone()),
        Sexp::List([Sexp::Atom("PLUS" | "plus"), terms @ ..]) => Expr::Plus(all(terms)?),
        Sexp::List([Sexp::Atom("TIMES" | "times"), factors @ ..]) => Expr::Times(all(factors)?),
        else => return Err(format!("{written} starts with neither PLUS nor TIMES")),
    }))
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (operator, operands) = match self {
            Self::Zero => return f.write_str("ZERO"),
            Self::One => return f.write_str("ONE"),
            Self::Symbol(name) => return f.write_str(name),
            Self::Plus(terms) => ("PLUS", terms),
            Self::Times(factors) => ("TIMES", factors),
        };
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
    let raw = derivative(&expr, by);
    writeln!(out, "expression: {expr}\nderivative by {by}: {raw}")?;
    Ok(writeln!(out, "simplified: {}", rewrite(raw, MAX_REWRITES, simplify)?)?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn the_classic_example_is_differentiated_and_simplified() {
    let expected = "\
expression: (TIMES X (PLUS X A) Y)
derivative by X: (PLUS (TIMES ONE (PLUS X A) Y) (TIMES X (PLUS ONE ZERO) Y) (TIMES X (PLUS X A) ZERO))
simplified: (PLUS (TIMES (PLUS X A) Y) (TIMES X Y))
";
    assert_eq!(cli::output(run, &[]), expected);
    assert!(
        cli::output(run, &["(TIMES A (TIMES B Y C))", "Y"])
            .ends_with("simplified: (TIMES A B C)\n")
    );
    assert_eq!(cli::output(run, &["(SIN X)"]), "error: (SIN X) starts with neither PLUS nor TIMES");
}
