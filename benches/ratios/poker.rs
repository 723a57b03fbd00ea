//! The poker example against the nested loops that its arms mean.

#[path = "../../examples/poker/hand.rs"]
mod hand;

use hand::{Card, Class, below};

use crate::case::{self, Case, LOOPS};

/// Nested loops, each over the positions that the outer ones have not taken.
macro_rules! find {
    ($hand:ident [$($taken:ident)*] => $class:expr) => { return $class };
    ($hand:ident [$($taken:ident)*] $card:pat if $test:expr; $($more:tt)*) => {
        for (at, &$card) in $hand.iter().enumerate() {
            if $(at != $taken &&)* $test {
                find!($hand [$($taken)* at] $($more)*);
            }
        }
    };
}

#[rustfmt::skip]
fn by_loops(hand: &[Card; 5]) -> Class {
    find!(hand [] (n, s) if n >= 5; c if c == (n - 1, s); c if c == (n - 2, s); c if c == (n - 3, s);
        c if c == (below(n - 3), s); => Class::StraightFlush);
    find!(hand [] (n, _) if true; c if c.0 == n; c if c.0 == n; c if c.0 == n; => Class::FourOfAKind);
    find!(hand [] (n, _) if true; c if c.0 == n; c if c.0 == n; (m, _) if true; c if c.0 == m; => Class::FullHouse);
    find!(hand [] (_, s) if true; c if c.1 == s; c if c.1 == s; c if c.1 == s; c if c.1 == s; => Class::Flush);
    find!(hand [] (n, _) if n >= 5; c if c.0 == n - 1; c if c.0 == n - 2; c if c.0 == n - 3;
        c if c.0 == below(n - 3); => Class::Straight);
    find!(hand [] (n, _) if true; c if c.0 == n; c if c.0 == n; => Class::ThreeOfAKind);
    find!(hand [] (n, _) if true; c if c.0 == n; (m, _) if true; c if c.0 == m; => Class::TwoPairs);
    find!(hand [] (n, _) if true; c if c.0 == n; => Class::Pair);
    Class::HighCard
}

pub fn cases() -> Vec<Case> {
    case::cases(
        (LOOPS, "poker, first"),
        &[259_896, 2_598_960],
        |count| hand::hands(&hand::deck()).step_by(2_598_960 / count).collect::<Vec<_>>(),
        |hands| hands.iter().map(|cards| 1 << hand::classify(cards) as u8).sum(),
        |hands| hands.iter().map(|cards| 1 << by_loops(cards) as u8).sum(),
    )
}
