//! Compares a JSON value with another, or with a Rust value, and hashes both alike.

use alloc::{borrow::Cow, string::String, vec::Vec};

use serde_json::{Number, Value};

use super::numbers::Exact;
use super::{Json, Label, each_child, items};
use crate::collections::{Collection, Container, Source, View, Whole};
use crate::matchers::dynamic::AnyInteger;
use crate::matchers::{Digester, Equals, HashOf, List, Multiset};
use crate::values::literals::BuiltInEquality;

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
pub(super) fn are_alike(ours: &Value, theirs: &Value) -> bool {
    match (ours, theirs) {
        (Value::Array(ours), Value::Array(theirs)) => ours.len() == theirs.len(),
        (Value::Object(ours), Value::Object(theirs)) => ours.len() == theirs.len(),
        (Value::Number(number), _) => number.is_equal_to(theirs),
        _ => ours == theirs,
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
    ($($matcher:ident),*) => {$(
        impl<T: Container<Form = Whole<Value>> + ?Sized> Equals<T, Value> for $matcher<Json> {
            #[inline]
            fn equals(&self, target: &T, value: &Value) -> bool {
                items(value).is_some_and(|items| self.equals(target, items))
            }
        }
    )*};
}

arrays!(List, Multiset);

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
