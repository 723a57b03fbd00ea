//! What the walk over the arms' shared tests asks of the types.

use super::Probe;
use crate::collections::{Collection, Source};
use crate::engine::Type;
use crate::matchers::shortcut::Ways;

impl<W: Ways> Type<W> {
    #[inline]
    pub fn is_deterministic(self) -> bool {
        W::AT_MOST_ONE
    }
}

impl<M, C: Collection> Probe<(M, C), 0> {
    /// Whether a look ahead would read input that no arm may need.
    #[inline]
    pub fn is_lazy(&self) -> bool {
        C::Source::IS_LAZY
    }
}

impl<A> Probe<A, 1> {
    #[inline]
    pub fn is_lazy(&self) -> bool {
        false
    }
}
