//! The items of a question: the steps that lead to an element's keys, and those keys.

use proc_macro2::Span;

use crate::analysis::sides;
use crate::steps::{Action, Choice, Expression, Slot, Slots, Step, Value};

#[allow(clippy::large_enum_variant)] // As in `Step`.
pub enum Item {
    Own {
        step: Step,
        is_guarded: bool,
    },
    /// A test that reads other variables. It runs where the values are asked for, and where it
    /// protects a key that runs a user's code.
    Outer {
        test: Action,
        reads_way: bool,
    },
    /// Actions that read only the element, but run a user's code after a key or an outer test. They run as an outer test does.
    Late(Vec<Action>),
    /// The choices of later elements and of the end of a slice, which stand between this one and a value. They run as an outer test does,
    /// and hold if each has a first way.
    Ahead(Vec<Choice>),
    /// The `join` of a segment that stands in place of the element.
    Segment(Choice),
    /// The `cons` of an element that follows the choice's own.
    Next(Choice),
    Key(Key),
    /// The last item, in an element that has no key before its `|`.
    Or(Vec<Vec<Item>>),
}

pub struct Key {
    pub target: Target,
    pub value: Value,
    /// Whether the value may be computed before any way has got to it.
    pub is_at_once: bool,
    /// Whether it runs a user's code after an outer test.
    pub is_protected: bool,
    pub span: Span,
}

pub enum Target {
    Atom(Slot),
    /// One side of a guard's `==`, and whether that is the left.
    Side(Expression, bool),
}

impl Item {
    /// These, and those in their alternatives.
    pub fn all(items: &[Self]) -> Vec<&Self> {
        let inner = items.iter().flat_map(|item| match item {
            Self::Or(branches) => branches.iter().flat_map(|branch| Self::all(branch)).collect(),
            other => vec![other],
        });
        inner.collect()
    }

    pub fn has_key(items: &[Self]) -> bool {
        Self::all(items).iter().any(|item| matches!(item, Self::Key(_)))
    }

    pub fn has_protected(items: &[Self]) -> bool {
        Self::all(items)
            .iter()
            .any(|item| matches!(item, Self::Key(Key { is_protected: true, .. })))
    }

    pub fn has_late_test(items: &[Self]) -> bool {
        Self::all(items).iter().any(|item| matches!(item, Self::Late(_)))
    }

    /// Whether it runs where the values are asked for, and only there unless it protects a key.
    pub fn needs_values(&self) -> bool {
        matches!(self, Self::Outer { .. } | Self::Ahead(_) | Self::Late(_))
    }

    /// Whether it is a guard's `==` whose key only names a field, and whose value is known at once.
    pub fn compares_paths(&self) -> bool {
        match self {
            Self::Key(Key { target: Target::Side(side, _), is_at_once, .. }) => {
                *is_at_once && sides::is_path(side)
            }
            _ => false,
        }
    }

    pub fn reads(&self) -> Slots {
        match self {
            Self::Own { step, .. } => step.reads(),
            Self::Outer { test, .. } => test.effect.reads().into_iter().collect(),
            Self::Late(actions) => {
                let reads = Slots::from_iter(actions.iter().flat_map(|it| it.effect.reads()));
                &reads - &actions.iter().flat_map(|it| it.effect.writes()).collect()
            }
            Self::Ahead(choices) => {
                let atoms = Slots::from_iter(choices.iter().map(|choice| choice.atom));
                &atoms - &choices.iter().flat_map(Choice::writes).collect()
            }
            Self::Segment(choice) | Self::Next(choice) => choice.reads().into_iter().collect(),
            Self::Key(Key { target: Target::Atom(atom), value, .. }) => {
                value.reads().into_iter().chain([*atom]).collect()
            }
            Self::Key(Key { target: Target::Side(side, _), value, .. }) => {
                value.reads().into_iter().chain(side.reads()).collect()
            }
            Self::Or(branches) => branches.iter().flatten().flat_map(Self::reads).collect(),
        }
    }
}

/// The keys on each path through the alternatives.
pub fn paths(items: &[Item]) -> Vec<Vec<&Key>> {
    match items.last() {
        Some(Item::Or(branches)) => branches.iter().flat_map(|branch| paths(branch)).collect(),
        _ => vec![
            items
                .iter()
                .filter_map(|item| if let Item::Key(key) = item { Some(key) } else { None })
                .collect(),
        ],
    }
}

/// The actions of a step, if a question can have a copy of it. Of blocks, that is only a `!` without choices.
pub fn actions(step: &Step) -> Option<Vec<&Action>> {
    match step {
        Step::Act(action) => Some(vec![action]),
        Step::Not(inner) => inner.iter().map(Step::action).collect(),
        other => other.blocks().is_empty().then(Vec::new),
    }
}
