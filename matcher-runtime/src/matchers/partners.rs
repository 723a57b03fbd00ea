//! Which elements of two unordered collections to compare next.
//!
//! Equality is an equivalence, so the first partner that fits will do. No pair is compared twice:
//! nested collections would make that exponential.

use alloc::{vec, vec::Vec};
use core::ops::ControlFlow::{self, Break, Continue};

#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs)] // Only expansions reach it.
pub enum Pairing {
    /// As multisets, of equal length.
    OneToOne,
    /// As sets.
    Covering,
}

pub(super) struct Partners {
    pairing: Pairing,
    /// The pair that was asked for last. Under `OneToOne`, `right` counts in `unpaired`, from the end.
    left: usize,
    right: usize,
    /// The right elements that have no partner, the first one last.
    unpaired: Vec<usize>,
    /// Under `Covering`, the first partner of each left element so far.
    found: Vec<usize>,
    lens: (usize, usize),
}

/// The positions to compare, or the verdict.
pub(super) type Turn = ControlFlow<bool, (usize, usize)>;

impl Partners {
    pub(super) fn new(pairing: Pairing, lens: (usize, usize)) -> Self {
        let unpaired = (0..lens.1).rev().collect();
        Self { pairing, left: 0, right: 0, unpaired, found: vec![], lens }
    }

    pub(super) fn decide(mut self, mut equal: impl FnMut(usize, usize) -> bool) -> bool {
        loop {
            match self.turn() {
                Continue((left, right)) => self.answer(equal(left, right)),
                Break(verdict) => return verdict,
            }
        }
    }

    fn is_covering_right(&self) -> bool {
        self.pairing == Pairing::Covering && self.found.len() == self.lens.0
    }

    pub(super) fn turn(&mut self) -> Turn {
        if self.is_covering_right() {
            let Some(&right) = self.unpaired.last() else { return Break(true) };
            // An element that found a later partner has been tried with this one.
            let untried = (self.left..self.lens.0).find(|&left| self.found[left] < right);
            self.left = untried.unwrap_or(0);
            return untried.map_or(Break(false), |left| Continue((left, right)));
        }
        let right = match self.pairing {
            _ if self.left == self.lens.0 => return Break(true),
            Pairing::OneToOne => self.unpaired.iter().nth_back(self.right).copied(),
            Pairing::Covering => Some(self.right).filter(|&right| right < self.lens.1),
        };
        right.map_or(Break(false), |right| Continue((self.left, right)))
    }

    pub(super) fn answer(&mut self, is_equal: bool) {
        match (self.is_covering_right(), is_equal) {
            (true, true) => (self.left, _) = (0, self.unpaired.pop()),
            (true, false) => self.left += 1,
            (false, true) => self.pair(),
            (false, false) => self.right += 1,
        }
    }

    fn pair(&mut self) {
        let right = core::mem::take(&mut self.right);
        self.left += 1;
        match self.pairing {
            Pairing::OneToOne => _ = self.unpaired.remove(self.unpaired.len() - 1 - right),
            Pairing::Covering => self.found.push(right),
        }
        if self.is_covering_right() {
            self.left = 0;
            self.unpaired.retain(|right| !self.found.contains(right));
        }
    }
}
