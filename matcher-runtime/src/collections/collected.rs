//! The sequence that `x[]` appends to.

use alloc::{sync::Arc, vec::Vec};
use core::iter::FusedIterator;
use core::ops::{Index, Range};
use core::{fmt, slice};

/// How many elements a chunk holds. So many need no allocation, and each state of a loop copies them.
const CHUNK: usize = 8;

type Slots<T> = [Option<T>; CHUNK];

/// What `x[]` has collected in a loop. It reads like a slice.
///
/// The branches of a search share their common start, so cloning and appending
/// take constant time. Indexing takes logarithmic time.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let evens = match_first!(&[1, 2, 3, 4] as List(Eql) {
///     loop { [_, &x[], continue @ ..] } then [] => x,
/// });
/// assert_eq!(evens.unwrap(), [2, 4]);
/// ```
#[derive(Clone)]
pub struct Collected<T> {
    /// The last elements stay inline, so most appends do not allocate. The newest is first:
    /// a write at a fixed place lets the optimiser skip the copies that a search makes.
    recent: Slots<T>,
    len: usize,
    /// How many elements are in `older`.
    older_len: usize,
    older: Option<Arc<Chunk<T>>>,
}

/// A link of a list with skew-binary jumps: any chunk is logarithmically many hops away.
struct Chunk<T> {
    elements: Slots<T>,
    number: usize,
    // Dropped in this order, `jump` still holds the far part, so the recursion stays shallow.
    previous: Option<Arc<Chunk<T>>>,
    jump: Option<Arc<Chunk<T>>>,
}

impl<T> Chunk<T> {
    #[cold]
    fn after(previous: Option<Arc<Self>>, elements: Slots<T>) -> Arc<Self> {
        let jump = previous.as_ref().map(|near| {
            let doubled = near.jump.as_ref().and_then(|middle| {
                middle
                    .jump
                    .as_ref()
                    .filter(|far| near.number - middle.number == middle.number - far.number)
            });
            Arc::clone(doubled.unwrap_or(near))
        });
        let number = previous.as_ref().map_or(0, |near| near.number + 1);
        Arc::new(Self { elements, number, previous, jump })
    }

    #[inline(never)] // Keeps a loop over a short sequence small.
    fn find(mut self: &Self, position: usize) -> Option<&T> {
        let number = position / CHUNK;
        while self.number > number {
            let jump = self.jump.as_deref().filter(|far| far.number >= number);
            self = jump.or(self.previous.as_deref())?;
        }
        self.elements[CHUNK - 1 - position % CHUNK].as_ref()
    }
}

impl<T> Collected<T> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { recent: [const { None }; CHUNK], len: 0, older_len: 0, older: None }
    }

    #[inline]
    pub(crate) fn with(self, element: T) -> Self {
        let Self { mut recent, len, mut older_len, mut older } = self;
        if len - older_len == CHUNK {
            older = Some(Chunk::after(older, core::mem::take(&mut recent)));
            older_len = len;
        }
        let [a, b, c, d, e, f, g, _] = recent;
        Self { recent: [Some(element), a, b, c, d, e, f, g], len: len + 1, older_len, older }
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no element.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The element at a position, if there is one.
    #[inline]
    pub fn get(&self, position: usize) -> Option<&T> {
        if position < self.older_len {
            return self.older.as_ref()?.find(position);
        }
        self.recent.get(self.len.checked_sub(position)?.checked_sub(1)?)?.as_ref()
    }

    /// The first element.
    #[inline]
    pub fn first(&self) -> Option<&T> {
        self.get(0)
    }

    /// The element that was appended last.
    #[inline]
    pub fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)?)
    }

    /// The elements, oldest first.
    #[inline]
    pub fn iter(&self) -> CollectedIter<'_, T> {
        let recent = self.recent[..(self.len - self.older_len).min(CHUNK)].iter();
        CollectedIter { chunks: self.older.as_deref(), older: 0..self.older_len, recent }
    }

    /// Clones of the elements.
    pub fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        let older =
            core::iter::successors(self.older.as_deref(), |chunk| chunk.previous.as_deref());
        let chunks = core::iter::once(&self.recent).chain(older.map(|chunk| &chunk.elements));
        let mut elements = Vec::with_capacity(self.len);
        elements.extend(chunks.flat_map(|slots| slots.iter().flatten().cloned()));
        elements.reverse();
        elements
    }
}

impl<T> Index<usize> for Collected<T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, position: usize) -> &T {
        match self.get(position) {
            Some(element) => element,
            None => {
                panic!("index out of bounds: the len is {} but the index is {position}", self.len)
            }
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Collected<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

macro_rules! equal_to {
    ($([$($generics:tt)*] $other:ty),*) => {$(
        impl<T: PartialEq<U>, U, $($generics)*> PartialEq<$other> for Collected<T> {
            fn eq(&self, other: &$other) -> bool {
                self.len == other.len() && self.iter().eq(other.iter())
            }
        }
    )*};
}

equal_to!([] Collected<U>, [] [U], [] Vec<U>, [const N: usize] [U; N]);

impl<T: Eq> Eq for Collected<T> {}

/// The iterator of [`Collected::iter`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct CollectedIter<'a, T> {
    chunks: Option<&'a Chunk<T>>,
    older: Range<usize>,
    recent: slice::Iter<'a, Option<T>>,
}

impl<T> Clone for CollectedIter<'_, T> {
    fn clone(&self) -> Self {
        Self { chunks: self.chunks, older: self.older.clone(), recent: self.recent.clone() }
    }
}

impl<T: fmt::Debug> fmt::Debug for CollectedIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'a, T> Iterator for CollectedIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        match self.older.next() {
            Some(position) => self.chunks?.find(position),
            None => self.recent.next_back()?.as_ref(),
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.older.len() + self.recent.len();
        (len, Some(len))
    }
}

impl<T> DoubleEndedIterator for CollectedIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        match self.recent.next() {
            Some(slot) => slot.as_ref(),
            None => self.chunks?.find(self.older.next_back()?),
        }
    }
}

impl<T> ExactSizeIterator for CollectedIter<'_, T> {}
impl<T> FusedIterator for CollectedIter<'_, T> {}

impl<'a, T> IntoIterator for &'a Collected<T> {
    type Item = &'a T;
    type IntoIter = CollectedIter<'a, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Clone> IntoIterator for Collected<T> {
    type Item = T;
    type IntoIter = alloc::vec::IntoIter<T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.to_vec().into_iter()
    }
}
