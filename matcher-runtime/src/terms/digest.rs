//! A hash of a term that agrees with its equality, so that a join can look terms up.
//!
//! It adds the hashes of a node's operands, which no law can change. It looks only a few levels down.

use core::hash::{BuildHasher, Hasher};

use hashbrown::DefaultHashBuilder;

use super::{Node, Term};
use alloc::vec::Vec;

const LEVELS: usize = 4;
/// The operands of a node that has more are left out.
const OPERANDS: usize = 1 << 10;

pub fn digest<T: Term>(node: &T, seed: &DefaultHashBuilder) -> u64 {
    digest_to(node, seed, LEVELS)
}

fn digest_to<T: Term>(node: &T, seed: &DefaultHashBuilder, levels: usize) -> u64 {
    let mut hasher = seed.build_hasher();
    hasher.write_usize(node.head().variant);
    if node.hash_leaves(&mut hasher) && levels > 0 {
        let (mut sum, mut count, mut parts, mut next) = (0_u64, 0, Vec::new(), Some(node));
        while let Some(part) = next.filter(|_| count <= OPERANDS) {
            part.children(&mut |child| {
                if node.continues_in(child) {
                    parts.push(child);
                } else {
                    (sum, count) =
                        (sum.wrapping_add(digest_to(child, seed, levels - 1)), count + 1);
                }
            });
            next = parts.pop();
        }
        hasher.write_u64(if count <= OPERANDS { sum } else { 0 });
    }
    hasher.finish()
}
