//! Terms whose subterms are ids in an arena.

use alloc::vec::Vec;
use core::ops::Index;

use super::equality::Compare;
use super::{Head, Node, Typed};
use crate::collections::View;
use crate::collections::open::{Listed, Values};
use crate::matchers::{Comparison, NodeId};

/// A node in an arena. `#[matcher(id = …)]` implements it.
pub trait Stored {
    type Id: Copy;

    fn head(&self) -> Head;

    /// Visits the direct subterms, left to right.
    fn children(&self, visit: &mut impl FnMut(Self::Id));
}

/// One whose other fields can be compared.
#[diagnostic::on_unimplemented(message = "a field of `{Self}` has no equality")]
pub trait ZipStored: Stored {
    /// As in `Zip`.
    fn zip<'t, A: Index<Self::Id, Output = Self> + ?Sized>(
        &'t self,
        other: &'t Self,
        arena: &'t A,
        comparison: &mut Comparison<'t>,
    ) -> bool;
}

pub struct Placed<'a, A: ?Sized, T, I> {
    arena: &'a A,
    pub(super) node: &'a T,
    id: I,
}

impl<A: ?Sized, T, I: Copy> Clone for Placed<'_, A, T, I> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<A: ?Sized, T, I: Copy> Copy for Placed<'_, A, T, I> {}

#[inline]
pub fn placed<A: Index<I, Output = T> + ?Sized, T, I: Copy>(
    arena: &A,
    id: I,
) -> Placed<'_, A, T, I> {
    Placed { arena, node: &arena[id], id }
}

impl<A: Index<I, Output = T> + ?Sized, T: Stored<Id = I>, I: Copy> Node for Placed<'_, A, T, I> {
    type Item = I;

    #[inline]
    fn item(self) -> I {
        self.id
    }

    #[inline]
    fn id(self) -> NodeId {
        [core::ptr::from_ref(self.node).addr(), core::ptr::from_ref(self.arena).addr()]
    }

    #[inline]
    fn head(self) -> Head {
        self.node.head()
    }

    #[inline]
    fn children(self, visit: &mut impl FnMut(Self)) {
        self.node.children(&mut |id| visit(placed(self.arena, id)));
    }
}

/// The source of a view of ids.
pub type Ids<I> = Listed<I, Values>;

impl<A: Index<I, Output = T> + ?Sized, T: Stored<Id = I>, I: Copy> Typed for Placed<'_, A, T, I> {
    type Source = Ids<I>;

    #[inline]
    fn listing(items: Vec<(usize, I)>) -> View<Ids<I>> {
        View::whole(Listed::NOTHING).listing(items)
    }
}

impl<'t, A: Index<I, Output = T> + ?Sized, T: ZipStored<Id = I>, I: Copy + 't> Compare<'t>
    for Placed<'t, A, T, I>
{
    #[inline]
    fn zip(self, other: Self, comparison: &mut Comparison<'t>) -> bool {
        self.node.zip(other.node, self.arena, comparison)
    }
}
