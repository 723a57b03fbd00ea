//! The element patterns of one slice pattern, its **rows**, and what each reads.

use std::ops::Range;

use super::flow::{Levels, deciding};
use crate::steps::{Slot, Slots, Step, Test, begins_tied};

pub struct Row {
    /// Its choice, and its element's pattern.
    pub steps: Range<usize>,
    /// What decides whether an element fits it, and how many of the rows that depends on.
    pub inputs: Slots,
    pub fixed_rows: usize,
}

/// The rows of the slice pattern that begins at this step.
pub fn rows(steps: &[Step], first: usize) -> Vec<Row> {
    let (mut rows, mut next) = (Vec::<Row>::new(), Some(first));
    while let Some(at) = next
        && let Some(choice) = steps[at].choice().filter(|choice| choice.method.takes_element())
        && let Some(rest) = choice.rest()
    {
        let takes_rest = |step: &Step| step.choice().is_some_and(|next| next.atom == rest);
        next = (at + 1..steps.len()).find(|&at| takes_rest(&steps[at]));
        let end = next.unwrap_or_else(|| own_pattern_end(steps, at, choice.parts[0]));
        let inputs = &deciding(&steps[at..end]) - &Slots::from([choice.atom]);
        let level = Levels::before(steps, at).of(inputs.iter().copied());
        let fixed_rows = match deciding(&steps[at + 1..end]).contains(&rest) {
            true => rows.len(),
            false => rows.iter().filter(|row| row.steps.start < level).count(),
        };
        rows.push(Row { steps: at..end, inputs, fixed_rows });
    }
    rows
}

/// Whether the choice at this position takes the first element of its slice pattern.
pub fn is_first_row(steps: &[Step], at: usize) -> bool {
    let mut earlier = steps[..at]
        .iter()
        .filter_map(Step::choice)
        .filter(|earlier| earlier.method.takes_element());
    steps[at]
        .choice()
        .is_some_and(|choice| earlier.all(|earlier| earlier.rest() != Some(choice.atom)))
}

/// The position after the last step that reads the element, short of the arm's guard.
fn own_pattern_end(steps: &[Step], choice: usize, element: Slot) -> usize {
    let (mut parts, mut end) = (Slots::from([element]), choice + 1);
    for (at, step) in steps.iter().enumerate().skip(choice + 1) {
        let is_on_arm = matches!(step.test(), Some(Test::Guard { is_on_arm: true, .. }));
        if begins_tied(&steps[end..]) {
            end = at + 1;
        } else if is_on_arm || step.choice().is_some_and(|next| !parts.contains(&next.atom)) {
            break;
        }
        if !step.reads().is_disjoint(&parts) {
            parts.extend(step.writes());
            end = at + 1;
        }
    }
    end
}
