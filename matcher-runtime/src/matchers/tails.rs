//! The ways of `[.., element, rest @ ..]` on a list.

use alloc::{sync::Arc, vec::Vec};

use super::elements::next_equal;
use super::shortcut::{Pick, Scan, Ways};
use super::{Equals, Indexable, List, Located, Span, WayOrder};
use crate::collections::{Collection, Offsets, Places, Sequence, Source, Whole};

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
    pub(crate) all: S,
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
    const WAY_ORDER: WayOrder = WayOrder::Forward;
    const JUMPS_BY_WALKING: bool = matches!(S::OFFSETS, Offsets::Counted);

    #[inline]
    fn offset(&self) -> usize {
        self.all.offset(&self.at)
    }

    #[inline]
    fn places(&self) -> Option<Places> {
        self.all.places_to_cut(&self.at).filter(|_| !S::IS_LAZY)
    }

    #[inline]
    fn jump(&mut self, offset: usize) {
        self.all.jump(&mut self.at, offset, &[]);
    }

    fn fork(&self, offset: usize) -> Option<Self> {
        let mut fork = (!Self::JUMPS_BY_WALKING && self.all.is_dense()).then(|| self.clone())?;
        fork.jump(offset);
        Some(fork)
    }

    #[inline]
    fn span(&self) -> Option<Span> {
        let Places { origin, all, next, .. } = self.all.places_to_cut(&self.at)?;
        // The end of a view with gaps is known only roughly.
        let list = all.start..if self.all.is_dense() { all.end } else { all.start };
        Some(Span {
            origin,
            ways: all.start..usize::MAX,
            list,
            next,
            is_lazy: S::IS_LAZY,
            widest: S::OFFSETS.widest(),
        })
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_equal(&mut self, value: &V) -> Option<Self::Item> {
        if S::IS_LAZY {
            return self.find(|((matcher, head), _)| matcher.equals(S::parts(head).0, value));
        }
        let (_, head) = next_equal(&self.list.0, &self.all, &mut self.at, value, |_| true)?;
        Some(self.way(head))
    }
}

impl<M: Clone, S: Sequence> Indexable for Tails<M, S> {
    type Mark = S::Mark;
    type Matcher = M;

    const HAS_PLACES: bool = S::OFFSETS.exist();

    #[inline]
    fn marks(&self, _: usize) -> Option<Vec<S::Mark>> {
        Some(self.all.clone().marks())
    }

    #[inline]
    fn way_at(&self, offset: usize, marks: &[S::Mark]) -> Option<Located<Self::Item>> {
        let (id, head, next) = self.all.at_offset(offset, marks)?;
        let mut after = self.all.start();
        self.all.jump(&mut after, next, marks);
        let way = ((self.list.0.clone(), head), (self.list.clone(), self.all.after(&after)));
        Some(Located { way, next, is_free: self.all.has(id) })
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, marks: &Arc<[S::Mark]>) {
        self.all.jump(&mut self.at, offset, marks);
    }
}
