//! A subterm with the pointer that holds it, so that what is shared can stay shared.

use alloc::{boxed::Box, rc::Rc, sync::Arc};
use core::ops::Deref;

use super::AsTerm;

/// A subterm, to read.
pub enum Link<'t, T> {
    /// Directly in its parent, or behind a `Box`.
    Plain(&'t T),
    Rc(&'t Rc<T>),
    Arc(&'t Arc<T>),
}

/// A subterm, to change.
pub enum Place<'t, T> {
    Plain(&'t mut T),
    Rc(&'t mut Rc<T>),
    Arc(&'t mut Arc<T>),
}

/// A subterm that is out of its parent.
#[derive(Clone)]
pub enum Handle<T> {
    Owned(T),
    Rc(Rc<T>),
    Arc(Arc<T>),
}

/// One more owner of a subterm. Unlike a `Handle`, it fits in registers.
pub enum Counted<T> {
    Rc(Rc<T>),
    Arc(Arc<T>),
}

impl<T> Clone for Link<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Link<'_, T> {}

impl<'t, T> Link<'t, T> {
    #[inline]
    pub(crate) fn node(self) -> &'t T {
        match self {
            Self::Plain(node) => node,
            Self::Rc(pointer) => pointer,
            Self::Arc(pointer) => pointer,
        }
    }

    #[inline]
    pub(crate) fn address(self) -> usize {
        core::ptr::from_ref(self.node()).addr()
    }

    #[inline]
    pub(crate) fn is_shared(self) -> bool {
        match self {
            Self::Plain(_) => false,
            Self::Rc(pointer) => pointer.is_shared(),
            Self::Arc(pointer) => pointer.is_shared(),
        }
    }

    /// How many pointers keep it alive, if it is counted.
    #[inline]
    pub(crate) fn owners(self) -> Option<usize> {
        match self {
            Self::Plain(_) => None,
            Self::Rc(pointer) => Some(Rc::strong_count(pointer)),
            Self::Arc(pointer) => Some(Arc::strong_count(pointer)),
        }
    }

    #[inline]
    pub(crate) fn share(self) -> Option<Counted<T>> {
        match self {
            Self::Plain(_) => None,
            Self::Rc(pointer) => Some(Counted::Rc(Rc::clone(pointer))),
            Self::Arc(pointer) => Some(Counted::Arc(Arc::clone(pointer))),
        }
    }
}

impl<'t, T> Place<'t, T> {
    #[inline]
    pub(crate) fn link(&self) -> Link<'_, T> {
        match self {
            Self::Plain(node) => Link::Plain(node),
            Self::Rc(pointer) => Link::Rc(pointer),
            Self::Arc(pointer) => Link::Arc(pointer),
        }
    }

    #[inline]
    pub(crate) fn reborrow(&mut self) -> Place<'_, T> {
        match self {
            Self::Plain(node) => Place::Plain(node),
            Self::Rc(pointer) => Place::Rc(pointer),
            Self::Arc(pointer) => Place::Arc(pointer),
        }
    }

    /// The node, if nothing else can see it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unique(self) -> Option<&'t mut T> {
        match self {
            Self::Plain(node) => Some(node),
            Self::Rc(pointer) => Rc::get_mut(pointer),
            Self::Arc(pointer) => Arc::get_mut(pointer),
        }
    }

    /// Gives the place another subterm, with a pointer of its own if it needs one.
    #[inline]
    pub(crate) fn replace(self, new: Handle<T>, clone: impl FnOnce(&T) -> T) -> Handle<T> {
        use core::mem::replace;
        match (self, new) {
            (Self::Rc(old), Handle::Rc(new)) => Handle::Rc(replace(old, new)),
            (Self::Arc(old), Handle::Arc(new)) => Handle::Arc(replace(old, new)),
            (Self::Rc(old), new) => Handle::Rc(replace(old, Rc::new(new.into_node_by(clone)))),
            (Self::Arc(old), new) => Handle::Arc(replace(old, Arc::new(new.into_node_by(clone)))),
            (Self::Plain(old), new) => Handle::Owned(replace(old, new.into_node_by(clone))),
        }
    }
}

impl<T> Counted<T> {
    #[inline]
    pub(crate) fn link(&self) -> Link<'_, T> {
        match self {
            Self::Rc(pointer) => Link::Rc(pointer),
            Self::Arc(pointer) => Link::Arc(pointer),
        }
    }
}

impl<T> From<Counted<T>> for Handle<T> {
    #[inline]
    fn from(owner: Counted<T>) -> Self {
        match owner {
            Counted::Rc(pointer) => Self::Rc(pointer),
            Counted::Arc(pointer) => Self::Arc(pointer),
        }
    }
}

impl<T> Handle<T> {
    #[inline]
    pub(crate) fn link(&self) -> Link<'_, T> {
        match self {
            Self::Owned(node) => Link::Plain(node),
            Self::Rc(pointer) => Link::Rc(pointer),
            Self::Arc(pointer) => Link::Arc(pointer),
        }
    }

    pub(crate) fn place(&mut self) -> Place<'_, T> {
        match self {
            Self::Owned(node) => Place::Plain(node),
            Self::Rc(pointer) => Place::Rc(pointer),
            Self::Arc(pointer) => Place::Arc(pointer),
        }
    }

    /// The node, if this is its last owner.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn into_unique(self) -> Result<T, Self> {
        match self {
            Self::Owned(node) => Ok(node),
            Self::Rc(pointer) => Rc::try_unwrap(pointer).map_err(Self::Rc),
            Self::Arc(pointer) => Arc::try_unwrap(pointer).map_err(Self::Arc),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_node_by(self, clone: impl FnOnce(&T) -> T) -> T {
        match self {
            Self::Owned(node) => node,
            counted => counted.into_unique().unwrap_or_else(|shared| clone(shared.link().node())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn into_node(self) -> T
    where
        T: Clone,
    {
        self.into_node_by(T::clone)
    }
}

/// A `Box`, an `Rc`, an `Arc` or a reference on the way to subterms.
pub trait Pointer: Deref {
    /// Whether another pointer, even a weak one, can see its content.
    fn is_shared(&self) -> bool;

    fn if_unique(&mut self) -> Option<&mut Self::Target>;

    fn link(&self) -> Link<'_, Self::Target>
    where
        Self::Target: Sized;

    fn place(&mut self) -> Place<'_, Self::Target>
    where
        Self::Target: Sized;
}

macro_rules! pointers {
    ($($pointer:ident as $kind:ident, |$this:ident| $is_shared:expr, $if_unique:expr;)*) => {$(
        impl<T: ?Sized> Pointer for $pointer<T> {
            #[inline]
            fn is_shared(&self) -> bool {
                let $this = self;
                $is_shared
            }

            #[inline]
            fn if_unique(&mut self) -> Option<&mut T> {
                let $this = self;
                $if_unique
            }

            #[inline]
            fn link(&self) -> Link<'_, T> where T: Sized {
                Link::$kind(self)
            }

            #[inline]
            fn place(&mut self) -> Place<'_, T> where T: Sized {
                Place::$kind(self)
            }
        }
    )*};
}

pointers! {
    Box as Plain, |_boxed| false, Some(_boxed);
    Rc as Rc, |rc| Rc::strong_count(rc) + Rc::weak_count(rc) > 1, Rc::get_mut(rc);
    Arc as Arc, |arc| Arc::strong_count(arc) + Arc::weak_count(arc) > 1, Arc::get_mut(arc);
}

/// A derive refuses to edit a term that has one.
impl<T: ?Sized> Pointer for &T {
    #[inline]
    fn is_shared(&self) -> bool {
        false
    }

    fn if_unique(&mut self) -> Option<&mut T> {
        None
    }

    #[inline]
    fn link(&self) -> Link<'_, T>
    where
        T: Sized,
    {
        Link::Plain(self)
    }

    fn place(&mut self) -> Place<'_, T>
    where
        T: Sized,
    {
        unreachable!("a borrowed subterm is never edited")
    }
}

/// The type of a field that holds one term.
pub trait Holder: AsTerm + Sized {
    const IS_RC: bool = false;
    const IS_COUNTED: bool = false;

    fn hold(handle: Handle<Self::Term>) -> Self;

    /// The same for a node that has no pointer yet. Without a handle in between, it is copied only once.
    fn own(node: Self::Term) -> Self;

    /// The same, with the pointer of the handle if it leads to this type.
    fn rewrap(handle: Handle<Self::Term>) -> Handle<Self> {
        Handle::Owned(Self::hold(handle))
    }

    /// The content of a handle on this type.
    fn unwrap(handle: Handle<Self>) -> Self {
        handle.into_unique().unwrap_or_else(|_| unreachable!("`rewrap` gave an owned value"))
    }
}

macro_rules! holders {
    ($($pointer:ident, $is_rc:literal, $is_counted:literal, $($kind:ident)?;)*) => {$(
        impl<P: Holder> Holder for $pointer<P> {
            const IS_RC: bool = $is_rc;
            const IS_COUNTED: bool = $is_counted;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn hold(handle: Handle<P::Term>) -> Self {
                match P::rewrap(handle) {
                    $(Handle::$kind(pointer) => pointer,)?
                    other => Self::new(P::unwrap(other)),
                }
            }

            #[inline]
            fn own(node: P::Term) -> Self {
                Self::new(P::own(node))
            }
        }
    )*};
}

holders! {
    Box, false, false, ;
    Rc, true, true, Rc;
    Arc, false, true, Arc;
}

impl<T: AsTerm<Term = T>> AsTerm for Handle<T> {
    type Term = T;
    type Matcher = T::Matcher;

    #[inline]
    fn as_term(&self) -> &T {
        self.link().node()
    }
}

impl<T: AsTerm<Term = T>> Holder for Handle<T> {
    const IS_COUNTED: bool = true;

    #[inline]
    fn own(node: T) -> Self {
        Self::Owned(node)
    }

    #[inline]
    fn hold(handle: Self) -> Self {
        handle
    }
}
