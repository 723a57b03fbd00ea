#![doc = include_str!("../README.md")]
//!
//! # Where to look
//!
//! | To | See |
//! |---|---|
//! | Write a pattern | [`match_all!`], [`match_first!`], [`match_scan!`], [`pattern!`] |
//! | Test, assert, or take a value apart | [`is_match!`], [`assert_match!`], [`match_take!`] |
//! | Say how a target comes apart | [`Auto`], [`List`], [`Multiset`], [`Distinct`], [`Set`], [`Maybe`], [`Eql`], [`Something`] |
//! | Match JSON | `Json`, with the feature `serde_json` |
//! | Match an iterator, or use a bound rest | [`Stream`], [`View`], [`Collected`] |
//! | Control or explain a search | [`Matches::fair`], [`Matches::budget`], [`match_trace!`] |
//! | Match and rewrite terms | [`Matcher`], [`Tree`], [`rules!`], [`Rules`], [`rewrite`] |
//! | Write a matcher | [`Cons`], [`Join`], [`Nil`], [`Entries`], [`Equals`], [`shortcut`] |
#![no_std]
#![deny(missing_docs)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod collections;
#[allow(missing_docs)]
mod deferred_ladder;
#[allow(missing_docs)] // Only expansions reach it.
mod engine;
mod excerpts;
#[allow(missing_docs)]
mod explain;
#[allow(missing_docs)]
mod held;
#[cfg(feature = "serde_json")]
mod json;
mod ladder;
mod macros;
mod matchers;
#[allow(missing_docs)]
mod passes;
#[allow(missing_docs)]
mod rewriting;
mod search;
#[allow(missing_docs)]
mod slices;
#[allow(missing_docs)]
mod terms;
#[allow(missing_docs)]
mod types;
#[allow(missing_docs)]
mod values;
#[allow(missing_docs)]
mod variables;

#[cfg(feature = "std")]
pub use collections::Indexed;
pub use collections::{Collected, Collection, Ordered, Source, Stream, Unordered, View};
#[cfg(feature = "serde_json")]
pub use json::Json;
pub use matchers::{Auto, Distinct, Eql, List, Maybe, Multiset, Set, Something};
pub use matchers::{Bind, Cons, Entries, Equals, Join, Length, Nil, shortcut};
pub use rewriting::{LimitReached, Rule, Rules, Unsettled, rewrite};
#[cfg(feature = "rayon")]
pub use search::ParMatches;
pub use search::{BudgetExhausted, Budgeted, Fair, Matches, ScanMatches, Trace};
pub use terms::Term;
pub use terms::tree::Tree;

#[doc = include_str!("terms/derive.md")]
pub use matcher_macros::Matcher;

/// Everything that a pattern or a matcher names: `use matcher_runtime::prelude::*;`.
pub mod prelude {
    #[cfg(feature = "std")]
    pub use crate::Indexed;
    #[cfg(feature = "rayon")]
    pub use crate::par_match_all;
    pub use crate::{Auto, Distinct, Eql, List, Maybe, Multiset, Set, Something};
    pub use crate::{Bind, Cons, Equals, Join, Nil, Ordered, Unordered};
    pub use crate::{BudgetExhausted, Collected, Collection, Stream, View};
    pub use crate::{Matcher, Unsettled, rewrite};
    pub use crate::{match_all, match_first, match_trace, pattern};
}
