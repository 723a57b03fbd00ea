//! A subterm cannot be moved out of a node that implements `Drop`. So it is swapped with a small node that
//! nobody reads, a **spare**. This file makes spares, and keeps them for another use.

use alloc::vec::Vec;

use super::erased::{AnyNode, Clones};
use crate::terms::{Member, Term, Variants};

/// How many other members a spare that is made from nothing may lie across, as `Print(Num(0))` does one.
const MEMBERS_IN_A_SPARE: usize = 2;

/// How many spares that were cloned are kept for another use. Each saves a clone, and holds the memory of a leaf.
const MOST_KEPT_SPARES: usize = 1 << 10;

pub(super) struct Spares<M> {
    /// It is known where a rule names the type, even if the type's own bounds do not say so.
    pub clone: Option<fn(&M) -> M>,
    /// Whether a spare has had to be cloned. Only then are they kept.
    has_cloned: bool,
    returned: Vec<M>,
    /// A leaf to clone, and how often. It may be large, so it serves only until its search has paid off.
    model: Option<(M, usize)>,
}

impl<M> Default for Spares<M> {
    fn default() -> Self {
        Self { clone: None, has_cloned: false, returned: Vec::new(), model: None }
    }
}

impl<M: Variants> Spares<M> {
    /// One that costs no clone.
    #[inline]
    pub fn made() -> Option<M> {
        M::spare(MEMBERS_IN_A_SPARE)
    }

    pub fn clone_of(&self, node: &M) -> Option<M> {
        self.clone.map(|clone| clone(node)).or_else(|| node.try_clone())
    }

    /// A spare, which may be a clone of a part of this node.
    #[inline]
    pub fn get<T: Term>(&mut self, node: &M) -> Option<M>
    where
        M: Member<T>,
    {
        Self::made().or_else(|| self.returned.pop()).or_else(|| self.cloned::<T>(node))
    }

    /// Takes a node, and leaves a spare.
    #[inline]
    pub fn take<T: Term>(&mut self, node: &mut M) -> Option<M>
    where
        M: Member<T>,
    {
        let spare = self.get::<T>(node)?;
        Some(core::mem::replace(node, spare))
    }

    #[inline]
    pub fn give_back(&mut self, spare: M) {
        if M::HAS_PLAIN_SPARE {
            // It owns nothing, and the call of its `Drop` would not be inlined.
            core::mem::forget(spare);
        } else if self.has_cloned && self.returned.len() < MOST_KEPT_SPARES {
            self.returned.push(spare);
        }
    }

    #[inline(never)]
    fn cloned<T: Term>(&mut self, node: &M) -> Option<M>
    where
        M: Member<T>,
    {
        self.has_cloned = true;
        let (model, uses) = match self.model.take() {
            Some(known) => known,
            None => lowest::<T, M>(node, self.clone)?,
        };
        if uses == 0 {
            return Some(model);
        }
        let spare = self.clone_of(&model);
        self.model = Some((model, uses - 1));
        spare
    }
}

/// A clone of the last node of its own type on the way down through each last subterm, and the length of that way.
fn lowest<T: Term, M: Member<T>>(root: &M, clone: Option<fn(&M) -> M>) -> Option<(M, usize)> {
    let (mut lowest, mut depth, mut next) =
        (root as &dyn AnyNode<T>, 0, Some(root as &dyn AnyNode<T>));
    while let Some(node) = next.take() {
        lowest = if node.number() == M::NUMBER { node } else { lowest };
        node.list(&mut |link| next = Some(link.node));
        depth += usize::from(next.is_some());
    }
    let mut clones = T::Table::<Clones>::default();
    M::entry::<Clones>(&mut clones).0 = clone;
    lowest.clone_into(&mut clones);
    M::entry::<Clones>(&mut clones).1.take().zip(Some(depth))
}
