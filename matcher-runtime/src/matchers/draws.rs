//! The ways to take one element out of an unordered collection.
//!
//! A way copies nothing. Its rest is the same source, and one more id that is taken:
//!
//! ```text
//! [a, b, c] less {1}    gives    a, less {1, 0};    c, less {1, 2}
//! ```

use alloc::{sync::Arc, vec::Vec};
use core::ops::ControlFlow;
use core::task::Poll;

use super::bag::Bag;
use super::elements::next_equal;
use super::shortcut::{Bounds, PlainEquality, Scan, Seek, SeekKey, Ways};
use super::tuple::PlainKey;
use super::{DrawPosition, Equals, Indexable, Located, Pulled, WayOrder, is_primitive};
use crate::collections::{
    ByElement, ByKey, Form, Lookup, Offsets, Places, Rest, Source, Taken, Whole,
};

/// A stream may repeat itself for ever, so a run of so many duplicates counts against a budget.
const DUPLICATES_A_STEP: usize = 256;

/// Each element, with the others.
#[derive(Clone)]
pub struct Draws<B: Bag<S::Item>, S: Source, K> {
    bag: B,
    rest: Rest<S, K>,
    at: S::Cursor,
    seen: B::Seen,
}

impl<B: Bag<S::Item>, S: Source, K: Taken> Draws<B, S, K> {
    #[inline]
    pub(super) fn new(bag: B, rest: Rest<S, K>) -> Self {
        Self { bag, at: rest.source.start(), rest, seen: B::Seen::default() }
    }

    #[inline]
    fn skips(&mut self, id: usize, item: &S::Item) -> bool {
        self.rest.taken.contains(id) || B::previous(&mut self.seen, item, id).is_some()
    }

    #[inline]
    fn way(&self, id: usize, item: S::Item) -> <Self as Iterator>::Item {
        let Self { bag, rest, .. } = self;
        let others =
            Rest { source: rest.source.clone(), taken: B::after(&rest.taken, id), drawn: id };
        ((bag.element().clone(), item), (bag.clone(), others))
    }

    #[inline]
    fn next_way(&mut self, id: usize, item: S::Item) -> <Self as Iterator>::Item {
        self.rest.drawn = id;
        self.way(id, item)
    }
}

impl<B: Bag<S::Item>, S: Source, K: Taken> Iterator for Draws<B, S, K> {
    type Item = ((B::Element, S::Item), (B, Rest<S, B::After<K>>));

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // The first element is read outside the loop, so that the usual case is no loop at all.
        let (mut id, mut item) = self.rest.source.advance(&mut self.at)?;
        while self.skips(id, &item) {
            rarely();
            (id, item) = self.rest.source.advance(&mut self.at)?;
        }
        Some(self.next_way(id, item))
    }
}

impl<B: Bag<S::Item>, S: Source, K: Taken> Ways for Draws<B, S, K> {
    const KNOWS_IF_EMPTY: bool = true;
    const WAY_ORDER: WayOrder = if B::REMOVES { WayOrder::Drawing } else { WayOrder::Repeating };
    const SKIPS_DUPLICATES: bool = B::SKIPS_DUPLICATES;

    #[inline]
    fn offset(&self) -> usize {
        self.rest.source.offset(&self.at)
    }

    #[inline]
    fn places(&self) -> Option<Places> {
        self.rest.source.places(&self.at)
    }

    #[inline]
    fn jump(&mut self, offset: usize) {
        self.rest.source.jump(&mut self.at, offset, &[]);
    }

    fn fork(&self, offset: usize) -> Option<Self> {
        let is_exact = !B::SKIPS_DUPLICATES && self.rest.source.is_dense();
        let mut fork =
            (is_exact && !matches!(S::OFFSETS, Offsets::Counted)).then(|| self.clone())?;
        fork.jump(offset);
        Some(fork)
    }

    #[inline]
    fn draw(&self) -> Option<DrawPosition> {
        let Rest { source, taken, drawn } = &self.rest;
        Some(DrawPosition { len: source.known_len(), taken: taken.count(), id: *drawn })
    }

    #[inline]
    fn duplicates(&self, has_fitted: bool) -> Vec<usize> {
        // Two values of a user's type may be `==`, and yet fit different patterns.
        if !B::has_skipped(&self.seen)
            || (!has_fitted && is_primitive::<<S::Form as Form>::First>())
        {
            return Vec::new();
        }
        let (mut again, mut ids) = (Self::new(self.bag.clone(), self.rest.clone()), Vec::new());
        while let Some((id, item)) = again.rest.source.advance(&mut again.at) {
            ids.extend((!again.rest.taken.contains(id) && again.skips(id, &item)).then_some(id));
        }
        ids
    }

    #[inline]
    fn may_have_length(&self, bounds: Bounds) -> bool {
        !B::REMOVES || S::IS_LAZY || bounds.contains(self.rest.len_up_to(bounds.limit()))
    }

    #[inline]
    fn has_way(&self) -> bool {
        self.rest.len_up_to(1) == 1
    }

    #[inline]
    fn step(&mut self) -> Poll<Option<Self::Item>> {
        if !(B::SKIPS_DUPLICATES && S::IS_LAZY) {
            return Poll::Ready(self.next());
        }
        for _ in 0..DUPLICATES_A_STEP {
            match self.pull() {
                Pulled::Way(way, _) => return Poll::Ready(Some(way)),
                Pulled::Miss => {}
                Pulled::End => return Poll::Ready(None),
            }
        }
        Poll::Pending
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(&mut self) -> Pulled<Self::Item> {
        let Some((id, item)) = self.rest.source.advance(&mut self.at) else { return Pulled::End };
        if self.skips(id, &item) {
            return Pulled::Miss;
        }
        Pulled::Way(self.next_way(id, item), false)
    }

    #[inline]
    fn visit<A, R>(
        mut self,
        mut folded: A,
        mut visit: impl FnMut(A, Self::Item) -> ControlFlow<R, A>,
    ) -> ControlFlow<R, A> {
        loop {
            match self.pull() {
                Pulled::Way(way, _) => folded = visit(folded, way)?,
                Pulled::Miss => {}
                Pulled::End => return ControlFlow::Continue(folded),
            }
        }
    }
}

impl<B: Bag<S::Item>, S: Source, K: Taken> Indexable for Draws<B, S, K> {
    type Mark = S::Mark;
    type Matcher = B::Element;

    const HAS_PLACES: bool = S::OFFSETS.exist();

    #[inline]
    fn marks(&self, _: usize) -> Option<Vec<S::Mark>> {
        Some(self.rest.source.clone().marks())
    }

    #[inline]
    fn way_at(&self, offset: usize, marks: &[S::Mark]) -> Option<Located<Self::Item>> {
        let Rest { source, taken, .. } = &self.rest;
        let (id, item, next) = source.at_offset(offset, marks)?;
        Some(Located {
            way: self.way(id, item),
            next,
            is_free: source.has(id) && !taken.contains(id),
        })
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, marks: &Arc<[S::Mark]>) {
        self.rest.source.jump(&mut self.at, offset, marks);
    }
}

impl<B, S, K, V> Seek<V> for Draws<B, S, K>
where
    B: Bag<S::Item, Element: PlainEquality>,
    S: Lookup<ByElement, V>,
    K: Taken,
    V: ?Sized,
{
    #[inline]
    fn seek(&mut self, value: &V) {
        self.rest.source.look_up(&mut self.at, value);
    }
}

impl<B, S, K, V> SeekKey<V> for Draws<B, S, K>
where
    B: Bag<S::Item, Element: PlainKey>,
    S: Lookup<ByKey, V>,
    K: Taken,
    V: ?Sized,
{
    #[inline]
    fn seek_key(&mut self, key: &V) {
        self.rest.source.look_up(&mut self.at, key);
    }
}

impl<B, S, K, T, V> Scan<V> for Draws<B, S, K>
where
    B: Bag<S::Item, Element: Equals<T, V>>,
    S: Source<Form = Whole<T>>,
    K: Taken,
    V: ?Sized,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_equal(&mut self, value: &V) -> Option<Self::Item> {
        // An element that is passed may hide a later one that is `==`, and yet equals the value.
        if B::SKIPS_DUPLICATES && !B::Element::FOLLOWS_EQ {
            return self.find(|((matcher, item), _)| matcher.equals(S::parts(item).0, value));
        }
        let Self { bag, rest, at, seen } = self;
        loop {
            let (id, item) =
                next_equal(bag.element(), &rest.source, at, value, |id| !rest.taken.contains(id))?;
            if B::previous(seen, &item, id).is_none() {
                return Some(self.next_way(id, item));
            }
        }
    }
}

/// Keeps a branch out of the straight path.
#[cold]
#[inline]
fn rarely() {}
