//! The operands that the matches of one search have taken out of a node, which is still as it was.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use hashbrown::HashMap;

use super::shapes::{Edit, RowShape};

pub(super) struct RemovedOperands {
    /// By address.
    positions: HashMap<usize, usize>,
    is_gone: Vec<Cell<bool>>,
    /// The operands that a template has kept, and so put in front. The last is the first now.
    moved: RefCell<Vec<usize>>,
    steps: Cell<usize>,
    most_steps: usize,
    keeps_first: bool,
    /// Whether it matters in which order the one that is kept finds its partners.
    needs_order: bool,
}

impl RemovedOperands {
    /// A single partner goes in any order, unless an earlier rule on a closed slice could fit halfway.
    pub fn new(
        addresses: &[usize],
        row: RowShape,
        most_steps: usize,
        has_closed_row: bool,
    ) -> Self {
        Self {
            positions: addresses.iter().copied().zip(0..).collect(),
            is_gone: alloc::vec![Cell::new(false); addresses.len()],
            moved: RefCell::default(),
            steps: Cell::new(0),
            most_steps,
            keeps_first: row.edit == Edit::RemovesAllButFirst,
            needs_order: has_closed_row || row.length > 2,
        }
    }

    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    pub fn is_present(&self, address: usize) -> bool {
        !self.is_gone[self.positions[&address]].get()
    }

    /// Takes a step for a match of these operands. False if an ordinary step must come next.
    pub fn add(&self, addresses: &[usize]) -> bool {
        if !addresses.iter().all(|&address| self.is_present(address)) {
            return true;
        }
        let mut positions = addresses.iter().map(|address| self.positions[address]);
        let (kept, mut moved) =
            (self.keeps_first.then(|| positions.next()).flatten(), self.moved.borrow_mut());
        // A new search would try the moved operands first. This one has, if the partners come after them.
        let latest = moved.iter().copied().rfind(|&at| Some(at) != kept);
        let is_in_order = !self.needs_order || positions.clone().all(|at| Some(at) > latest);
        if !is_in_order || self.steps() == self.most_steps {
            return false;
        }
        positions.for_each(|at| self.is_gone[at].set(true));
        let newly_moved = kept.filter(|kept| moved.last() != Some(kept));
        moved.extend(newly_moved);
        self.steps.set(self.steps() + 1);
        true
    }

    /// The positions of the operands that are left, in their new order. One that has moved comes twice.
    pub fn into_order(self) -> impl Iterator<Item = usize> {
        let all = self.moved.into_inner().into_iter().rev().chain(0..self.is_gone.len());
        all.filter(move |&at| !self.is_gone[at].get())
    }
}
