//! One index: the places of a stretch of elements, sorted by bucket and then by place.
//!
//! It is two flat arrays, and building it compares no keys. So it takes linear time whatever they
//! are, 9 bytes an element, and 8 more while it is built.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::key::Fields;

/// How many entries a bucket has on average. They share a cache line, and `starts` stays in the cache.
const BUCKET: usize = 4;

const SHORT: usize = 4 * BUCKET;

#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub tag: u32,
    /// From the index's first place.
    pub distance: u32,
}

/// Whose index it is, and of what.
#[derive(Clone)]
pub(super) struct Scope {
    pub site: u32,
    pub owner: usize,
    pub fields: Fields,
    pub places: Range<usize>,
}

pub(super) struct Index {
    pub scope: Scope,
    /// Where each bucket starts in `entries`, and then where the last one ends.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

#[inline]
fn bucket(tag: u32, buckets: usize) -> usize {
    ((u64::from(tag) * buckets as u64) >> 32) as usize
}

impl Index {
    /// The entries ascend.
    pub(super) fn new(scope: Scope, ascending: &[Entry]) -> Self {
        let buckets = ascending.len() / BUCKET + 1;
        let mut starts = vec![0_u32; buckets + 1];
        ascending.iter().for_each(|entry| starts[bucket(entry.tag, buckets)] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut entries = vec![Entry::default(); ascending.len()];
        for entry in ascending.iter().rev() {
            let start = &mut starts[bucket(entry.tag, buckets)];
            *start -= 1;
            entries[*start as usize] = *entry;
        }
        Self { scope, starts, entries }
    }

    /// The entries that may have this tag, from about this place on.
    #[inline]
    pub(super) fn bucket(&self, tag: u32, from: usize) -> Range<usize> {
        let bucket = bucket(tag, self.starts.len() - 1);
        let (mut start, end) = (self.starts[bucket] as usize, self.starts[bucket + 1] as usize);
        if end - start > SHORT {
            start += self.entries[start..end].partition_point(|entry| self.place(entry) < from);
        }
        start..end
    }

    /// Takes entries up to the first with this tag that is not before `from`, and gives its place.
    #[inline]
    pub(super) fn next(&self, entries: &mut Range<usize>, tag: u32, from: usize) -> Option<usize> {
        let rest = &self.entries[entries.clone()];
        let found = rest.iter().position(|entry| entry.tag == tag && self.place(entry) >= from)?;
        entries.start += found + 1;
        Some(self.place(&rest[found]))
    }

    #[inline]
    fn place(&self, entry: &Entry) -> usize {
        self.scope.places.start + entry.distance as usize
    }
}
