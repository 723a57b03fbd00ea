//! An arm's indexes, and the accounts that say when to build one and whether to use it.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;
#[cfg(feature = "rayon")]
use std::sync::{Mutex, PoisonError};

use hashbrown::DefaultHashBuilder;

use super::index::{Index, Scope};
use super::key::Fields;
use super::trail::Trail;
use crate::collections::Places;

/// Indexing an element costs as much as scanning so many.
const BUILDING: usize = 8;
/// A scan earns this share of its work as credit, which bounds what a useless index can cost.
const SCAN_SHARE: usize = 4;
/// How many collections have an account, and how many indexes are kept.
const ACCOUNTS: usize = 16;
const INDEXES: usize = 64;

/// The work that an index on one collection might have saved.
#[derive(Clone)]
struct Account {
    site: u32,
    owner: usize,
    places: Range<usize>,
    debt: usize,
}

#[derive(Clone)]
pub(super) struct Speeds(pub [u8; u64::BITS as usize]);

impl Default for Speeds {
    fn default() -> Self {
        Self([0; u64::BITS as usize])
    }
}

#[derive(Clone, Default)]
pub struct Table {
    pub(super) hasher: DefaultHashBuilder,
    /// What lookups have saved, less what they have cost.
    pub(super) credit: isize,
    /// The latest lookup of each site, and how many there have been.
    pub(super) trails: Vec<Trail>,
    pub(super) tickets: usize,
    /// The sites none of whose values has a hash.
    pub(super) hopeless: u64,
    /// How much quicker than usual the scans of each site are, in bits.
    pub(super) speeds: Speeds,
    pub(super) indexes: Vec<Arc<Index>>,
    accounts: Vec<Account>,
    /// In a parallel search, the table that has the accounts and builds the indexes.
    #[cfg(feature = "rayon")]
    common: Option<Arc<Mutex<Table>>>,
}

fn overlap(left: &Range<usize>, right: &Range<usize>) -> bool {
    left.start < right.end && right.start < left.end
}

impl Table {
    #[inline]
    pub(super) fn of(&self, site: u32, owner: usize) -> impl Iterator<Item = &Index> {
        let all = self.indexes.iter().map(|index| &**index);
        all.filter(move |index| index.scope.site == site && index.scope.owner == owner)
    }

    /// Of the indexes on known fields that are not passed, the nearest, and then the most exact.
    #[inline]
    pub(super) fn best(&self, site: u32, places: &Places, known: Fields) -> Option<usize> {
        let ahead = places.next..places.all.end;
        let rank = |index: &Index| (index.scope.places.start.max(places.next), !index.scope.fields);
        let mut best = None;
        for (at, index) in self.indexes.iter().enumerate() {
            let scope = &index.scope;
            let serves = (scope.site, scope.owner) == (site, places.owner)
                && scope.fields & !known == 0
                && overlap(&scope.places, &ahead);
            if serves && best.is_none_or(|best: usize| rank(index) < rank(&self.indexes[best])) {
                best = Some(at);
            }
        }
        best
    }

    /// Gives whether lookups are worth a try.
    pub(super) fn note_scan(&mut self, site: u32, places: &Places, work: usize) -> bool {
        self.credit = self.credit.saturating_add_unsigned(work / SCAN_SHARE);
        let debt = self.in_common(|table| {
            let account = table.account(site, places);
            account.debt = account.debt.saturating_add(work);
            account.debt
        });
        let is_indexed =
            self.of(site, places.owner).any(|index| overlap(&index.scope.places, &places.all));
        self.hopeless >> site & 1 == 0
            && self.credit > 0
            && (is_indexed || debt / BUILDING >= places.all.len())
    }

    /// Adds to the debt, and builds an index around the next place if that pays for it.
    #[cold]
    pub(super) fn invest(
        &mut self,
        (site, fields): (u32, Fields),
        places: &Places,
        work: usize,
        build: &mut dyn FnMut(Scope) -> Index,
    ) {
        self.in_common(|table| {
            let mut scope = Scope {
                site,
                owner: places.owner,
                fields,
                places: table.gap((site, fields), places)?,
            };
            let debt = &mut table.account(site, places).debt;
            *debt = debt.saturating_add(work);
            // With no field, it only lists the elements that have the right shape.
            let price = if fields == 0 { BUILDING / 4 } else { BUILDING };
            *debt = debt.checked_sub(scope.places.len().saturating_mul(price))?;
            table.absorb(&mut scope, &places.all);
            if table.indexes.len() == INDEXES {
                table.indexes.remove(0);
            }
            table.indexes.push(Arc::new(build(scope)));
            table.forget_leads();
            Some(())
        });
    }

    /// The stretch around the next place that no index on these fields covers.
    fn gap(&self, (site, fields): (u32, Fields), places: &Places) -> Option<Range<usize>> {
        let mut gap = places.all.clone();
        for Index { scope, .. } in
            self.of(site, places.owner).filter(|index| index.scope.fields == fields)
        {
            match &scope.places {
                covered if covered.end <= places.next => gap.start = gap.start.max(covered.end),
                covered if covered.start > places.next => gap.end = gap.end.min(covered.start),
                _ => return None,
            }
        }
        Some(gap).filter(|gap| u32::try_from(gap.len()).is_ok())
    }

    /// Takes over the neighbours that are not much longer. So a prefix that grows has few indexes.
    fn absorb(&mut self, new: &mut Scope, within: &Range<usize>) {
        while let Some(at) = self.indexes.iter().position(|index| {
            let (old, places) = (&index.scope, &index.scope.places);
            (old.site, old.owner, old.fields) == (new.site, new.owner, new.fields)
                && (places.end == new.places.start || places.start == new.places.end)
                && (within.start <= places.start && places.end <= within.end)
                && places.len() / 2 <= new.places.len()
                && u32::try_from(places.len() + new.places.len()).is_ok()
        }) {
            let old = self.indexes.remove(at).scope.places.clone();
            new.places = old.start.min(new.places.start)..old.end.max(new.places.end);
        }
    }

    fn account(&mut self, site: u32, Places { owner, all, .. }: &Places) -> &mut Account {
        let is_it = |account: &Account| {
            (account.site, account.owner) == (site, *owner) && overlap(&account.places, all)
        };
        let at = self.accounts.iter().rposition(is_it).unwrap_or_else(|| {
            if self.accounts.len() == ACCOUNTS {
                self.accounts.remove(0);
            }
            self.accounts.push(Account { site, owner: *owner, places: 0..0, debt: 0 });
            self.accounts.len() - 1
        });
        self.accounts[at].places = all.clone();
        &mut self.accounts[at]
    }

    /// A lead names its index by position.
    fn forget_leads(&mut self) {
        self.trails.iter_mut().for_each(|trail| trail.lead = None);
    }

    fn in_common<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        #[cfg(feature = "rayon")]
        if let Some(common) = &self.common {
            let mut common = common.lock().unwrap_or_else(PoisonError::into_inner);
            let outcome = work(&mut common);
            self.indexes.clone_from(&common.indexes);
            drop(common);
            self.forget_leads();
            return outcome;
        }
        work(self)
    }

    /// Fetches what other threads have built, if it has nothing yet.
    #[inline]
    pub(super) fn catch_up(&mut self) {
        if self.indexes.is_empty() {
            self.in_common(|_| ());
        }
    }

    #[cfg(feature = "rayon")]
    pub(super) fn shared(&mut self) -> Self {
        /// A task may be a single lookup.
        const FIRST_CREDIT: isize = 1 << 10;
        if self.common.is_none() {
            self.common = Some(Arc::new(Mutex::new(self.clone())));
        }
        Self { credit: FIRST_CREDIT, ..self.clone() }
    }
}
