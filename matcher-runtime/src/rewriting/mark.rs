//! What is known of a subterm in a rule's result. `building` writes the marks, and `walk` reads them.

/// What an innermost strategy still has to do to a subterm.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Normal,
    /// Offer it to the rules. Its subterms are normal.
    Top,
    /// Offer it to the rules, after its subterms, which have marks of their own.
    New,
    /// Walk all of it.
    Unknown,
}
