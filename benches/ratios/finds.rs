//! Text and bytes, against byte searches and a glob crate.

use std::hint::black_box;

use matcher_runtime::prelude::*;

use crate::case::{self, Case, numbers};

const WORD: &str = "needle@";

/// Letters, and then the word.
fn text(count: usize) -> String {
    numbers(count, 26).into_iter().map(|n| char::from(b'a' + n as u8)).chain(WORD.chars()).collect()
}

fn names(count: usize) -> Vec<String> {
    let parts = ["parser", "test", "_", "main", "integration", "util", "-"];
    let name = |picks: &[u32]| {
        let stem: String = picks[1..].iter().map(|&n| parts[n as usize]).collect();
        stem + [".rs", ".md"][picks[0] as usize % 2]
    };
    numbers(6 * count, parts.len()).chunks(6).map(name).collect()
}

fn is_a_test(name: &str) -> bool {
    matcher_runtime::is_match!(name, [.., "test" @ .., .., '_', .., ".rs" @ ..])
}

pub fn cases() -> Vec<Case> {
    let sizes = &[1_000, 100_000];
    macro_rules! find {
        ($group:literal, $name:literal, |$text:ident, $word:ident| $pattern:expr, $baseline:expr) => {
            case::cases(
                ($group, $name),
                sizes,
                text,
                find!(|$text, $word| $pattern),
                find!(|$text, $word| $baseline),
            )
        };
        (|$text:ident, $word:ident| $search:expr) => {
            |$text| {
                let $word = black_box(WORD);
                $search.map_or(0, |at| at as u64)
            }
        };
    }
    [
        find!("str::find", "a word", |text, word| match_first!(text { [before @ .., #word @ .., ..] => before.len() }), text.find(word)),
        find!("str::find", "a character", |text, _word| match_first!(text { [before @ .., '@', ..] => before.len() }), text.find('@')),
        find!("memchr", "a word", |text, word| match_first!(text.as_bytes() { [before @ .., #(word.as_bytes()) @ .., ..] => before.len() }), memchr::memmem::find(text.as_bytes(), word.as_bytes())),
        find!("memchr", "a byte", |text, _word| match_first!(text.as_bytes() { [before @ .., b'@', ..] => before.len() }), memchr::memchr(b'@', text.as_bytes())),
        case::cases(
            ("fast-glob", "*test*_*.rs"),
            &[10_000],
            names,
            |names| names.iter().filter(|name| is_a_test(name)).count() as u64,
            |names| names.iter().filter(|name| fast_glob::glob_match("*test*_*.rs", name)).count() as u64,
        ),
    ]
    .into_iter()
    .flatten()
    .collect()
}
