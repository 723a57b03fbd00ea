//! The ways to take one element out of an unordered collection.
//!
//! A way copies nothing. Its rest is the same source, and one more id that is taken:
//!
//! ```text
//! [a, b, c] less {1}    gives    a, less {1, 0};    c, less {1, 2}
//! ```

use core::ops::ControlFlow;
use core::task::Poll;

use super::bag::Bag;
use super::course::by_offsets;
use super::elements::next_equal;
use super::shortcut::{PlainEquality, Scan, Seek, SeekKey, Ways};
use super::tuple::PlainKey;
use super::{Course, Equals, Pulled, Suspects, is_primitive};
use crate::collections::{ByElement, ByKey, Form, Lookup, Places, Rest, Source, Taken, Whole};

/// With so many candidates, jumping back costs more than it saves.
const FEW: usize = 12;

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
    fn way(bag: &B, rest: &Rest<S, K>, id: usize, item: S::Item) -> <Self as Iterator>::Item {
        let others =
            Rest { source: rest.source.clone(), taken: B::after(&rest.taken, id), drawn: id };
        ((bag.element().clone(), item), (bag.clone(), others))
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
        Some(Self::way(&self.bag, &self.rest, id, item))
    }
}

impl<B: Bag<S::Item>, S: Source, K: Taken> Ways for Draws<B, S, K> {
    const KNOWS_IF_EMPTY: bool = true;
    const COURSE: Course = Course::Drawing;
    const SKIPS_DUPLICATES: bool = B::SKIPS_DUPLICATES;

    by_offsets!(rest.source);

    #[inline]
    fn places(&self) -> Option<Places> {
        self.rest.source.places(&self.at)
    }

    #[inline]
    fn jump(&mut self, offset: usize) -> bool {
        self.rest.source.jump(&mut self.at, offset).is_some_and(|id| !self.rest.taken.contains(id))
    }

    #[inline]
    fn way_at(&self, offset: usize) -> Option<(Self::Item, usize)> {
        let (item, next) = self.rest.source.at_offset(offset)?;
        Some((Self::way(&self.bag, &self.rest, offset, item), next))
    }

    #[inline]
    fn exceeds(&self, elements: usize) -> bool {
        B::REMOVES && !S::IS_LAZY && self.rest.len_up_to(elements + 1) > elements
    }

    #[inline]
    fn withheld(&self) -> Option<Suspects> {
        // Two values of a user's type may be `==`, and yet fit different patterns.
        let hides = B::has_skipped(&self.seen) && !is_primitive::<<S::Form as Form>::First>();
        if hides || self.rest.source.len_up_to(FEW + 1) <= FEW {
            return None;
        }
        // A clone, so that the ways can stay in registers.
        Suspects::new(self.rest.taken.clone().ids())
    }

    #[inline]
    fn lacks(&self, suspects: Suspects) -> bool {
        suspects.ids().all(|id| self.rest.taken.contains(id))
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

    #[inline]
    fn pull(&mut self) -> Pulled<Self::Item> {
        let Some((id, item)) = self.rest.source.advance(&mut self.at) else { return Pulled::End };
        if self.skips(id, &item) {
            return Pulled::Miss;
        }
        Pulled::Way(Self::way(&self.bag, &self.rest, id, item), false)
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
    #[inline]
    fn next_equal(&mut self, value: &V) -> Option<Self::Item> {
        let Self { bag, rest, at, seen } = self;
        loop {
            let (id, item) =
                next_equal(bag.element(), &rest.source, at, value, |id| !rest.taken.contains(id))?;
            if B::previous(seen, &item, id).is_none() {
                return Some(Self::way(bag, rest, id, item));
            }
        }
    }
}

/// Keeps a branch out of the straight path.
#[cold]
#[inline]
fn rarely() {}
