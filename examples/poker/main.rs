//! Classifies poker hands with one `match_first!`.
//!
//! `poker` counts all 2,598,960 hands; `poker AS KS QS JS 10S` names one.

#[path = "../common/cli.rs"]
mod cli;
mod hand;

use std::io::Write;

use hand::{Card, Class};
use matcher_runtime::prelude::*;

/// In the order of [`Class`].
const CLASSES: [&str; 9] = [
    "straight flush",
    "four of a kind",
    "full house",
    "flush",
    "straight",
    "three of a kind",
    "two pairs",
    "pair",
    "high card",
];

fn card(word: &str) -> Result<Card, String> {
    const RANKS: [&str; 13] = ["2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K", "A"];
    let parsed = match_first!(&word.to_uppercase().replace('T', "10") {
        [rank @ .., letter]
            if let [lower @ .., #rank, ..] = &RANKS
            && let Some(suit) = "SHDC".find(letter)
            => (lower.len() as u8 + 2, suit as u8),
    });
    parsed.ok_or(format!("`{word}` is not a card: write 2 to 10, J, Q, K or A, then S, H, D or C"))
}

fn census(mut classify: impl FnMut(&[Card; 5]) -> Class) -> [u32; 9] {
    let mut counts = [0; 9];
    hand::hands(&hand::deck()).for_each(|cards| counts[classify(&cards) as usize] += 1);
    counts
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    if arguments.is_empty() {
        for (class, count) in CLASSES.iter().zip(census(hand::classify)) {
            writeln!(out, "{class:<15} {count:>7}")?;
        }
        return Ok(());
    }
    let words: Vec<&str> = arguments.iter().flat_map(|text| text.split_whitespace()).collect();
    let cards: Vec<Card> = words.iter().map(|word| card(word)).collect::<Result<_, _>>()?;
    if let Some(at) = match_first!(&cards { [before @ .., twice, .., #twice, ..] => before.len() })
    {
        return Err(format!("`{}` is in the hand twice", words[at]).into());
    }
    let cards = cards.try_into().map_err(|_| format!("a hand has 5 cards, not {}", words.len()))?;
    Ok(writeln!(out, "{}", CLASSES[hand::classify(&cards) as usize])?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn the_census_has_the_known_counts() {
    // A debug build is too slow for every hand, so hands that differ only in suits share a class.
    let mut known = std::collections::BTreeMap::new();
    let counts = census(|cards @ &[(a, suit), (b, _), (c, _), (d, _), (e, _)]| {
        let is_flush = cards.iter().all(|card| card.1 == suit);
        let key = u64::from_be_bytes([a, b, c, d, e, is_flush.into(), 0, 0]);
        *known.entry(key).or_insert_with(|| hand::classify(cards))
    });
    assert_eq!(counts, [40, 624, 3744, 5108, 10_200, 54_912, 123_552, 1_098_240, 1_302_540]);
}

#[test]
fn a_hand_is_named_or_refused() {
    assert_eq!(cli::output(run, &["AS", "ks", "Qs", "JS", "10S"]), "straight flush\n");
    assert_eq!(cli::output(run, &["AS 2H 3S 4S 5S"]), "straight\n");
    assert_eq!(cli::output(run, &["KS AS 2H 3S 4S"]), "high card\n");
    assert_eq!(cli::output(run, &["AS as 3S 4S 5S"]), "error: `AS` is in the hand twice");
    assert_eq!(cli::output(run, &["AS"]), "error: a hand has 5 cards, not 1");
    assert!(cli::output(run, &["1♠"]).starts_with("error: `1♠` is not a card"));
}
