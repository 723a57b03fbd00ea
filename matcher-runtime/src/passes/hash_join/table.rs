//! The indexes of one choice, and the cost of its scans so far, which says when to build another.
//!
//! An index covers a **stretch** of places. A choice may see one part of a collection after another,
//! so there may be several, and a place in none of them is scanned.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::ops::Range;

use super::progress::{Checks, Progress};
use super::recorder::Path;
use crate::collections::Places;
use crate::collections::index::{Index, IndexEntry};
use crate::matchers::{Digester, Subtrees};

/// Past so many stretches, all are dropped. A search may make collections without end.
const MOST_STRETCHES: usize = 1 << 10;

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

/// In a parallel search, the table that all threads go by, and whether one is building for it.
#[cfg(feature = "rayon")]
type Common<K> = std::sync::Mutex<(Table<K>, bool)>;

pub struct Table<K> {
    pub(super) digester: Digester,
    /// False if the latest index has only numbers for keys.
    pub(super) has_slow_keys: bool,
    /// The work of the scans that no index has been built for. The quickest scan of one element is 1.
    debt: usize,
    /// The debt that the next order waits for, since the ways were too many to list at a third of it.
    least_debt: usize,
    pub(super) checks: Checks,
    /// The owner of the first scans that it has heard of.
    first_owner: Option<usize>,
    /// By owner and place. They do not overlap.
    stretches: Vec<Arc<Stretch<K>>>,
    /// The subtrees of the latest tree that has a stretch. A search in pre-order is done with the earlier ones.
    pub(super) subtrees: Option<Arc<Subtrees>>,
    #[cfg(feature = "rayon")]
    common: Option<Arc<Common<K>>>,
}

impl<K> Clone for Table<K> {
    fn clone(&self) -> Self {
        Self {
            digester: self.digester.clone(),
            stretches: self.stretches.clone(),
            subtrees: self.subtrees.clone(),
            #[cfg(feature = "rayon")]
            common: self.common.clone(),
            ..*self
        }
    }
}

/// What is to be built.
pub(super) struct BuildRequest<K> {
    pub places: Range<usize>,
    /// Those of the collection, if another stretch has them, and the work that may go into new ones.
    pub marks: Result<Arc<[K]>, usize>,
    /// Whether the search has been in another collection before.
    pub follows_another: bool,
}

/// What has been built for an order. It may end early.
pub(super) struct Built<K> {
    pub places: Range<usize>,
    pub entries: Vec<IndexEntry>,
    pub unknown: Vec<u32>,
    pub has_slow_keys: bool,
    pub marks: Arc<[K]>,
    pub subtrees: Option<Subtrees>,
    pub progress: Progress,
}

impl<K> Table<K> {
    #[cold]
    pub(super) fn new() -> Box<Self> {
        Box::new(Self {
            digester: Digester::default(),
            has_slow_keys: true,
            debt: 0,
            least_debt: 0,
            checks: Checks::default(),
            first_owner: None,
            stretches: Vec::new(),
            subtrees: None,
            #[cfg(feature = "rayon")]
            common: None,
        })
    }

    #[inline]
    fn first_ending_after(&self, owner: usize, place: usize) -> usize {
        self.stretches
            .partition_point(|stretch| (stretch.owner, stretch.places.end) <= (owner, place))
    }

    /// The first stretch that does not end before this place.
    #[inline]
    pub(super) fn from(&self, owner: usize, place: usize) -> Option<&Stretch<K>> {
        let stretch = match &self.stretches[..] {
            [only] => Some(only).filter(|only| place < only.places.end),
            all => all.get(self.first_ending_after(owner, place)),
        }?;
        (stretch.owner == owner).then_some(stretch)
    }

    fn marks(&self, owner: usize) -> Option<&Arc<[K]>> {
        // The slices of one type have one owner, and no marks.
        Some(&self.from(owner, 0)?.marks)
    }

    /// Where the ways end. Those that do not know it have a mark for each place.
    #[inline]
    pub(super) fn end(&self, places: &Places) -> usize {
        match places.all.end {
            usize::MAX => self.marks(places.owner).map_or(usize::MAX, |marks| marks.len()),
            end => end,
        }
    }

    /// Puts a revised stretch in the place of the one that it was made from, if that is still there.
    pub(super) fn replace(&mut self, revised: Stretch<K>) {
        #[cfg(feature = "rayon")]
        if let Some(common) = self.common.clone() {
            let table = &mut lock(&common).0;
            table.replace(revised);
            return self.copy_indexes(table);
        }
        let at = self.first_ending_after(revised.owner, revised.places.start);
        let is_same =
            |old: &&mut Arc<Stretch<K>>| old.owner == revised.owner && old.places == revised.places;
        if let Some(old) = self.stretches.get_mut(at).filter(is_same) {
            *old = Arc::new(revised);
        }
    }

    /// Adds the work of some scans. Orders the first places that no stretch covers, if that pays for them.
    #[cold]
    #[inline(never)]
    pub(super) fn order(
        &mut self,
        places: &Places,
        work: usize,
        price: usize,
    ) -> Option<BuildRequest<K>> {
        #[cfg(feature = "rayon")]
        if let Some(common) = self.common.clone() {
            return self.order_in_common(&common, places, work, price);
        }
        self.debt = self.debt.saturating_add(work);
        let mut wanted = places.all.start..self.end(places);
        while let Some(stretch) = self.from(places.owner, wanted.start) {
            if stretch.places.start > wanted.start {
                wanted.end = wanted.end.min(stretch.places.start);
                break;
            }
            wanted.start = stretch.places.end;
        }
        let len = if wanted.end == usize::MAX { places.next } else { wanted.len() };
        wanted.end = wanted.end.min(wanted.start.saturating_add(u32::MAX as usize));
        let marks = self.marks(places.owner).cloned().ok_or(self.debt.saturating_mul(2));
        let follows_another = *self.first_owner.get_or_insert(places.owner) != places.owner;
        (len > 0 && self.debt >= self.least_debt.max(len.saturating_mul(price)))
            .then_some(BuildRequest { places: wanted, marks, follows_another })
    }

    /// Ends an order. If nothing could be built, some of the debt has been spent in trying.
    #[cold]
    #[inline(never)]
    pub(super) fn add(&mut self, owner: usize, built: Option<Built<K>>, price: usize) {
        #[cfg(feature = "rayon")]
        if let Some(common) = self.common.clone() {
            let (table, is_building) = &mut *lock(&common);
            table.add(owner, built, price);
            *is_building = false;
            return self.copy_indexes(table);
        }
        let Some(mut built) = built else { return self.least_debt = self.debt.saturating_mul(3) };
        if built.places.is_empty() {
            return self.debt -= self.debt / 8;
        }
        self.debt = self.debt.saturating_sub(built.places.len().saturating_mul(price));
        if self.stretches.len() == MOST_STRETCHES {
            (self.stretches, self.subtrees) = (Vec::new(), None);
        }
        let mut at = self.first_ending_after(owner, built.places.start);
        if self
            .stretches
            .get(at)
            .is_some_and(|next| next.owner == owner && next.places.start < built.places.end)
        {
            // Another thread was quicker.
            return;
        }
        // Taking in each neighbour that is not much longer keeps the stretches few.
        let joins = |old: &Stretch<K>, new: &Range<usize>| {
            let is_adjacent = old.places.end == new.start || old.places.start == new.end;
            let is_small = old.places.len() / 2 <= new.len()
                && u32::try_from(old.places.len() + new.len()).is_ok();
            old.owner == owner && is_adjacent && is_small
        };
        while let Some(neighbour) = [at.wrapping_sub(1), at]
            .into_iter()
            .find(|&at| self.stretches.get(at).is_some_and(|old| joins(old, &built.places)))
        {
            built.take_in(&self.stretches.remove(neighbour));
            at = neighbour;
        }
        let Built { places, entries, unknown, marks, has_slow_keys, subtrees, progress } = built;
        self.subtrees = subtrees.map(Arc::new).or(self.subtrees.take());
        self.has_slow_keys = has_slow_keys;
        self.stretches.insert(
            at,
            Arc::new(Stretch {
                owner,
                places,
                index: Index::new(&entries),
                unknown,
                marks,
                progress,
            }),
        );
    }
}

impl<K> Built<K> {
    fn take_in(&mut self, old: &Stretch<K>) {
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

#[cfg(feature = "rayon")]
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

#[cfg(feature = "rayon")]
impl<K> Table<K> {
    /// A thread waits so long for another to build. No lock is held meanwhile, since a key may run a
    /// user's code, which may itself wait for this thread.
    const LONGEST_WAIT: core::time::Duration = core::time::Duration::from_millis(200);

    pub(super) fn share(&mut self) {
        if self.common.is_none() {
            self.common = Some(Arc::new(std::sync::Mutex::new((self.clone(), false))));
        }
    }

    pub(super) fn catch_up(&mut self) {
        if let Some(common) = self.common.clone() {
            self.copy_indexes(&lock(&common).0);
        }
    }

    fn copy_indexes(&mut self, other: &Self) {
        self.stretches.clone_from(&other.stretches);
        self.subtrees.clone_from(&other.subtrees);
    }

    fn order_in_common(
        &mut self,
        common: &Common<K>,
        places: &Places,
        work: usize,
        price: usize,
    ) -> Option<BuildRequest<K>> {
        let start = std::time::Instant::now();
        while lock(common).1 && start.elapsed() < Self::LONGEST_WAIT {
            std::thread::yield_now();
        }
        let (table, is_building) = &mut *lock(common);
        let order = table.order(places, work, price);
        *is_building = order.is_some();
        self.copy_indexes(table);
        order
    }
}
