//! The uses of variables in one template. Each asks for the subterm at an address, which `variables` then finds.

use alloc::vec::Vec;

use super::Mark;
use crate::terms::{Flow, Handle};

/// More wants than this are sorted by address. A written template seldom has so many, and reading them all is
/// quicker than sorting. A segment may have thousands.
const USES_BEFORE_SORTING: usize = 8;

/// What it takes to get the variables of the template in hand, apart from those that are already shared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Nothing,
    /// Each is where its hint leads.
    Hints,
    Search,
}

pub(super) enum UseState<M> {
    Missing,
    /// It lies in another variable or behind a shared pointer, or another use moves it.
    Fixed,
    Movable,
    Taken(Handle<M>),
}

pub(super) struct Want<M> {
    pub address: usize,
    pub state: UseState<M>,
    pub mark: Mark,
}

/// The wants of one member of the family, in the template's order.
pub(super) struct Wants<M> {
    pub all: Vec<Want<M>>,
    /// Each address with the number of its want, if they are many.
    sorted: Vec<(usize, usize)>,
    /// Where the latest search in those has ended. The next is most often for the next address.
    cursor: usize,
}

impl<M> Default for Wants<M> {
    fn default() -> Self {
        Self { all: Vec::new(), sorted: Vec::new(), cursor: 0 }
    }
}

impl<M> Wants<M> {
    #[inline]
    pub fn push(&mut self, address: usize) {
        self.sorted.clear();
        self.all.push(Want { address, state: UseState::Missing, mark: Mark::Unknown });
    }

    /// Visits each want for an address, as long as the visitor goes on.
    #[inline]
    pub fn each_at(&mut self, address: usize, mut visit: impl FnMut(&mut Want<M>) -> Flow) {
        if self.all.len() <= USES_BEFORE_SORTING {
            _ = self.all.iter_mut().filter(|want| want.address == address).try_for_each(visit);
            return;
        }
        self.seek(address);
        while let Some(&(_, number)) = self.sorted.get(self.cursor).filter(|next| next.0 == address)
            && visit(&mut self.all[number]).is_continue()
        {
            self.cursor += 1;
        }
    }

    /// Moves the cursor to the first want for an address.
    fn seek(&mut self, address: usize) {
        if self.sorted.is_empty() {
            self.sorted.extend(self.all.iter().map(|want| want.address).zip(0..));
            self.sorted.sort();
        }
        let sorted = &self.sorted;
        let is_first = |&at: &usize| {
            sorted.get(at).is_some_and(|next| next.0 == address)
                && sorted[..at].last().is_none_or(|previous| previous.0 < address)
        };
        // A visitor that has stopped has left the cursor at its own want.
        let near = [self.cursor, self.cursor + 1].into_iter().find(is_first);
        self.cursor = near.unwrap_or_else(|| sorted.partition_point(|other| other.0 < address));
    }
}
