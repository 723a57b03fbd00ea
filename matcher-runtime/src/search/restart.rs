//! Whether a search can start over, so that `any` and `find` need no cursor.

use crate::ladder::ladder;

ladder! {
    /// Is the target `Copy`? A stream is not, and a copy would keep its items. The matcher is not asked,
/// since a closure in it would pass for `Copy` until its captures are known.
    restarting: FromACopy, Never
}

impl<M: Clone, T: Copy> FromACopy<((M, T),)> {
    #[inline]
    pub fn origin(&self, state: &((M, T),)) -> (((M, T),),) {
        (state.clone(),)
    }
}

impl<I> Never<I> {
    #[inline]
    pub fn origin(&self, _: &I) {}
}
