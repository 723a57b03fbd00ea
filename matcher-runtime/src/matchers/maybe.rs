//! `Option` as a target.

use super::Equals;

/// Matches an `Option`, and its content under the matcher `M`.
///
/// Rust's own `Some(p)` matches `p` under [`Auto`](crate::Auto); `some(p)` keeps to `M`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let found = match_first!(&Some(vec![2, 1]) as Maybe(Multiset(Eql)) {
///     none() => "nothing",
///     some(#[1, 2]) => "one and two",
///     else => "others",
/// });
/// assert_eq!(found, "one and two");
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Maybe<M>(pub M);

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an `Option`",
    label = "this pattern needs one"
)]
pub trait Optional {
    type Content;

    fn content(self) -> Option<Self::Content>;
}

impl<T> Optional for Option<T> {
    type Content = T;

    #[inline]
    fn content(self) -> Self {
        self
    }
}

impl<'a, T> Optional for &'a Option<T> {
    type Content = &'a T;

    #[inline]
    fn content(self) -> Option<&'a T> {
        self.as_ref()
    }
}

impl<M> Maybe<M> {
    /// The constructor `some(p)`.
    #[inline]
    pub fn some<T: Optional>(self, target: T) -> Option<((M, T::Content),)> {
        Some(((self.0, target.content()?),))
    }

    /// The constructor `none()`.
    #[inline]
    pub fn none<T: Optional>(self, target: T) -> Option<()> {
        target.content().is_none().then_some(())
    }
}

impl<M: Equals<T, V>, T, V> Equals<Option<T>, Option<V>> for Maybe<M> {
    #[inline]
    fn equals(&self, target: &Option<T>, value: &Option<V>) -> bool {
        match (target, value) {
            (Some(target), Some(value)) => self.0.equals(target, value),
            (target, value) => target.is_none() && value.is_none(),
        }
    }
}
