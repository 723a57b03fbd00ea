//! A subterm with the pointer that holds it, so that what is shared can stay shared.

use alloc::{boxed::Box, rc::Rc, sync::Arc};

use super::AsTerm;

/// The counted pointer that a subterm is directly behind.
pub enum Counter<'t, T> {
    None,
    Rc(&'t Rc<T>),
    Arc(&'t Arc<T>),
}

impl<T> Clone for Counter<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Counter<'_, T> {}

/// A subterm, to read.
pub struct Link<'t, T> {
    pub node: &'t T,
    pub counter: Counter<'t, T>,
    /// Whether a pointer on the way from its parent has other owners.
    pub is_shared: bool,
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

impl<'t, T> Link<'t, T> {
    #[inline]
    pub(crate) fn to(node: &'t T) -> Self {
        Self { node, counter: Counter::None, is_shared: false }
    }

    /// Another owner of the subterm, if it is counted.
    #[inline]
    pub(crate) fn counted(&self) -> Option<Counted<T>> {
        match self.counter {
            Counter::None => None,
            Counter::Rc(pointer) => Some(Counted::Rc(Rc::clone(pointer))),
            Counter::Arc(pointer) => Some(Counted::Arc(Arc::clone(pointer))),
        }
    }

    #[inline]
    pub(crate) fn share(&self) -> Option<Handle<T>> {
        self.counted().map(Handle::from)
    }
}

/// An owner of a subterm, which fits in registers.
pub enum Counted<T> {
    Rc(Rc<T>),
    Arc(Arc<T>),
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

impl<'t, T: Clone> Place<'t, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unshared(self) -> &'t mut T {
        match self {
            Self::Plain(node) => node,
            Self::Rc(pointer) => Rc::make_mut(pointer),
            Self::Arc(pointer) => Arc::make_mut(pointer),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn node_mut(&mut self) -> &mut T {
        match self {
            Self::Plain(node) => node,
            Self::Rc(pointer) => Rc::make_mut(pointer),
            Self::Arc(pointer) => Arc::make_mut(pointer),
        }
    }

    pub(crate) fn put(self, handle: Handle<T>) {
        match (self, handle) {
            (Self::Rc(place), Handle::Rc(pointer)) => *place = pointer,
            (Self::Arc(place), Handle::Arc(pointer)) => *place = pointer,
            (place, handle) => *place.unshared() = handle.into_node(),
        }
    }
}

impl<T> Handle<T> {
    #[inline]
    pub(crate) fn node(&self) -> &T {
        match self {
            Self::Owned(node) => node,
            Self::Rc(pointer) => pointer,
            Self::Arc(pointer) => pointer,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn into_node(self) -> T
    where
        T: Clone,
    {
        match self {
            Self::Owned(node) => node,
            Self::Rc(pointer) => Rc::unwrap_or_clone(pointer),
            Self::Arc(pointer) => Arc::unwrap_or_clone(pointer),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn into_rc(self) -> Rc<T>
    where
        T: Clone,
    {
        if let Self::Rc(pointer) = self { pointer } else { Rc::new(self.into_node()) }
    }

    #[inline]
    pub fn into_arc(self) -> Arc<T>
    where
        T: Clone,
    {
        if let Self::Arc(pointer) = self { pointer } else { Arc::new(self.into_node()) }
    }

    /// The node, if this is its last owner.
    pub(crate) fn into_unique(self) -> Option<T> {
        match self {
            Self::Owned(node) => Some(node),
            Self::Rc(pointer) => Rc::into_inner(pointer),
            Self::Arc(pointer) => Arc::into_inner(pointer),
        }
    }
}

/// The type of a field that holds one term.
pub trait Holder: AsTerm + Sized {
    const IS_RC: bool = false;

    fn hold(handle: Handle<Self::Term>) -> Self;

    /// A term overrides these two, and keeps its pointer.
    #[inline]
    fn hold_in_rc(handle: Handle<Self::Term>) -> Rc<Self> {
        Rc::new(Self::hold(handle))
    }

    #[inline]
    fn hold_in_arc(handle: Handle<Self::Term>) -> Arc<Self> {
        Arc::new(Self::hold(handle))
    }
}

macro_rules! holders {
    ($($pointer:ident, $is_rc:literal, |$handle:ident| $hold:expr;)*) => {$(
        impl<P: Holder> Holder for $pointer<P> {
            const IS_RC: bool = $is_rc;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn hold($handle: Handle<P::Term>) -> Self {
                $hold
            }
        }
    )*};
}

holders! {
    Box, false, |handle| Box::new(P::hold(handle));
    Rc, true, |handle| P::hold_in_rc(handle);
    Arc, false, |handle| P::hold_in_arc(handle);
}

impl<T: AsTerm<Term = T>> AsTerm for Handle<T> {
    type Term = T;
    type Matcher = T::Matcher;

    #[inline]
    fn as_term(&self) -> &T {
        self.node()
    }
}

impl<T: AsTerm<Term = T>> Holder for Handle<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hold(handle: Self) -> Self {
        handle
    }
}

/// What a derive names, so that it needs no `alloc`.
pub type InRc<T> = Rc<T>;
pub type InArc<T> = Arc<T>;
