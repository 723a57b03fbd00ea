//! Counting: a greedy run of one-element tests counts forward, and gives elements back by position.
//!
//! ```text
//! ['0'..='9'*, …]    plain:    keeps a state for each digit, on the heap
//!                    counted:  finds the last digit, and then steps back
//! ```
//!
//! The states differ only in their position, if the run collects nothing. An element that fits in two
//! ways gives each result twice, so there it counts only if just the first result is wanted.

mod disjoint;
mod excluded;
mod jump;

use super::Planning;
use crate::steps::{Action, Effect, Mark, Repetition, Slot, Slots, Step, needs};
use crate::tree::{Method, RunStep};

pub fn run(planning: &mut Planning<'_>) {
    let (wants_first, options) = (planning.wants_first(), planning.options());
    let (may_copy, may_skip) = (options.may_copy, !planning.is_explained);
    for arm in &mut planning.arms {
        let mut pass = CountingPass { may_copy, may_skip, slots: &mut arm.slots, resumes: false };
        pass.block(&mut arm.steps, wants_first);
        if pass.resumes {
            options.keep_memories(&mut arm.steps);
        }
    }
}

struct CountingPass<'a> {
    may_copy: bool,
    /// Whether steps may be left out that the report of a failed assertion would name.
    may_skip: bool,
    slots: &'a mut usize,
    resumes: bool,
}

impl CountingPass<'_> {
    fn block(&mut self, steps: &mut Vec<Step>, wants_first: bool) {
        let mut later = std::mem::take(steps).into_iter();
        while let Some(mut step) = later.next() {
            let is_cut = step.wants_first();
            step.blocks_mut().iter_mut().for_each(|inner| self.block(inner, wants_first || is_cut));
            match step {
                Step::Or(mut once) if is_cut && is_only_a_run(&once[0][1..]) => {
                    let mut inner = once.remove(0).split_off(1);
                    inner.iter_mut().for_each(|step| set_end(step, RunStep::End));
                    steps.extend(inner);
                }
                _ => {
                    if let Some(Step::Repeat(body)) = steps.last_mut()
                        && let Some(repetition) = count(body, wants_first)
                    {
                        let end = match repetition.is_exact || ends_list(&step, later.as_slice()) {
                            true => RunStep::End,
                            false => self.ends(body, &step, later.as_slice()),
                        };
                        set_end(&mut step, end);
                        let precedes_value = jump::begins_with_value(later.as_slice());
                        if self.may_skip {
                            jump::add(body, precedes_value, self.may_copy, self.slots);
                            self.resumes |= resume(body);
                        }
                    }
                    steps.push(step);
                }
            }
        }
    }

    /// A run gives nothing back if it is followed by an element that it would not take.
    fn ends(&self, body: &[Step], end: &Step, later: &[Step]) -> RunStep {
        match next_element(end, later).filter(|_| self.may_skip) {
            Some((next, later)) if excluded::is_next_excluded(body, next, later) => RunStep::End,
            Some((next, later)) if disjoint::is_next_rejected(body, next, later) == Some(true) => {
                RunStep::EndIfScalar
            }
            _ => RunStep::Ends,
        }
    }
}

/// The slot of the element that follows the `end` of a run, and the steps after the one that takes it.
fn next_element<'s>(end: &Step, later: &'s [Step]) -> Option<(Slot, &'s [Step])> {
    let rest = end.choice()?.parts[0];
    let later = later.split(|step| step.writes().contains(&rest)).next()?;
    let at = later.iter().position(|step| step.choice().is_some_and(|it| it.atom == rest))?;
    let cons = later[at].choice().filter(|choice| choice.method.is("cons"))?;
    Some((*cons.parts.first()?, &later[at + 1..]))
}

/// Has a run that begins at one place after another remember which elements fit, unless it reads a variable.
fn resume(body: &mut [Step]) -> bool {
    let [
        Step::Act(Action { effect: Effect::Mark(Mark::Run(run)), .. }),
        Step::Choose(take),
        fits @ ..,
        _,
    ] = body
    else {
        return false;
    };
    let reads_only_the_element =
        needs(fits, &Slots::new()).iter().all(|slot| *slot == take.parts[0]);
    let resumes = run.follows_gap && !run.is_exact && reads_only_the_element;
    run.hook = resumes.then(|| code!(__m::counting::resuming));
    resumes
}

/// Whether the next test after the end of a run is that nothing is left. No shorter run passes that.
fn ends_list(end: &Step, later: &[Step]) -> bool {
    let is_harmless =
        |step: &&Step| step.effect().is_some_and(|it| !it.can_fail() && !it.runs_user_code());
    let next = later.iter().find(|step| !is_harmless(step)).and_then(Step::choice);
    next.is_some_and(|next| next.method.is("nil") && end.writes().contains(&next.atom))
}

fn set_end(step: &mut Step, end: RunStep) {
    if let Some(choice) = step
        .choice_mut()
        .filter(|choice| matches!(choice.method, Method::Run(RunStep::End | RunStep::Ends)))
    {
        choice.method = Method::Run(end);
    }
}

/// Marks the body of a run as counted, if it can be.
fn count(body: &mut [Step], wants_first: bool) -> Option<&Repetition> {
    let (first, steps) = body.split_first_mut()?;
    let Effect::Mark(Mark::Run(repetition)) = first.effect_mut()? else { return None };
    let has_one_way = || steps.iter().filter(|step| step.branches()).count() == 1;
    repetition.is_counted =
        repetition.is_of_elements && !repetition.collects && (wants_first || has_one_way());
    repetition.is_counted.then_some(repetition)
}

/// Whether the first way of these steps is the longest of one counted run.
fn is_only_a_run(steps: &[Step]) -> bool {
    let mut others = steps.iter().filter(|step| step.effect().is_none() || step.can_fail());
    others.next().and_then(Step::repetition).is_some_and(|run| run.is_counted)
        && others.count() == 1
}
