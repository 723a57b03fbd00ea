//! The candidates of a lookup that one index serves whole.

use super::index::{Hits, Index};
use super::trail::{OVERDRAFT, STEP};
use super::{Key, Table};
use crate::collections::Places;

pub struct Candidates<'a> {
    index: &'a Index,
    credit: &'a mut isize,
    speed: u32,
    hits: Hits,
    places: Places,
}

impl Table {
    /// None if there is no such index, or if lookups have stopped paying.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn direct(
        &mut self,
        site: u32,
        key: &Key,
        places: Places,
    ) -> Option<Candidates<'_>> {
        let index = self.indexes.iter().rfind(|index| {
            let scope = &index.scope;
            (scope.site, scope.owner, scope.fields) == (site, places.owner, key.known())
                && scope.places.start <= places.next
                && places.all.end <= scope.places.end
        })?;
        let (tag, speed) = (key.tag(key.known()), self.speeds.0[site as usize].into());
        let hits = index.hits(tag, places.next);
        (self.credit >= OVERDRAFT).then_some(Candidates {
            index,
            credit: &mut self.credit,
            speed,
            hits,
            places,
        })
    }
}

impl Candidates<'_> {
    /// The next one's offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&mut self) -> Option<usize> {
        let place = self.index.next(&mut self.hits, self.places.next)?;
        (place < self.places.all.end).then(|| place - self.places.origin)
    }

    /// Charges a miss. Gives whether to go on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pay(&mut self) -> bool {
        *self.credit -= STEP as isize;
        *self.credit >= OVERDRAFT
    }

    /// Credits what a scan up to this offset would have cost. Gives whether no candidate is left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn stop(mut self, offset: usize) -> bool {
        let is_spent = self.next().is_none();
        let reached = if is_spent { self.places.all.end } else { self.places.origin + offset };
        let saved = reached.saturating_sub(self.places.next).unbounded_shr(self.speed);
        *self.credit = self.credit.saturating_add_unsigned(saved) - STEP as isize;
        is_spent
    }
}
