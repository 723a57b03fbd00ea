//! Opens a collection before the choices that it does not depend on.
//!
//! A collection that can only be iterated is copied into a list when it is opened. In `([.., a, ..], [..,
//! #a, ..])` the plain search would copy the second one for each `a`, and each index would serve one
//! lookup.

use crate::steps::{Action, Effect, Operation, Slot, Step};

pub fn hoist(steps: &mut Vec<Step>, slots: &mut usize) {
    for at in (0..steps.len()).rev() {
        // An `if let` on an outer variable is the same wherever it is.
        if let Some(Effect::Assign { value: Operation::Evaluate { target }, to }) =
            steps[at].effect()
            && target.variables.is_empty()
            && target.is_inert()
            && is_opened(&steps[at + 1..], *to)
            && let Some(first) = steps[..at].iter().position(|step| step.effect().is_none())
        {
            steps[first..=at].rotate_right(1);
        }
    }
    let mut made = vec![Slot::ROOT];
    let mut at = 0;
    while let Some(step) = steps.get(at) {
        at += 1;
        if step.effect().is_some() {
            made.extend(step.writes());
            continue;
        }
        let (span, writes) = (step.choice().map(|choice| choice.span), step.writes());
        for atom in std::mem::replace(&mut made, writes.into_iter().collect()) {
            let is_written_again = steps[at - 1..].iter().any(|step| step.writes().contains(&atom));
            if !is_written_again && is_opened(&steps[at..], atom) {
                let to = Slot(std::mem::replace(slots, *slots + 1));
                redirect(&mut steps[at..], atom, to);
                let effect = Effect::Assign { to, value: Operation::Open { atom } };
                steps.insert(
                    at - 1,
                    Step::act(effect, span.unwrap_or_else(proc_macro2::Span::call_site)),
                );
                at += 1;
            }
        }
    }
}

fn is_opened(steps: &[Step], atom: Slot) -> bool {
    let opens = |step: &Step| match step.choice() {
        Some(choice) => choice.opens && choice.atom == atom,
        None => matches!(step.operation(), Some(Operation::Open { atom: other }) if *other == atom),
    };
    steps.iter().any(|step| step.any(&opens))
}

fn redirect(steps: &mut [Step], from: Slot, to: Slot) {
    for step in steps {
        match step {
            Step::Choose(choice) if choice.opens && choice.atom == from => {
                (choice.atom, choice.opens) = (to, false)
            }
            Step::Act(Action {
                effect: Effect::Assign { value: Operation::Open { atom }, .. },
                ..
            }) if *atom == from => *atom = to,
            _ => step.blocks_mut().iter_mut().for_each(|block| redirect(block, from, to)),
        }
    }
}
