//! The operands that one rule may yet take. One that is gone stays here until a search comes to it.
//!
//! The **first** and the **second** are the operands that a rule's two patterns take. If the second pattern reads
//! the first, both are filed under the hashes that Hash join would use. A first that has no second then **waits**
//! until a step builds an operand with its hash.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::Range;

use super::store::Position;
use crate::matchers::Digester;
use crate::rewriting::shapes::{Relation, RowShape};

/// The hash of each operand, where a rule needs none.
pub(super) const ANY: u32 = 0;

/// The seconds that a first has failed with.
pub(super) type Tried = Range<Position>;

pub(super) struct RuleCandidates {
    row: RowShape,
    pub firsts: BTreeMap<Position, Tried>,
    /// By their values.
    pub waiting: BTreeMap<(u32, Position), Tried>,
    /// By their keys. A rule on one operand has only these.
    pub seconds: BTreeSet<(u32, Position)>,
    /// The seconds whose keys have not been asked for.
    pub unhashed: Vec<Position>,
    pub digester: Digester,
}

impl RuleCandidates {
    pub fn new(row: RowShape, positions: Range<Position>) -> Self {
        let (firsts, waiting, seconds, unhashed, digester) = Default::default();
        let mut candidates = Self { row, firsts, waiting, seconds, unhashed, digester };
        candidates.add(positions);
        candidates
    }

    pub fn add(&mut self, new: Range<Position>) {
        let RowShape { has_before, length, has_after, relation, .. } = self.row;
        if !has_before && !has_after {
            return;
        } else if length == 2 {
            self.firsts.extend(new.clone().map(|first| (first, 0..0)));
        }
        match relation {
            Some(Relation::Compared | Relation::Tested) => self.unhashed.extend(new),
            Some(Relation::Independent) | None => {
                self.seconds.extend(new.map(|second| (ANY, second)))
            }
        }
    }

    /// Ends the wait of each first that has this value.
    pub fn wake(&mut self, hash: u32) {
        let all = (hash, Position::MIN)..=(hash, Position::MAX);
        while let Some((&(_, first), _)) = self.waiting.range(all.clone()).next() {
            self.firsts.extend(self.waiting.remove(&(hash, first)).map(|tried| (first, tried)));
        }
    }

    /// The seconds with this key from a position on, but for those that have been tried.
    pub fn with_key(
        &self,
        hash: u32,
        from: Position,
        tried: &Tried,
    ) -> impl Iterator<Item = Position> {
        let untried = [from..tried.start.max(from), tried.end.max(from)..Position::MAX];
        let filed = move |part: Range<_>| self.seconds.range((hash, part.start)..(hash, part.end));
        untried.into_iter().flat_map(filed).map(|&(_, second)| second)
    }
}
