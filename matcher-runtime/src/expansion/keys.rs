//! Whether a hash can stand for a comparison: the types' part in the pass Join.
//!
//! It can if the matcher compares with `==`, and equal sides hash alike. `Borrow` promises that, and
//! `PartialEq` alone does not: an `IpAddr` equals an `Ipv4Addr`, with another hash.
//! A derived matcher has a hash of its own, which follows its laws.

use core::borrow::Borrow;
use core::hash::{Hash, Hasher};

use core::marker::PhantomData;

use super::decision_tree::OwnConstructors;
use super::ladder::ladder;
use crate::engine::{Keyless, Type};
use crate::indexes::{Key, KeyOf};
use crate::matchers::Scalar;
use crate::matchers::shortcut::PlainEquality;
use crate::terms::{AsTerm, Term};

ladder! {
    /// Can this matcher, target and value be a field of a key?
    key: Scalars, Terms, TargetBorrows, ValueBorrows, PairOfReferences, OtherType, NoHash, OwnEquality
}

/// The types of a comparison, for a value that is reported before there is an element.
pub struct Sides<M, T: ?Sized>(PhantomData<fn(&M, &T)>);

impl<M, T: ?Sized> Sides<M, T> {
    pub const NEW: Self = Self(PhantomData);

    #[inline]
    pub fn are<V: ?Sized>(&self, _: &(&M, &T, &V)) {}

    /// The probe [`key`].
    #[inline]
    pub fn key<'a, V: ?Sized>(&'a self, _: &'a V) -> Scalars<(&'a M, &'a T, &'a V)> {
        Scalars(PhantomData)
    }
}

impl<M: PlainEquality, T: Scalar, V: Scalar> Scalars<(&M, &T, &V)> {
    #[inline]
    pub fn add(&self, value: &V, field: usize, key: Option<&mut Key>) {
        if V::IS_HASHABLE
            && let Some(key) = key
        {
            key.add(field, |hasher| value.hash_into(hasher));
        }
    }

    pub fn obstacle(&self) -> Option<&'static str> {
        (!V::IS_HASHABLE).then_some(NO_HASH)
    }
}

impl<M, T: AsTerm<Matcher = M, Term: Term>, V: AsTerm<Term = T::Term>> Terms<(&M, &T, &V)> {
    #[inline]
    pub fn add(&self, value: &V, field: usize, key: Option<&mut Key>) {
        if let Some(key) = key {
            key.add_term(field, value.as_term());
        }
    }

    pub fn obstacle(&self) -> Option<&'static str> {
        None
    }
}

const NO_HASH: &str = "its type is not `Hash + Eq`";

macro_rules! hashed {
    ($($rung:ident: [$($generics:tt)*] $target:ty, $value:ty;)*) => {$(
        impl<M: PlainEquality, $($generics)*> $rung<(&M, &$target, &$value)> {
            #[inline]
            pub fn add(&self, value: &$value, field: usize, key: Option<&mut Key>) {
                if let Some(key) = key {
                    key.add(field, |hasher| value.hash(hasher));
                }
            }

            pub fn obstacle(&self) -> Option<&'static str> {
                None
            }
        }
    )*};
}

hashed! {
    TargetBorrows: [T: Hash + Eq + Borrow<V> + ?Sized, V: Hash + Eq + ?Sized] T, V;
    ValueBorrows: [T: Hash + Eq + ?Sized, V: Hash + Eq + Borrow<T> + ?Sized] T, V;
    PairOfReferences: [A: Hash + Eq, B: Hash + Eq] (A, B), (&A, &B);
}

macro_rules! scanned {
    ($($rung:ident: [$($generics:tt)*] $obstacle:expr;)*) => {$(
        impl<$($generics)*, V: ?Sized> $rung<(&M, &T, &V)> {
            #[inline]
            pub fn add(&self, _: &V, _: usize, _: Option<&mut Key>) {}

            pub fn obstacle(&self) -> Option<&'static str> {
                Some($obstacle)
            }
        }
    )*};
}

scanned! {
    OtherType: [M: PlainEquality, T: Hash + Eq + ?Sized] "it has neither the type of what it is compared with, nor a `Borrow` of that";
    NoHash: [M: PlainEquality, T: ?Sized] NO_HASH;
    OwnEquality: [M, T: ?Sized] "its matcher has an equality of its own";
}

ladder!(@rungs Entered, NotEntered);

/// Does the matcher of these ways' elements have constructors that an index may call?
#[inline]
pub fn entering<K, W>(_: Type<(K, W)>) -> Entered<W> {
    Entered(PhantomData)
}

impl<W: Iterator<Item = ((M, T), R)>, M: OwnConstructors<T>, T, R> Entered<W> {
    #[inline]
    pub fn site<S>(&self, site: Type<S>) -> Type<S> {
        site
    }
}

impl<W> NotEntered<W> {
    #[inline]
    pub fn site<S>(&self, _: Type<S>) -> Type<Keyless> {
        Type::NEW
    }
}

/// A scalar, as an element binds.
pub trait Number {
    fn hash_number(&self, hasher: &mut impl Hasher);
}

impl<X: Scalar> Number for &X {
    #[inline]
    fn hash_number(&self, hasher: &mut impl Hasher) {
        self.hash_into(hasher);
    }
}

macro_rules! numbers {
    ($($scalar:ty)*) => {$(
        impl Number for $scalar {
            #[inline]
            fn hash_number(&self, hasher: &mut impl Hasher) {
                self.hash_into(hasher);
            }
        }
    )*};
}
numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char);

ladder! {
    /// How is the whole element of these ways a key? This needs no closure, so it builds quickly.
    elements: OfNumbers, OfTerms, OfHashables, OfOthers
}

macro_rules! elements {
    ($($rung:ident: [$($bound:tt)*] |$element:pat_param, $hasher:pat_param| $hash:expr;)*) => {$(
        impl<W: Iterator<Item = ((M, E), R)>, M, E: $($bound)*, R> $rung<W> {
            #[inline]
            pub fn key_of(&self) -> KeyOf<W::Item> {
                |((_, $element), _), key| {
                    key.add(0, |$hasher| $hash);
                    true
                }
            }
        }
    )*};
}

elements! {
    OfNumbers: [Number] |element, hasher| element.hash_number(hasher);
    OfHashables: [Hash] |element, hasher| element.hash(hasher);
}

impl<W: Iterator<Item = ((M, E), R)>, M, E: AsTerm<Matcher = M, Term: Term>, R> OfTerms<W> {
    #[inline]
    pub fn key_of(&self) -> KeyOf<W::Item> {
        |((_, element), _), key| {
            key.add_term(0, element.as_term());
            true
        }
    }
}

impl<W: Iterator> OfOthers<W> {
    #[inline]
    pub fn key_of(&self) -> KeyOf<W::Item> {
        |_, _| true
    }
}
