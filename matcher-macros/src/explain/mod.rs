//! The search that explains a failed assertion: the planned one, with a report before each step that can fail.
//!
//! A report has a **score**, which says how far into the pattern its step is. Most scores are one number,
//! the step's **rank**. In a run or a loop a later repetition is further, so there a score is a list:
//!
//! ```text
//! [1, { 2, 3 }*, 4]    1: [1]    2: [2, count, 2]    3: [2, count, 3]    4: [3]
//! ```
//!
//! The reports are added after the passes have run, so they change no plan.

mod locations;
mod reports;
mod rows;

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};

use self::locations::ShownLocation;
use self::rows::Slice;
use crate::analysis::lineage::lineage;
use crate::plan;
use crate::steps::{Action, Effect, Mark, Operation, Search, Slot, Slots, Step, Test};
use crate::tree::{Call, Method, Mode};

/// `plain` is the arm as it is lowered with labels.
pub fn search(call: &Call, plain: Search) -> Search {
    let slices = rows::slices(&plain.steps);
    let mut search = plan::call(call, Mode::First, vec![plain], true).arms.remove(0);
    let mut explainer =
        Explainer { call, slices, slots: search.slots, steps: Vec::new(), state: State::default() };
    explainer.state.locations.insert(Slot::ROOT, ShownLocation::root());
    search.steps = explainer.block(std::mem::take(&mut search.steps));
    search
}

struct Explainer<'c> {
    call: &'c Call,
    /// By the slot of the first element.
    slices: BTreeMap<Slot, Slice>,
    slots: usize,
    /// Those of the block in progress.
    steps: Vec<Step>,
    state: State,
}

/// What is known at one position among the steps.
#[derive(Clone, Default)]
struct State {
    locations: BTreeMap<Slot, ShownLocation>,
    variables: Vec<(Ident, Slot)>,
    /// The location of what each variable is bound to.
    bound_at: BTreeMap<Slot, ShownLocation>,
    /// The rank of each repetition around, and the slot of its count.
    repetitions: Vec<(usize, Slot)>,
    /// That of the latest report.
    rank: usize,
    /// The repetition that has just ended. That it is too short, or leaves elements, says less than why it stopped.
    ended: Option<(usize, Slot)>,
    /// The atoms whose next step has no report, since that of the choice before speaks for it.
    covered: Slots,
    /// Inside a `!`: the parts that it has chosen, each with the slot of a copy.
    negated: Option<Vec<(ShownLocation, Slot)>>,
}

/// A step that only checks where a repetition has ended. Its rank is one of that repetition's, below the others.
#[derive(Clone, Copy)]
enum RepetitionEnd {
    Count,
    Leftover,
}

/// The slots that a piece of generated code reads.
#[derive(Default)]
struct Reads(Vec<Slot>);

impl Reads {
    /// An expression for a reference to the slot.
    fn of(&mut self, slot: Slot) -> TokenStream {
        self.0.push(slot);
        let number = syn::Index::from(self.0.len() - 1);
        code!(__read.#number)
    }
}

/// A test on these slots, which are in `__read`.
fn test(reads: &[Slot], code: TokenStream) -> Step {
    Step::generated(Effect::Test(Test::Code { reads: reads.into(), code }))
}

/// The pattern of a `|` or a `!`, given one of its blocks.
fn written(block: &[Step]) -> Option<&TokenStream> {
    block.iter().rev().find_map(|step| match step.effect()? {
        Effect::Mark(Mark::Written(pattern)) => Some(pattern),
        _ => None,
    })
}

impl Explainer<'_> {
    fn fresh(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots - 1)
    }

    /// Adds a step that fills a new slot from these, which are in `__read`.
    fn compute(&mut self, reads: &[Slot], code: TokenStream) -> Slot {
        let to = self.fresh();
        self.steps.push(Step::generated(Effect::Assign {
            to,
            value: Operation::Code { reads: reads.into(), code },
        }));
        to
    }

    /// The steps, with reports and the steps that those need.
    fn block(&mut self, steps: Vec<Step>) -> Vec<Step> {
        let outer = std::mem::take(&mut self.steps);
        for (at, step) in steps.iter().cloned().enumerate() {
            let following = &steps[at + 1..];
            match step {
                Step::Act(action) => self.action(action),
                Step::Choose(choice) => self.choice(choice, following),
                Step::Or(branches) => self.alternatives(branches),
                Step::Not(inner) => self.negation(inner),
                Step::Repeat(body) => self.repetition(body),
                Step::ClosureEnd => self.steps.push(step),
            }
        }
        std::mem::replace(&mut self.steps, outer)
    }

    fn action(&mut self, action: Action) {
        self.report_action(&action);
        if let Effect::Assign {
            to,
            value: Operation::Bind { name, .. } | Operation::NewSequence { name },
        } = &action.effect
        {
            self.state.variables.retain(|(known, _)| known != name);
            self.state.variables.push((name.clone(), *to));
        }
        if let Effect::Assign { to, value: Operation::Bind { atom, .. } } = action.effect {
            self.state.bound_at.insert(to, self.location(atom));
        }
        self.locate_action(action);
    }

    /// The atom that a `|` or a `!` is on, given one of its blocks.
    fn subject(&self, block: &[Step]) -> Option<Slot> {
        let mut read = block.iter().flat_map(|step| {
            step.choice().map_or_else(|| step.reads(), |choice| Slots::from([choice.atom]))
        });
        read.find(|slot| self.state.locations.get(slot).is_some_and(|location| location.is_atom))
    }

    /// The alternatives begin at one rank, so the one that gets furthest is blamed. If all fail at
    /// once, it is the whole `|`.
    fn alternatives(&mut self, branches: Vec<Vec<Step>>) {
        let before = self.state.clone();
        if let Some(pattern) = branches.first().and_then(|first| written(first)) {
            self.report_alternatives(pattern, self.subject(&branches[0]));
        }
        let (mut blocks, mut ends, own_rank) = (Vec::new(), Vec::new(), self.state.rank);
        for branch in branches {
            self.state = before.clone();
            blocks.push(self.block(branch));
            ends.push(std::mem::take(&mut self.state));
        }
        self.steps.push(Step::Or(blocks));
        let merge = |mut all: State, other: State| {
            all.variables.retain(|variable| other.variables.contains(variable));
            for (ours, theirs) in
                [(&mut all.locations, &other.locations), (&mut all.bound_at, &other.bound_at)]
            {
                ours.retain(|slot, location| {
                    theirs.get(slot).map(|theirs| location.merge(theirs)).is_some()
                });
            }
            State {
                rank: all.rank.max(other.rank).max(own_rank),
                ended: None,
                negated: before.negated.clone(),
                ..all
            }
        };
        self.state = ends.into_iter().reduce(merge).unwrap_or_default();
    }

    /// A `!` fails if a state gets through it, so its one report is at its end.
    fn negation(&mut self, inner: Vec<Step>) {
        let (mut before, pattern) = (self.state.clone(), written(&inner).cloned());
        let is_closed_map =
            inner[0].choice().is_some_and(|first| matches!(first.method, Method::Entry));
        let subject = self.subject(&inner);
        let outer = std::mem::take(&mut self.steps);
        self.state.negated = Some(Vec::new());
        let copy = subject.filter(|_| before.negated.is_none()).map(|atom| (atom, self.keep(atom)));
        let inner = self.block(inner);
        self.steps.extend(inner);
        let chosen = std::mem::replace(&mut self.state.negated, before.negated.clone());
        if let Some(pattern) = pattern {
            self.report_negation(&pattern, copy, &chosen.unwrap_or_default(), is_closed_map);
        }
        (before.rank, before.ended) = (self.state.rank, None);
        self.state = before;
        let inner = std::mem::replace(&mut self.steps, outer);
        self.steps.push(Step::Not(inner));
    }

    fn repetition(&mut self, body: Vec<Step>) {
        let step = Step::Repeat(body.clone());
        for list in &step.reads() & &step.writes() {
            self.locate_repeated(list, lineage(&body, list).input() == Some(list.into()));
        }
        let count = self.compute(&[], code!(0_usize));
        self.state.rank += 1;
        let (before, own) = (self.state.clone(), (self.state.rank, count));
        self.state.repetitions.push(own);
        (self.state.rank, self.state.ended) = (RepetitionEnd::Leftover as usize, None);
        let mut body = self.block(body);
        let code = code!(*__read.0 + __m::usize::from(__report.enters_repetitions()));
        body.push(Step::generated(Effect::Assign {
            to: count,
            value: Operation::Code { reads: vec![count], code },
        }));
        self.steps.push(Step::Repeat(body));
        self.state = State { ended: Some(own), ..before };
    }

    /// An expression for the blame, if a state that gets to the next step is the furthest so far.
    /// `bonus` is added to the rank.
    fn reach(
        &mut self,
        location: &ShownLocation,
        ending: Option<RepetitionEnd>,
        bonus: &TokenStream,
        reads: &mut Reads,
    ) -> TokenStream {
        let ended = self.state.ended.filter(|_| ending.is_some());
        if ended.is_none() {
            (self.state.rank, self.state.ended) = (self.state.rank + 1, None);
        }
        let rank = ended.and(ending).map_or(self.state.rank, |ending| ending as usize);
        let outer =
            Vec::from_iter(self.state.repetitions.iter().chain(&ended).map(|&(rank, count)| {
                let count = reads.of(count);
                code!(#rank, *#count,)
            }));
        let visit = location.visit.map_or(code!(__m::None), |visit| {
            let visit = reads.of(visit);
            code!(*#visit)
        });
        let reach = code!(__report.reaches(&[#(#outer)* #rank #bonus], #visit));
        match self.state.repetitions.is_empty() {
            true => reach,
            false => code!(if __report.enters_repetitions() { #reach } else { __m::None }),
        }
    }
}
