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

/// How many tags are compared at once. A loop would mispredict its end in most buckets.
const WINDOW: usize = 2 * BUCKET;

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
    /// With a window's worth of padding.
    entries: Vec<Entry>,
}

/// The entries with one tag that are yet to be taken.
#[derive(Clone)]
pub(super) struct Hits {
    tag: u32,
    /// From the start of the window to the end of the bucket.
    entries: Range<usize>,
    /// A bit for each one in the window.
    in_window: u32,
}

#[cfg_attr(not(debug_assertions), inline(always))]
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
        let mut entries = vec![Entry::default(); ascending.len() + WINDOW];
        for entry in ascending.iter().rev() {
            let start = &mut starts[bucket(entry.tag, buckets)];
            *start -= 1;
            entries[*start as usize] = *entry;
        }
        Self { scope, starts, entries }
    }

    /// The entries with this tag, from about this place on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn hits(&self, tag: u32, from: usize) -> Hits {
        let bucket = bucket(tag, self.starts.len() - 1);
        let (mut start, end) = (self.starts[bucket] as usize, self.starts[bucket + 1] as usize);
        if end - start > SHORT {
            start += self.entries[start..end].partition_point(|entry| self.place(entry) < from);
        }
        self.window(tag, start..end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(&self, tag: u32, entries: Range<usize>) -> Hits {
        let window = &self.entries[entries.start..entries.start + WINDOW];
        let equal = (0..WINDOW).fold(0, |bits, at| bits | u32::from(window[at].tag == tag) << at);
        Hits { tag, in_window: equal & !(u32::MAX << entries.len().min(WINDOW)), entries }
    }

    /// Takes hits up to the first that is not before `from`, and gives its place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next(&self, hits: &mut Hits, from: usize) -> Option<usize> {
        loop {
            while hits.in_window == 0 {
                let Range { start, end } = hits.entries;
                if start + WINDOW >= end {
                    return None;
                }
                *hits = self.window(hits.tag, start + WINDOW..end);
            }
            let at = hits.entries.start + hits.in_window.trailing_zeros() as usize;
            hits.in_window &= hits.in_window - 1;
            let place = self.place(&self.entries[at]);
            if place >= from {
                return Some(place);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&self, entry: &Entry) -> usize {
        self.scope.places.start + entry.distance as usize
    }
}
