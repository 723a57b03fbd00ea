//! The step that branches, and the notes that passes leave on it.

use proc_macro2::{Span, TokenStream};

use super::notes::{ChoiceRemark, Find, Join, Role};
use super::value::{Expression, Slot, Slots, Value};
use crate::tree::{Arity, Method};

/// Calls a constructor, and goes on once with each of its ways.
#[derive(Clone)]
pub struct Choice {
    pub method: Method,
    /// The matching atom that is taken apart.
    pub atom: Slot,
    /// The atoms of a way, one for each argument.
    pub parts: Vec<Slot>,
    pub arity: Arity,
    pub span: Span,
    /// Its pattern.
    pub written: TokenStream,
    /// Its target may be a collection that only `Deref` or `IntoIterator` makes one.
    pub opens: bool,
    /// From the pass `lengths`.
    pub hints: Option<Hints>,
    /// From the pass `sought`.
    pub sought: Option<Sought>,
    /// From the pass `lengths`: the most elements that the collection of a `cons` may have.
    pub at_most: Option<usize>,
    /// From the pass `joins`.
    pub join: Option<Join>,
    /// From the pass `finds`.
    pub find: Option<Find>,
    /// From the passes `cuts` and `backjumps`.
    pub role: Role,
    /// From the pass `resumes`: what keeps its cursor.
    pub resumes: Option<TokenStream>,
    /// What a trace says of those notes.
    pub remark: Option<ChoiceRemark>,
}

/// What the steps after a `join` will do with its two parts.
#[derive(Clone)]
pub struct Hints {
    pub early_bounds: Vec<EarlyBounds>,
    /// The bound that is written on the prefix.
    pub length: Shape,
    pub prefix: Shape,
    pub rest: Shape,
    pub ignores_prefix: bool,
    pub ignores_rest: bool,
}

/// A number of elements, plus the lengths of some bounded segments.
#[derive(Clone, Default)]
pub struct Shape {
    pub min: usize,
    pub max: Option<usize>,
    pub segments: Vec<Slot>,
}

/// A segment's bounds, computed before the first way.
#[derive(Clone)]
pub struct EarlyBounds {
    pub to: Slot,
    pub bounds: Expression,
    /// The plain search gets to them only if it finds so many elements.
    pub after_elements: usize,
    pub span: Span,
}

/// A value that the first part, or its first field, must equal.
#[derive(Clone)]
pub struct Sought {
    pub value: Value,
    pub is_key: bool,
}

impl Choice {
    /// A choice as the plain search has it.
    pub fn new(
        method: Method,
        atom: Slot,
        parts: Vec<Slot>,
        arity: Arity,
        written: TokenStream,
    ) -> Self {
        Self {
            method,
            atom,
            parts,
            arity,
            span: crate::tokens::span(&written),
            written,
            opens: false,
            hints: None,
            sought: None,
            at_most: None,
            join: None,
            find: None,
            role: Role::default(),
            resumes: None,
            remark: None,
        }
    }

    /// The same without the notes of any pass.
    pub fn plain(&self) -> Self {
        Self {
            opens: self.opens,
            ..Self::new(
                self.method.clone(),
                self.atom,
                self.parts.clone(),
                self.arity,
                self.written.clone(),
            )
        }
    }

    pub fn early_bounds(&self) -> &[EarlyBounds] {
        self.hints.as_ref().map_or(&[], |hints| &hints.early_bounds)
    }

    /// Whether a user's expression runs ahead of it. It must then not run if there is no way.
    pub fn evaluates_ahead(&self) -> bool {
        self.sought.iter().any(|sought| !sought.value.is_inert())
            || self.early_bounds().iter().any(|early| !early.bounds.is_inert())
    }

    /// Whether its closure pulls the ways itself.
    pub fn pulls(&self) -> bool {
        self.sought.is_some() || self.join.is_some() || self.find.is_some()
    }

    /// Whether the closure before it may fail as it opens the ways.
    pub fn may_not_open(&self) -> bool {
        self.evaluates_ahead() || self.at_most.is_some()
    }

    pub fn reads(&self) -> Vec<Slot> {
        let shapes =
            self.hints.iter().flat_map(|hints| [&hints.length, &hints.prefix, &hints.rest]);
        let known_bounds = shapes
            .flat_map(|shape| shape.segments.iter().copied())
            .filter(|&slot| self.early_bounds().iter().all(|early| early.to != slot));
        let bounds = self.early_bounds().iter().flat_map(|early| early.bounds.reads());
        [self.atom].into_iter().chain(known_bounds).chain(bounds).chain(self.reads_ways()).collect()
    }

    /// The slots that it reads again as it goes through the ways.
    fn reads_ways(&self) -> impl Iterator<Item = Slot> {
        let values = self
            .sought
            .iter()
            .map(|sought| &sought.value)
            .chain(self.find.iter().map(|find| &find.value));
        values
            .flat_map(Value::reads)
            .chain(self.join.iter().flat_map(|join| join.reads.iter().copied()))
    }

    pub fn writes(&self) -> Vec<Slot> {
        self.parts
            .iter()
            .copied()
            .chain(self.early_bounds().iter().map(|early| early.to))
            .chain(self.remark.iter().map(|remark| remark.ways))
            .collect()
    }

    /// The slots that must be kept while the ways are tried, given those needed after it.
    pub fn kept(&self, after: &Slots) -> Slots {
        let passing = after.iter().copied().filter(|slot| !self.parts.contains(slot));
        passing.chain(self.reads_ways()).collect()
    }
}
