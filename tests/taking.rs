//! `match_take!`.

mod common;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use common::for_small_vectors;
use matcher_runtime::match_take;
use matcher_runtime::prelude::*;

/// It is not `Clone`, and records its drop.
#[derive(Debug)]
struct Token<'a>(i32, usize, &'a RefCell<Vec<usize>>);

impl Drop for Token<'_> {
    fn drop(&mut self) {
        self.2.borrow_mut().push(self.1);
    }
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

/// Gives tokens to some work, and checks that each is dropped once.
fn with_tokens<T>(numbers: &[i32], work: impl FnOnce(Vec<Token<'_>>) -> T) -> Option<T> {
    let drops = RefCell::new(Vec::new());
    let tokens = numbers.iter().zip(0..).map(|(&n, id)| Token(n, id, &drops)).collect();
    let outcome = catch_unwind(AssertUnwindSafe(|| work(tokens))).ok();
    drops.borrow_mut().sort_unstable();
    assert!(drops.take().into_iter().eq(0..numbers.len()));
    outcome
}

#[derive(Debug, PartialEq)]
enum Expr {
    Name(String),
    Neg(Box<Expr>),
    Call { callee: Box<Expr>, arguments: Vec<Expr> },
}

fn name(text: &str) -> Expr {
    Expr::Name(text.into())
}

#[test]
fn a_variable_keeps_its_fields_type() {
    let simplify = |expr| {
        match_take!(expr {
            Expr::Neg(Expr::Neg(inner)) => *inner,
            Expr::Call { callee: Expr::Name("id"), arguments: [only] } | Expr::Call { arguments: [.., Expr::Call { arguments: [only], .. }], .. } => only,
            Expr::Name(mut text) if let 1 = text.len() => { text.push('!'); Expr::Name(text) }
        })
    };
    let call = |callee, arguments| Expr::Call { callee: name(callee).into(), arguments };
    assert_eq!(simplify(Expr::Neg(Expr::Neg(name("a").into()).into())), Ok(name("a")));
    assert_eq!(simplify(call("id", vec![name("a")])), Ok(name("a")));
    assert_eq!(simplify(call("f", vec![name("a"), call("g", vec![name("b")])])), Ok(name("b")));
    assert_eq!(simplify(name("a")), Ok(name("a!")));
    assert_eq!(simplify(call("f", vec![])), Err(call("f", vec![])));
}

#[test]
fn it_takes_what_match_first_binds() {
    macro_rules! agree {
        ($numbers:ident $matcher:tt $pattern:tt => $($element:ident)*; $($segment:ident)*) => {
            with_tokens($numbers, |tokens| {
                let expected = match_first!(&tokens as $matcher { $pattern => vec![$(vec![$element.1],)* $($segment.iter().map(|token| token.1).collect(),)*] });
                let taken = match_take!(tokens as $matcher { $pattern => vec![$(vec![$element.1],)* $($segment.into_iter().map(|token: Token| token.1).collect(),)*] });
                assert_eq!(taken.map_err(|all| all.iter().map(|token| token.1).collect()), expected.ok_or(Vec::from_iter(0..$numbers.len())));
            }).unwrap();
        };
    }
    for_small_vectors(7, |numbers| {
        agree!(numbers (Multiset(Eql)) [a, b & #a, rest @ ..] => a b; rest);
        agree!(numbers (Multiset(Eql)) [some @ ..(2), [a, #a] @ .., rest @ ..] => a; some rest);
        agree!(numbers (List(Eql)) [front @ .., a, .., [b & #a, _] @ .., back @ ..] => a b; front back);
        agree!(numbers Auto ([a, #a, rest @ ..] | snoc(rest, a if a.0 == 2)) => a; rest);
        agree!(numbers Auto [_, [b, #b, rest @ ..] as Multiset(Eql) @ ..] => b; rest);
    });
}

#[test]
fn nothing_leaks_in_a_panic() {
    assert!(
        with_tokens(&[1, 2, 3], |tokens| _ =
            match_take!(tokens { [a, ..] if a.0 / (a.0 - 1) > 0 => drop(a) }))
        .is_none()
    );
    assert!(
        with_tokens(&[1, 2, 3], |tokens| _ =
            match_take!(tokens { [_, a, rest @ ..] => assert!(a == rest[0]) }))
        .is_none()
    );
}

#[test]
fn a_body_has_copies_positions_and_computed_values_too() {
    let pair = (7, [String::from("a"), String::from("bc")]);
    let found = match_take!(pair { (&n, [.., text at i, ..]) if let len @ 2.. = text.len() => (n, text, i, len), else => return });
    assert_eq!(found, (7, "bc".to_owned(), 1, 2));
    let units: Box<[()]> = Box::new([(); 4]);
    assert_eq!(
        match_take!(units { [a, _, rest @ ..] => (a, rest.len()), else all => ((), all.len()) }),
        ((), 2)
    );
}
