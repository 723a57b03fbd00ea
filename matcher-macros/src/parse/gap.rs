//! What a bare `..` means. This is the one place that decides it.
//!
//! In a list it is `_ @ ..`. An unordered collection has no positions to skip, so there it
//! depends on what follows in the slice:
//!
//! | After the `..` | Example | In an unordered collection |
//! |---|---|---|
//! | only elements | `[.., x]` | `_ @ ..` too: it takes what they leave |
//! | another bare `..` | `[.., x, ..]` | nothing, or each result would come 2ⁿ times |
//! | a segment | `[.., x, rest @ ..]` | an error, since it has two readings |
//!
//! Only types tell whether a matcher is ordered, so a [`Gap`] carries the last column along.

use proc_macro2::Span;

use crate::tree::{Gap, Unordered};

/// What an item of a slice pattern is.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Element,
    /// An element that may be left out.
    Optional,
    Segment,
    /// A `..` with no name, bounds or guard.
    Bare,
}

/// The gap that a bare `..` before these items is, or none if it is `_ @ ..` under every matcher.
pub fn meaning(dots: Span, following: &[Role]) -> Option<Gap> {
    let if_unordered = if following.contains(&Role::Bare) {
        Unordered::TakesNothing
    } else if following.contains(&Role::Segment) {
        Unordered::IsAnError(dots)
    } else {
        return None;
    };
    Some(Gap { if_unordered, precedes_element: following.first() == Some(&Role::Element) })
}
