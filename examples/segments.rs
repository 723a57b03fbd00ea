//! Sussman and Steele's matcher, whose patterns are data: `segments PATTERN LIST`.
//!
//! `?x` is one element and `!x` a run, shortest first. A repeated name must match
//! equally, and `_` binds nothing.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/sexp.rs"]
mod sexp;

use std::io::Write;
use std::iter;

use matcher_runtime::prelude::*;
use sexp::Sexp;

type Bindings<'a> = Vec<(&'a str, Sexp)>;
type Answers<'a> = Box<dyn Iterator<Item = Bindings<'a>> + 'a>;

pattern! {
    fn variable(mark, name) = Sexp::Atom([mark, name @ ..(1..)])
}

/// The bindings with one more, unless the name stands for something else.
fn bind<'a>(bindings: &Bindings<'a>, name: &'a str, value: Sexp) -> Option<Bindings<'a>> {
    match_first!((name, bindings) {
        ("_", _) | (_, [.., (#name, #value), ..]) => Some(bindings.clone()),
        (_, [.., (#name, _), ..]) => None,
        else => Some(bindings.iter().cloned().chain([(name, value)]).collect()),
    })
}

fn matches<'a>(pattern: &'a [Sexp], data: &'a [Sexp], bindings: Bindings<'a>) -> Answers<'a> {
    let go_on = |found: Option<Bindings<'a>>, pattern, data| -> Answers<'a> {
        Box::new(found.into_iter().flat_map(move |bindings| matches(pattern, data, bindings)))
    };
    let branches = match_all!(move (pattern, data) {
        ([], []) => Box::new(iter::once(bindings.clone())) as Answers<'a>,
        ([variable!('?', name), rest @ ..], [item, more @ ..]) => {
            go_on(bind(&bindings, name, item.clone()), rest, more)
        }
        ([variable!('!', name), rest @ ..], [run @ .., more @ ..]) => {
            go_on(bind(&bindings, name, Sexp::List(run.to_vec())), rest, more)
        }
        ([word @ Sexp::Atom(_) & !variable!('?' | '!', _), rest @ ..], [#word, more @ ..]) => {
            matches(rest, more, bindings.clone())
        }
        ([Sexp::List(inner), rest @ ..], [Sexp::List(items), more @ ..]) => {
            Box::new(matches(inner, items, bindings.clone()).flat_map(|found| matches(rest, more, found)))
        }
    });
    Box::new(branches.flatten())
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let (pattern, data) = match *arguments {
        [] => ("(A !B ?C ?C !B !E)", "(A X Y Q Q X Y Z Z X Y Q Q X Y R)"),
        [pattern, data] => (pattern, data),
        _ => return Err("usage: segments PATTERN LIST".into()),
    };
    if arguments.is_empty() {
        writeln!(out, "{pattern} on {data}")?;
    }
    let pattern = [sexp::read(pattern).map_err(|mistake| format!("in the pattern, {mistake}"))?];
    let data = [sexp::read(data).map_err(|mistake| format!("in the list, {mistake}"))?];
    let mut ending = "no match";
    for bindings in matches(&pattern, &data, Vec::new()) {
        let shown: Vec<_> =
            bindings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        writeln!(out, "{}", if shown.is_empty() { "a match".into() } else { shown.join(", ") })?;
        ending = "no more";
    }
    Ok(writeln!(out, "{ending}")?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn matches_come_shortest_first() {
    let expected = "\
(A !B ?C ?C !B !E) on (A X Y Q Q X Y Z Z X Y Q Q X Y R)
B = (X Y), C = Q, E = (Z Z X Y Q Q X Y R)
B = (X Y Q Q X Y), C = Z, E = (R)
no more
";
    assert_eq!(cli::output(run, &[]), expected);
    assert_eq!(cli::output(run, &["((!_ ?x !_) ?_ ?x)", "((a b) c b)"]), "x = b\nno more\n");
    assert_eq!(cli::output(run, &["(?x ?x)", "(a b)"]), "no match\n");
}

#[test]
fn matches_come_lazily() {
    let pattern = [sexp::read(&sexp::list(["!_"; 40])).unwrap()];
    let data = [sexp::read(&sexp::list(["a"; 40])).unwrap()];
    assert_eq!(matches(&pattern, &data, Vec::new()).take(3).count(), 3);
}
