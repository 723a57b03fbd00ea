//! Whether a comparison with a literal may run code of the user's. A pass may make only the other kind where the
//! plain search would not.

use crate::ladder::ladder;
use crate::matchers::Scalar;
use crate::matchers::shortcut::PlainEquality;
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
    ByOperator, ByThisCrate, ByOwnEquality
}

macro_rules! rungs {
    ($($rung:ident: [$($generics:tt)*] $target:ty => $is_plain:literal;)*) => {$(
        impl<$($generics)*> $rung<(M, $target)> {
            #[inline]
            pub fn is_plain(&self) -> bool {
                $is_plain
            }
        }
    )*};
}

rungs! {
    OfANumber: [M: PlainEquality, T: Scalar] T => true;
    OfABorrowedNumber: [M: PlainEquality, T: Scalar] &T => true;
    OfATerm: [M, T: AsTerm] T => false;
    ByOperator: [M: PlainEquality, T] T => true;
    ByThisCrate: [M: BuiltInEquality, T] T => true;
    ByOwnEquality: [M, T] T => false;
}
