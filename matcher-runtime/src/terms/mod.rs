//! Terms: what `#[derive(Matcher)]` describes, and the algorithms on them.
//! Past a fixed depth each keeps its stack on the heap, so a term may be as deep as memory allows.

mod arena;
mod detaching;
mod digest;
mod equality;
mod family;
mod node;
mod operands;
mod pointers;
mod rewrite;
mod subterms;
mod unfolded;

use alloc::{boxed::Box, rc::Rc, sync::Arc};

pub use arena::{Ids, Placed, Stored, ZipStored, placed};
pub use digest::{Digest, Leaves, SubtermOrder, digest};
pub use equality::{Zip, equal_terms, judge_terms, zip_all};
pub use family::{First, Kin, Later, Member, Only, Select, nearest};
pub use node::{Node, Typed};
pub use operands::{
    Operand, Splice, as_operands, build_pairs, build_vec, direct_operands, operands,
};
pub use pointers::{Counted, Counter, Handle, Holder, InArc, InRc, Link, Place};
pub use rewrite::{Unsettled, rewrite};
pub use subterms::Subterms;

/// A tree that [`rewrite`] can walk. [`#[derive(Matcher)]`](crate::Matcher) implements it.
///
/// ```
/// use matcher_runtime::{Matcher, Rules, Term, rules};
///
/// #[derive(Clone, Debug, PartialEq, Matcher)]
/// enum Path { Here, Up(Box<Path>) }
///
/// fn tidy<T: Term + Clone>(term: T, rules: impl Rules<T>) -> T {
///     rules.bottom_up(term)
/// }
///
/// assert_eq!(tidy(Path::Up(Path::Here.into()), rules!(PathMatcher { up(rest) => rest })), Path::Here);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a term",
    note = "add `#[derive(Matcher)]` to the type, and pass the term by value; terms in an arena cannot be rewritten"
)]
pub trait Term: Sized {
    /// Whether it has `child` and `child_mut`. If not, it has `shares_subterms`.
    #[doc(hidden)]
    const HAS_POSITIONS: bool;
    #[doc(hidden)]
    const HAS_ASSOCIATIVE: bool;

    /// Whether some variant has no field, some field is ignored, and some has a matcher of its own.
    #[doc(hidden)]
    const HAS_UNIT: bool;

    #[doc(hidden)]
    const HAS_IGNORED: bool;

    #[doc(hidden)]
    const HAS_WITH: bool;

    #[doc(hidden)]
    fn head(&self) -> Head;

    /// The variant whose constructor has a name with this hash.
    #[doc(hidden)]
    fn variant_named(name: u64) -> Option<usize>;

    /// The subterm that is this argument of that constructor, if it is one term behind a pointer.
    #[doc(hidden)]
    fn argument(&self, _name: u64, _number: usize) -> Option<Link<'_, Self>> {
        None
    }

    /// Its position, if it is always what the constructor gives.
    #[doc(hidden)]
    fn position(name: u64, number: usize) -> Option<usize>;

    /// The operands of an associative node, if they are a `Vec<Self>`.
    #[doc(hidden)]
    fn operands_mut(&mut self) -> Option<&mut alloc::vec::Vec<Self>> {
        None
    }

    /// Visits the nearest subterms of its own type, left to right.
    #[doc(hidden)]
    #[inline]
    fn children<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        self.links(&mut |link| visit(link.node));
    }

    /// The same with their pointers.
    #[doc(hidden)]
    fn links<'t>(&'t self, visit: &mut impl FnMut(Link<'t, Self>)) {
        let is_shared = self.shares_subterms();
        Term::children(self, &mut |node| visit(Link { node, counter: Counter::None, is_shared }));
    }

    /// A node with no subterm, if one can be made from nothing.
    #[doc(hidden)]
    fn spare() -> Option<Self>;

    #[doc(hidden)]
    fn child(&self, _position: usize) -> Option<Link<'_, Self>> {
        None
    }

    #[doc(hidden)]
    fn child_mut(&mut self, _position: usize) -> Option<Place<'_, Self>>
    where
        Self: Clone,
    {
        None
    }

    #[doc(hidden)]
    fn shares_subterms(&self) -> bool {
        false
    }

    /// With positions, it passes over those that are shared. Without, it copies them.
    #[doc(hidden)]
    fn children_mut<'t>(&'t mut self, visit: &mut impl FnMut(&'t mut Self));

    /// Without positions, it copies only those that have at most so many owners.
    #[doc(hidden)]
    #[inline]
    fn children_within<'t>(&'t mut self, _owners: usize, visit: &mut impl FnMut(&'t mut Self)) {
        self.children_mut(visit);
    }

    #[doc(hidden)]
    #[inline]
    fn unique_children_mut<'t>(&'t mut self, visit: &mut impl FnMut(&'t mut Self)) {
        self.children_within(1, visit);
    }
}

/// A node's variant, and the laws of its subterms.
#[derive(Clone, Copy)]
#[allow(missing_docs)] // Only expansions reach it.
pub struct Head {
    pub variant: usize,
    pub is_associative: bool,
    pub is_commutative: bool,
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

/// The matcher of a term without parameters.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not say which terms these rules are for",
    label = "use a derived matcher; for a type with parameters, write `rules!(Expr<T> as ExprMatcher {{ … }})`",
    note = "terms in an arena cannot be rewritten"
)]
pub trait MatcherOf {
    type Term;
}
