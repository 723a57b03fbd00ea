//! Types that hold one another.
//!
//! A derive sees one type, and the names of the others. So a reference to any member is a nest of
//! [`Either`]s, in the order of those names, and each member says which of them it holds:
//!
//! ```text
//! family(Expr, Stmt)    F = Either<&Expr, &Stmt>    Block([s, t]).expand(…)  gives  Right(s), Right(t)
//! ```
//!
//! A type with subterms in tuples or maps is a family of one.

use alloc::vec::Vec;

use super::{Head, Node, Term};
use crate::engine::Either;
use crate::matchers::NodeId;

/// A reference to a member of the family `F`. It is `&` or `&mut`, as those in `F` are.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not in this family",
    note = "give each type in the list `#[derive(Matcher)]` and the same `#[matcher(family(…))]`"
)]
pub trait Member<F> {
    /// Visits the members directly inside. Gives whether one lies behind a pointer with other owners.
    /// A `&mut` passes over one with more than so many `owners`, and copies what is behind another.
    fn expand(self, owners: usize, visit: &mut impl FnMut(F)) -> bool;
}

impl<F, L: Member<F>, R: Member<F>> Member<F> for Either<L, R> {
    #[inline]
    fn expand(self, owners: usize, visit: &mut impl FnMut(F)) -> bool {
        match self {
            Self::Left(left) => left.expand(owners, visit),
            Self::Right(right) => right.expand(owners, visit),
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

impl<F: Member<F> + Headed> Node for Kin<F> {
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
        self.0.expand(1, &mut |child| visit(Self(child)));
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

/// Visits the nearest members of one type below a node, left to right, through those of other types.
/// Gives whether a pointer on the way has other owners.
#[inline]
pub fn nearest<S: Select<F>, F: Member<F>>(
    node: F,
    owners: usize,
    visit: &mut impl FnMut(S::Member),
) -> bool {
    let mut pending = Vec::new();
    let mut is_shared = node.expand(owners, &mut |child| {
        let waiting =
            if pending.is_empty() { S::select(child).map(&mut *visit).err() } else { Some(child) };
        pending.extend(waiting);
    });
    pending.reverse();
    while let Some(next) = pending.pop() {
        if let Err(other) = S::select(next).map(&mut *visit) {
            let older = pending.len();
            is_shared |= other.expand(owners, &mut |child| pending.push(child));
            pending[older..].reverse();
        }
    }
    is_shared
}
