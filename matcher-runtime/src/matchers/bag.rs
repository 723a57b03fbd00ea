//! What `Multiset`, `Distinct` and `Set` differ in. Their ways are written once, for any bag.

use core::hash::Hash;

use hashbrown::HashMap;

use crate::collections::Taken;

/// An unordered matcher, on elements that bind as `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot tell elements of type `{T}` apart")]
pub trait Bag<T>: Clone {
    type Element: Clone;
    /// The ids that are out after one more `cons`.
    type After<K: Taken>: Taken;
    /// What it remembers of the elements that one choice has tried.
    type Seen: Clone + Default;

    /// Whether taking an element removes it.
    const REMOVES: bool = true;
    /// Whether only the first of equal elements is tried.
    const SKIPS_DUPLICATES: bool = false;

    fn element(&self) -> &Self::Element;
    fn after<K: Taken>(taken: &K, id: usize) -> Self::After<K>;

    /// Records an element, and gives the position of the last one that it duplicates.
    #[inline]
    fn previous(_seen: &mut Self::Seen, _item: &T, _position: usize) -> Option<usize> {
        None
    }

    /// Whether there has been a duplicate.
    #[inline]
    fn has_skipped(_seen: &Self::Seen) -> bool {
        false
    }
}

/// The first few distinct elements stay inline, so a small search does not allocate.
#[derive(Clone)]
pub struct Seen<T> {
    first: [Option<(T, usize)>; 8],
    others: Option<HashMap<T, usize>>,
    pub(super) has_duplicate: bool,
}

impl<T> Default for Seen<T> {
    #[inline]
    fn default() -> Self {
        Self { first: [const { None }; 8], others: None, has_duplicate: false }
    }
}

impl<T: Clone + Hash + Eq> Seen<T> {
    #[inline]
    pub(super) fn record(&mut self, item: &T, position: usize) -> Option<usize> {
        self.replace(item, position).inspect(|_| self.has_duplicate = true)
    }

    #[inline]
    fn replace(&mut self, item: &T, position: usize) -> Option<usize> {
        for slot in &mut self.first {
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
        self.others.get_or_insert_default().insert(item.clone(), position)
    }
}
