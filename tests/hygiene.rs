//! The hygiene cases in edition 2024, and pattern functions from another crate.

extern crate matcher_runtime as patterns;

#[path = "outside/src/hygiene.rs"]
mod cases;

use outside::leaps;
use patterns::prelude::*;

/// Not the one that the other crate's function means.
const GAP: i32 = 1;

#[test]
fn an_exported_function_keeps_to_its_own_crate() {
    let xs = [1, 1 + GAP, 11, 5, 15];
    assert_eq!(match_first!(&xs as Multiset(Eql) { leaps!(&a, &b) => (a, b) }), Some((1, 5)));
    assert_eq!(
        match_first!(&xs as Multiset(Eql) { outside::leap!(5, rest) => rest.len() }),
        Some(3)
    );
}
