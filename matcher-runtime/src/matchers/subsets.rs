//! The ways to take a subset out of an unordered collection.
//!
//! Within one size, the last chosen position moves on until it cannot, and then the one before it:
//!
//! ```text
//! [a, b, c]    {}  {a} {b} {c}  {a, b} {a, c} {b, c}  {a, b, c}
//! ```
//!
//! `Distinct` chooses an element only after its equal predecessor, so each sub-multiset comes once.

use alloc::{vec, vec::Vec};
use core::task::{Poll, ready};

use super::Segments;
use super::bag::Bag;
use super::elements::{EqualElements, equal_items};
use super::shortcut::{Bounds, Hints, Seek, Ways};
use crate::collections::{Container, Iter, Source, View, ViewCursor};

/// Each subset of positions, by size and then lexicographically, with the rest.
#[derive(Clone)]
pub struct Subsets<B: Bag<S::Item>, S: Source> {
    bag: B,
    whole: View<S>,
    /// Where to read on, until the end is found. A stream is read only as far as needed.
    unread: Option<ViewCursor<S::Cursor>>,
    members: Vec<SubsetElement<S::Item>>,
    seen: B::Seen,
    /// Ascending positions in `members`.
    chosen: Vec<usize>,
    /// The size in progress, if any.
    size: Option<usize>,
    /// Where a subset that is being completed goes on, and how many members it had before.
    filling: Option<(usize, usize)>,
    /// The sizes that are not begun.
    sizes: Bounds,
    is_descending: bool,
    hints: Hints,
    /// How many more of each class of equal elements a value as the subset needs.
    quotas: Option<Vec<usize>>,
}

#[derive(Clone)]
struct SubsetElement<T> {
    id: usize,
    item: T,
    /// The last equal member before this one, which has to be chosen first.
    twin: Option<usize>,
    /// Its index in `quotas`.
    class: usize,
    is_chosen: bool,
}

impl<B: Bag<S::Item>, S: Source> Subsets<B, S> {
    pub(super) fn new(bag: B, whole: View<S>, is_descending: bool) -> Self {
        Self {
            bag,
            unread: Some(whole.start()),
            whole,
            members: Vec::new(),
            seen: B::Seen::default(),
            chosen: Vec::new(),
            size: None,
            filling: None,
            sizes: Bounds::ANY,
            is_descending,
            hints: Hints::NONE,
            quotas: None,
        }
    }

    /// Reads until there are `count` members. False if there are fewer.
    fn has(&mut self, count: usize) -> bool {
        while self.members.len() < count {
            let Some((id, item)) = self.unread.as_mut().and_then(|at| self.whole.advance(at))
            else {
                self.unread = None;
                return false;
            };
            let twin = B::previous(&mut self.seen, &item, self.members.len());
            self.members.push(SubsetElement { id, item, twin, class: 0, is_chosen: false });
        }
        true
    }

    fn try_choose(&mut self, position: usize) {
        let member = &self.members[position];
        if member.twin.is_some_and(|twin| !self.members[twin].is_chosen) {
            return;
        }
        if let Some(quotas) = &mut self.quotas {
            let Some(less) = quotas[member.class].checked_sub(1) else { return };
            quotas[member.class] = less;
        }
        self.members[position].is_chosen = true;
        self.chosen.push(position);
    }

    fn drop_last(&mut self) -> Option<usize> {
        let position = self.chosen.pop()?;
        let member = &mut self.members[position];
        member.is_chosen = false;
        if let Some(quotas) = &mut self.quotas {
            quotas[member.class] += 1;
        }
        Some(position)
    }

    /// Reads one more item of a stream, if there are not yet `count` members. That is a step's work.
    fn reads_on(&mut self, count: usize) -> bool {
        S::IS_LAZY && self.members.len() + 1 < count && self.has(self.members.len() + 1)
    }

    /// Completes the subset with the earliest members that it admits.
    /// If that fails, so would any other choice from `position` on.
    fn fill(&mut self, (mut position, kept): (usize, usize), size: usize) -> Poll<bool> {
        let known = self.members.len();
        while self.chosen.len() < size {
            let needed = position.saturating_add(size - self.chosen.len());
            if (S::IS_LAZY && self.members.len() > known && needed > self.members.len())
                || self.reads_on(needed)
            {
                self.filling = Some((position, kept));
                return Poll::Pending;
            }
            if !self.has(needed) {
                while self.chosen.len() > kept {
                    self.drop_last();
                }
                return Poll::Ready(false);
            }
            self.try_choose(position);
            position += 1;
        }
        Poll::Ready(true)
    }

    fn next_of_size(&mut self, size: usize) -> Poll<bool> {
        loop {
            let begun =
                self.filling.take().or_else(|| Some((self.drop_last()? + 1, self.chosen.len())));
            let Some(from) = begun else { return Poll::Ready(false) };
            if ready!(self.fill(from, size)) {
                return Poll::Ready(true);
            }
        }
    }

    fn next_size(&mut self) -> Option<usize> {
        if self.is_descending || (!S::IS_LAZY && self.whole.known_len().is_none()) {
            self.has(usize::MAX);
        }
        let read = self.unread.is_none().then_some(self.members.len());
        if let Some(total) = read.or(self.whole.known_len()) {
            let rest = if B::REMOVES { self.hints.rest } else { Bounds::ANY };
            self.sizes = self.sizes.intersect(rest.complement(total));
        }
        let size = self.sizes.max.filter(|_| self.is_descending).unwrap_or(self.sizes.min);
        if !self.sizes.contains(size) {
            return None;
        }
        match size.checked_sub(1) {
            Some(smaller) if self.is_descending => self.sizes.max = Some(smaller),
            _ => self.sizes.min = size.saturating_add(1),
        }
        Some(size)
    }

    fn way(&self) -> <Self as Iterator>::Item {
        let chosen = self.chosen.iter().map(|&position| &self.members[position]);
        let mut subset = self.whole.clone();
        if !self.hints.ignores_prefix {
            subset = self
                .whole
                .listing(chosen.clone().map(|member| (member.id, member.item.clone())).collect());
        }
        let mut rest = self.whole.clone();
        if B::REMOVES && !self.hints.ignores_rest {
            rest = rest.without(chosen.map(|member| member.id));
        }
        ((self.bag.clone(), subset), (self.bag.clone(), rest))
    }
}

impl<B: Bag<S::Item>, S: Source> Iterator for Subsets<B, S> {
    type Item = ((B, View<S>), (B, View<S>));

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Poll::Ready(way) = self.step() {
                return way;
            }
        }
    }
}

impl<B: Bag<S::Item>, S: Source> Ways for Subsets<B, S> {
    const KNOWS_IF_EMPTY: bool = true;

    #[inline]
    fn leaves(&self, elements: usize) -> bool {
        self.whole.len_up_to(elements) == elements
    }

    fn narrow(&mut self, hints: Hints) {
        self.hints = hints;
        self.sizes = if B::REMOVES { hints.length.intersect(hints.prefix) } else { hints.length };
    }

    fn step(&mut self) -> Poll<Option<Self::Item>> {
        loop {
            if self.size.is_none() && self.is_descending && self.reads_on(usize::MAX) {
                return Poll::Pending;
            }
            let size = match self.size {
                Some(size) => size,

                None => {
                    let Some(size) = self.next_size() else { return Poll::Ready(None) };
                    (self.size, self.filling) = (Some(size), Some((0, 0)));
                    size
                }
            };
            if ready!(self.next_of_size(size)) {
                return Poll::Ready(Some(self.way()));
            }
            self.size = None;
            // On a stream, `seek` gets its turn between two sizes.
            if S::IS_LAZY {
                return Poll::Pending;
            }
        }
    }
}

impl<B: Bag<S::Item>, S: Source> Segments for Subsets<B, S> {
    type Element = B::Element;

    #[inline]
    fn operands(&self) -> (&B::Element, Option<usize>) {
        (self.bag.element(), self.whole.variant())
    }
}

impl<B: Bag<S::Item>, S: Source> Subsets<B, S> {
    /// Admits only the subsets that may equal a value. `classify` gives the class of each member and
    /// of each element of the value: a number below their total count, which equal ones share.
    pub(crate) fn admit<V: Source>(
        &mut self,
        value: V,
        classify: impl FnOnce(&B::Element, &[&S::Item], &[V::Item]) -> Vec<usize>,
    ) {
        // A stream may be endless: wait until the subsets of size 1 have found its end.
        let may_be_endless =
            S::IS_LAZY && self.unread.is_some() && self.whole.known_len().is_none();
        if self.quotas.is_some() || self.size.is_some() || may_be_endless {
            return;
        }
        self.has(usize::MAX);
        let most = if B::REMOVES { self.members.len() + 1 } else { usize::MAX };
        let values = Vec::from_iter(Iter::new(value).take(most));
        let items = Vec::from_iter(self.members.iter().map(|member| &member.item));
        let classes = classify(self.bag.element(), &items, &values);

        let (mut supplies, mut quotas) = (vec![0; classes.len()], vec![0; classes.len()]);
        classes[items.len()..].iter().for_each(|&class| {
            quotas[class] += if B::REMOVES { 1 } else { usize::from(quotas[class] == 0) }
        });
        for (member, &class) in self.members.iter_mut().zip(&classes) {
            member.class = class;
            supplies[class] += 1;
        }
        let min = quotas.iter().sum();
        let is_short = supplies.iter().zip(&quotas).any(|(supply, quota)| supply < quota);
        let sizes = Bounds { min, max: B::REMOVES.then_some(min) };
        self.sizes = self.sizes.intersect(if is_short { Bounds::IMPOSSIBLE } else { sizes });
        if !B::REMOVES {
            quotas.iter_mut().for_each(|quota| *quota *= usize::MAX);
        }
        self.quotas = Some(quotas);
    }
}

/// Elements that a chain of equal ones connects are one class.
fn connected(
    (count, their_count): (usize, usize),
    equal: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let mut classes = Vec::from_iter(0..count + their_count);
    for (ours, theirs) in
        (0..count).flat_map(|ours| (0..their_count).map(move |theirs| (ours, theirs)))
    {
        let (kept, merged) = (classes[ours], classes[count + theirs]);
        if kept != merged && equal(ours, theirs) {
            classes.iter_mut().filter(|class| **class == merged).for_each(|class| *class = kept);
        }
    }
    classes
}

/// A value as the subset admits only the positions that equal its elements.
impl<B, S, V> Seek<V> for Subsets<B, S>
where
    B: Bag<S::Item, Element: EqualElements<S::Form, V::Form>>,
    S: Source,
    V: Container + ?Sized,
{
    fn seek(&mut self, value: &V) {
        self.admit(value.source(), |matcher, items, values| {
            connected((items.len(), values.len()), |item, value| {
                equal_items::<S, V::Source<'_>>(matcher, items[item], &values[value])
            })
        });
    }
}
