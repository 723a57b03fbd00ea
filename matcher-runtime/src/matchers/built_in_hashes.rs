//! How each built-in matcher hashes its target.

use core::hash::Hash;

use super::{Auto, Digester, Distinct, Eql, HashOf, List, Maybe, Multiset, Set};
use crate::collections::{Container, Iter, Source, Whole};

macro_rules! leaves {
    ($($matcher:ident)*) => {$(
        impl<T: Hash + Eq + ?Sized, L> HashOf<T, L> for $matcher {
            type Kind = T;

            const ONLY: Option<Self> = Some(Self);

            #[inline]
            fn hash_of(&self, value: &T, digester: &mut Digester) -> Option<u64> {
                Some(digester.of(value))
            }
        }
    )*};
}
leaves!(Eql Auto);

macro_rules! collections {
    ($($matcher:ident: |$digester:pat_param, $so_far:ident, $next:ident| $combine:expr;)*) => {$(
        impl<M: HashOf<E, L> + Copy, C: Container<Form = Whole<E>> + ?Sized, E, L> HashOf<C, L> for $matcher<M> {
            type Kind = M::Kind;

            const ONLY: Option<Self> = if let Some(element) = M::ONLY { Some(Self(element)) } else { None };

            fn hash_of(&self, all: &C, digester: &mut Digester) -> Option<u64> {
                (!C::Source::IS_LAZY).then_some(())?;
                Iter::new(all.source()).try_fold(0_u64, |$so_far, item| {
                    digester.spend()?;
                    let $next = self.0.hash_of(C::Source::parts(&item).0, digester)?;
                    let $digester = &*digester;
                    Some($combine)
                })
            }
        }
    )*};
}

collections! {
    List: |digester, so_far, next| digester.of((so_far, next));
    Multiset: |digester, so_far, next| so_far.wrapping_add(digester.of(next));
    Distinct: |digester, so_far, next| so_far.wrapping_add(digester.of(next));
    // Repeating an element must change nothing.
    Set: |digester, so_far, next| so_far.max(digester.of(next));
}

impl<M: HashOf<T, L> + Copy, T, L> HashOf<Option<T>, L> for Maybe<M> {
    type Kind = M::Kind;

    const ONLY: Option<Self> = if let Some(content) = M::ONLY { Some(Self(content)) } else { None };

    fn hash_of(&self, option: &Option<T>, digester: &mut Digester) -> Option<u64> {
        option.as_ref().map_or(Some(0), |content| self.0.hash_of(content, digester))
    }
}
