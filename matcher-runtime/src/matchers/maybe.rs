//! `Option` as a target.

use alloc::{boxed::Box, rc::Rc, sync::Arc};

use super::Equals;
use super::comparison::{Comparison, MakeMatcher};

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

/// An `Option`, or a pointer to one.
#[diagnostic::on_unimplemented(message = "`{Self}` is not an `Option`")]
pub trait HoldsOption {
    type Content;

    fn option(&self) -> &Option<Self::Content>;
}

impl<T> HoldsOption for Option<T> {
    type Content = T;

    #[inline]
    fn option(&self) -> &Self {
        self
    }
}

macro_rules! look_through {
    ($($pointer:ident),*) => {$(
        impl<P: HoldsOption> HoldsOption for $pointer<P> {
            type Content = P::Content;

            #[inline]
            fn option(&self) -> &Option<P::Content> {
                P::option(self)
            }
        }
    )*};
}

look_through!(Box, Rc, Arc);

#[inline]
fn equal_options<'t, T, V>(
    target: &'t Option<T>,
    value: &'t Option<V>,
    equal: impl FnOnce(&'t T, &'t V) -> bool,
) -> bool {
    match (target, value) {
        (Some(target), Some(value)) => equal(target, value),
        (target, value) => target.is_none() && value.is_none(),
    }
}

macro_rules! equalities {
    ($([$($generics:tt)*] $target:ty, $value:ty => $ours:ty, $theirs:ty;)*) => {$(
        impl<M: Equals<$ours, $theirs>, $($generics)*> Equals<$target, $value> for Maybe<M> {
            #[inline]
            fn equals(&self, target: &$target, value: &$value) -> bool {
                equal_options(target.option(), value.option(), |target, value| self.0.equals(target, value))
            }

            const DESCENDS: bool = M::DESCENDS;

            #[inline]
            fn compare_within<'t>(make: impl MakeMatcher<Self> + 't, target: &'t $target, value: &'t $value, comparison: &mut Comparison<'t>) -> bool
            where
                Self: 't,
            {
                equal_options(target.option(), value.option(), |target, value| {
                    M::compare_within(move || make().0, target, value, comparison)
                })
            }
        }
    )*};
}

// One impl for all that hold an `Option` would overlap with a user's own for `Maybe`.
equalities! {
    [T, V] Option<T>, Option<V> => T, V;
    [T: HoldsOption, V: HoldsOption] Box<T>, Box<V> => T::Content, V::Content;
    [T: HoldsOption, V: HoldsOption] Rc<T>, Rc<V> => T::Content, V::Content;
    [T: HoldsOption, V: HoldsOption] Arc<T>, Arc<V> => T::Content, V::Content;
}
