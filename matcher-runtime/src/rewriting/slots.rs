//! The subterms of a node that has no positions: one in a family, or with subterms in tuples or maps.
//!
//! They are all taken out at once, and put back at the end. Of one behind a shared pointer, a copy
//! is taken. The node's own pointers stay as they are, unless one of those copies changes.

use alloc::vec::Vec;
use core::mem::swap;

use super::recycling::Recycler;
use crate::terms::{Node, Term};

pub(super) struct Slot<T> {
    pub node: T,
    /// The address of the shared subterm that it is a copy of.
    pub original: Option<usize>,
    pub is_changed: bool,
}

/// `pins` gets what keeps the addresses of the originals in use.
pub(super) fn detach<T: Term + Clone>(
    node: &mut T,
    recycler: &mut Recycler<T>,
    pins: Option<&mut Vec<T>>,
) -> Vec<Slot<T>> {
    let mut unique = Vec::new();
    node.unique_children_mut(&mut |child| unique.push(((&*child).id()[0], recycler.take(child))));
    let own = |(_, node)| Slot { node, original: None, is_changed: false };
    if !node.shares_subterms() {
        return unique.into_iter().map(own).collect();
    }
    let (mut unique, mut slots) = (unique.into_iter().peekable(), Vec::new());
    node.children(&mut |child| {
        let copy =
            || Slot { node: child.clone(), original: Some(child.id()[0]), is_changed: false };
        slots.push(unique.next_if(|(address, _)| *address == child.id()[0]).map_or_else(copy, own));
    });
    if let Some(pins) = pins {
        // The pointers that were the node's alone now have two owners, and must be its own again.
        let mut pin = node.clone();
        pin.children_within(2, &mut |_| {});
        pins.push(pin);
    }
    slots
}

pub(super) fn attach<T: Term + Clone>(
    node: &mut T,
    mut slots: Vec<Slot<T>>,
    recycler: &mut Recycler<T>,
) {
    let unshares = slots.iter().any(|slot| slot.original.is_some() && slot.is_changed);
    let mut each = slots.iter_mut().filter(|slot| unshares || slot.original.is_none());
    let mut put = |child: &mut T| {
        each.next().into_iter().zip([child]).for_each(|(slot, child)| swap(&mut slot.node, child))
    };
    if unshares {
        node.children_mut(&mut put)
    } else {
        node.unique_children_mut(&mut put)
    }
    for mut slot in slots {
        if slot.original.is_some() {
            recycler.release(&mut slot.node);
        }
        recycler.retire(slot.node);
    }
}
