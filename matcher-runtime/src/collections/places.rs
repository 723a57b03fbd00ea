//! Where elements are, in terms that outlast one slice or view of them.
//!
//! An index is built on one rest of a list, and must serve the next. So it names an element by its
//! **place**: in a slice, the address over the element's size. What a search borrows cannot change
//! or be freed while it runs, so one place is always one element.
//!
//! ```text
//! [a, b, c, d]    places 100..104
//!       [c, d]    places 102..104: offset 0 is place 102
//! ```

use core::ops::Range;

/// A scan of so many elements is as quick as a lookup. A collection of at most this length is never
/// indexed, so a search of it allocates nothing.
pub const ELEMENTS_A_LOOKUP: usize = 32;

/// What the offsets of a source count.
#[derive(Clone, Copy)]
pub enum Offsets {
    /// It has none, or is too short to need them.
    None,
    /// Text.
    Bytes,
    /// Elements, whose ids they are too.
    Positions,
    /// Elements of a set or a map. Only a walk, or a mark that one has left, leads to an offset.
    Counted,
}

impl Offsets {
    pub const fn exist(self) -> bool {
        !matches!(self, Self::None)
    }

    /// The most that one element takes.
    pub const fn widest(self) -> usize {
        if let Self::Bytes = self { char::MAX.len_utf8() } else { 1 }
    }
}

/// The places of a source, and that of a cursor in it.
#[derive(Clone)]
pub struct Places {
    /// Places of two owners have nothing to do with each other.
    pub owner: usize,
    /// The place of offset 0.
    pub origin: usize,
    pub all: Range<usize>,
    pub next: usize,
}

impl Places {
    #[inline]
    pub fn new((owner, origin): (usize, usize), offsets: Range<usize>, next: usize) -> Self {
        Self {
            owner,
            origin,
            all: origin + offsets.start..origin + offsets.end,
            next: origin + next,
        }
    }

    /// The offsets that are yet to come.
    #[inline]
    pub fn offsets(&self) -> Range<usize> {
        self.next - self.origin..self.all.end - self.origin
    }
}

/// The owner and the origin of a slice.
#[inline]
pub fn of_slice<T>(elements: &[T]) -> Option<(usize, usize)> {
    let address = elements.as_ptr().addr();
    Some((address.checked_rem(size_of::<T>())?, address / size_of::<T>()))
}

/// The same for a collection that knows its elements by position.
#[inline]
pub fn of_container<C>(container: &C) -> Option<(usize, usize)> {
    Some((core::ptr::from_ref(container).addr(), 0))
}
