//! An index: from a hash to the positions that have it, ascending.
//!
//! It stores no key, so a collision costs only time, and whoever asks must check each position.
//! It is flat arrays, sorted by bucket and then by position. A long bucket has a key with many hits, and is
//! sorted by hash first. It takes 10 bytes an entry, and 8 more while it is built.

use alloc::{vec, vec::Vec};
use core::ops::Range;

/// How many entries a bucket has on average. They share a cache line, and `starts` stays in the cache.
const BUCKET: usize = 4;

/// How many tags are compared at once, as one number. A loop would mispredict its end in most buckets.
const WINDOW: usize = size_of::<u64>();

/// The lowest bit of each byte, and the highest.
const LOW: u64 = u64::MAX / 0xff;
const HIGH: u64 = LOW << 7;

/// In a longer bucket, a binary search finds the entries that are wanted.
const SHORT_BUCKET: usize = 2 * WINDOW;

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct IndexEntry {
    pub hash: u32,
    pub position: u32,
}

pub struct Index {
    /// Where each bucket starts in `entries`, and then where the last one ends.
    starts: Vec<u32>,
    entries: Vec<IndexEntry>,
    /// The last byte of each entry's hash, and a window's worth of padding. Most misses end here.
    tags: Vec<u8>,
}

/// The positions with one hash that are yet to be taken.
#[derive(Clone)]
pub struct Hits<'a> {
    index: &'a Index,
    /// The hash, and the least position.
    wanted: IndexEntry,
    /// From the start of the window to the end of the bucket.
    entries: Range<usize>,
    /// A byte for each entry in the window, whose highest bit says that its tag fits.
    in_window: u64,
}

#[inline]
fn bucket(hash: u32, buckets: usize) -> usize {
    ((u64::from(hash) * buckets as u64) >> 32) as usize
}

impl Index {
    /// The positions of each hash must ascend.
    pub fn new(ascending: &[IndexEntry]) -> Self {
        let buckets = ascending.len() / BUCKET + 1;
        let mut starts = vec![0_u32; buckets + 1];
        ascending.iter().for_each(|entry| starts[bucket(entry.hash, buckets)] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut entries = vec![IndexEntry::default(); ascending.len()];
        for entry in ascending.iter().rev() {
            let start = &mut starts[bucket(entry.hash, buckets)];
            *start -= 1;
            entries[*start as usize] = *entry;
        }
        for bucket in starts.windows(2).map(|ends| ends[0] as usize..ends[1] as usize) {
            if bucket.len() > SHORT_BUCKET {
                entries[bucket].sort_by_key(|entry| entry.hash);
            }
        }
        let tags = entries.iter().map(|entry| entry.hash as u8).chain([0; WINDOW]).collect();
        Self { starts, entries, tags }
    }

    /// In no useful order.
    pub fn entries(&self) -> &[IndexEntry] {
        &self.entries
    }

    /// The positions from `position` on that have this hash.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hits(&self, hash: u32, position: u32) -> Hits<'_> {
        let bucket = bucket(hash, self.starts.len() - 1);
        let mut entries = self.starts[bucket] as usize..self.starts[bucket + 1] as usize;
        if entries.len() > SHORT_BUCKET {
            entries = self.search(entries, IndexEntry { hash, position });
        }
        self.window(IndexEntry { hash, position }, entries)
    }

    /// The hit that follows another, if the two are neighbours. `number` is that of the entry of the other.
    #[inline]
    pub fn hit_after(&self, number: usize, other: IndexEntry) -> Option<usize> {
        let [own, next] = self.entries.get(number..)?.first_chunk()?;
        // An element may have one key twice.
        (*own == other && next.hash == other.hash && next.position > other.position)
            .then_some(next.position as usize)
    }

    #[inline(never)]
    fn search(&self, bucket: Range<usize>, least: IndexEntry) -> Range<usize> {
        let entries = &self.entries[bucket.clone()];
        bucket.start + entries.partition_point(|entry| *entry < least)
            ..bucket.start + entries.partition_point(|entry| entry.hash <= least.hash)
    }

    #[inline]
    fn window(&self, wanted: IndexEntry, entries: Range<usize>) -> Hits<'_> {
        let window =
            self.tags[entries.start..].first_chunk().map_or(0, |tags| u64::from_le_bytes(*tags));
        let differences = window ^ (LOW * u64::from(wanted.hash as u8));
        let equal = !(((differences & !HIGH) + !HIGH) | differences) & HIGH;
        let in_window = equal & !u64::MAX.unbounded_shl(8 * entries.len().min(WINDOW) as u32);
        Hits { index: self, wanted, entries, in_window }
    }
}

impl Hits<'_> {
    /// A bound on how many are left, which is mostly 0 if the rest of a short bucket has none.
    #[inline]
    pub fn at_most(&self) -> usize {
        ((self.in_window >> 7).wrapping_mul(LOW) >> 56) as usize
            + self.entries.len().saturating_sub(WINDOW)
    }
}

impl Iterator for Hits<'_> {
    /// The number of an entry, and its position.
    type Item = (usize, usize);

    #[inline]
    fn next(&mut self) -> Option<(usize, usize)> {
        loop {
            while self.in_window == 0 {
                let Range { start, end } = self.entries;
                if start + WINDOW >= end {
                    return None;
                }
                *self = self.index.window(self.wanted, start + WINDOW..end);
            }
            let at = self.entries.start + self.in_window.trailing_zeros() as usize / 8;
            self.in_window &= self.in_window - 1;
            let IndexEntry { hash, position } = self.index.entries[at];
            if hash == self.wanted.hash && position >= self.wanted.position {
                return Some((at, position as usize));
            }
        }
    }
}
