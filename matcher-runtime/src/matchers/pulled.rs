//! The answer to a request for the next way: a way, a pause, or the end.

use core::task::Poll;

/// With a tag of its own, the optimiser can follow each case to its branch.
#[repr(u8)]
#[allow(missing_docs)] // Only expansions reach it.
pub enum Pulled<T> {
    /// With whether its first atom is known to equal the value.
    Way(T, bool),
    Miss,
    End,
}

impl<T> From<Poll<Option<T>>> for Pulled<T> {
    #[inline]
    fn from(stepped: Poll<Option<T>>) -> Self {
        match stepped {
            Poll::Ready(Some(way)) => Self::Way(way, false),
            Poll::Ready(None) => Self::End,
            Poll::Pending => Self::Miss,
        }
    }
}
