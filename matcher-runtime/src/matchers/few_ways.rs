//! [`Ways`] for constructors that have no shortcuts: an `Option`, a pair, or any iterator.

use core::ops::ControlFlow;

use super::Pulled;
use super::shortcut::Ways;
use crate::held::{Empty, Full, Held};

/// The ways of a deterministic constructor.
#[derive(Clone)]
pub struct Single<W>(Held<W>);

impl<W> From<Option<W>> for Single<W> {
    #[inline]
    fn from(way: Option<W>) -> Self {
        Self(way.map_or(Empty, Full))
    }
}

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
    const KNOWS_IF_EMPTY: bool = true;

    #[inline]
    fn has_way(&self) -> bool {
        matches!(self.0, Full(_))
    }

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
#[derive(Clone)]
pub struct Pair<W>(Held<W>, Held<W>);

impl<W> Pair<W> {
    #[inline]
    pub fn new(ways: Option<[W; 2]>) -> Self {
        ways.map_or(Self(Empty, Empty), |[first, second]| Self(Full(first), Full(second)))
    }

    /// The second way counts only if the flag is set.
    #[inline]
    pub fn with_second_if(ways: Option<([W; 2], bool)>) -> Self {
        match ways {
            Some(([first, _], false)) => Self(Full(first), Empty),
            _ => Self::new(ways.map(|(both, _)| both)),
        }
    }
}

impl<W> Iterator for Pair<W> {
    type Item = W;

    #[inline]
    fn next(&mut self) -> Option<W> {
        core::mem::replace(&mut self.0, self.1.take()).into_option()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(if self.has_way() { 2 } else { 0 }))
    }
}

impl<W> Ways for Pair<W> {
    const AT_MOST_TWO: bool = true;
    const KNOWS_IF_EMPTY: bool = true;

    #[inline]
    fn has_way(&self) -> bool {
        matches!(self.0, Full(_))
    }

    #[inline]
    fn pull(&mut self) -> Pulled<W> {
        match core::mem::replace(&mut self.0, self.1.take()) {
            Full(way) => Pulled::Way(way, false),
            Empty => Pulled::End,
        }
    }
}

/// Ways without shortcuts.
#[derive(Clone)]
pub struct PlainWays<I>(I);

/// Hides all that a constructor's result can do, but iterate.
#[inline]
pub fn plain<I: IntoIterator>(ways: I) -> PlainWays<I::IntoIter> {
    PlainWays(ways.into_iter())
}

impl<I: Iterator> Iterator for PlainWays<I> {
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

impl<I: Iterator> Ways for PlainWays<I> {
    #[inline]
    fn visit<A, B>(
        mut self,
        first: A,
        visit: impl FnMut(A, I::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.0.try_fold(first, visit)
    }
}
