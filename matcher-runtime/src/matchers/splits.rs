//! The ways to cut a list in two.

use alloc::{sync::Arc, vec::Vec};
use core::task::Poll;

use super::elements::{EqualElements, strip_prefix};
use super::shortcut::{Bounds, Hints, Seek, Ways};
use super::{Indexable, Join, List, Located, Segments, Span, WayOrder};
use crate::collections::{Collection, Container, Ordered, Places, Sequence, Source};

impl<M: Clone, C: Collection> Join<C> for List<M> {
    type Order = Ordered;
    type Ways = Splits<M, C::Sequence>;

    #[inline]
    fn join(self, target: C) -> Self::Ways {
        Splits::new(self, target.into_sequence())
    }
}

impl<M: Clone> List<M> {
    /// The constructor `rjoin(prefix, rest)`: `join` with the longest prefix first.
    #[inline]
    pub fn rjoin<C: Collection>(self, target: C) -> ReverseSplits<M, C::Sequence> {
        ReverseSplits::new(self, target.into_sequence())
    }
}

type Split<M, S> = ((List<M>, S), (List<M>, S));

#[inline]
fn split<M: Clone, S: Sequence>(list: &List<M>, all: &S, at: &S::Cursor) -> Split<M, S> {
    ((list.clone(), all.before(at)), (list.clone(), all.after(at)))
}

/// Each split, shortest prefix first.
#[derive(Clone)]
pub struct Splits<M, S: Sequence> {
    list: List<M>,
    pub(crate) all: S,
    at: S::Cursor,
    /// How many splits may still come.
    left: usize,
    /// How many items of a stream the next split is still to pass. It is not read ahead.
    owed: usize,
    forgets_prefix: bool,
    /// The lengths that the pattern allows the prefix, and the offset of the first split.
    prefix: Bounds,
    first: usize,
}

impl<M, S: Sequence> Splits<M, S> {
    #[inline]
    fn new(list: List<M>, all: S) -> Self {
        Self {
            list,
            at: all.start(),
            first: all.offset(&all.start()),
            all,
            left: usize::MAX,
            owed: 0,
            forgets_prefix: false,
            prefix: Bounds::ANY,
        }
    }

    /// The ways of a target that is no list.
    #[cfg(feature = "serde_json")]
    #[inline]
    pub(crate) fn none(list: List<M>, empty: S) -> Self {
        Self { left: 0, ..Self::new(list, empty) }
    }

    /// Whether no bound ends the splits early, so that a jump need not count those that it passes.
    #[inline]
    pub(crate) fn goes_to_the_end(&self) -> bool {
        self.left > usize::MAX / 2
    }

    #[inline]
    fn jump_to(&mut self, offset: usize, marks: &[S::Mark]) {
        if S::IS_LAZY {
            return;
        }
        if !self.goes_to_the_end() {
            // The splits that are passed must be counted.
            if self.all.skips_quickly() {
                let passed = self.left.min(offset - self.all.offset(&self.at));
                self.left -= passed;
                return self.pass(passed);
            }
            while self.left > 0 && self.all.offset(&self.at) < offset {
                self.left -= 1;
                self.pass(1);
            }
            return;
        }
        self.all.jump(&mut self.at, offset, marks);
    }

    #[inline]
    fn pass(&mut self, count: usize) {
        if S::IS_LAZY {
            self.owed += count;
        } else if !self.all.skip(&mut self.at, count) {
            self.left = 0;
        }
    }
}

impl<M: Clone, S: Sequence> Iterator for Splits<M, S> {
    type Item = Split<M, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // An endless stream has more splits than can be counted.
        if !(S::IS_LAZY && self.left == usize::MAX) {
            self.left = self.left.checked_sub(1)?;
        }
        if S::IS_LAZY {
            if !self.all.skip(&mut self.at, core::mem::take(&mut self.owed)) {
                return None;
            }
            if self.forgets_prefix {
                self.all = self.all.after(&self.at);
                self.at = self.all.start();
            }
        }
        let way = split(&self.list, &self.all, &self.at);
        self.pass(1);
        Some(way)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

impl<M: Clone, S: Sequence> Ways for Splits<M, S> {
    const KNOWS_IF_EMPTY: bool = true;
    const WAY_ORDER: WayOrder = WayOrder::Forward;

    #[inline]
    fn offset(&self) -> usize {
        self.all.offset(&self.at).saturating_add(self.owed)
    }

    #[inline]
    fn places(&self) -> Option<Places> {
        let mut places = self.all.places(&self.at).filter(|_| self.all.is_dense())?;
        let end = places.next.saturating_add(self.left.saturating_mul(S::OFFSETS.widest()));
        places.all = places.origin + self.first..places.all.end.min(end);
        Some(places)
    }

    #[inline]
    fn jump(&mut self, offset: usize) {
        self.jump_to(offset, &[]);
    }

    #[inline]
    fn span(&self) -> Option<Span> {
        let Places { origin, all: list, next, .. } = self.all.places_to_cut(&self.at)?;
        let next = next.saturating_add(self.owed);
        let ways = match self.prefix {
            Bounds { min: 0, max: None } => list.start..usize::MAX,
            Bounds { max: None, .. } if self.left > 0 => next..usize::MAX,
            Bounds { .. } => next..next.saturating_add(self.left),
        };
        Some(Span { origin, list, ways, next, is_lazy: S::IS_LAZY, widest: S::OFFSETS.widest() })
    }

    #[inline]
    fn leaves(&self, elements: usize) -> bool {
        self.all.len_up_to(elements) == elements
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn narrow(&mut self, hints: Hints) {
        if self.left == 0 {
            return;
        }
        self.forgets_prefix = hints.ignores_prefix;
        let prefix = hints.length.intersect(hints.prefix);
        self.prefix = prefix;
        match (prefix.max, hints.rest.max) {
            (None, Some(longest_rest)) if !S::IS_LAZY => {
                self.at = self.all.before_last(longest_rest);
                self.left = longest_rest.saturating_add(1).saturating_sub(hints.rest.min);
                if prefix.min > 0 {
                    let missing = prefix.min - self.all.before(&self.at).len_up_to(prefix.min);
                    self.left = self.left.saturating_sub(missing);
                    self.pass(missing);
                }
            }
            (longest, _) => {
                self.left = longest
                    .map_or(usize::MAX, |max| max.saturating_add(1).saturating_sub(prefix.min));
                self.pass(prefix.min);
            }
        }
        self.first = self.all.offset(&self.at);
    }

    #[inline]
    fn step(&mut self) -> Poll<Option<Self::Item>> {
        // A long minimum on a stream is passed one item a step, so that a budget can end it.
        if S::IS_LAZY && self.owed > 1 && self.left > 0 {
            self.owed -= 1;
            return self.all.advance(&mut self.at).map_or(Poll::Ready(None), |_| Poll::Pending);
        }
        Poll::Ready(self.next())
    }
}

impl<M: Clone, S: Sequence> Indexable for Splits<M, S> {
    type Mark = S::Mark;
    type Matcher = M;

    const HAS_PLACES: bool = S::OFFSETS.exist();

    #[inline]
    fn marks(&self, _: usize) -> Option<Vec<S::Mark>> {
        Some(self.all.clone().marks())
    }

    #[inline]
    fn way_at(&self, offset: usize, marks: &[S::Mark]) -> Option<Located<Self::Item>> {
        let mut at = self.all.start();
        self.all.jump(&mut at, offset, marks);
        let way = split(&self.list, &self.all, &at);
        self.all.advance(&mut at)?;
        Some(Located { way, next: self.all.offset(&at), is_free: true })
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, marks: &Arc<[S::Mark]>) {
        self.jump_to(offset, marks);
    }
}

impl<M, S: Sequence> Segments for Splits<M, S> {
    type Element = M;

    #[inline]
    fn operands(&self) -> (&M, Option<usize>) {
        (&self.list.0, self.all.variant())
    }
}

/// A value as the prefix leaves one split to try.
impl<M, S, V> Seek<V> for Splits<M, S>
where
    M: Clone + EqualElements<S::Form, V::Form>,
    S: Sequence,
    V: Container + ?Sized,
{
    #[inline]
    fn seek(&mut self, value: &V) {
        if self.left == 0 {
            return;
        }
        let value = value.source();
        self.at = self.all.start();
        self.owed = 0;
        let fits = match value.known_len() {
            Some(len) if self.all.skips_quickly() => self.all.skip(&mut self.at, len),
            _ => strip_prefix(&self.list.0, &self.all, &mut self.at, value),
        };
        self.left = usize::from(fits);
    }
}

/// Each split, longest prefix first.
#[derive(Clone)]
pub struct ReverseSplits<M, S: Sequence> {
    list: List<M>,
    all: S,
    /// How many elements the first split leaves.
    shortest_rest: Option<usize>,
    at: Option<S::Cursor>,
    /// Every earlier place, for a sequence that cannot step back.
    earlier: Vec<S::Cursor>,
}

impl<M, S: Sequence> ReverseSplits<M, S> {
    #[inline]
    fn new(list: List<M>, all: S) -> Self {
        Self { list, all, shortest_rest: Some(0), at: None, earlier: Vec::new() }
    }

    /// False if the last place is remembered already.
    fn remember_place(&mut self) -> bool {
        let place = match self.earlier.last().cloned() {
            Some(mut at) => self.all.advance(&mut at).map(|_| at),
            None => Some(self.all.start()),
        };
        place.map(|place| self.earlier.push(place)).is_some()
    }

    fn remember_places(&mut self, shortest_rest: usize) {
        while self.remember_place() {}
        self.earlier.truncate(self.earlier.len().saturating_sub(shortest_rest));
    }
}

impl<M: Clone, S: Sequence> Iterator for ReverseSplits<M, S> {
    type Item = Split<M, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let first = self.shortest_rest.take();
        self.at = match first {
            Some(rest) if self.all.retreats_quickly() => Some(self.all.before_last(rest)),
            None if self.all.retreats_quickly() => self.all.retreat(self.at.as_ref()?),
            _ => {
                first.into_iter().for_each(|rest| self.remember_places(rest));
                self.earlier.pop()
            }
        };
        Some(split(&self.list, &self.all, self.at.as_ref()?))
    }
}

impl<M: Clone, S: Sequence> Ways for ReverseSplits<M, S> {
    const KNOWS_IF_EMPTY: bool = true;
    const WAY_ORDER: WayOrder = WayOrder::Backward;

    #[inline]
    fn span(&self) -> Option<Span> {
        let Places { origin, all: list, next, .. } = self.all.places_to_cut(&self.all.start())?;
        Some(Span {
            origin,
            ways: next..next,
            list,
            next,
            is_lazy: S::IS_LAZY,
            widest: S::OFFSETS.widest(),
        })
    }

    #[inline]
    fn leaves(&self, elements: usize) -> bool {
        self.all.len_up_to(elements) == elements
    }

    #[inline]
    fn narrow(&mut self, hints: Hints) {
        let prefix = hints.length.intersect(hints.prefix);
        let left_over = self.all.known_len().map_or(Bounds::ANY, |len| prefix.complement(len));
        self.shortest_rest = Some(hints.rest.min.max(left_over.min));
    }

    #[inline]
    fn step(&mut self) -> Poll<Option<Self::Item>> {
        if S::IS_LAZY
            && self.shortest_rest.is_some()
            && !self.all.retreats_quickly()
            && self.remember_place()
        {
            return Poll::Pending;
        }
        Poll::Ready(self.next())
    }
}
