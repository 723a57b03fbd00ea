//! The one type for a bound part of a collection.
//!
//! A view is a run of its source less some ids, so taking an element out copies nothing.
//! Once most of the run is gone, it lists what is left instead:
//!
//! ```text
//! [a, b, c, d] less {1}    a c d
//! ```

use alloc::{sync::Arc, vec::Vec};
use core::fmt;
use core::num::NonZeroU32;
use core::ops::Range;

use super::form::Cloneable;
use super::listing::Listing;
use super::removed::{Removed, SMALL};
use super::{Collection, Iter, Lookup, Offsets, Parts, Places, SCANNED, Sequence, Source};

/// Some of the elements of a collection, in its order. It copies none of them.
///
/// `S` is the collection as a target: `View<&[T]>` for slices, arrays and
/// `Vec`, `View<&HashMap<K, V>>`, `View<&str>`, and so on. The type does not
/// depend on how many elements were taken, so a function can recurse on it.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// fn pairs_off(socks: View<&[char]>) -> bool {
///     match_first!(socks as Multiset(Eql) {
///         [] => true,
///         [sock, #sock, rest @ ..] => pairs_off(rest),
///         else => false,
///     })
/// }
///
/// assert!(pairs_off(View::new(&['a', 'b', 'b', 'a'])));
/// assert!(!pairs_off(View::new(&['a', 'b', 'a'])));
/// ```
#[derive(Clone)]
pub struct View<S: Source> {
    source: S,
    /// Unknown only where the view runs to the end of text or of a stream.
    len: Option<usize>,
    members: Members<S>,
    /// One more than the variant whose operands these are.
    variant: Option<NonZeroU32>,
}

type Listed<S> = Arc<Listing<<S as Source>::Item>>;

#[derive(Clone)]
enum Members<S: Source> {
    /// The source from `start` on, less some. Lookups need it to be uncut.
    Run {
        start: S::Cursor,
        removed: Removed,
        is_uncut: bool,
    },
    List {
        items: Listed<S>,
        start: usize,
        removed: Removed,
    },
}

impl<S: Source> View<S> {
    /// A view of all of a collection.
    #[inline]
    pub fn new<C: Collection<Source: Source<Base = S>>>(collection: C) -> Self {
        collection.into_rest().into_view()
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.len_up_to(usize::MAX)
    }

    /// Whether there is no element.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len_up_to(1) == 0
    }

    /// The elements, as a pattern would bind them.
    #[inline]
    pub fn iter(&self) -> Iter<Self> {
        Iter::new(self.clone())
    }

    /// Clones of the elements. Those of a map are `(K, V)`.
    ///
    /// ```
    /// use matcher_runtime::prelude::*;
    ///
    /// let stock = std::collections::BTreeMap::from([("fig", 2), ("plum", 0)]);
    /// let others = match_first!(&stock { [(_, 0), rest @ ..] => rest.to_vec() });
    /// assert_eq!(others, Some(vec![("fig", 2)]));
    /// ```
    pub fn to_vec(&self) -> Vec<<S::Form as Cloneable>::Owned>
    where
        S::Form: Cloneable,
    {
        let mut elements = Vec::with_capacity(self.len.unwrap_or(0));
        self.iter().for_each(|item| elements.push(S::Form::clone_parts(S::parts(&item))));
        elements
    }

    #[inline]
    pub(crate) fn whole(source: S) -> Self {
        let members =
            Members::Run { start: source.start(), removed: Removed::NONE, is_uncut: true };
        Self { len: source.known_len(), source, members, variant: None }
    }

    /// A view of exactly these items, whose ids must differ.
    pub(crate) fn listing(&self, items: Vec<(usize, S::Item)>) -> Self {
        let len = Some(items.len());
        Self {
            source: self.source.clone(),
            variant: self.variant,
            len,
            members: Members::List {
                items: Arc::new(Listing::new(items)),
                start: 0,
                removed: Removed::NONE,
            },
        }
    }

    #[inline]
    pub(crate) fn of_variant(self, variant: usize) -> Self {
        Self { variant: NonZeroU32::new(variant as u32 + 1), ..self }
    }

    /// The same elements, with ids that tell their positions.
    pub(crate) fn numbered(self) -> Self {
        match &self.members {
            Members::List { items, .. } if items.owner().is_some() => self,
            _ => self.listing(self.iter().enumerate().collect()),
        }
    }

    /// For a view of operands, whose ids are positions: those that are gone, and whether it is a run of its source.
    pub(crate) fn gaps(&self) -> Option<(Vec<usize>, bool)> {
        let (Members::Run { removed, .. } | Members::List { removed, .. }) = &self.members;
        let start = self.offset(&self.start());
        let is_run = match &self.members {
            Members::Run { .. } => true,
            Members::List { items, .. } if items.last()?.0 + 1 == items.len() => false,
            Members::List { .. } => return None,
        };
        let mut gone = Vec::from_iter((0..start).chain(removed.ids().filter(|&id| id >= start)));
        gone.sort_unstable();
        Some((gone, is_run))
    }

    /// Leaves out these ids, which must be in the view.
    #[inline]
    pub(crate) fn without(mut self, ids: impl Iterator<Item = usize> + Clone) -> Self {
        let count = ids.clone().count();
        if count == 0 {
            return self;
        }
        if let Members::Run { removed, .. } = &mut self.members
            && removed.try_extend(ids.clone())
        {
            self.len = self.len.map(|len| len - count);
            return self;
        }
        self.without_any(ids, count)
    }

    #[inline(never)]
    fn without_any(mut self, ids: impl Iterator<Item = usize> + Clone, count: usize) -> Self {
        // Cutting off the front keeps a recursion that takes the first element linear.
        if count == 1 && !S::HAS_INDEX {
            let mut at = self.start();
            if self.advance(&mut at).map(|(id, _)| id) == ids.clone().next() {
                return self.after(&at);
            }
        }
        let (Members::Run { removed, .. } | Members::List { removed, .. }) = &mut self.members;
        removed.extend(ids);
        self.len = self.len.map(|len| len - count);
        match removed.heap_len() {
            0 => self,
            gone => self.compacted(gone),
        }
    }

    /// Keeps a walk from passing the same removed elements again and again.
    #[cold]
    fn compacted(mut self, gone: usize) -> Self {
        // Once most is gone, a list of what is left is quicker to walk. But it has no lookups.
        let is_run = matches!(self.members, Members::Run { .. });
        let few = if S::HAS_INDEX && is_run { gone.min(SCANNED) } else { gone };
        if self.len.is_some_and(|len| len < few) {
            return self.relist();
        }
        if let (Members::Run { start, removed, .. }, false) = (&mut self.members, S::IS_LAZY) {
            let mut at = start.clone();
            while self.source.advance(&mut at).is_some_and(|(id, _)| removed.contains(id)) {
                start.clone_from(&at);
            }
        }
        if let Members::List { items, start, removed } = &mut self.members {
            *start += items[*start..].iter().take_while(|(id, _)| removed.contains(*id)).count();
        }
        self
    }

    #[cold]
    fn relist(&self) -> Self {
        let mut at = self.start();
        let mut items = Vec::with_capacity(self.len.unwrap_or(0));
        items.extend(core::iter::from_fn(|| self.advance(&mut at)));
        self.listing(items)
    }

    /// The part of a slice from the cursor up to the next removed element. It needs no tests.
    #[inline]
    fn stretch(&self, at: &mut ViewCursor<S::Cursor>) -> Option<(Range<usize>, S)> {
        let Members::Run { removed, .. } = &self.members else { return None };
        let from = *S::position(&mut at.inner)?;
        let ids = from..removed.next(from).min(from + self.len? - at.passed);
        Some((ids.clone(), self.source.part(ids)?))
    }

    /// Passes elements of a stretch.
    #[inline]
    fn pass(&self, at: &mut ViewCursor<S::Cursor>, count: usize) {
        self.source.skip(&mut at.inner, count);
        at.passed += count;
    }

    #[inline]
    fn is_uncut(&self) -> bool {
        matches!(self.members, Members::Run { is_uncut: true, .. })
    }
}

#[derive(Clone)]
pub struct ViewCursor<C> {
    inner: C,
    passed: usize,
    /// How many removed items of a list it has passed too.
    gone: usize,
}

impl<S: Source> Source for View<S> {
    type Item = S::Item;
    type Form = S::Form;
    type Cursor = ViewCursor<S::Cursor>;
    type Order = S::Order;
    type Base = S;
    type Sequence = Self;

    const IS_LAZY: bool = S::IS_LAZY;
    const OFFSETS: Offsets =
        if let Offsets::Positions = S::OFFSETS { S::OFFSETS } else { Offsets::None };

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
        let inner = match &self.members {
            Members::Run { start, .. } => start.clone(),
            Members::List { .. } => self.source.start(),
        };
        ViewCursor { inner, passed: 0, gone: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&self, at: &mut Self::Cursor) -> Option<(usize, S::Item)> {
        if self.len == Some(at.passed) {
            return None;
        }
        let found = match &self.members {
            Members::List { items, start, removed } => loop {
                let listed = &items[start + at.passed + at.gone];
                if !removed.contains(listed.0) {
                    break listed.clone();
                }
                at.gone += 1;
            },
            Members::Run { removed, .. } => loop {
                let passes_small =
                    S::position(&mut at.inner).map(|id| removed.pass_small(id)).is_some();
                let (id, item) = self.source.advance(&mut at.inner)?;
                if (passes_small && id < SMALL) || !removed.contains(id) {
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
        match &self.members {
            Members::Run { removed, .. } => removed.is_empty() && self.source.skips_quickly(),
            Members::List { removed, .. } => removed.is_empty(),
        }
    }

    #[inline]
    fn skip(&self, at: &mut Self::Cursor, count: usize) -> bool {
        let Some(len) = self.len.filter(|_| self.skips_quickly()) else {
            return (0..count).all(|_| self.advance(at).is_some());
        };
        let possible = count.min(len - at.passed);
        if let Members::Run { .. } = self.members {
            self.source.skip(&mut at.inner, possible);
        }
        at.passed += possible;
        possible == count
    }

    #[inline]
    fn offset(&self, at: &Self::Cursor) -> usize {
        match &self.members {
            Members::Run { .. } => self.source.offset(&at.inner),
            Members::List { start, .. } => start + at.passed + at.gone,
        }
    }

    fn places(&self, at: &Self::Cursor) -> Option<Places> {
        let len = self.len.filter(|_| Self::OFFSETS.exist())?;
        let (origin, end) = match &self.members {
            Members::Run { .. } => {
                let Places { owner, origin, all, .. } = self.source.places(&at.inner)?;
                ((owner, origin), all.end - origin)
            }
            Members::List { items, .. } => ((items.owner()?, 0), items.len()),
        };
        let start = self.offset(&self.start());
        let end = if self.is_dense() { start + len } else { end };
        Some(Places::new(origin, start..end, if at.passed == len { end } else { self.offset(at) }))
    }

    fn jump(&self, at: &mut Self::Cursor, offset: usize) -> Option<usize> {
        let (from, len) = (self.offset(at), self.len.filter(|&len| at.passed < len)?);
        let (removed, ids) = match &self.members {
            Members::Run { removed, .. } => {
                (removed, from..self.source.jump(&mut at.inner, offset)?)
            }
            Members::List { items, removed, .. } => {
                let id = |offset| items.get(offset).map_or(usize::MAX, |(id, _): &(usize, _)| *id);
                (removed, id(from)..id(offset))
            }
        };
        let gone = removed.count(ids.clone());
        at.passed = len.min(at.passed + offset - from - gone);
        if let Members::List { .. } = self.members {
            at.gone += gone;
        }
        Some(ids.end).filter(|&id| at.passed < len && !removed.contains(id))
    }

    #[inline]
    fn at_offset(&self, offset: usize) -> Option<(S::Item, usize)> {
        match &self.members {
            Members::Run { .. } => self.source.at_offset(offset),
            Members::List { items, .. } => Some((items.get(offset)?.1.clone(), offset + 1)),
        }
    }

    fn position_of(&self, id: usize) -> usize {
        let mut at = self.start();
        match &self.members {
            Members::Run { removed, .. } if Self::OFFSETS.exist() => {
                let start = self.offset(&at);
                id - start - removed.count(start..id)
            }
            Members::List { items, start, removed } if items.owner().is_some() => {
                items[*start..].partition_point(|&(other, _)| other < id)
                    - removed.count(items[*start].0..id)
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
        let (Members::Run { removed, .. } | Members::List { removed, .. }) = &self.members;
        removed.is_empty()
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
        let mut prefix = Self { len: Some(at.passed), ..self.clone() };
        if let Members::Run { is_uncut, .. } = &mut prefix.members {
            *is_uncut = false;
        }
        prefix
    }

    #[inline]
    fn after(&self, at: &Self::Cursor) -> Self {
        let mut suffix = Self { len: self.len.map(|len| len - at.passed), ..self.clone() };
        match &mut suffix.members {
            Members::Run { start, is_uncut, .. } => (*start, *is_uncut) = (at.inner.clone(), false),
            Members::List { start, .. } => *start += at.passed + at.gone,
        }
        suffix
    }
}

impl<S: Lookup<Part, V>, Part, V: ?Sized> Lookup<Part, V> for View<S> {
    #[inline]
    fn look_up(&self, at: &mut Self::Cursor, value: &V) {
        if self.is_uncut() {
            self.source.look_up(&mut at.inner, value);
        }
    }
}

impl<S: Source<Item: fmt::Debug>> fmt::Debug for View<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

impl<S: Source> IntoIterator for View<S> {
    type Item = S::Item;
    type IntoIter = Iter<Self>;

    #[inline]
    fn into_iter(self) -> Iter<Self> {
        Iter::new(self)
    }
}

impl<S: Source> IntoIterator for &View<S> {
    type Item = S::Item;
    type IntoIter = Iter<View<S>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
