//! What the target, a variable and a hole become.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::{boxed::Box, string::String, vec::Vec};

use super::Probe;
use crate::collections::{Collected, Collection, Rest, Source, Taken, View};
use crate::engine::Type;
use crate::matchers::{Auto, AutoOf, Bind, ByOrder};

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

impl<'a, T: ?Sized> Probe<&'a mut T, 0> {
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

impl<T: Owned> Probe<T, 1> {
    /// Reached only to report the mistake.
    pub fn target<U>(&self, target: T) -> U
    where
        T: Borrowed<U>,
    {
        target.target()
    }
}

impl<F: Fn(Auto) -> X, X> Probe<F, 1> {
    /// Reached only to report a matcher such as `List`, without its argument.
    pub fn matcher<M>(&self, matcher: F) -> M
    where
        F: Complete<M>,
    {
        matcher.matcher()
    }
}

impl<T> Probe<T, 2> {
    #[inline]
    pub fn target(&self, target: T) -> T {
        target
    }

    #[inline]
    pub fn matcher(&self, matcher: T) -> T {
        matcher
    }

    #[inline]
    pub fn reborrowed(&self) -> Type<T> {
        Type::NEW
    }
}

impl<M: Bind<T>, T> Probe<(M, T), 0> {
    #[inline]
    pub fn bind(&self, (matcher, target): (M, T)) -> M::Bound {
        matcher.bind(target)
    }
}

impl<M, S: Source, K: Taken> Probe<(M, Rest<S, K>), 0> {
    /// The target in a form that any matcher may be given.
    #[inline]
    pub fn public(&self, (_, rest): (M, Rest<S, K>)) -> View<S::Base> {
        rest.into_view()
    }
}

impl<M, T> Probe<(M, T), 1> {
    #[inline]
    pub fn bind(&self, (_, target): (M, T)) -> T {
        target
    }

    #[inline]
    pub fn public(&self, (_, target): (M, T)) -> T {
        target
    }
}

#[diagnostic::on_unimplemented(
    message = "`&` copies what it matches, but `{Self}` is not `Copy`",
    label = "drop the `&` to bind a reference"
)]
pub trait Copied: Copy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> Copied for T {}

impl<M, T: ?Sized> Probe<(M, &T), 0> {
    #[inline]
    pub fn copied(&self, (matcher, target): (M, &T)) -> (M, T)
    where
        T: Copied,
    {
        (matcher, *target)
    }
}

impl<C: Collection<Source: Source<Order: ByOrder>>> Probe<(Auto, C), 0> {
    /// The atom under the matcher that a rest of it would have.
    #[inline]
    pub fn as_rest(&self, (_, target): (Auto, C)) -> (AutoOf<C::Source>, C) {
        (Default::default(), target)
    }
}

impl<A> Probe<A, 1> {
    #[inline]
    pub fn copied(&self, atom: A) -> A {
        atom
    }

    #[inline]
    pub fn as_rest(&self, atom: A) -> A {
        atom
    }
}

impl<T> Type<T> {
    /// A place where a value is coerced to `T`.
    #[inline]
    pub fn coerce(self, value: T) -> T {
        value
    }
}

impl<M, T> Type<(M, T)> {
    /// The same for a loop's hole, which must meet the loop's target. Errors show the name.
    #[inline]
    pub fn hole_with_the_type_of_the_loops_target(self, matcher: M, target: T) -> (M, T) {
        (matcher, target)
    }
}

/// Gives the closure of `?(…)` its parameter's type.
#[inline]
pub fn holds<T>(target: T, predicate: impl FnOnce(T) -> bool) -> bool {
    predicate(target)
}

#[inline]
pub fn collected<T>() -> Collected<T> {
    Collected::new()
}

#[inline]
pub fn append<T>(collected: Collected<T>, element: T) -> Collected<T> {
    collected.with(element)
}

/// The iterator of a `for`. Each branch of the search goes on with its own clone.
#[inline]
pub fn repetitions<I: IntoIterator<IntoIter: Clone>>(items: I) -> I::IntoIter {
    items.into_iter()
}
