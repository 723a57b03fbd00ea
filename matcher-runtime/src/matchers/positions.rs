//! What the ways of the built-in matchers can tell a pass about themselves.

use core::ops::Range;

/// How one way of a choice relates to the next.
#[derive(Clone, Copy)]
#[allow(missing_docs)] // Only expansions reach it.
pub enum WayOrder {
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
    /// The most places that one element takes.
    pub widest: usize,
}

/// Where the ways through an unordered collection stand.
#[allow(missing_docs)]
pub struct DrawPosition {
    /// The length of the source, and how many of its elements the pattern has taken before.
    pub len: Option<usize>,
    pub taken: usize,
    /// The id of the latest way's element.
    pub id: usize,
}

/// The address of a node, and what tells it from another node at that address.
pub type NodeId = [usize; 2];

/// The ways of a `join`, which may be on the operands of a node.
pub trait Segments {
    type Element;

    /// The matcher of the elements, and that node's variant.
    fn operands(&self) -> (&Self::Element, Option<usize>);
}
