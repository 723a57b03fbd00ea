//! The part of a bare `..` that only types can tell: whether the matcher is ordered.
//! The macros' `parse/gap.rs` decides what each `..` means.

use alloc::{sync::Arc, vec::Vec};
use core::task::Poll;

use crate::collections::{Order, Ordered, Places};
use crate::ladder::ladder;
use crate::matchers::shortcut::{Hints, Pick, Ways};
use crate::matchers::{Cons, Indexable, Join, Located, Span, WayOrder};

#[diagnostic::on_unimplemented(
    message = "in an unordered collection, this `..` and the segment after it would share the elements",
    label = "the last bare `..`, followed by another segment",
    note = "drop the `..` to give the segment all that is left, or write `_ @ ..` to try every subset"
)]
pub trait HasPositions {}

#[diagnostic::do_not_recommend]
impl HasPositions for Ordered {}

#[inline]
pub fn ordered<M: Join<T, Order: HasPositions>, T>(_: &(M, T)) {}

/// The ways of `join` if the matcher is ordered, and else only the first, which skips nothing.
#[derive(Clone)]
pub struct Gap<W> {
    pub(crate) ways: W,
    is_ordered: bool,
    is_closed: bool,
}

#[inline]
pub fn gap<M: Join<T>, T, W>(_: &(M, T)) -> fn(W) -> Gap<W> {
    |ways| Gap { ways, is_ordered: M::Order::IS_ORDERED, is_closed: false }
}

impl<W> Gap<W> {
    #[inline]
    fn is_open(&mut self) -> bool {
        !core::mem::replace(&mut self.is_closed, !self.is_ordered)
    }
}

impl<W: Iterator> Iterator for Gap<W> {
    type Item = W::Item;

    #[inline]
    fn next(&mut self) -> Option<W::Item> {
        if self.is_open() { self.ways.next() } else { None }
    }
}

impl<W: Ways> Ways for Gap<W> {
    const KNOWS_IF_EMPTY: bool = W::KNOWS_IF_EMPTY;
    const WAY_ORDER: WayOrder =
        if let WayOrder::Forward = W::WAY_ORDER { W::WAY_ORDER } else { WayOrder::Unknown };

    #[inline]
    fn offset(&self) -> usize {
        self.ways.offset()
    }

    #[inline]
    fn places(&self) -> Option<Places> {
        self.ways.places().filter(|_| self.is_ordered)
    }

    #[inline]
    fn jump(&mut self, offset: usize) {
        self.ways.jump(offset);
    }

    #[inline]
    fn span(&self) -> Option<Span> {
        self.ways.span()
    }

    #[inline]
    fn has_way(&self) -> bool {
        self.ways.has_way()
    }

    #[inline]
    fn leaves(&self, elements: usize) -> bool {
        self.ways.leaves(elements)
    }

    #[inline]
    fn narrow(&mut self, hints: Hints) {
        self.ways.narrow(Hints { ignores_prefix: hints.ignores_prefix, ..Hints::NONE });
    }

    #[inline]
    fn step(&mut self) -> Poll<Option<W::Item>> {
        if self.is_ordered { self.ways.step() } else { Poll::Ready(self.next()) }
    }
}

impl<W: Indexable> Indexable for Gap<W> {
    type Mark = W::Mark;
    type Matcher = W::Matcher;

    const HAS_PLACES: bool = W::HAS_PLACES;

    #[inline]
    fn marks(&self, limit: usize) -> Option<Vec<W::Mark>> {
        self.ways.marks(limit)
    }

    #[inline]
    fn way_at(&self, offset: usize, marks: &[W::Mark]) -> Option<Located<W::Item>> {
        self.ways.way_at(offset, marks)
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, marks: &Arc<[W::Mark]>) {
        self.ways.jump_by(offset, marks);
    }
}

ladder! {
    /// How are a gap and the element after it chosen at once?
    picking: ByPick, ByJoinAndCons
}

impl<M: Pick<T>, T> ByPick<(M, T)> {
    #[inline]
    pub fn pick(&self, (matcher, target): (M, T)) -> M::Ways {
        matcher.pick(target)
    }
}

impl<M, T> ByJoinAndCons<(M, T)> {
    /// The definition that [`Pick`] is a shortcut for.
    #[inline]
    pub fn pick<P, N, U>(
        &self,
        atom: (M, T),
    ) -> Picked<<M::Ways as IntoIterator>::IntoIter, <N::Ways as IntoIterator>::IntoIter>
    where
        M: Join<T, Ways: IntoIterator<Item = (P, (N, U))>>,
        N: Cons<U>,
    {
        Picked { rests: gap::<M, T, _>(&atom)(atom.0.join(atom.1).into_iter()), heads: None }
    }
}

/// The ways of `cons` on each rest of a gap. Unlike a `flat_map`, it can pause between two rests.
#[derive(Clone)]
pub struct Picked<W, H> {
    rests: Gap<W>,
    heads: Option<H>,
}

impl<
    W: Iterator<Item = (P, (N, U))>,
    P,
    N: Cons<U, Ways: IntoIterator<IntoIter = H>>,
    U,
    H: Iterator,
> Iterator for Picked<W, H>
{
    type Item = H::Item;

    #[inline]
    fn next(&mut self) -> Option<H::Item> {
        loop {
            if let Poll::Ready(way) = self.step() {
                return way;
            }
        }
    }
}

impl<
    W: Iterator<Item = (P, (N, U))>,
    P,
    N: Cons<U, Ways: IntoIterator<IntoIter = H>>,
    U,
    H: Iterator,
> Ways for Picked<W, H>
{
    #[inline]
    fn step(&mut self) -> Poll<Option<H::Item>> {
        if let Some(way) = self.heads.as_mut().and_then(H::next) {
            return Poll::Ready(Some(way));
        }
        let Some((_, (matcher, rest))) = self.rests.next() else { return Poll::Ready(None) };
        let way = self.heads.insert(matcher.cons(rest).into_iter()).next();
        way.map_or(Poll::Pending, |way| Poll::Ready(Some(way)))
    }
}
