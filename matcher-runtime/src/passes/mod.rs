//! What the planner's passes do at run time. Each has a folder of the same name in the macros.
//!
//! A pass only skips ways that cannot lead to a result, and gives no code of the user's an input that
//! the plain search would not give it. No other module names a pass.

use crate::search::Log;

pub mod assignment;
pub mod counting;
pub mod decision_tree;
pub mod find;
pub mod hash_join;
pub mod memo;
pub mod short;

/// When a pass begins to work, and whom it tells.
pub trait Mode: Copy {
    /// Whether each threshold is zero.
    const IS_EAGER: bool;
    /// Whether the hook has nothing to do if the meter says that the target is short.
    const IS_IDLE_IF_SHORT: bool = false;

    /// Whether the pass keeps out of this search, for a reason that only a value of the user's tells.
    #[inline]
    fn is_off(self) -> bool {
        false
    }

    /// Says something of the part of the pattern that the pass serves.
    #[inline]
    fn remark(self, _pass: &str, _says: &[&str]) {}
}

#[derive(Clone, Copy)]
pub struct Usual;

impl Mode for Usual {
    const IS_EAGER: bool = false;
}

/// The usual mode of a choice in the target itself, or in a rest of it.
#[derive(Clone, Copy)]
pub struct InTarget;

impl Mode for InTarget {
    const IS_EAGER: bool = false;
    const IS_IDLE_IF_SHORT: bool = true;
}

/// For tests, so that small targets reach every pass.
#[derive(Clone, Copy)]
pub struct Eager;

impl Mode for Eager {
    const IS_EAGER: bool = true;
}

/// For a trace, with that part of the pattern.
#[derive(Clone, Copy)]
pub struct Traced<'a>(pub &'a Log, pub &'static str);

impl Mode for Traced<'_> {
    const IS_EAGER: bool = true;

    fn remark(self, pass: &str, says: &[&str]) {
        self.0.remark(format_args!("{pass}: `{}` {}", self.1, says.concat()));
    }
}
