//! The most general unifier of two terms: `unify '(+ ?a 7)' '(+ 4 ?b)'`.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/sexp.rs"]
mod sexp;

use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;

use matcher_runtime::prelude::*;
use sexp::Sexp;

#[derive(Clone, Matcher)]
enum Tree {
    Variable(String),
    Symbol(String),
    Node(Vec<Tree>),
}

/// What each variable stands for. That may hold other bound variables, but no cycle.
type Unifier = BTreeMap<String, Tree>;

fn substitute(tree: Tree, unifier: &Unifier) -> Tree {
    let look_up = |tree: &Tree| {
        match_first!((tree, unifier) {
            (Tree::Variable(name), [(#name, value), ..]) => value.clone(),
        })
    };
    rewrite(tree, usize::MAX, look_up).unwrap_or_else(|unsettled| unsettled.term)
}

fn unify(left: Tree, right: Tree) -> Result<Unifier, String> {
    let (mut unifier, mut equations) = (Unifier::new(), vec![(left, right)]);
    while let Some((left, right)) = equations.pop() {
        let (left, right) = (substitute(left, &unifier), substitute(right, &unifier));
        match_first!(&[left, right] as Multiset(TreeMatcher) {
            [same, #same] => {}
            [x @ variable(_), outer @ anywhere(#x)] => {
                return Err(format!("the occurs check fails: {x} occurs in {outer}"));
            }
            [variable(name), value] => drop(unifier.insert(name.clone(), value.clone())),
            [node(ours), node(theirs)] if ours.len() == theirs.len() => {
                equations.extend(ours.iter().cloned().zip(theirs.iter().cloned()).rev());
            }
            [ours, theirs] => return Err(format!("{ours} clashes with {theirs}")),
        });
    }
    Ok(unifier)
}

impl From<&Sexp> for Tree {
    fn from(written: &Sexp) -> Self {
        match_first!(written {
            Sexp::Atom(['?', name @ ..(1..)]) => Self::Variable(name.into()),
            Sexp::List(items) => Self::Node(items.iter().map(Self::from).collect()),
            else => Self::Symbol(written.to_string()),
        })
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(f, "?{name}"),
            Self::Symbol(name) => f.write_str(name),
            Self::Node(items) => f.write_str(&sexp::list(items)),
        }
    }
}

fn answer(left: &str, right: &str) -> Result<String, String> {
    let read = |which, text| match sexp::read(text) {
        Ok(written) => Ok(Tree::from(&written)),
        Err(mistake) => Err(format!("in the {which} term, {mistake}")),
    };
    Ok(match unify(read("first", left)?, read("second", right)?) {
        Ok(unifier) if unifier.is_empty() => "the terms are equal already".into(),
        Ok(unifier) => {
            let show = |(name, value): (&String, &Tree)| {
                format!("{name} = {}", substitute(value.clone(), &unifier))
            };
            unifier.iter().map(show).collect::<Vec<_>>().join(", ")
        }
        Err(reason) => format!("no unifier: {reason}"),
    })
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    match arguments {
        [left, right] => writeln!(out, "{}", answer(left, right)?)?,
        [] => {
            for (left, right) in
                [("(+ ?a 7)", "(+ 4 ?b)"), ("(+ ?a ?a)", "(+ 4 3)"), ("(g ?x (f ?x))", "(g ?y ?y)")]
            {
                writeln!(out, "{left} with {right}: {}", answer(left, right)?)?;
            }
        }
        _ => return Err("usage: unify TERM TERM".into()),
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn a_unifier_or_a_reason_is_given() {
    let expected = "\
(+ ?a 7) with (+ 4 ?b): a = 4, b = 7
(+ ?a ?a) with (+ 4 3): no unifier: 4 clashes with 3
(g ?x (f ?x)) with (g ?y ?y): no unifier: the occurs check fails: ?y occurs in (f ?y)
";
    assert_eq!(cli::output(run, &[]), expected);
    assert_eq!(
        cli::output(run, &["(?x ?y ?z)", "((f ?y) (g ?z) 1)"]),
        "x = (f (g 1)), y = (g 1), z = 1\n"
    );
    assert_eq!(cli::output(run, &["(f ?x)", "(f)"]), "no unifier: (f ?x) clashes with (f)\n");
}
