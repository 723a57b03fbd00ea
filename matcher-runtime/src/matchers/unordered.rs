//! The matchers of unordered collections.

use core::hash::Hash;

use super::bag::{Bag, Seen};
use super::comparison::{Comparison, MakeMatcher};
use super::draws::Draws;
use super::elements::{EqualElements, compared_by_elements, equal_multisets, equal_sets};
use super::partners::Pairing;
use super::shortcut::Pick;
use super::subsets::Subsets;
use super::{Bind, Cons, Equals, Join, Length, Nil};
use crate::collections::{Collection, Container, Source, Taken, Unordered, View, ViewOf};

/// Matches a collection in any order, and its elements under `M`.
///
/// Elements differ by position, so equal ones repeat a result; see [`Distinct`].
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let twice = match_all!(&[2, 8, 2] as Multiset(Eql) { [&x, #x, ..] => x });
/// assert_eq!(twice.collect::<Vec<_>>(), [2, 2]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Multiset<M>(pub M);

/// A [`Multiset`] that tries only the first of equal (`Hash + Eq`) elements.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let twice = match_all!(&[2, 8, 2] as Distinct(Eql) { [&x, #x, ..] => x });
/// assert_eq!(twice.collect::<Vec<_>>(), [2]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Distinct<M>(pub M);

/// Matches a collection in any order, and takes nothing out of it.
///
/// The rest is always the whole set, so an element can be used again, and a
/// closed pattern such as `[a, b]` never matches. End the pattern with `..`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let sums = match_all!(&[1, 10] as Set(Eql) { [x, y, ..] => x + y });
/// assert_eq!(sums.collect::<Vec<_>>(), [2, 11, 11, 20]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Set<M>(pub M);

impl<M: Clone, T> Bag<T> for Multiset<M> {
    type Element = M;
    type After<K: Taken> = K::More;
    type Seen = ();

    #[inline]
    fn element(&self) -> &M {
        &self.0
    }

    #[inline]
    fn after<K: Taken>(taken: &K, id: usize) -> K::More {
        taken.with(id)
    }
}

impl<M: Clone, T: Clone + Hash + Eq> Bag<T> for Distinct<M> {
    type Element = M;
    type After<K: Taken> = K::More;
    type Seen = Seen<T>;

    const SKIPS_DUPLICATES: bool = true;

    #[inline]
    fn element(&self) -> &M {
        &self.0
    }

    #[inline]
    fn after<K: Taken>(taken: &K, id: usize) -> K::More {
        taken.with(id)
    }

    #[inline]
    fn previous(seen: &mut Seen<T>, item: &T, position: usize) -> Option<usize> {
        seen.record(item, position)
    }

    #[inline]
    fn has_skipped(seen: &Seen<T>) -> bool {
        seen.has_duplicate
    }
}

impl<M: Clone, T> Bag<T> for Set<M> {
    type Element = M;
    type After<K: Taken> = K;
    type Seen = ();

    const REMOVES: bool = false;

    #[inline]
    fn element(&self) -> &M {
        &self.0
    }

    #[inline]
    fn after<K: Taken>(taken: &K, _: usize) -> K {
        taken.clone()
    }
}

macro_rules! constructors {
    ($bag:ident, $equal:ident, $pairing:ident) => {
        impl<M> $bag<M> {
            /// The constructor `rjoin(subset, rest)`: `join` with the largest subsets first.
            pub fn rjoin<C: Collection>(
                self,
                target: C,
            ) -> Subsets<Self, <C::Source as Source>::Base>
            where
                Self: Bag<C::Item>,
            {
                Subsets::new(self, View::new(target), true)
            }
        }

        impl<M, C: Collection> Nil<C> for $bag<M> {
            #[inline]
            fn nil(self, target: C) -> Option<()> {
                (target.len_up_to(1) == 0).then_some(())
            }
        }

        impl<M, C: Collection> Cons<C> for $bag<M>
        where
            Self: Bag<C::Item>,
        {
            type Ways = Draws<Self, C::Source, C::Taken>;

            #[inline]
            fn cons(self, target: C) -> Self::Ways {
                Draws::new(self, target.into_rest())
            }
        }

        impl<M, C: Collection> Pick<C> for $bag<M>
        where
            Self: Bag<C::Item>,
        {
            type Ways = Draws<Self, C::Source, C::Taken>;

            #[inline]
            fn pick(self, target: C) -> Self::Ways {
                self.cons(target)
            }
        }

        impl<M, C: Collection> Join<C> for $bag<M>
        where
            Self: Bag<C::Item>,
        {
            type Order = Unordered;
            type Ways = Subsets<Self, <C::Source as Source>::Base>;

            #[inline]
            fn join(self, target: C) -> Self::Ways {
                Subsets::new(self, View::new(target), false)
            }
        }

        impl<M, C: Collection> Bind<C> for $bag<M> {
            type Bound = ViewOf<C>;

            #[inline]
            fn bind(&self, target: C) -> ViewOf<C> {
                View::new(target)
            }
        }

        impl<M, T, V> Equals<T, V> for $bag<M>
        where
            M: EqualElements<T::Form, V::Form>,
            T: Container + ?Sized,
            V: Container + ?Sized,
        {
            #[inline]
            fn equals(&self, target: &T, value: &V) -> bool {
                $equal(&self.0, target.source(), value.source())
            }

            compared_by_elements!(Some(Pairing::$pairing));
        }
    };
}

constructors!(Multiset, equal_multisets, OneToOne);
constructors!(Distinct, equal_multisets, OneToOne);
constructors!(Set, equal_sets, Covering);
