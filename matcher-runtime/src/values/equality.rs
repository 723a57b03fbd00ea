//! Value patterns: which equality a matcher, a target and a value have.

use crate::collections::{Container, Entry, Referents, Source, Whole};
use crate::ladder::ladder;
use crate::matchers::shortcut::PlainEquality;
use crate::matchers::{Auto, AutoOf, BuiltIn, ByOrder, EqualElements, Equals};
use crate::terms::Splice;

ladder! {
    /// How do a target and a value compare?
    equality:
        Direct,
        /// `#[x, y]`, where those are references.
        ValueOfReferences,
        /// `#[1, 2]` on a collection of references.
        TargetOfReferences,
        /// Two collections that have no `==`, such as a `Vec` and a view.
        AutoCollections,
        /// The same with a value of references.
        AutoReferences,
        /// `#(y, x)`, where those are references.
        PairOfReferences,
        /// `#term @ ..` among operands.
        Spliced,
        /// `#(1, 2)` on a map's entry.
        MapEntry,
}
ladder! {
    @rungs
    /// These come after the rungs of `opening.rs`, and only report a mistake.
    TextAsElement,
    Missing
}

macro_rules! rungs {
    ($($rung:ident: [$($generics:tt)*] ($m:ty, $t:ty, $v:ty) where [$($bounds:tt)*]
        |$matcher:pat_param, $target:ident, $value:ident| $test:expr;)*) => {$(
        impl<'t, 'v, $($generics)*> $rung<(&$m, &'t $t, &'v $v)> where $($bounds)* {
            #[inline]
            pub fn equals(&self, ($matcher, $target, $value): (&$m, &'t $t, &'v $v)) -> bool {
                $test
            }
        }
    )*};
}

rungs! {
    Direct: [M, T: ?Sized, V: ?Sized] (M, T, V) where [M: Equals<T, V>]
        |matcher, target, value| matcher.equals(target, value);
    ValueOfReferences: [M, T: ?Sized, V: ?Sized] (M, T, V) where [M: Equals<T, Referents<&'v V>>]
        |matcher, target, value| matcher.equals(target, &Referents(value));
    TargetOfReferences: [M, T: ?Sized, V: ?Sized] (M, T, V) where [M: Equals<Referents<&'t T>, V>]
        |matcher, target, value| matcher.equals(&Referents(target), value);
    AutoCollections: [T: Container + ?Sized, V: ?Sized] (Auto, T, V)
        where [T::Source<'t>: Source<Order: ByOrder<Matcher: Equals<T, V>>>]
        |_, target, value| AutoOf::<T::Source<'t>>::default().equals(target, value);
    AutoReferences: [T: Container + ?Sized, V: ?Sized] (Auto, T, V)
        where [T::Source<'t>: Source<Order: ByOrder<Matcher: Equals<T, Referents<&'v V>>>>]
        |_, target, value| AutoOf::<T::Source<'t>>::default().equals(target, &Referents(value));
    PairOfReferences: [M, T, X, Y] (M, T, (&X, &Y)) where [M: EqualElements<Whole<T>, Entry<X, Y>>]
        |matcher, target, value| matcher.equal_elements((target, &()), *value);
    Spliced: [M, T: Container + ?Sized, V: ?Sized, O] (M, T, V) where [M: BuiltIn<Element: Splice<'v, V, Operands = O>> + Equals<T, O>]
        |matcher, target, value| matcher.equals(target, &matcher.element().splice(value, target.source().variant()));
    MapEntry: [M, A, B, V] (M, (&A, &B), V) where [M: EqualElements<Entry<A, B>, Whole<V>>]
        |matcher, target, value| matcher.equal_elements(*target, (value, &()));
}

#[diagnostic::on_unimplemented(
    message = "this text stands for one element, but a `{Self}` is only a part of a text",
    label = "for a segment, write `@ ..` after it, as in `\"=>\" @ ..`"
)]
pub trait EqualsText {}

macro_rules! texts {
    ($([$($generics:tt)*] $element:ty, $text:ty;)*) => {$(
        impl<M: PlainEquality, $($generics)*> TextAsElement<(&M, &$element, &$text)> {
            pub fn equals<T: EqualsText>(&self, _: (&M, &T, &$text)) -> bool {
                false
            }
        }
    )*};
}

texts! {
    [] char, str;
    [] char, alloc::string::String;
    [const N: usize] u8, [u8; N];
}

impl<M, T: ?Sized, V: ?Sized> Missing<(&M, &T, &V)> {
    pub fn equals(&self, (matcher, target, value): (&M, &T, &V)) -> bool
    where
        M: Equals<T, V>,
    {
        matcher.equals(target, value)
    }
}
