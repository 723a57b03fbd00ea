//! The reduction rules of runs, groups, `once` and `after`.
//!
//! A group is a slice whose last rest is put aside. A run repeats that on what it has put aside, as a loop does:
//!
//! ```text
//! [{ 'a', 'b' }*, …]    t ← root;  repeat, most first { cons(t) → 'a', r;  cons(r) → 'b', s;  t ← s };  … on t
//! ```

use proc_macro2::{Span, TokenStream};
use syn::Result;

use super::holes::{Owner, OwnerKind};
use super::{Lowering, MatchingAtom};
use crate::analysis::lineage::{Lineage, lineage};
use crate::steps::{Choice, Effect, Mark, Operation, Repetition, Slot, Step, Test};
use crate::tokens;
use crate::tree::{Arity, Arm, Count, Kind, Method, Pattern, Quantifier, Run, RunStep};

/// A call of one of the runtime's functions for runs, on references to slots.
fn call(function: &str, arguments: &[Slot], span: Span) -> (Vec<Slot>, TokenStream) {
    let (function, numbers) = (
        proc_macro2::Ident::new(function, tokens::generated_at(span)),
        (0..arguments.len()).map(syn::Index::from),
    );
    (arguments.to_vec(), code_at!(span=> __m::runs::#function(#(__read.#numbers),*)))
}

/// Whether a group may match and take nothing.
fn may_be_empty(items: &Pattern) -> bool {
    match &items.kind {
        Kind::Constructor(constructor) => {
            !constructor.method.takes_element()
                && constructor.arguments.last().is_none_or(may_be_empty)
        }
        Kind::Run(run) => {
            let is_needed = run
                .quantifier
                .as_ref()
                .is_none_or(|quantifier| matches!(quantifier.count, Count::Some));
            (!is_needed || (!run.is_of_elements && may_be_empty(&run.parts[0])))
                && may_be_empty(&run.parts[2])
        }
        Kind::Or(branches, _) => branches.iter().any(may_be_empty),
        Kind::WithPrevious(inner) => may_be_empty(inner),
        Kind::Once(parts) => parts.iter().all(may_be_empty),
        _ => true,
    }
}

impl<'p> Lowering<'p> {
    fn computed(&mut self, function: &str, arguments: &[Slot], span: Span) -> Slot {
        let (reads, code) = call(function, arguments, span);
        self.compute(Operation::Code { reads, code }, span)
    }

    fn require(&mut self, function: &str, arguments: &[Slot], span: Span) {
        let (reads, code) = call(function, arguments, span);
        self.test(Test::Code { reads, code }, span);
    }

    /// The atom as a list, whose type all its rests have.
    pub(super) fn in_order(&mut self, atom: Slot, span: Span) -> Slot {
        let from = self.open(atom, span);
        let list = self.compute(
            Operation::Convert { from, function: code_at!(span=> in_order), argument: None },
            span,
        );
        self.opened.insert(list);
        list
    }

    /// Whether a gap leads to this list, so that the search comes to it at one place after another.
    pub(super) fn follows_gap(&self, list: Slot) -> bool {
        let Lineage { root: (root, _), links } = lineage(&self.steps, list);
        let is_gap = |&at: &usize| self.steps[at].choice().is_some_and(|it| it.method.splits());
        self.after_gaps.contains(&root.slot) || links.iter().any(is_gap)
    }

    pub(super) fn run_step(
        &mut self,
        step: RunStep,
        atom: Slot,
        parts: Vec<Slot>,
        written: &TokenStream,
    ) {
        self.steps.push(Step::Choose(Choice::new(
            Method::Run(step),
            atom,
            parts,
            Arity::Known,
            written.clone(),
        )));
    }

    /// A slice pattern, or what is left of one, below the `&` of its atom if there is one.
    pub(super) fn reduce_items(
        &mut self,
        items: &'p Pattern,
        slot: Slot,
        place: Option<Slot>,
    ) -> Result<()> {
        let atom =
            MatchingAtom { pattern: items, slot, place: place.filter(|_| items.has_items()) };
        self.log_atom(atom);
        self.apply_to_target(atom)
    }

    /// The items of a group, which leave their rest in `end`.
    pub(super) fn group(
        &mut self,
        items: &'p Pattern,
        [list, end]: [Slot; 2],
        place: Option<Slot>,
    ) -> Result<()> {
        self.ends.push(end);
        self.reduce_items(items, list, place)?;
        self.ends.pop();
        Ok(())
    }

    pub(super) fn end_rule(&mut self, from: Slot, span: Span) {
        if let Some(&end) = self.ends.last() {
            self.assign(end, Operation::Move { from }, span);
        }
    }

    /// A run or a group, then the pattern of what it has taken, and then the rest of the slice.
    pub(super) fn run_rule(
        &mut self,
        run: &'p Run,
        MatchingAtom { pattern, slot, place }: MatchingAtom<'p>,
    ) -> Result<()> {
        let ([inner, segment, rest], span) = (&run.parts, run.parts[0].span());
        let is_greedy = |quantifier: &&Quantifier| run.is_of_elements && !quantifier.is_lazy;
        let (start, ended, list) = match run.quantifier.as_ref().filter(is_greedy) {
            Some(quantifier) => {
                let [begun, ended, list] =
                    self.elements(run, quantifier, MatchingAtom { pattern, slot, place })?;
                (begun, Some(ended), list)
            }
            None => {
                let start = self.in_order(slot, span);
                let mut list = self.compute(Operation::Move { from: start }, span);
                self.opened.insert(list);
                match &run.quantifier {
                    None => self.group(inner, [list; 2], place)?,
                    Some(Quantifier { count, .. }) if place.is_none() && self.is_gap(run, list) => {
                        list = self.gap((inner, count), list, pattern)?
                    }
                    Some(quantifier) => self.repetitions(run, quantifier, list, place)?,
                }
                (start, None, list)
            }
        };
        self.opened.insert(list);
        if !matches!(segment.kind, Kind::Wildcard) {
            let taken = self.compute(Operation::Taken { from: start, rest: list, ended }, span);
            self.opened.insert(taken);
            self.state.stack.push(MatchingAtom::new(rest, list));
            self.reduce(segment, taken)?;
            self.state.stack.pop();
        }
        self.reduce_items(rest, list, place)
    }

    /// The slot of a quantifier's bounds, and the variables that they are computed from.
    fn bounds(&mut self, quantifier: &Quantifier, span: Span) -> (Slot, Vec<Slot>) {
        let range = match &quantifier.count {
            Count::Any => code!(0..),
            Count::Some => code!(1..),
            Count::Optional => code!(0..2),
            Count::Written(written) => {
                let bounds = self.state.variables.resolve(written);
                let reads = bounds.reads();
                return (
                    self.compute(Operation::Bounds { bounds }, tokens::span(&written.tokens)),
                    reads,
                );
            }
        };
        (
            self.compute(
                Operation::Code { reads: Vec::new(), code: code!(__m::bounds(&(#range))) },
                span,
            ),
            Vec::new(),
        )
    }

    /// The steps of one repetition, whose variables stay inside.
    fn repetition(&mut self, lower: impl FnOnce(&mut Self) -> Result<()>) -> Result<Vec<Step>> {
        self.isolated(|lowering| {
            let outer = std::mem::replace(&mut lowering.repetition_start, lowering.slots);
            lowering.owners.push(Owner::new(OwnerKind::Run));
            lower(lowering)?;
            lowering.reduce_deferred()?;
            lowering.owners.pop();
            lowering.repetition_start = outer;
            Ok(())
        })
    }

    /// A greedy run of elements. Gives its first state, its last, and its rest.
    fn elements(
        &mut self,
        run: &'p Run,
        quantifier: &Quantifier,
        MatchingAtom { pattern, slot, place }: MatchingAtom<'p>,
    ) -> Result<[Slot; 3]> {
        let (inner, span) = (&run.parts[0], run.parts[0].span());
        let (from, (bounds, reads)) = (self.open(slot, span), self.bounds(quantifier, span));
        let from = if inner.looks_back() { self.in_order(from, span) } else { from };
        self.declare_sequences(inner)?;
        let begun = self.compute(
            Operation::Convert { from, function: code_at!(span=> begin), argument: Some(bounds) },
            span,
        );
        let list = self.compute(Operation::Move { from: begun }, span);
        let follows_gap = self.follows_gap(list);
        let body = self.block(|lowering| {
            let repetition = Repetition {
                is_of_elements: true,
                follows_gap,
                ..Repetition::new(quantifier, inner, list, reads)
            };
            lowering.steps.push(Step::mark(Mark::Run(repetition)));
            let [element, next] = [lowering.fresh(), lowering.fresh()];
            if inner.looks_back() {
                let rest = lowering.computed("rest_of", &[list], span);
                lowering.look_back(element, rest, inner)?;
            }
            lowering.run_step(RunStep::Element, list, vec![element, next], &pattern.tokens);
            let fits = lowering.repetition(|lowering| {
                lowering.reduce_atom(MatchingAtom { pattern: inner, slot: element, place })
            })?;
            lowering.steps.extend(fits);
            lowering.assign(list, Operation::Move { from: next }, span);
            Ok(())
        })?;
        self.steps.push(Step::Repeat(body));
        let rest = self.fresh();
        self.run_step(RunStep::End, list, vec![rest], &inner.tokens);
        Ok([begun, list, rest])
    }

    /// Any other run, which moves `list` along.
    fn repetitions(
        &mut self,
        run: &'p Run,
        quantifier: &Quantifier,
        list: Slot,
        place: Option<Slot>,
    ) -> Result<()> {
        let (inner, span) = (&run.parts[0], run.parts[0].span());
        let (bounds, reads) = self.bounds(quantifier, span);
        let may_take_nothing = !run.is_of_elements && may_be_empty(inner);
        // As two alternatives, `?` needs no count. But only in a repetition can Memo tell an empty way from the others.
        let is_alternative = matches!(quantifier.count, Count::Optional) && !may_take_nothing;
        let count = (!is_alternative && !matches!(quantifier.count, Count::Any)).then(|| {
            self.compute(
                Operation::Code {
                    reads: vec![bounds],
                    code: code!(__m::runs::Count::new(*__read.0)),
                },
                span,
            )
        });
        let of_count =
            |method: TokenStream| count.map(|count| (vec![count], code!(__read.0.#method())));
        self.declare_sequences(inner)?;
        let before = may_take_nothing.then(|| self.fresh());
        let mut body = self.repetition(|lowering| {
            of_count(code!(may_repeat))
                .into_iter()
                .for_each(|(reads, code)| lowering.test(Test::Code { reads, code }, span));
            before
                .into_iter()
                .for_each(|before| lowering.assign(before, Operation::Move { from: list }, span));
            if run.is_of_elements {
                lowering.one_element(inner, list, place)?
            } else {
                lowering.group(inner, [list; 2], place)?
            }
            // A repetition past the least count that takes nothing is dropped.
            if let Some(before) = before {
                let is_needed = count.map(|_| code!(|| !__read.2.is_enough()));
                let reads = [before, list].into_iter().chain(count).collect();
                lowering.test(
                    Test::Code {
                        reads,
                        code: code!(__m::runs::has_advanced(__read.0, __read.1) #is_needed),
                    },
                    span,
                );
            }
            count.zip(of_count(code!(next))).into_iter().for_each(|(count, (reads, code))| {
                lowering.assign(count, Operation::Code { reads, code }, span)
            });
            Ok(())
        })?;
        self.steps.push(match (is_alternative, quantifier.is_lazy) {
            (true, true) => Step::Or(vec![Vec::new(), body]),
            (true, false) => Step::Or(vec![body, Vec::new()]),
            _ => {
                body.insert(
                    0,
                    Step::mark(Mark::Run(Repetition {
                        count,
                        before,
                        ..Repetition::new(quantifier, inner, list, reads)
                    })),
                );
                Step::Repeat(body)
            }
        });
        of_count(code!(is_enough))
            .into_iter()
            .for_each(|(reads, code)| self.test(Test::Code { reads, code }, span));
        Ok(())
    }

    /// A choice among the ways to take a list apart in two.
    pub(super) fn two_parts(&mut self, method: Method, list: Slot, written: &Pattern) -> [Slot; 2] {
        let parts = [self.fresh(), self.fresh()];
        self.choose(Choice::new(method, list, parts.into(), Arity::Known, written.tokens.clone()));
        parts
    }

    pub(super) fn cons(&mut self, list: Slot, written: &Pattern) -> [Slot; 2] {
        let cons = proc_macro2::Ident::new("cons", tokens::generated_at(written.span()));
        self.two_parts(Method::Named(cons), list, written)
    }

    fn one_element(&mut self, inner: &'p Pattern, list: Slot, place: Option<Slot>) -> Result<()> {
        let previous = inner.looks_back().then(|| self.previous(list, inner)).transpose()?;
        let [element, rest] = self.cons(list, inner);
        self.previous.extend(previous.map(|previous| (element, previous)));
        self.reduce_atom(MatchingAtom { pattern: inner, slot: element, place })?;
        self.assign(list, Operation::Move { from: rest }, inner.span());
        Ok(())
    }

    /// `ITEM once` is the first state of that item alone, and then the rest of the slice.
    pub(super) fn once_rule(
        &mut self,
        [item, rest]: &'p [Pattern; 2],
        MatchingAtom { slot, place, .. }: MatchingAtom<'p>,
    ) -> Result<()> {
        let (end, slot) = (self.fresh(), self.open(slot, item.span()));
        self.after_gaps.extend(self.follows_gap(slot).then_some(slot));
        let outer =
            (std::mem::take(&mut self.state.stack), std::mem::take(&mut self.state.deferred));
        let steps = self.block(|lowering| {
            lowering.steps.push(Step::mark(Mark::Once));
            lowering.group(item, [slot, end], place)?;
            lowering.reduce_deferred()
        })?;
        (self.state.stack, self.state.deferred) = outer;
        self.steps.push(Step::Or(vec![steps]));
        self.opened.insert(end);
        self.reduce_items(rest, end, place)
    }

    /// The slot of the element before a list, if there is one.
    fn previous(&mut self, list: Slot, at: &Pattern) -> Result<Slot> {
        let origin = *self.origins.last().ok_or_else(|| at.error(MISPLACED_AFTER))?;
        Ok(self.computed("previous", &[origin, list], at.span()))
    }

    fn look_back(&mut self, element: Slot, list: Slot, at: &Pattern) -> Result<()> {
        let previous = self.previous(list, at)?;
        self.previous.insert(element, previous);
        Ok(())
    }

    /// A slice whose first element has an `after`. The next slot is that of this element.
    pub(super) fn with_previous_rule(
        &mut self,
        items: &'p Pattern,
        MatchingAtom { slot, place, .. }: MatchingAtom<'p>,
    ) -> Result<()> {
        let list = self.in_order(slot, items.span());
        let previous = self.previous(list, items)?;
        self.previous.insert(Slot(self.slots), previous);
        self.apply_to_target(MatchingAtom { pattern: items, slot: list, place })
    }

    /// `p after q` is `q` on the element before, and then `p`.
    pub(super) fn after_rule(
        &mut self,
        [own, earlier]: &'p [Pattern; 2],
        atom: MatchingAtom<'p>,
    ) -> Result<()> {
        let option =
            *self.previous.get(&atom.slot).ok_or_else(|| atom.pattern.error(MISPLACED_AFTER))?;
        let content = self.fresh();
        self.act(Effect::Unwrap { option, content }, earlier.span());
        self.reduce_atom(MatchingAtom { pattern: earlier, slot: content, ..atom })?;
        self.reduce_atom(MatchingAtom { pattern: own, ..atom })
    }

    /// An arm of `match_scan!` is one item, which must take something. Gives the slot of its rest.
    pub(super) fn scan(&mut self, Arm { pattern: item, guard, .. }: &'p Arm) -> Result<Slot> {
        // A scan goes on after a match, and Memo remembers a failure. That leaves a failure in a guard.
        if !guard.is_empty()
            || item.positive_parts().any(|part| matches!(part.kind, Kind::Guard(..)))
        {
            self.after_gaps.insert(Slot::ROOT);
        }
        let (span, [start, end]) = (item.span(), [self.fresh(), self.fresh()]);
        let origin = self.compute(
            Operation::Code {
                reads: vec![Slot::ROOT],
                code: code!(__m::Clone::clone(&__read.0.1)),
            },
            span,
        );
        self.origins.push(origin);
        self.run_step(RunStep::Start, Slot::ROOT, vec![start], &item.tokens);
        self.opened.insert(start);
        self.group(item, [start, end], None)?;
        self.reduce_deferred()?;
        if may_be_empty(item) {
            self.require("has_advanced", &[start, end], span);
        }
        Ok(end)
    }
}

const MISPLACED_AFTER: &str =
    "`after` goes on an element of a slice pattern: write `[.., p after q, ..]`";
