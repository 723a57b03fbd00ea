//! Whether a search can start over, so that `any` and `find` need no cursor.

use super::ladder::ladder;

ladder! {
    /// Is this first state `Copy`? A stream is not, and a copy would keep its items.
    restarting: FromACopy, Never
}

impl<I: Copy> FromACopy<I> {
    #[inline]
    pub fn origin(&self, state: &I) -> (I,) {
        (*state,)
    }
}

impl<I> Never<I> {
    #[inline]
    pub fn origin(&self, _: &I) {}
}
