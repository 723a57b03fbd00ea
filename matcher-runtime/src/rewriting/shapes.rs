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
    /// None if the row has another form.
    pub relation: Option<Relation>,
    pub edit: Edit,
}

/// What the second pattern of a row `[p, q, after @ ..]` has to do with the first.
#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    /// It reads no variable of the first.
    Independent,
    /// It compares something with a variable of the first, as in `[x, neg(#x), ..]`.
    Compared,
    /// It reads such a variable otherwise, as in `if a < b`. A pass may then skip ways of the first that fail for the same reason.
    Tested,
}

/// What its template does.
#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    /// `name([before @ .., …, after @ ..])`, without `after` if the row has none.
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
