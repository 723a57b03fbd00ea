//! Value patterns: which equality a matcher, a target and a value have.

use super::Probe;
use crate::collections::{Container, Entry, Referents, Source, Whole};
use crate::matchers::{Auto, AutoOf, ByOrder, EqualElements, Equals};

macro_rules! ladder {
    ($($(#[$why:meta])* $rung:literal: [$($generics:tt)*] ($m:ty, $t:ty, $v:ty) where [$($bounds:tt)*]
        |$matcher:pat_param, $target:ident, $value:ident| $test:expr;)*) => {$(
        impl<'t, 'v, $($generics)*> Probe<(&$m, &'t $t, &'v $v), $rung> where $($bounds)* {
            $(#[$why])*
            #[inline]
            pub fn equals(&self, ($matcher, $target, $value): (&$m, &'t $t, &'v $v)) -> bool {
                $test
            }
        }
    )*};
}

ladder! {
    0: [M, T: ?Sized, V: ?Sized] (M, T, V) where [M: Equals<T, V>]
        |matcher, target, value| matcher.equals(target, value);
    /// `#[x, y]`, where those are references.
    1: [M, T: ?Sized, V: ?Sized] (M, T, V) where [M: Equals<T, Referents<&'v V>>]
        |matcher, target, value| matcher.equals(target, &Referents(value));
    /// `#[1, 2]` on a collection of references.
    2: [M, T: ?Sized, V: ?Sized] (M, T, V) where [M: Equals<Referents<&'t T>, V>]
        |matcher, target, value| matcher.equals(&Referents(target), value);
    /// Two collections that have no `==`, such as a `Vec` and a view.
    3: [T: Container + ?Sized, V: ?Sized] (Auto, T, V)
        where [T::Source<'t>: Source<Order: ByOrder<Matcher: Equals<T, V>>>]
        |_, target, value| AutoOf::<T::Source<'t>>::default().equals(target, value);
    4: [T: Container + ?Sized, V: ?Sized] (Auto, T, V)
        where [T::Source<'t>: Source<Order: ByOrder<Matcher: Equals<T, Referents<&'v V>>>>]
        |_, target, value| AutoOf::<T::Source<'t>>::default().equals(target, &Referents(value));
    /// `#(y, x)`, where those are references.
    5: [M, T, X, Y] (M, T, (&X, &Y)) where [M: EqualElements<Whole<T>, Entry<X, Y>>]
        |matcher, target, value| matcher.equal_elements((target, &()), *value);
    /// `#(1, 2)` on a map's entry.
    6: [M, A, B, V] (M, (&A, &B), V) where [M: EqualElements<Entry<A, B>, Whole<V>>]
        |matcher, target, value| matcher.equal_elements(*target, (value, &()));
}

impl<M, T: ?Sized, V: ?Sized> Probe<(&M, &T, &V), 7> {
    /// Reached only to report the missing equality.
    pub fn equals(&self, (matcher, target, value): (&M, &T, &V)) -> bool
    where
        M: Equals<T, V>,
    {
        matcher.equals(target, value)
    }
}
