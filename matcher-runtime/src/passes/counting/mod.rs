//! Counting: a greedy run of one-element tests counts forward, and gives elements back by position.
//!
//! The ways that give them back are the run's own, so this pass only says which loop to use.

use crate::collections::Unordered;
use crate::types::Type;

/// Has a greedy loop keep only its last state, as that of an unordered run does.
pub const LONGEST: Type<Unordered> = Type::NEW;
