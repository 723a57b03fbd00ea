//! The matcher of `serde_json::Value`, and its constructors.

mod equality;
mod explain;
mod numbers;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use matcher_macros::name;
use serde_json::{Map, Value};

use self::numbers::Exact;
use crate::collections::Ordered;
use crate::matchers::constructors::OwnConstructors;
use crate::matchers::dynamic::AsList;
use crate::matchers::runs::InOrder;
use crate::matchers::shortcut::Pick;
use crate::matchers::{Auto, Cons, Entries, Eql, Join, List, Multiset, Nil, NodeId, Splits, Tails};
use crate::terms::{Branching, Only, Subterms};

/// Matches a `&serde_json::Value`. It needs the feature `serde_json`.
///
/// A variable binds a `&Value`. A value of another kind than the pattern's does not match.
///
/// | Pattern | Matches |
/// |---|---|
/// | `{ "id": p, .. }` | An object. |
/// | `[p, q*]` | An array, as a `List(Json)`. A segment binds as `&[Value]`. |
/// | `3`, `"text"`, `true`, `#v` | An equal `Value`, number, string, `bool` or list of those. |
/// | `name(p)` | The constructors below. |
///
/// Numbers compare by their exact value at every depth: `1` equals `1.0`, and large integers are not rounded.
///
/// ```
/// use matcher_runtime::{Json, assert_match};
///
/// let reply = serde_json::json!({ "owner": 7, "members": [{ "id": 3 }, { "id": 7.0, "tags": ["b", "a"] }] });
/// assert_match!(&reply as Json, { "owner": id, "members": [.., { "id": #id, "tags": unordered(["a", "b"]) }, ..] });
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Json;

/// The ways of a constructor that has one argument.
type OnePart<M, T> = Option<((M, T),)>;
type Object<'a> = OnePart<Multiset<(Eql, Json)>, &'a Map<String, Value>>;
type Items<'a> = (List<Json>, &'a [Value]);

#[inline]
fn items(value: &Value) -> Option<&[Value]> {
    value.as_array().map(Vec::as_slice)
}

impl Json {
    /// The constructor `null()`.
    #[inline]
    pub fn null(self, target: &Value) -> Option<()> {
        target.as_null()
    }

    /// The constructor `bool(p)`.
    #[inline]
    pub fn bool(self, target: &Value) -> OnePart<Auto, bool> {
        Some(((Auto, target.as_bool()?),))
    }

    /// The constructor `int(p)`: a number that is exactly an `i64`, as `7.0` is.
    #[inline]
    pub fn int(self, target: &Value) -> OnePart<Auto, i64> {
        let Exact::Integer(integer) = Exact::of(target.as_number()?) else { return None };
        Some(((Auto, integer.try_into().ok()?),))
    }

    /// The constructor `number(p)`: any number, rounded to an `f64`.
    #[inline]
    pub fn number(self, target: &Value) -> OnePart<Auto, f64> {
        let number = target.as_number()?;
        // `as_f64` refuses what rounds to an infinity.
        Some(((Auto, number.as_f64().or_else(|| number.to_string().parse().ok())?),))
    }

    /// The constructor `string(p)`.
    #[inline]
    pub fn string(self, target: &Value) -> OnePart<Auto, &str> {
        Some(((Auto, target.as_str()?),))
    }

    /// The constructor `unordered(p)`: an array, in any order.
    #[inline]
    pub fn unordered(self, target: &Value) -> OnePart<Multiset<Self>, &[Value]> {
        Some(((Multiset(self), items(target)?),))
    }

    /// The constructor `entries(p)`: an object, as pairs of a key and a value in any order.
    #[inline]
    pub fn entries(self, target: &Value) -> Object<'_> {
        Some(((Multiset((Eql, self)), target.as_object()?),))
    }

    /// The constructor `anywhere(p)`: the target and each value inside it, in pre-order.
    #[inline]
    pub fn anywhere(self, target: &Value) -> Subterms<Self, JsonNode<'_>, Only, &Value> {
        Subterms::new(self, JsonNode(target))
    }

    /// The constructor `snoc(init, last)` of an array.
    #[inline]
    pub fn snoc(self, target: &Value) -> Option<(Items<'_>, (Self, &Value))> {
        List(self).snoc(items(target)?)
    }

    /// The constructor `rjoin(prefix, rest)` of an array.
    #[inline]
    pub fn rjoin(self, target: &Value) -> impl Iterator<Item = (Items<'_>, Items<'_>)> + Clone {
        items(target).map(|items| List(self).rjoin(items)).into_iter().flatten()
    }
}

impl OwnConstructors<&Value> for Json {
    #[rustfmt::skip]
    const NAMES: &'static [u64] = &[
        name!("null"), name!("bool"), name!("int"), name!("number"), name!("string"), name!("unordered"), name!("entries"),
        name!("anywhere"), name!("nil"), name!("cons"), name!("snoc"), name!("join"), name!("rjoin"),
    ];
}

impl<'a> Entries<&'a Value> for Json {
    type Ways = Object<'a>;

    #[inline]
    fn entries(self, target: &'a Value) -> Object<'a> {
        Self::entries(self, target)
    }
}

impl Nil<&Value> for Json {
    #[inline]
    fn nil(self, target: &Value) -> Option<()> {
        List(self).nil(items(target)?)
    }
}

impl<'a> Cons<&'a Value> for Json {
    type Ways = Option<((Self, &'a Value), Items<'a>)>;

    #[inline]
    fn cons(self, target: &'a Value) -> Self::Ways {
        List(self).cons(items(target)?)
    }
}

impl<'a> Join<&'a Value> for Json {
    type Order = Ordered;
    type Ways = Splits<Self, &'a [Value]>;

    #[inline]
    fn join(self, target: &'a Value) -> Self::Ways {
        items(target)
            .map_or_else(|| Splits::none(List(self), &[][..]), |items| List(self).join(items))
    }
}

impl<'a> Pick<&'a Value> for Json {
    type Ways = Tails<Self, &'a [Value]>;

    #[inline]
    fn pick(self, target: &'a Value) -> Self::Ways {
        List(self).pick(items(target).unwrap_or_default())
    }
}

impl<'a> AsList<&'a Value> for Json {
    type Items = &'a [Value];

    #[inline]
    fn items(target: &&'a Value) -> Option<&'a [Value]> {
        items(target)
    }
}

/// For `match_scan!`, which finds nothing in a value that is no array.
#[diagnostic::do_not_recommend]
impl<'a> InOrder<&'a Value> for Json {
    type Element = Self;
    type List = &'a [Value];

    #[inline]
    fn in_order(self, target: &'a Value) -> Items<'a> {
        (List(self), items(target).unwrap_or_default())
    }
}

/// A value, as `anywhere` walks it.
#[derive(Clone, Copy)]
pub struct JsonNode<'a>(&'a Value);

impl<'a> Branching<Json> for JsonNode<'a> {
    type Item = &'a Value;

    #[inline]
    fn item(self) -> &'a Value {
        self.0
    }

    #[inline]
    fn id(self) -> NodeId {
        [core::ptr::from_ref(self.0).addr(), 0]
    }

    #[inline]
    fn children(self, _: &Json, visit: &mut impl FnMut(Self, bool)) {
        each_child(self.0, |_, child| visit(Self(child), true));
    }
}

/// What leads from an array or an object to a value in it.
#[derive(Clone, Copy, Hash)]
enum Label<'a> {
    Index(usize),
    Key(&'a str),
}

impl Label<'_> {
    fn follow(self, value: &Value) -> Option<&Value> {
        match self {
            Self::Index(at) => value.get(at),
            Self::Key(key) => value.get(key),
        }
    }
}

#[inline]
fn each_child<'a>(value: &'a Value, mut visit: impl FnMut(Label<'a>, &'a Value)) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, item)| visit(Label::Index(at), item))
        }
        Value::Object(entries) => {
            entries.iter().for_each(|(key, item)| visit(Label::Key(key), item))
        }
        _ => {}
    }
}
