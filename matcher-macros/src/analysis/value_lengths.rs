//! The lengths of a segment that is made of values. In `[.., ("GET" | "POST") @ .., ..]` a list is cut only after
//! three or four elements, and in `[.., #suffix @ ..]` only at one place.

use proc_macro2::TokenStream;
use syn::{Expr, Lit};

use super::sides;
use crate::steps::{Choice, Expression, Slot, Slots, Step, Test, Value};

enum Lengths {
    Written(usize, usize),
    /// An expression of a `RangeInclusive`.
    Computed(Expression),
}

/// The bounds that these steps put on a segment, as an expression that is safe to compute before them.
pub fn bounds(steps: &[Step], segment: Slot) -> Option<Expression> {
    let bounds = of_steps(steps, segment)?.expression();
    let written = Slots::from_iter(steps.iter().flat_map(Step::writes));
    bounds.reads().iter().all(|slot| !written.contains(slot)).then_some(bounds)
}

fn of_steps(steps: &[Step], segment: Slot) -> Option<Lengths> {
    steps.iter().enumerate().find_map(|(at, step)| match step {
        Step::Choose(Choice { method, atom, parts, .. }) if *atom == segment => {
            let of = |part| of_steps(&steps[at + 1..], part);
            match parts[..] {
                [] if method.is("nil") => Some(Lengths::Written(0, 0)),
                [_, rest] if method.is("cons") => Some(Lengths::Written(1, 1).then(of(rest)?)),
                [prefix, rest] if method.splits() => Some(of(prefix)?.then(of(rest)?)),
                _ => None,
            }
        }
        Step::Or(branches) => either(branches.iter().map(|branch| of_steps(branch, segment))),
        _ => of_test(step.test()?, segment),
    })
}

fn of_test(test: &Test, segment: Slot) -> Option<Lengths> {
    match test {
        Test::Equals { atom, value, .. } if *atom == segment => of_value(value),
        Test::IsConstant { atom, path } if *atom == segment && is_constant(path) => {
            Some(counted(path, Vec::new()))
        }
        Test::Any { tests, is_negated: false } => {
            either(tests.iter().map(|(test, _)| of_test(test, segment)))
        }
        _ => None,
    }
}

fn of_value(value: &Value) -> Option<Lengths> {
    let exactly = |len| Some(Lengths::Written(len, len));
    match value {
        Value::Literal(literal) => match syn::parse2(literal.clone()).ok()? {
            // The types say whether characters or bytes count.
            Lit::Str(text) => {
                Some(Lengths::Written(text.value().chars().count(), text.value().len()))
            }
            Lit::ByteStr(bytes) => exactly(bytes.value().len()),
            _ => None,
        },
        Value::Variable(name, slot) => Some(counted(&code!(#name), vec![(name.clone(), *slot)])),
        Value::Computed(value) => match syn::parse2(value.tokens.clone()).ok()? {
            Expr::Array(array) => exactly(array.elems.len()),
            Expr::Path(_) | Expr::Field(_) if sides::is_path(value) => {
                Some(counted(&value.tokens, value.variables.clone()))
            }
            _ => None,
        },
    }
}

/// Whether a path is written as a constant outside of any type. Any other may not have a known type on its own, as `None` has not.
fn is_constant(path: &TokenStream) -> bool {
    let Ok(syn::Path { segments, .. }) = syn::parse2(path.clone()) else { return false };
    let mut names = segments.iter().rev().map(|segment| segment.ident.to_string());
    names.next().is_some_and(|name| !name.contains(char::is_lowercase))
        && names.all(|module| module == "Self" || !module.contains(char::is_uppercase))
}

fn counted(value: &TokenStream, variables: Vec<(syn::Ident, Slot)>) -> Lengths {
    let tokens = code!(match &#value {
        __value => {
            let __value = __m::probe::value(__value).core(__value);
            __m::probe::counting(__value).lengths(__value)
        }
    });
    Lengths::Computed(Expression { tokens, variables })
}

fn either(each: impl Iterator<Item = Option<Lengths>>) -> Option<Lengths> {
    each.reduce(|ours, theirs| match (ours?, theirs?) {
        (Lengths::Written(a, b), Lengths::Written(c, d)) => {
            Some(Lengths::Written(a.min(c), b.max(d)))
        }
        (ours, theirs) => Some(ours.combined(code!(either_length), theirs)),
    })?
}

impl Lengths {
    fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Written(a, b), Self::Written(c, d)) => Self::Written(a + c, b + d),
            (ours, theirs) => ours.combined(code!(total_length), theirs),
        }
    }

    fn combined(self, function: TokenStream, other: Self) -> Self {
        let [
            Expression { tokens: ours, mut variables },
            Expression { tokens: theirs, variables: more },
        ] = [self, other].map(Self::expression);
        variables.retain(|variable| !more.contains(variable));
        variables.extend(more);
        Self::Computed(Expression { tokens: code!(__m::#function(#ours, #theirs)), variables })
    }

    fn expression(self) -> Expression {
        match self {
            Self::Written(least, most) => Expression::between(least, most),
            Self::Computed(expression) => expression,
        }
    }
}
