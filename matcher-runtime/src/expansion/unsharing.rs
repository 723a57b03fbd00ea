//! Changing what is behind a pointer in a term, if need be in a copy.

use alloc::{boxed::Box, rc::Rc, sync::Arc};
use core::ops::Deref;

use super::ladder::ladder;
use crate::terms::{Counter, Place};

pub trait Owner: Deref {
    fn owners(&self) -> usize;

    #[inline]
    fn is_shared(&self) -> bool {
        self.owners() > 1
    }

    fn if_unique(&mut self) -> Option<&mut Self::Target>;
}

/// The last pointer on the way to a subterm.
pub trait Last: Deref<Target: Sized> {
    fn counter(&self) -> Counter<'_, Self::Target>;

    fn place(&mut self) -> Place<'_, Self::Target>;
}

impl<T> Last for Box<T> {
    #[inline]
    fn counter(&self) -> Counter<'_, T> {
        Counter::None
    }

    #[inline]
    fn place(&mut self) -> Place<'_, T> {
        Place::Plain(self)
    }
}

/// A pointer that can copy its content.
pub trait Unshare: Deref {
    fn unshare(&mut self) -> &mut Self::Target;
}

impl<T: ?Sized> Owner for Box<T> {
    #[inline]
    fn owners(&self) -> usize {
        1
    }

    #[inline]
    fn if_unique(&mut self) -> Option<&mut T> {
        Some(self)
    }
}

impl<T: ?Sized> Unshare for Box<T> {
    #[inline]
    fn unshare(&mut self) -> &mut T {
        self
    }
}

macro_rules! counted {
    ($($pointer:ident),*) => {$(
        impl<T: ?Sized> Owner for $pointer<T> {
            #[inline]
            fn owners(&self) -> usize {
                Self::strong_count(self) + Self::weak_count(self)
            }

            #[inline]
            fn if_unique(&mut self) -> Option<&mut T> {
                Self::get_mut(self)
            }
        }

        impl<T> Last for $pointer<T> {
            #[inline]
            fn counter(&self) -> Counter<'_, T> {
                Counter::$pointer(self)
            }

            #[inline]
            fn place(&mut self) -> Place<'_, T> {
                Place::$pointer(self)
            }
        }

        impl<T: Clone> Unshare for $pointer<T> {
            #[inline]
            fn unshare(&mut self) -> &mut T {
                Self::make_mut(self)
            }
        }

        impl<T: Clone> Unshare for $pointer<[T]> {
            #[inline]
            fn unshare(&mut self) -> &mut [T] {
                Self::make_mut(self)
            }
        }
    )*};
}
counted!(Rc, Arc);

ladder! {
    /// Can this pointer copy its content? In a family, one type's bounds say nothing of another's.
    unsharing: ByCloning, IfUnique
}

impl<P: Unshare> ByCloning<P> {
    #[inline]
    pub fn unshare<'p>(&self, pointer: &'p mut P) -> &'p mut P::Target {
        pointer.unshare()
    }
}

impl<P: Owner> IfUnique<P> {
    #[inline]
    pub fn unshare<'p>(&self, pointer: &'p mut P) -> &'p mut P::Target {
        pointer.if_unique().expect("a shared subterm must be `Clone` to be rewritten; give the type's parameters that bound")
    }
}
