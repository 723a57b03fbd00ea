//! The trait of a choice's ways. Its hidden items are for the built-in matchers and the passes.

use alloc::vec::Vec;
use core::ops::ControlFlow;
use core::task::Poll;

use super::hints::{Bounds, Hints};
use crate::collections::Places;
use crate::matchers::{DrawPosition, NodeId, Pulled, Span, WayOrder};

/// An iterator over the ways to take a target apart that accepts shortcuts.
///
/// ```
/// use matcher_runtime::{prelude::*, shortcut::Ways};
///
/// # #[derive(Clone, Copy)]
/// # struct Below;
/// # struct Members(std::ops::Range<u64>);
/// #
/// # impl Below {
/// #     fn member(self, limit: u64) -> Members {
/// #         Members(0..limit)
/// #     }
/// # }
/// #
/// # impl Iterator for Members {
/// #     type Item = ((Eql, u64),);
/// #
/// #     fn next(&mut self) -> Option<Self::Item> {
/// #         self.0.next().map(|n| ((Eql, n),))
/// #     }
/// # }
/// // `member(p)` gives `Members`, the numbers in a range.
/// impl Ways for Members {
///     fn step(&mut self) -> std::task::Poll<Option<Self::Item>> {
///         std::task::Poll::Ready(self.next())
///     }
/// }
///
/// assert_eq!(match_all!(3 as Below { member(n) => n }).budget(100).count(), 3);
/// ```
pub trait Ways: Iterator + Sized {
    #[doc(hidden)]
    const AT_MOST_ONE: bool = false;
    #[doc(hidden)]
    const AT_MOST_TWO: bool = false;
    /// Whether `has_way` is exact.
    #[doc(hidden)]
    const KNOWS_IF_EMPTY: bool = false;

    #[doc(hidden)]
    const WAY_ORDER: WayOrder = WayOrder::Unknown;
    /// Whether a pass has added the choice, so that its ways cost a budget nothing.
    #[doc(hidden)]
    const IS_FREE: bool = false;
    /// Whether its ways are the nodes of a tree.
    #[doc(hidden)]
    const HAS_NODES: bool = false;
    /// Whether an element that is passed can hide a later one that is `==`.
    #[doc(hidden)]
    const SKIPS_DUPLICATES: bool = false;
    /// Whether a `jump` may take a step for each way that it drops.
    #[doc(hidden)]
    const JUMPS_BY_WALKING: bool = false;

    /// Asked before the first way and before `narrow`. False only if there is none.
    #[doc(hidden)]
    #[inline]
    fn has_way(&self) -> bool {
        self.size_hint().1 != Some(0)
    }

    /// Asked of the ways of a `join`: true only if some rest has so many elements to `cons`.
    #[doc(hidden)]
    #[inline]
    fn leaves(&self, _elements: usize) -> bool {
        false
    }

    /// Asked of the ways of a `cons`: false only if each `cons` removes one element, and the length
    /// of their collection is out of these bounds.
    #[doc(hidden)]
    #[inline]
    fn may_have_length(&self, _bounds: Bounds) -> bool {
        true
    }

    /// Where the next way is.
    #[doc(hidden)]
    #[inline]
    fn offset(&self) -> usize {
        0
    }

    /// If it has these, it can `jump`.
    #[doc(hidden)]
    #[inline]
    fn places(&self) -> Option<Places> {
        None
    }

    /// Drops the ways before a later offset, if it can.
    #[doc(hidden)]
    #[inline]
    fn jump(&mut self, _offset: usize) {}

    /// A clone that has jumped, if that is quick, and each offset has one way. It gives one for all offsets, or for none.
    #[doc(hidden)]
    #[inline]
    fn fork(&self, _offset: usize) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn span(&self) -> Option<Span> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn draw(&self) -> Option<DrawPosition> {
        None
    }

    /// Asked after the last way: the ids of the elements that it has passed as duplicates. If
    /// no way has fitted the pattern, it may leave out those that would not either.
    #[doc(hidden)]
    #[inline]
    fn duplicates(&self, _has_fitted: bool) -> Vec<usize> {
        Vec::new()
    }

    /// Drops each next node that is refused, with all below it.
    #[doc(hidden)]
    #[inline]
    fn skip_nodes(&mut self, _enters: impl FnMut(NodeId) -> bool) {}

    /// As `visit`, but only on the nodes that `enters` accepts, and not below the others.
    #[doc(hidden)]
    #[inline]
    fn visit_nodes<V, A, B>(
        self,
        (visitor, first): (&mut V, A),
        _enters: impl Fn(&mut V, NodeId) -> bool,
        visit: impl Fn(&mut V, A, Self::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.visit(first, |folded, way| visit(visitor, folded, way))
    }

    /// Called once, before the first way, on the ways of `join` and `rjoin`.
    #[inline]
    fn narrow(&mut self, _hints: Hints) {}

    /// Like `next`, but may give `Pending` after a little work that found no way.
    /// Fair and budgeted search call it, so that an endless run of misses starves nothing.
    #[inline]
    fn step(&mut self) -> Poll<Option<Self::Item>> {
        Poll::Ready(self.next())
    }

    /// Like `step`, where the order of turns does not matter. Passing one element a call
    /// leaves the caller's loop as the only one, which optimises best.
    #[doc(hidden)]
    #[inline]
    fn pull(&mut self) -> Pulled<Self::Item> {
        self.step().into()
    }

    /// Like `try_fold`, which stable Rust cannot override.
    #[inline]
    fn visit<A, B>(
        mut self,
        first: A,
        visit: impl FnMut(A, Self::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.try_fold(first, visit)
    }
}
