//! Ways that can be made out of turn, so that an index can serve them.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use hashbrown::HashMap;

use super::NodeId;
use super::shortcut::Ways;

/// A way that is made out of turn.
#[allow(missing_docs)]
pub struct Located<T> {
    pub way: T,
    /// The offset after it.
    pub next: usize,
    /// False if an earlier part of the pattern has taken its element.
    pub is_free: bool,
}

/// In pre-order, each subtree is a segment of its tree. So an index of that tree can serve it.
pub struct Subtrees {
    pub(crate) owner: usize,
    /// By the root of each.
    pub(crate) places: HashMap<NodeId, Range<usize>>,
}

/// Ways that an index can serve.
#[allow(missing_docs)]
pub trait Indexable: Ways + Clone {
    /// What must be kept of a walk over the collection, to get back to an offset quickly.
    type Mark;
    /// The matcher of the elements.
    type Matcher;

    const HAS_PLACES: bool;

    /// False while `marks` would give a user's code an input that no scan has.
    #[inline]
    fn may_be_listed(&self) -> bool {
        true
    }

    /// None if the length is unknown, and over `limit`. There is then a mark for each offset.
    fn marks(&self, limit: usize) -> Option<Vec<Self::Mark>>;

    fn way_at(&self, offset: usize, marks: &[Self::Mark]) -> Option<Located<Self::Item>>;

    /// As [`Ways::jump`].
    fn jump_by(&mut self, offset: usize, marks: &Arc<[Self::Mark]>);

    /// If the ways are the nodes of a tree: where each subtree of more than `least` of them lies.
    #[inline]
    fn subtrees(&self, _least: usize) -> Option<Subtrees> {
        None
    }

    /// Called before the first way. If its tree is among these subtrees, it uses the larger tree's places from now on.
    #[inline]
    fn locate(&mut self, _subtrees: &Subtrees) {}

    /// While a copy of it walks the tree, this hands it each node as its next way, and `None` at the end.
    #[inline]
    fn give(&mut self, _way: Option<Self::Item>) {}
}
