//! What a failed assertion says of JSON: the path to a value, and how it differs from the wanted one.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt;

use serde_json::{Map, Value};

use super::equality::{Comparable, are_alike};
use super::{Json, Label, each_child, items};
use crate::collections::{Collection, Rest, Source, Taken, View};
use crate::explain::{Blame, Contrasts, Locates, OwnNotation, Printed, Sides, notation};
use crate::matchers::{List, Multiset, Pairing};

/// Walks a document in pre-order, up to the first value of which `stops` gives something. That comes with
/// the path to the value. Each value has its counterpart in another document, if there is one.
fn find<'a, T>(
    root: (&'a Value, Option<&'a Value>),
    stops: impl Fn(&'a Value, Option<&'a Value>) -> Option<T>,
) -> Option<(String, T)> {
    let (mut pending, mut path) = (vec![(root, None, 0)], Vec::new());
    while let Some(((value, other), label, depth)) = pending.pop() {
        path.truncate(depth);
        path.extend(label);
        if let Some(found) = stops(value, other) {
            let written = path.iter().map(|label| match label {
                Label::Index(at) => format!("[{at}]"),
                Label::Key(key) => format!("[{key:?}]"),
            });
            return Some((written.collect(), found));
        }
        let older = pending.len();
        each_child(value, |label, child| {
            pending.push((
                (child, other.and_then(|other| label.follow(other))),
                Some(label),
                path.len(),
            ))
        });
        pending[older..].reverse();
    }
    None
}

impl Locates<&Value> for Json {
    fn path(root: &&Value, node: &&Value) -> Option<String> {
        find((root, None), |value, _| core::ptr::eq(value, *node).then_some(()))
            .map(|(path, ())| path)
    }
}

impl Contrasts<Sides<'_, Self, Value, Value>> for Json {
    fn contrast(
        (_, target, value): Sides<'_, Self, Value, Value>,
        _: Printed<'_>,
        blame: &mut Blame,
    ) {
        fn lacking<'a>(ours: &'a Value, theirs: &'a Value) -> Vec<&'a String> {
            let keys = ours.as_object().into_iter().flat_map(Map::keys);
            keys.filter(|key| theirs.is_object() && theirs.get(key).is_none()).collect()
        }
        let differs = |found, wanted: Option<_>| {
            let differs =
                |wanted: &&Value| !are_alike(found, wanted) || !lacking(found, wanted).is_empty();
            Some((found, wanted.filter(differs)?))
        };
        let Some((path, (found, wanted))) = find((target, Some(value)), differs) else { return };
        blame.descend(&path);
        match (found, wanted) {
            (Value::Object(_), Value::Object(_)) => {
                blame.list(
                    "missing",
                    lacking(wanted, found).iter().map(|key| format!("the key {key:?}")),
                );
                blame.list(
                    "extra",
                    lacking(found, wanted).iter().map(|key| format!("the key {key:?}")),
                );
            }
            (Value::Array(found), Value::Array(wanted)) => {
                contrast_arrays(found, wanted, None, blame)
            }
            _ => blame.contrast(&notation(found), &notation(wanted)),
        }
    }
}

macro_rules! arrays {
    ($($matcher:ident $pairing:expr;)*) => {$(
        impl Contrasts<Sides<'_, Self, [Value], Value>> for $matcher<Json> {
            fn contrast((_, found, value): Sides<'_, Self, [Value], Value>, _: Printed<'_>, blame: &mut Blame) {
                match items(value) {
                    Some(wanted) => contrast_arrays(found, wanted, $pairing, blame),
                    None => blame.contrast(&notation(found), &notation(value)),
                }
            }
        }
    )*};
}

arrays! {
    List None;
    Multiset Some(Pairing::OneToOne);
}

fn contrast_arrays(found: &[Value], wanted: &[Value], pairing: Option<Pairing>, blame: &mut Blame) {
    let equal = |ours: usize, theirs: usize| wanted[theirs].is_equal_to(&found[ours]);
    let [found, wanted] = [found, wanted].map(|items| Vec::from_iter(items.iter().map(notation)));
    blame.contrast_lists(&found, &wanted, pairing, &equal);
}

impl OwnNotation for Value {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! notations {
    ($([$($generics:tt)*] $list:ty;)*) => {$(
        impl<$($generics)*> OwnNotation for $list {
            fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.items().map(notation)).finish()
            }
        }
    )*};
}

notations! {
    [] [Value];
    [] Vec<Value>;
    ['a, S: Source<Item = &'a Value>] View<S>;
    ['a, S: Source<Item = &'a Value>, K: Taken] Rest<S, K>;
}
