//! Finds the elements after a gap where those begin a group or a run. In `[.., { p, q }, ..]` the gap has the keys
//! of `[.., p, q, ..]`, and in `[.., p+, ..]` those of `[.., p, ..]`.

use proc_macro2::Ident;

use crate::steps::{Choice, Effect, Mark, Operation, Slots, Step};
use crate::tokens::generated_at;
use crate::tree::{Method, RunStep};

/// The steps of a gap, as if those elements came next. They hold only up to their tests.
pub fn steps(steps: &[Step]) -> Option<Vec<Step>> {
    let mut rest = steps[0].choice().filter(|gap| gap.method.splits())?.rest()?;
    let (mut found, mut later) = (vec![steps[0].clone()], steps[1..].iter());
    // The lists that begin where `rest` does, and all else that the steps which are left out write.
    let (mut lists, mut hidden) = (Slots::from([rest]), Slots::new());
    while let Some(step) = later.next() {
        let on_list = step.choice().filter(|choice| lists.contains(&choice.atom));
        match (step, step.effect(), on_list) {
            (_, Some(Effect::Mark(Mark::Tie)), _) => {}
            (_, Some(Effect::Assign { to, value }), _) if converts(value, &lists) => {
                lists.insert(*to);
            }
            (_, _, Some(head)) if is_head(head) => {
                let method = Method::Named(Ident::new("cons", generated_at(head.span)));
                found.push(Step::Choose(Choice { method, atom: rest, ..head.plain() }));
                rest = *head.parts.get(1)?;
                hidden.extend(std::mem::replace(&mut lists, Slots::from([rest])));
            }
            // Only the first repetition is sure to be there, and its last step hands the list on.
            (Step::Repeat(body), ..) if is_needed_run(step) => {
                later = body[1..body.len() - 1].iter()
            }
            (Step::Repeat(_), ..) => break,
            _ if step.reads().is_disjoint(&(&lists | &hidden)) => found.push(step.clone()),
            _ if step.can_fail() || step.branches() => break,
            _ => (lists, hidden) = (&lists - &step.writes(), &hidden | &step.writes()),
        }
    }
    Some(found)
}

fn is_head(choice: &Choice) -> bool {
    choice.method.is("cons") || matches!(choice.method, Method::Run(RunStep::Element))
}

fn is_needed_run(step: &Step) -> bool {
    step.repetition().is_some_and(|run| run.is_needed && run.is_of_elements)
}

/// Whether an operation gives one of these lists in another form.
fn converts(operation: &Operation, lists: &Slots) -> bool {
    matches!(operation, Operation::Open { atom: from } | Operation::Move { from } | Operation::Convert { from, .. }
        if lists.contains(from))
}
