//! `#v` and `#xs @ ..` under an unordered matcher. Each element of the value is a key, and is compared
//! only with the elements that have its hash.
//!
//! These probes are the usual ones with more rungs on top.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::hashes::{Hashing, Sides, TopRung};
use crate::collections::{Container, ELEMENTS_A_LOOKUP, Iter, Source, Whole};
use crate::deferred_ladder::{Decides, Undecided};
use crate::engine::PullState;
use crate::ladder::in_turn;
use crate::matchers::shortcut::Seek;
use crate::matchers::{
    Bag, Digester, Distinct, Equals, Multiset, Pairing, Partners, Pulled, Set, Subsets,
};
use crate::values::equality::Direct;
use crate::values::seek::{Calls, Jump};

/// The plain comparison gets so many tries for each element. That is enough if the two are in much
/// the same order, or differ at once, where it is quicker than hashing.
const TRIES_BEFORE_HASHING: usize = 4;

pub struct Hashed<N, X: ?Sized>(PhantomData<fn(N, &X)>);
pub struct HashedSubset<N, X: ?Sized>(PhantomData<fn(N, &X)>);

impl<N> Undecided<N> {
    #[inline]
    pub fn equality<X: ?Sized>(self, _: &X) -> Hashed<N, X> {
        Hashed(PhantomData)
    }

    #[inline]
    pub fn seeking<'v, const CALLS: bool, W, V: ?Sized>(
        self,
        _: &W,
        _: &'v V,
    ) -> HashedSubset<N, (W, &'v V, Calls<CALLS>)> {
        HashedSubset(PhantomData)
    }
}

in_turn!([N,] Hashed<N, X>, Direct<X>);
in_turn!([N,] HashedSubset<N, X>, Jump<X>);

/// The hashes of the items of a target, and then those of a value.
fn hashes<'a, H: Hashing<M, E> + Hashing<M, F>, M, E: 'a, F: 'a>(
    matcher: &M,
    ours: impl Iterator<Item = &'a E>,
    theirs: impl Iterator<Item = &'a F>,
) -> Vec<u64> {
    let mut digester = Digester::default();
    digester.work_left = usize::MAX;
    let mut all = Vec::from_iter(ours.map(|item| H::hash(Some(matcher), item, &mut digester)));
    all.extend(theirs.map(|item| H::hash(Some(matcher), item, &mut digester)));
    let len = all.len();
    all.into_iter().collect::<Option<_>>().unwrap_or_else(|| alloc::vec![0; len])
}

/// The positions of the hashes, so that those with one hash stand together, in ascending order.
fn sorted(hashes: &[u64]) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..hashes.len());
    positions.sort_unstable_by_key(|&position| (hashes[position], position));
    positions
}

/// `hashes` is as that function.
fn pair_off(
    pairing: Pairing,
    lens: (usize, usize),
    hashes: &dyn Fn() -> Vec<u64>,
    equal: &dyn Fn(usize, usize) -> bool,
) -> bool {
    let mut tries = TRIES_BEFORE_HASHING * (lens.0 + lens.1);
    let verdict = Partners::new(pairing, lens).try_decide(|ours, theirs| {
        tries = tries.checked_sub(1)?;
        Some(equal(ours, theirs))
    });
    verdict.unwrap_or_else(|| {
        let hashes = hashes();
        sorted(&hashes).chunk_by(|&left, &right| hashes[left] == hashes[right]).all(|class| {
            let (ours, theirs) =
                class.split_at(class.partition_point(|&position| position < lens.0));
            (pairing == Pairing::Covering || ours.len() == theirs.len())
                && Partners::new(pairing, (ours.len(), theirs.len()))
                    .decide(|left, right| equal(ours[left], theirs[right] - lens.0))
        })
    })
}

macro_rules! equalities {
    ($($bag:ident: $pairing:ident),*) => {$(
        impl<N, H, M, T, V, E, F> Hashed<N, (&$bag<M>, &T, &V)>
        where
            M: Equals<E, F>,
            TopRung: Decides<N, Sides<M, E, F>, Answer = H>,
            H: Hashing<M, E> + Hashing<M, F>,
            T: Container<Form = Whole<E>> + ?Sized,
            V: Container<Form = Whole<F>> + ?Sized,
        {
            #[inline]
            pub fn equals(&self, (bag, target, value): (&$bag<M>, &T, &V)) -> bool {
                if const { <H as Hashing<M, E>>::OBSTACLE.is_some() } {
                    return bag.equals(target, value);
                }
                let (ours, theirs) = (target.source(), value.source());
                let is_lazy = T::Source::IS_LAZY || V::Source::IS_LAZY;
                let differ = ours.known_len().zip(theirs.known_len()).is_some_and(|(ours, theirs)| ours != theirs);
                if is_lazy || ours.longest() <= ELEMENTS_A_LOOKUP || (differ && Pairing::$pairing == Pairing::OneToOne) {
                    return bag.equals(target, value);
                }
                long_equals::<H, _, _, _, _, _>(Pairing::$pairing, &bag.0, ours, theirs)
            }
        }
    )*};
}
equalities!(Multiset: OneToOne, Distinct: OneToOne, Set: Covering);

#[inline(never)]
fn long_equals<H, M, S, V, E, F>(pairing: Pairing, matcher: &M, ours: S, theirs: V) -> bool
where
    H: Hashing<M, E> + Hashing<M, F>,
    M: Equals<E, F>,
    S: Source<Form = Whole<E>>,
    V: Source<Form = Whole<F>>,
{
    let (ours, theirs) = (Vec::from_iter(Iter::new(ours)), Vec::from_iter(Iter::new(theirs)));
    let hashes = || {
        hashes::<H, M, E, F>(
            matcher,
            ours.iter().map(|item| S::parts(item).0),
            theirs.iter().map(|item| V::parts(item).0),
        )
    };
    let equal = |left: usize, right: usize| {
        matcher.equals(S::parts(&ours[left]).0, V::parts(&theirs[right]).0)
    };
    (pairing == Pairing::Covering || ours.len() == theirs.len())
        && pair_off(pairing, (ours.len(), theirs.len()), &hashes, &equal)
}

impl<N, H, B, S, V, C, E, F> HashedSubset<N, (Subsets<B, S>, &V, C)>
where
    B: Bag<S::Item>,
    TopRung: Decides<N, Sides<B::Element, E, F>, Answer = H>,
    H: Hashing<B::Element, E> + Hashing<B::Element, F>,
    S: Source<Form = Whole<E>>,
    V: Container<Form = Whole<F>> + ?Sized,
    Subsets<B, S>: Seek<V>,
{
    pub fn pull(
        &self,
        ways: &mut Subsets<B, S>,
        value: &V,
        pull_state: &mut PullState,
    ) -> Pulled<<Subsets<B, S> as Iterator>::Item> {
        if const { <H as Hashing<B::Element, E>>::OBSTACLE.is_some() } {
            return Jump::<(_, _, C)>(PhantomData).pull(ways, value, pull_state);
        }
        let by_hash = |matcher: &B::Element,
                       ours: &[&S::Item],
                       theirs: &[<V::Source<'_> as Source>::Item]| {
            let hashes = hashes::<H, _, E, F>(
                matcher,
                ours.iter().map(|item| S::parts(item).0),
                theirs.iter().map(|item| V::Source::parts(item).0),
            );
            let mut classes = alloc::vec![0; hashes.len()];
            for class in sorted(&hashes).chunk_by(|&left, &right| hashes[left] == hashes[right]) {
                class.iter().for_each(|&position| classes[position] = class[0]);
            }
            classes
        };
        // For a short value, the comparisons are as quick, and tell more.
        match value.source().longest() > TRIES_BEFORE_HASHING {
            true => pull_state.pull(ways, |ways| ways.admit(value.source(), by_hash)),
            false => pull_state.pull(ways, |ways| ways.seek(value)),
        }
    }
}
