//! The ids that a view leaves out.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

/// The ids below this are bits.
pub(super) const IDS_AS_BITS: usize = 64;
/// No element has this id.
const VACANT: usize = usize::MAX;

/// A set of ids that allocates only for a third one of 64 or more.
#[derive(Clone)]
pub(super) struct Removed {
    small: u64,
    recent: [usize; 2],
    older: Option<Arc<Layer>>,
}

/// Each layer is at most half the size of the one below it. So there are few,
/// and a view shares most of its ids with the view that it came from.
struct Layer {
    sorted: Vec<usize>,
    below: Option<Arc<Layer>>,
}

impl Removed {
    pub(super) const NONE: Self = Self { small: 0, recent: [VACANT; 2], older: None };

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.small == 0 && self.recent[0] == VACANT && self.older.is_none()
    }

    #[inline]
    pub(super) fn contains(&self, id: usize) -> bool {
        if id < IDS_AS_BITS {
            return self.small >> id & 1 == 1;
        }
        id == self.recent[0] || id == self.recent[1] || (self.older.is_some() && self.is_older(id))
    }

    /// Passes the small ids that are in the set, without a branch for each.
    #[inline]
    pub(super) fn pass_small(&self, id: &mut usize) {
        if *id < IDS_AS_BITS {
            *id += (self.small >> *id).trailing_ones() as usize;
        }
    }

    /// The least id from `from` on that may be in the set.
    #[inline]
    pub(super) fn next(&self, from: usize) -> usize {
        if from < IDS_AS_BITS && self.small >> from != 0 {
            return from + (self.small >> from).trailing_zeros() as usize;
        }
        let recent = self.recent.into_iter().filter(|&id| id >= from).min().unwrap_or(VACANT);
        if self.older.is_some() { from } else { recent }
    }

    /// How many of these ids are in the set.
    pub(super) fn count(&self, ids: Range<usize>) -> usize {
        let below = |limit: usize| {
            let small = self.small & !u64::MAX.unbounded_shl(limit.min(IDS_AS_BITS) as u32);
            let older = self.layers().map(|layer| layer.sorted.partition_point(|&id| id < limit));
            small.count_ones() as usize
                + self.recent.iter().filter(|&&id| id < limit).count()
                + older.sum::<usize>()
        };
        below(ids.end) - below(ids.start)
    }

    fn is_older(&self, id: usize) -> bool {
        self.layers().any(|layer| layer.sorted.binary_search(&id).is_ok())
    }

    #[inline]
    fn layers(&self) -> impl Iterator<Item = &Layer> {
        core::iter::successors(self.older.as_deref(), |layer| layer.below.as_deref())
    }

    /// How many ids are kept on the heap.
    #[inline]
    pub(super) fn heap_len(&self) -> usize {
        self.layers().map(|layer| layer.sorted.len()).sum()
    }

    /// Adds the ids if that takes a few instructions.
    #[inline]
    pub(super) fn try_extend(&mut self, mut ids: impl Iterator<Item = usize> + Clone) -> bool {
        if ids.clone().all(|id| id < IDS_AS_BITS) {
            ids.for_each(|id| self.small |= 1 << id);
        } else if let (true, Some(only), None) = (self.is_empty(), ids.next(), ids.next()) {
            self.recent[0] = only;
        } else {
            return false;
        }
        true
    }

    pub(super) fn extend(&mut self, ids: impl Iterator<Item = usize>) {
        let mut overflow = Vec::new();
        for id in ids {
            match &mut self.recent {
                _ if id < IDS_AS_BITS => self.small |= 1 << id,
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
        while let Some(layer) = self.older.take_if(|layer| layer.sorted.len() < 2 * ids.len()) {
            ids.extend(&layer.sorted);
            self.older.clone_from(&layer.below);
        }
        // The stable sort merges the sorted layers.
        ids.sort();
        self.older = Some(Arc::new(Layer { sorted: ids, below: self.older.take() }));
    }
}
