//! Rules on one or two of the operands that commute, without a search of the whole node for each step.
//!
//! ```text
//! mul([pow(x, m), pow(#x, n), rest @ ..]) => mul([pow(x, #(m + n)), rest @ ..])
//! ```
//!
//! The operands wait outside the node, and a rule is tried on a **window** of a few. What has failed still fails
//! after a step, so only the operands that it has built need another look. `candidates` tracks those for each rule.

mod candidates;
mod search;
mod store;

use alloc::vec::Vec;

use self::candidates::RuleCandidates;
use self::search::{NeedsAll, PairSearch};
use self::store::{OperandStore, Position};
use super::{RowRule, Wide};
use crate::rewriting::context::{Context, OperandReport, Subject};
use crate::rewriting::shapes::Edit;
use crate::terms::{Handle, Place, Term};

/// So many operands stay in a window beside those that a step takes. Its result is then still of this variant.
const OTHERS: usize = 2;

/// Past so many positions for each operand that is left, all begins anew. That costs a try for each operand, and keeps
/// the memory from growing with the steps.
const POSITIONS_AN_OPERAND: usize = 16;

pub(super) struct OperandPairs<T> {
    store: OperandStore<T>,
    /// For each rule that windows can serve.
    candidates: Vec<RuleCandidates>,
    /// The others in the window of the latest step, and whether they come before what it has built.
    others: Vec<Position>,
    are_others_first: bool,
}

impl<T> Wide<'_, T> {
    /// How many of the first rules windows can serve. A closed slice never fits so many operands.
    pub(super) fn rules_for_pairs(&self) -> usize {
        let is_served = |RowRule { row, .. }: &&RowRule<'_, T>| {
            row.length < 2 || !(row.has_before || row.has_after) || row.relation.is_some()
        };
        self.rules.iter().take_while(is_served).count()
    }
}

impl<T> OperandPairs<T> {
    fn new(operands: Vec<Handle<T>>, wide: &Wide<'_, T>) -> Self {
        let (store, rules) = (OperandStore::new(operands), &wide.rules[..wide.rules_for_pairs()]);
        let candidates =
            rules.iter().map(|rule| RuleCandidates::new(rule.row, store.positions())).collect();
        Self { store, candidates, others: Vec::new(), are_others_first: false }
    }
}

impl<T: Term + Clone> Context<T> {
    /// Takes a step on a window of a whole node. If it cannot, the node is whole again.
    pub(super) fn begin_pairs(&mut self, node: &mut T, wide: &mut Wide<'_, T>) -> bool {
        let pairs = OperandPairs::new(self.take_operands(node), wide);
        self.edit_pair(node, wide, pairs)
    }

    /// The same after such a step.
    pub(super) fn resume_pairs(
        &mut self,
        node: &mut T,
        wide: &mut Wide<'_, T>,
        mut pairs: OperandPairs<T>,
    ) -> bool {
        self.take_result(node, &mut pairs);
        if pairs.store.positions().len() > POSITIONS_AN_OPERAND * pairs.store.len() {
            pairs = OperandPairs::new(pairs.store.into_list(), wide);
        }
        self.edit_pair(node, wide, pairs)
    }

    /// Makes the node whole after such a step.
    pub(super) fn end_pairs(&mut self, node: &mut T, mut pairs: OperandPairs<T>) {
        self.take_result(node, &mut pairs);
        self.give_operands(node, pairs.store.into_list());
    }

    fn take_result(&mut self, node: &mut T, pairs: &mut OperandPairs<T>) {
        let mut built = self.take_operands(node);
        let start = if pairs.are_others_first { 0 } else { built.len() - OTHERS };
        pairs.store.put_back(&pairs.others, built.drain(start..start + OTHERS));
        let new = pairs.store.add(built, pairs.are_others_first);
        pairs.candidates.iter_mut().for_each(|candidates| candidates.add(new.clone()));
    }

    fn edit_pair(
        &mut self,
        node: &mut T,
        wide: &mut Wide<'_, T>,
        mut pairs: OperandPairs<T>,
    ) -> bool {
        if pairs.store.len() >= wide.least
            && self.used < self.limit
            && let Some((rule, picks)) = self.first_match(node, &wide.rules, &mut pairs)
            && !matches!(rule.row.edit, Edit::Other | Edit::Replaces)
        {
            let mut window = picks.clone();
            pairs.store.add_others(&mut window, OTHERS);
            self.give_operands(node, pairs.store.take(&window));
            if self.try_rule(rule, Subject::Given(Place::Plain(node)), OperandReport::Nothing) {
                picks.iter().for_each(|&pick| pairs.store.remove(pick));
                pairs.others = window.split_off(picks.len());
                pairs.are_others_first = rule.row.edit == Edit::Appends;
                wide.pairs = Some(pairs);
                return true;
            }
            // Only an impure guard fails the second time.
            pairs.store.put_back(&window, self.take_operands(node));
        }
        self.give_operands(node, pairs.store.into_list());
        false
    }

    /// The first rule that fits and its operands, if windows can tell.
    fn first_match<'w, 'r>(
        &mut self,
        node: &mut T,
        rules: &'w [RowRule<'r, T>],
        OperandPairs { store, candidates, .. }: &mut OperandPairs<T>,
    ) -> Option<(&'w RowRule<'r, T>, Vec<Position>)> {
        for (rule, candidates) in rules.iter().zip(candidates) {
            match (PairSearch { context: self, node, store, rule, candidates }).next_match() {
                Ok(None) => {}
                Ok(Some(picks)) => return Some((rule, picks)),
                Err(NeedsAll) => break,
            }
        }
        None
    }
}
