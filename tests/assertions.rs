//! `is_match!` and `assert_match!`.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use matcher_runtime::prelude::*;
use matcher_runtime::{assert_match, is_match};

fn message(assertion: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(assertion)).unwrap_err().downcast().unwrap()
}

pattern! { fn twin(p, rest) = [p & x, #x, rest @ ..] }

#[test]
fn a_test_is_true_or_false() {
    assert!(is_match!(&[1, 2, 1] as Multiset(Eql), twin!(&n, [m]) if n < *m,));
    assert!(!is_match!(&[1, 2, 1], twin!(_, _)));
    assert!(is_match!(Vec::<(u8, u8)>::new().as_slice(), []));
}

#[test]
fn an_assertion_gives_its_first_result_and_explains_nothing() {
    let (evaluations, guards) = (Cell::new(0), Cell::new(0));
    let count = |counter: &Cell<u8>| counter.replace(counter.get() + 1) < 9;
    let found = assert_match!((count(&evaluations), &[1, 2]).1, [.., &n, ..] if count(&guards) => n, "{}", count(&guards));
    assert_eq!((found, evaluations.get(), guards.get()), (1, 1, 1));
}

#[test]
fn a_failure_shows_the_furthest_part() {
    let name = "cards";
    assert_eq!(
        message(
            || assert_match!(&[4, 7, 4, 9] as Multiset(Eql), [x, #x, #(x + 1), ..], "in {name}")
        ),
        "assertion failed: the pattern does not match: in cards
 pattern: [x, #x, #(x + 1), ..]
  target: [4, 7, 4, 9]
furthest: #(x + 1) as Eql on 9  where x = 4
 because: not equal to #(x + 1)"
    );
    assert!(
        message(|| assert_match!("ab", [_, c] if c == 'c'))
            .ends_with("if c == 'c'  where c = 'b'\n because: the guard is false")
    );
    assert!(
        message(|| assert_match!(&[1, 2], ![.., 2, ..])).ends_with("it matches, so the `!` fails")
    );
    assert!(
        message(|| assert_match!(&[1, 2], [_]))
            .ends_with("[] as List(Auto) on [2]\n because: not empty")
    );
}

#[test]
fn a_message_is_short_and_soon_there_for_any_target() {
    struct Opaque;
    assert!(message(|| assert_match!(&[Opaque], [])).contains("target: <&[assertions::"));
    let rows = vec!["é".repeat(5000); 2000];
    let long = message(
        || assert_match!(&rows as Multiset(Eql), [a, b, c, d, "x", ..] if [a, b, c, d].is_empty()),
    );
    assert!(
        long.len() < 2000
            && long.contains("target: [\"ééé")
            && long.ends_with("first 100000 steps"),
        "{long}"
    );
    assert!(message(|| assert_match!(Stream::new(0..), [1, ..])).len() < 2000);
}
