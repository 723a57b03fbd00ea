//! The drivers of the reductions: depth first, fair, budgeted, parallel and traced.
//!
//! A pattern is compiled once, to a reduction. A driver decides in which order its states are
//! visited, and when to stop:
//!
//! ```text
//! match_all!(…)              Matches:     next or run
//!     .budget(n)             Budgeted:    the same, with a meter
//!     .fair()                Fair:        every open cursor takes turns (`interleave`)
//! match_scan!(…)             ScanMatches: the first result, at one place after the other
//! par_match_all!(…)          ParMatches:  a cursor is divided into tasks (`divide`)
//! ```

mod budget;
#[cfg(feature = "rayon")]
mod divide;
mod fair;
mod interleave;
mod matches;
#[cfg(feature = "rayon")]
mod parallel;
#[allow(missing_docs)]
pub(crate) mod restart;
mod scan;
#[allow(missing_docs)]
pub(crate) mod show;
#[allow(missing_docs)]
pub(crate) mod taking;
#[allow(missing_docs)]
pub(crate) mod target;
#[cfg(feature = "rayon")]
mod tasks;
mod trace;

pub use budget::{BudgetExhausted, Budgeted};
pub use fair::Fair;
pub(crate) use interleave::{Interleave, as_the_inner};
pub use matches::{Matches, first_match, later_match, matches};
#[cfg(feature = "rayon")]
pub use parallel::{ParMatches, par_matches};
pub use scan::{ScanMatches, scan};
pub use trace::{Log, Trace, survey, trace};
