//! What the ways of the built-in matchers can tell a pass about themselves.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use super::shortcut::Ways;

/// How one way of a choice relates to the next.
#[derive(Clone, Copy)]
#[allow(missing_docs)] // Only expansions reach it.
pub enum Course {
    Unknown,
    /// Each rest is a suffix of the one before, as in a list.
    Forward,
    /// Each rest is a suffix of the one after.
    Backward,
    /// Each way takes one element out of the same collection.
    Drawing,
    /// Each way leaves the whole collection, as in a set.
    Repeating,
}

/// Where the ways through a list lie, as places.
#[allow(missing_docs)]
pub struct Span {
    /// The place of offset 0.
    pub origin: usize,
    /// The list.
    pub list: Range<usize>,
    /// Before the first way: places that each have a way, or none that could fit the pattern.
    pub ways: Range<usize>,
    pub next: usize,
    /// Whether the list is a stream.
    pub is_lazy: bool,
}

/// Where the ways through an unordered collection stand.
#[allow(missing_docs)]
pub struct Draw {
    /// The length of the source, and how many of its elements the pattern has taken before.
    pub len: Option<usize>,
    pub taken: usize,
    /// The id of the latest way's element.
    pub id: usize,
}

/// The address of a node, and what tells it from another node at that address.
pub type NodeId = [usize; 2];

/// A way that is made out of turn.
#[allow(missing_docs)]
pub struct Located<T> {
    pub way: T,
    /// The offset after it.
    pub next: usize,
    /// False if an earlier part of the pattern has taken its element.
    pub is_free: bool,
}

/// Ways that an index can serve.
#[allow(missing_docs)]
pub trait Indexable: Ways {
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
}

/// The ways of a `join`, which may be on the operands of a node.
pub trait Segments {
    type Element;

    /// The matcher of the elements, and that node's variant.
    fn operands(&self) -> (&Self::Element, Option<usize>);
}
