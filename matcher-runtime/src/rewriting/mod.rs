//! Rule sets and their strategies.
//!
//! A rule matches a reference, and then builds its right side from a **template**. The template says
//! which parts are new, so an innermost strategy looks only at those:
//!
//! ```text
//! plus(x, s(y)) => s(plus(x, y))    x and y are moved, and normal;  plus(…) and s(…) are new
//! ```
//!
//! `guess` and `moving` get the variables out of the old node, `recycling` drops that, and `building` makes the
//! new ones. `eager` rewrites those at once, and `walk` does all that must wait, on the heap.

mod building;
mod context;
mod eager;
mod guess;
mod heads;
mod kindred;
mod limit;
mod moving;
mod recycling;
mod rules;
mod sets;
mod slots;
mod state;
mod steps;
mod walk;
mod wide;

pub use building::{Built, Field, Impossible, List, Maker, Operands, Possible, Variant, WithEmpty};
pub use context::{Context, Subject};
pub use guess::{Guess, Route, Turn};
pub use heads::LeftSides;
pub use kindred::{Kindred, map_nearest};
pub use limit::LimitReached;
pub use moving::{Taken, Wants, copy};
pub use rules::{Rule, Rules};
pub use sets::rule_set;
pub use state::State;
pub use wide::Wide;
