//! An `Option` with a tag of its own, for states and cursors.

pub use Held::{Empty, Full};

/// An `Option` hides its tag in a pointer or another tag of its content. With a
/// tag of its own, the optimiser sees that a resumed search is a nest of loops.
#[derive(Clone)]
#[repr(usize)] // After a shorter tag, copies of the content would not be aligned.
pub enum Held<T> {
    Empty,
    Full(T),
}

/// Like `?`.
macro_rules! held {
    ($value:expr) => {
        match $value {
            $crate::held::Full(content) => content,
            $crate::held::Empty => return $crate::held::Empty,
        }
    };
}

pub(crate) use held;

impl<T> Held<T> {
    #[inline]
    pub fn take(&mut self) -> Self {
        core::mem::replace(self, Empty)
    }

    #[inline]
    pub fn into_option(self) -> Option<T> {
        match self {
            Empty => None,
            Full(content) => Some(content),
        }
    }

    #[inline]
    pub fn is_empty_or(&self, holds: impl FnOnce(&T) -> bool) -> bool {
        match self {
            Empty => true,
            Full(content) => holds(content),
        }
    }
}
