//! Rule sets and their strategies.
//!
//! A rule matches a reference, and then builds its right side from a **template**. The template says
//! which parts are new, so an innermost strategy looks only at those:
//!
//! ```text
//! plus(x, s(y)) => s(plus(x, y))    x and y are moved, and normal;  plus(…) and s(…) are new
//! ```
//!
//! `moving` gets the variables out of the old node, `building` makes the new ones, and `walk` takes a
//! term apart and puts it together, on the heap.

mod building;
mod context;
mod kindred;
mod limit;
mod moving;
mod rules;
mod steps;
mod walk;

pub use building::{Built, Field, Impossible, List, Maker, Operands, Possible, Variant, WithEmpty};
pub use context::{Context, State};
pub use kindred::{Kindred, map_nearest};
pub use limit::LimitReached;
pub use moving::{Taken, Wants, copy};
pub use rules::{Rule, Rules, rule_set};
