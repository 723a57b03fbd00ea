//! Memo: a state that led to no result is not searched again.
//!
//! A **memo** belongs to one choice, its **site**, and holds the positions at which the search has been
//! there. It is cleared when a state gets past the steps that it covers, or when a variable that those
//! steps read is bound anew. So the search has failed from each position that a memo still holds.
//!
//! ```text
//! [.., 'a', .., 'b', ..]  on "aaaa"    the second gap has been at 1.., so the first gives up at 1
//! ```
//!
//! The memos of one block share a [`Memos`], and a set of them is a `u64`.

mod arrival;
mod counts;
mod earlier;
mod gaps;
mod memos;
mod nodes;
mod runs;
mod site;

pub use arrival::{Here, arriving};
pub use counts::{RepetitionKey, keyed};
pub use earlier::Earlier;
pub use gaps::OfGap;
pub use memos::{Fail, Forget, Memos};
pub use nodes::nodes;
pub use runs::{OfRun, repeated};
pub use site::Site;

/// Tells a trace that a memo serves a part of the pattern.
#[inline]
pub fn remark(mode: impl super::Mode) {
    mode.remark("Memo", &["is not tried again where it has failed"]);
}
