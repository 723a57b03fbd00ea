//! Hash join: lets a choice that goes through one collection many times look its values up.
//!
//! In `[.., Open(id), .., Close { id: #id }, ..]` the second element is compared with a value that reads
//! nothing of it. `reader` finds the steps that lead to such comparisons, and `question` writes them a
//! second time, with a hash in place of each.

mod into_groups;
mod items;
mod keys;
mod openings;
mod origins;
mod parts;
mod question;
mod reader;
mod segments;
mod writer;

use std::rc::Rc;

use self::question::{Inlining, Question};
use super::{Options, Planning};
use crate::steps::{
    Action, Choice, Effect, Mark, Operation, Slot, Slots, Step, Test, Value, each_block,
};
use crate::tree::{Method, RunStep};

/// So many joins of an arm are inlined, which is enough for a hand of cards. Each adds half a second to an
/// optimised build, and a search seldom gets to the later ones.
const INLINED_JOINS: usize = 5;

pub fn run(planning: &mut Planning<'_>) {
    let (options, has_many_arms) = (planning.options(), planning.has_many_arms);
    let wants_first = planning.wants_first();
    for (written, arm) in planning.call.arms.iter().zip(&mut planning.arms) {
        if !has_many_arms {
            openings::hoist(&mut arm.steps, &mut arm.slots);
        }
        let is_closed = written.template.is_none() && arm.steps.iter().all(Step::is_closed);
        let has_negation = |step: &Step| step.any(&|step| matches!(step, Step::Not(_)));
        let has_long_tests = !wants_first || arm.steps.iter().any(has_negation);
        let mut joiner =
            HashJoinPass { options, has_many_arms, is_closed, has_long_tests, joins: 0 };
        joiner.block(&mut arm.steps, &mut Vec::new());
        if joiner.joins > 0 {
            options.keep_memories(&mut arm.steps);
        }
        each_block(&mut arm.steps, &mut |steps| steps.iter_mut().for_each(hash_unordered));
    }
}

/// Gives a value that may be a collection the probes that hash its elements.
fn hash_unordered(step: &mut Step) {
    match step {
        Step::Act(Action { effect: Effect::Test(Test::Equals { value, probes, .. }), .. })
            if !matches!(value, Value::Literal(_)) =>
        {
            *probes = Some(code!(__m::undecided!().))
        }
        Step::Choose(choice) if choice.method.splits() => choice
            .sought
            .iter_mut()
            .for_each(|sought| sought.probes = Some(code!(__m::undecided!().))),
        _ => {}
    }
}

struct HashJoinPass {
    options: Options,
    has_many_arms: bool,
    /// Whether the arm is sure to use no variable from outside.
    is_closed: bool,
    /// Whether a word, or the tests of several elements, are worth an index. Up to the first result, and outside a `!`,
    /// Memo keeps their scans linear.
    has_long_tests: bool,
    joins: usize,
}

impl HashJoinPass {
    /// `before` has the steps that lead to the block.
    fn block(&mut self, steps: &mut Vec<Step>, before: &mut Vec<Step>) {
        let outer = before.len();
        for at in 0.. {
            let Some(step) = steps.get_mut(at) else { break };
            // Earlier repetitions lead to a loop's body too.
            let is_loop = matches!(step, Step::Repeat(_));
            before.extend(is_loop.then(|| step.clone()));
            step.blocks_mut().iter_mut().for_each(|block| self.block(block, before));
            self.join(steps, at, before);
            before.extend((!is_loop).then(|| steps[at].clone()));
        }
        before.truncate(outer);
    }

    fn join(&mut self, steps: &mut Vec<Step>, at: usize, before: &[Step]) -> Option<()> {
        let Choice { method, atom, .. } = steps[at].choice()?;
        let (may_be_repeated, is_repeated) = match method {
            // In a multiset, that is the next element that fits.
            Method::Run(RunStep::Element) => (true, false),
            // A run that has read each of its elements gains nothing by skipping them on the way back.
            Method::Run(_) => (false, before.last()?.repetition()?.jumps),
            _ => (self.options.is_scan, is_repeated(before, *atom, method.searches_tree())),
        };
        (may_be_repeated || is_repeated).then_some(())?;
        let allowed =
            keys::Allowed { copies: self.options.may_copy, long_tests: self.has_long_tests };
        let keys = keys::find(&steps[at..], before, allowed)?;
        let choice = steps[at].choice_mut()?;
        // An index of the elements that pass a test is not worth its code among many arms, or after a
        // segment whose written length leaves few places. Between the places of a scan, Memo serves as well.
        if !keys.has_value()
            && (self.has_many_arms || !is_repeated || choice.upper_bound().is_some())
        {
            return None;
        }
        let has_one_matcher = has_one_matcher(before, choice.atom);
        let in_closure = keys.steps_in_closure;
        choice.depends.extend(&keys.inputs);
        let inlining = match () {
            () if self.has_many_arms && self.is_closed && choice.additions.is_empty() => {
                Inlining::Pointer
            }
            () if self.has_many_arms || self.joins >= INLINED_JOINS => Inlining::Called,
            () => Inlining::Inlined,
        };
        let question =
            Question::new(keys, (before, choice), has_one_matcher, inlining, self.options);
        choice.additions.push(Rc::new(question));
        steps.insert(at + 1 + in_closure, Step::mark(Mark::Tie));
        self.joins += 1;
        Some(())
    }
}

/// What the results of a step are made of.
fn sources_of(step: &Step) -> Slots {
    step.choice().map_or_else(|| step.reads(), |choice| Slots::from([choice.atom]))
}

/// Whether the search may come to one collection or tree, or to parts of it, more than once.
fn is_repeated(before: &[Step], atom: Slot, is_tree: bool) -> bool {
    let mut sources = Slots::from([atom]);
    before.iter().rev().any(|step| {
        let given = &step.writes() & &sources;
        if !given.is_empty() {
            sources.extend(sources_of(step));
        }
        match step.choice() {
            Some(choice) => {
                given.is_empty()
                    || choice.method.splits()
                    || (is_tree && choice.method.searches_tree())
                    || choice.rest().is_some_and(|rest| given.contains(&rest))
            }
            None => step.branches(),
        }
    })
}

/// Whether no variable or constructor has a say in an atom's matcher.
fn has_one_matcher(before: &[Step], atom: Slot) -> bool {
    let mut sources = Slots::from([atom]);
    before.iter().rev().all(|step| {
        let given = &step.writes() & &sources;
        if given.is_empty() {
            return true;
        }
        sources = &sources - &given;
        // What comes before an `as` has no say.
        if let Some(Operation::Rematch { matcher, .. }) = step.operation() {
            return matcher.variables.is_empty();
        }
        sources.extend(sources_of(step));
        match (step, step.effect()) {
            (Step::Choose(choice), _) => {
                choice.method.splits() || given == Slots::from_iter(choice.rest())
            }
            (Step::Repeat(body), _) => given.iter().all(|&slot| has_one_matcher(body, slot)),
            (_, effect) => effect.is_some(),
        }
    })
}
