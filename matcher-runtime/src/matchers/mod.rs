//! The matcher traits, and the built-in matchers, which use nothing else.

mod auto;
mod bag;
mod draws;
mod elements;
mod leaf;
mod list;
mod maybe;
mod pulled;
pub mod shortcut;
mod splits;
mod subsets;
mod tails;
mod traits;
mod tuple;
mod unordered;

pub use auto::{Auto, AutoOf, ByOrder};
pub use elements::EqualElements;
pub use leaf::{Eql, Something, is_primitive};
pub use list::List;
pub use maybe::Maybe;
pub use pulled::Pulled;
pub use traits::{Bind, Cons, Equals, Join, Length, Nil};
pub use tuple::{Fields, Spread};
pub use unordered::{Distinct, Multiset, Set};
