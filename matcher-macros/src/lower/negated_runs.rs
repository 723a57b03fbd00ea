//! Lowers a run of `!p` as a search for `p`, which the passes can turn into a lookup.
//!
//! | The run | Is lowered as | Since |
//! |---|---|---|
//! | `(!p)*?` | `![.., p, ..] @ ..` | Both try each end up to the first `p`, in that order. |
//! | `(!p)*` at the end | `![.., p, ..]` | It must take all that is left. |
//! | `(!p)*, q`, where only a `p` fits `q` | a jump to the first `p`, and then the run | It can end nowhere else. |

use syn::Result;

use super::Lowering;
use crate::steps::{Choice, Mark, Operation, Slot, Step};
use crate::tokens::{self, render};
use crate::tree::{Arity, Count, Gap, Kind, Layout, Method, Pattern, Run, Unordered};

/// Whether a pattern compares with a `#value`, which an index could look up.
fn has_value(pattern: &Pattern) -> bool {
    pattern.positive_parts().any(|part| matches!(part.kind, Kind::Value(_)))
}

impl<'p> Lowering<'p> {
    /// Whether a run is a `(!p)*?` before an element with a `#value`. Only then is the other form quicker.
    pub(super) fn is_gap(&self, Run { parts: [inner, _, rest], is_of_elements, .. }: &Run) -> bool {
        let Kind::Constructor(next) = &rest.kind else { return false };
        *is_of_elements
            && self.may_respell
            && matches!(inner.kind, Kind::Not(_))
            && !inner.looks_back()
            && next.arguments.first().is_some_and(has_value)
    }

    /// Lowers `(!p)*?` as `![.., p, ..] @ ..`. Gives the slot of the elements after it.
    pub(super) fn gap(
        &mut self,
        negation: &'p Pattern,
        list: Slot,
        written: &Pattern,
    ) -> Result<Slot> {
        let Kind::Not(inner) = &negation.kind else { return Ok(list) };
        let (span, [prefix, rest]) = (negation.span(), [(); 2].map(|()| self.fresh()));
        let join = Method::Named(proc_macro2::Ident::new("join", tokens::generated_at(span)));
        self.choose(Choice::new(
            join,
            list,
            vec![prefix, rest],
            Arity::Known,
            written.tokens.clone(),
        ));
        self.negated(&negation.tokens, |lowering| lowering.find(inner, prefix, None))?;
        Ok(rest)
    }

    /// The steps of `[.., wanted, ..]`. If there is a slot `from`, it gets the list from that element on.
    fn find(&mut self, wanted: &'p Pattern, list: Slot, from: Option<Slot>) -> Result<()> {
        // A gap that precedes an element becomes one choice with it, and then nothing writes that slot.
        let gap = Method::Gap(Gap {
            if_unordered: Unordered::TakesNothing,
            precedes_element: from.is_none(),
        });
        let [skipped, from] = [self.fresh(), from.unwrap_or_else(|| self.fresh())];
        self.choose(Choice::new(
            gap,
            list,
            vec![skipped, from],
            Arity::Known,
            wanted.tokens.clone(),
        ));
        let [element, _] = self.cons(from, wanted);
        self.reduce(wanted, element)
    }

    /// The `p` of a greedy `(!p)*`, if it compares with a value, and can be written a second time.
    fn excluded(&self, run: &'p Run) -> Option<&'p Pattern> {
        let Kind::Not(inner) = &run.parts[0].kind else { return None };
        let is_star =
            run.quantifier.as_ref().is_some_and(|it| matches!(it.count, Count::Any) && !it.is_lazy);
        (self.may_respell
            && run.is_of_elements
            && is_star
            && has_value(inner)
            && self.captures_nothing(inner))
        .then_some(inner)
    }

    /// Whether a pattern uses no variable from outside the call. Under `move`, two copies could not both own one.
    fn captures_nothing(&self, pattern: &Pattern) -> bool {
        let is_plain = match &pattern.kind {
            Kind::Value(code) => !self.state.variables.meaning(code).may_capture(),
            Kind::Wildcard | Kind::Literal(_) | Kind::Range(_) | Kind::Constant(_) => true,
            Kind::Fields { .. } | Kind::Map { .. } | Kind::Constructor(_) | Kind::Or(..) => true,
            _ => false,
        };
        is_plain && pattern.children().into_iter().all(|child| self.captures_nothing(child))
    }

    /// Whether all that matches `narrow` matches `wide`, as far as their syntax shows.
    fn implies(&self, narrow: &Pattern, wide: &Pattern) -> bool {
        let pairwise = |ours: &[Pattern], theirs: &[Pattern]| {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(our, their)| self.implies(our, their))
        };
        match (&narrow.kind, &wide.kind) {
            (_, Kind::Wildcard) => true,
            (Kind::Copy(inner) | Kind::At { item: inner, .. }, _) => self.implies(inner, wide),
            (Kind::And(parts), _) => parts.iter().any(|part| self.implies(part, wide)),
            (Kind::Or(branches, _), _) => branches.iter().all(|branch| self.implies(branch, wide)),
            (_, Kind::Or(branches, _)) => {
                branches.iter().any(|branch| self.implies(narrow, branch))
            }
            (Kind::Value(ours), Kind::Value(theirs)) => {
                let [ours, theirs] = [ours, theirs].map(|code| self.state.variables.meaning(code));
                render(&ours.tokens) == render(&theirs.tokens) && ours.reads() == theirs.reads()
            }
            (Kind::Literal(ours), Kind::Literal(theirs))
            | (Kind::Range(ours), Kind::Range(theirs))
            | (Kind::Constant(ours), Kind::Constant(theirs)) => render(ours) == render(theirs),
            (Kind::Constructor(ours), Kind::Constructor(theirs)) => {
                matches!(&theirs.method, Method::Named(name) if ours.method.is(&name.to_string()))
                    && pairwise(&ours.arguments, &theirs.arguments)
            }
            (Kind::Map { entries: ours, .. }, Kind::Map { entries: theirs, is_open: true }) => {
                theirs.iter().all(|their| ours.iter().any(|our| pairwise(our, their)))
            }
            (
                Kind::Fields { path, layout, fields },
                Kind::Fields { path: their_path, layout: their_layout, fields: theirs },
            ) if path.as_ref().map(render) == their_path.as_ref().map(render) => {
                match (layout, their_layout) {
                    (Layout::Positional(rest), Layout::Positional(their_rest)) => {
                        let leading = rest.unwrap_or(fields.len()).min(theirs.len());
                        (rest == their_rest && pairwise(fields, theirs))
                            || (*their_rest == Some(theirs.len())
                                && pairwise(&fields[..leading], theirs))
                    }
                    (
                        Layout::Named { members, .. },
                        Layout::Named { members: their_members, .. },
                    ) => their_members.iter().zip(theirs).all(|(name, their)| {
                        members
                            .iter()
                            .zip(fields)
                            .any(|(own, our)| own == name && self.implies(our, their))
                    }),
                    _ => false,
                }
            }
            _ => false,
        }
    }

    /// The first state of a run on this atom, and the whole atom in the type of that run's rests.
    fn whole(&mut self, run: &'p Run, slot: Slot) -> [Slot; 2] {
        let span = run.parts[0].span();
        let from = self.open(slot, span);
        let bounds = self
            .compute(Operation::Code { reads: Vec::new(), code: code!(__m::bounds(&(0..))) }, span);
        let function = code_at!(span=> begin);
        let begun =
            self.compute(Operation::Convert { from, function, argument: Some(bounds) }, span);
        let whole = self.compute(
            Operation::Convert { from, function: code_at!(span=> whole), argument: None },
            span,
        );
        self.opened.insert(whole);
        [begun, whole]
    }

    /// Lowers an unbound `(!p)*` at the end of a slice. Gives whether the run is one.
    pub(super) fn negated_run_to_the_end(&mut self, run: &'p Run, slot: Slot) -> Result<bool> {
        let [negation, segment, rest] = &run.parts;
        let is_last = matches!(&rest.kind, Kind::Constructor(nil) if nil.method.is("nil"));
        let Some(excluded) =
            self.excluded(run).filter(|_| is_last && matches!(segment.kind, Kind::Wildcard))
        else {
            return Ok(false);
        };
        let [_, whole] = self.whole(run, slot);
        self.negated(&negation.tokens, |lowering| lowering.find(excluded, whole, None))?;
        Ok(true)
    }

    /// If the run can end only at the first `p`: its first state, and the list from that `p` on. An
    /// unordered collection has no first `p`, and stays whole.
    pub(super) fn jump_over_negated_run(
        &mut self,
        run: &'p Run,
        slot: Slot,
    ) -> Result<Option<[Slot; 2]>> {
        let Kind::Constructor(rest) = &run.parts[2].kind else { return Ok(None) };
        let (Some(excluded), true, [next, _]) =
            (self.excluded(run), rest.method.is("cons"), &rest.arguments[..])
        else {
            return Ok(None);
        };
        let next = if let Kind::Guard(inner, _) = &next.kind { inner } else { next };
        // An `if let` could give a name in `next` another meaning.
        let may_shadow = |pattern: &Pattern| {
            pattern.positive_parts().any(|part| matches!(part.kind, Kind::Guard(..)))
        };
        if may_shadow(next) || may_shadow(&run.parts[1]) || !self.implies(next, excluded) {
            return Ok(None);
        }
        let (span, [begun, whole], start) = (excluded.span(), self.whole(run, slot), self.fresh());
        let outer =
            (std::mem::take(&mut self.state.stack), std::mem::take(&mut self.state.deferred));
        let jumps = self.block(|lowering| {
            lowering.require("is_ordered", &[begun], span);
            let once = lowering.block(|lowering| {
                lowering.steps.push(Step::mark(Mark::Once));
                let from = lowering.fresh();
                lowering.find(excluded, whole, Some(from))?;
                lowering.assign(start, Operation::Move { from }, span);
                Ok(())
            })?;
            lowering.steps.push(Step::Or(vec![once]));
            Ok(())
        })?;
        let stays = self.block(|lowering| {
            lowering.require("is_unordered", &[begun], span);
            lowering.assign(start, Operation::Move { from: whole }, span);
            Ok(())
        })?;
        (self.state.stack, self.state.deferred) = outer;
        self.steps.push(Step::Or(vec![jumps, stays]));
        self.opened.insert(start);
        Ok(Some([begun, start]))
    }
}
