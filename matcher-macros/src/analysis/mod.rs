//! What the steps of an arm show, for all passes and for the matchers' own shortcuts.

pub mod flow;
pub mod lengths;
pub mod lineage;
pub mod picks;
pub mod rows;
pub mod sides;
pub mod sought;
pub mod value_lengths;
