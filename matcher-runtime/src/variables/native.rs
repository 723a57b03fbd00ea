//! Rust's own patterns. Deref coercion finds their type behind any pointer.

use crate::ladder::ladder;
use crate::matchers::{Fields, Spread};
use crate::types::Type;

/// The atoms of a tuple's fields.
#[inline]
pub fn tuple<M: Spread<T::Tuple>, T: Fields>((matcher, target): (M, T)) -> M::Atoms {
    matcher.spread(target.fields())
}

/// A value to match a pattern against in dead code, which infers the pattern's type.
#[inline]
pub fn witness<'a, T>() -> Option<&'a T> {
    None
}

ladder! {
    /// Which type is the target coerced to, for a variant or a struct of the witness's type?
    native: ByReference, ByValue
}

impl<'a, T: ?Sized> ByReference<&'a T> {
    #[inline]
    pub fn like<N>(&self, _: Option<&N>) -> Type<&'a N> {
        Type::NEW
    }
}

impl<T> ByValue<T> {
    #[inline]
    pub fn like<N>(&self, _: Option<&N>) -> Type<N> {
        Type::NEW
    }
}

ladder! {
    /// The same for a constant, which is probed in place of the target.
    constant:
    /// Such as a `&str`.
    Reference,
    Value,
}

impl<T: ?Sized> Reference<&T> {
    #[inline]
    pub fn borrowed<'b>(&self) -> Type<&'b T> {
        Type::NEW
    }

    /// A reference to a place of the constant's type.
    #[inline]
    pub fn place<'b, R>(&self, reference: &'b R) -> &'b R {
        reference
    }
}

impl<T> Value<T> {
    #[inline]
    pub fn borrowed<'b>(&self) -> Type<&'b T> {
        Type::NEW
    }

    #[inline]
    pub fn place<'b, N>(&self, reference: &&'b N) -> &'b N {
        reference
    }
}
