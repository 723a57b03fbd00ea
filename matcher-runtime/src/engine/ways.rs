//! From whatever a constructor returns to [`Ways`].

use crate::ladder::ladder;
use crate::matchers::Scalar;
use crate::matchers::few_ways::{Pair, PlainWays, Single, plain};
use crate::matchers::shortcut::Ways;
use crate::terms::tree::{Anonymous, ByAddress, ByNumber, Nodes, identified};

ladder! {
    /// What does the type of a constructor's result tell of its ways?
    ways: AtMostOne, TreeOfReferences, TreeOfNumbers, WithShortcuts, ShortArray, AnyIterator
}

impl<W> AtMostOne<Option<W>> {
    #[inline]
    pub fn ways(&self, way: Option<W>) -> Single<W> {
        way.into()
    }
}

impl<'t, F, T> TreeOfReferences<Nodes<F, &'t T, Anonymous>> {
    #[inline]
    pub fn ways(&self, ways: Nodes<F, &'t T, Anonymous>) -> Nodes<F, &'t T, ByAddress> {
        identified(ways)
    }
}

impl<F, N: Scalar + Copy> TreeOfNumbers<Nodes<F, N, Anonymous>> {
    #[inline]
    pub fn ways(&self, ways: Nodes<F, N, Anonymous>) -> Nodes<F, N, ByNumber> {
        identified(ways)
    }
}

impl<W: Ways> WithShortcuts<W> {
    #[inline]
    pub fn ways(&self, ways: W) -> W {
        ways
    }
}

impl<W> ShortArray<[W; 1]> {
    #[inline]
    pub fn ways(&self, [way]: [W; 1]) -> Single<W> {
        Some(way).into()
    }
}

impl<W> ShortArray<[W; 2]> {
    #[inline]
    pub fn ways(&self, ways: [W; 2]) -> Pair<W> {
        Pair::new(Some(ways))
    }
}

impl<I> AnyIterator<I> {
    #[inline]
    pub fn ways(&self, ways: I) -> PlainWays<I::IntoIter>
    where
        I: IntoIterator,
    {
        plain(ways)
    }
}
