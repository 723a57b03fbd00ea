//! Rules that pick a few of the operands that commute, and keep the rest.
//!
//! ```text
//! add([x, #x, #x, rest @ ..]) => add([mul([num(3), x]), rest @ ..])
//! ```
//!
//! The search sees the whole node, and only reports what it picks. The rule then fires on a **window**
//! of those operands, so the rest is never moved one by one.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::mem::swap;

use super::{RowRule, Wide};
use crate::rewriting::building::count_operands;
use crate::rewriting::context::{Context, OperandReport, Subject};
use crate::rewriting::operands::take_operand;
use crate::rewriting::shapes::Edit;
use crate::terms::{Link, Node, Place, Term};

pub(super) struct KeptOperands<T> {
    /// A node with the operands that are not in the window.
    node: T,
    /// Whether the window comes after them.
    is_first: bool,
}

impl<T: Term + Clone> Context<T> {
    /// Applies the first rule that fits to a window. If it cannot, the node is whole.
    pub(super) fn edit_picks(&mut self, node: &mut T, wide: &mut Wide<'_, T>) -> bool {
        if wide.pairs.take().is_some_and(|pairs| self.resume_pairs(node, wide, pairs)) {
            return true;
        }
        let empty = wide.rest.take().map(|rest| self.join_rest(node, rest));
        let mut picks = RefCell::new(Vec::new());
        let at = loop {
            let fits = |rule: &RowRule<'_, T>| {
                self.would_fire(rule, node, OperandReport::Picks(&picks, None))
            };
            let Some(at) = wide.rules.iter().position(fits) else { return false };
            // Going on with one search has a cost for each operand, which a single removal would not repay.
            let is_repeated = wide.latest == Some(at) || T::head(node).is_binary;
            if !(is_repeated && self.remove_operands(node, wide, at)) {
                break at;
            }
            wide.latest = None;
        };
        if at < wide.rules_for_pairs() && wide.searches >= wide.searches_before_pairs {
            wide.searches = 0;
            return self.begin_pairs(node, wide);
        }
        wide.searches += 1;
        let (rule, mut addresses) = (&wide.rules[at], Vec::new());
        (&*node).children(&mut |operand| addresses.push(Link::Plain(operand).address()));
        let is_flat = !T::head(node).is_binary && count_operands(node) == addresses.len();
        let keeps_rest = !matches!(rule.row.edit, Edit::Other | Edit::Replaces);
        if !keeps_rest || !is_flat || addresses.len() < wide.least || self.used >= self.limit {
            return false;
        }
        let is_first = rule.row.edit == Edit::Appends;
        let mut window = empty.unwrap_or_else(|| self.without_operands(node));
        for at in positions(&addresses, picks.get_mut(), is_first).into_iter().rev() {
            window.set_operands(0..0, take_operand(node, at, &mut self.store().spares));
            node.set_operands(at..at + 1, Vec::new());
        }
        swap(node, &mut window);
        let rest = KeptOperands { node: window, is_first };
        if !self.try_rule(rule, Subject::Given(Place::Plain(node)), OperandReport::Nothing) {
            // Only an impure guard fails the second time.
            self.join_rest(node, rest);
            return false;
        }
        (wide.rest, wide.latest) = (Some(rest), Some(at));
        true
    }

    /// Makes a window the whole node again. Gives a node of its variant that has no operand.
    pub(super) fn join_rest(&mut self, node: &mut T, mut rest: KeptOperands<T>) -> T {
        let at = if rest.is_first { usize::MAX } else { 0 };
        rest.node.set_operands(at..at, self.take_operands(node));
        node.set_operands(0..usize::MAX, Vec::new());
        swap(node, &mut rest.node);
        rest.node
    }

    fn without_operands(&mut self, node: &mut T) -> T {
        let operands = self.take_operands(node);
        node.set_operands(0..usize::MAX, Vec::new());
        let empty = node.clone();
        node.set_operands(0..0, operands);
        empty
    }
}

/// Those of a window, in order: the picks, and the two others that a template puts next to what it builds.
/// With those, its result is still a node of this variant.
fn positions(addresses: &[usize], picks: &[usize], is_rest_first: bool) -> Vec<usize> {
    let mut positions = Vec::new();
    for pick in picks {
        let is_it = |at: &usize| addresses[*at] == *pick && !positions.contains(at);
        positions.extend((0..addresses.len()).find(is_it));
    }
    let mut others = (0..addresses.len()).filter(|at| !positions.contains(at));
    let others = [(); 2].map(|()| if is_rest_first { others.next_back() } else { others.next() });
    positions.extend(others.into_iter().flatten());
    positions.sort_unstable();
    positions
}
