//! Data flow in a block of steps: which steps read a slot, and from which choice each value comes.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;

use crate::steps::{Mark, Operation, Slot, Slots, Step};

/// What a step reads, less the slots of which only the type matters.
pub fn values_read(step: &Step) -> Slots {
    match step.operation() {
        Some(Operation::TypeOf { .. }) => Slots::new(),
        _ => step.reads(),
    }
}

/// The slots from before these steps that decide whether a state gets through them.
pub fn deciding(steps: &[Step]) -> Slots {
    deciding_before(steps, Slots::new())
}

/// The same, given the slots that decide what follows them.
pub fn deciding_before(steps: &[Step], after: Slots) -> Slots {
    steps.iter().rev().fold(after, |mut after, step| match step {
        Step::Or(branches) => {
            branches.iter().flat_map(|branch| deciding_before(branch, after.clone())).collect()
        }
        Step::Not(inner) => &after | &deciding(inner),
        Step::Repeat(body) => loop {
            let more = &after | &deciding_before(body, after.clone());
            if more == std::mem::replace(&mut after, more.clone()) {
                break more;
            }
        },
        _ if step.can_fail() || !step.writes().is_disjoint(&after) => {
            &(&after - &step.writes()) | &values_read(step)
        }
        _ => after,
    })
}

/// For each slot, its **level**: the position after the latest branching step that it depends on, or 0.
/// While the search stays at or past that position, the slot keeps its content.
#[derive(Clone, Default)]
pub struct Levels(pub BTreeMap<Slot, usize>);

impl Levels {
    /// As they are before the step at this position.
    pub fn before(steps: &[Step], position: usize) -> Self {
        let mut levels = Self::default();
        for (at, step) in steps[..position].iter().enumerate() {
            levels.derive(step, if step.branches() { at + 1 } else { 0 });
        }
        levels
    }

    pub fn of(&self, slots: impl IntoIterator<Item = Slot>) -> usize {
        slots.into_iter().filter_map(|slot| self.0.get(&slot).copied()).max().unwrap_or(0)
    }

    /// Gives what a step writes the level of what it reads, or `least`.
    pub fn derive(&mut self, step: &Step, least: usize) {
        let level = self.of(values_read(step)).max(least);
        self.0.extend(step.writes().into_iter().map(|slot| (slot, level)));
        for early in step.choice().into_iter().flat_map(|choice| choice.early_bounds()) {
            if early.after_elements == 0 {
                self.0.insert(early.to, self.of(early.bounds.reads()));
            }
        }
    }
}

/// Whether it looks at a value. The constructors of a slice only count elements.
pub fn is_test(step: &Step) -> bool {
    match step {
        Step::Choose(choice) => !choice.method.is_of_collections(),
        Step::Repeat(body) => body.iter().any(is_test),
        _ => step.can_fail(),
    }
}

/// The steps that tell a shared memory of each state that gets to a position.
pub fn signal(steps: &[Step], position: usize, event: TokenStream) -> Vec<Step> {
    let seam = may_fail_in_closure(steps, position).then_some(Step::ClosureEnd);
    [Step::mark(Mark::Signal(event))].into_iter().chain(seam).collect()
}

/// Whether a state that has got to this step may yet fail before its closure ends.
pub fn may_fail_in_closure(steps: &[Step], from: usize) -> bool {
    match steps[from..].iter().find(|step| step.can_fail() || step.effect().is_none()) {
        Some(Step::Act(_)) => true,
        Some(Step::Choose(next)) => next.may_not_open(),
        _ => false,
    }
}
