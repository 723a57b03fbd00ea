//! A subterm of any member of a family, for the walks that only read. They keep these on the heap.

use alloc::vec::Vec;
use core::ops::ControlFlow::{Break, Continue};

use super::remembering::AnyPointer;
use crate::terms::{Column, Flow, Head, Link, Member, Reader, Term, casts};

pub(super) trait AnyNode<T: Term> {
    /// That of its type in the family.
    fn number(&self) -> usize;
    fn head(&self) -> Head;

    fn as_term(&self) -> Option<Link<'_, T>>;

    fn list<'t>(&'t self, subterms: &mut dyn FnMut(AnyLink<'t, T>));
    fn clone_into(&self, clones: &mut T::Table<Clones>);
}

pub(super) struct Clones;

impl Column for Clones {
    /// How to clone a node, if its type's own bounds may not say so, and the clone.
    type Of<M> = (Option<fn(&M) -> M>, Option<M>);
}

pub(super) struct AnyLink<'t, T: Term> {
    pub node: &'t dyn AnyNode<T>,
    /// The counted pointer that it is directly behind.
    pub pointer: Option<&'t dyn AnyPointer<T>>,
    pub is_in_shared_list: bool,
}

impl<T: Term> Clone for AnyLink<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Term> Copy for AnyLink<'_, T> {}

impl<'t, T: Term> AnyLink<'t, T> {
    pub fn new<M: Member<T>>(link: Link<'t, M>, is_in_shared_list: bool) -> Self {
        let pointer: Option<&dyn AnyPointer<T>> = match link {
            Link::Plain(_) => None,
            Link::Rc(pointer) => Some(pointer),
            Link::Arc(pointer) => Some(pointer),
        };
        Self { node: link.node(), pointer, is_in_shared_list }
    }

    /// The subterm, if it is a `T`.
    pub fn as_term(self) -> Option<Link<'t, T>> {
        self.pointer.map_or_else(|| self.node.as_term(), |pointer| pointer.as_term())
    }
}

impl<T: Term, M: Member<T>> AnyNode<T> for M {
    fn number(&self) -> usize {
        M::NUMBER
    }

    fn clone_into(&self, clones: &mut T::Table<Clones>) {
        let (clone, copy) = M::entry::<Clones>(clones);
        *copy = clone.map(|clone| clone(self)).or_else(|| self.try_clone());
    }

    fn head(&self) -> Head {
        M::head(self)
    }

    fn as_term(&self) -> Option<Link<'_, T>> {
        casts::<M, T>().map(|casts| (casts.link)(Link::Plain(self)))
    }

    fn list<'t>(&'t self, subterms: &mut dyn FnMut(AnyLink<'t, T>)) {
        let _ = self.read_subterms(&mut EachLink(|link| (subterms(link), Continue(())).1));
    }
}

struct EachLink<F>(F);

impl<'t, T: Term + 't, M: Member<T>, F: FnMut(AnyLink<'t, T>) -> Flow> Reader<'t, T, M>
    for EachLink<F>
{
    #[inline]
    fn read<N: Member<T>>(&mut self, link: Link<'t, N>, is_in_shared_list: bool) -> Flow {
        self.0(AnyLink::new(link, is_in_shared_list))
    }
}

/// Whether some direct subterm is in a shared list, or if not `only_shared`, whether there is any.
struct Any {
    only_shared: bool,
}

impl<'t, T: Term, M: Member<T>> Reader<'t, T, M> for Any {
    #[inline]
    fn read<N: Member<T>>(&mut self, _: Link<'t, N>, is_in_shared_list: bool) -> Flow {
        if is_in_shared_list || !self.only_shared { Break(()) } else { Continue(()) }
    }
}

#[inline]
pub(super) fn has_subterms<T: Term, M: Member<T>>(node: &M) -> bool {
    node.read_subterms(&mut Any { only_shared: false }).is_break()
}

#[inline]
pub(super) fn has_shared_list<T: Term, M: Member<T>>(node: &M) -> bool {
    M::HAS_COUNTED_LISTS && node.read_subterms(&mut Any { only_shared: true }).is_break()
}

/// How many nodes a clone of it copies.
pub(crate) fn size<T: Term>(node: &impl Member<T>) -> usize {
    let (mut pending, mut next, mut size) = (Vec::new(), Some(node as &dyn AnyNode<T>), 0);
    while let Some(node) = next {
        node.list(&mut |link| {
            pending.extend((link.pointer.is_none() && !link.is_in_shared_list).then_some(link.node))
        });
        (size, next) = (size + 1, pending.pop());
    }
    size
}
