//! Equality modulo associativity and commutativity.
//!
//! Associative nodes are flattened, and the operands of commutative ones are paired off:
//!
//! ```text
//! (a + b) + c  =  c + (b + a)        [a, b, c] against [c, b, a]
//! ```

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::operands::visit_backwards;
use super::{Node, Term, Typed, unfolded};
use crate::matchers::{Comparison, PAIRED_ON_THE_STACK, Pairing};

/// A term whose other fields can be compared.
#[diagnostic::on_unimplemented(message = "a field of `{Self}` has no equality")]
pub trait Zip: Term {
    /// Whether two nodes without laws have one variant and equal fields.
    fn zip<'t>(&'t self, other: &'t Self, comparison: &mut Comparison<'t>) -> bool;

    /// Whether it equals the identity of this associative variant.
    fn is_identity_of(&self, variant: usize) -> bool;
}

/// The same for a handle on a node.
pub trait Compare<'t>: Typed + 't {
    fn zip(self, other: Self, comparison: &mut Comparison<'t>) -> bool;
}

impl<'t, T: Zip> Compare<'t> for &'t T {
    #[inline]
    fn zip(self, other: Self, comparison: &mut Comparison<'t>) -> bool {
        T::zip(self, other, comparison)
    }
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
pub fn equal_terms<'t, N: Compare<'t>>(left: N, right: N) -> bool {
    left.head().variant == right.head().variant
        && Comparison::decide(|comparison| equal_nodes(left, right, comparison))
}

#[inline]
fn equal_nodes<'t, N: Compare<'t>>(left: N, right: N, comparison: &mut Comparison<'t>) -> bool {
    let has_laws = left.head().is_associative || left.head().is_commutative;
    if has_laws { equal_operands(left, right, comparison) } else { left.zip(right, comparison) }
}

/// The same for two subterms. The recursion goes through here, so that the first level can be
/// inlined into a scan.
#[inline(never)]
pub fn compare_terms<'t, N: Compare<'t>>(
    left: N,
    right: N,
    comparison: &mut Comparison<'t>,
) -> bool {
    // If two types share this function's address, they share its code, and so its answer.
    let function: fn(N, N, &mut Comparison<'t>) -> bool = compare_terms;
    let pair = move || [left.id()[0], right.id()[0], function as usize];
    left.head().variant == right.head().variant
        && comparison.descend(pair, move |comparison| equal_nodes(left, right, comparison))
}

/// The operands of a node, if they are few and not nested.
#[inline]
fn few_operands<N: Node>(node: N) -> Option<([N; PAIRED_ON_THE_STACK], usize)> {
    let (mut operands, mut count, mut is_flat) = ([node; PAIRED_ON_THE_STACK], 0, true);
    node.children(&mut |child| {
        is_flat &= !node.continues_in(child);
        operands[count % PAIRED_ON_THE_STACK] = child;
        count += 1;
    });
    (is_flat && count <= PAIRED_ON_THE_STACK).then_some((operands, count))
}

#[inline(never)]
fn equal_operands<'t, N: Compare<'t>>(left: N, right: N, comparison: &mut Comparison<'t>) -> bool {
    let is_commutative = left.head().is_commutative;
    if let (Some((ours, count)), Some((theirs, their_count))) =
        (few_operands(left), few_operands(right))
    {
        return equal_lists(is_commutative, (ours, theirs), (count, their_count), comparison);
    }
    let Some((ours, theirs)) = operands_backwards(left).zip(operands_backwards(right)) else {
        return unfolded::are_equal(left, right, |left, right| {
            comparison.settle(|comparison| compare_terms(left, right, comparison))
        });
    };
    let lens = (ours.len(), theirs.len());
    equal_lists(is_commutative, (ours, theirs), lens, comparison)
}

#[inline]
fn equal_lists<'t, N: Compare<'t>, L: AsRef<[N]> + 't>(
    is_commutative: bool,
    (ours, theirs): (L, L),
    lens: (usize, usize),
    comparison: &mut Comparison<'t>,
) -> bool {
    let equal = move |left: usize, right: usize, comparison: &mut Comparison<'t>| {
        compare_terms(ours.as_ref()[left], theirs.as_ref()[right], comparison)
    };
    if is_commutative {
        comparison.pair_off(Pairing::OneToOne, lens, equal)
    } else {
        lens.0 == lens.1 && (0..lens.0).all(|at| equal(at, at, comparison))
    }
}

/// Flattening may enter so many nodes before it looks for shared ones, and so many of those.
const NODES_BEFORE_SHARING_CHECK: usize = 1 << 10;

/// None if they come from nodes that are shared so often that there may be too many to list.
fn operands_backwards<N: Typed>(node: N) -> Option<Vec<N>> {
    let (mut operands, mut entered, mut seen) = (Vec::new(), 0, HashSet::new());
    let enters = |inner: N| {
        entered += 1;
        entered < NODES_BEFORE_SHARING_CHECK
            || seen.insert(inner.id())
            || entered < 2 * (NODES_BEFORE_SHARING_CHECK + seen.len())
    };
    visit_backwards(node, enters, |operand| operands.push(operand))?;
    Some(operands)
}
