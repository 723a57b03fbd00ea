//! A hash of a term that agrees with its equality.
//!
//! The hashes of a node's operands are added if they commute, and else are the digits of one number.
//! Both can be worked out for each part of an associative node alone, so a shared node is visited once.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Node, Placed};
use crate::matchers::{Digester, LeafHasher};
use crate::types::Either;

/// How the subterms of a node count for its equality.
#[derive(Clone, Copy, PartialEq)]
pub enum SubtermOrder {
    Fixed,
    Any,
    /// A matcher of the user's compares some of them.
    Unknown,
}

/// A node, or a handle on one, whose leaves can be hashed. `L` is as in `HashOf`.
pub trait Leaves<L> {
    fn hash_leaves(&self, hasher: &mut LeafHasher<'_>) -> SubtermOrder;
}

/// A derived term that can be hashed whole.
pub trait Digest<L> {
    fn digest(&self, digester: &mut Digester) -> Option<u64>;
}

macro_rules! handles {
    ($([$($generics:tt)*] $handle:ty, |$this:ident, $hasher:ident| $hash:expr;)*) => {$(
        impl<L, $($generics)*> Leaves<L> for $handle {
            #[inline]
            fn hash_leaves(&self, $hasher: &mut LeafHasher<'_>) -> SubtermOrder {
                let $this = self;
                $hash
            }
        }
    )*};
}

handles! {
    [T: Leaves<L>] &T, |node, hasher| T::hash_leaves(node, hasher);

    [A: ?Sized, T: Leaves<L>, I] Placed<'_, A, T, I>, |placed, hasher| placed.node.hash_leaves(hasher);
    [A: Leaves<L>, B: Leaves<L>] Either<A, B>, |member, hasher| match member {
        Either::Left(left) => left.hash_leaves(hasher),
        Either::Right(right) => right.hash_leaves(hasher),
    };
}

/// The base of that number. Any large odd one will do.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// A subterm is remembered if its hash took so many visits. A smaller one is as quick to visit again.
const VISITS_TO_REMEMBER: usize = 32;

/// The hash of a node's leaves, that of its operands, and `BASE` to the power of their count.
#[derive(Clone, Copy)]
struct PartialHash {
    leaves: u64,
    operands: u64,
    power: u64,
}

/// A node whose subterms are being hashed.
struct Open<N> {
    node: N,
    parts: PartialHash,
    order: SubtermOrder,
    /// How many nodes were pending, and how much work was left, when it was opened.
    pending: usize,
    work_left: usize,
}

/// None if the digester runs out of work.
pub fn digest<L, N: Node + Leaves<L>>(root: N, digester: &mut Digester) -> Option<u64> {
    let (mut ancestors, mut pending, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    let open = |node: N, pending: &mut Vec<N>, digester: &Digester| {
        let (mut hasher, before) = (LeafHasher::new(digester, node.head().variant), pending.len());
        let order = node.hash_leaves(&mut hasher);
        if order != SubtermOrder::Unknown {
            node.children(&mut |child| pending.push(child));
        }
        let parts = PartialHash { leaves: hasher.finish(), operands: 0, power: 1 };
        Open { node, parts, order, pending: before, work_left: digester.work_left }
    };
    let mut current = open(root, &mut pending, digester);
    loop {
        let (child, parts) = if pending.len() > current.pending {
            digester.spend()?;
            let child = pending.pop()?;
            let Some(&parts) = known.get(&child.id()) else {
                ancestors
                    .push(core::mem::replace(&mut current, open(child, &mut pending, digester)));
                continue;
            };
            (child, parts)
        } else {
            let Open { node, parts, work_left, .. } = current;
            let Some(parent) = ancestors.pop() else {
                return Some(digester.of((parts.leaves, parts.operands)));
            };
            if work_left - digester.work_left >= VISITS_TO_REMEMBER {
                known.insert(node.id(), parts);
            }
            current = parent;
            (node, parts)
        };
        let (hash, power) = match current.node.continues_in(child) {
            true => (parts.operands, parts.power),
            false => (digester.of((parts.leaves, parts.operands)), BASE),
        };
        let shift = if current.order == SubtermOrder::Fixed { power } else { 1 };
        current.parts.operands = current.parts.operands.wrapping_mul(shift).wrapping_add(hash);
        current.parts.power = current.parts.power.wrapping_mul(power);
    }
}
