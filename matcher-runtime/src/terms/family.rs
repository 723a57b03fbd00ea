//! Types that hold one another.
//!
//! A derive sees one type, and the names of the others. So it arranges them in a balanced tree, in the
//! order of those names, and a member is known by its path in that:
//!
//! ```text
//! family(Expr, Stmt)    a reference to any is an Either<&Expr, &Stmt>, and Stmt is at Second<Only>
//! ```

use core::marker::PhantomData;

use super::{Column, Head, Leaves, SubtermOrder, Term, Variants};
use crate::matchers::{LeafHasher, NodeId};
use crate::types::Either;

pub struct Only;
pub struct First<P>(PhantomData<P>);
pub struct Second<P>(PhantomData<P>);

/// The members, as a tree of pairs.
pub trait Members {
    type Table<C: Column>: Default;

    const HAVE_WITH: bool;

    fn have_variant(name: u64) -> bool;
}

pub struct One<M>(PhantomData<fn() -> M>);

impl<M: Variants> Members for One<M> {
    type Table<C: Column> = C::Of<M>;

    const HAVE_WITH: bool = M::HAS_WITH;

    fn have_variant(name: u64) -> bool {
        M::variant_named(name).is_some()
    }
}

impl<L: Members, R: Members> Members for (L, R) {
    type Table<C: Column> = (L::Table<C>, R::Table<C>);

    const HAVE_WITH: bool = L::HAVE_WITH || R::HAVE_WITH;

    fn have_variant(name: u64) -> bool {
        L::have_variant(name) || R::have_variant(name)
    }
}

/// Members that have `M` at the path `P`.
#[diagnostic::on_unimplemented(
    message = "`{M}` is not in this family",
    note = "give each type in the list `#[derive(Matcher)]` and the same `#[matcher(family(…))]`",
    note = "a type that lacks a parameter of `Expr`, and so never holds one, lists it as `Expr<_>`"
)]
pub trait MemberAt<P, M>: Members {
    fn entry<C: Column>(table: &mut Self::Table<C>) -> &mut C::Of<M>;
}

/// A term whose family has `M` at the path `P`.
pub trait Holds<P, M>: Term {
    fn entry_of<C: Column>(table: &mut Self::Table<C>) -> &mut C::Of<M>;
}

/// A reference to any member, of which `M` is at the path `P`.
pub trait Among<P, M>: Sized {
    fn select(self) -> Option<M>;

    fn inject(member: M) -> Self;
}

impl<M: Variants> MemberAt<Only, M> for One<M> {
    #[inline]
    fn entry<C: Column>(table: &mut C::Of<M>) -> &mut C::Of<M> {
        table
    }
}

impl<M> Among<Only, M> for M {
    #[inline]
    fn select(self) -> Option<M> {
        Some(self)
    }

    #[inline]
    fn inject(member: M) -> M {
        member
    }
}

macro_rules! halves {
    ($($path:ident: $half:ident, $field:tt, $side:ident;)*) => {$(
        impl<P, M, L: Members, R: Members> MemberAt<$path<P>, M> for (L, R) where $half: MemberAt<P, M> {
            #[inline]
            fn entry<C: Column>(table: &mut Self::Table<C>) -> &mut C::Of<M> {
                $half::entry::<C>(&mut table.$field)
            }
        }

        impl<P, M, L, R> Among<$path<P>, M> for Either<L, R> where $half: Among<P, M> {
            #[inline]
            fn select(self) -> Option<M> {
                if let Self::$side(half) = self { half.select() } else { None }
            }

            #[inline]
            fn inject(member: M) -> Self {
                Self::$side($half::inject(member))
            }
        }
    )*};
}

halves! {
    First: L, 0, Left;
    Second: R, 1, Right;
}

/// A reference to one member, which knows its own path in `F`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not in this family",
    note = "give each type in the list `#[derive(Matcher)]` and the same `#[matcher(family(…))]`"
)]
pub trait Inject<F> {
    fn inject(self) -> F;
}

/// A reference to a member or a part.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not in this family",
    note = "give each type in the list `#[derive(Matcher)]` and the same `#[matcher(family(…))]`"
)]
pub trait Expand<F> {
    /// Visits the members directly inside.
    fn expand(self, visit: &mut impl FnMut(F));
}

impl<F, L: Expand<F>, R: Expand<F>> Expand<F> for Either<L, R> {
    #[inline]
    fn expand(self, visit: &mut impl FnMut(F)) {
        match self {
            Self::Left(left) => left.expand(visit),
            Self::Right(right) => right.expand(visit),
        }
    }
}

pub trait Headed: Copy {
    fn head(self) -> Head;

    fn id(self) -> NodeId;
}

impl<T: Variants> Headed for &T {
    #[inline]
    fn head(self) -> Head {
        T::head(self)
    }

    /// A node may begin with one of another member, so this has the member's number.
    #[inline]
    fn id(self) -> NodeId {
        [core::ptr::from_ref(self).addr(), T::NUMBER]
    }
}

impl<L: Headed, R: Headed> Headed for Either<L, R> {
    #[inline]
    fn head(self) -> Head {
        match self {
            Self::Left(left) => left.head(),
            Self::Right(right) => right.head(),
        }
    }

    #[inline]
    fn id(self) -> NodeId {
        match self {
            Self::Left(left) => left.id(),
            Self::Right(right) => right.id(),
        }
    }
}

/// The matcher of a member. `L` and `T` are lists of lifetimes and of types, as in `(A, (B, ()))`.
#[diagnostic::on_unimplemented(
    message = "the type of `{Self}` is in no family, and has no part",
    note = "give it `#[matcher(family(…))]`, or a variant with `#[matcher(flatten)]`"
)]
pub trait Applied<L, T> {
    /// Its type, with as many of those as it has parameters.
    type Term;
}

/// It stands for a member that has more parameters than the type at hand, which so cannot hold it.
pub enum Absent {}

impl Variants for Absent {
    const NUMBER: usize = usize::MAX;
    const HAS_ASSOCIATIVE: bool = false;
    const HAS_OPERANDS: bool = false;
    const HAS_PLAIN_SPARE: bool = false;
    const HAS_COUNTED_LISTS: bool = false;
    const HAS_WITH: bool = false;

    fn head(&self) -> Head {
        match *self {}
    }

    fn variant_named(_: u64) -> Option<usize> {
        None
    }

    fn spare(_: usize) -> Option<Self> {
        None
    }

    fn try_clone(&self) -> Option<Self> {
        None
    }
}

impl<F> Expand<F> for &Absent {
    fn expand(self, _: &mut impl FnMut(F)) {}
}

impl<L> Leaves<L> for Absent {
    fn hash_leaves(&self, _: &mut LeafHasher<'_>) -> SubtermOrder {
        SubtermOrder::Unknown
    }
}

/// A member, with a list of its type parameters in which each that it never compares is `()`.
/// A bound on the equality of another member would be circular, so a derive bounds these.
pub trait Compared {
    type Parameters;
}

impl Compared for Absent {
    type Parameters = ();
}

/// Such a list. Past its end it has `()`s.
pub trait Linked {
    type First: ?Sized;
    type Rest;
}

impl Linked for () {
    type First = ();
    type Rest = ();
}

impl<T: ?Sized, R> Linked for (*const T, R) {
    type First = T;
    type Rest = R;
}
