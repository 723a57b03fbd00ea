//! The reduction rules, one for each pattern form. Those of `|`, `!` and `later` are in
//! `branches`, those of loops and `then` in `holes`, and those of runs in `runs`.

use proc_macro2::TokenStream;
use syn::Result;

use super::{Lowering, MatchingAtom, scope};
use crate::steps::{Choice, Effect, Operation, Slot, Step, Test, Value};
use crate::tokens;
use crate::tree::{Binder, Code, Condition, Constructor, Gap, Kind, Layout, Method, Pattern};

impl<'p> Lowering<'p> {
    pub(super) fn apply_rule(&mut self, atom: MatchingAtom<'p>) -> Result<()> {
        let atom =
            if atom.place.is_some() { self.copy_rule(atom, atom.pattern.span()) } else { atom };
        self.apply_to_target(atom)
    }

    pub(super) fn apply_to_target(&mut self, atom: MatchingAtom<'p>) -> Result<()> {
        let (MatchingAtom { pattern, place, .. }, span) = (atom, atom.pattern.span());
        // `[p @ ..]` has no constructor that would fail on what is no list.
        let slot = if pattern.is_whole_slice { self.listed(atom.slot, span) } else { atom.slot };
        let atom = MatchingAtom { slot, ..atom };
        match &pattern.kind {
            Kind::Wildcard => {}
            Kind::Variable(binder) => self.variable_rule(binder, slot)?,
            Kind::Append(name) => self.append_rule(name, slot)?,
            Kind::Copy(inner) => {
                let copied = self.copy_rule(MatchingAtom::new(inner, slot), span);
                self.apply_to_target(copied)?
            }
            Kind::Value(code) => self.value_rule(code, slot),
            Kind::Literal(literal) => self.literal_rule(literal, slot),
            Kind::Range(range) => {
                self.test(Test::InRange { atom: slot, range: range.clone() }, span)
            }
            Kind::Constant(path) => {
                self.test(Test::IsConstant { atom: slot, path: path.clone() }, span)
            }
            Kind::Predicate { code, is_closure } => self.predicate_rule(code, *is_closure, slot),
            Kind::Constructor(constructor) => self.constructor_rule(constructor, atom)?,
            Kind::Length(bounds, inner) => self.length_rule(bounds, inner, slot)?,
            Kind::Fields { path, layout, fields } => {
                self.fields_rule(path.as_ref(), layout, fields, atom)?
            }
            Kind::Map { entries, is_open } => self.map_rule(entries, *is_open, atom)?,
            Kind::And(parts) => self.and_rule(parts, atom)?,
            Kind::Or(branches, scope) => self.or_rule(branches, *scope, atom)?,
            Kind::Not(inner) => {
                self.negated(&pattern.tokens, |lowering| lowering.reduce(inner, slot))?
            }
            Kind::Later(inner) => self.later_rule(inner, slot),
            Kind::Guard(inner, conditions) => {
                self.guard_rule(MatchingAtom { pattern: inner, slot, place }, conditions)?
            }
            Kind::As(inner, matcher) => self.as_rule(inner, matcher, slot)?,
            Kind::Numbered(slice) => {
                self.numbered_rule(MatchingAtom { pattern: slice, slot, place })?
            }
            Kind::At { item, name, extent } => {
                self.position_rule(MatchingAtom { pattern: item, slot, place }, name, *extent)?
            }
            Kind::Optional { parts, value } => self.optional_rule(parts, value, atom)?,
            Kind::Run(run) => self.run_rule(run, atom)?,
            Kind::End => self.end_rule(slot, span),
            Kind::Once(parts) => self.once_rule(parts, atom)?,
            Kind::After(parts) => self.after_rule(parts, atom)?,
            Kind::WithPrevious(items) => self.with_previous_rule(items, atom)?,
            Kind::Group(..) => return Err(pattern.error(MISPLACED_GROUP)),
            Kind::Each(_) => return Err(pattern.error("only a template is built for each element")),
            Kind::Note(number) => self.note_rule(*number, slot),
            Kind::Hole(scope) => self.hole_rule(pattern, *scope, slot)?,
            Kind::Then { first, next, keyword } => self.then_rule(first, next, keyword, slot)?,
            Kind::Loop { over, body, next } => {
                self.loop_rule(over.as_ref(), body, next, slot, span)?
            }
        }
        Ok(())
    }

    /// `x` adds a binding.
    fn variable_rule(&mut self, binder: &Binder, mut atom: Slot) -> Result<()> {
        let (variable, name) = (self.bind(binder)?, &binder.name);
        if binder.is_ref {
            atom = self.compute(Operation::Borrowed { atom }, name.ident.span());
        }
        self.assign(
            variable,
            Operation::Bind { atom, name: name.ident.clone() },
            name.ident.span(),
        );
        Ok(())
    }

    /// `#v` goes on if the matcher calls the target equal to `v`.
    fn value_rule(&mut self, code: &Code, atom: Slot) {
        let expression = self.state.variables.resolve(code);
        let value = match (expression.variables.as_slice(), syn::parse2(code.tokens.clone())) {
            ([(name, slot)], Ok(only)) if tokens::is_same(name, &only) => {
                Value::Variable(name.clone(), *slot)
            }
            _ => Value::Computed(expression),
        };
        self.test(
            Test::Equals { atom, value, is_sought: false, probes: None },
            tokens::span(&code.tokens),
        );
    }

    /// `3` is `#3`.
    fn literal_rule(&mut self, literal: &TokenStream, atom: Slot) {
        let value = Value::Literal(literal.clone());
        self.test(
            Test::Equals { atom, value, is_sought: false, probes: None },
            tokens::span(literal),
        );
    }

    /// `?f` goes on if `f` accepts what a variable would bind.
    fn predicate_rule(&mut self, code: &Code, is_closure: bool, atom: Slot) {
        let predicate = self.state.variables.resolve(code);
        self.test(Test::Predicate { atom, predicate, is_closure }, tokens::span(&code.tokens));
    }

    /// `name(p, q)` asks the matcher for its ways. Each pushes its atoms on a copy of the stack.
    fn constructor_rule(
        &mut self,
        constructor: &'p Constructor,
        MatchingAtom { pattern, slot: atom, place }: MatchingAtom<'p>,
    ) -> Result<()> {
        let Constructor { method, arguments, arity } = constructor;
        let parts = self.fresh_many(arguments.len());
        let choice =
            Choice::new(method.clone(), atom, parts.clone(), *arity, pattern.tokens.clone());
        self.choose(Choice { item: arguments.first().unwrap_or(pattern).tokens.clone(), ..choice });
        match (method, arguments.as_slice()) {
            // A trace shows `.., element` as one state.
            (Method::Gap(Gap { precedes_element: true, .. }), [_, pattern]) => {
                self.apply_to_target(MatchingAtom { pattern, slot: parts[1], place })
            }

            (_, [first, rest]) if place.is_some() => {
                self.reduce_in_place([first, rest], &parts, place, method.takes_element())
            }
            _ => self.reduce_all(arguments, &parts, None),
        }
    }

    /// A part that a collection's constructor gave needs no opening.
    pub(super) fn choose(&mut self, mut choice: Choice) {
        choice.opens = choice.method.is_of_collections() && !self.opened.contains(&choice.atom);
        let segments = if choice.method.splits() {
            0
        } else if choice.method.takes_element() {
            1
        } else {
            usize::MAX
        };
        self.opened.extend(choice.parts.iter().skip(segments));
        self.steps.push(Step::Choose(choice));
    }

    /// `p @ ..(bounds)` is `p` on a segment of such a length.
    fn length_rule(&mut self, code: &Code, inner: &'p Pattern, atom: Slot) -> Result<()> {
        let (bounds, span) = (self.state.variables.resolve(code), tokens::span(&code.tokens));
        let bounds = self.compute(Operation::Bounds { bounds }, span);
        let measured = self.open(atom, span);
        self.test(Test::HasLength { atom: measured, bounds }, span);
        self.reduce(inner, atom)
    }

    /// `(p, q)` and `Path(p, q)` push an atom for each field.
    fn fields_rule(
        &mut self,
        path: Option<&TokenStream>,
        layout: &Layout,
        patterns: &'p [Pattern],
        MatchingAtom { pattern, slot: atom, place }: MatchingAtom<'p>,
    ) -> Result<()> {
        let (path, layout, fields) =
            (path.cloned(), layout.clone(), self.fresh_many(patterns.len()));
        self.act(
            Effect::Destructure { atom, path, layout, fields: fields.clone() },
            pattern.span(),
        );
        self.reduce_all(patterns, &fields, place)
    }

    /// `p & q` pushes both, on one target.
    fn and_rule(&mut self, parts: &'p [Pattern], atom: MatchingAtom<'p>) -> Result<()> {
        self.reduce_all(parts, &vec![atom.slot; parts.len()], atom.place)
    }

    /// `p if condition` is `p`, and then the condition.
    fn guard_rule(&mut self, inner: MatchingAtom<'p>, conditions: &'p [Condition]) -> Result<()> {
        self.reduce_atom(inner)?;
        conditions.iter().try_for_each(|condition| self.condition(condition, false))
    }

    /// `p as M` is `p` with another matcher in its atom.
    fn as_rule(&mut self, inner: &'p Pattern, code: &Code, atom: Slot) -> Result<()> {
        let matcher = self.state.variables.resolve(code);
        let rematched =
            self.compute(Operation::Rematch { atom, matcher }, tokens::span(&code.tokens));
        self.reduce(inner, rematched)
    }

    /// A test goes on if it is true. `let p = value` pushes an atom of its own.
    pub(super) fn condition(&mut self, condition: &'p Condition, is_on_arm: bool) -> Result<()> {
        self.log_condition(condition);
        let (Condition::Test(code) | Condition::Let(_, code)) = condition;
        let (expression, span) = (self.state.variables.resolve(code), tokens::span(&code.tokens));
        match condition {
            Condition::Test(_) => {
                self.test(Test::Guard { condition: expression, is_on_arm, is_written: true }, span)
            }
            Condition::Let(pattern, _) => {
                let target = scope::without_needless_borrow(expression);
                let atom = self.compute(Operation::Evaluate { target }, span);
                self.reduce(pattern, atom)?;
            }
        }
        Ok(())
    }
}

const MISPLACED_GROUP: &str = "a group is a whole item of a slice pattern, or of a `|` of groups; write `[{ … }]`, or `({ p } | { q })`";
