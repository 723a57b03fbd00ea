//! A handle on a node, whatever holds it. The algorithms that only read a term are written on this.
//!
//! ```text
//! &Expr                        a term that owns its subterms
//! Placed { arena, id }         one in an arena
//! __Node(Left(&Expr))          any member of a family, which its derive declares
//! ```

use alloc::vec::Vec;

use super::{Head, Term};
use crate::collections::{Source, View};
use crate::matchers::NodeId;

pub trait Node: Copy {
    /// What a pattern gets of it.
    type Item: Copy;

    fn item(self) -> Self::Item;

    /// Two handles with one id are on one node.
    fn id(self) -> NodeId;

    fn head(self) -> Head;

    /// Visits the direct subterms, left to right.
    fn children(self, visit: &mut impl FnMut(Self));

    /// Whether the child only holds more operands of this node.
    #[inline]
    fn continues_in(self, child: Self) -> bool {
        self.head().has_part(child.head())
    }
}

/// A node of one type.
pub trait Typed: Node {
    /// What a view of operands is a view of.
    type Source: Source<Item = Self::Item>;

    fn listing(items: Vec<(usize, Self::Item)>) -> View<Self::Source>;
}

impl<T: Term> Node for &T {
    type Item = Self;

    #[inline]
    fn item(self) -> Self {
        self
    }

    #[inline]
    fn id(self) -> NodeId {
        [core::ptr::from_ref(self).addr(), 0]
    }

    #[inline]
    fn head(self) -> Head {
        T::head(self)
    }

    #[inline]
    fn children(self, visit: &mut impl FnMut(Self)) {
        super::members::children(self, visit);
    }
}

impl<'t, T: Term> Typed for &'t T {
    type Source = &'t [T];

    #[inline]
    fn listing(items: Vec<(usize, Self)>) -> View<&'t [T]> {
        View::whole(&[][..]).listing(items)
    }
}
