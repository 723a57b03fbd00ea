//! The lengths of the values that a segment must equal. In `[.., ("GET" | "POST") @ .., ..]` a list is cut only after
//! three or four elements, where the plain search tries each length at each place.

use proc_macro2::{Literal, TokenStream};
use syn::{ExprArray, Lit};

use crate::steps::{Expression, Slot, Slots, Step, Test, Value};

/// The bounds that these steps put on a segment, as an expression that is safe to compute before them. It reads
/// none of the slots `varying`.
pub fn bounds(steps: &[Step], segment: Slot, varying: &Slots) -> Option<Expression> {
    let (mut written, mut named, mut variables) = (Vec::new(), Vec::new(), Vec::new());
    for value in values(steps, segment)? {
        match (written_lengths(value), value) {
            (Some(lengths), _) => written.extend(lengths),
            (None, Value::Variable(name, slot)) if !varying.contains(slot) => {
                variables.push((name.clone(), *slot));
                named.push(code!(#name));
            }
            (None, Value::Computed(path)) if is_outer_path(path) => named.push(path.tokens.clone()),
            _ => return None,
        }
    }
    variables.sort_by_key(|&(_, slot)| slot);
    variables.dedup();
    let ends = written.iter().min().zip(written.iter().max());
    let range = ends.map(|(&least, &most)| {
        let [least, most] = [least, most].map(Literal::usize_suffixed);
        code!(#least..=#most)
    });
    let of_name = |name: TokenStream| {
        code!(match &#name {
            __value => {
                let __value = __m::probe::value(__value).core(__value);
                __m::probe::counting(__value).lengths(__value)
            }
        })
    };
    let all = range.into_iter().chain(named.into_iter().map(of_name));
    let tokens = all.reduce(|ours, theirs| code!(__m::either_length(#ours, #theirs)))?;
    Some(Expression { tokens, variables })
}

/// The values of which the segment must equal one.
fn values(steps: &[Step], segment: Slot) -> Option<Vec<&Value>> {
    steps.iter().find_map(|step| match step {
        Step::Or(branches) => concat(branches.iter().map(|branch| values(branch, segment))),
        _ => tested_values(step.test()?, segment),
    })
}

fn tested_values(test: &Test, segment: Slot) -> Option<Vec<&Value>> {
    match test {
        Test::Equals { atom, value, .. } if *atom == segment => Some(vec![value]),
        Test::Any { tests, is_negated: false } => {
            concat(tests.iter().map(|(test, _)| tested_values(test, segment)))
        }
        _ => None,
    }
}

fn concat<'v>(each: impl Iterator<Item = Option<Vec<&'v Value>>>) -> Option<Vec<&'v Value>> {
    Some(each.collect::<Option<Vec<_>>>()?.concat())
}

/// A string has a length in characters and one in bytes, and the types say which counts.
fn written_lengths(value: &Value) -> Option<[usize; 2]> {
    match value {
        Value::Literal(literal) => match syn::parse2(literal.clone()).ok()? {
            Lit::Str(text) => Some([text.value().chars().count(), text.value().len()]),
            Lit::ByteStr(bytes) => Some([bytes.value().len(); 2]),
            _ => None,
        },
        Value::Computed(array) => {
            Some([syn::parse2::<ExprArray>(array.tokens.clone()).ok()?.elems.len(); 2])
        }
        Value::Variable(..) => None,
    }
}

fn is_outer_path(value: &Expression) -> bool {
    value.variables.is_empty() && syn::parse2::<syn::ExprPath>(value.tokens.clone()).is_ok()
}
