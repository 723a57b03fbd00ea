//! Pairs off as many elements as it can. The search itself only needs to know whether all can be.

use alloc::{string::String, vec, vec::Vec};
use core::cell::Cell;

use hashbrown::HashMap;

use crate::matchers::Pairing;

/// How many pairs are compared at most, beyond those that print alike. It takes about a second.
const MOST_COMPARISONS: usize = 1 << 24;
pub(super) const UNTRIED: &str = "there are too many differences to try each pair";

/// Gives a left element a right one of its own, perhaps by moving others. `owners` has the left
/// element of each right one. False if there is no way.
pub(super) fn assign(
    left: usize,
    owners: &mut [Option<usize>],
    fits: impl Fn(usize, usize) -> bool,
) -> bool {
    // Each left element that could move, with the index of the one that would take its place, and that place.
    let (mut movers, mut is_seen) = (vec![(left, None)], vec![false; owners.len()]);
    for mover in 0.. {
        let Some(&(left, _)) = movers.get(mover) else { break };
        if let Some(free) =
            (0..owners.len()).find(|&right| owners[right].is_none() && fits(left, right))
        {
            let mut next = Some((mover, free));
            while let Some((mover, right)) = next {
                (owners[right], next) = (Some(movers[mover].0), movers[mover].1);
            }
            return true;
        }
        for (right, owner) in owners.iter().enumerate() {
            if let Some(owner) = owner.filter(|_| !is_seen[right] && fits(left, right)) {
                is_seen[right] = true;
                movers.push((owner, Some((mover, right))));
            }
        }
    }
    false
}

/// The positions of the elements that have no partner.
pub(super) struct Unpaired {
    pub extra: Vec<usize>,
    pub missing: Vec<usize>,
    pub is_certain: bool,
}

/// The elements are given as they print. Two that print alike are likely to be equal, so they are tried first.
pub(super) fn unpaired(
    pairing: Pairing,
    found: &[String],
    wanted: &[String],
    equal: &dyn Fn(usize, usize) -> bool,
) -> Unpaired {
    let mut by_text = HashMap::<&str, Vec<usize>>::new();
    found.iter().enumerate().rev().for_each(|(at, text)| by_text.entry(text).or_default().push(at));
    let mut owners = vec![None; found.len()];
    let mut missing = Vec::from_iter(0..wanted.len());
    missing.retain(|&value| {
        let partner = by_text
            .get_mut(wanted[value].as_str())
            .and_then(|alike| alike.pop_if(|&mut at| equal(at, value)));
        partner.map(|at| owners[at] = Some(value)).is_none()
    });

    let left = Cell::new(MOST_COMPARISONS);
    let equal = |at, value| left.replace(left.get().saturating_sub(1)) > 0 && equal(at, value);
    missing.retain(|&value| match pairing {
        _ if left.get() == 0 => true,
        Pairing::OneToOne => !assign(value, &mut owners, |value, at| equal(at, value)),
        Pairing::Covering => !(0..found.len()).any(|at| equal(at, value)),
    });
    let is_covered = |at| {
        pairing == Pairing::Covering
            && left.get() > 0
            && (0..wanted.len()).any(|value| equal(at, value))
    };
    let extra =
        Vec::from_iter((0..found.len()).filter(|&at| owners[at].is_none() && !is_covered(at)));
    Unpaired { extra, missing, is_certain: left.get() > 0 }
}
