//! Two small types that all layers use.

use core::marker::PhantomData;

/// Carries a state's type from one closure to the next, so that inference runs
/// left to right and no closure needs an annotation.
pub struct Type<T>(PhantomData<fn(T) -> T>);

impl<T> Type<T> {
    pub const NEW: Self = Self(PhantomData);

    #[inline]
    pub fn of(_: &T) -> Self {
        Self::NEW
    }

    /// A place where a value is coerced to `T`.
    #[inline]
    pub fn coerce(self, value: T) -> T {
        value
    }
}

impl<T> Clone for Type<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Type<T> {}

/// One of two things: the state after a `|`, or a reference to a member of a family.
#[derive(Clone, Copy)]
pub enum Either<L, R> {
    Left(L),
    Right(R),
}
