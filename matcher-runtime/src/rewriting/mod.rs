//! Rule sets and their strategies. `plain` defines what each strategy gives, and the rest gives that sooner.
//!
//! `walk` is a recursive function that changes a term in place. A rule matches a reference to a node, and then:
//!
//! ```text
//! plus(x, s(y)) => s(plus(x, y))    variables    moves or shares x and y
//!                                   dropping     drops what is left of the node
//!                                   building     makes plus(…) and s(…), and marks those two as new
//! ```
//!
//! An innermost strategy then looks only at what is marked. Within the walk, `depth` goes on from the heap where a term
//! is deep, `shared` reads what has other owners without copying it, and `wide` takes many steps on a
//! node with many operands.

mod building;
mod context;
mod dropping;
mod erased;
mod hints;
mod limit;
mod mark;
mod operands;
pub(crate) mod pieces;
mod plain;
mod remembering;
mod removed;
mod results;
mod rewrite;
mod rule;
mod rules;
mod second_operand;
mod sets;
mod shapes;
mod spares;
mod steps;
mod strategy;
mod summary;
pub(crate) mod templates;
pub(crate) mod unsharing;
mod uses;
mod variables;
mod walk;

pub use building::{Impossible, Made, Maker, Possible, Slot, Variant, WithEmpty};
pub use context::Context;
pub(crate) use context::NOT_CLONE;
pub use hints::Argument;
pub use mark::Mark;

pub(crate) use erased::size;
pub use limit::LimitReached;
pub use operands::{Operands, replace_operands};
pub use rewrite::{Unsettled, rewrite};
pub use rule::Rule;
pub use rules::Rules;
pub use second_operand::second_operand;
pub use sets::{rule_set, try_rule};
pub use shapes::{Edit, Relation, RowShape, RuleShape};
pub use summary::LeftSides;
