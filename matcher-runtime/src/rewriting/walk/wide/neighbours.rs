//! Rules on neighbours in a list.
//!
//! ```text
//! seq([a @ .., push(_), pop(), b @ ..]) => seq([a @ .., b @ ..])
//! seq([a @ .., skip()]) => seq([a @ ..])
//! ```
//!
//! Such a rule does the same to a few operands as to all. So the node holds only a **window** of them,
//! and the others wait outside. An edit can make a rule fit only near it.

use alloc::vec::Vec;

use super::Wide;
use crate::rewriting::context::{Context, OperandReport, Subject};
use crate::rewriting::shapes::{Edit, RowShape};
use crate::terms::{Handle, Place, Term};

pub(super) struct Outside<T> {
    before: Vec<Handle<T>>,
    /// With the nearest last.
    after: Vec<Handle<T>>,
    /// For each rule, how many of the first operands and of the last ones begin no match.
    failed: Vec<[usize; 2]>,
}

impl<T> Outside<T> {
    /// Takes back the operands of the window.
    pub fn add(&mut self, window: Vec<Handle<T>>) {
        self.after.extend(window.into_iter().rev());
    }

    fn window(&mut self, start: usize, length: usize) -> Vec<Handle<T>> {
        let Self { before, after, .. } = self;
        after.extend(before.drain(start.min(before.len())..).rev());
        before.extend(after.drain(after.len() - (start - before.len())..).rev());
        after.drain(after.len() - length..).rev().collect()
    }

    pub fn into_list(mut self) -> Vec<Handle<T>> {
        self.before.extend(self.after.into_iter().rev());
        self.before
    }
}

/// The first of so many operands at which a row may yet begin. Without a segment on one side, it must lie at that end.
fn first_start(row: RowShape, [front, back]: [usize; 2], count: usize) -> Option<usize> {
    let first = if row.has_after { front } else { front.max(count - row.length) };
    (first.saturating_add(back) < count && (row.has_before || first == 0)).then_some(first)
}

impl<T: Term + Clone> Context<T> {
    /// Applies the first rule that fits to a window. If it cannot, the node gets all its operands back.
    pub(super) fn edit_neighbours(&mut self, node: &mut T, wide: &mut Wide<'_, T>) -> bool {
        let mut outside = wide.outside.take().unwrap_or_else(|| Outside {
            before: Vec::new(),
            after: Vec::new(),
            failed: alloc::vec![[0; 2]; wide.rules.len()],
        });
        outside.add(self.take_operands(node));
        let count = outside.before.len() + outside.after.len();
        'rules: for (at, rule) in wide.rules.iter().enumerate().filter(|_| count >= wide.least) {
            // Two more than the row, so that the result is still a node of this variant.
            let mut length = rule.row.length + 2;
            while let Some(first) = first_start(rule.row, outside.failed[at], count) {
                length = length.min(count);
                let start = first.min(count - length);
                self.give_operands(node, outside.window(start, length));

                let is_edit = !matches!(rule.row.edit, Edit::Appends | Edit::Other);
                if is_edit
                    && self.try_rule(
                        rule,
                        Subject::Given(Place::Plain(node)),
                        OperandReport::Nothing,
                    )
                {
                    for ([front, back], rule) in outside.failed.iter_mut().zip(&wide.rules) {
                        *front = (*front).min((start + 1).saturating_sub(rule.row.length.max(1)));
                        *back = (*back).min(outside.after.len());
                    }
                    wide.outside = Some(outside);
                    return true;
                }
                let needs_all = self.is_stopped
                    || (!is_edit && self.would_fire(rule, node, OperandReport::Nothing));
                outside.add(self.take_operands(node));
                if needs_all {
                    break 'rules;
                }
                let end = start + length;
                outside.failed[at][0] = if end == count { end } else { end + 1 - rule.row.length };
                length *= 2;
            }
            outside.failed[at] = [usize::MAX; 2];
        }
        self.give_operands(node, outside.into_list());
        false
    }
}
