//! What gives a choice its ways: a constructor that the user names, or one that sugar, an analysis or a pass has made.

use proc_macro2::{Ident, Span};

/// How the arguments of a constructor relate to the atoms of its ways.
#[derive(Clone, Copy, PartialEq)]
pub enum Arity {
    /// Slice sugar has it right.
    Known,
    /// The user wrote them, so it is checked.
    Exact,
    /// They end in `..`.
    AtLeast,
}

#[derive(Clone)]
pub enum Method {
    Named(Ident),
    /// A bare `..`, as `join` with a wildcard.
    Gap(Gap),
    /// A gap and the `cons` after it, as one choice. Only an analysis makes it.
    Pick(Unordered),
    Run(RunStep),
    /// The collection of pairs that a map pattern's target stands for.
    Entries,
    /// One of those pairs, with a rest that nothing reads.
    Entry,
}

#[derive(Clone, Copy)]
pub struct Gap {
    pub if_unordered: Unordered,
    pub precedes_element: bool,
}

/// What a gap does under an unordered matcher.
#[derive(Clone, Copy)]
pub enum Unordered {
    TakesNothing,
    /// With the place of the `..`.
    IsAnError(Span),
}

/// The choices that runs and scans are made of. The last part of each is what is left of the list.
#[derive(Clone, Copy, PartialEq)]
pub enum RunStep {
    /// Where a scan stands.
    Start,
    /// A run before its first element. Only a pass makes it.
    Ready,
    Element,
    End,
    /// The end of a run, and that of each shorter one. Only a pass makes it.
    Ends,
    /// `End` if the elements are primitives under their own `==`, and else `Ends`. Only a pass makes it.
    EndIfScalar,
}

impl Method {
    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Named(ident) if ident == name)
    }

    /// Whether its two arguments are a segment and the rest.
    pub fn splits(&self) -> bool {
        self.is("join") || self.is("rjoin") || matches!(self, Self::Gap(_))
    }

    /// Whether the collection matchers have it.
    pub fn is_of_collections(&self) -> bool {
        self.splits() || self.takes_element() || self.is("nil") || self.is("snoc")
    }

    /// Whether its name suggests that it goes through the nodes of a tree. The runtime looks at the type of its ways.
    pub fn searches_tree(&self) -> bool {
        matches!(self, Self::Named(name) if name.to_string().starts_with("anywhere"))
    }

    /// Whether its two arguments are an element and the rest.
    pub fn takes_element(&self) -> bool {
        self.is("cons") || matches!(self, Self::Pick(_))
    }
}
