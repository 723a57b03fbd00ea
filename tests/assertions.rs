//! `is_match!` and `assert_match!`.

mod common;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use common::{Counted, allocations, work};
use matcher_runtime::prelude::*;
use matcher_runtime::{Json, assert_match, is_match};
use serde_json::json;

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

/// The lines of a failure from `furthest` on.
macro_rules! blame {
    ($($call:tt)*) => {{
        let message = message(|| assert_match!($($call)*));
        assert!(message.len() < 2_000, "{message}");
        message[message.find("furthest: ").unwrap()..].to_string()
    }};
}

#[test]
fn a_failure_shows_the_pattern_the_target_and_the_furthest_part() {
    let name = "cards";
    assert_eq!(
        message(
            || assert_match!(&[4, 7, 4, 9] as Multiset(Eql), [x, #x, #(x + 1), ..], "in {name}")
        ),
        "assertion failed: the pattern does not match: in cards
 pattern: [x, #x, #(x + 1), ..]
  target: [4, 7, 4, 9]
furthest: #(x + 1)  where x = 4
  wanted: an element that fits `#(x + 1)`
   found: the rest is [7, 9]
   value: #(x + 1) = 5"
    );
    assert_eq!(
        blame!("ab", [_, c] if c == 'c'),
        "furthest: if c == 'c'  where c = 'b'\n  wanted: that this is true"
    );
    assert_eq!(
        blame!(&[1, 1, 1], [1 * (2)]),
        "furthest: []\n  wanted: no more elements\n   found: the rest is [1]"
    );
}

#[test]
fn a_failure_has_the_path_to_the_value() {
    #[derive(Debug)]
    struct Item {
        price: u32,
    }
    #[derive(Debug)]
    struct Order {
        items: Vec<Item>,
    }
    let order = Order { items: (0..5000).map(|n| Item { price: n }).collect() };
    assert_eq!(
        blame!(&order, Order { items: [Item { price: 0..4321 }*] }),
        "furthest: 0..4321\n      at: .items[4321].price\n  wanted: 0..4321\n   found: 4321"
    );
    assert!(blame!("é=c", [_, '=', '0'..='9'+]).contains("at: [3]\n"));
    assert!(blame!(&[1, 2, 3], loop { [1..3, continue @ ..] } then []).contains("at: [2]\n"));
    assert!(
        blame!(&(1, Err::<u8, _>("x")), (1, Ok(_) | Err("y")))
            .ends_with("at: .1.0\n  wanted: \"y\"\n   found: \"x\"")
    );
    assert!(blame!(&[7], [1 | 2]).ends_with("wanted: 1 | 2\n   found: 7"));

    let reply = json!({ "owner": 7, "members": [{ "id": 3, "role": "admin" }, { "id": 7, "role": "guest" }] });
    assert_eq!(
        blame!(&reply as Json, { "owner": id, "members": [.., { "id": #id, "role": "admin" }, ..] }),
        r#"furthest: "admin"  where id = 7
      at: ["members"][1]["role"]
  wanted: "admin"
   found: "guest"
    note: nothing fits `{ "id": #id, "role": "admin" }`, and this came closest"#
    );
    let other = json!({ "owner": 7.0, "members": [{ "id": 3, "role": "admin" }, { "id": 7, "rank": "guest" }] });
    assert_eq!(
        blame!(&reply as Json, #other),
        "furthest: #other\n      at: [\"members\"][1]\n missing: the key \"rank\"\n   extra: the key \"role\""
    );
}

#[test]
fn a_failure_names_a_missing_or_an_unexpected_key() {
    let pet = json!({ "pet": { "age": 3, "name": "Rex" } });
    assert_eq!(
        blame!(&pet as Json, { "pet": { "nmae": _, .. } }),
        "furthest: \"nmae\": …\n      at: [\"pet\"]\n  wanted: the key \"nmae\"\n   found: the keys [\"age\", \"name\"]"
    );
    assert_eq!(
        blame!(&BTreeMap::from([("a", 1), ("z", 2)]), { "a": 1 }),
        "furthest: { \"a\": 1 }\n  wanted: only these keys\n   extra: the key \"z\""
    );
}

#[test]
fn a_failure_names_what_has_no_partner() {
    let wanted = Vec::from_iter(0..30_000);
    let got = Vec::from_iter(wanted.iter().rev().copied().filter(|n| n % 20_000 != 61).chain([7]));
    assert_eq!(
        blame!(&got as Multiset(Eql), #wanted),
        "furthest: #wanted\n missing: 61, 20061\n   extra: 7"
    );
    assert_eq!(
        blame!(&[1, 1, 2] as Set(Eql), #[3, 1]),
        "furthest: #([3, 1])\n missing: 3\n   extra: 2"
    );
    // The range must leave the 3 to the row after it.
    assert!(
        blame!(&[3, 4, 5, 6] as Multiset(Eql), [1..=4, 70, 3, 80])
            .ends_with("unpaired: 70, 80\n   extra: 5, 6")
    );
    assert!(
        blame!(&[1, 2, 3] as Multiset(Eql), [3, 1])
            .ends_with("at most 2 elements, and not 3\n   found: [1, 2, 3]\n   extra: 2")
    );
    assert!(
        blame!(&[[1, 2], [3, 4]] as List(Multiset(Eql)), [[2, 1], [4, 5]])
            .ends_with("unpaired: 5\n   extra: 3")
    );
}

#[test]
fn an_explanation_runs_no_code_on_a_new_input() {
    // The only 0 is never free, and nothing gets past a row that has no partner.
    assert!(
        blame!(&[0, 200, 5] as Multiset(Eql), [0, x if 100 / x > 50, 6])
            .contains("unpaired: x if 100 / x > 50, 6\n")
    );
    assert!(
        blame!(&[0, 2] as Multiset(Eql), [1, x if 100 / x > 1])
            .ends_with("unpaired: 1\n untried: x if 100 / x > 1")
    );
}

#[test]
fn an_explanation_runs_no_code_on_a_duplicate_that_the_search_skips() {
    let twins = [1, 1];
    let is_even = |n: &i32| {
        assert!(std::ptr::eq(n, &twins[0]));
        n % 2 == 0
    };
    assert!(
        blame!(&twins as Distinct(Eql), [?is_even, 7]).ends_with("unpaired: 7\n untried: ?is_even")
    );
    assert!(
        blame!(&[1, 3] as Distinct(Eql), [?(|n| n % 2 == 0), 3, ..])
            .ends_with("unpaired: ?(|n| n % 2 == 0)")
    );
}

#[test]
fn a_negation_shows_the_match_that_should_not_exist() {
    let log = Vec::from_iter((0..2000).map(|n| if n == 1234 { Err("disk") } else { Ok(n) }));
    assert_eq!(
        blame!(&log, ![.., Err(_), ..]),
        "furthest: ![.., Err(_), ..]\n  wanted: no match\n   found: Err(\"disk\") at [1234]"
    );
    assert!(blame!(&log, [_, ![.., Err(_), ..] @ .., Ok(1999)]).ends_with("at [1234]"));
    assert!(
        blame!(&[5, 6, 5], ![.., x, .., #x, ..]).ends_with("found: 5 at [0]\n   found: 5 at [2]")
    );
    assert!(
        blame!(&json!([{ "a": null }]) as Json, !anywhere(null()))
            .ends_with("found: null at [0][\"a\"]")
    );
}

#[test]
fn the_explanation_costs_a_few_searches_at_any_size() {
    let log =
        Vec::from_iter((0..20_000).map(|n| (true, Counted(n))).chain([(false, Counted(19_999))]));
    let search = work(|| {
        assert!(!is_match!(&log, [.., (true, user), .., (false, #user), .., (_, #(Counted(-1)))]))
    });
    let assertion = work(|| {
        let blame = blame!(&log, [.., (true, user), .., (false, #user), .., (_, #(Counted(-1)))]);
        assert!(
            blame.contains("Counted(-1)") && blame.contains("user = Counted(19999)"),
            "{blame}"
        );
    });
    assert!(assertion <= 4 * search, "{assertion} and {search}");
}

#[test]
fn a_passing_assertion_keeps_no_more_than_the_search() {
    assert_eq!(allocations(|| assert_match!(&[1, 2, 3] as Multiset(Eql), [3, _, 1])), 0);
    let (item, most, read) = (Rc::new(()), Cell::new(0), Cell::new(0));
    let items = (0..)
        .inspect(|&n| (most.set(most.get().max(Rc::strong_count(&item))), read.set(n)).0)
        .map(|n| (n, item.clone()));
    assert_match!(Stream::new(items), [.., (50_000, _), ..]);
    assert!(most.get() < 10 && read.get() == 50_000, "{most:?} and {read:?}");
    assert!(
        blame!(Stream::new(0..100_000), [.., 77_777, 5, ..])
            .ends_with("at: [77778]\n  wanted: 5\n   found: 77778")
    );
}

#[test]
fn a_message_is_short_and_keeps_what_differs() {
    struct Opaque;
    assert!(message(|| assert_match!(&[Opaque], [])).contains("target: <&[assertions::"));
    let long = |middle: &str| format!("{0}{middle}{0}", "é".repeat(5000));
    let (got, wanted) = (vec![long("same"), long("left")], vec![long("same"), long("right")]);
    for blame in [
        blame!(&got[1], #(wanted[1])),
        blame!(&got, #wanted),
        blame!(&got as Multiset(Eql), #wanted),
    ] {
        assert!(blame.contains("élefté") && blame.contains("érighté"), "{blame}");
    }
    let rows = vec![long(""); 200];
    assert!(
        blame!(&rows as Multiset(Eql), [a, b, c, d, "x", ..] if [a, b, c, d].is_empty())
            .contains("unpaired: \"x\"")
    );
}
