//! Which elements of two unordered collections to compare next.
//!
//! Each left element takes the first free right one that fits. If there is none, it looks for a
//! chain of earlier elements that can each move to another partner: an augmenting path. So the
//! verdict is right even if the relation is not transitive.

use alloc::{vec, vec::Vec};
use core::ops::ControlFlow::{self, Break, Continue};

#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs)] // Only expansions reach it.
pub enum Pairing {
    /// Each left element has a right one of its own.
    OneToOne,
    /// Each element of either side has a partner, as in two equal sets.
    Covering,
}

pub(crate) struct Partners {
    pairing: Pairing,
    lens: (usize, usize),
    /// The partner of each left element so far.
    found: Vec<usize>,
    /// The right elements that have no partner, the first one last.
    free: Vec<usize>,
    /// How many candidates the element that is looking has been compared with.
    tried: usize,
    /// The new left element, and those that could make room for it, each with the index of the one
    /// that would take its partner. `looking` is the index of the one that looks.
    chain: Vec<(usize, usize)>,
    looking: usize,
    /// The left elements that are not in the chain, if the new one has found no free partner.
    others: Option<Vec<usize>>,
}

/// The positions to compare, or the verdict.
pub(super) type NextPair = ControlFlow<bool, (usize, usize)>;

/// How many elements [`pair_off`] pairs without allocating. Most sums have fewer operands, and each call clears
/// this much stack.
pub const PAIRED_ON_THE_STACK: usize = 8;

/// Whether two collections of this length pair off one to one.
#[inline]
pub(super) fn pair_off(len: usize, mut fits: impl FnMut(usize, usize) -> bool) -> bool {
    if len <= PAIRED_ON_THE_STACK {
        // Each partner that is found moves to the place of its element.
        let mut rights: [usize; PAIRED_ON_THE_STACK] = core::array::from_fn(|at| at);
        let unpaired = (0..len).find(|&left| {
            let partner = (left..len).find(|&at| fits(left, rights[at]));
            partner.map(|partner| rights.swap(left, partner)).is_none()
        });
        let Some(left) = unpaired else { return true };
        if !rights[..left].iter().any(|&right| fits(left, right)) {
            return false;
        }
    }
    Partners::new(Pairing::OneToOne, (len, len)).decide(fits)
}

impl Partners {
    pub(crate) fn new(pairing: Pairing, lens: (usize, usize)) -> Self {
        let (found, free) = (Vec::with_capacity(lens.0), (0..lens.1).rev().collect());
        Self { pairing, lens, found, free, tried: 0, chain: vec![(0, 0)], looking: 0, others: None }
    }

    pub(crate) fn decide(&mut self, mut fits: impl FnMut(usize, usize) -> bool) -> bool {
        self.try_decide(|left, right| Some(fits(left, right))) == Some(true)
    }

    /// None if `fits` gives up.
    pub(crate) fn try_decide(
        &mut self,
        mut fits: impl FnMut(usize, usize) -> Option<bool>,
    ) -> Option<bool> {
        loop {
            match self.turn() {
                Continue((left, right)) => self.answer(fits(left, right)?),
                Break(verdict) => return Some(verdict),
            }
        }
    }

    /// The partner of each left element.
    pub(crate) fn found(&self) -> &[usize] {
        &self.found
    }

    pub(super) fn turn(&mut self) -> NextPair {
        let left = self.found.len();
        match self.pairing {
            Pairing::OneToOne if left == self.lens.0 => Break(true),
            Pairing::OneToOne => self.turn_in_chain(),
            Pairing::Covering if left < self.lens.0 && self.tried == self.lens.1 => Break(false),
            Pairing::Covering if left < self.lens.0 => Continue((left, self.tried)),
            Pairing::Covering => {
                let Some(&right) = self.free.last() else { return Break(true) };
                // An element that found a later partner has been tried with this one. To compare a
                // pair twice would make nested sets exponential.
                let untried = (self.tried..left).find(|&left| self.found[left] < right);
                self.tried = untried.unwrap_or(0);
                untried.map_or(Break(false), |left| Continue((left, right)))
            }
        }
    }

    /// Each element of the chain tries the free partners, and then those of the others.
    fn turn_in_chain(&mut self) -> NextPair {
        while let Some(&(left, _)) = self.chain.get(self.looking) {
            let Some(taken) = self.tried.checked_sub(self.free.len()) else {
                return Continue((left, self.free[self.free.len() - 1 - self.tried]));
            };
            match self.others.get_or_insert_with(|| (0..self.found.len()).collect()).get(taken) {
                Some(&other) => return Continue((left, self.found[other])),
                None => (self.looking, self.tried) = (self.looking + 1, 0),
            }
        }
        Break(false)
    }

    pub(super) fn answer(&mut self, fits: bool) {
        if !fits {
            self.tried += 1;
            return;
        }
        match (self.pairing, self.tried.checked_sub(self.free.len()), &mut self.others) {
            (Pairing::OneToOne, Some(taken), Some(others)) => {
                self.chain.push((others.swap_remove(taken), self.looking));
                return;
            }
            (Pairing::OneToOne, ..) => self.move_along_chain(),
            (Pairing::Covering, ..) if self.found.len() == self.lens.0 => _ = self.free.pop(),
            (Pairing::Covering, ..) => {
                self.found.push(self.tried);
                if self.found.len() == self.lens.0 {
                    let mut is_found = vec![false; self.lens.1];
                    self.found.iter().for_each(|&right| is_found[right] = true);
                    self.free.retain(|&right| !is_found[right]);
                }
            }
        }
        self.tried = 0;
    }

    fn move_along_chain(&mut self) {
        let mut right = self.free.remove(self.free.len() - 1 - self.tried);
        while self.looking != 0 {
            let (left, taker) = self.chain[self.looking];
            right = core::mem::replace(&mut self.found[left], right);
            self.looking = taker;
        }
        self.found.push(right);
        self.chain.truncate(1);
        (self.chain[0].0, self.others) = (self.found.len(), None);
    }
}
