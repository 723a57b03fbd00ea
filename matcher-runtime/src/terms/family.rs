//! A reference to any of several types that hold one another, for `anywhere` and hashing.
//!
//! A derive sees one type, and the names of the others. So a reference to any member is a nest of
//! [`Either`]s, in the order of those names, and each member says which of them it holds:
//!
//! ```text
//! family(Expr, Stmt)    F = Either<&Expr, &Stmt>    Block([s, t]).expand(…)  gives  Right(s), Right(t)
//! ```

use super::{Head, Node, Term};
use crate::engine::Either;
use crate::matchers::NodeId;

/// A reference to a member of the family `F`.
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

    /// A node may begin with one of another member, so this has the member's number.
    fn id(self) -> NodeId;
}

impl<T: Term> Headed for &T {
    #[inline]
    fn head(self) -> Head {
        T::head(self)
    }

    #[inline]
    fn id(self) -> NodeId {
        Node::id(self)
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
            Self::Right(right) => {
                let [address, member] = right.id();
                [address, member + 1]
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Kin<F>(pub F);

impl<F: Expand<F> + Headed> Node for Kin<F> {
    type Item = F;

    #[inline]
    fn item(self) -> F {
        self.0
    }

    #[inline]
    fn head(self) -> Head {
        self.0.head()
    }

    #[inline]
    fn id(self) -> NodeId {
        self.0.id()
    }

    #[inline]
    fn children(self, visit: &mut impl FnMut(Self)) {
        self.0.expand(&mut |child| visit(Self(child)));
    }
}

/// Picks one member out of a nest.
pub trait Select<F> {
    type Member;

    fn select(any: F) -> Result<Self::Member, F>;
}

pub struct Only;
pub struct First;
pub struct Later<S>(core::marker::PhantomData<S>);

impl<F> Select<F> for Only {
    type Member = F;

    #[inline]
    fn select(any: F) -> Result<F, F> {
        Ok(any)
    }
}

impl<L, R> Select<Either<L, R>> for First {
    type Member = L;

    #[inline]
    fn select(any: Either<L, R>) -> Result<L, Either<L, R>> {
        if let Either::Left(left) = any { Ok(left) } else { Err(any) }
    }
}

impl<L, R, S: Select<R>> Select<Either<L, R>> for Later<S> {
    type Member = S::Member;

    #[inline]
    fn select(any: Either<L, R>) -> Result<S::Member, Either<L, R>> {
        if let Either::Right(right) = any {
            S::select(right).map_err(Either::Right)
        } else {
            Err(any)
        }
    }
}
