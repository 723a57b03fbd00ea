//! What a loop keeps between its repetitions: the targets of its holes, what `x[]` has collected, and the
//! iterator of a `for`.

use crate::collections::{Collected, Collection, Source};
use crate::ladder::ladder;
use crate::matchers::{Auto, AutoOf, ByOrder, List, ModuloLaws};
use crate::types::Type;

ladder! {
    /// Which matcher would a rest of this matching atom have? A loop's holes must meet it.
    resting: AutoResolved, SameMatcher
}

impl<C: Collection<Source: Source<Order: ByOrder>>> AutoResolved<(Auto, C)> {
    #[inline]
    pub fn as_rest(&self, (_, target): (Auto, C)) -> (AutoOf<C::Source>, C) {
        (Default::default(), target)
    }
}

impl<M: Clone, C> AutoResolved<(ModuloLaws<List<M>>, C)> {
    #[inline]
    pub fn as_rest(&self, (matcher, target): (ModuloLaws<List<M>>, C)) -> (List<ModuloLaws<M>>, C) {
        (matcher.into_list(), target)
    }
}

impl<A> SameMatcher<A> {
    #[inline]
    pub fn as_rest(&self, atom: A) -> A {
        atom
    }
}

impl<M, T> Type<(M, T)> {
    /// Coerces a loop's hole, which must meet the loop's target. Errors show the name.
    #[inline]
    pub fn hole_with_the_type_of_the_loops_target(self, matcher: M, target: T) -> (M, T) {
        (matcher, target)
    }
}

#[inline]
pub fn collected<T>() -> Collected<T> {
    Collected::new()
}

#[inline]
pub fn append<T>(collected: Collected<T>, element: T) -> Collected<T> {
    collected.with(element)
}

/// The iterator of a `for`. Each branch of the search goes on with its own clone.
#[inline]
pub fn repetitions<I: IntoIterator<IntoIter: Clone>>(items: I) -> Counter<I::IntoIter> {
    Counter { items: items.into_iter(), done: 0 }
}

/// An iterator that counts its items.
#[derive(Clone)]
pub struct Counter<I> {
    items: I,
    done: usize,
}

impl<I> Counter<I> {
    /// How many items it has given, which tells its clones apart.
    #[inline]
    pub fn done(&self) -> usize {
        self.done
    }
}

impl<I: Iterator> Iterator for Counter<I> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        self.done = self.done.saturating_add(1);
        self.items.next()
    }
}
