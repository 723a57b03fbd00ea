//! The indexes of one choice, and the cost of its scans so far, which says when to build another.
//!
//! A choice may see one part of a collection after another, so there may be several stretches. A place in none of them is scanned.

#[cfg(feature = "rayon")]
mod threads;

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::ops::Range;

use super::progress::Checks;
use super::stretch::{Built, Stretch};
use crate::collections::Places;
use crate::collections::index::Index;
use crate::matchers::{Digester, Subtrees};

/// Past so many stretches, all are dropped. A search may make collections without end.
const MOST_STRETCHES: usize = 1 << 10;

/// `K` is a mark of the collection.
pub struct Table<K> {
    pub(super) digester: Digester,
    /// False if the latest index has only numbers for keys.
    pub(super) has_slow_keys: bool,
    /// The work of the scans that no index has been built for. The quickest scan of one element is 1.
    debt: usize,
    /// The debt that the next request waits for, since the ways were too many to list at a third of it.
    least_debt: usize,
    pub(super) checks: Checks,
    /// The owner of the first scans that it has heard of.
    first_owner: Option<usize>,
    /// By owner and place. They do not overlap.
    stretches: Vec<Arc<Stretch<K>>>,
    /// The subtrees of the latest tree that has a stretch. A search in pre-order is done with the earlier ones.
    pub(super) subtrees: Option<Arc<Subtrees>>,
    /// Whether a request has been made and not yet answered.
    is_building: bool,
    /// In a parallel search, the table that all threads go by.
    #[cfg(feature = "rayon")]
    common: Option<Arc<std::sync::Mutex<Self>>>,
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
            is_building: false,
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

    /// Makes a change to this table, or else to the common one, whose indexes it then copies.
    fn change<R>(&mut self, change: impl FnOnce(&mut Self) -> R) -> R {
        #[cfg(feature = "rayon")]
        if let Some(common) = self.common.clone() {
            let table = &mut *threads::lock(&common);
            let result = change(table);
            self.stretches.clone_from(&table.stretches);
            self.subtrees.clone_from(&table.subtrees);
            return result;
        }
        change(self)
    }

    /// Puts a revised stretch in the place of the one that it was made from, if that is still there.
    pub(super) fn replace(&mut self, revised: Stretch<K>) {
        self.change(|table| {
            let at = table.first_ending_after(revised.owner, revised.places.start);
            if let Some(old) = table.stretches.get_mut(at)
                && (old.owner, &old.places) == (revised.owner, &revised.places)
            {
                *old = Arc::new(revised);
            }
        });
    }

    /// Adds the work of some scans. Asks for the first places that no stretch covers, if that pays for them.
    #[cold]
    #[inline(never)]
    pub(super) fn request(
        &mut self,
        places: &Places,
        work: usize,
        price: usize,
    ) -> Option<BuildRequest<K>> {
        #[cfg(feature = "rayon")]
        self.wait_for_other_thread();
        self.change(|table| {
            table.debt = table.debt.saturating_add(work);
            let request = table.paid_request(places, price);
            table.is_building = request.is_some();
            request
        })
    }

    fn paid_request(&mut self, places: &Places, price: usize) -> Option<BuildRequest<K>> {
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

    /// Answers a request. If nothing could be built, some of the debt has been spent in trying.
    #[cold]
    #[inline(never)]
    pub(super) fn answer(&mut self, owner: usize, built: Option<Built<K>>, price: usize) {
        self.change(|table| {
            table.is_building = false;
            match built {
                None => table.least_debt = table.debt.saturating_mul(3),
                Some(built) if built.places.is_empty() => table.debt -= table.debt / 8,
                Some(built) => table.add(owner, built, price),
            }
        });
    }

    fn add(&mut self, owner: usize, mut built: Built<K>, price: usize) {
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
