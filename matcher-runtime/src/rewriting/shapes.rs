//! Describes a rule that matches a few operands of one node, so that `wide` can apply it many times in a
//! row.

pub struct RuleShape {
    /// The hashed names of the constructors at its root. It has none if it may fit any node.
    pub roots: &'static [u64],
    pub row: Option<RowShape>,
}

/// A left side `name([before @ .., p, q, after @ ..])`, in which nothing reads the segments.
#[derive(Clone, Copy)]
pub struct RowShape {
    pub has_before: bool,
    /// The number of its elements.
    pub length: usize,
    pub has_after: bool,
    /// Whether each element only tests its own operand, and with no expression.
    pub is_independent: bool,
    pub edit: Edit,
}

/// What its template does.
#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    /// `name([before @ .., …, after @ ..])`
    Replaces,
    /// `name([…, after @ ..])`
    Prepends,
    /// `name([after @ .., …])`
    Appends,
    /// `name([after @ ..])`, if the search can go on after a match.
    Removes,
    /// `name([p, after @ ..])`, likewise.
    RemovesAllButFirst,
    Other,
}
