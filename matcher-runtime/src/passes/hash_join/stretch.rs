//! A **stretch** is some places in a row of one collection, with the index that covers them.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use super::progress::Progress;
use super::recorder::Path;
use crate::collections::index::{Index, IndexEntry};
use crate::matchers::Subtrees;

/// `K` is a mark of the collection.
pub(super) struct Stretch<K> {
    pub owner: usize,
    pub places: Range<usize>,
    pub index: Index,
    /// The positions whose keys are not known, which every lookup tries.
    pub unknown: Vec<u32>,
    pub marks: Arc<[K]>,
    pub progress: Progress,
}

impl<K> Stretch<K> {
    /// The first place from `from` on that may have one of these hashes, and about how many follow.
    /// That is 0 only if none does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn candidate(
        &self,
        paths: &mut [Path],
        from: usize,
        has_refined_ways: bool,
    ) -> (usize, usize) {
        let from = (from - self.places.start) as u32;
        let unknown = &self.unknown[self.unknown.partition_point(|&position| position < from)..];
        let (mut first, mut count) =
            (unknown.first().map_or(self.places.len(), |&first| first as usize), unknown.len());
        for path in paths.iter().filter(|path| has_refined_ways && path.is_complete) {
            let mut hits = self.index.hits(path.refined(), from);
            if let Some((_, position)) = hits.next() {
                (first, count) = (first.min(position), count + 1 + hits.at_most());
            }
        }
        for Path { hash, latest_hit, .. } in paths {
            let latest = IndexEntry { hash: *hash, position: from.wrapping_sub(1) };
            if let Some(position) = self.index.hit_after(*latest_hit as usize, latest) {
                (first, count, *latest_hit) = (first.min(position), count + 2, *latest_hit + 1);
                continue;
            }
            let mut hits = self.index.hits(*hash, from);
            if let Some((number, position)) = hits.next() {
                (first, count) = (first.min(position), count + 1 + hits.at_most());
                *latest_hit = number as u32;
            }
        }
        (self.places.start + first, count.saturating_sub(1))
    }
}

/// The keys of a new stretch, before they are indexed. It may end sooner than was asked for.
pub(super) struct Built<K> {
    pub places: Range<usize>,
    pub entries: Vec<IndexEntry>,
    pub unknown: Vec<u32>,
    pub has_slow_keys: bool,
    pub marks: Arc<[K]>,
    pub subtrees: Option<Subtrees>,
    pub progress: Progress,
}

impl<K> Built<K> {
    /// Adds the keys of a neighbour.
    pub fn take_in(&mut self, old: &Stretch<K>) {
        let start = self.places.start.min(old.places.start);
        let [own, theirs] = [self.places.start, old.places.start].map(|from| (from - start) as u32);
        self.entries.iter_mut().for_each(|entry| entry.position += own);
        self.unknown.iter_mut().for_each(|position| *position += own);
        let moved = |entry: &IndexEntry| IndexEntry { position: entry.position + theirs, ..*entry };
        self.entries.extend(old.index.entries().iter().map(moved));
        self.unknown.extend(old.unknown.iter().map(|position| position + theirs));
        // An index gives each hash its positions in order, and the two parts do not overlap.
        if theirs < own {
            self.entries.rotate_right(old.index.entries().len());
        }
        self.unknown.sort_unstable();
        self.progress.take_in(&old.progress, theirs < own);
        self.places = start..self.places.end.max(old.places.end);
    }
}
