//! Why an assertion has failed.
//!
//! The macros compile the pattern a second time, with the same passes. Before each step that can fail,
//! that search tells a [`Report`] how far into the pattern it is, as a **score**. The step with the
//! highest score is one that no state got past, so it is the one to blame.

mod blame;
mod matching;
mod paths;
mod printing;
mod report;
mod rows;
mod values;

pub use blame::Blame;
#[cfg(feature = "serde_json")]
pub use {
    paths::Locates,
    printing::OwnNotation,
    printing::notation,
    values::{Contrasts, Printed, Sides},
};

/// What the expansions call.
pub mod exports {
    pub use super::paths::{descending, filling, indexing, locating};
    pub use super::printing::keeping;
    pub use super::report::{Report, fail, replaying};
    pub use super::rows::bagging;
}
