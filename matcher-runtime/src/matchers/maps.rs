//! Map patterns.
//!
//! Each key of `{ "id": p, #key: q, .. }` is a choice among all the entries, as `[("id", p), ..]` is under
//! `Set`. So the pattern's target is first read as such a set, and a key's ways are one of these:
//!
//! | The target | The ways |
//! |---|---|
//! | A collection that this crate knows | Those of `Set`, which look a key up where they can. |
//! | Another with items `(&K, &V)`, and a method `get` that takes the key | The one that `get` gives. |
//! | Another with such items | Its items. |

use core::borrow::Borrow;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;

use super::shortcut::{PlainEquality, Ways};
use super::{Auto, BuiltIn, Cons, Equals, Length, Set};
use crate::collections::Collection;
use crate::ladder::ladder;
use crate::matchers::few_ways::Single;

/// Gives a matcher map patterns, on a target that is not itself a collection of pairs.
///
/// `{ "id": p, .. }` matches its keys in each collection that `entries` gives. Keys and values match
/// under `K` and `V` if that collection's matcher has elements `(K, V)`, and else under `Auto`.
///
/// ```
/// use matcher_runtime::{Entries, is_match, prelude::*};
///
/// struct Request { headers: Vec<(String, String)> }
///
/// #[derive(Clone, Copy)]
/// struct Headers;
///
/// impl<'a> Entries<&'a Request> for Headers {
///     type Ways = Option<((Auto, &'a [(String, String)]),)>;
///
///     fn entries(self, request: &'a Request) -> Self::Ways {
///         Some(((Auto, &request.headers),))
///     }
/// }
///
/// let request = Request { headers: vec![("host".into(), "here".into())] };
/// assert!(is_match!(&request as Headers, { "host": "here" }));
/// ```
pub trait Entries<T> {
    /// Each way is `((matcher, pairs),)`.
    type Ways: IntoIterator;

    /// The collection of pairs that the target stands for, or no way if it is no map.
    fn entries(self, target: T) -> Self::Ways;
}

ladder! {
    /// Which collection of pairs does a map pattern see?
    mapping: ByEntries, TheTarget
}

impl<M: Entries<T>, T> ByEntries<(M, T)> {
    #[inline]
    pub fn entries(&self, (matcher, target): (M, T)) -> M::Ways {
        matcher.entries(target)
    }

    #[inline]
    pub fn calls_a_constructor(&self) -> bool {
        true
    }
}

impl<A> TheTarget<A> {
    #[inline]
    pub fn entries(&self, atom: A) -> Option<(A,)> {
        Some((atom,))
    }

    #[inline]
    pub fn calls_a_constructor(&self) -> bool {
        false
    }
}

ladder! {
    /// Under which matchers do its keys and values match?
    keying: ThoseOfItsElements, BothAuto
}

impl<M: BuiltIn<Element = (K, V)>, K, V, T> ThoseOfItsElements<(M, T)> {
    #[inline]
    pub fn as_set(&self, (matcher, target): (M, T)) -> (Set<(K, V)>, T) {
        (Set(matcher.element()), target)
    }
}

impl<M, T> BothAuto<(M, T)> {
    #[inline]
    pub fn as_set(&self, (_, target): (M, T)) -> (Set<(Auto, Auto)>, T) {
        (Set((Auto, Auto)), target)
    }
}

/// A map of another crate. Unlike a slice pattern, a map pattern need not list its entries first.
pub struct ForeignMap<'a, C: ?Sized, K, V>(&'a C, PhantomData<fn() -> (&'a K, &'a V)>);

impl<C: ?Sized, K, V> Clone for ForeignMap<'_, C, K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0, self.1)
    }
}

/// It shows only the keys, which is what a missing one is compared with.
impl<'a, C: ?Sized, K: fmt::Debug, V> fmt::Debug for ForeignMap<'a, C, K, V>
where
    &'a C: IntoIterator<Item = (&'a K, &'a V)>,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the keys ")?;
        f.debug_list().entries(self.0.into_iter().map(|(key, _)| key)).finish()
    }
}

ladder! {
    /// Is the target such a map, or a pointer to one?
    wrapping: KnownPairs, OfAnotherCrate, BehindAPointer, BehindTwoPointers, OtherPairs
}

macro_rules! unwrapped {
    ($($rung:ident $(: $bound:ident)?),*) => {$(
        impl<M, T $(: $bound)?> $rung<(M, T)> {
            #[inline]
            pub fn wrap(&self, atom: (M, T)) -> (M, T) {
                atom
            }
        }
    )*};
}

unwrapped!(KnownPairs: Collection, OtherPairs);

macro_rules! wrapped {
    ($($rung:ident: [$($bounds:tt)*] $map:ty;)*) => {$(
        impl<'a, M, P: ?Sized $($bounds)*, K: 'a, V: 'a> $rung<(M, &'a P)>
        where
            &'a $map: IntoIterator<Item = (&'a K, &'a V)>,
        {
            #[inline]
            pub fn wrap(&self, (matcher, map): (M, &'a P)) -> (M, ForeignMap<'a, $map, K, V>) {
                (matcher, ForeignMap(map, PhantomData))
            }
        }
    )*};
}

wrapped! {
    OfAnotherCrate: [] P;
    BehindAPointer: [+ Deref] P::Target;
    BehindTwoPointers: [+ Deref<Target: Deref>] <P::Target as Deref>::Target;
}

/// A target whose entries the matcher `M` can go through.
#[diagnostic::on_unimplemented(
    message = "a map pattern needs a collection of pairs, and `{Self}` is none",
    label = "this pattern looks for keys",
    note = "pass a reference to a map or to a list of pairs; match a `serde_json::Value` with `as Json`"
)]
pub trait Pairs<M> {
    type Ways: Ways;

    fn each(self, matcher: M) -> Self::Ways;

    fn has_none(&self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C: Collection> Pairs<Set<M>> for C {
    type Ways = <Set<M> as Cons<C>>::Ways;

    #[inline]
    fn each(self, matcher: Set<M>) -> Self::Ways {
        matcher.cons(self)
    }

    #[inline]
    fn has_none(&self) -> bool {
        self.len_up_to(1) == 0
    }
}

#[diagnostic::do_not_recommend]
impl<'a, M: Clone, C: ?Sized, K, V> Pairs<Set<M>> for ForeignMap<'a, C, K, V>
where
    &'a C: IntoIterator<Item = (&'a K, &'a V)>,
{
    type Ways = ForeignEntries<M, <&'a C as IntoIterator>::IntoIter>;

    #[inline]
    fn each(self, Set(matcher): Set<M>) -> Self::Ways {
        ForeignEntries {
            matcher,
            entries: self.0.into_iter(),
            is_empty: self.0.into_iter().next().is_none(),
        }
    }

    #[inline]
    fn has_none(&self) -> bool {
        self.0.into_iter().next().is_none()
    }
}

#[derive(Clone)]
pub struct ForeignEntries<M, I> {
    matcher: M,
    entries: I,
    is_empty: bool,
}

impl<M: Clone, I: Iterator> Iterator for ForeignEntries<M, I> {
    type Item = ((M, I::Item), ());

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(((self.matcher.clone(), self.entries.next()?), ()))
    }
}

impl<M: Clone, I: Iterator> Ways for ForeignEntries<M, I> {
    const KNOWS_IF_EMPTY: bool = true;

    #[inline]
    fn has_way(&self) -> bool {
        !self.is_empty
    }
}

/// A way for each entry. As in `cons`, it has a second atom, which nothing reads.
#[inline]
pub fn each_entry<M, T: Pairs<M>>((matcher, pairs): (M, T)) -> T::Ways {
    pairs.each(matcher)
}

#[inline]
pub fn has_no_entry<M, T: Pairs<M>>((_, pairs): &(M, T)) -> bool {
    pairs.has_none()
}

ladder! {
    /// On what does the expansion call `get`? No trait of the standard library has that method.
    receiving: TheMap, NoMap
}

type EntrySet<K, V> = Set<(K, V)>;

impl<'a, M: PlainEquality, N, C: ?Sized, K, V> TheMap<(Set<(M, N)>, ForeignMap<'a, C, K, V>)> {
    #[inline]
    pub fn receiver(&self, (_, map): &(EntrySet<M, N>, ForeignMap<'a, C, K, V>)) -> &'a C {
        map.0
    }
}

impl<A> NoMap<A> {
    #[inline]
    pub fn receiver(&self, _: &A) -> &'static () {
        &()
    }
}

/// Method lookup gets here only if the receiver has no `get` of its own.
pub trait WithoutGet {
    #[inline]
    fn get(&self, (): ()) {}
}

impl<T: ?Sized> WithoutGet for &T {}

ladder!(@rungs WithTheKey, WithItsContent, UnsettledParameter, NotAsked, NoPairs);

/// Can a `get` from `P` to `R` be asked for this key? If `get` is generic, the rung settles `P`.
#[inline]
pub fn asking<'q, A, Q: ?Sized, P, R>(
    _: &A,
    _: &'q Q,
    _: &impl Fn(P) -> R,
) -> WithTheKey<(A, &'q Q, P, R)> {
    WithTheKey(PhantomData)
}

/// The matcher of a key that `get` has found. There is nothing left to compare.
#[derive(Clone, Copy)]
pub struct FoundKey;

impl<V: ?Sized> Equals<(), V> for FoundKey {
    #[inline]
    fn equals(&self, (): &(), _: &V) -> bool {
        true
    }
}

impl PlainEquality for FoundKey {}

type FoundEntry<'a, N, V> = Single<(((FoundKey, N), ((), &'a V)), ())>;

macro_rules! asked {
    ($($rung:ident: [$($bounds:tt)*] $argument:ty;)*) => {$(
        impl<'a, 'q, M, N, C: ?Sized, K: Borrow<$argument>, V, Q: ?Sized $($bounds)*>
            $rung<((Set<(M, N)>, ForeignMap<'a, C, K, V>), &'q Q, &'q $argument, Option<&'a V>)>
        {
            #[inline]
            pub fn ways(
                &self,
                (Set((_, values)), _): (Set<(M, N)>, ForeignMap<'a, C, K, V>),
                key: &'q Q,
                get: impl Fn(&'q $argument) -> Option<&'a V>,
            ) -> FoundEntry<'a, N, V> {
                get(key).map(|value| (((FoundKey, values), ((), value)), ())).into()
            }
        }
    )*};
}

asked! {
    WithTheKey: [] Q;
    WithItsContent: [+ Deref] Q::Target;
}

macro_rules! not_asked {
    ($($rung:ident: [$($generics:tt)*] $target:ty, $parameter:ty;)*) => {$(
        impl<$($generics)*, M, Q: ?Sized, R> $rung<((M, $target), &Q, $parameter, R)>
        where
            $target: Pairs<M>,
        {
            #[inline]
            pub fn ways<G>(&self, atom: (M, $target), _: &Q, _: G) -> <$target as Pairs<M>>::Ways {
                each_entry(atom)
            }
        }
    )*};
}

not_asked! {
    UnsettledParameter: ['a, C: ?Sized, K, V] ForeignMap<'a, C, K, V>, &K;
    NotAsked: [T, P] T, P;
}

/// This rung only reports that the target has no pairs.
impl<M, T, Q: ?Sized, P, R> NoPairs<((M, T), &Q, P, R)> {
    pub fn ways<G, W>(&self, _: (M, T), _: &Q, _: G) -> W
    where
        T: Pairs<M>,
    {
        unreachable!("a target with pairs stops at an earlier rung")
    }
}
