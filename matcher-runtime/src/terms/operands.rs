//! Flattening an associative node, and building one.

use alloc::vec::Vec;

use super::{Term, continues};
use crate::collections::View;

/// Visits a node's subterms from the last to the first. Those of an associative
/// node are its flattened operands.
#[inline]
pub(super) fn visit_backwards<'t, T: Term>(node: &'t T, mut visit: impl FnMut(&'t T)) {
    let mut pending = Vec::new();
    node.children(&mut |child| pending.push(child));
    while let Some(next) = pending.pop() {
        if continues(node, next) {
            next.children(&mut |child| pending.push(child));
        } else {
            visit(next);
        }
    }
}

/// The flattened operands of a node. `direct` holds its children, if they lie in a slice.
#[inline]
pub fn operands<'t, T: Term>(node: &'t T, direct: Option<&'t [T]>) -> View<&'t [T]> {
    match direct {
        Some(flat) if !flat.iter().any(|child| continues(node, child)) => View::new(flat),
        _ => {
            let mut listed = Vec::new();
            visit_backwards(node, |operand| listed.push((0, operand)));
            listed.reverse();
            listed.iter_mut().zip(0..).for_each(|((id, _), position)| *id = position);
            View::whole(&[][..]).listing(listed)
        }
    }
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
    let mut terms = owned(operands);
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
