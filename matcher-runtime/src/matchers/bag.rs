//! The matchers of unordered collections.

use core::hash::Hash;

use hashbrown::HashMap;

use super::elements::{EqualElements, equal_multisets, equal_sets};
use super::picks::Picks;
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

/// The two ways in which the unordered matchers differ.
pub trait Bag: Clone {
    type Element: Clone;
    /// The ids that are out after one more `cons`.
    type After<K: Taken>: Taken;

    /// Whether taking an element removes it.
    const REMOVES: bool;

    fn element(&self) -> &Self::Element;
    fn after<K: Taken>(taken: &K, id: usize) -> Self::After<K>;
}

/// How a bag tells that an element repeats an earlier one.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot tell elements of type `{T}` apart")]
pub trait Repeats<T>: Bag {
    type Seen: Default;

    const SKIPS_REPEATS: bool;

    /// Records an element, and gives the position of the last equal one.
    fn previous(seen: &mut Self::Seen, item: &T, position: usize) -> Option<usize>;
}

macro_rules! keeps_repeats {
    ($($bag:ident),*) => {$(
        impl<M: Clone, T> Repeats<T> for $bag<M> {
            type Seen = ();

            const SKIPS_REPEATS: bool = false;

            #[inline]
            fn previous((): &mut (), _: &T, _: usize) -> Option<usize> {
                None
            }
        }
    )*};
}

keeps_repeats!(Multiset, Set);

/// The first few distinct elements stay inline, so a small search does not allocate.
pub struct Seen<T> {
    first: [Option<(T, usize)>; 8],
    others: Option<HashMap<T, usize>>,
}

impl<T> Default for Seen<T> {
    #[inline]
    fn default() -> Self {
        Self { first: [const { None }; 8], others: None }
    }
}

impl<M: Clone, T: Clone + Hash + Eq> Repeats<T> for Distinct<M> {
    type Seen = Seen<T>;

    const SKIPS_REPEATS: bool = true;

    #[inline]
    fn previous(seen: &mut Seen<T>, item: &T, position: usize) -> Option<usize> {
        for slot in &mut seen.first {
            match slot {
                Some((known, last)) if known == item => {
                    return Some(core::mem::replace(last, position));
                }
                Some(_) => {}
                None => {
                    *slot = Some((item.clone(), position));
                    return None;
                }
            }
        }
        seen.others.get_or_insert_default().insert(item.clone(), position)
    }
}

macro_rules! bag {
    ($bag:ident, $equal:ident, $removes:literal, $after:ty, |$taken:ident, $id:pat_param| $next:expr) => {
        impl<M: Clone> Bag for $bag<M> {
            type Element = M;
            type After<K: Taken> = $after;

            const REMOVES: bool = $removes;

            #[inline]
            fn element(&self) -> &M {
                &self.0
            }

            #[inline]
            fn after<K: Taken>($taken: &K, $id: usize) -> $after {
                $next
            }
        }

        impl<M> $bag<M> {
            /// The constructor `rjoin(subset, rest)`: `join` with the largest subsets first.
            pub fn rjoin<C: Collection>(
                self,
                target: C,
            ) -> Subsets<Self, <C::Source as Source>::Base>
            where
                Self: Repeats<C::Item>,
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
            Self: Repeats<C::Item>,
        {
            type Ways = Picks<Self, C::Source, C::Taken>;

            #[inline]
            fn cons(self, target: C) -> Self::Ways {
                Picks::new(self, target.into_rest())
            }
        }

        impl<M, C: Collection> Pick<C> for $bag<M>
        where
            Self: Repeats<C::Item>,
        {
            type Ways = Picks<Self, C::Source, C::Taken>;

            #[inline]
            fn pick(self, target: C) -> Self::Ways {
                self.cons(target)
            }
        }

        impl<M, C: Collection> Join<C> for $bag<M>
        where
            Self: Repeats<C::Item>,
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
        }
    };
}

bag!(Multiset, equal_multisets, true, K::More, |taken, id| taken.with(id));
bag!(Distinct, equal_multisets, true, K::More, |taken, id| taken.with(id));
bag!(Set, equal_sets, false, K, |taken, _| taken.clone());
