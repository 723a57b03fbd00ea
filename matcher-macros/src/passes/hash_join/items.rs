//! The items of a question: the steps that lead to an element's keys, and those keys.

use proc_macro2::Span;

use crate::analysis::sides;
use crate::steps::{Action, Choice, Effect, Expression, Operation, Slot, Slots, Step, Test, Value};

#[allow(clippy::large_enum_variant)] // As in `Step`.
pub enum Item {
    Own {
        step: Step,
        is_guarded: bool,
    },
    /// An action that reads other variables. It runs only where a way is asked for values, as does all that reads what it binds.
    Outer {
        action: Action,
        reads_way: bool,
    },
    /// An action that reads only the element, but that comes after a key or an outer test, and runs a user's code or reads what such code gave.
    /// Its bit stands for all late steps up to the next test that is not late.
    Late {
        action: Action,
        bit: u8,
    },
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
    /// Its bit, if it is a late step.
    pub late: Option<u8>,
    pub span: Span,
}

pub enum Target {
    Atom(Slot),
    /// One side of a guard's `==`, and whether that is the left.
    Side(Expression, bool),
}

impl Target {
    pub fn reads(&self) -> Vec<Slot> {
        match self {
            Self::Atom(atom) => vec![*atom],
            Self::Side(side, _) => side.reads(),
        }
    }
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

    pub fn has_late_step(items: &[Self]) -> bool {
        Self::all(items).iter().any(|item| item.is_late())
    }

    /// Its bit, if it is a late step.
    pub fn bit(&self) -> Option<u8> {
        match self {
            Self::Late { bit, .. } => Some(*bit),
            Self::Key(key) => key.late,
            _ => None,
        }
    }

    pub fn is_late(&self) -> bool {
        self.bit().is_some()
    }

    /// Whether a question for keys may leave it out.
    pub fn is_conditional(&self) -> bool {
        self.is_late() || matches!(self, Self::Outer { .. } | Self::Ahead(_))
    }

    /// What a conditional item binds.
    pub fn binds(&self) -> Vec<Slot> {
        match self {
            Self::Outer { action, .. } | Self::Late { action, .. } => action.effect.writes(),
            _ => Vec::new(),
        }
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
            Self::Outer { action, .. } | Self::Late { action, .. } => {
                action.effect.reads().into_iter().collect()
            }
            Self::Ahead(choices) => {
                let atoms = Slots::from_iter(choices.iter().map(|choice| choice.atom));
                &atoms - &choices.iter().flat_map(Choice::writes).collect()
            }
            Self::Segment(choice) | Self::Next(choice) => choice.reads().into_iter().collect(),
            Self::Key(key) => key.value.reads().into_iter().chain(key.target.reads()).collect(),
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

/// Drops the conditional items that only bind what nothing reads.
pub fn drop_unread(items: &mut Vec<Item>) {
    if let Some(Item::Or(branches)) = items.last_mut() {
        branches.iter_mut().for_each(drop_unread);
    }
    let mut read = Slots::new();
    for at in (0..items.len()).rev() {
        match &items[at] {
            Item::Outer { action, .. } | Item::Late { action, .. }
                if !action.effect.can_fail()
                    && !action.effect.writes().iter().any(|it| read.contains(it)) =>
            {
                drop(items.remove(at))
            }
            item => read.extend(item.reads()),
        }
    }
}

/// Whether an action runs no code of the user's but a `Deref`, if its comparison is a built-in one.
pub fn is_safe(effect: &Effect) -> bool {
    match effect {
        Effect::Test(Test::Predicate { .. }) => false,
        Effect::Test(Test::Guard { condition: path, .. })
        | Effect::Assign { value: Operation::Evaluate { target: path }, .. } => {
            sides::is_path(path)
        }
        _ => effect.expression().is_none_or(Expression::is_inert),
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
