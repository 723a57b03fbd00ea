//! The matcher traits, and the built-in matchers.
//!
//! A matcher says how a target comes apart. A **constructor** is one of its methods, and gives the
//! **ways**: for each, one (matcher, target) pair for each argument of the pattern.
//!
//! ```text
//! List(Eql).cons([1, 2])        ((Eql, 1), (List(Eql), [2]))
//! Multiset(Eql).cons([1, 2])    ((Eql, 1), (Multiset(Eql), [2]))    ((Eql, 2), (Multiset(Eql), [1]))
//! ```
//!
//! The ways are iterators with files of their own: `splits` and `tails` for a list, `draws` and
//! `subsets` for the unordered matchers.

#[allow(missing_docs)]
pub(crate) mod arity;
mod auto;
mod bag;
mod built_in;
mod built_in_hashes;
mod comparison;
#[allow(missing_docs)]
pub(crate) mod constructors;
mod draws;
#[allow(missing_docs)] // Only expansions reach it.
pub mod dynamic;
mod elements;
#[allow(missing_docs)]
pub(crate) mod few_ways;
mod hashing;
mod indexable;
mod leaf;
mod list;
#[allow(missing_docs)]
pub mod maps;
mod maybe;
mod memo;
mod modulo_laws;
mod partners;
mod positions;
mod pulled;
#[allow(missing_docs)] // Only expansions reach it.
pub mod runs;
mod scalar;
pub mod shortcut;
mod splits;
mod subsets;
mod tails;
mod traits;
mod tuple;
mod unordered;

pub use auto::{Auto, AutoOf, ByOrder};
pub use bag::Bag;
pub use built_in::BuiltIn;
pub use comparison::{Comparison, MakeMatcher};
pub use elements::EqualElements;
pub use hashing::{AllLeaves, ConcreteLeaves, Digester, HashOf, HashOfBoth, LeafHasher};
pub use indexable::{Indexable, Located, Subtrees};
pub use leaf::{Eql, Something, is_primitive};
pub use list::List;
pub use maps::Entries;
pub use maybe::Maybe;
pub use modulo_laws::ModuloLaws;
pub(crate) use partners::Partners;
pub use partners::{PAIRED_ON_THE_STACK, Pairing};
pub use positions::{DrawPosition, NodeId, Segments, Span, WayOrder};
pub use pulled::Pulled;
pub use scalar::Scalar;
pub use splits::Splits;
pub use subsets::Subsets;
pub use tails::Tails;
pub use traits::{Bind, Cons, Equals, Join, Length, Nil};
pub use tuple::{Fields, Spread};
pub use unordered::{Distinct, Multiset, Set};
