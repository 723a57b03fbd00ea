//! The strategies, and the places in a term that they all speak of.

use super::Mark;
use crate::terms::Head;

// The strategies. An enum cannot be a constant parameter.
pub(super) const INNERMOST: u8 = 0;
pub(super) const OUTERMOST: u8 = 1;
pub(super) const REPLACE: u8 = 2;
pub(super) const BOTTOM_UP: u8 = 3;
/// It follows a path to one result, and stops.
pub(super) const ONE_STEP: u8 = 4;

/// No depth.
pub(super) const NONE: u32 = u32::MAX;

/// Where a subterm stands. It fits in one register.
#[derive(Clone, Copy)]
pub(super) struct NodeSite {
    pub depth: u32,
    /// The variant of its parent, if that is associative.
    pub operand_of: u16,
    /// How many levels from here on the patterns above it see, under the outermost strategy.
    /// To a pattern, all parts of an associative node are one level.
    pub seen: u8,
    /// Under that strategy, the row of its parent in [`Pairs`](super::summary::Pairs).
    pub parent: u8,
}

impl NodeSite {
    pub const ROOT: Self = Self { depth: 0, operand_of: u16::MAX, seen: 0, parent: 0 };

    /// Whether a node here only holds more operands of its parent. No rule sees such a **part**.
    #[inline]
    pub fn has_part(self, head: Head) -> bool {
        head.is_associative && head.variant == usize::from(self.operand_of)
    }

    #[inline]
    pub fn below(self, head: Head) -> Self {
        let operand_of = if head.is_associative { head.variant as u16 } else { u16::MAX };
        Self { depth: self.depth + 1, operand_of, seen: 0, parent: 0 }
    }
}

/// What the walk does at a node when it comes back down.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Go on from the subterm at this position. The mark is the node's own.
    Enter(usize, Mark),
    /// A rule has fired on it, and the result is in the context.
    Fired,
    /// Put back the subterm that was walked on the heap.
    Attach,
    /// Nothing is left to do there.
    Done,
}
