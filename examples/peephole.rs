//! A peephole optimiser for a stack machine: `peephole 'x 2 3 + * 0 +'`.
//!
//! A word is a number, a variable, or one of `+ * neg dup swap pop`.

#[path = "common/cli.rs"]
mod cli;

use std::fmt;
use std::io::Write;

use matcher_runtime::match_take;
use matcher_runtime::prelude::*;

/// It is not `Clone`: the optimiser owns its code, and moves what it keeps.
#[derive(Debug, PartialEq)]
enum Op {
    Push(i64),
    Load(String),
    Add,
    Mul,
    Neg,
    Dup,
    Swap,
    Pop,
}
use Op::{Add, Dup, Load, Mul, Neg, Pop, Push, Swap};

/// Replaces the first window that a rule fits. A position borrows nothing, so a body can edit the code.
fn shorten(code: &mut Vec<Op>) -> bool {
    match_first!(&*code {
        [.., [Push(&a), Push(&b), Add] @ .. at span, ..] => drop(code.splice(span, [Push(a.wrapping_add(b))])),
        [.., [Push(&a), Push(&b), Mul] @ .. at span, ..] => drop(code.splice(span, [Push(a.wrapping_mul(b))])),
        [.., [Push(_) | Load(_) | Dup, Pop] @ .. at span, ..] => drop(code.drain(span)),
        [.., ([Push(0), Add] | [Push(1), Mul] | [Neg, Neg] | [Swap, Swap]) @ .. at span, ..] => drop(code.drain(span)),
        [.., Swap at i, Add | Mul, ..] => drop(code.remove(i)),
        [.., Load(name), Load(#name) at i, ..] => code[i] = Dup,
    })
    .is_some()
}

/// Pushes two values in the order in which they are needed.
fn reorder(code: Vec<Op>) -> Result<Vec<Op>, Vec<Op>> {
    match_take!(code {
        [mut before @ .., a @ (Push(_) | Load(_)), b @ (Push(_) | Load(_)), Swap, after @ ..] => {
            before.extend([b, a].into_iter().chain(after));
            before
        }
    })
}

fn optimise(mut code: Vec<Op>) -> Vec<Op> {
    loop {
        while shorten(&mut code) {}
        code = match reorder(code) {
            Ok(reordered) => reordered,
            Err(done) => return done,
        };
    }
}

const OPERATORS: [(&str, Op); 6] =
    [("+", Add), ("*", Mul), ("neg", Neg), ("dup", Dup), ("swap", Swap), ("pop", Pop)];

/// Refuses a program that would take from an empty stack, since the rules could change its error.
fn parse(text: &str) -> Result<Vec<Op>, String> {
    let mut depth = 0_usize;
    let op = |(word, number): (&str, usize)| {
        let op = match OPERATORS.into_iter().find(|(name, _)| *name == word) {
            Some((_, operator)) => operator,
            None if word.starts_with(char::is_alphabetic) => Load(word.into()),
            None => Push(word.parse().map_err(|_| {
                format!("word {number}: `{word}` is no number, variable or operator")
            })?),
        };
        let (taken, given) = match op {
            Push(_) | Load(_) => (0, 1),
            Add | Mul => (2, 1),
            Neg => (1, 1),
            Dup => (1, 2),
            Swap => (2, 2),
            Pop => (1, 0),
        };
        depth = depth
            .checked_sub(taken)
            .ok_or(format!("word {number}: `{word}` needs {taken} on the stack"))?
            + given;
        Ok(op)
    };
    text.split_whitespace().zip(1..).map(op).collect()
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Push(number) => number.fmt(f),
            Load(name) => name.fmt(f),
            _ => {
                match_first!(&OPERATORS { [.., (name, #self), ..] => name.fmt(f), else => Err(fmt::Error) })
            }
        }
    }
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let text = if arguments.is_empty() {
        "x x * 2 3 + y swap swap pop * 0 +".into()
    } else {
        arguments.join(" ")
    };
    let words: Vec<String> = optimise(parse(&text)?).iter().map(Op::to_string).collect();
    Ok(writeln!(out, "{}", words.join(" "))?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn execute(code: &[Op]) -> Vec<i64> {
        let mut stack = Vec::<i64>::new();
        for op in code {
            let mut pop = || stack.pop().unwrap();
            let given: Vec<i64> = match op {
                Push(number) => vec![*number],
                Load(name) => vec![name.as_bytes()[0].into()],
                Add => vec![pop().wrapping_add(pop())],
                Mul => vec![pop().wrapping_mul(pop())],
                Neg => vec![pop().wrapping_neg()],
                Dup => vec![pop(); 2],
                Swap => vec![pop(), pop()],
                Pop => {
                    pop();
                    vec![]
                }
            };
            stack.extend(given);
        }
        stack
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_program_leaves_the_same_stack(words in prop::collection::vec(prop::sample::select(&["0", "1", "7", "x", "y", "+", "*", "neg", "dup", "swap", "pop"]), 0..20)) {
            let code = parse(&format!("{}{}", "z 3 ".repeat(11), words.join(" "))).unwrap();
            let (expected, len) = (execute(&code), code.len());
            let optimised = optimise(code);
            prop_assert!(optimised.len() <= len);
            prop_assert_eq!(execute(&optimised), expected);
        }
    }

    #[test]
    fn it_shortens_a_program_and_refuses_a_bad_one() {
        assert_eq!(cli::output(run, &[]), "x dup * 5 *\n");
        assert_eq!(cli::output(run, &["a 2 swap"]), "2 a\n");
        assert_eq!(cli::output(run, &["1 +"]), "error: word 2: `+` needs 2 on the stack");
    }
}
