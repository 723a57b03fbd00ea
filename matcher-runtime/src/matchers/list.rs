//! The matcher of ordered collections.

use super::elements::{EqualElements, equal_lists};
use super::picks::next_equal;
use super::shortcut::{Pick, Scan, Ways};
use super::splits::{ReverseSplits, Splits};
use super::{Bind, Cons, Equals, Join, Length, Nil};
use crate::collections::{Collection, Container, Ordered, Sequence, Source, Whole};

/// Matches a collection in order, and its elements under `M`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let squares = match_all!("banana" as List(Eql) { [.., s @ ..(1..), #s @ .., ..] => s });
/// assert_eq!(squares.collect::<Vec<_>>(), ["an", "na"]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct List<M>(pub M);

pub type Snoc<M, C> = ((List<M>, <C as Collection>::Sequence), (M, <C as Collection>::Item));

impl<M: Clone> List<M> {
    /// The constructor `rjoin(prefix, rest)`: `join` with the longest prefix first.
    #[inline]
    pub fn rjoin<C: Collection>(self, target: C) -> ReverseSplits<M, C::Sequence> {
        ReverseSplits::new(self, target.into_sequence())
    }

    /// The constructor `snoc(init, last)`: the last element, and those before it.
    #[inline]
    pub fn snoc<C: Collection>(self, target: C) -> Option<Snoc<M, C>> {
        let all = target.into_sequence();
        let mut at = all.before_last(1);
        let init = all.before(&at);
        let (_, last) = all.step(&mut at)?;
        Some(((self.clone(), init), (self.0, last)))
    }
}

impl<M, C: Collection> Nil<C> for List<M> {
    #[inline]
    fn nil(self, target: C) -> Option<()> {
        (target.len_up_to(1) == 0).then_some(())
    }
}

impl<M: Clone, C: Collection> Cons<C> for List<M> {
    type Ways = Option<((M, C::Item), (Self, C::Sequence))>;

    #[inline]
    fn cons(self, target: C) -> Self::Ways {
        let all = target.into_sequence();
        let mut at = all.start();
        let (_, head) = all.step(&mut at)?;
        Some(((self.0.clone(), head), (self, all.after(&at))))
    }
}

impl<M: Clone, C: Collection> Join<C> for List<M> {
    type Order = Ordered;
    type Ways = Splits<M, C::Sequence>;

    #[inline]
    fn join(self, target: C) -> Self::Ways {
        Splits::new(self, target.into_sequence())
    }
}

impl<M: Clone, C: Collection> Pick<C> for List<M> {
    type Ways = Tails<M, C::Sequence>;

    #[inline]
    fn pick(self, target: C) -> Self::Ways {
        let all = target.into_sequence();
        Tails { list: self, at: all.start(), all }
    }
}

impl<M, C: Collection> Bind<C> for List<M> {
    type Bound = C::Sequence;

    #[inline]
    fn bind(&self, target: C) -> C::Sequence {
        target.into_sequence()
    }
}

impl<M, T, V> Equals<T, V> for List<M>
where
    M: EqualElements<T::Form, V::Form>,
    T: Container + ?Sized,
    V: Container + ?Sized,
{
    #[inline]
    fn equals(&self, target: &T, value: &V) -> bool {
        equal_lists(&self.0, target.source(), value.source())
    }
}

/// Each element, with those after it.
pub struct Tails<M, S: Sequence> {
    list: List<M>,
    all: S,
    at: S::Cursor,
}

impl<M: Clone, S: Sequence> Tails<M, S> {
    #[inline]
    fn way(&mut self, head: S::Item) -> <Self as Iterator>::Item {
        let tail = self.all.after(&self.at);
        ((self.list.0.clone(), head), (self.list.clone(), tail))
    }

    /// Lets go of the items of a stream that are behind.
    #[inline]
    fn slide(&mut self) {
        if S::IS_LAZY {
            self.all = self.all.after(&self.at);
            self.at = self.all.start();
        }
    }
}

impl<M: Clone, S: Sequence> Iterator for Tails<M, S> {
    type Item = ((M, S::Item), (List<M>, S));

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.slide();
        let (_, head) = self.all.step(&mut self.at)?;
        Some(self.way(head))
    }
}

impl<M: Clone, S: Sequence> Ways for Tails<M, S> {}

impl<M, S, T, V> Scan<V> for Tails<M, S>
where
    M: Clone + Equals<T, V>,
    S: Sequence<Form = Whole<T>>,
    V: ?Sized,
{
    #[inline]
    fn next_equal(&mut self, value: &V) -> Option<Self::Item> {
        if S::IS_LAZY {
            return self.find(|((matcher, head), _)| matcher.equals(S::parts(head).0, value));
        }
        let (_, head) = next_equal(&self.list.0, &self.all, &mut self.at, value, |_| true)?;
        Some(self.way(head))
    }
}
