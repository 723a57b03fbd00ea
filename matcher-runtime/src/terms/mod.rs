//! Terms: what `#[derive(Matcher)]` describes, and the algorithms on them.
//! Past a fixed depth each keeps its stack on the heap, so a term may be as deep as memory allows.

mod equality;
mod operands;
mod rewrite;
mod subterms;

use alloc::{boxed::Box, rc::Rc, sync::Arc};

pub use equality::{Zip, equal_terms, judge_terms, zip_all};
pub use operands::{Operand, build_pairs, build_vec, operands};
pub use rewrite::{Unsettled, rewrite};
pub use subterms::Subterms;

/// A tree that [`rewrite`] can walk. [`#[derive(Matcher)]`](crate::Matcher) implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a term",
    note = "add `#[derive(Matcher)]` to the type, and pass the term by value"
)]
pub trait Term: Sized {
    #[doc(hidden)]
    fn head(&self) -> Head;

    /// Visits the direct subterms, left to right.
    #[doc(hidden)]
    fn children<'t>(&'t self, visit: &mut impl FnMut(&'t Self));

    /// A direct subterm, and whether the way to it has a pointer with other owners.
    #[doc(hidden)]
    fn child(&self, position: usize) -> Option<(&Self, bool)>;

    #[doc(hidden)]
    fn child_mut(&mut self, position: usize) -> Option<&mut Self>
    where
        Self: Clone;
}

/// A node's variant, and the laws of its subterms.
#[derive(Clone, Copy)]
#[allow(missing_docs)] // Only expansions reach it.
pub struct Head {
    pub variant: usize,
    pub is_associative: bool,
    pub is_commutative: bool,
}

#[inline]
fn same_variant<T: Term>(left: &T, right: &T) -> bool {
    left.head().variant == right.head().variant
}

/// Whether the child only holds more operands of its parent.
#[inline]
fn continues<T: Term>(parent: &T, child: &T) -> bool {
    parent.head().is_associative && same_variant(parent, child)
}

/// A term, or a pointer to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the type that this matcher was derived for"
)]
#[allow(missing_docs)]
pub trait AsTerm {
    type Term;
    type Matcher;

    fn as_term(&self) -> &Self::Term;
}

macro_rules! look_through {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<P: AsTerm> AsTerm for $pointer {
            type Term = P::Term;
            type Matcher = P::Matcher;

            #[inline]
            fn as_term(&self) -> &P::Term {
                P::as_term(self)
            }
        }
    )*};
}

look_through!(&P, Box<P>, Rc<P>, Arc<P>);

/// Makes a pointer around a term.
#[inline]
pub fn wrap<T, P: core::ops::Deref<Target = T> + From<T>>(content: T) -> P {
    content.into()
}

/// A pointer whose content can be changed, if need be in a copy.
#[allow(missing_docs)]
pub trait Unshare: core::ops::Deref {
    fn unshare(&mut self) -> &mut Self::Target
    where
        Self::Target: Clone;

    fn is_shared(&self) -> bool;
}

impl<T> Unshare for Box<T> {
    #[inline]
    fn unshare(&mut self) -> &mut T {
        self
    }

    #[inline]
    fn is_shared(&self) -> bool {
        false
    }
}

macro_rules! counted {
    ($($pointer:ident),*) => {$(
        impl<T> Unshare for $pointer<T> {
            #[inline]
            fn unshare(&mut self) -> &mut T
            where
                T: Clone,
            {
                Self::make_mut(self)
            }

            #[inline]
            fn is_shared(&self) -> bool {
                Self::strong_count(self) > 1 || Self::weak_count(self) > 0
            }
        }
    )*};
}

counted!(Rc, Arc);
