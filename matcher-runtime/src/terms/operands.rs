//! Flattening an associative node, and building one.

use alloc::vec::Vec;

use super::{Node, Term, Typed};
use crate::collections::View;

/// Visits a node's subterms from the last to the first. Those of an associative node are its
/// flattened operands. It gives up if `enters` refuses one of the nodes that hold those.
#[inline]
pub(super) fn visit_backwards<N: Node>(
    node: N,
    mut enters: impl FnMut(N) -> bool,
    mut visit: impl FnMut(N),
) -> Option<()> {
    let mut pending = Vec::new();
    node.children(&mut |child| pending.push(child));
    while let Some(next) = pending.pop() {
        if node.continues_in(next) {
            enters(next).then(|| next.children(&mut |child| pending.push(child)))?;
        } else {
            visit(next);
        }
    }
    Some(())
}

/// The operands of a node whose children lie in a slice.
#[inline]
pub fn direct_operands<'t, T: Term>(node: &'t T, children: &'t [T]) -> View<&'t [T]> {
    if children.iter().any(|child| node.continues_in(child)) {
        operands(node)
    } else {
        View::new(children).of_variant(node.head().variant)
    }
}

/// The flattened operands of a node.
pub fn operands<N: Typed>(node: N) -> View<N::Source> {
    let mut listed = Vec::new();
    visit_backwards(node, |_| true, |operand| listed.push((0, operand.item())));
    listed.reverse();
    listed.iter_mut().zip(0..).for_each(|((id, _), position)| *id = position);
    N::listing(listed).of_variant(node.head().variant)
}

/// Any term as the operands of an associative variant: its own, none if it is the identity, or itself.
pub fn as_operands<N: Typed>(
    node: N,
    variant: Option<usize>,
    is_identity: impl FnOnce(usize) -> bool,
) -> View<N::Source> {
    let alone = || N::listing(alloc::vec![(0, node.item())]);
    match variant {
        Some(variant) if node.head().is_associative && node.head().variant == variant => {
            operands(node)
        }
        Some(variant) if is_identity(variant) => N::listing(Vec::new()).of_variant(variant),
        Some(variant) => alone().of_variant(variant),
        None => alone(),
    }
}

/// A derived matcher, for which the term `V` can stand for a segment of operands.
pub trait Splice<'v, V: ?Sized> {
    type Operands: crate::collections::Container;

    fn splice(&self, term: &'v V, variant: Option<usize>) -> Self::Operands;
}

/// A term, or a reference to one that is cloned.
#[diagnostic::on_unimplemented(
    message = "an operand is a `{T}`, or a reference to one that can be cloned, not `{Self}`"
)]
#[allow(missing_docs)] // Only expansions reach it.
pub trait Operand<T> {
    fn into_term(self) -> T;
}

impl<T: Term> Operand<T> for T {
    #[inline]
    fn into_term(self) -> T {
        self
    }
}

impl<T: Term + Clone> Operand<T> for &T {
    #[inline]
    fn into_term(self) -> T {
        self.clone()
    }
}

fn owned<T>(operands: impl IntoIterator<Item: Operand<T>>) -> Vec<T> {
    let operands = operands.into_iter();
    let mut terms = Vec::with_capacity(operands.size_hint().0);
    operands.for_each(|operand| terms.push(operand.into_term()));
    terms
}

/// A node that keeps its operands in a `Vec`.
pub fn build_vec<T>(
    operands: impl IntoIterator<Item: Operand<T>>,
    node: impl FnOnce(Vec<T>) -> T,
) -> Option<T> {
    let mut terms = owned(operands);
    if terms.len() < 2 { terms.pop() } else { Some(node(terms)) }
}

/// A tree of binary nodes. It is balanced, so that a derived `Clone` or `Drop` stays shallow.
pub fn build_pairs<T>(
    operands: impl IntoIterator<Item: Operand<T>>,
    node: impl Fn(T, T) -> T,
) -> Option<T> {
    balance(owned(operands), node)
}

pub(crate) fn balance<T>(mut terms: Vec<T>, node: impl Fn(T, T) -> T) -> Option<T> {
    while terms.len() > 1 {
        let mut level = terms.into_iter();
        terms = Vec::with_capacity(level.len().div_ceil(2));
        while let Some(left) = level.next() {
            terms.push(match level.next() {
                Some(right) => node(left, right),
                None => left,
            });
        }
    }
    terms.pop()
}
