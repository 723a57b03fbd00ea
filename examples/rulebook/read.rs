//! Reads a file that has a rule on each line, or `commutative` and some heads.

use matcher_runtime::{is_match, prelude::*};

use crate::book::{Book, variable};
use crate::sexp::{self, Sexp, SexpMatcher};

pub fn book(text: &str) -> Result<Book, String> {
    let mut book = Book::default();
    let text = crate::cli::with_line_feeds(text.trim_start_matches('\u{feff}'));
    for (number, line) in (1..).zip(text.lines()) {
        add_line(&mut book, line).map_err(|cause| format!("line {number}: {cause}"))?;
    }
    Ok(book)
}

fn add_line(book: &mut Book, line: &str) -> Result<(), String> {
    let code = line.split(';').next().unwrap_or(line);
    let items = sexp::read(&format!("({code})"))
        .map_err(|_| "the parentheses do not match, or nest too deep")?;
    match_first!(&items {
        Sexp::List([]) => {}
        Sexp::List([Sexp::Atom("commutative"), heads @ ![.., Sexp::List(_), ..] @ ..(1..)]) => book.commutative.extend_from_slice(heads),
        Sexp::List([left, Sexp::Atom("=>"), right]) => {
            check(left, right)?;
            book.rules.push((left.clone(), right.clone()));
        }
        else => return Err("expected `PATTERN => RESULT`, or `commutative HEAD…`".into()),
    });
    Ok(())
}

fn check(left: &Sexp, right: &Sexp) -> Result<(), String> {
    if is_match!(&[left, right], [.., variable!('!'), ..]) {
        return Err("a segment variable must be inside a list".into());
    }
    match_first!((right, left) as (SexpMatcher, SexpMatcher) {
        (anywhere(name @ variable!('?' | '!')), !anywhere(#name)) => Err(format!("`{name}` is not in the pattern")),
        else => Ok(()),
    })
}
