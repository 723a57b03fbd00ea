//! What becomes of the nodes that a rule leaves: they are dropped in constant stack, and an `Rc` that
//! falls free holds the next node that a template builds.
//!
//! A term may have its own `Drop`, so nothing can be moved out of it. A **spare** leaf is swapped in.

use alloc::{rc::Rc, vec::Vec};
use core::convert::identity;
use core::mem::{forget, replace};

use crate::terms::{Counter, Handle, Link, Place, Term};

/// How many free allocations are kept.
const KEPT: usize = 1 << 16;

/// So many levels may be dropped by recursion.
const SHALLOW: usize = 16;

pub(super) struct Recycler<T> {
    /// For a type whose spares must be cloned. The first one stays.
    spares: Vec<T>,
    /// Each has one owner, and holds a spare.
    free: Vec<Rc<T>>,

    /// Whether a template has filled an `Rc`.
    pub uses_rc: bool,
}

impl<T: Term + Clone> Recycler<T> {
    pub fn new() -> Self {
        Self { spares: Vec::new(), free: Vec::new(), uses_rc: false }
    }

    /// Takes a node, and leaves a spare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, node: &mut T) -> T {
        take(node, &mut self.spares)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn retire(&mut self, spare: T) {
        if T::HAS_UNIT {
            // It owns nothing.
            forget(spare);
        } else if (1..KEPT).contains(&self.spares.len()) {
            self.spares.push(spare);
        }
    }

    /// Puts a subterm where a spare is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill(&mut self, place: Place<'_, T>, subterm: Handle<T>) {
        match (place, subterm) {
            (Place::Rc(place), Handle::Rc(pointer)) => self.free.push(replace(place, pointer)),
            (Place::Arc(place), Handle::Arc(pointer)) => *place = pointer,
            (place, subterm) => self.retire(replace(place.unshared(), subterm.into_node())),
        }
    }

    #[inline(never)]
    pub fn allocate(&mut self, node: T) -> Rc<T> {
        if let Some(mut pointer) = self.free.pop()
            && let Some(place) = Rc::get_mut(&mut pointer)
        {
            self.retire(replace(place, node));
            return pointer;
        }
        self.uses_rc = true;
        Rc::new(node)
    }

    /// Drops a node, which may be deep, and leaves a spare.
    #[inline(never)]
    pub fn release(&mut self, node: &mut T) {
        // The `Rc`s that may fall with a node wait at the end of the free ones.
        let (mut old, mut next) = (self.take(node), self.free.len());
        loop {
            self.drop_node(old);
            old = loop {
                match self.free.get_mut(next).map(Rc::get_mut) {
                    Some(Some(node)) => break take(node, &mut self.spares),
                    Some(None) => drop(self.free.swap_remove(next)),
                    None if next > KEPT => return self.free.truncate(KEPT),
                    None => return,
                }
            };
            next += 1;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop_node(&mut self, node: T) {
        let (mut links, mut previous, mut is_deep) = (0, core::ptr::null(), false);
        node.links(&mut identity(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |link: Link<'_, T>| match link.counter {
                Counter::Rc(pointer) => {
                    // All its owners may be in this node.
                    links += 1;
                    let owners =
                        if links == 2 && !core::ptr::eq(previous, link.node) { 1 } else { links };
                    if Rc::strong_count(pointer) <= owners {
                        self.free.push(Rc::clone(pointer));
                    }
                    previous = link.node;
                }
                Counter::Arc(_) => is_deep = true,
                Counter::None => is_deep |= link.is_shared || !is_shallow(link.node, SHALLOW),
            },
        ));
        if is_deep {
            dismantle(Handle::Owned(node));
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn take<T: Term + Clone>(node: &mut T, spares: &mut Vec<T>) -> T {
    let spare = match T::spare() {
        Some(spare) => spare,
        None => cloned_spare(node, spares),
    };
    replace(node, spare)
}

fn cloned_spare<T: Term + Clone>(any: &T, spares: &mut Vec<T>) -> T {
    if spares.is_empty() {
        spares.push(spare(any));
    }
    match spares.len() {
        1 => spares[0].clone(),
        len => spares.swap_remove(len - 1),
    }
}

#[inline(never)]
fn is_shallow<T: Term>(node: &T, levels: usize) -> bool {
    let mut holds = levels > 0;
    node.links(&mut |link| {
        holds = holds
            && matches!(link.counter, Counter::None)
            && !link.is_shared
            && is_shallow(link.node, levels - 1)
    });
    holds
}

pub(super) fn spare<T: Term + Clone>(mut any: &T) -> T {
    T::spare().unwrap_or_else(|| {
        let mut below = Some(any);
        while let Some(node) = below.take() {
            any = node;
            node.children(&mut |child| below = Some(child));
        }
        any.clone()
    })
}

/// Drops a term in constant stack.
#[inline(never)]
pub(super) fn dismantle<T: Term + Clone>(term: Handle<T>) {
    let (mut leaf, mut pending, mut next) = (None, Vec::new(), Some(term));
    while let Some(handle) = next {
        if let Some(mut node) = handle.into_unique() {
            node.links(&mut |link| pending.extend(link.share()));
            node.unique_children_mut(&mut |child| {
                let leaf =
                    T::spare().unwrap_or_else(|| leaf.get_or_insert_with(|| spare(child)).clone());
                pending.push(Handle::Owned(replace(child, leaf)));
            });
        }
        next = pending.pop();
    }
}
