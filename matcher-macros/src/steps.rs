//! An arm as a list of reduction steps over numbered slots.
//!
//! A slot holds an atom, a variable or a loop's counter. A step may write a slot
//! again, which is how alternatives and repetitions agree on where things are.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};

use crate::tree::{Layout, Method};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub usize);

pub type Slots = BTreeSet<Slot>;

impl Slot {
    /// The call's matcher and target.
    pub const ROOT: Self = Self(0);
    /// A trace's line for the current state.
    pub const LINE: Self = Self(1);
}

pub struct Plan {
    pub steps: Vec<Step>,
    /// The variables that the body mentions.
    pub body: Vec<(Ident, Slot)>,
    /// The variables that an expression in the pattern mentions.
    pub read: Slots,
}

#[derive(Clone)]
pub enum Step {
    Act(Action),
    Choose(Choice),
    Or(Vec<Vec<Step>>),
    Not(Vec<Step>),
    Repeat(Vec<Step>),
    /// Ends a closure, so that threads can share the work after it.
    Seam,
}

/// A deterministic step, which may fail.
#[derive(Clone)]
pub struct Action {
    pub effect: Effect,
    pub inputs: Vec<Slot>,
    pub outputs: Vec<Slot>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Choice {
    pub ways: Slot,
    pub atoms: Vec<Slot>,
    pub checks_arity: bool,
    pub sought: Option<Sought>,
    pub span: Span,
}

/// A value that the first atom, or its first field, must equal.
#[derive(Clone)]
pub struct Sought {
    pub value: Value,
    pub is_key: bool,
}

/// A user's expression, with the pattern variables that it mentions.
#[derive(Clone)]
pub struct Expression {
    pub tokens: TokenStream,
    pub variables: Vec<(Ident, Slot)>,
}

#[derive(Clone)]
pub enum Value {
    Literal(TokenStream),
    Variable(Slot),
    Computed(Expression),
}

#[derive(Clone)]
pub enum Effect {
    Move,
    Bind(Ident),
    Copy,
    /// `is_sought` if the choice before it has computed the value.
    Equals {
        value: Value,
        is_sought: bool,
    },
    InRange(TokenStream),
    IsConstant(TokenStream),
    Predicate {
        predicate: Expression,
        is_closure: bool,
    },
    Guard(Expression),
    /// Makes an atom under `Auto`.
    Evaluate(Expression),
    Rematch(Expression),
    Destructure {
        path: Option<TokenStream>,
        layout: Layout,
    },
    /// Calls a constructor.
    Open(Method),
    RequireOrder,
    Bounds(Expression),
    HasLength,
    Narrow(Hints),
    /// Makes one atom of several.
    Zip,
    /// Converts an atom as a rest is, and looks through pointers.
    Settle,
    /// Converts only a multiset's rest.
    Publish,
    TypeOf,
    /// Coerces a hole to the type of the loop's target.
    Meet,
    NewSequence(Ident),
    Append,
    Iterate(Expression),
    NextItem,
    IsExhausted,
    /// A `later` inside `|` is an `Option` of an atom.
    Present,
    Absent,
    IsPresent,
    IsAbsent,
    Log(Snapshot),
}

#[derive(Clone)]
pub struct Hints {
    pub length: Shape,
    pub prefix: Shape,
    pub rest: Shape,
    pub ignored: [bool; 2],
}

/// A number of elements, plus the lengths of some bounded segments.
#[derive(Clone, Default)]
pub struct Shape {
    pub min: usize,
    pub max: Option<usize>,
    pub segments: Vec<Slot>,
}

/// A matching state, as a trace shows it.
#[derive(Clone)]
pub struct Snapshot {
    /// Pieces of text, each with what follows it.
    pub pieces: Vec<(String, Shown)>,
    pub verdict: String,
    pub is_root: bool,
}

#[derive(Clone, Copy)]
pub enum Shown {
    Nothing,
    Matcher(Slot),
    Target(Slot),
    Variable(Slot),
}

impl Expression {
    fn reads(&self) -> Vec<Slot> {
        self.variables.iter().map(|&(_, slot)| slot).collect()
    }
}

impl Value {
    fn reads(&self) -> Vec<Slot> {
        match self {
            Self::Literal(_) => Vec::new(),
            Self::Variable(slot) => vec![*slot],
            Self::Computed(expression) => expression.reads(),
        }
    }
}

impl Effect {
    /// Whether its inputs and its text alone decide what it does, and the types of its outputs.
    pub fn is_self_contained(&self) -> bool {
        !matches!(
            self,
            Self::Equals { value: Value::Computed(_), is_sought: false }
                | Self::Predicate { .. }
                | Self::Guard(_)
                | Self::Evaluate(_)
                | Self::Rematch(_)
                | Self::Bounds(_)
                | Self::Iterate(_)
                | Self::NewSequence(_)
                | Self::Absent
        )
    }

    /// The variables that it reads, apart from its inputs.
    pub fn reads(&self) -> Vec<Slot> {
        match self {
            Self::Equals { value, is_sought: false } => value.reads(),
            Self::Predicate { predicate: expression, .. }
            | Self::Guard(expression)
            | Self::Evaluate(expression)
            | Self::Rematch(expression)
            | Self::Bounds(expression)
            | Self::Iterate(expression) => expression.reads(),
            _ => Vec::new(),
        }
    }
}

impl Choice {
    /// The slots that must be kept while the ways are tried.
    pub fn kept(&self, after: &Slots) -> Slots {
        let sought = self.sought.iter().flat_map(|sought| sought.value.reads());
        after.iter().copied().filter(|slot| !self.atoms.contains(slot)).chain(sought).collect()
    }
}

impl Step {
    /// The slots that are needed before this step, given those needed after it.
    pub fn needs(&self, after: &Slots) -> Slots {
        match self {
            Self::Act(Action { effect, inputs, outputs, .. }) => {
                let passed = after.iter().filter(|slot| !outputs.contains(slot));
                passed.chain(inputs).copied().chain(effect.reads()).collect()
            }
            Self::Choose(choice) => choice.kept(after).into_iter().chain([choice.ways]).collect(),
            Self::Or(branches) => branches.iter().flat_map(|branch| needs(branch, after)).collect(),
            Self::Not(inner) | Self::Repeat(inner) => after | &needs(inner, &Slots::new()),
            Self::Seam => after.clone(),
        }
    }
}

pub fn needs(steps: &[Step], after: &Slots) -> Slots {
    steps.iter().rev().fold(after.clone(), |after, step| step.needs(&after))
}

/// Where the pattern that fills a slot is written, if it is among these steps.
pub fn origin(steps: &[Step], slot: Slot) -> Option<Span> {
    steps.iter().find_map(|step| match step {
        Step::Act(action) => action.outputs.contains(&slot).then_some(action.span),
        Step::Or(branches) => origin(branches.first()?, slot),
        _ => None,
    })
}
