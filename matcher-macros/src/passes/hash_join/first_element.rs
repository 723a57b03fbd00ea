//! Finds the element after a gap where that begins a group or a run. In `[.., { p, q }, ..]` and `[.., p+, ..]`,
//! the gap has the keys of `[.., p, ..]`.

use proc_macro2::Ident;

use crate::steps::{Choice, Effect, Mark, Operation, Slots, Step};
use crate::tokens::generated_at;
use crate::tree::{Method, RunStep};

/// The steps of a gap, as if that element came next. They hold only up to its tests.
pub fn steps(steps: &[Step]) -> Option<Vec<Step>> {
    let rest = steps[0].choice().filter(|gap| gap.method.splits())?.rest()?;
    let (mut lists, mut found) = (Slots::from([rest]), vec![steps[0].clone()]);
    for (at, step) in steps.iter().enumerate().skip(1) {
        let (head, tests) = match (step, step.effect()) {
            (_, Some(Effect::Assign { to, value })) if converts(value, &lists) => {
                lists.insert(*to);
                continue;
            }
            (Step::Choose(cons), _) if cons.method.is("cons") => (cons, &steps[at + 1..]),
            (Step::Repeat(body), _) if step.repetition()?.is_needed => {
                let head = body
                    .get(1)?
                    .choice()
                    .filter(|it| matches!(it.method, Method::Run(RunStep::Element)))?;
                (head, &body[2..])
            }
            _ if lists.is_disjoint(&step.reads()) && !matches!(step, Step::Repeat(_)) => {
                found.push(step.clone());
                continue;
            }
            _ => return None,
        };
        lists.contains(&head.atom).then_some(())?;
        let method = Method::Named(Ident::new("cons", generated_at(head.span)));
        found.push(Step::Choose(Choice { method, atom: rest, ..head.plain() }));
        let is_of_element = |step: &&Step| {
            !step.reads().contains(&head.parts[1])
                && !matches!(step.effect(), Some(Effect::Mark(Mark::Tie)))
        };
        found.extend(tests.iter().take_while(is_of_element).cloned());
        return Some(found);
    }
    None
}

/// Whether an operation gives one of these lists in another form.
fn converts(operation: &Operation, lists: &Slots) -> bool {
    matches!(operation, Operation::Open { atom: from } | Operation::Move { from } | Operation::Convert { from, .. }
        if lists.contains(from))
}
