//! The part of a bare `..` that only types can tell: whether the matcher is ordered.
//! The macros' `parse/gap.rs` decides what each `..` means.

use core::marker::PhantomData;
use core::task::Poll;

use crate::collections::{Order, Ordered};
use crate::ladder::ladder;
use crate::matchers::shortcut::{Hints, Pick, Ways};
use crate::matchers::{Cons, Join};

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

ladder! {
    /// Does a bare `..` skip any number of elements of this matching atom?
    skipping: AnyNumber, ByItsOrder
}

impl<M: Join<T, Order = Ordered>, T> AnyNumber<(M, T)> {
    #[inline]
    pub fn gap<W>(&self, ways: W) -> W {
        ways
    }
}

impl<M, T> ByItsOrder<(M, T)> {
    #[inline]
    pub fn gap<W>(&self, ways: W) -> Gap<W>
    where
        M: Join<T>,
    {
        Gap { ways, is_ordered: M::Order::IS_ORDERED, is_closed: false }
    }
}

/// The first way of `join`, which skips nothing. In generic code the matcher may yet be ordered, and then it has all.
#[derive(Clone)]
pub struct Gap<W> {
    ways: W,
    is_ordered: bool,
    is_closed: bool,
}

impl<W: Iterator> Iterator for Gap<W> {
    type Item = W::Item;

    #[inline]
    fn next(&mut self) -> Option<W::Item> {
        if core::mem::replace(&mut self.is_closed, !self.is_ordered) {
            None
        } else {
            self.ways.next()
        }
    }
}

impl<W: Ways> Ways for Gap<W> {
    const KNOWS_IF_EMPTY: bool = W::KNOWS_IF_EMPTY;

    #[inline]
    fn has_way(&self) -> bool {
        self.ways.has_way()
    }

    #[inline]
    fn leaves(&self, elements: usize) -> bool {
        self.ways.leaves(elements)
    }

    /// With the lengths, the first way might be another.
    #[inline]
    fn narrow(&mut self, hints: Hints) {
        self.ways.narrow(Hints { ignores_prefix: hints.ignores_prefix, ..Hints::NONE });
    }

    #[inline]
    fn step(&mut self) -> Poll<Option<W::Item>> {
        if self.is_ordered { self.ways.step() } else { Poll::Ready(self.next()) }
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
        Picked {
            rests: ByItsOrder::<(M, T)>(PhantomData).gap(atom.0.join(atom.1).into_iter()),
            heads: None,
        }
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
