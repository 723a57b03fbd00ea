//! The target and the matcher of a call, and the two usual mistakes in them.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::{boxed::Box, string::String, vec::Vec};

use crate::collections::Collected;
use crate::ladder::ladder;
use crate::matchers::Auto;
use crate::types::Type;

/// A collection that a search would have to own.
pub trait Owned {}

impl<T> Owned for Vec<T> {}
impl<T, const N: usize> Owned for [T; N] {}
impl<T> Owned for Box<[T]> {}
impl<T> Owned for VecDeque<T> {}
impl<T> Owned for BTreeSet<T> {}
impl<K, V> Owned for BTreeMap<K, V> {}
impl<T> Owned for Collected<T> {}
impl Owned for String {}
#[cfg(feature = "std")]
impl<T, H> Owned for std::collections::HashSet<T, H> {}
#[cfg(feature = "std")]
impl<K, V, H> Owned for std::collections::HashMap<K, V, H> {}
#[cfg(feature = "std")]
impl<T> Owned for crate::Indexed<'_, T> {}

#[diagnostic::on_unimplemented(
    message = "a pattern borrows its target, but this `{Self}` is passed by value",
    label = "write `&` before it"
)]
pub trait Borrowed<U> {
    fn target(self) -> U;
}

#[diagnostic::on_unimplemented(
    message = "this matcher needs another one, for what is inside",
    label = "write it as in `Multiset(Eql)`"
)]
pub trait Complete<M> {
    fn matcher(self) -> M;
}

ladder! {
    /// What does the search start from?
    target:
    /// A `&mut` is read as a `&`.
    Reborrowed,
    /// A collection by value is a mistake.
    ByValue,
    AsGiven,
}

/// The same for a field, which may be packed.
#[inline]
pub fn target_at<X>(_: *const X) -> Reborrowed<X> {
    Reborrowed(core::marker::PhantomData)
}

impl<'a, T: ?Sized> Reborrowed<&'a mut T> {
    #[inline]
    pub fn target(&self, target: &'a mut T) -> &'a T {
        target
    }

    /// The type to coerce a variable to, so that a `&mut` is borrowed and not moved.
    #[inline]
    pub fn reborrowed<'b>(&self) -> Type<&'b T> {
        Type::NEW
    }
}

impl<T: Owned> ByValue<T> {
    pub fn target<U>(&self, target: T) -> U
    where
        T: Borrowed<U>,
    {
        target.target()
    }
}

impl<T> AsGiven<T> {
    #[inline]
    pub fn target(&self, target: T) -> T {
        target
    }

    #[inline]
    pub fn reborrowed(&self) -> Type<T> {
        Type::NEW
    }
}

ladder! {
    /// Is the matcher whole?
    matcher:
    /// `List` without its argument is a mistake.
    Unapplied,
    Applied,
}

impl<F: Fn(Auto) -> X, X> Unapplied<F> {
    pub fn matcher<M>(&self, matcher: F) -> M
    where
        F: Complete<M>,
    {
        matcher.matcher()
    }
}

impl<M> Applied<M> {
    #[inline]
    pub fn matcher(&self, matcher: M) -> M {
        matcher
    }
}
