//! The matcher of ordered collections.

use super::comparison::{Comparison, MakeMatcher};
use super::elements::{EqualElements, compared_by_elements, equal_lists};
use super::{Bind, Cons, Equals, Length, Nil};
use crate::collections::{Collection, Container, Sequence, Source};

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
    /// The constructor `snoc(init, last)`: the last element, and those before it.
    #[inline]
    pub fn snoc<C: Collection>(self, target: C) -> Option<Snoc<M, C>> {
        let all = target.into_sequence();
        let mut at = all.before_last(1);
        let init = all.before(&at);
        let (_, last) = all.advance(&mut at)?;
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
        let (_, head) = all.advance(&mut at)?;
        Some(((self.0.clone(), head), (self, all.after(&at))))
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

    compared_by_elements!(None);
}
