//! The drivers of the reductions: depth first, fair, budgeted, parallel and traced.

mod budget;
#[cfg(feature = "rayon")]
mod divide;
mod fair;
mod interleave;
mod matches;
#[cfg(feature = "rayon")]
mod parallel;
mod trace;

pub use budget::{BudgetExhausted, Budgeted};
pub use fair::Fair;
pub use matches::{Matches, first_match, matches};
#[cfg(feature = "rayon")]
pub use parallel::{ParMatches, par_matches};
pub use trace::{Log, Trace, trace};
