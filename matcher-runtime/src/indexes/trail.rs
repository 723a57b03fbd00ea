//! One choice's way through an index.

use alloc::vec::Vec;
use core::ops::Range;

use super::Table;
use super::index::{Entry, Hits, Index};
use super::key::{Fields, Key, KeyOf};
use crate::collections::{Places, SCANNED};
use crate::matchers::shortcut::Ways;

/// Trying one candidate of a lookup costs as much as scanning so many.
pub(super) const STEP: usize = 16;
/// So many misses in a row, with no new value reported, call for a better index.
const PATIENCE: u32 = 8;
/// A lookup's first turns may come before any jump, so it may owe this much.
pub(super) const OVERDRAFT: isize = -4 * STEP as isize * PATIENCE as isize;

/// All that a cursor keeps of its lookup. In a loop, another run of the choice may take the trail over.
#[derive(Clone, Copy, PartialEq)]
pub struct Ticket(usize);

impl Ticket {
    pub(crate) const NONE: Self = Self(0);
    /// No candidate is left.
    pub(crate) const SPENT: Self = Self(1);
}

/// What a choice has learned of its values.
#[derive(Clone)]
pub(super) struct Trail {
    ticket: Ticket,
    key: Key,
    /// Whether candidates may report more values.
    is_learning: bool,
    /// Since the last hit or the last new value.
    misses: u32,

    pub lead: Option<Lead>,
}

/// The candidates that are left in one index.
#[derive(Clone)]
pub(super) struct Lead {
    index: usize,
    hits: Hits,
    origin: usize,
    /// The place of the next one, and where the index or the ways end.
    next: Option<usize>,
    end: usize,
    reaches_the_end: bool,
}

/// The ways of a choice, without their type. So the code that follows a trail is compiled once.
pub trait Steered {
    fn offset(&self) -> usize;
    fn places(&self) -> Option<Places>;
    fn jump(&mut self, offset: usize) -> bool;
    /// Whether the pattern has said how to get an element's key.
    fn has_keys(&self) -> bool;
    /// The entries of these elements.
    fn entries(&self, offsets: Range<usize>, fields: Fields, key: &mut Key) -> Vec<Entry>;
}

/// What the choice does next.
pub enum Turn {
    /// It tries one way, which may be known to be the last.
    Try {
        is_last: bool,
    },
    /// It scans up to its next hit, and may leave off looking up.
    Scan {
        for_now: bool,
    },
    End,
}

impl Table {
    #[inline]
    pub(crate) fn has_trail(&self, site: u32, ticket: Ticket) -> bool {
        self.trails.get(site as usize).is_some_and(|trail| trail.ticket == ticket)
    }

    #[inline]
    pub(crate) fn new_key(&self) -> Key {
        Key::new(self.hasher.clone())
    }

    /// Begins a lookup with the values that are known before any candidate.
    #[inline]
    pub(crate) fn begin(&mut self, site: u32, key: Key, is_learning: bool) -> Ticket {
        self.catch_up();
        self.tickets += 1;
        let ticket = Ticket(self.tickets + Ticket::SPENT.0);
        self.hopeless |= u64::from(key.known() == 0 && !is_learning) << site;
        let trail = Trail { ticket, key, is_learning, misses: 0, lead: None };
        match self.trails.get_mut(site as usize) {
            Some(old) => *old = trail,
            None => {
                self.trails.resize(site as usize, Trail { ticket: Ticket::SPENT, ..trail.clone() });
                self.trails.push(trail);
            }
        }
        ticket
    }

    /// The key for the next candidate to add to, if it may.
    #[inline]
    pub(crate) fn open_key(&self, site: u32) -> Option<Key> {
        let trail = &self.trails[site as usize];
        trail.is_learning.then(|| trail.key.clone())
    }

    #[inline]
    pub(crate) fn tried(&mut self, site: u32, key: Key, is_hit: bool) {
        let trail = &mut self.trails[site as usize];
        trail.misses = if is_hit { 0 } else { trail.misses.saturating_add(1) };
        if key.known() != trail.key.known() {
            (trail.key, trail.misses, trail.lead) = (key, 0, None);
        } else if trail.misses > PATIENCE
            && trail
                .lead
                .as_ref()
                .is_some_and(|lead| self.indexes[lead.index].scope.fields != key.known())
        {
            trail.lead = None;
        }
    }

    /// Moves the ways to the next candidate.
    pub(crate) fn turn(&mut self, site: u32, ways: &mut dyn Steered) -> Turn {
        self.credit -= STEP as isize;
        loop {
            if self.trails[site as usize].lead.is_none()
                && let Some(turn) = self.find_lead(site, ways)
            {
                return turn;
            }
            if let Some(turn) = self.follow(site, ways) {
                return if self.credit < OVERDRAFT { Turn::Scan { for_now: true } } else { turn };
            }
        }
    }

    /// Jumps to the lead's next candidate, or else past its index.
    #[inline]
    fn follow(&mut self, site: u32, ways: &mut dyn Steered) -> Option<Turn> {
        let trail = &mut self.trails[site as usize];
        let lead = trail.lead.as_mut()?;
        let speed = self.speeds.0[site as usize].into();
        let (index, from) = (&self.indexes[lead.index], lead.origin + ways.offset());
        let mut save = |place: usize| {
            self.credit =
                self.credit.saturating_add_unsigned(place.saturating_sub(from).unbounded_shr(speed))
        };
        while let Some(place) = lead.next.filter(|&place| place < lead.end) {
            lead.next = index.next(&mut lead.hits, from.max(place));
            if place >= from && ways.jump(place - lead.origin) {
                let is_last = lead.reaches_the_end && lead.next.is_none_or(|next| next >= lead.end);
                save(if is_last { lead.end } else { place });
                return Some(Turn::Try { is_last });
            }
        }
        save(lead.end);
        if lead.reaches_the_end {
            return Some(Turn::End);
        }
        if lead.end > from {
            ways.jump(lead.end - lead.origin);
        }
        trail.lead = None;
        None
    }

    /// Chooses an index, and builds it if it is paid for. Gives a turn if there is none to follow.
    #[inline]
    fn find_lead(&mut self, site: u32, ways: &dyn Steered) -> Option<Turn> {
        let Some(places) = ways.places().filter(|places| places.all.len() > SCANNED) else {
            return Some(Turn::Scan { for_now: self.credit < 0 });
        };
        // Past the last element, a `join` still has a split, but that has no element to fit.
        if places.next >= places.all.end {
            return Some(Turn::End);
        }
        let Trail { ref key, is_learning, misses, .. } = self.trails[site as usize];
        let (known, is_early) = (key.known(), is_learning && misses <= PATIENCE);
        let mut best = self.best(site, &places, known);
        let scope = best.map(|best| &self.indexes[best].scope);
        let is_exact =
            scope.is_some_and(|scope| scope.fields == known && scope.places.start <= places.next);
        if known == 0 && is_early {
            return Some(Turn::Try { is_last: false });
        }
        if !is_exact && !is_early && self.hopeless >> site & 1 == 0 && ways.has_keys() {
            let mut key = key.clone();
            self.invest((site, known), &places, STEP, &mut |scope| {
                let offsets = scope.places.start - places.origin..scope.places.end - places.origin;
                let entries = ways.entries(offsets, scope.fields, &mut key);
                Index::new(scope, &entries)
            });
            best = self.best(site, &places, known);
        }
        let Some(best) = best.filter(|&best| self.indexes[best].scope.places.start <= places.next)
        else {
            let is_useless =
                self.credit < OVERDRAFT || self.of(site, places.owner).next().is_none();
            let goes_on = is_early || (best.is_some() && !is_useless);
            return Some(if goes_on {
                Turn::Try { is_last: false }
            } else {
                Turn::Scan { for_now: is_useless }
            });
        };
        let (index, trail) = (&self.indexes[best], &mut self.trails[site as usize]);
        let (tag, end) =
            (trail.key.tag(index.scope.fields), index.scope.places.end.min(places.all.end));
        let mut hits = index.hits(tag, places.next);
        let next = index.next(&mut hits, places.next);
        trail.lead = Some(Lead {
            index: best,
            hits,
            origin: places.origin,
            next,
            end,
            reaches_the_end: end == places.all.end,
        });
        None
    }
}

/// [`Steered::entries`], for any ways.
#[inline(never)]
pub fn entries<W: Ways>(
    (ways, key_of): (&W, KeyOf<W::Item>),
    Range { start, end }: Range<usize>,
    fields: Fields,
    key: &mut Key,
) -> Vec<Entry> {
    let (mut entries, mut offset) = (Vec::with_capacity(end - start), start);
    while offset < end
        && let Some((way, next)) = ways.way_at(offset)
    {
        key.want(fields);
        if key_of(way, key) {
            entries.push(Entry { tag: key.tag(fields), distance: (offset - start) as u32 });
        }
        offset = next;
    }
    entries
}
