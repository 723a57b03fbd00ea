//! Constructors, and what they are told of the patterns that follow.

use proc_macro2::Span;
use syn::Result;
use syn::ext::IdentExt;

use super::Lowering;
use crate::steps::{Choice, Effect, Hints, Shape, Slot, Sought, Step};
use crate::tokens;
use crate::tree::{Code, Condition, Constructor, Kind, Layout, Method, Mode, Pattern};

impl<'p> Lowering<'p> {
    pub(super) fn constructor(
        &mut self,
        constructor: &'p Constructor,
        atom: Slot,
        span: Span,
    ) -> Result<()> {
        let Constructor { method, arguments, is_written, needs_order } = constructor;
        if let Some(dots) = needs_order {
            self.act(Effect::RequireOrder, &[atom], &[], *dots);
        }
        let mut ways = self.compute(Effect::Open(method.clone()), &[atom], span);
        if let [prefix, rest] = arguments.as_slice()
            && (method.is("join") || method.is("rjoin") || matches!(method, Method::Gap))
        {
            let hints = self.hints(prefix, rest);
            let segments =
                [&hints.length, &hints.prefix, &hints.rest].map(|shape| shape.segments.clone());
            let inputs = [vec![ways], segments.concat()].concat();
            ways = self.compute(Effect::Narrow(hints), &inputs, span);
        }
        // A trace shows each candidate, since that is what explains a failure.
        let leading =
            arguments.first().and_then(leading_value).filter(|_| self.mode != Mode::Trace);
        self.sought = leading.map(|(value, _)| value);
        let sought = leading.map(|(value, is_key)| Sought { value: self.value(value).0, is_key });
        let atoms = self.fresh_many(arguments.len());
        self.steps.push(Step::Choose(Choice {
            ways,
            atoms: atoms.clone(),
            checks_arity: *is_written,
            sought,
            span,
        }));
        self.patterns(arguments, &atoms)
    }

    /// The slot of a segment's bounds, which are computed once.
    pub(super) fn bounds_of(&mut self, segment: &'p Pattern, code: &Code) -> Slot {
        if let Some(&(_, slot)) =
            self.bounds.iter().find(|(known, _)| std::ptr::eq(*known, segment))
        {
            return slot;
        }
        let effect = Effect::Bounds(self.variables.resolve(code));
        let slot = self.compute(effect, &[], tokens::span(&code.tokens));
        self.bounds.push((segment, slot));
        slot
    }

    fn hints(&mut self, prefix: &'p Pattern, rest: &'p Pattern) -> Hints {
        let mut length = Shape::default();
        let segment = if let Kind::Guard(inner, _) = &prefix.kind { inner } else { prefix };
        if let Kind::Length(code, _) = &segment.kind {
            length = Shape { min: 0, max: Some(0), segments: vec![self.bounds_of(segment, code)] };
        }
        let ignored = [prefix, rest]
            .map(|part| matches!(part.kind, Kind::Wildcard) && self.mode != Mode::Trace);
        Hints { length, prefix: self.shape(prefix), rest: self.shape(rest), ignored }
    }

    /// How many elements a collection must have for the pattern to match it.
    fn shape(&mut self, pattern: &'p Pattern) -> Shape {
        let exactly = |count| Shape { min: count, max: Some(count), segments: Vec::new() };
        match &pattern.kind {
            Kind::Constructor(Constructor { method, arguments, .. }) => {
                match arguments.as_slice() {
                    [] if method.is("nil") => exactly(0),
                    [_, rest] if method.is("cons") => sum(exactly(1), self.shape(rest)),
                    [init, _] if method.is("snoc") => sum(exactly(1), self.shape(init)),
                    [_, rest] if matches!(method, Method::Pick) => {
                        sum(Shape { max: None, ..exactly(1) }, self.shape(rest))
                    }
                    [prefix, rest]
                        if method.is("join")
                            || method.is("rjoin")
                            || matches!(method, Method::Gap) =>
                    {
                        sum(self.shape(prefix), self.shape(rest))
                    }
                    _ => Shape::default(),
                }
            }
            Kind::Length(code, _) if self.is_known_now(code) => {
                Shape { segments: vec![self.bounds_of(pattern, code)], ..exactly(0) }
            }
            Kind::Length(_, inner) | Kind::Guard(inner, _) | Kind::Later(inner) => {
                self.shape(inner)
            }
            Kind::Value(code) => match syn::parse2(code.tokens.clone()) {
                Ok(syn::ExprArray { elems, .. }) => exactly(elems.len()),
                Err(_) => Shape::default(),
            },
            Kind::And(parts) => {
                let shapes: Vec<Shape> = parts.iter().map(|part| self.shape(part)).collect();
                shapes
                    .into_iter()
                    .max_by_key(|shape| (shape.max.is_some(), shape.min))
                    .unwrap_or_default()
            }
            Kind::Or(branches, _) => {
                let shapes: Vec<Shape> = branches.iter().map(|branch| self.shape(branch)).collect();
                let longest = |max: usize, shape: &Shape| {
                    Some(max.max(shape.max.filter(|_| shape.segments.is_empty())?))
                };
                let min = shapes.iter().map(|shape| shape.min).min().unwrap_or(0);
                Shape { min, max: shapes.iter().try_fold(0, longest), segments: Vec::new() }
            }
            _ => Shape::default(),
        }
    }

    /// Whether the code mentions no variable that the arm has yet to bind.
    fn is_known_now(&self, code: &Code) -> bool {
        let mentioned = tokens::mentions(&code.tokens);
        let mut pending = vec![&self.arm.pattern];
        pending.extend(self.arm.guard.iter().filter_map(Condition::pattern));
        while let Some(part) = pending.pop() {
            if let Some(name) = part.name()
                && mentioned.contains(&name.ident.unraw().to_string())
                && self.variables.find(name).is_none_or(|variable| variable.is_sequence)
            {
                return false;
            }
            pending.extend(part.children());
        }
        true
    }
}

fn sum(left: Shape, right: Shape) -> Shape {
    let max = left.max.zip(right.max).map(|(left, right)| left + right);
    Shape { min: left.min + right.min, max, segments: [left.segments, right.segments].concat() }
}

/// The value pattern that is tested before any choice or guard, and whether it is a tuple's key.
fn leading_value(pattern: &Pattern) -> Option<(&Pattern, bool)> {
    match &pattern.kind {
        Kind::Value(_) | Kind::Literal(_) => Some((pattern, false)),
        Kind::Guard(inner, _) | Kind::Length(_, inner) => leading_value(inner),
        Kind::Fields { path: None, layout: Layout::Positional(rest), fields }
            if *rest != Some(0) =>
        {
            leading_value(fields.first()?).filter(|(_, is_key)| !is_key).map(|(key, _)| (key, true))
        }
        Kind::And(parts) => {
            let binder = |part: &Pattern| match &part.kind {
                Kind::Copy(inner) => inner.name().map(|name| name.ident.unraw().to_string()),
                _ => part.name().map(|name| name.ident.unraw().to_string()),
            };
            let bound: Vec<String> = parts.iter().map_while(binder).collect();
            let (value, is_key) = leading_value(parts.get(bound.len())?)?;
            let mentioned = tokens::mentions(&value.tokens);
            bound.iter().all(|name| !mentioned.contains(name)).then_some((value, is_key))
        }
        _ => None,
    }
}
