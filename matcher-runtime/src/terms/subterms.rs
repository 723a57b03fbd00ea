//! The ways of `anywhere`.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::ControlFlow::{self, Continue};

use super::{Node, Select};
use crate::matchers::shortcut::Ways;

/// How deep a fold recurses before it moves to the heap. A debug build has large frames.
const RECURSION: usize = if cfg!(debug_assertions) { 8 } else { 64 };

/// A node and each below it, in pre-order, if `S` selects it.
pub struct Subterms<M, N, S> {
    matcher: M,
    root: Option<N>,
    /// The node reached last. Its subterms are listed only if the search goes on.
    current: Option<N>,
    /// Each with whether it is a subterm, and not just more operands of its parent.
    pending: Vec<(N, bool)>,
    selector: PhantomData<fn() -> S>,
}

impl<M: Copy, N: Copy, S> Clone for Subterms<M, N, S> {
    fn clone(&self) -> Self {
        Self { pending: self.pending.clone(), ..*self }
    }
}

impl<M, N, S> Subterms<M, N, S> {
    /// Allocates nothing yet.
    #[inline]
    pub fn new(matcher: M, root: N) -> Self {
        Self {
            matcher,
            root: Some(root),
            current: None,
            pending: Vec::new(),
            selector: PhantomData,
        }
    }
}

impl<M: Copy, N: Node, S: Select<N::Item>> Iterator for Subterms<M, N, S> {
    type Item = ((M, S::Member),);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(node) = self.current.take() {
                let older = self.pending.len();
                node.children(&mut |child| self.pending.push((child, !node.continues_in(child))));
                self.pending[older..].reverse();
            }
            let (node, is_subterm) =
                self.root.take().map(|root| (root, true)).or_else(|| self.pending.pop())?;
            self.current = Some(node);
            if is_subterm && let Ok(found) = S::select(node.item()) {
                return Some(((self.matcher, found),));
            }
        }
    }
}

impl<M: Copy, N: Node, S: Select<N::Item>> Ways for Subterms<M, N, S> {
    #[inline]
    fn visit<A, B>(
        mut self,
        first: A,
        mut visit: impl FnMut(A, Self::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        let Some(root) = self.root else { return self.try_fold(first, visit) };
        let mut fold = Fold {
            matcher: self.matcher,
            so_far: Some(first),
            stop: None,
            visit: &mut visit,
            selector: self.selector,
        };
        fold.enter(root, true, RECURSION);
        match (fold.stop, fold.so_far) {
            (Some(stop), _) => ControlFlow::Break(stop),
            (None, folded) => Continue(folded.expect("a fold goes on or stops")),
        }
    }
}

/// The recursive visitor that one would write.
struct Fold<'v, M, S, A, B, V> {
    matcher: M,
    so_far: Option<A>,
    stop: Option<B>,
    visit: &'v mut V,
    selector: PhantomData<fn() -> S>,
}

impl<M: Copy, S, A, B, V> Fold<'_, M, S, A, B, V> {
    #[inline]
    fn take<T>(&mut self, way: T)
    where
        V: FnMut(A, T) -> ControlFlow<B, A>,
    {
        match self.so_far.take().map(|folded| (self.visit)(folded, way)) {
            Some(Continue(folded)) => self.so_far = Some(folded),
            Some(ControlFlow::Break(stop)) => self.stop = Some(stop),
            None => {}
        }
    }

    fn enter<N: Node>(&mut self, node: N, is_subterm: bool, depth_left: usize)
    where
        S: Select<N::Item>,
        V: FnMut(A, ((M, S::Member),)) -> ControlFlow<B, A>,
    {
        if is_subterm && let Ok(found) = S::select(node.item()) {
            self.take(((self.matcher, found),));
        }
        match depth_left {
            _ if self.so_far.is_none() => {}
            0 => self.on_the_heap(node),
            _ => node.children(&mut |child| {
                self.enter(child, !node.continues_in(child), depth_left - 1)
            }),
        }
    }

    #[cold]
    fn on_the_heap<N: Node>(&mut self, node: N)
    where
        S: Select<N::Item>,
        V: FnMut(A, ((M, S::Member),)) -> ControlFlow<B, A>,
    {
        let mut below = Subterms::<M, N, S> {
            root: None,
            current: Some(node),
            ..Subterms::new(self.matcher, node)
        };
        while self.so_far.is_some()
            && let Some(way) = below.next()
        {
            self.take(way);
        }
    }
}
