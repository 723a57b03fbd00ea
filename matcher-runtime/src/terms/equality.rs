//! Equality modulo associativity and commutativity.
//!
//! Associative nodes are flattened, and the operands of commutative ones are paired off. Equality is
//! an equivalence, so any partner that fits will do, and no pairing is ever undone:
//!
//! ```text
//! (a + b) + c  =  c + (b + a)        [a, b, c] against [c, b, a]
//! ```

use alloc::vec::Vec;

use super::operands::visit_backwards;
use super::{Term, continues, same_variant};
use crate::matchers::{FEW, Judge, Pairing};

/// A term whose other fields can be compared.
#[diagnostic::on_unimplemented(message = "a field of `{Self}` has no equality")]
pub trait Zip: Term {
    /// Whether two nodes without laws have one variant and equal fields.
    fn zip<'t>(&'t self, other: &'t Self, judge: &mut Judge<'t>) -> bool;
}

/// Whether two fields have equally many parts, which are equal in order.
#[inline]
pub fn zip_all<I: ExactSizeIterator>(
    left: I,
    right: I,
    mut equal: impl FnMut(I::Item, I::Item) -> bool,
) -> bool {
    left.len() == right.len() && left.zip(right).all(|(left, right)| equal(left, right))
}

/// The equality of every derived matcher.
#[inline]
pub fn equal_terms<T: Zip>(left: &T, right: &T) -> bool {
    same_variant(left, right) && equal_nodes(left, right, &mut Judge::new())
}

#[inline]
fn equal_nodes<'t, T: Zip>(left: &'t T, right: &'t T, judge: &mut Judge<'t>) -> bool {
    if has_laws(left) { equal_operands(left, right, judge) } else { left.zip(right, judge) }
}

/// The same for two subterms. The recursion goes through here, so that the first level can be
/// inlined into a scan.
#[inline(never)]
pub fn judge_terms<'t, T: Zip>(left: &'t T, right: &'t T, judge: &mut Judge<'t>) -> bool {
    same_variant(left, right) && judge.descend(move |judge| equal_nodes(left, right, judge))
}

/// The operands of a node, if they are few and not nested.
#[inline]
fn few_operands<T: Term>(node: &T) -> Option<([&T; FEW], usize)> {
    let (mut operands, mut count, mut is_flat) = ([node; FEW], 0, true);
    node.children(&mut |child| {
        is_flat &= !continues(node, child);
        operands[count % FEW] = child;
        count += 1;
    });
    (is_flat && count <= FEW).then_some((operands, count))
}

#[inline(never)]
fn equal_operands<'t, T: Zip>(left: &'t T, right: &'t T, judge: &mut Judge<'t>) -> bool {
    let is_commutative = left.head().is_commutative;
    if let (Some((ours, count)), Some((theirs, their_count))) =
        (few_operands(left), few_operands(right))
    {
        return equal_lists(is_commutative, (ours, theirs), (count, their_count), judge);
    }
    let (ours, theirs) = (operands_backwards(left), operands_backwards(right));
    let lens = (ours.len(), theirs.len());
    equal_lists(is_commutative, (ours, theirs), lens, judge)
}

#[inline]
fn equal_lists<'t, T: Zip + 't, L: AsRef<[&'t T]> + 't>(
    is_commutative: bool,
    (ours, theirs): (L, L),
    lens: (usize, usize),
    judge: &mut Judge<'t>,
) -> bool {
    let equal = move |left: usize, right: usize, judge: &mut Judge<'t>| {
        judge_terms(ours.as_ref()[left], theirs.as_ref()[right], judge)
    };
    if is_commutative {
        judge.pair_off(Pairing::OneToOne, lens, equal)
    } else {
        lens.0 == lens.1 && (0..lens.0).all(|at| equal(at, at, judge))
    }
}

#[inline]
fn has_laws(node: &impl Term) -> bool {
    node.head().is_associative || node.head().is_commutative
}

fn operands_backwards<T: Term>(node: &T) -> Vec<&T> {
    let mut operands = Vec::new();
    visit_backwards(node, |operand| operands.push(operand));
    operands
}
