//! Compares two associative nodes whose operands are too many to list, since they share subterms.
//!
//! Sixty nodes can be a sum of 2⁶⁰ operands. So each class of equal operands gets a random affine map,
//! and a node gets the composition of its children's maps, once. If the operands commute, the maps are
//! translations, which do too. Equal nodes always get equal maps, and others only by a negligible chance.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::Typed;

/// So many maps, each with a random modulus of 63 bits, stand for a node.
const MAPS: usize = 3;

/// Each is `x ↦ ax + b`.
type Fingerprint = [(u128, u128); MAPS];

pub(super) fn are_equal<N: Typed>(
    left: N,
    right: N,
    mut are_equal: impl FnMut(N, N) -> bool,
) -> bool {
    let hasher = DefaultHashBuilder::default();
    let random = |seed: (usize, usize, u8)| u128::from(hasher.hash_one(seed) >> 1);
    let moduli: [u128; MAPS] = core::array::from_fn(|map| random((0, map, 0)) | 1 << 62 | 1);
    let compose = |outer: Fingerprint, inner: Fingerprint| -> Fingerprint {
        core::array::from_fn(|map| {
            let ((a, b), (c, d)) = (outer[map], inner[map]);
            (a * c % moduli[map], (a * d + b) % moduli[map])
        })
    };
    let (mut classes, mut prints) = (Vec::<N>::new(), HashMap::<_, Fingerprint>::new());
    let mut pending = alloc::vec![(left, false), (right, false)];
    while let Some((node, has_children_done)) = pending.pop() {
        let mut print = [(1, 0); MAPS];
        if prints.contains_key(&node.id()) {
            continue;
        } else if !left.continues_in(node) {
            let class =
                classes.iter().position(|&known| are_equal(known, node)).unwrap_or(classes.len());
            classes.extend((class == classes.len()).then_some(node));
            let factor = |map| if left.head().is_commutative { 1 } else { random((class, map, 1)) };
            print = core::array::from_fn(|map| (factor(map), random((class, map, 2))));
        } else if has_children_done {
            node.children(&mut |child| print = compose(print, prints[&child.id()]));
        } else {
            pending.push((node, true));
            node.children(&mut |child| pending.push((child, false)));
            continue;
        }
        prints.insert(node.id(), print);
    }
    prints[&left.id()] == prints[&right.id()]
}
