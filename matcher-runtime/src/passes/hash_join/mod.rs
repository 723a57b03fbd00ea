//! Hash join: a choice that goes through one collection again and again turns to an index.
//!
//! It scans until the scans have cost as much as an index would. Then it builds one, and jumps from
//! hit to hit. The whole pattern runs on each hit, as it would in a scan:
//!
//! ```text
//! [.., Open(id), .., Close { id: #id }, ..]    id 7:  scan    id 3:  scan  …  id 9:  → 512 → 880
//! ```
//!
//! The **keys** of a way are the parts of its element that the pattern compares with values. To get them,
//! the macros write a **question**: a copy of the element's pattern that gives their hashes to a
//! [`Recorder`]. Some steps are safe only after an earlier test: `late_steps` says how an index uses those.

mod choose;
mod costs;
mod fields;
mod hashes;
mod late_steps;
mod lookup;
mod progress;
mod recorder;
mod stretch;
mod table;
mod unordered;

pub use choose::{OfSegment, pointer, site};
pub use costs::{IsCopy, JoinShape, LONGEST_UNINDEXED};
pub use fields::{ByCopy, ByReference, numbered};
pub use hashes::hashing;
pub use recorder::Recorder;
