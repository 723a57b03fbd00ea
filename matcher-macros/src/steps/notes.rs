//! The notes that the planner's passes leave on a choice.

use super::value::{Slot, Slots, Value};
use super::{Effect, Step};

/// The ways may be looked up in an index. The tests after the choice say which field each value is.
#[derive(Clone)]
pub struct Join {
    /// Its number among the arm's joins.
    pub site: u32,
    /// What the values read.
    pub reads: Slots,
    /// The steps from a way to the fields. There are none if the key is the whole element.
    pub path: Vec<Step>,
    pub fields: Vec<Field>,
}

/// One value of a key.
#[derive(Clone)]
pub struct Field {
    pub atom: Slot,
    pub value: Value,
    pub timing: Timing,
}

/// When a lookup learns a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    /// The choice has it in hand.
    Sought,
    /// It is inert.
    AtOnce,
    /// A test may protect it, or a constructor hide it. So only when a candidate has got to it.
    WhenCompared,
}

/// The ways may jump to a value by a byte search.
#[derive(Clone)]
pub struct Find {
    pub value: Value,
    /// What is compared with it.
    pub atom: Slot,
    pub form: Form,
    /// The choice has this value in hand as its sought one.
    pub is_sought: bool,
}

/// What the value is to the rest of a split.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Element,
    Segment,
    Suffix,
}

/// A choice's part in the dead ends of its block, as in the runtime's `Role`. A region is one bit.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Role {
    pub gap: u64,
    pub element: u64,
    pub ignored_by: u64,
    pub cuts: u64,
    pub draws: u64,
    pub last: u64,
}

/// What a trace can say of a choice.
#[derive(Clone)]
pub struct ChoiceRemark {
    /// It gets the type of the ways, for the remarks on values.
    pub ways: Slot,
    pub is_cut: bool,
    pub jumps_back: bool,
}

/// What a trace can say of a value, as far as the pattern shows it.
#[derive(Clone)]
pub struct ValueRemark {
    pub written: String,
    pub ways: Slot,
    /// If the choice seeks it: whether as a key.
    pub sought: Option<bool>,
    pub find: Option<Form>,
    /// Whether the key is a part of the element, or why there is none.
    pub join: Result<bool, &'static str>,
}

impl Join {
    /// Whether the way to each field starts with a constructor on the element, and not one of collections.
    pub fn is_behind_a_constructor(&self, element: Slot) -> bool {
        let mut on_element = self.path.iter().filter(|step| step.reads().contains(&element));
        let is_named =
            |step: &Step| step.choice().is_some_and(|choice| !choice.method.is_of_collections());
        self.fields.iter().all(|field| field.atom != element)
            && on_element.next().is_some_and(is_named)
            && on_element.all(is_named)
    }

    /// Whether the way to the key seems to go through a variant. A scan then mispredicts its branches.
    pub fn is_branchy(&self) -> bool {
        let is_variant =
            |path: String| path.contains("::") || ["Some", "Ok", "Err"].contains(&path.as_str());
        self.path.iter().any(|step| match step {
            Step::Choose(choice) => !choice.method.is("cons"),
            _ => matches!(step.effect(), Some(Effect::Destructure { path: Some(path), .. }) if is_variant(path.to_string())),
        })
    }

    /// Whether elements that are `==` have the same key. That holds through tuples.
    pub fn is_part(&self) -> bool {
        let is_opaque = |step: &Step| {
            matches!(step, Step::Choose(_))
                || matches!(step.effect(), Some(Effect::Destructure { path: Some(_), .. }))
        };
        !self.path.iter().any(is_opaque)
    }
}
