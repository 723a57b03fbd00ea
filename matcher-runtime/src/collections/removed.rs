//! The ids that a view leaves out.

use alloc::{sync::Arc, vec::Vec};

/// No element has this id.
const VACANT: usize = usize::MAX;

/// A set of ids that allocates only for a third one of 64 or more.
#[derive(Clone)]
pub(super) struct Removed {
    small: u64,
    recent: [usize; 2],
    /// Sorted.
    older: Option<Arc<Vec<usize>>>,
}

impl Removed {
    pub(super) const NONE: Self = Self { small: 0, recent: [VACANT; 2], older: None };

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.small == 0 && self.recent[0] == VACANT && self.older.is_none()
    }

    #[inline]
    pub(super) fn contains(&self, id: usize) -> bool {
        if id < 64 {
            return self.small >> id & 1 == 1;
        }
        id == self.recent[0]
            || id == self.recent[1]
            || self.older.as_ref().is_some_and(|older| older.binary_search(&id).is_ok())
    }

    /// How many ids are kept on the heap.
    #[inline]
    pub(super) fn heap_len(&self) -> usize {
        self.older.as_ref().map_or(0, |older| older.len())
    }

    #[inline]
    pub(super) fn extend(&mut self, ids: impl Iterator<Item = usize>) {
        let mut overflow = Vec::new();
        for id in ids {
            match &mut self.recent {
                _ if id < 64 => self.small |= 1 << id,
                [free @ VACANT, _] | [_, free @ VACANT] => *free = id,
                _ => overflow.push(id),
            }
        }
        if !overflow.is_empty() {
            self.spill(overflow);
        }
    }

    #[cold]
    fn spill(&mut self, mut ids: Vec<usize>) {
        ids.extend(core::mem::replace(&mut self.recent, [VACANT; 2]));
        ids.extend(self.older.iter().flat_map(|older| older.iter()));
        // The stable sort merges the sorted run in linear time.
        ids.sort();
        self.older = Some(Arc::new(ids));
    }
}
