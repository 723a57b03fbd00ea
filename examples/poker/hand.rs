//! Cards, and the one match that classifies a hand.

use matcher_runtime::prelude::*;

/// A rank from 2 to 14, which is the ace, and a suit from 0 to 3.
pub type Card = (u8, u8);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    StraightFlush,
    FourOfAKind,
    FullHouse,
    Flush,
    Straight,
    ThreeOfAKind,
    TwoPairs,
    Pair,
    HighCard,
}

/// The rank below this one. Below the two is the ace, playing low.
pub fn below(rank: u8) -> u8 {
    if rank == 2 { 14 } else { rank - 1 }
}

pub fn classify(hand: &[Card; 5]) -> Class {
    match_first!(hand as Multiset((Eql, Eql)) {
        [(&n @ 5.., &s), (#(n - 1), #s), (#(n - 2), #s), (#(n - 3), #s), (#(below(n - 3)), #s)]
            => Class::StraightFlush,
        [(&n, _), (#n, _), (#n, _), (#n, _), _] => Class::FourOfAKind,
        [(&n, _), (#n, _), (#n, _), (&m, _), (#m, _)] => Class::FullHouse,
        [(_, &s), (_, #s), (_, #s), (_, #s), (_, #s)] => Class::Flush,
        [(&n @ 5.., _), (#(n - 1), _), (#(n - 2), _), (#(n - 3), _), (#(below(n - 3)), _)]
            => Class::Straight,
        [(&n, _), (#n, _), (#n, _), ..] => Class::ThreeOfAKind,
        [(&n, _), (#n, _), (&m, _), (#m, _), _] => Class::TwoPairs,
        [(&n, _), (#n, _), ..] => Class::Pair,
        else => Class::HighCard,
    })
}

pub fn deck() -> Vec<Card> {
    (2..=14).flat_map(|rank| (0..4).map(move |suit| (rank, suit))).collect()
}

/// Every way to draw five of the cards.
pub fn hands(cards: &[Card]) -> impl Iterator<Item = [Card; 5]> {
    match_all!(cards as List(Eql) {
        [.., &a, .., &b, .., &c, .., &d, .., &e, ..] => [a, b, c, d, e],
    })
}
