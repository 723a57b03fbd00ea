//! Goes through a view, past the elements that are removed.

use alloc::vec::Vec;
use core::ops::Range;

use crate::collections::removed::IDS_AS_BITS;
use crate::collections::{Lookup, Offsets, Parts, Places, Sequence, Source, View};

#[derive(Clone)]
pub struct ViewCursor<C> {
    inner: C,
    passed: usize,
    /// How many removed items of a list it has passed too.
    gone: usize,
}

impl<S: Source> View<S> {
    /// The part of a slice from the cursor up to the next removed element. It needs no tests.
    #[inline]
    fn stretch(&self, at: &mut ViewCursor<S::Cursor>) -> Option<(Range<usize>, S)> {
        self.list.is_none().then_some(())?;
        let from = *S::position(&mut at.inner)?;
        let ids = from..self.removed.next(from).min(from + self.len? - at.passed);
        Some((ids.clone(), self.source.part(ids)?))
    }

    /// Passes elements of a stretch.
    #[inline]
    fn pass(&self, at: &mut ViewCursor<S::Cursor>, count: usize) {
        self.source.skip(&mut at.inner, count);
        at.passed += count;
    }
}

impl<S: Source> Source for View<S> {
    type Item = S::Item;
    type Form = S::Form;
    type Cursor = ViewCursor<S::Cursor>;
    type Order = S::Order;
    type Base = S;
    type Mark = S::Mark;
    type Sequence = Self;

    const IS_LAZY: bool = S::IS_LAZY;
    const OFFSETS: Offsets =
        if let Offsets::Bytes = S::OFFSETS { Offsets::None } else { S::OFFSETS };

    #[inline]
    fn parts(item: &S::Item) -> Parts<'_, S::Form> {
        S::parts(item)
    }

    #[inline]
    fn into_view(self) -> Self {
        self
    }

    #[inline]
    fn into_sequence(self) -> Self {
        self
    }

    #[inline]
    fn start(&self) -> Self::Cursor {
        ViewCursor { inner: self.start.clone(), passed: 0, gone: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&self, at: &mut Self::Cursor) -> Option<(usize, S::Item)> {
        if self.len == Some(at.passed) {
            return None;
        }
        let removed = &self.removed;
        let found = match &self.list {
            Some(items) => loop {
                let listed = &items[self.list_start + at.passed + at.gone];
                if !removed.contains(listed.0) {
                    break listed.clone();
                }
                at.gone += 1;
            },
            None => loop {
                let passes_small =
                    S::position(&mut at.inner).map(|id| removed.pass_small(id)).is_some();
                let (id, item) = self.source.advance(&mut at.inner)?;
                if (passes_small && id < IDS_AS_BITS) || !removed.contains(id) {
                    break (id, item);
                }
            },
        };
        at.passed += 1;
        Some(found)
    }

    #[inline]
    fn find(
        &self,
        at: &mut Self::Cursor,
        wanted: impl Fn(usize, &S::Item) -> bool,
    ) -> Option<(usize, S::Item)> {
        loop {
            if let Some((ids, part)) = self.stretch(at) {
                let found =
                    part.find(&mut part.start(), |offset, item| wanted(ids.start + offset, item));
                self.pass(at, found.as_ref().map_or(ids.len(), |(offset, _)| offset + 1));
                if let Some((offset, item)) = found {
                    return Some((ids.start + offset, item));
                }
            }
            let (id, item) = self.advance(at)?;
            if wanted(id, &item) {
                return Some((id, item));
            }
        }
    }

    #[inline]
    fn fold<A>(
        self,
        mut at: Self::Cursor,
        mut folded: A,
        mut visit: impl FnMut(A, S::Item) -> A,
    ) -> A {
        loop {
            if let Some((ids, part)) = self.stretch(&mut at) {
                self.pass(&mut at, ids.len());
                let start = part.start();
                folded = part.fold(start, folded, &mut visit);
            }
            match self.advance(&mut at) {
                Some((_, item)) => folded = visit(folded, item),
                None => return folded,
            }
        }
    }

    #[inline]
    fn known_len(&self) -> Option<usize> {
        self.len
    }

    #[inline]
    fn skips_quickly(&self) -> bool {
        self.removed.is_empty() && (self.list.is_some() || self.source.skips_quickly())
    }

    #[inline]
    fn skip(&self, at: &mut Self::Cursor, count: usize) -> bool {
        let Some(len) = self.len.filter(|_| self.skips_quickly()) else {
            return (0..count).all(|_| self.advance(at).is_some());
        };
        let possible = count.min(len - at.passed);
        if self.list.is_none() {
            self.source.skip(&mut at.inner, possible);
        }
        at.passed += possible;
        possible == count
    }

    #[inline]
    fn offset(&self, at: &Self::Cursor) -> usize {
        match &self.list {
            None => self.source.offset(&at.inner),
            Some(_) => self.list_start + at.passed + at.gone,
        }
    }

    fn places(&self, at: &Self::Cursor) -> Option<Places> {
        let len = self.len.filter(|_| Self::OFFSETS.exist())?;
        let (origin, end) = match &self.list {
            None if matches!(S::OFFSETS, Offsets::Counted)
                && !self.is_dense()
                && !self.is_uncut =>
            {
                return None;
            }
            None => {
                let Places { owner, origin, all, .. } = self.source.places(&at.inner)?;
                ((owner, origin), all.end - origin)
            }
            Some(items) => ((items.owner()?, 0), items.len()),
        };
        let start = self.offset(&self.start());
        let end = if self.is_dense() { start + len } else { end };
        Some(Places::new(origin, start..end, if at.passed == len { end } else { self.offset(at) }))
    }

    fn marks(&self) -> Vec<S::Mark> {
        if self.list.is_none() { self.source.marks() } else { Vec::new() }
    }

    fn jump(&self, at: &mut Self::Cursor, offset: usize, marks: &[S::Mark]) {
        let Some(len) = self.len.filter(|&len| at.passed < len) else { return };
        let from = self.offset(at);
        let gone = match &self.list {
            Some(items) => {
                let id = |offset| items.get(offset).map_or(usize::MAX, |(id, _): &(usize, _)| *id);
                self.removed.count(id(from)..id(offset))
            }
            // Addresses do not tell how many are passed. Such a view ends where its source does.
            None if matches!(S::OFFSETS, Offsets::Counted) && !self.is_dense() => offset - from,
            None => self.removed.count(from..offset),
        };
        at.passed = len.min(at.passed + (offset - from - gone).min(len));
        match self.list {
            Some(_) => at.gone += gone,
            None => self.source.jump(&mut at.inner, offset, marks),
        }
    }

    #[inline]
    fn at_offset(&self, offset: usize, marks: &[S::Mark]) -> Option<(usize, S::Item, usize)> {
        match &self.list {
            None => self.source.at_offset(offset, marks),
            Some(items) => items.get(offset).map(|(id, item)| (*id, item.clone(), offset + 1)),
        }
    }

    #[inline]
    fn has(&self, id: usize) -> bool {
        !self.removed.contains(id)
    }

    fn position_of(&self, id: usize) -> usize {
        let (mut at, removed) = (self.start(), &self.removed);
        match &self.list {
            None if matches!(S::OFFSETS, Offsets::Positions) => {
                let start = self.offset(&at);
                id - start - removed.count(start..id)
            }
            Some(items) if items.owner().is_some() => {
                let listed = &items[self.list_start..];
                listed.partition_point(|&(other, _)| other < id) - removed.count(listed[0].0..id)
            }
            _ => core::iter::from_fn(|| self.advance(&mut at))
                .take_while(|&(other, _)| other != id)
                .count(),
        }
    }

    #[inline]
    fn variant(&self) -> Option<usize> {
        self.variant.map(|variant| variant.get() as usize - 1)
    }

    #[inline]
    fn is_dense(&self) -> bool {
        self.removed.is_empty()
    }
}

impl<S: Source> Sequence for View<S> {
    #[inline]
    fn start_of(&self, suffix: &Self) -> usize {
        match (self.len, suffix.len) {
            (Some(len), Some(left)) => len - left,
            _ => suffix
                .advance(&mut suffix.start())
                .map_or_else(|| self.len(), |(id, _)| self.position_of(id)),
        }
    }

    #[inline]
    fn before(&self, at: &Self::Cursor) -> Self {
        Self { len: Some(at.passed), is_uncut: false, ..self.clone() }
    }

    #[inline]
    fn after(&self, at: &Self::Cursor) -> Self {
        Self {
            len: self.len.map(|len| len - at.passed),
            start: at.inner.clone(),
            list_start: self.list_start + at.passed + at.gone,
            is_uncut: false,
            ..self.clone()
        }
    }
}

impl<S: Lookup<Part, V>, Part, V: ?Sized> Lookup<Part, V> for View<S> {
    #[inline]
    fn look_up(&self, at: &mut Self::Cursor, value: &V) {
        if self.is_uncut {
            self.source.look_up(&mut at.inner, value);
        }
    }
}
