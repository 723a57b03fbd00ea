//! Copies a shared term, or a shared list of terms, if its type is `Clone`. A derive cannot require that:
//! in a family, the bounds of one type say nothing of another's.

use alloc::{rc::Rc, sync::Arc};
use core::ops::Deref;

use super::NOT_CLONE;
use crate::ladder::ladder;
use crate::terms::Pointer;

/// A pointer that can copy its content.
pub trait Unshare: Deref {
    fn unshare(&mut self) -> &mut Self::Target;
}

macro_rules! counted {
    ($($pointer:ty),*) => {$(
        impl<T: Clone> Unshare for $pointer {
            fn unshare(&mut self) -> &mut Self::Target {
                Self::make_mut(self)
            }
        }
    )*};
}
counted!(Rc<T>, Rc<[T]>, Arc<T>, Arc<[T]>);

ladder! {
    /// Can this pointer copy its content?
    unsharing: ByCloning, IfUnique
}

impl<P: Unshare> ByCloning<P> {
    #[inline]
    pub fn unshare<'p>(&self, pointer: &'p mut P) -> &'p mut P::Target {
        pointer.unshare()
    }
}

impl<P: Pointer> IfUnique<P> {
    #[inline]
    pub fn unshare<'p>(&self, pointer: &'p mut P) -> &'p mut P::Target {
        pointer.if_unique().expect(NOT_CLONE)
    }
}

ladder! {
    /// Can this term be cloned?
    cloning: IsClone, NotClone
}

impl<T: Clone> IsClone<T> {
    #[inline]
    pub fn try_clone(&self, term: &T) -> Option<T> {
        Some(term.clone())
    }
}

impl<T> NotClone<T> {
    #[inline]
    pub fn try_clone(&self, _: &T) -> Option<T> {
        None
    }
}
