//! Terms: what `#[derive(Matcher)]` describes, and the algorithms on them.
//! Past a fixed depth each keeps its stack on the heap, so a term may be as deep as memory allows.

mod arena;
mod digest;
mod equality;
mod family;
mod inheriting;
pub(crate) mod leaves;
mod members;
mod node;
mod operands;
mod part;
mod pointers;
mod subterms;
pub mod tree;
mod unfolded;

use alloc::{boxed::Box, rc::Rc, sync::Arc};

pub use arena::{Ids, Placed, Stored, ZipStored, placed};
pub use digest::{Digest, Leaves, SubtermOrder, digest};
pub use equality::{Zip, compare_terms, equal_terms, zip_all};
pub use family::{
    Absent, Among, Applied, Compared, Expand, First, Headed, Holds, Inject, Linked, MemberAt,
    Members, One, Only, Second,
};
pub use inheriting::{Concrete, Generic, Inherits, inherit, inherit_any, or_default};
pub(crate) use members::casts;
pub use members::{Column, Editor, Flow, Hint, Member, Reached, Reader, Variants};
pub use node::{Node, Typed};
pub(crate) use operands::balance;
pub use operands::{
    Operand, Splice, as_operands, build_pairs, build_vec, direct_operands, operands,
};
pub use part::{Part, PartMaker, PartSubterms, PartWays, PartZip};
pub use pointers::{Counted, Handle, Holder, Link, Place, Pointer};
#[cfg(feature = "serde_json")]
pub use subterms::Branching;
pub use subterms::Subterms;

/// A tree that [`rewrite`](crate::rewrite) can walk. [`#[derive(Matcher)]`](crate::Matcher) implements it.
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
    note = "add `#[derive(Matcher)]` to the type, and pass the term by value; terms in an arena cannot be rewritten",
    note = "for a type of another crate, search it with `Tree`, and take it apart with `match_take!`"
)]
pub trait Term: Member<Self> {
    /// One entry for each member of its family.
    #[doc(hidden)]
    type Table<C: Column>: Default;

    /// Whether some member has a variant whose constructor has a name with this hash.
    #[doc(hidden)]
    fn family_has_variant(name: u64) -> bool;

    #[doc(hidden)]
    const FAMILY_HAS_WITH: bool;

    #[doc(hidden)]
    const FAMILY_SIZE: usize;

    /// Gives a node whose head `has_operands` these, in place of a range. A binary one takes two.
    #[doc(hidden)]
    fn set_operands(
        &mut self,
        range: core::ops::Range<usize>,
        operands: alloc::vec::Vec<Handle<Self>>,
    ) where
        Self: Clone;
}

/// A node's variant, and the laws of its subterms.
#[derive(Clone, Copy)]
#[allow(missing_docs)] // Only expansions reach it.
pub struct Head {
    pub variant: usize,
    pub is_associative: bool,
    pub is_commutative: bool,
    /// Whether it is associative, or its one field is a `Vec` of its own type.
    pub has_operands: bool,
    /// Whether it has two fields, and not one `Vec`.
    pub is_binary: bool,
}

impl Head {
    /// Whether a subterm with that head only holds more operands of this node.
    #[inline]
    pub(crate) fn has_part(self, subterm: Self) -> bool {
        self.is_associative && self.variant == subterm.variant
    }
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
    note = "terms in an arena cannot be rewritten",
    note = "for a type of another crate, search it with `Tree`, and take it apart with `match_take!`"
)]
pub trait MatcherOf {
    type Term;
}
