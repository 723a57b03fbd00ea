//! What a table keeps for `late_steps`: how far the search has got on each way, and when to look at that again.

use alloc::{sync::Arc, vec::Vec};
use core::sync::atomic::{AtomicU8, AtomicUsize};

/// For each place of a stretch, a bit for each late step that the search has reached there.
pub(super) struct Progress {
    /// As the index has them, and as of now. Threads share the latter.
    pub indexed: Vec<u8>,
    pub latest: Arc<[AtomicU8]>,
    /// The work on its hits that checks have heard of. It pays for a revision.
    pub work: AtomicUsize,
    pub has_refined_ways: bool,
}

impl Progress {
    pub fn new(indexed: Vec<u8>, has_refined_ways: bool) -> Self {
        Self {
            latest: indexed.iter().copied().map(AtomicU8::new).collect(),
            indexed,
            work: AtomicUsize::new(0),
            has_refined_ways,
        }
    }

    /// Adds that of a neighbour.
    pub fn take_in(&mut self, old: &Self, is_before: bool) {
        let mut parts = [&self.indexed[..], &old.indexed];
        parts.rotate_left(is_before.into());
        *self = Self::new(parts.concat(), self.has_refined_ways || old.has_refined_ways);
    }
}

/// When the next check is due.
#[derive(Clone, Copy, Default)]
pub(super) struct Checks {
    /// The work that has gone into hits since the latest check, and its amount at the next.
    pub work: usize,
    pub due: usize,
    /// Whether the latest check has learned something, so that the rest of its run is worth one too.
    pub has_learned: bool,
    count: u8,
}

impl Checks {
    /// Counts some work on hits, with which a run may have ended. Gives whether a check is due.
    #[inline]
    pub fn add(&mut self, work: usize, has_ended: bool) -> bool {
        self.work = self.work.saturating_add(work);
        self.work >= self.due || (has_ended && self.has_learned)
    }

    /// If the wait were a multiple of a run's work, each check would come at the same point of a run, and learn little.
    /// So it is longer by a fraction that goes round in steps of the golden ratio.
    pub fn wait(&mut self, least: usize) {
        self.count = self.count.wrapping_add(1);
        let more = least.saturating_mul(self.count.wrapping_mul(159).into()) / 256;
        (self.work, self.due) = (0, least.saturating_add(more));
    }
}
