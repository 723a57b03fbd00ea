//! Equality modulo associativity and commutativity.
//!
//! Associative nodes are flattened, and the operands of commutative ones are paired off. Equality is
//! an equivalence, so any partner that fits will do, and no pairing is ever undone:
//!
//! ```text
//! (a + b) + c  =  c + (b + a)        [a, b, c] against [c, b, a]
//! ```

use alloc::{vec, vec::Vec};

use super::operands::visit_backwards;
use super::{Term, continues, same_variant};

/// How deep a comparison recurses, without allocating, before it moves to the heap.
const RECURSION: usize = 24;
/// How many operands it compares without allocating.
const FEW: usize = 8;

/// A term whose other fields can be compared.
#[diagnostic::on_unimplemented(message = "a field of `{Self}` has no equality")]
pub trait Zip: Term {
    /// Whether two nodes without laws have one variant and equal fields,
    /// where `equal` judges each pair of subterms.
    fn zip<'t>(
        &'t self,
        other: &'t Self,
        equal: &mut impl FnMut(&'t Self, &'t Self) -> bool,
    ) -> bool;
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
    same_variant(left, right) && equal_within(left, right, RECURSION)
}

#[inline]
fn equal_within<T: Zip>(left: &T, right: &T, depth: usize) -> bool {
    if depth == 0 {
        return equal_on_heap(left, right);
    }
    if has_laws(left) {
        return equal_operands(left, right, depth - 1);
    }
    left.zip(right, &mut |left, right| equal_deeper(left, right, depth - 1))
}

// The recursion goes through here, so that the first level can be inlined into a scan.
#[inline(never)]
fn equal_deeper<T: Zip>(left: &T, right: &T, depth: usize) -> bool {
    equal_within(left, right, depth)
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
fn equal_operands<T: Zip>(left: &T, right: &T, depth: usize) -> bool {
    if !same_variant(left, right) {
        return false;
    }
    let (Some((ours, count)), Some((mut theirs, their_count))) =
        (few_operands(left), few_operands(right))
    else {
        return equal_on_heap(left, right);
    };
    // Each partner that is found moves to the place of its operand.
    count == their_count
        && (0..count).all(|at| {
            let end = if left.head().is_commutative { count } else { at + 1 };
            let partner = (at..end).find(|&other| equal_within(ours[at], theirs[other], depth));
            partner.map(|partner| theirs.swap(at, partner)).is_some()
        })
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

/// The operands of two commutative nodes that have no partner yet. Equality is
/// an equivalence, so the first partner that fits will do.
struct Pairing<'t, T> {
    left: Vec<&'t T>,
    right: Vec<&'t T>,
    /// How many of `right` are yet to be tried with the last of `left`.
    untried: usize,
    /// The goals above this height belong to the current try.
    height: usize,
}

struct Comparison<'t, T> {
    goals: Vec<(&'t T, &'t T)>,
    pairings: Vec<Pairing<'t, T>>,
}

#[inline(never)]
fn equal_on_heap<T: Zip>(left: &T, right: &T) -> bool {
    if !same_variant(left, right) {
        return false;
    }
    let mut comparison = Comparison { goals: vec![(left, right)], pairings: Vec::new() };
    let mut holds = true;
    loop {
        let height = comparison.pairings.last().map_or(0, |pairing| pairing.height);
        holds = if holds && comparison.goals.len() > height {
            comparison.reduce_goal()
        } else if let Some(pairing) = comparison.pairings.pop() {
            comparison.end_try(pairing, holds)
        } else {
            return holds;
        };
    }
}

impl<'t, T: Zip> Comparison<'t, T> {
    /// Replaces the top goal with those on its subterms. False if it fails at once.
    fn reduce_goal(&mut self) -> bool {
        let Some((left, right)) = self.goals.pop() else { return true };
        if !has_laws(left) {
            return left.zip(right, &mut |left, right| {
                self.goals.push((left, right));
                true
            });
        }
        if !same_variant(left, right) {
            return false;
        }
        let is_commutative = left.head().is_commutative;
        let (left, right) = (operands_backwards(left), operands_backwards(right));
        if left.len() != right.len() {
            false
        } else if is_commutative {
            self.begin_try(Pairing { untried: right.len(), height: self.goals.len(), left, right })
        } else {
            self.goals.extend(left.into_iter().zip(right));
            true
        }
    }

    fn end_try(&mut self, mut pairing: Pairing<'t, T>, has_fitted: bool) -> bool {
        self.goals.truncate(pairing.height);
        if has_fitted {
            pairing.left.pop();
            pairing.right.remove(pairing.untried);
            pairing.untried = pairing.right.len();
        }
        self.begin_try(pairing)
    }

    /// False if an operand has run out of partners.
    fn begin_try(&mut self, mut pairing: Pairing<'t, T>) -> bool {
        let Some(&operand) = pairing.left.last() else { return true };
        let Some(untried) = pairing.untried.checked_sub(1) else { return false };
        pairing.untried = untried;
        self.goals.push((operand, pairing.right[untried]));
        self.pairings.push(pairing);
        true
    }
}
