//! An iterator that patterns can backtrack over.

use alloc::rc::{Rc, Weak};
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};
use core::fmt;

use super::source::base_source;
use super::{Iter, Ordered, Parts, Places, Sequence, Source, View, Whole};

/// Any iterator as a target: each item is read once, when a pattern needs it.
///
/// An element binds as a clone of the item. Items are kept for as long as the
/// search, or a clone of the stream, can come back to them. So a one-arm
/// pattern that slides over a stream passed by value runs in constant memory.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let squares = Stream::new((1..).map(|n: u32| n * n));
/// let gap = match_first!(squares as List(Eql) { [.., a, b if b - a > 20, ..] => (a, b) });
/// assert_eq!(gap, Some((100, 121)));
/// ```
///
/// [`len`](Self::len), [`to_vec`](Self::to_vec) and `{:?}` read to the end.
/// A stream stays on the thread that made it.
pub struct Stream<I: Iterator> {
    shared: Rc<SharedReader<I>>,
    node: Rc<StreamCell<I::Item>>,
    position: usize,
    /// Where a segment stops.
    end: Option<usize>,
}

/// A position, and its place for as long as the search can come back to that.
type Bookmark<T> = (usize, Weak<StreamCell<T>>);

struct SharedReader<I: Iterator> {
    items: RefCell<I>,
    /// The last two ends of segments that have been read through, the latest first. A search that tests one prefix after
    /// another jumps to the end of the one before, even if another test has read the new one.
    ends: RefCell<[Bookmark<I::Item>; 2]>,
}

/// A place in a stream.
struct StreamCell<T> {
    /// The item before it, which `after` looks at.
    previous: Option<T>,
    next: OnceCell<Option<Rc<StreamCell<T>>>>,
}

impl<T> StreamCell<T> {
    fn after(previous: Option<T>) -> Rc<Self> {
        Rc::new(Self { previous, next: OnceCell::new() })
    }
}

impl<T> Drop for StreamCell<T> {
    // A loop, because the default drop would recurse once for each item.
    fn drop(&mut self) {
        let mut link = self.next.take().flatten();
        while let Some(mut next) = link.and_then(Rc::into_inner) {
            link = next.next.take().flatten();
        }
    }
}

impl<I: Iterator<Item: Clone>> Stream<I> {
    /// Wraps an iterator without reading from it.
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        let shared = Rc::new(SharedReader {
            items: RefCell::new(items.into_iter()),
            ends: RefCell::default(),
        });
        Self { shared, node: StreamCell::after(None), position: 0, end: None }
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.len_up_to(usize::MAX)
    }

    /// Whether there is no item. Reads at most one.
    pub fn is_empty(&self) -> bool {
        self.len_up_to(1) == 0
    }

    /// Clones of the items, read on demand.
    pub fn iter(&self) -> Iter<Self> {
        Iter::new(self.clone())
    }

    /// Clones of all the items.
    pub fn to_vec(&self) -> Vec<I::Item> {
        self.iter().collect()
    }
}

impl<I: Iterator> Stream<I> {
    /// An empty segment at its start, which does not keep the items after it.
    pub(crate) fn without_items(&self) -> Self {
        Self { node: StreamCell::after(None), end: Some(self.position), ..self.clone() }
    }

    /// Remembers where a segment ends, for `jump`. It leaves out a place with no item before it, since
    /// `without_items` may have made that up.
    fn note_end(&self, end: &Self) {
        let ends = &mut *self.shared.ends.borrow_mut();
        if end.node.previous.is_some() && ends[0].0 != end.position {
            ends.swap(0, 1);
            ends[0] = (end.position, Rc::downgrade(&end.node));
        }
    }
}

impl<I: Iterator> Clone for Stream<I> {
    #[inline]
    fn clone(&self) -> Self {
        Self { shared: Rc::clone(&self.shared), node: Rc::clone(&self.node), ..*self }
    }
}

impl<I: Iterator<Item: Clone + fmt::Debug>> fmt::Debug for Stream<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

impl<I: Iterator<Item: Clone>> IntoIterator for Stream<I> {
    type Item = I::Item;
    type IntoIter = Iter<Self>;

    fn into_iter(self) -> Iter<Self> {
        Iter::new(self)
    }
}

impl<I: Iterator<Item: Clone>> IntoIterator for &Stream<I> {
    type Item = I::Item;
    type IntoIter = Iter<Stream<I>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<I: Iterator<Item: Clone>> Source for Stream<I> {
    type Item = I::Item;
    type Form = Whole<I::Item>;
    type Cursor = Self;
    type Order = Ordered;

    const IS_LAZY: bool = true;

    base_source!(sequence);

    #[inline]
    fn parts(item: &I::Item) -> Parts<'_, Self::Form> {
        (item, &())
    }

    #[inline]
    fn start(&self) -> Self {
        self.clone()
    }

    #[inline]
    fn advance(&self, at: &mut Self) -> Option<(usize, I::Item)> {
        if self.end == Some(at.position) {
            self.note_end(at);
            return None;
        }
        let read =
            || self.shared.items.borrow_mut().next().map(|item| StreamCell::after(Some(item)));
        at.node = at.node.next.get_or_init(read).clone()?;
        at.position += 1;
        Some((at.position - 1, at.node.previous.clone()?))
    }

    #[inline]
    fn offset(&self, at: &Self) -> usize {
        at.position
    }

    /// It gets only to the end of a recent segment, and else stays.
    fn jump(&self, at: &mut Self, offset: usize, _: &[Self]) {
        let is_ahead = at.position < offset && self.end.is_none_or(|end| offset <= end);
        let ends = self.shared.ends.borrow();
        let place =
            ends.iter().find(|end| is_ahead && end.0 == offset).and_then(|end| end.1.upgrade());
        drop(ends);
        if let Some(node) = place {
            (at.node, at.position) = (node, offset);
        }
    }

    #[inline]
    fn position_of(&self, id: usize) -> usize {
        id - self.position
    }

    #[inline]
    fn known_len(&self) -> Option<usize> {
        Some(self.end? - self.position)
    }
}

impl<I: Iterator<Item: Clone>> Sequence for Stream<I> {
    #[inline]
    fn before(&self, at: &Self) -> Self {
        Self { end: Some(at.position), ..self.clone() }
    }

    #[inline]
    fn places_to_cut(&self, at: &Self) -> Option<Places> {
        Some(Places::new((0, 0), self.position..self.end.unwrap_or(usize::MAX), at.position))
    }

    #[inline]
    fn up_to(&self, suffix: &Self) -> Self {
        self.before(suffix)
    }

    fn previous(&self, suffix: &Self) -> Option<I::Item> {
        suffix.node.previous.clone().filter(|_| suffix.position > self.position)
    }

    fn start_of(&self, suffix: &Self) -> usize {
        suffix.position - self.position
    }

    #[inline]
    fn after(&self, at: &Self) -> Self {
        at.clone()
    }
}
