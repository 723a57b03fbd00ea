//! The one type for a bound part of a collection.
//!
//! A view is a range of its source, less the ids of some elements. So taking an element out copies nothing.
//! Once most of the range is gone, the view lists what is left instead:
//!
//! ```text
//! [a, b, c, d] less {1}    a c d
//! ```

mod cursor;

use alloc::{sync::Arc, vec::Vec};
use core::fmt;
use core::num::NonZeroU32;

pub use self::cursor::ViewCursor;
use super::form::Cloneable;
use super::listing::Listing;
use super::removed::Removed;
use super::{Collection, ELEMENTS_A_LOOKUP, Iter, Sequence, Source, View};

impl<S: Source> View<S> {
    /// A view of all of a collection.
    #[inline]
    pub fn new<C: Collection<Source: Source<Base = S>>>(collection: C) -> Self {
        collection.into_rest().into_view()
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.len_up_to(usize::MAX)
    }

    /// Whether there is no element.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len_up_to(1) == 0
    }

    /// The elements, as a pattern would bind them.
    #[inline]
    pub fn iter(&self) -> Iter<Self> {
        Iter::new(self.clone())
    }

    /// Clones of the elements. Those of a map are `(K, V)`.
    ///
    /// ```
    /// use matcher_runtime::prelude::*;
    ///
    /// let stock = std::collections::BTreeMap::from([("fig", 2), ("plum", 0)]);
    /// let others = match_first!(&stock { [(_, 0), rest @ ..] => rest.to_vec() });
    /// assert_eq!(others, Some(vec![("fig", 2)]));
    /// ```
    pub fn to_vec(&self) -> Vec<<S::Form as Cloneable>::Owned>
    where
        S::Form: Cloneable,
    {
        let mut elements = Vec::with_capacity(self.len.unwrap_or(0));
        self.iter().for_each(|item| elements.push(S::Form::clone_parts(S::parts(&item))));
        elements
    }

    #[inline]
    pub(crate) fn whole(source: S) -> Self {
        Self {
            len: source.known_len(),
            start: source.start(),
            source,
            removed: Removed::NONE,
            list: None,
            list_start: 0,
            is_uncut: true,
            variant: None,
        }
    }

    /// A view of exactly these items, whose ids must differ.
    pub(crate) fn listing(&self, items: Vec<(usize, S::Item)>) -> Self {
        Self {
            len: Some(items.len()),
            list: Some(Arc::new(Listing::new(items))),
            is_uncut: false,
            variant: self.variant,
            ..Self::whole(self.source.clone())
        }
    }

    #[inline]
    pub(crate) fn of_variant(self, variant: usize) -> Self {
        Self { variant: NonZeroU32::new(variant as u32 + 1), ..self }
    }

    /// The same elements, with ids that tell their positions.
    pub(crate) fn numbered(self) -> Self {
        match &self.list {
            Some(items) if items.owner().is_some() => self,
            _ => self.listing(self.iter().enumerate().collect()),
        }
    }

    /// Leaves out these ids, which must be in the view.
    #[inline]
    pub(crate) fn without(mut self, ids: impl Iterator<Item = usize> + Clone) -> Self {
        let count = ids.clone().count();
        if count == 0 {
            return self;
        }
        if self.list.is_none() && self.removed.try_extend(ids.clone()) {
            self.len = self.len.map(|len| len - count);
            return self;
        }
        self.without_any(ids, count)
    }

    #[inline(never)]
    fn without_any(mut self, ids: impl Iterator<Item = usize> + Clone, count: usize) -> Self {
        // Cutting off the front keeps a recursion that takes the first element linear.
        if count == 1 && !S::HAS_INDEX {
            let mut at = self.start();
            if self.advance(&mut at).map(|(id, _)| id) == ids.clone().next() {
                return self.after(&at);
            }
        }
        self.removed.extend(ids);
        self.len = self.len.map(|len| len - count);
        match self.removed.heap_len() {
            0 => self,
            gone => self.compacted(gone),
        }
    }

    /// Keeps a walk from passing the same removed elements again and again.
    #[cold]
    fn compacted(mut self, gone: usize) -> Self {
        // Once most is gone, a list of what is left is quicker to walk. But it has no lookups.
        let few =
            if S::HAS_INDEX && self.list.is_none() { gone.min(ELEMENTS_A_LOOKUP) } else { gone };
        if self.len.is_some_and(|len| len < few) {
            return self.relist();
        }
        if let Some(items) = &self.list {
            let listed = items[self.list_start..].iter();
            self.list_start += listed.take_while(|(id, _)| self.removed.contains(*id)).count();
        } else if !S::IS_LAZY {
            let mut at = self.start.clone();
            while self.source.advance(&mut at).is_some_and(|(id, _)| self.removed.contains(id)) {
                self.start.clone_from(&at);
            }
        }
        self
    }

    #[cold]
    fn relist(&self) -> Self {
        let mut at = self.start();
        let mut items = Vec::with_capacity(self.len.unwrap_or(0));
        items.extend(core::iter::from_fn(|| self.advance(&mut at)));
        self.listing(items)
    }
}

impl<S: Source<Item: fmt::Debug>> fmt::Debug for View<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

impl<S: Source> IntoIterator for View<S> {
    type Item = S::Item;
    type IntoIter = Iter<Self>;

    #[inline]
    fn into_iter(self) -> Iter<Self> {
        Iter::new(self)
    }
}

impl<S: Source> IntoIterator for &View<S> {
    type Item = S::Item;
    type IntoIter = Iter<View<S>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
