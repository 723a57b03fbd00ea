//! The ways of `[.., element, rest @ ..]` on a list.

use super::course::by_offsets;
use super::elements::next_equal;
use super::haystack::{Bytes, Haystack};
use super::shortcut::{Pick, PlainEquality, Scan, Ways};
use super::{Course, Equals, List, Scalar};
use crate::collections::{Collection, Places, Sequence, Source, Whole};

impl<M: Clone, C: Collection> Pick<C> for List<M> {
    type Ways = Tails<M, C::Sequence>;

    #[inline]
    fn pick(self, target: C) -> Self::Ways {
        let all = target.into_sequence();
        Tails { list: self, at: all.start(), all }
    }
}

/// Each element, with those after it.
#[derive(Clone)]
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
        self.all = self.all.after(&self.at);
        self.at = self.all.start();
    }
}

impl<M: Clone, S: Sequence> Iterator for Tails<M, S> {
    type Item = ((M, S::Item), (List<M>, S));

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if const { S::IS_LAZY } {
            self.slide();
        }
        let (_, head) = self.all.advance(&mut self.at)?;
        Some(self.way(head))
    }
}

impl<M: Clone, S: Sequence> Ways for Tails<M, S> {
    const KNOWS_IF_EMPTY: bool = true;
    const COURSE: Course = Course::Forward;

    by_offsets!(all);

    #[inline]
    fn places(&self) -> Option<Places> {
        self.all.places(&self.at)
    }

    #[inline]
    fn jump(&mut self, offset: usize) -> bool {
        self.all.jump(&mut self.at, offset).is_some()
    }

    #[inline]
    fn way_at(&self, offset: usize) -> Option<(Self::Item, usize)> {
        let (head, next) = self.all.at_offset(offset)?;
        Some((((self.list.0.clone(), head), (self.list.clone(), self.all.clone())), next))
    }

    #[inline]
    fn has_way(&self) -> bool {
        self.all.len_up_to(1) == 1
    }
}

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

impl<M: Clone + PlainEquality, S: Sequence + Bytes<U>, U> Haystack<U> for Tails<M, S> {
    type List = S;

    #[inline]
    fn bytes(&self) -> Option<&[u8]>
    where
        U: Scalar,
    {
        self.all.as_bytes()
    }
}
