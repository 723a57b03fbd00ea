//! The steps that try each row of a slice pattern on each element, if the collection is unordered.
//!
//! They are a `!` that no state gets through. Each row goes on to the next at its last element:
//!
//! ```text
//! not { cons(all) → a;  not { not { row 1 on a };  note the misfit;  fail };  a is the last;  cons(all) → b;  … }
//! ```

use std::collections::BTreeMap;

use super::{Explainer, test};
use crate::analysis::flow::deciding;
use crate::analysis::picks;
use crate::analysis::rows::{is_first_row, rows};
use crate::emit::choice::is_own;
use crate::plan;
use crate::steps::{Choice, Effect, Operation, Search, Slot, Slots, Step, Test, each_block, needs};
use crate::tokens::render;
use crate::tree::{Method, Mode};

#[derive(Clone)]
pub struct Slice {
    /// The choice of each row, and its element's steps unless those read an earlier row.
    rows: Vec<(Choice, Option<Vec<Step>>)>,
    is_closed: bool,
}

/// The slice patterns in a plain search, by the slot of the first element.
pub fn slices(steps: &[Step]) -> BTreeMap<Slot, Slice> {
    let (mut steps, mut slices) = (steps.to_vec(), BTreeMap::new());
    each_block(&mut steps, &mut picks::fuse);
    each_block(&mut steps, &mut |steps| {
        slices.extend((0..steps.len()).filter_map(|at| slice(steps, at)))
    });
    slices
}

fn slice(steps: &[Step], first: usize) -> Option<(Slot, Slice)> {
    let rows = is_first_row(steps, first).then(|| rows(steps, first))?;
    let last = steps[rows.last()?.steps.start].choice()?.rest()?;
    let is_closed =
        steps.iter().filter_map(Step::choice).any(|end| end.method.is("nil") && end.atom == last);
    let rows = rows.into_iter().filter_map(|row| {
        let (choice, own) =
            (steps[row.steps.start].choice()?, &steps[row.steps.start + 1..row.steps.end]);
        let earlier: Slots = steps[first..row.steps.start].iter().flat_map(Step::writes).collect();
        let is_apart = needs(own, &Slots::new()).is_disjoint(&earlier)
            && !deciding(own).contains(&choice.rest()?);
        Some((choice.clone(), is_apart.then(|| own.to_vec())))
    });
    let slice = Slice { rows: rows.collect(), is_closed };
    (is_closed || slice.rows.len() > 1).then_some((slice.rows[0].0.parts[0], slice))
}

/// Whether a choice is on a target of its own, and not on the rest that another has left.
fn begins_pattern(choice: &Choice) -> bool {
    choice.opens || !(choice.method.is_of_collections() || matches!(choice.method, Method::Run(_)))
}

/// The atom whose matcher a step asks for an equality.
fn compared(step: &Step) -> Option<Slot> {
    let Effect::Test(test @ (Test::Equals { .. } | Test::Any { .. })) = step.effect()? else {
        return None;
    };
    test.operands().first().copied()
}

/// Has each step that may run a user's code wait until the plain search is known to get there.
fn protect(steps: &mut Vec<Step>) {
    let is_reached = code!(__report.rows().is_reached());
    for mut step in std::mem::take(steps) {
        step.blocks_mut().iter_mut().for_each(protect);
        let runs_code = step.effect().is_some_and(|effect| {
            matches!(effect, Effect::Test(Test::Predicate { .. }))
                || effect.expression().is_some_and(|expression| !expression.is_inert())
        });
        steps.extend(match step.choice().filter(|choice| begins_pattern(choice)) {
            Some(choice) => {
                let is_own = is_own(choice, &code!(__read.0));
                Some(test(&[choice.atom], code!(#is_own || #is_reached)))
            }
            None if runs_code => Some(test(&[], is_reached.clone())),
            None => compared(&step).map(|atom| {
                test(&[atom], code!(__m::probe::literal(__read.0).is_plain() || #is_reached))
            }),
        });
        steps.push(step);
    }
}

impl Explainer<'_> {
    /// If this choice begins a slice, adds the steps that examine its rows. Gives the slot of its collection.
    pub(super) fn examine_rows(
        &mut self,
        &Choice { atom, ref parts, .. }: &Choice,
    ) -> Option<Slot> {
        let Slice { rows, is_closed } =
            self.slices.get(parts.first()?).filter(|_| self.state.negated.is_none())?.clone();
        let bag = self.compute(&[atom], code!(__m::explain::bagging(__read.0).bag(__read.0)));
        let mut location = self.location(atom);
        let visit = match location.visit {
            Some(outer) => {
                self.compute(&[bag, outer], code!(__report.visit(__read.0.exists(), *__read.1)))
            }
            None => self.compute(&[bag], code!(__report.visit(__read.0.exists(), __m::None))),
        };
        location.visit = Some(visit);
        self.state.locations.insert(atom, location);

        let texts = Vec::from_iter(rows.iter().map(|(choice, _)| render(&choice.item)));
        let (option, mut list) = (self.fresh(), self.fresh());
        let mut chain = vec![
            Step::generated(Effect::Assign {
                to: option,
                value: Operation::Code { reads: vec![bag], code: code!(__read.0.atom()) },
            }),
            Step::generated(Effect::Unwrap { option, content: list }),
        ];
        for (choice, own) in rows {
            let (rest, is_tried) = (choice.rest()?, own.is_some());
            chain.push(Step::Choose(Choice {
                atom: std::mem::replace(&mut list, rest),
                opens: false,
                ..choice
            }));
            chain.push(test(&[], code!(__report.rows().begins(#is_tried))));
            if let Some(own) = own.filter(|own| own.iter().any(Step::can_fail)) {
                chain.push(Step::Not(vec![
                    Step::Not(self.planned(own)),
                    test(&[], code!(__report.rows().does_not_fit())),
                ]));
            }
            chain.push(test(&[], code!(__report.rows().ends())));
        }
        chain.push(test(&[], code!(false)));
        let sum_up = code!({
            __report.sums_up(&[#(#texts),*], #is_closed, __read.0.elements(), |__element, __print| {
                __print(&__m::undecided!().describe(__element))
            });
            false
        });
        let is_blamed =
            test(&[visit, bag], code!(__report.examines(*__read.0, || __read.1.untried())));
        self.steps.push(Step::Not(vec![is_blamed, Step::Not(chain), test(&[bag], sum_up)]));
        Some(bag)
    }

    /// A row's steps, as a search of their own.
    fn planned(&mut self, mut steps: Vec<Step>) -> Vec<Step> {
        protect(&mut steps);
        let search = Search { steps, body: Vec::new(), read: Slots::new(), slots: self.slots };
        let search = plan::call(self.call, Mode::First, vec![search], true).arms.remove(0);
        self.slots = search.slots;
        search.steps
    }
}
