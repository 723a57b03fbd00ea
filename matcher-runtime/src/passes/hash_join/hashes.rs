//! Which hash can stand for a comparison. Both sides must be hashed by the same function.
//!
//! `PartialEq` alone does not promise that: an `IpAddr` equals an `Ipv4Addr`, with another hash. Nor
//! does `Borrow`, since the `==` between a type and what it lends may be looser, as in ignoring case.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::hash::Hash;
use core::marker::PhantomData;

use crate::deferred_ladder::{Decides, Undecided, deferred_ladder};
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
pub struct AsBorrowedNumber;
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

impl<M, X: Scalar> Hashing<M, &X> for AsBorrowedNumber {
    const OBSTACLE: Option<&'static str> = <AsNumber as Hashing<M, X>>::OBSTACLE;
    const IS_NUMBER: bool = true;

    #[inline]
    fn hash(matcher: Option<&M>, number: &&X, digester: &mut Digester) -> Option<u64> {
        AsNumber::hash(matcher, *number, digester)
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
    [T: HashesAsContent + ?Sized] &T => T::Content;
}

#[cfg(feature = "std")]
holds! {
    [] std::path::Path => std::path::Path;
    [] std::path::PathBuf => std::path::Path;
    [] std::ffi::OsStr => std::ffi::OsStr;
    [] std::ffi::OsString => std::ffi::OsStr;
}

/// A matcher, a target and a value.
pub type Sides<M, T, V> = (M, *const T, *const V);

pub type TopRung = Numbers;

deferred_ladder! {
    Numbers: [M: PlainEquality, T: Scalar] Sides<M, T, T> => AsNumber;
    BorrowedNumbers: [M: PlainEquality, T: Scalar] Sides<M, &T, &T> => AsBorrowedNumber;
    OneType: [M: PlainEquality, T: Hash + Eq + ?Sized] Sides<M, T, T> => ByHash;
    // `ByReference` adds a reference to a side that is a field.
    BorrowedTarget: [M: PlainEquality, T: Hash + Eq + ?Sized] Sides<M, &T, T> => ByHash;
    BorrowedValue: [M: PlainEquality, T: Hash + Eq + ?Sized] Sides<M, T, &T> => ByHash;
    OneContent: [M: PlainEquality, T: HashesAsContent + ?Sized, V: HashesAsContent<Content = T::Content> + ?Sized] Sides<M, T, V> => ByHash;
    PairOfReferences: [M: PlainEquality, A: Hash + Eq, B: Hash + Eq] Sides<M, (A, B), (&A, &B)> => ByHash;
    WholeTerms: [M: HashOfBoth<T, V, AllLeaves> + Copy, T: ?Sized, V: ?Sized] Sides<M, T, V> => ByMatcher<AllLeaves>;
    TermsInPart: [M: HashOfBoth<T, V, ConcreteLeaves> + Copy, T: ?Sized, V: ?Sized] Sides<M, T, V> => ByMatcher<ConcreteLeaves>;
    OtherTypes: [M: PlainEquality, T: ?Sized, V: ?Sized] Sides<M, T, V> => Unhashed<true>;
    OwnEquality => Unhashed<false>;
}

impl<N> Undecided<N> {
    /// How are this matcher's target and value hashed? The result names neither, since they may borrow from what does not last.
    #[inline]
    pub fn hashing<H, M, T: ?Sized, V: ?Sized>(self, _: (&M, &T, &V)) -> Type<(H, M)>
    where
        TopRung: Decides<N, Sides<M, T, V>, Answer = H>,
    {
        Type::NEW
    }
}

ladder! {
    /// Is it known by now that the sides of a `#value` are numbers? The compiler looks at each open decision again and again,
    /// which costs about two seconds in a call of 200 arms.
    hashing: KnownNumbers, Open
}

impl<M: PlainEquality, T: Scalar, V: Scalar> KnownNumbers<(&M, &T, &V)> {
    #[inline]
    pub fn among<N>(&self, _: Undecided<N>) -> Undecided<(i32, ())> {
        Undecided((0, ()))
    }
}

impl<X> Open<X> {
    #[inline]
    pub fn among<N>(&self, rungs: Undecided<N>) -> Undecided<N> {
        rungs
    }
}
