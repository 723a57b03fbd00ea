//! Errors for syntax that people bring from Rust's `match`, Egison and Haskell.

use syn::parse::ParseStream;
use syn::{Error, Token};

pub const CONS: &str = "there is no `::` pattern; write `[head, tail @ ..]` or `cons(head, tail)`";

pub const READ_ONLY: &str =
    "a pattern only reads its target; drop the `mut`, and change the target after the match";

pub fn instead_of_pattern(input: ParseStream<'_>) -> Error {
    input.error(if input.peek(Token![$]) {
        "a variable needs no `$`; write only its name"
    } else if input.peek(Token![,]) {
        "expected a pattern before this `,`; a value pattern is written `#x`"
    } else if input.peek(Token![*]) {
        "there is no `*` pattern; write `&x` for a copy, or `xs @ ..` for a segment"
    } else if input.peek(Token![..]) {
        "a segment belongs in a slice pattern; write `[x, ..]`"
    } else if input.peek(Token![=]) && !input.peek(Token![=>]) {
        "to compare with a value, write `#x` or `#(expression)`"
    } else if input.peek(Token![<]) || input.peek(Token![>]) {
        "to compare, write a guard such as `x if *x > 0`, or a range such as `1..`"
    } else {
        "expected a pattern, such as `x`, `_`, `#(value)` or `[x, ..]`"
    })
}

pub fn after_pattern(input: ParseStream<'_>, expected: &str) -> Error {
    let is_arithmetic =
        input.cursor().punct().is_some_and(|(symbol, _)| "+-*/%".contains(symbol.as_char()));
    let hint = if super::runs::is_quantifier(input) {
        "a run is a whole item of a slice pattern, with one quantifier; write `[p*]`, or a group such as `{ p+ }*`"
    } else if input.peek(super::peek::once) {
        "`once` goes after an item of a slice pattern, before its guard: write `[p+ once, ..]`"
    } else if input.peek(Token![+]) && input.peek2(Token![+]) {
        "there is no `++` pattern; write `[front @ .., back @ ..]` or `join(front, back)`"
    } else if input.peek(Token![::]) || input.peek(Token![:]) {
        CONS
    } else if input.peek(Token![->]) {
        "expected `=>`, not `->`"
    } else if input.peek(Token![&&]) {
        "to match both patterns, write a single `&`"
    } else if input.peek(Token![||]) {
        "to match either pattern, write a single `|`"
    } else if super::peek::is_position(input) {
        "`at` goes once after an item of a slice pattern, before its guard: write `[x at i, ..]`"
    } else if input.peek(Token![@]) {
        "a segment belongs in a slice pattern; write `[x, rest @ ..]`"
    } else if input.peek(Token![..]) {
        "a named segment is written `name @ ..`"
    } else if input.peek(Token![==])
        || input.peek(Token![!=])
        || input.peek(Token![<])
        || input.peek(Token![>])
    {
        "a comparison belongs in a guard; write `x if *x > 0`"
    } else if is_arithmetic || input.peek(Token![.]) {
        "to compare with a computed value, write `#(expression)`"
    } else {
        return input.error(format!("expected {expected} after the pattern"));
    };
    input.error(hint)
}
