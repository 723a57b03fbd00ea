//! Whether a comparison with a literal may run code of the user's. A pass may make only the other kind where the
//! plain search would not.

use crate::ladder::ladder;
use crate::matchers::shortcut::PlainEquality;
use crate::matchers::{List, Scalar};
use crate::terms::AsTerm;

/// A matcher of this crate that compares a literal by other means than `==`.
pub trait BuiltInEquality {}

ladder! {
    /// May a pass compare this matching atom with a literal?
    literal:
    /// These come first, since a type that is not settled yet passes any rung.
    OfANumber, OfABorrowedNumber,
    /// Only a user can have given a term an `==` with a literal.
    OfATerm,
    ByOperator, OfText, OfNumbers, ByThisCrate, ByOwnEquality
}

macro_rules! rungs {
    ($($rung:ident: [$($generics:tt)*] $atom:ty => $is_plain:literal;)*) => {$(
        impl<$($generics)*> $rung<$atom> {
            #[inline]
            pub fn is_plain(&self) -> bool {
                $is_plain
            }
        }
    )*};
}

rungs! {
    OfANumber: [M: PlainEquality, T: Scalar] (M, T) => true;
    OfABorrowedNumber: [M: PlainEquality, T: Scalar] (M, &T) => true;
    OfATerm: [M, T: AsTerm] (M, T) => false;
    ByOperator: [M: PlainEquality, T] (M, T) => true;
    OfText: [M: PlainEquality] (List<M>, &str) => true;
    OfNumbers: [M: PlainEquality, T: Scalar] (List<M>, &[T]) => true;
    ByThisCrate: [M: BuiltInEquality, T] (M, T) => true;
    ByOwnEquality: [M, T] (M, T) => false;
}
