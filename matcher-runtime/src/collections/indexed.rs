//! A slice with hash indexes.

use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use std::sync::OnceLock;
use std::vec::Vec;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::source::base_source;
use super::{
    ByElement, ByKey, Container, Lookup, Offsets, Ordered, Parts, Places, Source, View, Whole,
};

/// A slice on which a value at the head of a pattern is a lookup, not a scan.
///
/// Under [`Multiset`](crate::Multiset), [`Distinct`](crate::Distinct) and
/// [`Set`](crate::Set), `#v` uses an index of the elements, and `(#k, _)` an
/// index of their first fields. Each index is built when it is first needed,
/// and kept. Results and their order are those of the plain slice.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let edges = [(1, 2), (2, 3), (3, 4), (3, 1)];
/// let triangle = match_first!(&Indexed::new(&edges) as Multiset((Eql, Eql)) {
///     [(a, b), (#b, c), (#c, #a), ..] => [*a, *b, *c],
/// });
/// assert_eq!(triangle, Some([1, 2, 3]));
/// ```
pub struct Indexed<'a, T> {
    elements: &'a [T],
    by_element: OnceLock<Index>,
    by_key: OnceLock<Index>,
}

impl<'a, T> Indexed<'a, T> {
    /// Wraps a slice. This takes constant time.
    pub fn new(elements: &'a [T]) -> Self {
        Self { elements, by_element: OnceLock::new(), by_key: OnceLock::new() }
    }
}

impl<T: fmt::Debug> fmt::Debug for Indexed<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.elements.fmt(f)
    }
}

/// A position past every element.
const END: usize = usize::MAX;

/// For each distinct key, the chain of its positions, ascending.
struct Index {
    hasher: DefaultHashBuilder,
    first: HashTable<usize>,
    next: Vec<usize>,
}

impl Index {
    fn build<T, K: Hash + Eq>(elements: &[T], key: impl Fn(&T) -> &K) -> Self {
        let hasher = DefaultHashBuilder::default();
        let mut first = HashTable::with_capacity(elements.len());
        let mut next = std::vec![END; elements.len()];
        for (position, element) in elements.iter().enumerate().rev() {
            let same = |&other: &usize| key(&elements[other]) == key(element);
            let rehash = |&other: &usize| hasher.hash_one(key(&elements[other]));
            match first.entry(hasher.hash_one(key(element)), same, rehash) {
                Entry::Occupied(mut head) => {
                    next[position] = core::mem::replace(head.get_mut(), position)
                }
                Entry::Vacant(slot) => drop(slot.insert(position)),
            }
        }
        Self { hasher, first, next }
    }
}

#[derive(Clone)]
pub struct IndexedCursor<'a> {
    position: usize,
    chain: Option<&'a [usize]>,
    /// A search's own index has moved it, so a lookup would go back.
    has_jumped: bool,
}

impl<'a> IndexedCursor<'a> {
    #[inline]
    fn narrow<T, K, Q>(
        &mut self,
        elements: &[T],
        index: &'a OnceLock<Index>,
        key: impl Fn(&T) -> &K,
        wanted: &Q,
    ) where
        K: Borrow<Q> + Hash + Eq,
        Q: Hash + Eq + ?Sized,
    {
        if self.chain.is_none() && !self.has_jumped {
            let index = index.get_or_init(|| Index::build(elements, &key));
            let same = |&position: &usize| key(&elements[position]).borrow() == wanted;
            let first = index.first.find(index.hasher.hash_one(wanted), same);
            self.position = first.copied().unwrap_or(END);
            self.chain = Some(&index.next);
        }
    }
}

impl<T> Container for Indexed<'_, T> {
    type Form = Whole<T>;
    type Source<'a>
        = &'a Self
    where
        Self: 'a;

    #[inline]
    fn source(&self) -> &Self {
        self
    }
}

// Elements borrow from the slice, so results may outlive the index.
impl<'i, 'a, T> Source for &'i Indexed<'a, T> {
    type Item = &'a T;
    type Form = Whole<T>;
    type Cursor = IndexedCursor<'i>;
    type Order = Ordered;

    const HAS_INDEX: bool = true;
    const OFFSETS: Offsets = Offsets::Positions;

    base_source!();

    #[inline]
    fn parts(item: &Self::Item) -> Parts<'_, Whole<T>> {
        (item, &())
    }

    #[inline]
    fn start(&self) -> Self::Cursor {
        IndexedCursor { position: 0, chain: None, has_jumped: false }
    }

    #[inline]
    fn advance(&self, at: &mut Self::Cursor) -> Option<(usize, &'a T)> {
        let found = (at.position, self.elements.get(at.position)?);
        at.position = at.chain.map_or(at.position + 1, |next| next[at.position]);
        Some(found)
    }

    #[inline]
    fn known_len(&self) -> Option<usize> {
        Some(self.elements.len())
    }

    #[inline]
    fn skips_quickly(&self) -> bool {
        true
    }

    #[inline]
    fn skip(&self, at: &mut Self::Cursor, count: usize) -> bool {
        self.elements.skip(&mut at.position, count)
    }

    #[inline]
    fn offset(&self, at: &Self::Cursor) -> usize {
        at.position
    }

    #[inline]
    fn places(&self, at: &Self::Cursor) -> Option<Places> {
        if at.chain.is_none() { self.elements.places(&at.position) } else { None }
    }

    #[inline]
    fn jump(&self, at: &mut Self::Cursor, offset: usize) -> Option<usize> {
        at.has_jumped = true;
        self.elements.jump(&mut at.position, offset)
    }

    #[inline]
    fn at_offset(&self, offset: usize) -> Option<(&'a T, usize)> {
        self.elements.at_offset(offset)
    }
}

impl<T: Borrow<Q> + Hash + Eq, Q: Hash + Eq + ?Sized> Lookup<ByElement, Q> for &Indexed<'_, T> {
    #[inline]
    fn look_up(&self, at: &mut Self::Cursor, value: &Q) {
        at.narrow(self.elements, &self.by_element, |element| element, value);
    }
}

macro_rules! keyed_tuples {
    ($(($($other:ident),*))*) => {$(
        impl<K, Q, $($other),*> Lookup<ByKey, Q> for &Indexed<'_, (K, $($other),*)>
        where
            K: Borrow<Q> + Hash + Eq,
            Q: Hash + Eq + ?Sized,
        {
            #[inline]
            fn look_up(&self, at: &mut Self::Cursor, key: &Q) {
                at.narrow(self.elements, &self.by_key, |tuple| &tuple.0, key);
            }
        }
    )*};
}

keyed_tuples!(()(A)(A, B)(A, B, C)(A, B, C, D)(A, B, C, D, E)(A, B, C, D, E, F)(
    A, B, C, D, E, F, G
));
