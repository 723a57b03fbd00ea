//! The matcher traits, and the built-in matchers, which use nothing else.

mod auto;
mod bag;
mod elements;
mod leaf;
mod list;
mod maybe;
mod picks;
mod pulled;
pub mod shortcut;
mod splits;
mod subsets;
mod traits;
mod tuple;

pub use auto::{Auto, AutoOf, ByOrder};
pub use bag::{Distinct, Multiset, Set};
pub use elements::EqualElements;
pub use leaf::{Eql, Something, is_primitive};
pub use list::List;
pub use maybe::Maybe;
pub use pulled::Pulled;
pub use traits::{Bind, Cons, Equals, Join, Length, Nil};
pub use tuple::{Fields, Spread};
