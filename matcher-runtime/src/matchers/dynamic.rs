//! Matchers whose targets have a kind only at run time, as a JSON value does.

use super::List;
use crate::ladder::ladder;

/// A matcher under which some targets are lists, and others are not.
pub trait AsList<T>: Sized {
    type Items: Default;

    fn items(target: &T) -> Option<Self::Items>;
}

ladder! {
    /// What is this matching atom to a slice pattern that needs more than its constructors?
    listing: IfItIsAList, AlwaysAList
}

impl<M: AsList<T>, T> IfItIsAList<(M, T)> {
    #[inline]
    pub fn is_list(&self, (_, target): &(M, T)) -> bool {
        M::items(target).is_some()
    }

    #[inline]
    pub fn as_list(&self, (matcher, target): (M, T)) -> (List<M>, M::Items) {
        (List(matcher), M::items(&target).unwrap_or_default())
    }
}

impl<A> AlwaysAList<A> {
    #[inline]
    pub fn is_list(&self, _: &A) -> bool {
        true
    }

    #[inline]
    pub fn as_list(&self, atom: A) -> A {
        atom
    }
}

/// A matcher that compares a target with any type of integer.
pub trait AnyInteger {}

ladder! {
    /// Which type has an integer literal that is too large for the `i32` that Rust would fall back to?
    widening: Widest, Inferred
}

impl<M: AnyInteger, T: ?Sized> Widest<(&M, &T, &i128)> {
    #[inline]
    pub fn settle(&self) {}
}

impl<X> Inferred<X> {
    #[inline]
    pub fn settle(&self) {}
}
