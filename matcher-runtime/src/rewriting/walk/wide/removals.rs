//! Rules that only take operands out of a node whose operands commute.
//!
//! ```text
//! add([neg(x), #x, rest @ ..]) => add([rest @ ..])
//! ```
//!
//! What has failed still fails with fewer operands. So one search goes on through all the matches, with
//! its index, and notes which operands are gone. The node is rebuilt once.

use alloc::vec::Vec;
use core::mem::replace;

use super::Wide;
use crate::rewriting::context::{Context, OperandReport};
use crate::rewriting::removed::RemovedOperands;
use crate::rewriting::shapes::Edit;
use crate::terms::{Handle, Link, Term, operands};

impl<T: Term + Clone> Context<T> {
    /// Takes steps of a rule, if it is such a rule. Those before it must have failed. Gives whether there were any.
    pub(super) fn remove_operands(&mut self, node: &mut T, wide: &Wide<'_, T>, at: usize) -> bool {
        let (rule, earlier) = (&wide.rules[at], &wide.rules[..at]);
        if !matches!(rule.row.edit, Edit::Removes | Edit::RemovesAllButFirst) {
            return false;
        }
        let originals = self.copy_repeated_operands(node);
        let addresses =
            Vec::from_iter(operands(&*node).iter().map(|operand| Link::Plain(operand).address()));
        // Never below the least number of operands, nor past the limit.
        let most_steps = (addresses.len().saturating_sub(wide.least) / rule.row.length)
            .min(self.limit.saturating_sub(self.used));
        let has_closed_row = earlier.iter().any(|rule| !rule.row.has_before && !rule.row.has_after);
        let removed = RemovedOperands::new(&addresses, rule.row, most_steps, has_closed_row);
        self.would_fire(rule, node, OperandReport::Removals(&removed));
        let steps = removed.steps();
        if steps > 0 || !originals.is_empty() {
            let mut all = Vec::from_iter(self.take_operands(node).into_iter().map(Some));
            originals.into_iter().for_each(|(at, original)| all[at] = Some(original));
            let left = removed.into_order().filter_map(|at| all[at].take()).collect();
            self.give_operands(node, left);
            all.into_iter().flatten().for_each(|gone| self.discard(gone));
        }
        self.used += steps;
        self.last = self.last.filter(|_| steps == 0);
        steps > 0
    }

    /// A search tells operands apart by their addresses. So it gets a copy of the top node of each that
    /// is in the node already. Gives the operands that were replaced, with their positions.
    fn copy_repeated_operands(&mut self, node: &mut T) -> Vec<(usize, Handle<T>)> {
        let mut seen = hashbrown::HashSet::new();
        let is_repeated = |operand| !seen.insert(Link::Plain(operand).address());
        let repeated = Vec::from_iter(operands(&*node).iter().map(is_repeated));
        if !repeated.contains(&true) {
            return Vec::new();
        }
        let mut all = self.take_operands(node);
        let copy = |(at, operand): (usize, &mut Handle<T>)| {
            let copy = Handle::Owned(operand.link().node().clone());
            (at, replace(operand, copy))
        };
        let originals =
            all.iter_mut().enumerate().filter(|&(at, _)| repeated[at]).map(copy).collect();
        self.give_operands(node, all);
        originals
    }
}
