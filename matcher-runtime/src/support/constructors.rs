//! What a constructor returns, and which shortcuts that has.

use core::marker::PhantomData;
use core::ops::ControlFlow;

use super::Probe;
use crate::collections::Referents;
use crate::engine::{Empty, Feed, Full, Held};
use crate::matchers::shortcut::{Pick, Scan, Seek, SeekKey, Ways};
use crate::matchers::{Cons, Fields, Join, Pulled, Spread, is_primitive};

/// The ways of a deterministic constructor.
pub struct Single<W>(Held<W>);

impl<W> Iterator for Single<W> {
    type Item = W;

    #[inline]
    fn next(&mut self) -> Option<W> {
        self.0.take().into_option()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(usize::from(matches!(self.0, Full(_)))))
    }
}

impl<W> Ways for Single<W> {
    const AT_MOST_ONE: bool = true;

    #[inline]
    fn pull(&mut self) -> Pulled<W> {
        match self.0.take() {
            Full(way) => Pulled::Way(way, false),
            Empty => Pulled::End,
        }
    }

    #[inline]
    fn visit<A, B>(
        self,
        first: A,
        mut visit: impl FnMut(A, W) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        match self.0 {
            Full(way) => visit(first, way),
            Empty => ControlFlow::Continue(first),
        }
    }
}

/// Up to two ways. Unlike an array's iterator, it can live in registers.
pub struct Pair<W>(Held<W>, Held<W>);

impl<W> Pair<W> {
    #[inline]
    pub fn new(ways: Option<[W; 2]>) -> Self {
        ways.map_or(Self(Empty, Empty), |[first, second]| Self(Full(first), Full(second)))
    }
}

impl<W> Iterator for Pair<W> {
    type Item = W;

    #[inline]
    fn next(&mut self) -> Option<W> {
        core::mem::replace(&mut self.0, self.1.take()).into_option()
    }
}

impl<W> Ways for Pair<W> {
    #[inline]
    fn pull(&mut self) -> Pulled<W> {
        match core::mem::replace(&mut self.0, self.1.take()) {
            Full(way) => Pulled::Way(way, false),
            Empty => Pulled::End,
        }
    }
}

/// Ways without shortcuts.
pub struct Plain<I>(I);

impl<I: Iterator> Iterator for Plain<I> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I: Iterator> Ways for Plain<I> {
    #[inline]
    fn visit<A, B>(
        mut self,
        first: A,
        visit: impl FnMut(A, I::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.0.try_fold(first, visit)
    }
}

impl<W> Probe<Option<W>, 0> {
    #[inline]
    pub fn ways(&self, way: Option<W>) -> Single<W> {
        Single(way.map_or(Empty, Full))
    }
}

impl<W: Ways> Probe<W, 1> {
    #[inline]
    pub fn ways(&self, ways: W) -> W {
        ways
    }
}

impl<W> Probe<[W; 1], 2> {
    #[inline]
    pub fn ways(&self, [way]: [W; 1]) -> Single<W> {
        Single(Full(way))
    }
}

impl<W> Probe<[W; 2], 2> {
    #[inline]
    pub fn ways(&self, ways: [W; 2]) -> Pair<W> {
        Pair::new(Some(ways))
    }
}

impl<I> Probe<I, 3> {
    #[inline]
    pub fn ways(&self, ways: I) -> Plain<I::IntoIter>
    where
        I: IntoIterator,
    {
        Plain(ways.into_iter())
    }
}

impl<M: Pick<T>, T> Probe<(M, T), 0> {
    #[inline]
    pub fn pick(&self, (matcher, target): (M, T)) -> M::Ways {
        matcher.pick(target)
    }
}

impl<M, T> Probe<(M, T), 1> {
    /// The definition that [`Pick`] is a shortcut for.
    #[inline]
    pub fn pick<P, N, U>(
        &self,
        atom: (M, T),
    ) -> impl Iterator<Item = <N::Ways as IntoIterator>::Item> + use<M, T, P, N, U>
    where
        M: Join<T, Ways: IntoIterator<Item = (P, (N, U))>>,
        N: Cons<U>,
    {
        super::gap::<M, T, _>(&atom)(Plain(atom.0.join(atom.1).into_iter()))
            .flat_map(|(_, (matcher, rest))| matcher.cons(rest))
    }
}

/// Whether the expression of a sought value calls anything.
pub struct Calls<const CALLS: bool>;

#[inline]
pub fn seeker<'v, const CALLS: bool, W, V: ?Sized>(
    _: &W,
    _: &'v V,
) -> Probe<(W, &'v V, Calls<CALLS>), 0> {
    Probe(PhantomData)
}

impl<W: Seek<V>, V: ?Sized, C> Probe<(W, &V, C), 0> {
    #[inline]
    pub fn pull(&self, ways: &mut W, value: &V, feed: &mut Feed) -> Pulled<W::Item> {
        feed.pull(ways, |ways| ways.seek(value))
    }
}

impl<W: SeekKey<V>, V: ?Sized, C> Probe<(W, &V, C), 0> {
    #[inline]
    pub fn pull_by_key(&self, ways: &mut W, key: &V, feed: &mut Feed) -> Pulled<W::Item> {
        feed.pull(ways, |ways| ways.seek_key(key))
    }
}

impl<W: Scan<V>, V: ?Sized, C> Probe<(W, &V, C), 1> {
    #[inline]
    pub fn pull(&self, ways: &mut W, value: &V, feed: &mut Feed) -> Pulled<W::Item> {
        let Feed::All = feed else { return feed.pull(ways, |_| {}) };
        match ways.next_equal(value) {
            Some(way) => Pulled::Way(way, true),
            None => Pulled::End,
        }
    }
}

impl<'v, W: Seek<Referents<&'v V>>, V: crate::collections::Container + ?Sized, C>
    Probe<(W, &'v V, C), 2>
{
    #[inline]
    pub fn pull(&self, ways: &mut W, value: &'v V, feed: &mut Feed) -> Pulled<W::Item> {
        feed.pull(ways, |ways| ways.seek(&Referents(value)))
    }
}

impl<W: Ways, V: ?Sized, const CALLS: bool> Probe<(W, &V, Calls<CALLS>), 3> {
    #[inline]
    pub fn pull(&self, ways: &mut W, _: &V, feed: &mut Feed) -> Pulled<W::Item> {
        if !CALLS && is_primitive::<V>() { feed.pull_once(ways) } else { feed.pull(ways, |_| {}) }
    }

    #[inline]
    pub fn pull_by_key(&self, ways: &mut W, key: &V, feed: &mut Feed) -> Pulled<W::Item> {
        self.pull(ways, key, feed)
    }
}

/// The size of a way.
pub struct Arguments<const COUNT: usize>;

#[diagnostic::on_unimplemented(
    message = "a way must be a tuple of `(matcher, target)` atoms",
    label = "this constructor yields `{Self}`",
    note = "a way with one atom is written `((matcher, target),)`"
)]
pub trait Way {
    type Count;
}

macro_rules! ways {
    ($count:expr;) => {
        #[diagnostic::do_not_recommend]
        impl Way for () {
            type Count = Arguments<0>;
        }
    };
    ($count:expr; $m:ident $t:ident $($ms:ident $ts:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$m, $t, $($ms, $ts),*> Way for (($m, $t), $(($ms, $ts),)*) {
            type Count = Arguments<{ $count }>;
        }

        ways!($count - 1; $($ms $ts)*);
    };
}

ways!(24;
    M0 T0 M1 T1 M2 T2 M3 T3 M4 T4 M5 T5 M6 T6 M7 T7 M8 T8 M9 T9 M10 T10 M11 T11
    M12 T12 M13 T13 M14 T14 M15 T15 M16 T16 M17 T17 M18 T18 M19 T19 M20 T20 M21 T21 M22 T22 M23 T23
);

#[diagnostic::on_unimplemented(
    message = "wrong number of patterns: this constructor takes {COUNT}, but is given {GIVEN}",
    label = "write one pattern for each part, `_` to ignore it"
)]
pub trait Takes<const COUNT: usize, const GIVEN: usize> {
    type Checked<W>;

    fn checked<W>(way: W) -> Self::Checked<W>;
}

#[diagnostic::do_not_recommend]
impl<const COUNT: usize> Takes<COUNT, COUNT> for Arguments<COUNT> {
    type Checked<W> = W;

    #[inline]
    fn checked<W>(way: W) -> W {
        way
    }
}

#[inline]
pub fn arguments<const COUNT: usize>(_: &impl Way<Count = Arguments<COUNT>>) -> Arguments<COUNT> {
    Arguments
}

impl<const COUNT: usize> Arguments<COUNT> {
    /// The way itself, if it has as many atoms as the pattern has arguments.
    #[inline]
    pub fn given<const GIVEN: usize, W>(self, way: W) -> <Self as Takes<COUNT, GIVEN>>::Checked<W>
    where
        Self: Takes<COUNT, GIVEN>,
    {
        Self::checked(way)
    }
}

/// The atoms of a tuple's fields.
#[inline]
pub fn tuple<M: Spread<T::Tuple>, T: Fields>((matcher, target): (M, T)) -> M::Atoms {
    matcher.spread(target.fields())
}
