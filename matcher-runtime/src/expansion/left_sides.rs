//! What the shortcuts of `rules!` ask of the types on a rule's left side.

use core::marker::PhantomData;

use super::ladder::ladder;
use crate::collections::View;
use crate::engine::Type;
use crate::rewriting::{Subject, Wants, Wide};
use crate::terms::{AsTerm, Term};

ladder!(@rungs Derived, NotDerived);

/// Is this the matcher that was derived for the term? No other method can then take a variant's name.
#[inline]
pub fn deriving<M, T>(_: &M, _: Type<T>) -> Derived<(M, T)> {
    Derived(PhantomData)
}

impl<M, T: AsTerm<Matcher = M>> Derived<(M, T)> {
    #[inline]
    pub fn is_derived(&self) -> bool {
        true
    }
}

impl<X> NotDerived<X> {
    #[inline]
    pub fn is_derived(&self) -> bool {
        false
    }
}

ladder!(@rungs OfOperands, OfAnythingElse);

/// Can this rest stay where it is?
#[inline]
pub fn editing<T, V>(_: Type<T>, _: &V) -> OfOperands<(T, V)> {
    OfOperands(PhantomData)
}

impl<T: Term + Clone> OfOperands<(T, View<&[T]>)> {
    /// `number` is that of the rest's use.
    #[inline]
    pub fn edit<const N: usize>(
        &self,
        (wide, rest, subject): (Wide<'_>, &View<&[T]>, &Subject<'_, T>),
        (number, only_removes): (usize, bool),
        wants: &mut Wants<'_, T, N>,
    ) {
        // With fewer operands, the result may be no such node.
        if let (Subject::Given(node), 2..) = (subject, rest.len())
            && let Some(gone) = wide.edit(rest, node, only_removes)
        {
            wants.edit(number, gone);
        }
    }
}

impl<X> OfAnythingElse<X> {
    #[inline]
    pub fn edit<A, W>(&self, _: A, _: (usize, bool), _: &mut W) {}
}
