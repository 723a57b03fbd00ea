//! What the planner's shortcuts must know of a choice's ways.

/// How one way relates to the next.
#[derive(Clone, Copy)]
#[allow(missing_docs)] // Only expansions reach it.
pub enum Course {
    Unknown,
    /// Each rest is a suffix of the one before, as in a list.
    Forward,
    /// Each takes one element out of the same collection.
    Drawing,
}

/// The ways of a `join`, which may be on the operands of a node.
pub trait Segments {
    type Element;

    /// The matcher of the elements, and that node's variant.
    fn operands(&self) -> (&Self::Element, Option<usize>);
}

/// The items of `Ways` on offsets, for a source and a cursor that are fields.
macro_rules! by_offsets {
    ($($source:ident).+) => {
        const HAS_PLACES: bool = S::OFFSETS.exist();

        #[inline]
        fn offset(&self) -> usize {
            self.$($source).+.offset(&self.at)
        }
    };
}
pub(super) use by_offsets;
