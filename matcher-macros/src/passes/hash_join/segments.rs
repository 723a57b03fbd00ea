//! Finds the length of the segment after a gap, so that the segment can be a key.
//!
//! ```text
//! [.., a @ ..(5), .., b @ ..(5), ..] if a == b     it is written there
//! [.., a @ ..(5), .., #a @ .., ..]                 it is written where the value is bound
//! [.., a @ ?digit*(4), .., #a @ .., ..]            it is the count of the run, or of the group's elements, that is bound
//! [.., a, .., ("-->" | #end) @ .., ..]             it is that of a constant
//! [.., a, .., [Close(#a), _] @ .., ..]             it is that of a slice pattern
//! ```

use crate::analysis::lineage::{Lineage, lineage};
use crate::analysis::value_lengths;
use crate::steps::{
    Choice, EarlyBounds, Expression, Hints, LengthSum, Operation, Slot, Step, Value,
};

/// A copy of a `join` that cuts off only such lengths, if they are few, and the same all through the search.
pub fn bounded(join: &Choice, before: &[Step], after: &[Step]) -> Option<Choice> {
    join.method.is("join").then_some(())?;
    let sought = join.sought.as_ref().map(|sought| &sought.value);
    let bounds = written(join).or_else(|| match sought {
        Some(&Value::Variable(_, variable)) => of_variable(variable, before),
        _ => of_pattern(join, after),
    })?;
    // The copy reads no rest, so that slot is free.
    let (to, span) = (join.rest().filter(|_| bounds.variables.is_empty())?, join.span);
    let hints = Hints {
        length: LengthSum { min: 0, max: Some(0), segments: vec![to] },
        written: Some(bounds.clone()),
        early_bounds: vec![EarlyBounds {
            to,
            bounds,
            after_elements: 0,
            is_of_values: false,
            span,
        }],
        prefix: LengthSum::default(),
        rest: LengthSum::default(),
        ignores_prefix: false,
        ignores_rest: true,
    };
    Some(Choice { hints: Some(hints), ..join.plain() })
}

fn is_fixed(bounds: &&Expression) -> bool {
    bounds.is_inert() && bounds.variables.is_empty() && bounds.has_upper_bound()
}

fn written(join: &Choice) -> Option<Expression> {
    join.upper_bound().filter(is_fixed).cloned()
}

/// The lengths of a segment that must equal a constant, or be a slice pattern without a rest.
fn of_pattern(join: &Choice, after: &[Step]) -> Option<Expression> {
    match join.hints.as_ref()?.prefix {
        LengthSum { min, max: Some(max), ref segments } if segments.is_empty() => {
            Some(Expression::between(min, max))
        }
        _ => value_lengths::bounds(after, join.parts[0]),
    }
}

/// The position of the last of these steps that writes a slot.
fn writer(slot: Slot, steps: &[Step]) -> Option<usize> {
    steps.iter().rposition(|step| step.writes().contains(&slot))
}

/// The lengths of a variable that is bound to a segment, a run or a group.
fn of_variable(variable: Slot, before: &[Step]) -> Option<Expression> {
    let bound_at = writer(variable, before)?;
    let &Operation::Bind { atom, .. } = before[bound_at].operation()? else { return None };
    let (step, before) = before[..=writer(atom, &before[..bound_at])?].split_last()?;
    match step.operation() {
        Some(&Operation::Taken { from, rest, ended: None }) => of_group([from, rest], before),
        Some(&Operation::Taken { from, .. }) => of_run(from, before),
        _ => written(step.choice().filter(|join| join.parts.first() == Some(&atom))?),
    }
}

/// The number of a group's items, if each is one element. `from` is its list, and `rest` what it leaves.
fn of_group([from, rest]: [Slot; 2], before: &[Step]) -> Option<Expression> {
    let group = &before[writer(from, before)? + 1..];
    let Lineage { root: (root, 0), links } = lineage(group, rest) else { return None };
    let is_element = |&link: &usize| group[link].choice().is_some_and(|it| it.method.is("cons"));
    (root == from.into() && links.iter().all(is_element))
        .then(|| Expression::between(links.len(), links.len()))
}

/// The count that is written on a greedy run, given its first state.
fn of_run(begun: Slot, before: &[Step]) -> Option<Expression> {
    let (begin, before) = before[..=writer(begun, before)?].split_last()?;
    let &Operation::Convert { argument: Some(count), .. } = begin.operation()? else { return None };
    let Operation::Bounds { bounds } = before[writer(count, before)?].operation()? else {
        return None;
    };
    Some(bounds).filter(is_fixed).cloned()
}
