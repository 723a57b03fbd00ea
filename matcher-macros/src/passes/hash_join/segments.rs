//! Finds the length of the segment after a gap, so that the segment can be a key.
//!
//! ```text
//! [.., a @ ..(5), .., b @ ..(5), ..] if a == b     it is written there
//! [.., a @ ..(5), .., #a @ .., ..]                 it is written where the value is bound
//! [.., a, .., ("-->" | #end) @ .., ..]             it is that of a constant
//! [.., a, .., [Close(#a), _] @ .., ..]             it is that of a slice pattern
//! ```

use crate::analysis::value_lengths;
use crate::steps::{
    Choice, EarlyBounds, Expression, Hints, LengthSum, Operation, Slot, Step, Value,
};

/// A copy of a `join` that cuts off only such lengths, if they are few, and the same all through the search.
pub fn bounded(join: &Choice, before: &[Step], after: &[Step]) -> Option<Choice> {
    join.method.is("join").then_some(())?;
    let bounds = written(join).or_else(|| match join.sought.as_ref().map(|it| &it.value) {
        Some(&Value::Variable(_, variable)) => written(binder(variable, before)?),
        _ => of_pattern(join, after),
    })?;
    let hints = Hints {
        length: LengthSum { min: 0, max: Some(0), segments: vec![bounds.to] },
        written: Some(bounds.bounds.clone()),
        early_bounds: vec![bounds],
        prefix: LengthSum::default(),
        rest: LengthSum::default(),
        ignores_prefix: false,
        ignores_rest: true,
    };
    Some(Choice { hints: Some(hints), ..join.plain() })
}

fn written(join: &Choice) -> Option<EarlyBounds> {
    let bounds = join.upper_bound().filter(|it| it.is_inert() && it.variables.is_empty())?.clone();
    let to = *join.hints.as_ref()?.length.segments.first()?;
    Some(EarlyBounds { to, bounds, after_elements: 0, is_of_values: false, span: join.span })
}

/// The lengths of a segment that must equal a constant, or be a slice pattern without a rest.
fn of_pattern(join: &Choice, after: &[Step]) -> Option<EarlyBounds> {
    let bounds = match &join.hints.as_ref()?.prefix {
        LengthSum { min, max: Some(max), segments } if segments.is_empty() => {
            Expression { tokens: code!(#min..=#max), variables: Vec::new() }
        }
        _ => value_lengths::bounds(after, join.parts[0])?,
    };
    // The copy reads no rest, so that slot is free.
    let (to, span) = (join.rest().filter(|_| bounds.variables.is_empty())?, join.span);
    Some(EarlyBounds { to, bounds, after_elements: 0, is_of_values: false, span })
}

/// The choice whose first part a variable is bound to.
fn binder(variable: Slot, before: &[Step]) -> Option<&Choice> {
    let writer = |slot, before: &[Step]| before.iter().rposition(|it| it.writes().contains(&slot));
    let at = writer(variable, before)?;
    let &Operation::Bind { atom, .. } = before[at].operation()? else { return None };
    before[writer(atom, &before[..at])?].choice().filter(|it| it.parts.first() == Some(&atom))
}
