//! Makes one choice of a gap and the element after it.
//!
//! In `[.., x, ..]` the plain search cuts the list at each place, and takes the head of each rest.
//! A matcher that has `Pick` goes through the elements instead.

use crate::steps::{Choice, Step};
use crate::tree::{Gap, Method};

pub fn fuse(steps: &mut Vec<Step>) {
    steps.dedup_by(|next, step| {
        let (Step::Choose(gap), Step::Choose(element)) = (step, next) else { return false };
        let Method::Gap(Gap { if_unordered, precedes_element: true }) = gap.method else {
            return false;
        };
        *gap = Choice {
            method: Method::Pick(if_unordered),
            atom: gap.atom,
            opens: gap.opens,
            ..element.clone()
        };
        true
    });
}
