//! Rust's own patterns. Deref coercion finds their type behind any pointer.

use super::Probe;
use crate::engine::Type;

/// A value to match a pattern against in dead code, which infers the pattern's type.
#[inline]
pub fn witness<'a, T>() -> Option<&'a T> {
    None
}

impl<'a, T: ?Sized> Probe<&'a T, 0> {
    /// The type that the target is coerced to.
    #[inline]
    pub fn native<N>(&self, _: Option<&N>) -> Type<&'a N> {
        Type::NEW
    }

    /// The same for a constant, which is probed in place of the target.
    #[inline]
    pub fn constant<'b>(&self) -> Type<&'b T> {
        Type::NEW
    }

    /// A reference to a place of the constant's type.
    #[inline]
    pub fn place<'b, R>(&self, reference: &'b R) -> &'b R {
        reference
    }
}

impl<T> Probe<T, 1> {
    #[inline]
    pub fn native<N>(&self, _: Option<&N>) -> Type<N> {
        Type::NEW
    }

    #[inline]
    pub fn constant<'b>(&self) -> Type<&'b T> {
        Type::NEW
    }

    #[inline]
    pub fn place<'b, N>(&self, reference: &&'b N) -> &'b N {
        reference
    }
}
