//! Segments that start at one place in a list have the same first elements. If those fail their tests, the search
//! tries no other end for the segment:
//!
//! ```text
//! [.., tag @ ['<', .., '>'] @ .., ..]     where there is no `<`, the segment has one end and not n
//! ```

use super::sites::{Memo, PositionKind};
use crate::analysis::flow::{is_test, values_read};
use crate::steps::{Slots, Step, begins_tied};

pub fn memo(steps: &[Step], site: usize) -> Option<Memo> {
    let join = steps[site].choice().filter(|join| site > 0 && join.method.is("join"))?;
    let shape = &join.hints.as_ref()?.prefix;
    (shape.max.is_none() && shape.segments.is_empty()).then_some(())?;
    // Each prefix that is tried has so many elements.
    let (mut list, mut left) = (*join.parts.first()?, shape.min);
    let (mut varying, mut first, mut end) = (Slots::from_iter(join.writes()), None, None);
    for (at, step) in steps.iter().enumerate().skip(site + 1) {
        let cons = step.choice().filter(|it| it.method.is("cons") && it.atom == list && left > 0);
        let mut reads = values_read(step);
        if let Some(cons) = cons {
            reads.remove(&list);
            if !reads.is_disjoint(&varying) {
                break;
            }
            (list, left, first) = (cons.rest()?, left - 1, first.or(Some(at)));
            varying.insert(list);
        } else if first.is_some() && reads.is_disjoint(&varying) {
            end = (is_test(step) && !begins_tied(&steps[at + 1..])).then_some(at + 1).or(end);
        } else if first.is_some() && (step.can_fail() || step.branches()) {
            break;
        } else {
            varying.extend(step.writes());
        }
    }
    Some(Memo::new(PositionKind::FirstElements(first?), site, site..end?))
}
