//! Rules that fold operands into the first one, where operands commute.
//!
//! ```text
//! add([num(a), num(b), rest @ ..]) => add([num(#(a + b)), rest @ ..])
//! ```
//!
//! If the two patterns only test their own operands, one that has not fitted the second never will. So it is
//! **passed**, and the node holds only a window: the first operand, and the next ones that are not passed.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::{RowRule, Wide};
use crate::rewriting::context::{Context, OperandReport, Subject};
use crate::rewriting::shapes::Edit;
use crate::terms::{Handle, Link, Place, Term, operands};

/// So many operands stay in a window beside the two that a step takes. Its result is then still of this variant.
const OTHERS: usize = 2;

/// The whole node is what the latest step has built, the passed operands, the window's others, and those ahead.
pub(super) struct Fold<T> {
    rule: usize,
    passed: Vec<Handle<T>>,
    /// With the nearest last.
    ahead: Vec<Handle<T>>,
}

impl<T: Term + Clone> Wide<'_, T> {
    /// Whether a rule is such a rule, and a window can show that those before it still fail.
    pub(super) fn can_fold(&self, at: usize) -> bool {
        let RowRule { row, .. } = self.rules[at];
        let is_local = |rule: &RowRule<'_, T>| {
            rule.row.length < 2 || !(rule.row.has_before || rule.row.has_after)
        };
        row.is_independent
            && row.length == 2
            && row.edit == Edit::Prepends
            && self.rules[..at].iter().all(is_local)
    }
}

impl<T: Term + Clone> Context<T> {
    /// Begins with a whole node, on which the rules before this one fail.
    pub(super) fn begin_fold(&mut self, node: &mut T, wide: &mut Wide<'_, T>, rule: usize) -> bool {
        let mut ahead = self.take_operands(node);
        let first = Vec::from_iter(ahead.drain(..1));
        ahead.reverse();
        self.fold(node, wide, Fold { rule, passed: Vec::new(), ahead }, first)
    }

    /// Goes on after a step. If it cannot, the node is whole.
    pub(super) fn resume_fold(
        &mut self,
        node: &mut T,
        wide: &mut Wide<'_, T>,
        mut fold: Fold<T>,
    ) -> bool {
        let built = self.take_built(node, &mut fold);
        self.fold(node, wide, fold, built)
    }

    pub(super) fn end_fold(&mut self, node: &mut T, mut fold: Fold<T>) {
        let built = self.take_built(node, &mut fold);
        self.join_fold(node, fold, built);
    }

    fn take_built(&mut self, node: &mut T, fold: &mut Fold<T>) -> Vec<Handle<T>> {
        let mut window = self.take_operands(node);
        fold.ahead.extend(window.drain(window.len() - OTHERS..).rev());
        window
    }

    fn join_fold(
        &mut self,
        node: &mut T,
        Fold { passed, ahead, .. }: Fold<T>,
        mut built: Vec<Handle<T>>,
    ) {
        built.extend(passed.into_iter().chain(ahead.into_iter().rev()));
        self.give_operands(node, built);
    }

    fn fold(
        &mut self,
        node: &mut T,
        wide: &mut Wide<'_, T>,
        mut fold: Fold<T>,
        mut built: Vec<Handle<T>>,
    ) -> bool {
        let may_go_on = built.len() == 1
            && fold.passed.len() + fold.ahead.len() >= wide.least
            && self.used < self.limit;
        if may_go_on
            && self.pass_to_partner(node, wide, &mut fold, &mut built)
            && fold.ahead.len() > OTHERS
        {
            built.extend(fold.ahead.drain(fold.ahead.len() - 1 - OTHERS..).rev());
            self.give_operands(node, built);
            let subject = Subject::Given(Place::Plain(node));
            if self.try_rule(&wide.rules[fold.rule], subject, OperandReport::Nothing) {
                wide.fold = Some(fold);
                return true;
            }
            // Only an impure constructor fails the second time.
            built = self.take_operands(node);
            fold.ahead.extend(built.drain(1..).rev());
        }
        self.join_fold(node, fold, built);
        false
    }

    /// Passes the operands before the partner of the first. False unless the next step is that of those two.
    fn pass_to_partner(
        &mut self,
        node: &mut T,
        wide: &Wide<'_, T>,
        fold: &mut Fold<T>,
        first: &mut Vec<Handle<T>>,
    ) -> bool {
        let (mut length, picks) = (1, RefCell::new(Vec::new()));
        while !fold.ahead.is_empty() {
            first.extend(fold.ahead.drain(fold.ahead.len().saturating_sub(length)..).rev());
            self.give_operands(node, core::mem::take(first));
            let mut earlier = wide.rules[..fold.rule]
                .iter()
                .filter(|rule| rule.row.has_before || rule.row.has_after);
            let is_other_rule = length == 1
                && earlier.any(|rule| self.would_fire(rule, node, OperandReport::Nothing));
            let fits = !is_other_rule
                && self.would_fire(&wide.rules[fold.rule], node, OperandReport::Picks(&picks));
            let addresses = Vec::from_iter(
                operands(&*node).iter().map(|operand| Link::Plain(operand).address()),
            );
            let partner = match picks.borrow()[..] {
                [own, partner] if fits && own == addresses[0] => {
                    addresses[1..].iter().position(|&it| it == partner)
                }
                _ => None,
            };
            *first = self.take_operands(node);
            let is_over = fits || is_other_rule;
            fold.passed.extend(
                first.drain(1..if is_over { 1 + partner.unwrap_or(0) } else { first.len() }),
            );
            fold.ahead.extend(first.drain(1..).rev());
            if is_over {
                return partner.is_some();
            }
            length *= 2;
        }
        false
    }
}
