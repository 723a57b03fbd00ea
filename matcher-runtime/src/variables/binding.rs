//! Converts the target of a matching atom for a variable, a predicate or another matcher. For example, the
//! rest of a multiset becomes a [`View`].

use crate::collections::{Rest, Source, Taken, View};
use crate::ladder::ladder;
use crate::matchers::Bind;

ladder! {
    /// What does a variable bind?
    binding: ByMatcher, Unconverted
}

impl<M: Bind<T>, T> ByMatcher<(M, T)> {
    #[inline]
    pub fn bind(&self, (matcher, target): (M, T)) -> M::Bound {
        matcher.bind(target)
    }
}

impl<M, T> Unconverted<(M, T)> {
    #[inline]
    pub fn bind(&self, (_, target): (M, T)) -> T {
        target
    }
}

ladder! {
    /// What is the target, in a form that any matcher may be given?
    publishing:
    /// The rest of a multiset has a private type.
    AsView,
    AlreadyPublic,
}

impl<M, S: Source, K: Taken> AsView<(M, Rest<S, K>)> {
    #[inline]
    pub fn public(&self, (_, rest): (M, Rest<S, K>)) -> View<S::Base> {
        rest.into_view()
    }
}

impl<M, T> AlreadyPublic<(M, T)> {
    #[inline]
    pub fn public(&self, (_, target): (M, T)) -> T {
        target
    }
}

/// Gives the closure of `?(…)` its parameter's type.
#[inline]
pub fn holds<T>(target: T, predicate: impl FnOnce(T) -> bool) -> bool {
    predicate(target)
}

/// What `match_first!` gives if the arm that matched has no result.
#[cold]
pub fn absurd<T>() -> T {
    unreachable!()
}
