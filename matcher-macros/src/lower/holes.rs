//! The reduction rules of `continue`, `then`, `loop`, `for` and `x[]`.
//!
//! A hole puts its atom aside, in a slot of the `then` or the loop that owns it. A loop writes its
//! holes back to the slot of its target, so every repetition is the same steps:
//!
//! ```text
//! loop { [_, continue @ ..] } then []    t ← root;  repeat { cons(t) → _, r;  t ← r };  nil(t)
//! ```

use proc_macro2::Span;
use syn::{Error, Result};

use super::scope::Variable;
use super::{Lowering, MatchingAtom};
use crate::analysis::lineage::{Location, lineage};
use crate::steps::{Effect, Operation, Slot, Step, Test};
use crate::tokens;
use crate::tree::{Code, Kind, Layout, Name, Pattern, Scope};

#[derive(PartialEq)]
pub(super) enum OwnerKind {
    Loop,
    /// With the scope of a `then` that has holes of its own, and so leaves its caller's alone.
    Then(Option<Scope>),
    /// No hole reaches through it.
    Run,
    /// No hole or `x[]` reaches through it.
    Not,
}

pub(super) struct Owner {
    kind: OwnerKind,
    /// For each hole, the slots of its atom and of the type that it must meet.
    holes: Vec<(Slot, Slot)>,
    /// How many holes the current alternative has filled.
    filled: usize,
    /// How many `|` lie between it and the current pattern.
    pub alternatives: usize,
}

impl Owner {
    pub fn new(kind: OwnerKind) -> Self {
        Self { kind, holes: Vec::new(), filled: 0, alternatives: 0 }
    }

    fn repeats(&self) -> bool {
        matches!(self.kind, OwnerKind::Loop | OwnerKind::Run)
    }
}

impl<'p> Lowering<'p> {
    pub(super) fn hole_counts(&self) -> Vec<usize> {
        self.owners.iter().map(|owner| owner.filled).collect()
    }

    pub(super) fn loop_depth(&self) -> usize {
        self.owners.iter().filter(|owner| owner.repeats()).count()
    }

    pub(super) fn set_hole_counts(&mut self, counts: &[usize]) {
        self.owners.iter_mut().zip(counts).for_each(|(owner, &count)| owner.filled = count);
    }

    /// `continue` puts its atom aside.
    pub(super) fn hole_rule(&mut self, pattern: &Pattern, scope: Scope, atom: Slot) -> Result<()> {
        let is_private =
            |owner: &Owner| matches!(owner.kind, OwnerKind::Then(Some(own)) if scope < own);
        let nearest = self.owners.iter().rposition(|owner| !is_private(owner));
        let position = match nearest.or(self.owners.len().checked_sub(1)) {
            Some(position) if self.owners[position].kind == OwnerKind::Run => return Err(pattern.error("a repetition would give any number of holes; move `continue` out of the run, or collect with `x[]`")),
Some(position) if self.owners[position].kind != OwnerKind::Not => position,
            Some(_) if self.owners.iter().any(|owner| owner.kind != OwnerKind::Not) => {
                return Err(pattern.error("a hole cannot be under `!`, which leaves nothing to go on with; move `continue` out of it"));
            }
            _ => {
                return Err(pattern.error("`continue` marks a hole; use it in `loop { … } then …`, in a `for`, or before `then`"));
            }
        };
        if self.owners[position].filled == self.owners[position].holes.len() {
            let slots = (self.fresh(), self.fresh());
            self.owners[position].holes.push(slots);
        }
        let owner = &mut self.owners[position];
        let (hole, expected) = owner.holes[owner.filled];
        owner.filled += 1;
        let span = pattern.span();
        if owner.kind == OwnerKind::Loop {
            let settled = self.compute(Operation::Settle { atom }, span);
            self.assign(hole, Operation::Meet { atom: settled, expected }, span);
        } else if owner.alternatives > 0 {
            self.assign(hole, Operation::Settle { atom }, span);
        } else {
            self.assign(hole, Operation::Move { from: atom }, span);
        }
        Ok(())
    }

    /// Makes the one hole, or the tuple of holes, the atom in `slot`.
    fn gather(&mut self, holes: &[Slot], slot: Slot, span: Span) {
        let gathered = match holes {
            &[from] => Operation::Move { from },
            _ => Operation::Zip { atoms: holes.to_vec() },
        };
        self.assign(slot, gathered, span);
    }

    /// `p then q` is `p`, and then `q` on its holes.
    pub(super) fn then_rule(
        &mut self,
        first: &'p Pattern,
        next: &'p Pattern,
        keyword: &Name,
        atom: Slot,
    ) -> Result<()> {
        let has_own_holes = first.has_hole_of(keyword.scope);
        self.owners.push(Owner::new(OwnerKind::Then(has_own_holes.then_some(keyword.scope))));
        let waiting = self.state.deferred.len();
        self.reduce(first, atom)?;
        let mut deferred = self.state.deferred.iter().skip(waiting);
        if let Some(hole) = deferred.find_map(|later| later.pattern.free_hole()) {
            return Err(
                hole.error("a `later` runs after its `then`; move `continue` out of the `later`")
            );
        }
        let span = keyword.ident.span();
        let mut holes: Vec<Slot> = self
            .owners
            .pop()
            .into_iter()
            .flat_map(|owner| owner.holes)
            .map(|(hole, _)| hole)
            .collect();
        if holes.is_empty() {
            return Err(Error::new(
                span,
                "`then` needs a hole before it; write `continue` where the next pattern goes on",
            ));
        }
        if holes.len() > 1 && !splits_tuple(next) {
            holes = holes
                .into_iter()
                .map(|atom| self.compute(Operation::Publish { atom }, span))
                .collect();
        }
        let gathered = self.fresh();
        self.gather(&holes, gathered, span);
        self.reduce(next, gathered)
    }

    /// `loop { p } then q` is `q | (p then loop { p } then q)`. A `for` takes an item before
    /// each `p`, and has none left before `q`.
    pub(super) fn loop_rule(
        &mut self,
        over: Option<&'p (Box<Pattern>, Code)>,
        body: &'p Pattern,
        next: &'p Pattern,
        atom: Slot,
        span: Span,
    ) -> Result<()> {
        let counter = over.map(|(item, items)| {
            let iterate = Operation::Iterate { items: self.state.variables.resolve(items) };
            (&**item, self.compute(iterate, tokens::span(&items.tokens)))
        });
        self.declare_sequences(body)?;

        let current = self.fresh();
        let mut holes = Vec::new();
        let steps = self.isolated(|lowering| {
            lowering.owners.push(Owner::new(OwnerKind::Loop));
            if let Some((item, counter)) = counter {
                let slot = lowering.fresh();
                lowering.act(Effect::NextItem { counter, item: slot }, span);
                lowering.apply_rule(MatchingAtom::new(item, slot))?;
            }
            let outer = std::mem::replace(&mut lowering.repetition_start, lowering.slots);
            lowering.reduce(body, current)?;
            lowering.reduce_deferred()?;
            lowering.repetition_start = outer;
            holes.extend(lowering.owners.pop().into_iter().flat_map(|owner| owner.holes));
            if holes.is_empty() {
                return Err(Error::new(
                    span,
                    "this loop has no hole; write `continue` where the next repetition goes on",
                ));
            }
            lowering.gather(
                &holes.iter().map(|&(hole, _)| hole).collect::<Vec<_>>(),
                current,
                span,
            );
            Ok(())
        })?;

        let mut parts = vec![atom];
        if holes.len() > 1 {
            parts = self.fresh_many(holes.len());
            self.act(
                Effect::Destructure {
                    atom,
                    path: None,
                    layout: Layout::Positional(None),
                    fields: parts.clone(),
                },
                span,
            );
        }
        let is_tuple = holes.len() > 1;
        for (number, (part, (hole, expected))) in parts.iter_mut().zip(holes).enumerate() {
            // A target must be opened as the body's slice pattern opens it, or its type would not meet that of its rest.
            let own = Location { slot: current, field: is_tuple.then_some(number) };
            let lineage = lineage(&steps[..steps.len() - 1], hole);
            if !lineage.links.is_empty() && lineage.input() == Some(own) {
                *part = self.open(*part, span);
            }
            *part = self.compute(Operation::Settle { atom: *part }, span);
            self.assign(expected, Operation::TypeOf { atom: *part }, span);
        }
        self.gather(&parts, current, span);
        self.steps.push(Step::Repeat(steps));
        if let Some((_, counter)) = counter {
            self.test(Test::IsExhausted { counter }, span);
        }
        self.reduce(next, current)
    }

    /// Sequences exist from the start of the outermost loop, so they stay flat.
    pub(super) fn declare_sequences(&mut self, body: &Pattern) -> Result<()> {
        for part in body.positive_parts() {
            let Kind::Append(name) = &part.kind else { continue };
            let ident = &name.ident;
            match self.state.variables.find(name) {
                Some(known) if known.is_sequence => {}
                Some(_) => {
                    return Err(Error::new(
                        ident.span(),
                        format!("`{ident}` is bound already; collect into another name"),
                    ));
                }
                None => {
                    let slot = self.declare(Variable::sequence(name));
                    self.assign(slot, Operation::NewSequence { name: ident.clone() }, ident.span());
                }
            }
        }
        Ok(())
    }

    /// `x[]` appends to the binding of `x`.
    pub(super) fn append_rule(&mut self, name: &Name, atom: Slot) -> Result<()> {
        let ident = &name.ident;
        let mut enclosing =
            self.owners.iter().rev().take_while(|owner| owner.kind != OwnerKind::Not);
        let is_in_loop = enclosing.any(Owner::repeats);
        let Some(sequence) = self
            .state
            .variables
            .find(name)
            .filter(|known| is_in_loop && known.is_sequence)
            .map(|variable| variable.slot)
        else {
            let message = format!(
                "`{ident}[]` collects in a loop or a run, and not under `!`; here, write `{ident}`"
            );
            return Err(Error::new(ident.span(), message));
        };
        self.assign(sequence, Operation::Append { sequence, atom }, ident.span());
        Ok(())
    }
}

/// Whether no variable can get hold of the tuple of holes as a whole.
fn splits_tuple(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Wildcard | Kind::Fields { .. } | Kind::Loop { .. } => true,
        Kind::Not(inner)
        | Kind::Guard(inner, _)
        | Kind::Later(inner)
        | Kind::Then { first: inner, .. } => splits_tuple(inner),
        Kind::Or(parts, _) | Kind::And(parts) => parts.iter().all(splits_tuple),
        _ => false,
    }
}
