//! The step that branches, and what the analyses and the passes add to it.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};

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
    /// The pattern of its first part, or the key of an entry.
    pub item: TokenStream,
    /// Its target may be a collection that only `Deref` or `IntoIterator` makes one.
    pub opens: bool,
    /// From the analysis `lengths`.
    pub hints: Option<Hints>,
    /// From the analysis `sought`.
    pub sought: Option<Sought>,
    /// From the analysis `lengths`: how many elements the collection of a `cons` must have.
    pub length: Option<LengthSum>,
    pub additions: Vec<Rc<dyn Addition>>,
    /// From the innermost.
    pub hooks: Vec<Hook>,
    /// The slots of later steps by which a pass has it skip ways.
    pub depends: Slots,
    pub idle: Vec<Idle>,
}

/// A hook does nothing if the call's target, or this field of it, has at most so many elements.
#[derive(Clone)]
pub struct Idle {
    pub field: Option<usize>,
    pub most: TokenStream,
}

/// A function of the runtime that wraps the reduction of a choice, and its second argument.
#[derive(Clone)]
pub struct Hook {
    pub function: TokenStream,
    pub argument: TokenStream,
    /// What makes another argument of that one and of a closure on the choice's state. The closure's code has
    /// references to these slots in `__read`.
    pub on_state: Option<(TokenStream, Vec<Slot>, TokenStream)>,
}

impl Hook {
    /// A value that has the runtime's trait `Hook`.
    pub fn new(argument: TokenStream) -> Self {
        Self::wrapper(code!(__m::hooked), argument)
    }

    pub fn wrapper(function: TokenStream, argument: TokenStream) -> Self {
        Self { function, argument, on_state: None }
    }
}

/// Code that a pass adds to the closure of a choice, which then pulls its ways from `__ways` itself.
/// `kept` has the slots in `__kept`.
pub trait Addition {
    /// Whether it has an expression of the user's, so that no two arms can share it.
    fn has_expression(&self) -> bool;

    /// Statements that go before the closure.
    fn before_closure(&self) -> Option<TokenStream> {
        None
    }

    /// Statements that go before each way is pulled.
    fn before_way(&self, _kept: &Slots) -> Option<TokenStream> {
        None
    }

    /// A reduction of its own, given the closure's attribute and `move`, and its body.
    fn reduction(
        &self,
        _kept: &Slots,
        _closure: &[TokenStream; 2],
        _scan: &TokenStream,
    ) -> Option<TokenStream> {
        None
    }
}

/// What the steps after a `join` will do with its two parts.
#[derive(Clone)]
pub struct Hints {
    pub early_bounds: Vec<EarlyBounds>,
    /// The bounds that are written on the prefix.
    pub written: Option<Expression>,
    /// Those bounds, if they can be computed before the choice.
    pub length: LengthSum,
    pub prefix: LengthSum,
    pub rest: LengthSum,
    pub ignores_prefix: bool,
    pub ignores_rest: bool,
}

/// A number of elements, plus the lengths of some bounded segments.
#[derive(Clone, Default)]
pub struct LengthSum {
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
    /// They are the lengths of values. Under a user's matcher, a segment of another length may equal those.
    pub is_of_values: bool,
    pub span: Span,
}

/// A value that the first part, or its first field, must equal.
#[derive(Clone)]
pub struct Sought {
    pub value: Value,
    pub is_key: bool,
    /// Whether the closure that opens the choice asks the map for this key.
    pub is_asked: bool,
    /// As in the test.
    pub probes: Option<TokenStream>,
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
            item: written.clone(),
            written,
            opens: false,
            hints: None,
            sought: None,
            length: None,
            additions: Vec::new(),
            hooks: Vec::new(),
            depends: Slots::new(),
            idle: Vec::new(),
        }
    }

    /// The same without all that has been added.
    pub fn plain(&self) -> Self {
        Self {
            opens: self.opens,
            item: self.item.clone(),
            ..Self::new(
                self.method.clone(),
                self.atom,
                self.parts.clone(),
                self.arity,
                self.written.clone(),
            )
        }
    }

    /// What a slice pattern goes on with.
    pub fn rest(&self) -> Option<Slot> {
        let &[_, rest] = self.parts.as_slice() else { return None };
        (self.method.splits() || self.method.takes_element()).then_some(rest)
    }

    /// The count, or the range with an end, that is written on its prefix.
    pub fn upper_bound(&self) -> Option<&Expression> {
        self.hints.as_ref()?.written.as_ref().filter(|bounds| bounds.has_upper_bound())
    }

    pub fn early_bounds(&self) -> &[EarlyBounds] {
        self.hints.as_ref().map_or(&[], |hints| &hints.early_bounds)
    }

    /// Whether a user's expression runs ahead of it. It must then not run if there is no way.
    pub fn evaluates_ahead(&self) -> bool {
        self.sought.iter().any(|sought| !sought.value.is_inert())
            || self.early_bounds().iter().any(|early| !early.bounds.is_inert())
    }

    /// The key that it asks its map for.
    pub fn asked_key(&self) -> Option<&Value> {
        self.sought.as_ref().filter(|sought| sought.is_asked).map(|sought| &sought.value)
    }

    /// Whether its closure pulls the ways itself.
    pub fn pulls(&self) -> bool {
        self.sought.is_some() || !self.additions.is_empty()
    }

    /// Whether the closure before it may fail as it opens the ways.
    pub fn may_not_open(&self) -> bool {
        self.evaluates_ahead() || self.length.is_some()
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
        self.sought
            .iter()
            .flat_map(|sought| sought.value.reads())
            .chain(self.depends.iter().copied())
    }

    pub fn writes(&self) -> Vec<Slot> {
        self.parts.iter().copied().chain(self.early_bounds().iter().map(|early| early.to)).collect()
    }

    /// The slots that must be kept while the ways are tried, given those needed after it.
    pub fn kept(&self, after: &Slots) -> Slots {
        let passing = after.iter().copied().filter(|slot| !self.parts.contains(slot));
        passing.chain(self.reads_ways()).collect()
    }
}
