//! Finds the match that a search of the whole node would find, by tries on windows of one rule's candidates.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::mem::take;

use super::candidates::{ANY, RuleCandidates, Tried};
use super::store::{OperandStore, Position};
use crate::engine::Hashes;
use crate::rewriting::context::{Context, OperandReport};
use crate::rewriting::second_operand::Attempt;
use crate::rewriting::shapes::Relation;
use crate::rewriting::walk::wide::RowRule;
use crate::terms::{Link, Term, operands};

/// The next step needs the whole node.
pub(super) struct NeedsAll;

/// The positions of the operands of a match.
type Found = Result<Option<Vec<Position>>, NeedsAll>;

pub(super) struct PairSearch<'a, 'r, T: Term> {
    pub context: &'a mut Context<T>,
    /// It holds the window during a try, and else no operand.
    pub node: &'a mut T,
    pub store: &'a mut OperandStore<T>,
    pub rule: &'a RowRule<'r, T>,
    pub candidates: &'a mut RuleCandidates,
}

impl<T: Term + Clone> PairSearch<'_, '_, T> {
    pub fn next_match(&mut self) -> Found {
        match self.rule.row.relation {
            Some(Relation::Compared | Relation::Tested) => self.next_related(),
            Some(Relation::Independent) => self.next_independent(),
            None => self.try_seconds(None, (&[ANY], &(0..0)), 1),
        }
    }

    /// A second that fails with one first fails with all. So after two firsts that fit, no second is left.
    fn next_independent(&mut self) -> Found {
        let mut from = Position::MIN;
        while let Some((&first, _)) = self.candidates.firsts.range(from..).next()
            && !self.candidates.seconds.is_empty()
        {
            if !self.store.has(first) {
                self.candidates.firsts.remove(&first);
            } else if let Some(found) = self.try_seconds(Some(first), (&[ANY], &(0..0)), 1)? {
                return Ok(Some(found));
            }
            from = first + 1;
        }
        Ok(None)
    }

    fn next_related(&mut self) -> Found {
        self.wake()?;
        while let Some((first, tried)) = self.candidates.firsts.pop_first() {
            if !self.store.has(first) {
                continue;
            }
            let (ways @ 1.., Hashes { values, .. }) = self.hashes(first, &[])? else { continue };
            self.file_seconds(first)?;
            // Each way of the first tries all the seconds before the next way tries any.
            let has_one_way = ways == 1 && self.rule.row.relation == Some(Relation::Compared);
            let count = if has_one_way { 1 } else { usize::MAX };
            if let Some(found) = self.try_seconds(Some(first), (&values, &tried), count)? {
                return Ok(Some(found));
            }
            let waits = values.iter().map(|&value| ((value, first), self.store.positions()));
            self.candidates.waiting.extend(waits);
        }
        Ok(None)
    }

    /// Ends the wait of each first that has the hash of a new operand.
    fn wake(&mut self) -> Result<(), NeedsAll> {
        while let Some(entry) = self.candidates.waiting.first_entry() {
            let (_, any) = *entry.key();
            if self.store.has(any) {
                self.file_seconds(any)?.into_iter().for_each(|key| self.candidates.wake(key));
                break;
            }
            entry.remove();
        }
        Ok(())
    }

    /// Files the seconds that have no hash yet, and gives their keys. A search gets to them only after a first that fits.
    fn file_seconds(&mut self, first: Position) -> Result<Vec<u32>, NeedsAll> {
        let mut new = take(&mut self.candidates.unhashed);
        self.candidates.unhashed.extend(new.contains(&first).then_some(first));
        new.retain(|&position| position != first && self.store.has(position));
        let keys = if new.is_empty() { Vec::new() } else { self.hashes(first, &new)?.1.keys };
        self.candidates
            .seconds
            .extend(keys.iter().map(|key| (key.hash, new[key.position as usize])));
        Ok(keys.iter().map(|key| key.hash).collect())
    }

    /// In how many ways a first fits, with its values and the keys of some seconds.
    fn hashes(
        &mut self,
        first: Position,
        seconds: &[Position],
    ) -> Result<(usize, Hashes), NeedsAll> {
        let attempt =
            Attempt::for_hashes(Hashes::new(self.candidates.digester.clone(), seconds.len()));
        self.try_window(Some(first), seconds, &attempt)?;
        Ok((attempt.ways.get(), attempt.into_hashes().ok_or(NeedsAll)?))
    }

    /// Tries the seconds with these hashes in their order: so many at first, and then twice as many each time.
    fn try_seconds(
        &mut self,
        first: Option<Position>,
        wanted: (&[u32], &Tried),
        mut count: usize,
    ) -> Found {
        let (mut from, relation) = (Position::MIN, self.rule.row.relation);
        while let seconds @ [.., last] = &self.seconds(first, wanted, from, count)[..] {
            let attempt = Attempt::default();
            let found = self.try_window(first, seconds, &attempt)?;
            if let (Some(first), 0) = (first, attempt.ways.get()) {
                self.candidates.firsts.remove(&first);
                break;
            } else if matches!(relation, Some(Relation::Independent) | None) {
                let failed = seconds.iter().take_while(|&&second| Some(second) != found);
                failed.for_each(|&second| _ = self.candidates.seconds.remove(&(ANY, second)));
            }
            if let Some(second) = found {
                return Ok(Some(first.into_iter().chain([second]).collect()));
            }
            (from, count) = (last + 1, count.saturating_mul(2));
        }
        Ok(None)
    }

    /// Up to so many of those, from a position on.
    fn seconds(
        &mut self,
        first: Option<Position>,
        (hashes, tried): (&[u32], &Tried),
        from: Position,
        count: usize,
    ) -> Vec<Position> {
        let (mut found, mut gone) = (Vec::new(), Vec::new());
        for &hash in hashes {
            let is_free = |&second: &Position| {
                gone.extend((!self.store.has(second)).then_some((hash, second)));
                self.store.has(second) && Some(second) != first
            };
            found.extend(self.candidates.with_key(hash, from, tried).filter(is_free).take(count));
        }
        gone.iter().for_each(|entry| _ = self.candidates.seconds.remove(entry));
        found.sort_unstable();
        found.dedup();
        found.truncate(count);
        found
    }

    /// The last operand of the match, if the rule fits these. A node needs two, so a lone one gets the earliest other.
    fn try_window(
        &mut self,
        first: Option<Position>,
        seconds: &[Position],
        attempt: &Attempt,
    ) -> Result<Option<Position>, NeedsAll> {
        let (mut window, picks) = ([first.as_slice(), seconds].concat(), RefCell::new(Vec::new()));
        let missing = 2_usize.saturating_sub(window.len());
        self.store.add_others(&mut window, missing);
        self.context.give_operands(self.node, self.store.take(&window));
        let report = OperandReport::Picks(&picks, first.map(|_| attempt));
        let found = self.context.would_fire(self.rule, self.node, report).then(|| {
            // A rule that keeps no rest may report no picks.
            let last = picks.take().pop().ok_or(NeedsAll)?;
            let mut all = window.iter().zip(operands(&*self.node)).skip(first.iter().len());
            let picked = all.find(|&(_, operand)| Link::Plain(operand).address() == last);
            picked.map(|(&position, _)| position).ok_or(NeedsAll)
        });
        self.store.put_back(&window, self.context.take_operands(self.node));
        found.transpose()
    }
}
