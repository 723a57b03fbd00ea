//! Decision tree: the arms of a large call share their tests.
//!
//! The walk over those tests may reach one before the plain search would, or where that never would.
//! It then leaves a user's constructor or equality to the arm, as the probes of `constructors.rs` tell.

use crate::matchers::shortcut::Ways;
use crate::types::Type;

impl<W: Ways> Type<W> {
    /// Whether a constructor has one way at most, so that it belongs in the tree.
    #[inline]
    pub fn is_deterministic(self) -> bool {
        W::AT_MOST_ONE
    }
}
