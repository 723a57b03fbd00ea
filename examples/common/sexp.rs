//! S-expressions: atoms, lists in parentheses, and comments after `;`.

use std::fmt;

use matcher_runtime::Matcher;

/// How deep lists may nest.
const MAX_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq, Matcher)]
pub enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(name) => f.write_str(name),
            Self::List(items) => f.write_str(&list(items)),
        }
    }
}

/// The items in parentheses.
pub fn list(items: impl IntoIterator<Item: ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("({})", items.join(" "))
}

/// Reads exactly one expression. An error names the line, the column and the cause.
pub fn read(text: &str) -> Result<Sexp, String> {
    let mistake = |at: usize, cause: &str| {
        let line = text[..at].split('\n').count();
        let column = text[..at].chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("line {line}, column {column}: {cause}")
    };
    let ends_atom = |c: char| c.is_whitespace() || "();".contains(c);
    // The lists that enclose `items`, each with the place of its `(`.
    let mut open = Vec::new();
    let mut items = Vec::new();
    let mut at = 0;
    while let Some(next) = text[at..].chars().next() {
        let (rest, mut len) = (&text[at..], next.len_utf8());
        match next {
            ';' => len = rest.find('\n').unwrap_or(rest.len()),
            _ if next.is_whitespace() => {}
            ')' => {
                let (_, outer) =
                    open.pop().ok_or_else(|| mistake(at, "this `)` closes nothing"))?;
                let inner = std::mem::replace(&mut items, outer);
                items.push(Sexp::List(inner));
            }
            _ if open.is_empty() && !items.is_empty() => {
                return Err(mistake(at, "expected one expression, but here is a second"));
            }
            '(' if open.len() == MAX_DEPTH => {
                return Err(mistake(at, &format!("lists nest at most {MAX_DEPTH} deep")));
            }
            '(' => open.push((at, std::mem::take(&mut items))),
            _ => {
                len = rest.find(ends_atom).unwrap_or(rest.len());
                items.push(Sexp::Atom(rest[..len].to_owned()));
            }
        }
        at += len;
    }
    match open.pop() {
        Some((at, _)) => Err(mistake(at, "this `(` is never closed")),
        None => items.pop().ok_or_else(|| mistake(at, "expected an expression")),
    }
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    assert_eq!(read("(é ; note\n (b)c)").unwrap().to_string(), "(é (b) c)");
    assert_eq!(read("(a\n é (b").unwrap_err(), "line 2, column 4: this `(` is never closed");
    assert_eq!(read("a)").unwrap_err(), "line 1, column 2: this `)` closes nothing");
    assert_eq!(
        read("a b").unwrap_err(),
        "line 1, column 3: expected one expression, but here is a second"
    );
    assert_eq!(read(" ").unwrap_err(), "line 1, column 2: expected an expression");
    assert_eq!(
        read(&"(".repeat(9999)).unwrap_err(),
        "line 1, column 201: lists nest at most 200 deep"
    );
}
