//! The matcher `Json`. These also pass with serde_json's `preserve_order` and `arbitrary_precision`.

mod common;

use std::mem::ManuallyDrop;

use common::{all, allocations, on_small_stack, planned};
use matcher_runtime::prelude::*;
use matcher_runtime::{Json, assert_match, is_match, match_scan};
use serde_json::{Value, json};

fn parse(text: &str) -> Value {
    text.parse().unwrap()
}

#[test]
fn a_pattern_matches_only_its_own_kind() {
    let kinds = json!([null, true, 7, 0.5, "7", [], {}]);
    macro_rules! fitting {
        ($($pattern:tt)*) => { all!(&kinds as Json { [.., ($($pattern)*) at i, ..] => i }) };
    }
    assert_eq!(
        [fitting!(null()), fitting!(bool(true)), fitting!(int(7)), fitting!(string("7"))],
        [[0], [1], [2], [4]]
    );
    assert_eq!([fitting!(true), fitting!(7), fitting!(0.5), fitting!("7")], [[1], [2], [3], [4]]);
    assert_eq!(fitting!(number(_)), [2, 3]);
    assert_eq!([fitting!({}), fitting!({ .. }), fitting!(entries([]))], [[6]; 3]);
    assert_eq!(
        [
            fitting!([]),
            fitting!([..]),
            fitting!([_all @ ..]),
            fitting!([_ @ .., ..]),
            fitting!([_*]),
            fitting!([{ 1, 2 }?])
        ],
        [[5]; 6]
    );
    assert_eq!(
        [
            fitting!([.. at _span]),
            fitting!([..(0)]),
            fitting!([_ = &Value::Null]),
            fitting!(rjoin(_, _)),
            fitting!(unordered(_))
        ],
        [[5]; 5]
    );
    assert_eq!(fitting!(loop { [_, continue @ ..] } then _), [5]);
    assert_eq!(fitting!([_, ..] | [.., _, ..] | snoc(_, _)), [0; 0]);
}

#[test]
fn an_array_is_a_list_of_values() {
    let list = json!([1, "a", "b", [2, 1]]);
    let (first, names): (&Value, &[Value]) = assert_match!(&list as Json, [first, names @ string(_)+, unordered([1, 2])] => (first, names));
    assert_eq!((first, names.len()), (&json!(1), 2));
    assert!(
        is_match!(&list as Json, [_, #["a", "b"] @ .., #[2.0, 1.0]] & [one @ .., "a", .., [_, #one @ ..]])
    );
    assert!(
        is_match!(&json!([["a", "b"], "a", "b"]) as Json, [x, rest @ ..] if let #rest as Json = x)
    );
    assert!(match_scan!(&list as Json { (string(name[]))+ => name.to_vec() }).eq([["a", "b"]]));
    let object = json!({ "a": [1], "b": 2 });
    assert_eq!(all!(&object as Json { entries([(key, [..]), ..]) => key }), ["a"]);
    assert_eq!(all!(&object as Json { anywhere(int(n)) => n }), [1, 2]);
    assert_eq!(
        all!(&json!({ "up": { "up": 3 } }) as Json { loop { { "up": continue } } then int(n) => n }),
        [3]
    );
}

#[test]
fn numbers_compare_by_their_exact_value() {
    let equal = |left: &str, right: &str| {
        let (left, right) =
            (parse(&format!("{{\"n\": [{left}]}}")), parse(&format!("{{\"n\": [{right}]}}")));
        assert_eq!(is_match!(&left as Json, #right), is_match!(&right as Json, #left));
        is_match!(&left as Json, #right)
    };
    for (left, right) in [
        ("1", "1.0"),
        ("0", "-0.0"),
        ("100", "1e2"),
        ("0.10", "1E-1"),
        ("1e20", "10e19"),
        ("-9007199254740992", "-9007199254740992.0"),
    ] {
        assert!(equal(left, right), "{left} and {right}");
    }
    for (left, right) in [
        ("9007199254740993", "9007199254740992.0"),
        ("18446744073709551615", "-1"),
        ("18446744073709551615", "18446744073709551616"),
        ("1", "1.5"),
    ] {
        assert!(!equal(left, right), "{left} and {right}");
    }
    assert!(is_match!(
        &parse("[9007199254740993, 0.1, 1e30, 7.0]") as Json,
        [9007199254740993 & !9007199254740992.0, 0.1, 1e30, int(7)]
    ));
    assert!(
        is_match!(&parse("[18446744073709551615, 7.5]") as Json, [#(u64::MAX) & !int(_) & number(1.8e19..), !int(_) & !#(f64::NAN)])
    );
    // Only `arbitrary_precision` reads this.
    if let Ok(exact) = "[1e400, 7.000000000000000000001, 9007199254740993.0, 36893488147419103232]"
        .parse::<Value>()
    {
        assert!(
            is_match!(&exact as Json, [number(#(f64::INFINITY)), number(7.0) & !7, int(9007199254740993), #(1_u128 << 65) & #(2_f64.powi(65))])
        );
    }
}

#[test]
fn objects_are_equal_in_any_order_of_their_keys() {
    let (left, right, other) = (
        parse(r#"{"a": 1, "b": 2}"#),
        parse(r#"{"b": 2.0, "a": 1}"#),
        parse(r#"{"a": 1, "c": 2}"#),
    );
    assert!(is_match!(&left as Json, #right & !#other));
}

#[test]
fn a_join_through_a_key_is_looked_up() {
    let key = |n: usize, is_left: bool| match (n % 4, is_left) {
        (0, true) => json!(n as f64),
        (0, false) => json!(n),
        (1, _) => json!(n.to_string()),
        (2, true) => parse(&format!(r#"{{"a": {n}, "b": [1.0]}}"#)),
        (2, false) => parse(&format!(r#"{{"b": [1], "a": {n}}}"#)),
        _ => json!(n as f64 + 0.5),
    };
    let document = |len: usize| {
        let rows =
            Vec::from_iter((0..len).rev().map(|n| json!({ "id": key(n, false), "role": "admin" })));
        json!({ "wanted": Vec::from_iter((0..len).map(|n| key(n, true))), "rows": rows })
    };
    let (small, large) = (document(300), document(5000));
    planned!(&small as Json { { "wanted": [.., id, ..], "rows": [.., { "id": #id, "role": "admin" } at i, ..] } => i });
    let found = match_all!(&large as Json { { "wanted": [.., id, ..], "rows": [.., { "id": #id, "role": "admin" }, ..] } => () });
    assert_eq!(found.budget(500_000).filter(Result::is_ok).count(), 5000);
}

#[test]
fn a_segment_is_looked_up_among_arrays() {
    let rows = Value::from_iter((0..80).map(|n| json!([n / 2, true, null])));
    let twins = match_all!(@__eager &rows as Json { [.., [items @ ..], .., #items at i, ..] => i });
    assert!(twins.eq((1..80).step_by(2)));
}

#[test]
fn picking_fields_allocates_nothing() {
    let reply = json!({ "user": { "name": "ann", "tags": ["a", "b"] }, "total": 3 });
    let pick = || assert_match!(&reply as Json, { "user": { "name": string(_), "tags": [_, "b"] }, "total": 3, .. });
    assert_eq!(allocations(pick), 0);
}

#[test]
fn a_deep_document_needs_no_stack() {
    on_small_stack(|| {
        // A `Value` drops by recursion.
        let deep = |leaf| {
            let wrap = |inner, level| {
                if level % 2 == 0 {
                    Value::Array(vec![inner])
                } else {
                    Value::from_iter([("in", inner)])
                }
            };
            ManuallyDrop::new((0..100_000).fold(leaf, wrap))
        };
        let (one, same, two) = (deep(json!(1)), deep(json!(1.0)), deep(json!(2)));
        assert!(is_match!(&*one as Json, #(*same) & !#(*two) & anywhere(1) & !anywhere(2)));
        let failure =
            std::panic::catch_unwind(|| assert_match!(&*one as Json, #(*two))).unwrap_err();
        assert!(
            failure
                .downcast_ref::<String>()
                .unwrap()
                .ends_with("[\"in\"][0]\n  wanted: 2\n   found: 1")
        );
    });
}

#[test]
fn some_elements_compare_with_an_array() {
    let lists = json!({ "a": [1, 2], "b": [2.0, 1], "c": [0, 1, 2], "d": 1 });
    assert!(is_match!(&lists as Json, { "a": a, "b": !#a & unordered(#a), "c": [0, #a @ ..], .. }));
    assert!(
        is_match!(&lists as Json, { "b": b, "c": unordered([0, #b @ ..]) & ![0, #b @ ..], .. })
    );
    assert!(!is_match!(&lists as Json, { "d": d, "a": unordered(#d), .. }));
}
