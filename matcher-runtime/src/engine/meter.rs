//! What a search hands down to its reductions: its count of steps, and its memory.

use super::DeadEnds;
use crate::indexes::Indexes;

/// Counts steps. Once it refuses one it refuses all, so every reduction winds down.
pub trait Meter {
    const COUNTS: bool;
    /// Whether it has a memory. Without one, no code is made for the planner's shortcuts.
    const REMEMBERS: bool = false;

    fn allows_step(&mut self) -> bool;

    fn has_refused(&self) -> bool;

    /// Those of the innermost block.
    #[inline]
    fn dead_ends(&mut self) -> Option<&mut DeadEnds> {
        None
    }

    #[inline]
    fn indexes(&mut self) -> Option<&mut Indexes> {
        None
    }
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
    const REMEMBERS: bool = M::REMEMBERS;

    #[inline]
    fn allows_step(&mut self) -> bool {
        M::allows_step(self)
    }

    #[inline]
    fn has_refused(&self) -> bool {
        M::has_refused(self)
    }

    #[inline]
    fn dead_ends(&mut self) -> Option<&mut DeadEnds> {
        M::dead_ends(self)
    }

    #[inline]
    fn indexes(&mut self) -> Option<&mut Indexes> {
        M::indexes(self)
    }
}
