//! What the items of a slice pattern need besides a matcher's constructors.

pub mod ending;
pub mod gap;
pub mod items;
pub mod lengths;
pub mod opening;
pub mod runs;
