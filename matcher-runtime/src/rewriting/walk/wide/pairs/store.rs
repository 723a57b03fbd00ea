//! The operands of a node, each at a position that stays the same while others come and go.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;
use core::ops::Range;

use crate::terms::Handle;

/// Positions ascend along the node, and none is used twice. So those in front may be negative.
pub(super) type Position = isize;

pub(super) struct OperandStore<T> {
    /// For each position from `start` on. It is `None` if the operand is gone, or is in the window.
    operands: VecDeque<Option<Handle<T>>>,
    start: Position,
    present: BTreeSet<Position>,
}

impl<T> OperandStore<T> {
    pub fn new(operands: Vec<Handle<T>>) -> Self {
        let present = (0..operands.len() as Position).collect();
        Self { operands: operands.into_iter().map(Some).collect(), start: 0, present }
    }

    pub fn len(&self) -> usize {
        self.present.len()
    }

    /// All that have been used.
    pub fn positions(&self) -> Range<Position> {
        self.start..self.start + self.operands.len() as Position
    }

    /// Not to be asked of one in the window.
    pub fn has(&self, position: Position) -> bool {
        self.operands[position.abs_diff(self.start)].is_some()
    }

    /// Adds operands behind all others, or else in front. Gives their positions.
    pub fn add(&mut self, new: Vec<Handle<T>>, is_last: bool) -> Range<Position> {
        let (count, old) = (new.len() as Position, self.positions());
        let positions = if is_last {
            self.operands.extend(new.into_iter().map(Some));
            old.end..old.end + count
        } else {
            new.into_iter().rev().for_each(|operand| self.operands.push_front(Some(operand)));
            self.start -= count;
            self.start..old.start
        };
        self.present.extend(positions.clone());
        positions
    }

    /// One that was taken will not be put back.
    pub fn remove(&mut self, position: Position) {
        self.present.remove(&position);
    }

    /// Adds so many of the earliest other operands to a window.
    pub fn add_others(&self, window: &mut Vec<Position>, count: usize) {
        for _ in 0..count {
            window.extend(self.present.iter().find(|other| !window.contains(other)));
        }
    }

    pub fn take(&mut self, window: &[Position]) -> Vec<Handle<T>> {
        let take = |position: &Position| self.operands[position.abs_diff(self.start)].take();
        window.iter().map(take).map(|operand| operand.expect("it is in the store")).collect()
    }

    pub fn put_back(&mut self, window: &[Position], operands: impl IntoIterator<Item = Handle<T>>) {
        for (position, operand) in window.iter().zip(operands) {
            self.operands[position.abs_diff(self.start)] = Some(operand);
        }
    }

    pub fn into_list(self) -> Vec<Handle<T>> {
        self.operands.into_iter().flatten().collect()
    }
}
