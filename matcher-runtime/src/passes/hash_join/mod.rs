//! Hash join: a choice that goes through one collection again and again turns to an index.
//!
//! It scans until the scans have cost as much as an index would. Then it builds one, and jumps from
//! hit to hit. The whole pattern runs on each hit, as it would in a scan:
//!
//! ```text
//! [.., Open(id), .., Close { id: #id }, ..]    id 7:  scan    id 3:  scan  …  id 9:  → 512 → 880
//! ```
//!
//! The **keys** of a way are what its pattern would compare with the values. The macros give the
//! choice's closure a second entrance, a **question**, which runs that much of the pattern and tells
//! a [`Recorder`] the hashes.

mod choose;
mod hashes;
mod recorder;
mod table;
mod unordered;

pub use choose::{Of, site};
pub use hashes::{ByCopy, ByReference, hashing};
pub use recorder::Recorder;
pub use unordered::{equality, seeking};
