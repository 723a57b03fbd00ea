//! What `rules!` reads off each rule, for the steps on a wide node.

pub struct RuleShape {
    /// The hashed names of the constructors at its root. It has none if it may fit any node.
    pub roots: &'static [u64],
    pub row: Option<Row>,
}

/// A left side `name([before @ .., p, q, after @ ..])`, in which nothing reads the segments.
#[derive(Clone, Copy)]
pub struct Row {
    pub has_before: bool,
    /// The number of its elements.
    pub length: usize,
    pub has_after: bool,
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
