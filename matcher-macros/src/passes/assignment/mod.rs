//! Assignment: finds the element patterns of one collection, its **rows**, and what each reads.
//!
//! The rows are the elements of a slice pattern, or the repetitions of a `for`. In `[x, #x, #x, 7, ..]`
//! the last three depend on the first alone. So while `x` stays, they are a bipartite matching.

use std::ops::Range;

use proc_macro2::TokenStream;

use super::{Options, Planning};
use crate::analysis::flow::{Levels, deciding, is_test, signal};
use crate::analysis::lengths::is_among_few;
use crate::analysis::lineage::lineage;
use crate::analysis::rows::{Row, is_first_row, rows};
use crate::steps::{Effect, Hook, Mark, Operation, Slot, Slots, Step};
use crate::tokens::render;

pub fn run(planning: &mut Planning<'_>) {
    let options = planning.options();
    for arm in &mut planning.arms {
        AssignmentPass { options, count: 0 }.block(&mut arm.steps, None, true);
    }
}

struct AssignmentPass {
    options: Options,
    count: usize,
}

impl AssignmentPass {
    /// `assigned` is the first choice of a loop's body, if the loop's own assignment has its rows.
    fn block(&mut self, steps: &mut Vec<Step>, assigned: Option<usize>, is_arm: bool) {
        let mut signals = Vec::new();
        for at in 0..steps.len() {
            let found = match &steps[at] {
                Step::Repeat(_) => self.repetitions(steps, at),
                _ => (Some(at) != assigned).then(|| self.slice(steps, at, is_arm)).flatten(),
            };
            signals.extend(found.clone().map(|served| (served, self.count)));
            self.count += usize::from(found.is_some());
            for block in steps[at].blocks_mut() {
                self.block(
                    block,
                    found.as_ref().and_then(|_| block.iter().position(Step::branches)),
                    false,
                );
            }
        }
        let mut added = Vec::new();
        for (served, number) in signals {
            let reset = code!(__m::assignment::Reset<#number>);
            let around = code!(__m::sharing::<__m::assignment::Assignment<#number>, _, _>);
            added.push((
                served.start,
                vec![
                    Step::mark(Mark::Around(around, None)),
                    Step::mark(Mark::Signal(reset.clone())),
                ],
            ));
            added.push((served.end, signal(steps, served.end, reset)));
        }
        added.sort_by_key(|(at, _)| *at);
        for (at, new) in added.into_iter().rev() {
            steps.splice(at..at, new);
        }
    }

    /// Gives the steps that the assignment serves.
    fn slice(&self, steps: &mut [Step], at: usize, is_arm: bool) -> Option<Range<usize>> {
        let rows =
            (is_first_row(steps, at) && !is_among_few(&steps[at..])).then(|| rows(steps, at))?;
        // What a row learns is of use only to a row before it that it does not depend on.
        let learns = |&(number, row): &(usize, &Row)| {
            row.fixed_rows < number && steps[row.steps.clone()].iter().any(is_test)
        };
        let first = rows.iter().enumerate().filter(learns).map(|(_, row)| row.fixed_rows).min()?;
        let (last, _) = rows.iter().enumerate().rfind(learns)?;
        let (before, [Step::Choose(choice), ..]) = steps.split_at_mut(rows[first].steps.start)
        else {
            return None;
        };
        let (text, count) = (render(&choice.written), last + 1 - first);
        let most = code!(const { __m::assignment::longest_idle(#count) });
        let mode = match is_arm {
            true => self.options.idle_mode(&text, before, choice, most),
            false => self.options.mode(&text),
        };
        self.hook(steps, &rows, first..last + 1, (&mode, false));
        Some(rows[first].steps.start..rows[last].steps.end)
    }

    fn repetitions(&self, steps: &mut [Step], at: usize) -> Option<Range<usize>> {
        let is_nil = |step: &Step, list| {
            step.choice().is_some_and(|choice| choice.method.is("nil") && choice.atom == list)
        };
        let (counter, written) = (steps[at].counter()?, steps[at].writes());
        let [Step::Repeat(body), after @ ..] = &mut steps[at..] else { return None };
        let &Effect::Assign { to: list, value: Operation::Move { .. } } = body.last()?.effect()?
        else {
            return None;
        };
        let first = body.iter().position(Step::branches)?;
        let (rows, lineage) = (rows(body, first), lineage(body, list));
        // To tell positions, a set is listed anew, which gives its elements other ids.
        let has_positions =
            body.iter().any(|step| matches!(step.operation(), Some(Operation::Origin { .. })));
        let takes_one_each = !has_positions
            && lineage.input() == Some(list.into())
            && lineage.links.iter().rev().eq(rows.iter().map(|row| &row.steps.start));
        // Whether a row fits must not depend on an earlier repetition, or on what is left.
        let rests = rows
            .iter()
            .filter_map(|row| body[row.steps.start].choice()?.rest())
            .chain([list])
            .collect();
        let is_apart = |steps: &[Step]| deciding(steps).is_disjoint(&rests);
        let is_independent = (&deciding(body) & &written).is_subset(&Slots::from([counter, list]))
            && is_apart(&body[..first])
            && rows.iter().all(|row| is_apart(&body[row.steps.start + 1..row.steps.end]));
        if !takes_one_each
            || !is_independent
            || body[rows.last()?.steps.end..].iter().any(Step::can_fail)
        {
            return None;
        }
        let mode = self.options.mode(&render(&body[first].choice()?.written));
        self.hook(body, &rows, 0..rows.len(), (&mode, true));
        // Whether elements are left over does not depend on which were taken.
        Some(at..at + 2 + usize::from(after.get(1).is_some_and(|step| is_nil(step, list))))
    }

    fn hook(
        &self,
        steps: &mut [Step],
        rows: &[Row],
        hooked: Range<usize>,
        (mode, is_in_loop): (&TokenStream, bool),
    ) {
        let number = self.count;
        for own in hooked.clone() {
            let Row { steps: Range { start, .. }, fixed_rows, .. } = rows[own];
            let (levels, written): (_, Slots) = (
                Levels::before(steps, start),
                steps[start..].iter().flat_map(Step::writes).collect(),
            );
            // A variable that a row's own choice gives needs no mention: the rest changes with it.
            let is_apart = |slot: &&Slot| {
                !written.contains(slot)
                    && rows.iter().all(|row| row.steps.start + 1 != levels.of([**slot]))
            };
            let depends =
                rows[own + 1..hooked.end].iter().flat_map(|later| &later.inputs).filter(is_apart);
            let reads = if fixed_rows > hooked.start { own + 1 - fixed_rows } else { 0 };
            let Some(choice) = steps[start].choice_mut() else { continue };
            choice.depends.extend(depends);
            let hook = code!(__m::assignment::Row::<_, #number, #reads, #is_in_loop>(#mode));
            choice.hooks.push(Hook::new(hook));
        }
    }
}
