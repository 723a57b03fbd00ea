//! Ways that can be made out of turn, so that an index can serve them.

use alloc::{sync::Arc, vec::Vec};

use super::shortcut::Ways;

/// A way that is made out of turn.
#[allow(missing_docs)]
pub struct Located<T> {
    pub way: T,
    /// The offset after it.
    pub next: usize,
    /// False if an earlier part of the pattern has taken its element.
    pub is_free: bool,
}

/// Ways that an index can serve.
#[allow(missing_docs)]
pub trait Indexable: Ways + Clone {
    /// What must be kept of a walk over the collection, to get back to an offset quickly.
    type Mark;
    /// The matcher of the elements.
    type Matcher;

    const HAS_PLACES: bool;

    /// False while `marks` would give a user's code an input that no scan has.
    #[inline]
    fn may_be_listed(&self) -> bool {
        true
    }

    /// None if the length is unknown, and over `limit`. There is then a mark for each offset.
    fn marks(&self, limit: usize) -> Option<Vec<Self::Mark>>;

    fn way_at(&self, offset: usize, marks: &[Self::Mark]) -> Option<Located<Self::Item>>;

    /// As [`Ways::jump`].
    fn jump_by(&mut self, offset: usize, marks: &Arc<[Self::Mark]>);
}
