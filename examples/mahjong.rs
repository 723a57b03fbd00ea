//! Whether a mahjong hand is complete: `mahjong 123m 456p 789s 111z 22z`.
//!
//! Digits come before their suit: `m`, `p` or `s`, or `z` for the seven honours.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;

use matcher_runtime::prelude::*;

/// A suit and a number.
type Tile = (char, u32);

pattern! {
    fn pair(tile, rest) = [tile & first, #first, rest @ ..];
    fn triplet(rest) = pair!(tile, [#tile, rest @ ..]);
    /// Three numbers in a row. Honours make no runs.
    fn run(rest) = [(suit & !'z', n), (#suit, #(n + 1)), (#suit, #(n + 2)), rest @ ..];
}

fn verdict(hand: &[Tile]) -> &'static str {
    match_first!(hand as Distinct((Eql, Eql)) {
        pair!(_, for _ in 0..4 { run!(continue) | triplet!(continue) } then [])
            => "complete: a pair and four sets",
        // Four of one tile do not count as two pairs.
        for _ in 0..7 { pair!(tile, ![#tile, ..] & continue) } then [] => "complete: seven pairs",
        else => "not complete",
    })
}

fn tiles(text: &str) -> Result<Vec<Tile>, String> {
    let mut hand = Vec::new();
    for group in text.split_inclusive(|c: char| !c.is_ascii_digit()) {
        let tiles = match_first!(group {
            [numbers @ ..(1..), suit @ ('m' | 'p' | 's')] & ![.., '0', ..]
            | [numbers @ ..(1..), suit @ 'z'] & ![.., '0' | '8' | '9', ..]
                => numbers.chars().filter_map(|n| n.to_digit(10)).map(move |n| (suit, n)),
        });
        hand.extend(
            tiles.ok_or(format!("`{group}`: write 1 to 9 and m, p or s, or 1 to 7 and z"))?,
        );
    }
    match_first!(&hand as Multiset(Eql) {
        _ if hand.len() != 14 => Err(format!("a hand has 14 tiles, not {}", hand.len())),
        [tile @ (suit, n), #tile, #tile, #tile, #tile, ..] => Err(format!("there are only four {n}{suit}")),
        else => Ok(hand),
    })
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let given = arguments.concat().replace(' ', "").to_lowercase();
    let hand = if given.is_empty() { "11123455678999m" } else { &given };
    Ok(writeln!(out, "{hand}: {}", verdict(&tiles(hand)?))?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn hands_are_judged() {
    let judge = |hand| cli::output(run, &[hand]).split_once(": ").unwrap().1.trim().to_owned();
    assert_eq!(judge("11123455678999m"), "complete: a pair and four sets");
    assert_eq!(judge("321m 456p 789s 111z 22z"), "complete: a pair and four sets");
    assert_eq!(judge("1133m 5577p 99s 1122z"), "complete: seven pairs");
    assert_eq!(judge("1111m 5577p 99s 1122z"), "not complete");
    assert_eq!(judge("123m 456p 789s 123z 55z"), "not complete");
    assert_eq!(judge("12m"), "a hand has 14 tiles, not 2");
    assert_eq!(judge("11111m 123456789p"), "there are only four 1m");
    assert!(judge("89z").starts_with("`89z`: write"));
}
