//! The matcher of `serde_json::Value`.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt;

use matcher_macros::name;
use serde_json::{Map, Number, Value};

use crate::collections::{Collection, Container, Ordered, Rest, Source, Taken, View, Whole};
use crate::explain::{Blame, Contrasts, Locates, OwnNotation, notation};
use crate::matchers::constructors::{BuiltInEquality, OwnConstructors};
use crate::matchers::dynamic::{AnyInteger, AsList};
use crate::matchers::runs::InOrder;
use crate::matchers::shortcut::Pick;
use crate::matchers::{
    Auto, Cons, Digester, Entries, Eql, Equals, HashOf, Join, List, Multiset, Nil, NodeId,
};
use crate::matchers::{Pairing, Splits, Tails};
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

/// A number, in a form that is the same for all its spellings.
enum Exact {
    /// Each integer of up to 64 bits and a sign.
    Integer(i128),
    Float(f64),
    /// Any other number that is given by its digits, with the nearest `f64`.
    Digits(Decimal, f64),
}

/// Digits with no zero at either end, times a power of ten.
#[derive(PartialEq)]
struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i128,
}

impl Decimal {
    fn parse(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole.trim_start_matches('-'), fraction].concat();
        let significant = digits.trim_end_matches('0');
        let shift = (digits.len() - significant.len()) as i128 - fraction.len() as i128;
        Self {
            is_negative: text.starts_with('-'),
            digits: significant.trim_start_matches('0').into(),
            exponent: exponent.parse().unwrap_or(i128::MAX).saturating_add(shift),
        }
    }

    fn as_integer(&self) -> Option<i128> {
        if self.digits.is_empty() {
            return Some(0);
        }
        let power = 10_u64.checked_pow(self.exponent.try_into().ok()?)?;
        let size = i128::from(self.digits.parse::<u64>().ok()?.checked_mul(power)?);
        Some(if self.is_negative { -size } else { size })
    }
}

impl Exact {
    /// With the feature `arbitrary_precision` of serde_json, a `Number` is the text that was parsed.
    const NUMBERS_ARE_TEXT: bool = core::mem::needs_drop::<Number>();

    #[inline]
    fn of(number: &Number) -> Self {
        let integer = number.as_i64().map(i128::from).or_else(|| number.as_u64().map(i128::from));
        match (integer, Self::NUMBERS_ARE_TEXT) {
            (Some(integer), _) => Self::Integer(integer),
            (None, false) => Self::of_float(number.as_f64().unwrap_or(f64::NAN)),
            (None, true) => Self::of_digits(number),
        }
    }

    #[inline]
    fn of_integer<N: Copy + fmt::Display + TryInto<i128>>(integer: N) -> Self {
        let short = integer.try_into().ok().filter(|short| short.unsigned_abs() <= u64::MAX.into());
        short.map_or_else(|| Self::of_digits(&integer), Self::Integer)
    }

    #[inline]
    fn of_float(float: f64) -> Self {
        let integer = float as i128;
        let is_short = integer as f64 == float && integer.unsigned_abs() <= u64::MAX.into();
        if is_short { Self::Integer(integer) } else { Self::Float(float) }
    }

    #[cold]
    fn of_digits(number: &dyn fmt::Display) -> Self {
        let text = number.to_string();
        let decimal = Decimal::parse(&text);
        decimal
            .as_integer()
            .map_or_else(|| Self::Digits(decimal, text.parse().unwrap_or(f64::NAN)), Self::Integer)
    }

    #[inline]
    fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(ours), Self::Integer(theirs)) => ours == theirs,
            (Self::Float(ours), Self::Float(theirs)) => ours == theirs,
            (Self::Digits(ours, _), Self::Digits(theirs, _)) => ours == theirs,
            // The literal `0.1` must equal the text "0.1", so a float also stands for its shortest
            // spelling. The exact value of a float has at most 767 digits.
            (Self::Float(float), Self::Digits(decimal, nearest))
            | (Self::Digits(decimal, nearest), Self::Float(float)) => {
                float == nearest
                    && [format!("{float:e}"), format!("{float:.767e}")]
                        .iter()
                        .any(|text| Decimal::parse(text) == *decimal)
            }
            _ => false,
        }
    }

    #[inline]
    fn hash(&self, path: u64, digester: &Digester) -> u64 {
        match self {
            Self::Integer(integer) => digester.of((path, *integer as u64)),
            Self::Float(float) | Self::Digits(_, float) => digester.of((path, float.to_bits())),
        }
    }
}

/// What a `Value` can be compared with.
#[diagnostic::on_unimplemented(
    message = "a JSON value cannot be compared with a `{Self}`",
    label = "give a `Value`, a number, a string, a `bool`, or a list of those"
)]
pub trait Comparable {
    fn is_equal_to(&self, target: &Value) -> bool;

    /// The sum of a hash for each value in it, which includes the path to that value. So the order of
    /// an object's keys does not count. None if the digester runs out of work.
    fn hash_at(&self, path: u64, digester: &mut Digester) -> Option<u64>;
}

macro_rules! numbers {
    ($($exact:expr => $($number:ty)*;)*) => {$($(
        #[diagnostic::do_not_recommend]
        impl Comparable for $number {
            #[inline]
            fn is_equal_to(&self, target: &Value) -> bool {
                target.as_number().is_some_and(|number| Exact::of(number).equals(&$exact(self)))
            }

            #[inline]
            fn hash_at(&self, path: u64, digester: &mut Digester) -> Option<u64> {
                Some($exact(self).hash(path, digester))
            }
        }
    )*)*};
}

numbers! {
    |integer: &Self| Exact::of_integer(*integer) => u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize;
    |float: &f32| Exact::of_float((*float).into()) => f32;
    |float: &f64| Exact::of_float(*float) => f64;
    Exact::of => Number;
}

macro_rules! scalars {
    ($($scalar:ty: $content:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Comparable for $scalar {
            #[inline]
            fn is_equal_to(&self, target: &Value) -> bool {
                let content: &$content = self;
                target == content
            }

            #[inline]
            fn hash_at(&self, path: u64, digester: &mut Digester) -> Option<u64> {
                Some(digester.of((path, self)))
            }
        }
    )*};
}

scalars!(bool: bool, str: str, String: str, Cow<'_, str>: str);

#[diagnostic::do_not_recommend]
impl<V: Comparable + ?Sized> Comparable for &V {
    #[inline]
    fn is_equal_to(&self, target: &Value) -> bool {
        V::is_equal_to(self, target)
    }

    #[inline]
    fn hash_at(&self, path: u64, digester: &mut Digester) -> Option<u64> {
        V::hash_at(self, path, digester)
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<V: Comparable, $($generics)*> Comparable for $list {
            fn is_equal_to(&self, target: &Value) -> bool {
                items(target).is_some_and(|items| List(Json).equals(items, self))
            }

            fn hash_at(&self, path: u64, digester: &mut Digester) -> Option<u64> {
                self.items().enumerate().try_fold(path, |sum, (at, item)| {
                    digester.spend()?;
                    Some(sum.wrapping_add(item.hash_at(digester.of((path, Label::Index(at))), digester)?))
                })
            }
        }
    )*};
}

lists! {
    [] [V];
    [] Vec<V>;
    [const N: usize] [V; N];
    [S: Source<Form = Whole<V>, Item: Comparable>] View<S>;
}

/// Whether two values are equal but for what is inside them.
#[inline]
fn are_alike(ours: &Value, theirs: &Value) -> bool {
    match (ours, theirs) {
        (Value::Array(ours), Value::Array(theirs)) => ours.len() == theirs.len(),
        (Value::Object(ours), Value::Object(theirs)) => ours.len() == theirs.len(),
        (Value::Number(number), _) => number.is_equal_to(theirs),
        _ => ours == theirs,
    }
}

impl Label<'_> {
    fn follow(self, value: &Value) -> Option<&Value> {
        match self {
            Self::Index(at) => value.get(at),
            Self::Key(key) => value.get(key),
        }
    }
}

#[diagnostic::do_not_recommend]
impl Comparable for Value {
    #[inline]
    fn is_equal_to(&self, target: &Value) -> bool {
        let (mut pending, mut next) = (Vec::new(), Some((self, Some(target))));
        while let Some((ours, theirs)) = next {
            let Some(theirs) = theirs.filter(|theirs| are_alike(ours, theirs)) else {
                return false;
            };
            each_child(ours, |label, child| pending.push((child, label.follow(theirs))));
            next = pending.pop();
        }
        true
    }

    #[inline]
    fn hash_at(&self, path: u64, digester: &mut Digester) -> Option<u64> {
        let (mut pending, mut next, mut sum) = (Vec::new(), Some((self, path)), 0_u64);
        while let Some((value, path)) = next {
            digester.spend()?;
            sum = sum.wrapping_add(match value {
                Value::Bool(truth) => truth.hash_at(path, digester)?,
                Value::Number(number) => number.hash_at(path, digester)?,
                Value::String(text) => text.hash_at(path, digester)?,
                Value::Null | Value::Array(_) | Value::Object(_) => path,
            });
            each_child(value, |label, child| pending.push((child, digester.of((path, label)))));
            next = pending.pop();
        }
        Some(sum)
    }
}

impl<V: Comparable + ?Sized> Equals<Value, V> for Json {
    #[inline]
    fn equals(&self, target: &Value, value: &V) -> bool {
        value.is_equal_to(target)
    }
}

/// Lets `unordered(#v)` and `[first, #v @ ..]` compare some elements with a `Value` that is an array.
macro_rules! arrays {
    ($($matcher:ident $pairing:expr;)*) => {$(
        impl<T: Container<Form = Whole<Value>> + ?Sized> Equals<T, Value> for $matcher<Json> {
            #[inline]
            fn equals(&self, target: &T, value: &Value) -> bool {
                items(value).is_some_and(|items| self.equals(target, items))
            }
        }

        impl Contrasts<[Value], Value> for $matcher<Json> {
            fn contrast(found: &[Value], value: &Value, blame: &mut Blame) {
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

impl BuiltInEquality for Json {}
impl AnyInteger for Json {}

impl<V: Comparable + ?Sized, L> HashOf<V, L> for Json {
    type Kind = Value;

    const ONLY: Option<Self> = Some(Self);

    #[inline]
    fn hash_of(&self, value: &V, digester: &mut Digester) -> Option<u64> {
        value.hash_at(0, digester)
    }
}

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

impl Contrasts<Value, Value> for Json {
    fn contrast(target: &Value, value: &Value, blame: &mut Blame) {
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
