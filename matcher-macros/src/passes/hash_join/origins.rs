//! Where the slots come from that the steps after a choice read.

use crate::steps::{Choice, Slot, Slots};

#[derive(Clone, Default)]
pub struct Origins {
    /// All that the choice and the steps so far write. The others are parts of it.
    pub written: Slots,
    /// The element, and what its own steps and its late steps make of it.
    pub own: Slots,
    pub late: Slots,
    /// What depends on no way, such as the `p` of `if let Some(p) = a.parent`.
    pub outer: Slots,
    /// What no item gives.
    pub missing: Slots,
}

impl Origins {
    pub fn new(choice: &Choice, element: Option<Slot>) -> Self {
        let (written, own) = (Slots::from_iter(choice.writes()), Slots::from_iter(element));
        Self { written, own, ..Self::default() }
    }

    /// Whether a slot comes from before the choice.
    pub fn is_input(&self, slot: Slot) -> bool {
        !self.written.contains(&slot)
    }

    /// Whether these are the same for each way.
    pub fn is_outer<'s>(&self, slots: impl IntoIterator<Item = &'s Slot>) -> bool {
        slots.into_iter().all(|slot| self.is_input(*slot) || self.outer.contains(slot))
    }

    /// Whether these are some slots of the element alone.
    pub fn is_of_element(&self, slots: &[Slot]) -> bool {
        !slots.is_empty() && slots.iter().all(|it| self.own.contains(it) || self.late.contains(it))
    }

    /// Notes slots that a step writes, and that no item will give.
    pub fn lose(&mut self, slots: &Slots) {
        self.missing.extend(slots - &self.written);
        self.written.extend(slots);
    }
}
