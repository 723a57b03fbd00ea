//! What the walk over the arms' shared tests asks of the types.
//!
//! The walk may reach a test before the plain search would, or where that never would. It then
//! runs only this crate's code, and leaves a user's constructor or equality to the arm.

use super::ladder::ladder;
use crate::collections::{Collection, Source};
use crate::engine::Type;
use crate::matchers::shortcut::{PlainEquality, Ways};
use crate::matchers::{Auto, Distinct, List, Maybe, Multiset, Set};

impl<W: Ways> Type<W> {
    #[inline]
    pub fn is_deterministic(self) -> bool {
        W::AT_MOST_ONE
    }
}

/// A constructor's name as a const argument: its FNV-1a hash.
pub const fn name(text: &str) -> u64 {
    let (mut hash, mut bytes) = (0xcbf2_9ce4_8422_2325_u64, text.as_bytes());
    while let [byte, rest @ ..] = bytes {
        (hash, bytes) = ((hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3), rest);
    }
    hash
}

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
    /// Each one's [`name`].
    const NAMES: &'static [u64];
}

macro_rules! collection_matchers {
    ($($matcher:ident $(<$element:ident>)?: $($name:literal)*;)*) => {$(
        impl<C: Collection, $($element)?> OwnConstructors<C> for $matcher $(<$element>)? {
            const NAMES: &'static [u64] = &[$(name($name)),*];
        }
    )*};
}

collection_matchers! {
    Auto: "nil" "cons" "snoc";
    List<M>: "nil" "cons" "snoc";
    Multiset<M>: "nil";
    Distinct<M>: "nil";
    Set<M>: "nil";
}

impl<M, T> OwnConstructors<T> for Maybe<M> {
    const NAMES: &'static [u64] = &[name("some"), name("none")];
}

ladder! {
    /// May the walk call a constructor on this matching atom?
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

ladder! {
    /// May the walk compare this matching atom with a literal?
    literal: ByOperator, ByOwnEquality
}

impl<M: PlainEquality, T> ByOperator<(M, T)> {
    #[inline]
    pub fn is_plain(&self) -> bool {
        true
    }
}

impl<A> ByOwnEquality<A> {
    #[inline]
    pub fn is_plain(&self) -> bool {
        false
    }
}
