//! McCarthy's Lisp of 1960: `lisp '(CAR (QUOTE (A B)))'`.
//!
//! The variants `Nil` and `Cons` give the derived matcher `nil` and `cons`, and
//! so slice patterns work on Lisp's lists.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/sexp.rs"]
mod sexp;

use std::fmt;
use std::io::Write;
use std::rc::Rc;

use matcher_runtime::is_match;
use matcher_runtime::prelude::*;
use sexp::Sexp;

/// How many calls may be in progress.
const MAX_DEPTH: usize = 20_000;

#[derive(Clone, Matcher)]
enum Value {
    Nil,
    Atom(Rc<str>),
    Cons(Rc<Value>, Rc<Value>),
}

fn cons(head: Value, tail: Value) -> Value {
    Value::Cons(Rc::new(head), Rc::new(tail))
}

fn truth(holds: bool) -> Value {
    Value::Atom(if holds { "T" } else { "F" }.into())
}

/// `names` is a list of `(name . value)` pairs, the latest first.
fn eval(form: &Value, names: &Value, depth: usize) -> Result<Value, String> {
    match_first!(form as ValueMatcher {
        [] | atom("T" | "F") => Ok(form.clone()),
        atom(name) => match_first!(names as ValueMatcher {
            loop { [_, continue @ ..] } then [cons(#form, value), ..] => Ok(value.clone()),
            else => Err(format!("{name} is unbound")),
        }),
        [atom("QUOTE"), quoted] => Ok(quoted.clone()),
        [atom("COND"), loop { [[test[], result[]], continue @ ..] } then [] @ ..] => {
            for (test, result) in test.into_iter().zip(result) {
                if is_match!(&eval(test, names, depth)? as ValueMatcher, !([] | atom("F"))) {
                    return eval(result, names, depth);
                }
            }
            Err(format!("no test holds in {form}"))
        }
        [atom("LAMBDA" | "LABEL"), _, _] => Ok(form.clone()),
        [function & !atom("QUOTE" | "COND" | "LAMBDA" | "LABEL"), loop { [operand[], continue @ ..] } then [] @ ..] => {
            let arguments: Result<Vec<_>, _> = operand.iter().map(|operand| eval(operand, names, depth)).collect();
            apply(function, &arguments?, names, depth + 1)
        }
        else => Err(format!("{form} is malformed")),
    })
}

fn apply(
    function: &Value,
    arguments: &[Value],
    names: &Value,
    depth: usize,
) -> Result<Value, String> {
    if depth > MAX_DEPTH {
        return Err(format!("the recursion is deeper than {MAX_DEPTH} calls"));
    }
    let bind =
        |names, (name, value): (&Value, &Value)| cons(cons(name.clone(), value.clone()), names);
    match_first!((function, arguments) as (ValueMatcher, List(ValueMatcher)) {
        (atom("CAR"), [cons(part, _)]) | (atom("CDR"), [cons(_, part)]) => Ok(part.clone()),
        (atom("CAR" | "CDR"), [atom]) => Err(format!("{function} of the atom {atom}")),
        (atom("CONS"), [head, tail]) => Ok(cons(head.clone(), tail.clone())),
        (atom("ATOM"), [value]) => Ok(truth(!matches!(value, Value::Cons(..)))),
        (atom("EQ"), [value & !cons(_, _), #value]) => Ok(truth(true)),
        (atom("EQ"), [_, _]) => Ok(truth(false)),
        (atom(!("CAR" | "CDR" | "CONS" | "ATOM" | "EQ" | "T" | "F")), _) => {
            apply(&eval(function, names, depth)?, arguments, names, depth + 1)
        }
        ([atom("LABEL"), name @ atom(_), inner], _) => {
            apply(inner, arguments, &bind(names.clone(), (name, function)), depth + 1)
        }
        ([atom("LAMBDA"), loop { [name[] & atom(_), continue @ ..] } then [], body], _)
            if name.len() == arguments.len()
            => eval(body, &name.into_iter().zip(arguments).fold(names.clone(), bind), depth),
        else => Err(format!("{function} cannot be applied to {}", sexp::list(arguments))),
    })
}

impl From<&Sexp> for Value {
    fn from(written: &Sexp) -> Self {
        let chain =
            |items: &[Sexp], end| items.iter().rfold(end, |tail, item| cons(item.into(), tail));
        match written {
            Sexp::Atom(name) if name.eq_ignore_ascii_case("NIL") => Self::Nil,
            Sexp::Atom(name) => Self::Atom(name.to_uppercase().into()),
            Sexp::List(items) => match_first!(items {
                [front @ ..(1..), Sexp::Atom("."), end] => chain(front, end.into()),
                else => chain(items, Self::Nil),
            }),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match_first!(self as ValueMatcher {
            atom(name) => name.to_string(),
            !nil() & loop { [item[], continue @ ..] } then [] => sexp::list(item),
            loop { [item[], continue @ ..] } then atom(end) => {
                sexp::list(item.iter().map(ToString::to_string).chain([format!(". {end}")]))
            }
            else => "NIL".into(),
        });
        f.write_str(&text)
    }
}

const DEMONSTRATION: [&str; 4] = [
    "((LABEL FF (LAMBDA (X) (COND ((ATOM X) X) (T (FF (CAR X))))))
  (QUOTE ((A . B) . C)))",
    "((LABEL SUBST (LAMBDA (X Y Z)
    (COND ((ATOM Z) (COND ((EQ Y Z) X) (T Z)))
          (T (CONS (SUBST X Y (CAR Z)) (SUBST X Y (CDR Z)))))))
  (QUOTE (X . A)) (QUOTE B) (QUOTE ((A . B) . C)))",
    "((LABEL APPEND (LAMBDA (X Y) (COND ((EQ X NIL) Y) (T (CONS (CAR X) (APPEND (CDR X) Y))))))
  (QUOTE (A B)) (QUOTE (C D E)))",
    "((LABEL MAPLIST (LAMBDA (X FN) (COND ((EQ X NIL) NIL) (T (CONS (FN X) (MAPLIST (CDR X) FN))))))
  (QUOTE (A B C)) (QUOTE (LAMBDA (Y) (CDR Y))))",
];

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    for program in if arguments.is_empty() { &DEMONSTRATION } else { arguments } {
        if arguments.is_empty() {
            writeln!(out, "> {program}")?;
        }
        writeln!(out, "{}", eval(&Value::from(&sexp::read(program)?), &Value::Nil, 0)?)?;
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn the_classic_functions_run() {
    assert_eq!(
        cli::output(run, &DEMONSTRATION),
        "A\n((A X . A) . C)\n(A B C D E)\n((B C) (C) NIL)\n"
    );
}

#[test]
fn mistakes_are_errors() {
    let result = |program| cli::output(run, &[program]);
    assert_eq!(result("(CONS X NIL)"), "error: X is unbound");
    assert_eq!(result("(CAR (QUOTE A))"), "error: CAR of the atom A");
    assert_eq!(result("(CONS NIL)"), "error: CONS cannot be applied to (NIL)");
    assert_eq!(result("(QUOTE)"), "error: (QUOTE) is malformed");
    assert_eq!(result("(COND (F T))"), "error: no test holds in (COND (F T))");
    for runaway in ["((LABEL G (LAMBDA (X) (CONS X (G X)))) T)", "((LAMBDA (G) (G)) (QUOTE G))"] {
        assert_eq!(result(runaway), "error: the recursion is deeper than 20000 calls");
    }
}
