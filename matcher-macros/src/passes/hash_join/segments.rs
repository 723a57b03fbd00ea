//! Finds the length of the segment after a gap, so that the segment can be a key.
//!
//! ```text
//! [.., a @ ..(5), .., b @ ..(5), ..] if a == b     it is written there
//! [.., a @ ..(5), .., #a @ .., ..]                 it is written where the value is bound
//! [.., a, .., "-->" @ .., ..]                      it is that of a literal
//! ```

use proc_macro2::{Literal, TokenStream};
use syn::Lit;

use crate::steps::{
    Choice, EarlyBounds, Expression, Hints, LengthSum, Operation, Slot, Step, Value,
};

/// A copy of a `join` that cuts off only such lengths, if they are few, and the same all through the search.
pub fn bounded(join: &Choice, before: &[Step]) -> Option<Choice> {
    join.method.is("join").then_some(())?;
    let bounds = written(join).or_else(|| match &join.sought.as_ref()?.value {
        Value::Variable(_, variable) => written(binder(*variable, before)?),
        Value::Literal(literal) => of_literal(literal, join),
        Value::Computed(_) => None,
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
    Some(EarlyBounds { to, bounds, after_elements: 0, span: join.span })
}

/// A string has a length in characters and one in bytes, and the types say which counts.
fn of_literal(literal: &TokenStream, join: &Choice) -> Option<EarlyBounds> {
    let lengths = match syn::parse2(literal.clone()).ok()? {
        Lit::Str(text) => [text.value().chars().count(), text.value().len()],
        Lit::ByteStr(bytes) => [bytes.value().len(); 2],
        _ => return None,
    };
    let [least, most] = lengths.map(Literal::usize_suffixed);
    let bounds = Expression { tokens: code!(#least..=#most), variables: Vec::new() };
    // The copy reads no rest, so that slot is free.
    Some(EarlyBounds { to: join.rest()?, bounds, after_elements: 0, span: join.span })
}

/// The choice whose first part a variable is bound to.
fn binder(variable: Slot, before: &[Step]) -> Option<&Choice> {
    let writer = |slot, before: &[Step]| before.iter().rposition(|it| it.writes().contains(&slot));
    let at = writer(variable, before)?;
    let &Operation::Bind { atom, .. } = before[at].operation()? else { return None };
    before[writer(atom, &before[..at])?].choice().filter(|it| it.parts.first() == Some(&atom))
}
