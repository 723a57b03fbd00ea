//! Which hash can stand for a comparison. Both sides must be hashed by the same function.
//!
//! `PartialEq` alone does not promise that: an `IpAddr` equals an `Ipv4Addr`, with another hash. Nor
//! does `Borrow`, since the `==` between a type and what it lends may be looser, as in ignoring case.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::hash::Hash;
use core::marker::PhantomData;

use crate::ladder::ladder;
use crate::matchers::shortcut::PlainEquality;
use crate::matchers::{AllLeaves, ConcreteLeaves, Digester, HashOf, HashOfBoth, Scalar};
use crate::types::Type;

/// A way to hash an `X`, which is a target or a value under the matcher `M`.
pub trait Hashing<M, X: ?Sized> {
    /// Why all get one hash, if they do.
    const OBSTACLE: Option<&'static str> = None;
    /// Whether targets that are `==` get one hash.
    const FOLLOWS_EQ: bool = true;
    const NEEDS_MATCHER: bool = false;
    const IS_NUMBER: bool = false;

    /// None if that takes too long, or needs the matcher and has none.
    fn hash(matcher: Option<&M>, side: &X, digester: &mut Digester) -> Option<u64>;
}

const NO_HASH: &str = "its type is not `Hash + Eq`";

pub struct AsNumber;
pub struct ByHash;
pub struct ByMatcher<L>(PhantomData<L>);
pub struct Unhashed<const IS_PLAIN: bool>;

impl<M, X: Scalar> Hashing<M, X> for AsNumber {
    const OBSTACLE: Option<&'static str> = if X::IS_HASHABLE { None } else { Some(NO_HASH) };
    const IS_NUMBER: bool = true;

    #[inline]
    fn hash(_: Option<&M>, number: &X, digester: &mut Digester) -> Option<u64> {
        Some(digester.written(|hasher| number.hash_into(hasher)))
    }
}

impl<M, X: Hash + ?Sized> Hashing<M, X> for ByHash {
    #[inline]
    fn hash(_: Option<&M>, side: &X, digester: &mut Digester) -> Option<u64> {
        Some(digester.of(side))
    }
}

impl<M: HashOf<X, L> + Copy, X: ?Sized, L> Hashing<M, X> for ByMatcher<L> {
    const FOLLOWS_EQ: bool = false;
    const NEEDS_MATCHER: bool = M::ONLY.is_none();

    #[inline]
    fn hash(matcher: Option<&M>, side: &X, digester: &mut Digester) -> Option<u64> {
        matcher.copied().or(M::ONLY)?.hash_of(side, digester)
    }
}

impl<M, X: ?Sized, const IS_PLAIN: bool> Hashing<M, X> for Unhashed<IS_PLAIN> {
    const OBSTACLE: Option<&'static str> = Some(match IS_PLAIN {
        true => "its two sides are not one type that is `Hash + Eq`",
        false => "its matcher has an equality without a hash",
    });

    #[inline]
    fn hash(_: Option<&M>, _: &X, _: &mut Digester) -> Option<u64> {
        Some(0)
    }
}

/// A type of the standard library that compares and hashes as its `Content` does.
pub trait HashesAsContent: Hash {
    type Content: ?Sized;
}

macro_rules! holds {
    ($([$($generics:tt)*] $holder:ty => $content:ty;)*) => {$(
        impl<$($generics)*> HashesAsContent for $holder {
            type Content = $content;
        }
    )*};
}

holds! {
    [] str => str;
    [] String => str;
    [] Cow<'_, str> => str;
    [T: Hash + Eq] [T] => [T];
    [T: Hash + Eq] Vec<T> => [T];
    [T: Hash + Eq, const N: usize] [T; N] => [T];
}

#[cfg(feature = "std")]
holds! {
    [] std::path::Path => std::path::Path;
    [] std::path::PathBuf => std::path::Path;
    [] std::ffi::OsStr => std::ffi::OsStr;
    [] std::ffi::OsString => std::ffi::OsStr;
}

ladder! {
    /// How are this matcher's target and value hashed?
    hashing: Numbers, OneType, OneContent, PairOfReferences, WholeTerms, TermsInPart, OtherTypes, OwnEquality
}

macro_rules! rungs {
    ($($rung:ident: [$($generics:tt)*] $target:ty, $value:ty => $how:ty;)*) => {$(
        impl<$($generics)*> $rung<(&M, &$target, &$value)> {
            /// The result names neither side, since those may borrow from what does not last.
            #[inline]
            pub fn how(&self) -> Type<($how, M)> {
                Type::NEW
            }
        }
    )*};
}

rungs! {
    Numbers: [M: PlainEquality, T: Scalar, V: Scalar] T, V => AsNumber;
    OneType: [M: PlainEquality, T: Hash + Eq + ?Sized] T, T => ByHash;
    OneContent: [M: PlainEquality, T: HashesAsContent + ?Sized, V: HashesAsContent<Content = T::Content> + ?Sized] T, V => ByHash;
    PairOfReferences: [M: PlainEquality, A: Hash + Eq, B: Hash + Eq] (A, B), (&A, &B) => ByHash;
    WholeTerms: [M: HashOfBoth<T, V, AllLeaves> + Copy, T: ?Sized, V: ?Sized] T, V => ByMatcher<AllLeaves>;
    TermsInPart: [M: HashOfBoth<T, V, ConcreteLeaves> + Copy, T: ?Sized, V: ?Sized] T, V => ByMatcher<ConcreteLeaves>;
    OtherTypes: [M: PlainEquality, T: ?Sized, V: ?Sized] T, V => Unhashed<true>;
    OwnEquality: [M, T: ?Sized, V: ?Sized] T, V => Unhashed<false>;
}

/// Method lookup tries these two in turn on one side of a guard's `==`. A number is copied, since it
/// may be a field of a packed struct.
pub trait ByCopy: Scalar {
    #[inline]
    fn __side(self) -> Self {
        self
    }
}

impl<T: Scalar> ByCopy for T {}

pub trait ByReference {
    #[inline]
    fn __side(&self) -> &Self {
        self
    }
}

impl<T: ?Sized> ByReference for T {}
