//! Whether a call's target is so short that planning its search cannot pay.

use core::marker::PhantomData;

use super::ladder::ladder;
use crate::collections::{Collection, Source};
use crate::engine::{NoRuler, Ruler, Type};

/// A collection, or a tuple of them.
pub trait Measured {
    /// A bound on its length, whatever its value.
    const LONGEST: usize;

    fn longest(&self) -> usize;
}

impl<C: Collection> Measured for C {
    const LONGEST: usize = C::Source::LONGEST;

    #[inline]
    fn longest(&self) -> usize {
        self.clone().into_rest().source.longest()
    }
}

macro_rules! tuples {
    ($(($($part:ident $index:tt),*))*) => {$(
        impl<$($part: Measured),*> Measured for ($($part,)*) {
            const LONGEST: usize = {
                let mut longest = 0;
                $(if $part::LONGEST > longest { longest = $part::LONGEST })*
                longest
            };

            #[inline]
            fn longest(&self) -> usize {
                0 $(.max(self.$index.longest()))*
            }
        }
    )*};
}
tuples!((A 0, B 1)(A 0, B 1, C 2));

#[derive(Clone, Copy)]
pub struct UpTo<const LIMIT: usize>;

impl<M, T: Measured, const LIMIT: usize> Ruler<((M, T),)> for UpTo<LIMIT> {
    const KNOWN: Option<bool> =
        if T::LONGEST == usize::MAX { None } else { Some(T::LONGEST <= LIMIT) };

    #[inline]
    fn is_short(((_, target),): &((M, T),)) -> bool {
        target.longest() <= LIMIT
    }
}

ladder! {
    @rungs
    Collections,
    Others
}

/// Can the target in this first state be measured?
#[inline]
pub fn measuring<I>(_: Type<I>) -> Collections<I> {
    Collections(PhantomData)
}

impl<M, T: Measured> Collections<((M, T),)> {
    #[inline]
    pub fn up_to<const LIMIT: usize>(&self) -> UpTo<LIMIT> {
        UpTo
    }
}

impl<I> Others<I> {
    #[inline]
    pub fn up_to<const LIMIT: usize>(&self) -> NoRuler {
        NoRuler
    }
}
