//! The reduction rules of what an item of a slice may have: a position, a value for when it is left
//! out, and the notes of `match_take!`.

use proc_macro2::{Ident, Span};
use syn::Result;

use super::{Lowering, MatchingAtom};
use crate::steps::{BodyVariable, Choice, Operation, Slot, Step, Test};
use crate::tokens;
use crate::tree::{Arity, Code, Extent, Method, Note, Pattern, Subject};

impl<'p> Lowering<'p> {
    /// The atom, with a target that this crate knows as a collection if there is one.
    pub(super) fn open(&mut self, atom: Slot, span: Span) -> Slot {
        if self.opened.contains(&atom) {
            return atom;
        }
        let opened = self.compute(Operation::Open { atom }, span);
        let list = self.listed(opened, span);
        self.opened.insert(list);
        list
    }

    /// The atom as a list, under a matcher of targets that may or may not be lists. Any other stays as it is.
    pub(super) fn listed(&mut self, atom: Slot, span: Span) -> Slot {
        if self.opened.contains(&atom) {
            return atom;
        }
        self.test(Test::IsList { atom }, span);
        self.compute(Operation::AsList { atom }, span)
    }

    /// A slice with positions keeps its target, as their origin.
    pub(super) fn numbered_rule(&mut self, slice: MatchingAtom<'p>) -> Result<()> {
        let atom = self.open(slice.slot, slice.pattern.span());
        let origin = self.compute(Operation::Origin { atom }, slice.pattern.span());
        self.opened.insert(origin);
        let start = self.compute(Operation::Start { atom: origin }, slice.pattern.span());
        self.origins.push(start);
        self.apply_to_target(MatchingAtom { slot: origin, ..slice })?;
        self.origins.pop();
        Ok(())
    }

    /// `p at i` is `p`, and then `i` on the position. The item's rest is next on the stack.
    pub(super) fn position_rule(
        &mut self,
        item: MatchingAtom<'p>,
        name: &'p Pattern,
        extent: Extent,
    ) -> Result<()> {
        let rest =
            self.state.stack.last().map(|rest| rest.slot).filter(|_| extent != Extent::LastSegment);
        let origin =
            *self.origins.last().ok_or_else(|| name.error("a position needs a slice pattern"))?;
        self.apply_rule(item)?;
        let position = match rest {
            Some(rest) if extent == Extent::Element => {
                Operation::Position { origin, element: item.slot, rest }
            }
            _ => Operation::Range { origin, segment: item.slot, rest },
        };
        let position = self.compute(position, name.span());
        self.apply_rule(MatchingAtom::new(name, position))
    }

    /// `[p = value, rest…]` leads to the states of `cons`, and then to one with the value and the whole target.
    pub(super) fn optional_rule(
        &mut self,
        parts: &'p [Pattern],
        value: &Code,
        slice: MatchingAtom<'p>,
    ) -> Result<()> {
        let (span, value_span) = (slice.pattern.span(), tokens::span(&value.tokens));
        let (atom, value) = (self.open(slice.slot, span), self.state.variables.resolve(value));
        let (met, drawn) = (self.fresh_many(2), self.fresh_many(2));
        let present = self.block(|lowering| {
            let cons = Method::Named(Ident::new("cons", tokens::generated_at(span)));
            lowering.choose(Choice::new(
                cons,
                atom,
                drawn.clone(),
                Arity::Known,
                slice.pattern.tokens.clone(),
            ));
            lowering.assign(met[0], Operation::Move { from: drawn[0] }, span);
            lowering.assign(met[1], Operation::Settle { atom: drawn[1] }, span);
            Ok(())
        })?;
        let absent = self.block(|lowering| {
            lowering.assign(met[0], Operation::LeftOut { atom, value }, value_span);
            lowering.assign(met[1], Operation::Settle { atom }, span);
            Ok(())
        })?;
        self.steps.push(Step::Or(vec![present, absent]));
        self.opened.insert(met[1]);
        self.reduce_in_place([&parts[0], &parts[1]], &met, slice.place, true)
    }

    pub(super) fn declare_notes(&mut self, notes: &[Note]) {
        for &note in notes {
            let slot = self.fresh();
            if note.is_conditional {
                self.assign(slot, Operation::Absent, note.span);
            }
            self.notes.push((note, slot));
        }
    }

    pub(super) fn note_rule(&mut self, number: usize, atom: Slot) {
        let (Note { subject, span, .. }, slot) = self.notes[number];
        self.assign(slot, Operation::Note { subject, atom }, span);
    }

    /// The notes as results, which borrow nothing.
    pub(super) fn finish_notes(&mut self) -> Vec<BodyVariable> {
        let notes = std::mem::take(&mut self.notes).into_iter().enumerate();
        let result = |(number, (Note { subject, span, .. }, slot))| {
            let slot = if subject == Subject::Segment {
                self.compute(Operation::Addresses { segment: slot }, span)
            } else {
                slot
            };
            BodyVariable { name: tokens::note(number), slot, mutability: None }
        };
        notes.map(result).collect()
    }
}
