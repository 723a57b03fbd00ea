//! From the pattern tree to reduction steps. Each pattern form is defined here, once,
//! and the scope rules are checked on the way.

mod branches;
mod constructor;
mod holes;
mod scope;
mod trace;

use std::collections::VecDeque;

use proc_macro2::Span;
use syn::Result;

use self::branches::Deferred;
use self::holes::Owner;
use self::scope::Variables;
use crate::steps::{Action, Effect, Plan, Slot, Step, Value};
use crate::tokens;
use crate::tree::{Arm, Condition, Kind, Mode, Pattern};

struct Lowering<'p> {
    mode: Mode,
    arm: &'p Arm,
    steps: Vec<Step>,
    slots: usize,
    variables: Variables,
    /// The atoms below the current one, bottom first.
    stack: Vec<(&'p Pattern, Slot)>,
    deferred: VecDeque<Deferred<'p>>,
    /// The enclosing loops, `then`s and `!`s, outermost first.
    owners: Vec<Owner>,
    /// The value pattern that the latest choice seeks.
    sought: Option<&'p Pattern>,
    /// The length bounds that are computed already.
    bounds: Vec<(&'p Pattern, Slot)>,
    /// Whether the next state of a trace is the arm's first.
    is_at_root: bool,
}

pub fn arm(arm: &Arm, mode: Mode) -> Result<Plan> {
    let mut lowering = Lowering {
        mode,
        arm,
        steps: Vec::new(),
        slots: Slot::LINE.0 + 1,
        variables: Variables::default(),
        stack: Vec::new(),
        deferred: VecDeque::new(),
        owners: Vec::new(),
        sought: None,
        bounds: Vec::new(),
        is_at_root: true,
    };
    lowering.pattern(&arm.pattern, Slot::ROOT)?;
    lowering.run_deferred()?;
    for condition in &arm.guard {
        lowering.condition(condition)?;
        lowering.run_deferred()?;
    }
    lowering.log_end("✓ match");
    lowering.seam();
    let (body, read) = lowering.variables.finish(&arm.body);
    Ok(Plan { steps: lowering.steps, body, read })
}

impl<'p> Lowering<'p> {
    fn fresh(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots - 1)
    }

    fn fresh_many(&mut self, count: usize) -> Vec<Slot> {
        (0..count).map(|_| self.fresh()).collect()
    }

    fn act(&mut self, effect: Effect, inputs: &[Slot], outputs: &[Slot], span: Span) {
        self.steps.push(Step::Act(Action {
            effect,
            inputs: inputs.to_vec(),
            outputs: outputs.to_vec(),
            span,
        }));
    }

    /// An action with one new output.
    fn compute(&mut self, effect: Effect, inputs: &[Slot], span: Span) -> Slot {
        let output = self.fresh();
        self.act(effect, inputs, &[output], span);
        output
    }

    /// The steps that `lower` adds, kept apart from the others.
    fn block(&mut self, lower: impl FnOnce(&mut Self) -> Result<()>) -> Result<Vec<Step>> {
        let (outer, known_bounds) = (std::mem::take(&mut self.steps), self.bounds.len());
        lower(self)?;
        self.bounds.truncate(known_bounds);
        Ok(std::mem::replace(&mut self.steps, outer))
    }

    fn seam(&mut self) {
        if self.mode == Mode::Parallel {
            self.steps.push(Step::Seam);
        }
    }

    /// Pushes atoms on the stack, and reduces them in order.
    fn patterns(&mut self, patterns: &'p [Pattern], atoms: &[Slot]) -> Result<()> {
        self.stack.extend(patterns.iter().zip(atoms.iter().copied()).rev());
        patterns.iter().zip(atoms).try_for_each(|(pattern, &atom)| {
            self.stack.pop();
            self.pattern(pattern, atom)
        })
    }

    fn pattern(&mut self, pattern: &'p Pattern, atom: Slot) -> Result<()> {
        self.log_atom(pattern, atom);
        self.reduce(pattern, atom)
    }

    fn reduce(&mut self, pattern: &'p Pattern, atom: Slot) -> Result<()> {
        let span = pattern.span();
        match &pattern.kind {
            Kind::Wildcard => {}
            Kind::Variable(name) => {
                let slot = self.bind(name)?;
                self.act(Effect::Bind(name.ident.clone()), &[atom], &[slot], span);
            }
            Kind::Append(name) => self.append(name, atom)?,
            Kind::Copy(inner) => {
                let copy = self.compute(Effect::Copy, &[atom], span);
                self.reduce(inner, copy)?;
            }
            Kind::Value(_) | Kind::Literal(_) => {
                let is_sought =
                    self.sought.take().is_some_and(|sought| std::ptr::eq(sought, pattern));
                let (value, span) = self.value(pattern);
                self.act(Effect::Equals { value, is_sought }, &[atom], &[], span);
            }
            Kind::Range(range) => self.act(Effect::InRange(range.clone()), &[atom], &[], span),
            Kind::Constant(path) => self.act(Effect::IsConstant(path.clone()), &[atom], &[], span),
            Kind::Predicate { code, is_closure } => {
                let effect = Effect::Predicate {
                    predicate: self.variables.resolve(code),
                    is_closure: *is_closure,
                };
                self.seam();
                self.act(effect, &[atom], &[], tokens::span(&code.tokens));
            }
            Kind::Constructor(constructor) => self.constructor(constructor, atom, span)?,
            Kind::Length(code, inner) => {
                let bounds = self.bounds_of(pattern, code);
                self.act(Effect::HasLength, &[atom, bounds], &[], tokens::span(&code.tokens));
                self.pattern(inner, atom)?;
            }
            Kind::Fields { path, layout, fields } => {
                let atoms = self.fresh_many(fields.len());
                self.act(
                    Effect::Destructure { path: path.clone(), layout: layout.clone() },
                    &[atom],
                    &atoms,
                    span,
                );
                self.patterns(fields, &atoms)?;
            }
            Kind::And(parts) => self.patterns(parts, &vec![atom; parts.len()])?,
            Kind::Or(branches, scope) => self.or(branches, *scope, atom)?,
            Kind::Not(inner) => self.not(inner, atom)?,
            Kind::Later(inner) => self.deferred.push_back(Deferred::new(inner, atom)),
            Kind::Guard(inner, conditions) => {
                self.pattern(inner, atom)?;
                conditions.iter().try_for_each(|condition| self.condition(condition))?;
            }
            Kind::As(inner, matcher) => {
                let effect = Effect::Rematch(self.variables.resolve(matcher));
                let rematched = self.compute(effect, &[atom], tokens::span(&matcher.tokens));
                self.pattern(inner, rematched)?;
            }
            Kind::Hole(scope) => self.hole(pattern, *scope, atom)?,
            Kind::Then { first, next, keyword } => self.then(first, next, keyword, atom)?,
            Kind::Loop { over, body, next } => {
                self.repetition(over.as_ref(), body, next, atom, span)?
            }
        }
        Ok(())
    }

    /// What a value pattern or a literal compares with, and where that is written.
    fn value(&mut self, pattern: &Pattern) -> (Value, Span) {
        let Kind::Value(code) = &pattern.kind else {
            let literal =
                if let Kind::Literal(literal) = &pattern.kind { literal } else { &pattern.tokens };
            return (Value::Literal(literal.clone()), tokens::span(literal));
        };
        let expression = self.variables.resolve(code);
        let value = match (expression.variables.as_slice(), syn::parse2(code.tokens.clone())) {
            ([(name, slot)], Ok(only)) if scope::is_same(name, &only) => Value::Variable(*slot),
            _ => Value::Computed(expression),
        };
        (value, tokens::span(&code.tokens))
    }

    fn condition(&mut self, condition: &'p Condition) -> Result<()> {
        self.log_condition(condition);
        self.seam();
        let (Condition::Test(code) | Condition::Let(_, code)) = condition;
        let (expression, span) = (self.variables.resolve(code), tokens::span(&code.tokens));
        match condition {
            Condition::Test(_) => self.act(Effect::Guard(expression), &[], &[], span),
            Condition::Let(pattern, _) => {
                let expression = scope::without_needless_borrow(expression);
                let atom = self.compute(Effect::Evaluate(expression), &[], span);
                self.pattern(pattern, atom)?;
            }
        }
        Ok(())
    }
}
