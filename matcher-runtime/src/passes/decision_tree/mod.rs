//! Decision tree: the arms of a large call share their tests.
//!
//! The tree may reach a test before the plain search would, or one that the plain search never reaches. If
//! that test would run a user's constructor or equality, the tree leaves it to the arm. The probes in
//! `matchers/constructors.rs` and `values/literals.rs` tell which code is a user's.

use crate::matchers::shortcut::Ways;
use crate::types::Type;

impl<W: Ways> Type<W> {
    /// Whether a constructor is sure to have at most so many ways.
    #[inline]
    pub fn has_at_most(self, ways: usize) -> bool {
        W::AT_MOST_ONE || (W::AT_MOST_TWO && ways > 1)
    }
}
