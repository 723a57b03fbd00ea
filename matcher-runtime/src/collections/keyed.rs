//! Sets and maps. An element's id is its address, which a lookup also yields.

use alloc::collections::{BTreeMap, BTreeSet, btree_map, btree_set};
use alloc::vec::Vec;
use core::borrow::Borrow;
#[cfg(feature = "std")]
use std::{
    collections::{HashMap, HashSet, hash_map, hash_set},
    hash::{BuildHasher, Hash},
};

use super::source::base_source;
use super::{
    ByElement, ByKey, Container, Entry, Lookup, Offsets, Parts, Places, Source, Unordered, View,
    Whole, places,
};

/// A mark is a whole cursor, of up to 80 bytes. So one is kept for so many elements, and a jump walks on from it.
const ELEMENTS_A_MARK: usize = 8;

/// As `I::Item`, `T` would keep rustc from seeing that a future which holds it is `Send`.
#[derive(Clone)]
pub enum KeyedCursor<I, T> {
    Scanning(I),
    LookedUp(Option<T>),
}

impl<I: Iterator> KeyedCursor<I, I::Item> {
    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        match self {
            Self::Scanning(all) => all.next(),
            Self::LookedUp(found) => found.take(),
        }
    }

    #[inline]
    fn narrow(&mut self, find: impl FnOnce() -> Option<I::Item>) {
        if let Self::Scanning(_) = self {
            *self = Self::LookedUp(find());
        }
    }
}

macro_rules! keyed {
    ($name:ident<$($parameter:ident),*>, $iter:ty, $form:ty, |$item:ident: $kind:ty| $parts:expr) => {
        impl<$($parameter),*> Container for $name<$($parameter),*> {
            type Form = $form;
            type Source<'a> = &'a Self where Self: 'a;

            #[inline]
            fn source(&self) -> &Self {
                self
            }

            #[inline]
            fn lent(&self) -> Option<impl ExactSizeIterator<Item = Parts<'_, $form>>> {
                Some(self.iter().map(|$item| $parts))
            }
        }

        impl<'a, $($parameter),*> Source for &'a $name<$($parameter),*> {
            type Item = $kind;
            type Form = $form;
            type Cursor = KeyedCursor<$iter, Self::Item>;
            type Order = Unordered;

            const HAS_INDEX: bool = true;
            const OFFSETS: Offsets = Offsets::Counted;

            base_source!();

            #[inline]
            fn parts($item: &Self::Item) -> Parts<'_, $form> {
                $parts
            }

            #[inline]
            fn start(&self) -> Self::Cursor {
                KeyedCursor::Scanning(self.iter())
            }

            #[inline]
            fn advance(&self, at: &mut Self::Cursor) -> Option<(usize, Self::Item)> {
                let item = at.next()?;
                Some((core::ptr::from_ref(Self::parts(&item).0).addr(), item))
            }

            #[inline]
            fn known_len(&self) -> Option<usize> {
                Some(self.len())
            }

            #[inline]
            fn offset(&self, at: &Self::Cursor) -> usize {
                if let KeyedCursor::Scanning(left) = at { self.len() - left.len() } else { 0 }
            }

            #[inline]
            fn places(&self, at: &Self::Cursor) -> Option<Places> {
                let origin = places::of_container(*self).filter(|_| matches!(at, KeyedCursor::Scanning(_)));
                Some(Places::new(origin?, 0..self.len(), self.offset(at)))
            }

            fn marks(&self) -> Vec<Self::Cursor> {
                let mut left = self.iter();
                let mark = |_| (KeyedCursor::Scanning(left.clone()), left.nth(ELEMENTS_A_MARK - 1)).0;
                (0..=self.len() / ELEMENTS_A_MARK).map(mark).collect()
            }

            fn jump(&self, at: &mut Self::Cursor, offset: usize, marks: &[Self::Cursor]) {
                if let Some(mark) = marks.get(offset / ELEMENTS_A_MARK) {
                    at.clone_from(mark);
                }
                self.skip(at, offset.saturating_sub(self.offset(at)));
            }
        }
    };
}

keyed!(BTreeSet<T>, btree_set::Iter<'a, T>, Whole<T>, |item: &'a T| (item, &()));
keyed!(BTreeMap<K, V>, btree_map::Iter<'a, K, V>, Entry<K, V>, |entry: (&'a K, &'a V)| (entry.0, entry.1));
#[cfg(feature = "std")]
keyed!(HashSet<T, H>, hash_set::Iter<'a, T>, Whole<T>, |item: &'a T| (item, &()));
#[cfg(feature = "std")]
keyed!(HashMap<K, V, H>, hash_map::Iter<'a, K, V>, Entry<K, V>, |entry: (&'a K, &'a V)| (entry.0, entry.1));

impl<T: Borrow<Q> + Ord, Q: Ord + ?Sized> Lookup<ByElement, Q> for &BTreeSet<T> {
    #[inline]
    fn look_up(&self, at: &mut Self::Cursor, value: &Q) {
        at.narrow(|| self.get(value));
    }
}

impl<K: Borrow<Q> + Ord, V, Q: Ord + ?Sized> Lookup<ByKey, Q> for &BTreeMap<K, V> {
    #[inline]
    fn look_up(&self, at: &mut Self::Cursor, key: &Q) {
        at.narrow(|| self.get_key_value(key));
    }
}

#[cfg(feature = "std")]
impl<T, H, Q> Lookup<ByElement, Q> for &HashSet<T, H>
where
    T: Borrow<Q> + Hash + Eq,
    H: BuildHasher,
    Q: Hash + Eq + ?Sized,
{
    #[inline]
    fn look_up(&self, at: &mut Self::Cursor, value: &Q) {
        at.narrow(|| self.get(value));
    }
}

#[cfg(feature = "std")]
impl<K, V, H, Q> Lookup<ByKey, Q> for &HashMap<K, V, H>
where
    K: Borrow<Q> + Hash + Eq,
    H: BuildHasher,
    Q: Hash + Eq + ?Sized,
{
    #[inline]
    fn look_up(&self, at: &mut Self::Cursor, key: &Q) {
        at.narrow(|| self.get_key_value(key));
    }
}
