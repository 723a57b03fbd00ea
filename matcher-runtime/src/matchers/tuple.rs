//! Tuples of matchers, and the matchers that apply to each field of a tuple.

use alloc::{boxed::Box, rc::Rc, sync::Arc};
use core::marker::PhantomData;

use super::comparison::{Comparison, MakeMatcher};
use super::shortcut::PlainEquality;
use super::{Digester, Eql, Equals, HashOf, Something};

/// A tuple, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a tuple",
    label = "this pattern needs a tuple of up to 8 fields"
)]
pub trait Fields {
    type Tuple;

    fn fields(self) -> Self::Tuple;
}

/// Pairs each field with its matcher.
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` does not fit the tuple `{T}`",
    label = "this pattern needs a matcher for each field",
    note = "use a tuple of as many matchers, such as `(Eql, List(Eql))`, or `Auto`"
)]
pub trait Spread<T> {
    type Atoms;

    fn spread(self, fields: T) -> Self::Atoms;
}

/// A matcher under which the first field of a tuple compares with `==`.
pub trait PlainKey {}

impl PlainKey for Eql {}

/// A matcher that stands for a tuple of itself.
pub trait Uniform: Copy {}

impl Uniform for Eql {}
impl Uniform for Something {}

/// A matcher of a map's entries.
pub trait OfEntries {
    type Keys;
    type Values;

    fn split(self) -> (Self::Keys, Self::Values);
}

impl<K, V> OfEntries for (K, V) {
    type Keys = K;
    type Values = V;

    #[inline]
    fn split(self) -> Self {
        self
    }
}

impl<M: Uniform> OfEntries for M {
    type Keys = M;
    type Values = M;

    #[inline]
    fn split(self) -> (M, M) {
        (self, self)
    }
}

/// What a reference to a tuple may go through.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a tuple",
    label = "this pattern needs a tuple of up to 8 fields"
)]
pub trait LendFields {
    type Tuple<'a>
    where
        Self: 'a;

    fn lend(&self) -> Self::Tuple<'_>;
}

#[diagnostic::do_not_recommend]
impl<'a, T: LendFields> Fields for &'a T {
    type Tuple = T::Tuple<'a>;

    #[inline]
    fn fields(self) -> Self::Tuple {
        T::lend(self)
    }
}

macro_rules! look_through {
    ($($pointer:ty),*) => {$(
        impl<T: LendFields> LendFields for $pointer {
            type Tuple<'a> = T::Tuple<'a> where Self: 'a;

            #[inline]
            fn lend(&self) -> Self::Tuple<'_> {
                T::lend(self)
            }
        }
    )*};
}

look_through!(&T, Box<T>, Rc<T>, Arc<T>);

macro_rules! tuples {
    ($([$($m:ident $t:ident $v:ident $index:tt),*])*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($t),*> Fields for ($($t,)*) {
            type Tuple = Self;

            #[inline]
            fn fields(self) -> Self {
                self
            }
        }

        impl<$($t),*> LendFields for ($($t,)*) {
            type Tuple<'a> = ($(&'a $t,)*) where Self: 'a;

            #[inline]
            fn lend(&self) -> Self::Tuple<'_> {
                ($(&self.$index,)*)
            }
        }

        impl<$($m, $t),*> Spread<($($t,)*)> for ($($m,)*) {
            type Atoms = ($(($m, $t),)*);

            #[inline]
            fn spread(self, fields: ($($t,)*)) -> Self::Atoms {
                ($((self.$index, fields.$index),)*)
            }
        }

        impl<M: Uniform, $($t),*> Spread<($($t,)*)> for M {
            type Atoms = ($((M, $t),)*);

            #[inline]
            fn spread(self, fields: ($($t,)*)) -> Self::Atoms {
                ($((self, fields.$index),)*)
            }
        }

        impl<$($m: Equals<$t, $v>, $t, $v),*> Equals<($($t,)*), ($($v,)*)> for ($($m,)*) {
            #[inline]
            fn equals(&self, target: &($($t,)*), value: &($($v,)*)) -> bool {
                $(self.$index.equals(&target.$index, &value.$index))&&*
            }

            const FOLLOWS_EQ: bool = $($m::FOLLOWS_EQ)&&*;
            const DESCENDS: bool = $($m::DESCENDS)||*;

            #[inline]
            fn compare_within<'t>(make: impl MakeMatcher<Self> + 't, target: &'t ($($t,)*), value: &'t ($($v,)*), comparison: &mut Comparison<'t>) -> bool
            where
                Self: 't,
            {
                $($m::compare_within(move || make().$index, &target.$index, &value.$index, comparison))&&*
            }
        }

        impl<L, $($m: HashOf<$t, L> + Copy, $t),*> HashOf<($($t,)*), L> for ($($m,)*) {
            type Kind = ($(PhantomData<$m::Kind>,)*);

            const ONLY: Option<Self> = if $($m::ONLY.is_some())&&* { Some(($($m::ONLY.unwrap(),)*)) } else { None };

            fn hash_of(&self, value: &($($t,)*), digester: &mut Digester) -> Option<u64> {
                let hashes = [$(self.$index.hash_of(&value.$index, digester)?),*];
                Some(digester.of(hashes))
            }
        }

        impl<$($m: PlainEquality),*> PlainEquality for ($($m,)*) {}

        impl<$($m),*> PlainKey for ($($m,)*) where M0: PlainEquality {}
    )*};
}

tuples! {
    [M0 T0 V0 0]
    [M0 T0 V0 0, M1 T1 V1 1]
    [M0 T0 V0 0, M1 T1 V1 1, M2 T2 V2 2]
    [M0 T0 V0 0, M1 T1 V1 1, M2 T2 V2 2, M3 T3 V3 3]
    [M0 T0 V0 0, M1 T1 V1 1, M2 T2 V2 2, M3 T3 V3 3, M4 T4 V4 4]
    [M0 T0 V0 0, M1 T1 V1 1, M2 T2 V2 2, M3 T3 V3 3, M4 T4 V4 4, M5 T5 V5 5]
    [M0 T0 V0 0, M1 T1 V1 1, M2 T2 V2 2, M3 T3 V3 3, M4 T4 V4 4, M5 T5 V5 5, M6 T6 V6 6]
    [M0 T0 V0 0, M1 T1 V1 1, M2 T2 V2 2, M3 T3 V3 3, M4 T4 V4 4, M5 T5 V5 5, M6 T6 V6 6, M7 T7 V7 7]
}
