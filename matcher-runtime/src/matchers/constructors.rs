//! Whether a constructor is this crate's own, or may be a user's.
//!
//! A pass may run only the first kind where the plain search would not.

use matcher_macros::name;

use crate::collections::{Collection, Source};
use crate::ladder::ladder;
use crate::matchers::{Auto, Distinct, List, Maybe, Multiset, Set};

const fn is_among(wanted: u64, mut names: &[u64]) -> bool {
    while let [first, rest @ ..] = names {
        if *first == wanted {
            return true;
        }
        names = rest;
    }
    false
}

/// A matcher with constructors on `T` that no user wrote. A user may have added others.
pub trait OwnConstructors<T> {
    /// Each one's number, from `name!`.
    const NAMES: &'static [u64];
}

macro_rules! collection_matchers {
    ($($matcher:ident $(<$element:ident>)?: $($name:literal)*;)*) => {$(
        impl<C: Collection, $($element)?> OwnConstructors<C> for $matcher $(<$element>)? {
            const NAMES: &'static [u64] = &[$(name!($name)),*];
        }
    )*};
}

collection_matchers! {
    Auto: "nil" "cons" "snoc" "join" "rjoin";
    List<M>: "nil" "cons" "snoc" "join" "rjoin";
    Multiset<M>: "nil" "cons" "join" "rjoin";
    Distinct<M>: "nil" "cons" "join" "rjoin";
    Set<M>: "nil" "cons" "join" "rjoin";
}

impl<M, T> OwnConstructors<T> for Maybe<M> {
    const NAMES: &'static [u64] = &[name!("some"), name!("none")];
}

ladder! {
    /// May a pass call a constructor on this matching atom?
    constructor: Known, Unknown
}

impl<M: OwnConstructors<T>, T> Known<(M, T)> {
    #[inline]
    pub fn is_own<const NAME: u64>(&self) -> bool {
        const { is_among(NAME, M::NAMES) }
    }
}

impl<M, C: Collection> Known<(M, C)> {
    /// Whether a look ahead would read input that no arm may need.
    #[inline]
    pub fn is_lazy(&self) -> bool {
        C::Source::IS_LAZY
    }
}

impl<A> Unknown<A> {
    #[inline]
    pub fn is_own<const NAME: u64>(&self) -> bool {
        false
    }

    #[inline]
    pub fn is_lazy(&self) -> bool {
        false
    }
}
