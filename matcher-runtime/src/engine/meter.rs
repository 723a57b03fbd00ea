//! A **meter** is what a search passes to each of its reductions. It counts their steps, can tell them to
//! stop, and leads to the memory that they share.

use core::any::Any;

/// Counts steps. Once it refuses one it refuses all, so every reduction winds down.
pub trait Meter {
    const COUNTS: bool;
    /// Whether a choice may have left some of its ways to another thread.
    const IS_PARALLEL: bool = false;
    /// Whether the target is known to be too short for any index or matching to pay.
    const HAS_SHORT_TARGET: bool = false;

    fn allows_step(&mut self) -> bool;

    fn has_refused(&self) -> bool;

    /// The memory of this type that the nearest [`Sharing`](super::Sharing) around has.
    #[inline]
    fn shared<X: Any>(&mut self) -> Option<&mut X> {
        None
    }

    /// Starts all such memory afresh.
    #[inline]
    fn forget(&mut self) {}
}

pub struct Unlimited;

impl Meter for Unlimited {
    const COUNTS: bool = false;

    #[inline]
    fn allows_step(&mut self) -> bool {
        true
    }

    #[inline]
    fn has_refused(&self) -> bool {
        false
    }
}

impl<M: Meter> Meter for &mut M {
    const COUNTS: bool = M::COUNTS;
    const IS_PARALLEL: bool = M::IS_PARALLEL;
    const HAS_SHORT_TARGET: bool = M::HAS_SHORT_TARGET;

    #[inline]
    fn allows_step(&mut self) -> bool {
        M::allows_step(self)
    }

    #[inline]
    fn has_refused(&self) -> bool {
        M::has_refused(self)
    }

    #[inline]
    fn shared<X: Any>(&mut self) -> Option<&mut X> {
        M::shared(self)
    }

    #[inline]
    fn forget(&mut self) {
        M::forget(self);
    }
}
