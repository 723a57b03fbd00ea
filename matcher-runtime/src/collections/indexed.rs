//! A slice with hash indexes.

use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use std::sync::OnceLock;
use std::vec::Vec;

use hashbrown::DefaultHashBuilder;

use super::index::{Hits, Index, IndexEntry};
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
    by_element: OnceLock<SeededIndex>,
    by_key: OnceLock<SeededIndex>,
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

type SeededIndex = (DefaultHashBuilder, Index);

#[derive(Clone)]
pub struct IndexedCursor<'a> {
    position: usize,
    /// After a lookup, these are the positions that are left.
    hits: Option<Hits<'a>>,
}

impl<'a> IndexedCursor<'a> {
    #[inline]
    fn narrow<T, K: Borrow<Q> + Hash, Q: Hash + ?Sized>(
        &mut self,
        elements: &[T],
        index: &'a OnceLock<SeededIndex>,
        key: impl Fn(&T) -> &K,
        wanted: &Q,
    ) {
        if self.hits.is_none() && u32::try_from(elements.len()).is_ok() {
            let hash = |seed: &DefaultHashBuilder, key: &Q| (seed.hash_one(key) >> 32) as u32;
            let (seed, index) = index.get_or_init(|| {
                let seed = DefaultHashBuilder::default();
                let entry = |(element, position)| IndexEntry {
                    hash: hash(&seed, key(element).borrow()),
                    position,
                };
                let index = Index::new(&Vec::from_iter(elements.iter().zip(0..).map(entry)));
                (seed, index)
            });
            self.hits = Some(index.hits(hash(seed, wanted), self.position as u32));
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
        IndexedCursor { position: 0, hits: None }
    }

    #[inline]
    fn advance(&self, at: &mut Self::Cursor) -> Option<(usize, &'a T)> {
        if let Some(hits) = &mut at.hits {
            at.position = hits.next()?.1;
        }
        self.elements.advance(&mut at.position)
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
        if at.hits.is_none() { self.elements.places(&at.position) } else { None }
    }

    #[inline]
    fn jump(&self, at: &mut Self::Cursor, offset: usize, _: &[Self::Cursor]) {
        self.elements.jump(&mut at.position, offset, &[]);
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
