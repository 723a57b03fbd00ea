//! An arm as a list of steps over numbered slots: what `lower` gives, `plan` reads, and `emit` writes out.
//!
//! A slot holds a variable, a loop's counter, or the matcher and target of a matching atom. The
//! atom's pattern is in no slot: it has become the steps that read it. `[x, #(x + 1), ..]` is
//!
//! ```text
//! choose   cons(root) → a, b
//! assign   x ← bind a
//! choose   cons(b) → c, d
//! test     c equals x + 1
//! ```
//!
//! A step may write a slot again, which is how alternatives and repetitions agree on where things are.
//! Each step says what it reads and writes, and whether it can fail. An action says whether it runs a
//! user's code; a choice always may, since its constructor may be the user's.

mod action;
mod choice;
mod value;

use proc_macro2::TokenStream;
use proc_macro2::{Ident, Span};

pub use self::action::{
    Action, Copying, Effect, Mark, Operation, Repetition, Report, Shown, Snapshot, Test,
};
pub use self::choice::{Addition, Choice, EarlyBounds, Hints, Hook, Idle, LengthSum, Sought};
pub use self::value::{Expression, Slot, Slots, Value};

/// The search of one arm.
pub struct Search {
    pub steps: Vec<Step>,
    /// The variables that the body mentions.
    pub body: Vec<BodyVariable>,
    /// The variables that an expression in the pattern mentions.
    pub read: Slots,
    /// How many slots are in use.
    pub slots: usize,
}

#[derive(Clone)]
pub struct BodyVariable {
    pub name: Ident,
    pub slot: Slot,
    pub mutability: Option<syn::Token![mut]>,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant)] // A pattern could not see through a box.
pub enum Step {
    Act(Action),
    Choose(Choice),
    /// Each list in turn.
    Or(Vec<Vec<Step>>),
    /// Goes on if these lead nowhere.
    Not(Vec<Step>),
    /// These, any number of times: fewest first, unless they begin with the mark of a greedy run.
    Repeat(Vec<Step>),
    /// Does nothing, but ends a closure.
    ClosureEnd,
}

impl Step {
    pub fn act(effect: Effect, span: Span) -> Self {
        Self::Act(Action { effect, span })
    }

    /// An action that stands for no token of the user's.
    pub fn generated(effect: Effect) -> Self {
        Self::act(effect, Span::call_site())
    }

    pub fn mark(mark: Mark) -> Self {
        Self::generated(Effect::Mark(mark))
    }

    /// A guard of the macros' own, which may name what is around the search.
    pub fn guard(tokens: TokenStream, variables: Vec<(Ident, Slot)>, is_on_arm: bool) -> Self {
        let condition = Expression { tokens, variables };
        Self::generated(Effect::Test(Test::Guard { condition, is_on_arm, is_written: false }))
    }

    fn first_mark(&self) -> Option<&Mark> {
        let first = self.blocks().first()?.first()?;
        if let Effect::Mark(mark) = first.effect()? { Some(mark) } else { None }
    }

    pub fn is_once(&self) -> bool {
        matches!(self.first_mark(), Some(Mark::Once))
    }

    /// Whether it takes only the first state that its block leads to.
    pub fn wants_first(&self) -> bool {
        matches!(self, Self::Not(_)) || self.is_once()
    }

    /// What it repeats, if it is a run.
    pub fn repetition(&self) -> Option<&Repetition> {
        if let Mark::Run(repetition) = self.first_mark()? { Some(repetition) } else { None }
    }

    /// The slot of its items, if it is a `for`.
    pub fn counter(&self) -> Option<Slot> {
        let Self::Repeat(body) = self else { return None };
        let Effect::NextItem { counter, .. } = body.first()?.effect()? else { return None };
        Some(*counter)
    }

    /// Whether it may lead to several states.
    pub fn branches(&self) -> bool {
        matches!(self, Self::Choose(_) | Self::Or(_) | Self::Repeat(_))
    }

    /// The slots that are needed before this step, given those needed after it.
    pub fn needs(&self, after: &Slots) -> Slots {
        let passing = |reads: Vec<Slot>, writes: Vec<Slot>| {
            after.iter().copied().filter(|slot| !writes.contains(slot)).chain(reads).collect()
        };
        match self {
            Self::Act(Action { effect, .. }) => passing(effect.reads(), effect.writes()),
            Self::Choose(choice) => passing(choice.reads(), choice.writes()),
            Self::Or(branches) => branches.iter().flat_map(|branch| needs(branch, after)).collect(),
            Self::Not(inner) | Self::Repeat(inner) => after | &needs(inner, &Slots::new()),
            Self::ClosureEnd => after.clone(),
        }
    }

    /// The slots that it reads from the steps before it.
    pub fn reads(&self) -> Slots {
        self.needs(&Slots::new())
    }

    /// The slots that it may change for the steps after it.
    pub fn writes(&self) -> Slots {
        match self {
            Self::Act(Action { effect, .. }) => effect.writes().into_iter().collect(),
            Self::Choose(choice) => choice.writes().into_iter().collect(),
            Self::Or(branches) => branches.iter().flatten().flat_map(Self::writes).collect(),
            Self::Repeat(inner) => inner.iter().flat_map(Self::writes).collect(),
            Self::Not(_) | Self::ClosureEnd => Slots::new(),
        }
    }

    /// Whether a state may end here.
    pub fn can_fail(&self) -> bool {
        match self {
            Self::Act(Action { effect, .. }) => effect.can_fail(),
            Self::Or(branches) => branches.iter().all(|branch| branch.iter().any(Self::can_fail)),
            Self::Choose(_) | Self::Not(_) => true,
            Self::Repeat(_) | Self::ClosureEnd => false,
        }
    }

    /// The lists of steps directly inside it.
    pub fn blocks_mut(&mut self) -> &mut [Vec<Step>] {
        match self {
            Self::Or(branches) => branches,
            Self::Not(inner) | Self::Repeat(inner) => std::slice::from_mut(inner),
            Self::Act(_) | Self::Choose(_) | Self::ClosureEnd => &mut [],
        }
    }

    pub fn blocks(&self) -> &[Vec<Step>] {
        match self {
            Self::Or(branches) => branches,
            Self::Not(inner) | Self::Repeat(inner) => std::slice::from_ref(inner),
            Self::Act(_) | Self::Choose(_) | Self::ClosureEnd => &[],
        }
    }

    pub fn choice(&self) -> Option<&Choice> {
        if let Self::Choose(choice) = self { Some(choice) } else { None }
    }

    pub fn choice_mut(&mut self) -> Option<&mut Choice> {
        if let Self::Choose(choice) = self { Some(choice) } else { None }
    }

    /// Whether its code is sure to use no variable from outside the pattern.
    pub fn is_closed(&self) -> bool {
        match self {
            Self::Choose(choice) => {
                choice.early_bounds().iter().all(|early| early.bounds.is_closed())
                    && choice.sought.iter().all(|sought| sought.value.is_closed())
            }
            Self::Act(Action { effect: Effect::Test(test), .. }) => test.is_closed(),
            Self::Act(Action { effect, .. }) => {
                effect.expression().is_none_or(Expression::is_closed)
            }
            _ => self.blocks().iter().flatten().all(Self::is_closed),
        }
    }

    /// Whether it must stay in the closure of the choice before it.
    pub fn is_tied(&self) -> bool {
        matches!(
            self.effect(),
            Some(Effect::Mark(Mark::Tie) | Effect::Test(Test::Equals { is_sought: true, .. }))
        )
    }

    pub fn action(&self) -> Option<&Action> {
        if let Self::Act(action) = self { Some(action) } else { None }
    }

    pub fn effect(&self) -> Option<&Effect> {
        Some(&self.action()?.effect)
    }

    pub fn effect_mut(&mut self) -> Option<&mut Effect> {
        if let Self::Act(action) = self { Some(&mut action.effect) } else { None }
    }

    pub fn test(&self) -> Option<&Test> {
        if let Effect::Test(test) = self.effect()? { Some(test) } else { None }
    }

    /// What it assigns to its slot.
    pub fn operation(&self) -> Option<&Operation> {
        if let Effect::Assign { value, .. } = self.effect()? { Some(value) } else { None }
    }

    /// Whether this holds of it, or of some step inside it.
    pub fn any(&self, holds: &dyn Fn(&Self) -> bool) -> bool {
        holds(self) || self.blocks().iter().flatten().any(|step| step.any(holds))
    }
}

pub fn needs(steps: &[Step], after: &Slots) -> Slots {
    steps.iter().rev().fold(after.clone(), |after, step| step.needs(&after))
}

/// Whether one of the actions that these steps begin with is tied to the choice before them.
pub fn begins_tied(steps: &[Step]) -> bool {
    let is_mark = |step: &&Step| matches!(step.effect(), Some(Effect::Mark(_)));
    steps.iter().skip_while(is_mark).take_while(|step| step.effect().is_some()).any(Step::is_tied)
}

/// Where the pattern that fills a slot is written, if it is among these steps.
pub fn origin(steps: &[Step], slot: Slot) -> Option<Span> {
    steps.iter().find_map(|step| match step {
        Step::Act(action) => action.effect.writes().contains(&slot).then_some(action.span),
        Step::Or(branches) => origin(branches.first()?, slot),
        Step::Choose(_) | Step::Not(_) | Step::Repeat(_) | Step::ClosureEnd => None,
    })
}

/// Does something to a list of steps, and then to each list inside it.
pub fn each_block(steps: &mut Vec<Step>, change: &mut dyn FnMut(&mut Vec<Step>)) {
    change(steps);
    for block in steps.iter_mut().flat_map(Step::blocks_mut) {
        each_block(block, change);
    }
}

/// The arms of a call, as the planner leaves them.
pub struct Plan {
    pub arms: Vec<Search>,
    pub has_many_arms: bool,
    pub selection: Option<Box<dyn Selection>>,
}

/// Finds the arms that may match.
pub trait Selection {
    /// Statements that take the target from `__root` and set the bits of those arms in `__candidates`.
    /// `searches` has the code that runs each arm at once, or is empty.
    fn select(&self, searches: &[TokenStream]) -> TokenStream;
}
