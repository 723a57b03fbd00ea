//! A list of the elements of a view, for one whose elements are not next to one another in its source.

use alloc::vec::Vec;
use core::ops::Deref;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const UNNAMED: usize = 0;
const UNSORTED: usize = 1;

/// Items with their ids.
pub(super) struct Listing<T> {
    items: Vec<(usize, T)>,
    owner: AtomicUsize,
}

impl<T> Listing<T> {
    pub(super) fn new(items: Vec<(usize, T)>) -> Self {
        Self { items, owner: AtomicUsize::new(UNNAMED) }
    }

    /// The owner of its places, if its ids ascend. A search frees listings as it goes, so
    /// an address would not do.
    pub(super) fn owner(&self) -> Option<usize> {
        static NEXT: AtomicUsize = AtomicUsize::new(usize::MAX);
        if self.owner.load(Relaxed) == UNNAMED {
            let fresh = || {
                NEXT.fetch_update(Relaxed, Relaxed, |next| {
                    (next > usize::MAX / 2).then(|| next - 1)
                })
                .ok()
            };
            let owner = self.items.is_sorted_by_key(|(id, _)| *id).then(fresh).flatten();
            self.owner.store(owner.unwrap_or(UNSORTED), Relaxed);
        }
        Some(self.owner.load(Relaxed)).filter(|&owner| owner != UNSORTED)
    }
}

impl<T> Deref for Listing<T> {
    type Target = [(usize, T)];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.items
    }
}
