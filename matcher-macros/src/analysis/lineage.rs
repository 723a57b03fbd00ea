//! How a collection comes to be a rest of a rest of another.
//!
//! ```text
//! [x, .., rest @ ..]    rest ← join ← cons ← the target
//! ```

use super::flow::Levels;
use crate::steps::{Action, Effect, Operation, Slot, Step};
use crate::tree::{Layout, Method};

/// A slot, or a field of the tuple in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub slot: Slot,
    pub field: Option<usize>,
}

impl From<Slot> for Location {
    fn from(slot: Slot) -> Self {
        Self { slot, field: None }
    }
}

pub struct Lineage {
    /// The collection that is no rest of another, and the position after the step that gives it, or 0.
    pub root: (Location, usize),
    /// The positions of the choices, `|`s and loops that each leave a rest, the latest first.
    pub links: Vec<usize>,
}

impl Lineage {
    /// The root, if it comes from before the steps.
    pub fn input(&self) -> Option<Location> {
        (self.root.1 == 0).then_some(self.root.0)
    }

    /// The [level](Levels) of the root.
    pub fn level(&self, steps: &[Step]) -> usize {
        Levels::before(steps, self.root.1).of([self.root.0.slot])
    }
}

/// That of a collection as it is after these steps.
pub fn lineage(steps: &[Step], collection: impl Into<Location>) -> Lineage {
    let (mut collection, mut links) = (collection.into(), Vec::new());
    for (at, step) in steps.iter().enumerate().rev() {
        if step.writes().contains(&collection.slot) {
            let Some(from) = source(step, collection) else {
                return Lineage { root: (collection, at + 1), links };
            };
            links.extend(step.branches().then_some(at));
            collection = from;
        }
    }
    Lineage { root: (collection, 0), links }
}

/// What a step that writes a collection makes it of, if it is all of that or a rest.
fn source(step: &Step, collection: Location) -> Option<Location> {
    let Location { slot, field } = collection;
    let input = |block: &Vec<Step>| lineage(block, collection).input();
    match step {
        Step::Or(branches) => {
            branches.iter().map(input).reduce(|left, right| left.filter(|_| left == right))?
        }
        Step::Repeat(body) => input(body).filter(|&from| from == collection),
        Step::Choose(choice) => {
            let rest = match choice.method {
                Method::Run(_) => choice.parts.last().copied(),
                _ => choice.rest(),
            };
            (rest.map(Location::from) == Some(collection)).then(|| choice.atom.into())
        }
        Step::Act(Action {
            effect: Effect::Destructure { atom, path: None, layout, fields },
            ..
        }) => {
            let is_tuple = field.is_none() && matches!(layout, Layout::Positional(None));
            let field = fields.iter().position(|&other| other == slot);
            is_tuple.then_some(Location { slot: *atom, field })
        }
        _ => match step.operation()? {
            Operation::Zip { atoms } => atoms.get(field?).map(|&atom| atom.into()),
            Operation::Move { from } => Some(Location { slot: *from, field }),
            Operation::Convert { from: atom, .. }
            | Operation::Open { atom }
            | Operation::AsList { atom }
            | Operation::Origin { atom }
            | Operation::Settle { atom }
            | Operation::Meet { atom, .. } => field.is_none().then(|| (*atom).into()),
            _ => None,
        },
    }
}
