//! The iterator over any source.

use core::fmt;
use core::iter::FusedIterator;

use super::Source;

/// The iterator of a [`View`](super::View), a [`Stream`](super::Stream) or any [`Collection`](super::Collection).
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<S: Source> {
    source: S,
    at: S::Cursor,
    passed: usize,
}

impl<S: Source> Iter<S> {
    #[inline]
    pub(crate) fn new(source: S) -> Self {
        let at = source.start();
        Self { source, at, passed: 0 }
    }
}

impl<S: Source> Iterator for Iter<S> {
    type Item = S::Item;

    #[inline]
    fn next(&mut self) -> Option<S::Item> {
        let (_, item) = self.source.advance(&mut self.at)?;
        self.passed += 1;
        Some(item)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.source.known_len().map(|len| len - self.passed);
        (left.unwrap_or(0), left)
    }

    #[inline]
    fn fold<A, F: FnMut(A, S::Item) -> A>(self, first: A, visit: F) -> A {
        self.source.fold(self.at, first, visit)
    }
}

impl<S: Source> FusedIterator for Iter<S> {}

/// Prints the elements that are left, as a list.
impl<S: Source<Item: fmt::Debug>> fmt::Debug for Iter<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return f.debug_list().entries(self.clone()).finish();
        }
        // `debug_list` reads on after the writer has failed, and a stream may be endless.
        f.write_str("[")?;
        for (position, item) in self.clone().enumerate() {
            f.write_str(if position == 0 { "" } else { ", " })?;
            item.fmt(f)?;
        }
        f.write_str("]")
    }
}
