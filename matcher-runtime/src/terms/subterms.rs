//! The ways of `anywhere`.

use alloc::{sync::Arc, vec, vec::Vec};
use core::marker::PhantomData;
use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use hashbrown::HashMap;

use super::{Among, Node};
use crate::collections::Places;
use crate::matchers::shortcut::Ways;
use crate::matchers::{Indexable, Located, NodeId, Subtrees};

/// How deep a fold recurses before it moves to the heap. A debug build has large frames.
const LEVELS_ON_THE_STACK: usize = if cfg!(debug_assertions) { 8 } else { 64 };

/// A node whose children the matcher `M` can list.
pub trait Branching<M>: Copy {
    /// What a pattern gets of it.
    type Item;

    /// Whether its `id` tells it from all others.
    const HAS_ID: bool = true;
    const RUNS_USER_CODE: bool = false;

    fn item(self) -> Self::Item;

    fn id(self) -> NodeId;

    /// Visits each, with whether it is a subterm, and not just more operands of this node.
    fn children(self, matcher: &M, visit: &mut impl FnMut(Self, bool));
}

impl<M, N: Node> Branching<M> for N {
    type Item = N::Item;

    #[inline]
    fn item(self) -> N::Item {
        Node::item(self)
    }

    #[inline]
    fn id(self) -> NodeId {
        Node::id(self)
    }

    #[inline]
    fn children(self, _: &M, visit: &mut impl FnMut(Self, bool)) {
        Node::children(self, &mut |child| visit(child, !self.continues_in(child)));
    }
}

/// A node and each below it, in pre-order, if it is an `S`: the member at the path `P` of its family.
pub struct Subterms<M, N, P, S> {
    matcher: M,
    root: N,
    /// The node reached last. Its subterms are listed only if the search goes on.
    current: Option<N>,
    /// The next node, and those after it, last to first. Each has whether it is a subterm, and not
    /// just more operands of its parent.
    next: Option<(N, bool)>,
    pending: Vec<(N, bool)>,
    /// How many ways it has given, and whether that is their offset: it has skipped no node.
    passed: usize,
    is_complete: bool,
    /// After a jump, the ways are these.
    listed: Option<Arc<[N]>>,
    /// The larger tree whose index serves it, if any, and where it lies in that. Without one, the range has no end.
    owner: Option<usize>,
    places: Range<usize>,
    /// The next way, while a copy of it does the walking.
    given: Option<S>,
    selector: PhantomData<fn() -> P>,
}

impl<M: Clone, N: Copy, P, S: Copy> Clone for Subterms<M, N, P, S> {
    fn clone(&self) -> Self {
        Self {
            matcher: self.matcher.clone(),
            pending: self.pending.clone(),
            listed: self.listed.clone(),
            places: self.places.clone(),
            ..*self
        }
    }
}

impl<M, N: Copy, P, S> Subterms<M, N, P, S> {
    /// Allocates nothing yet.
    #[inline]
    pub fn new(matcher: M, root: N) -> Self {
        Self {
            matcher,
            root,
            current: None,
            next: Some((root, true)),
            pending: Vec::new(),
            passed: 0,
            is_complete: true,
            listed: None,
            owner: None,
            places: 0..usize::MAX,
            given: None,
            selector: PhantomData,
        }
    }

    #[inline]
    pub(super) fn into_start(self) -> (M, N) {
        (self.matcher, self.root)
    }
}

/// A node that only holds operands is not tried, so it is another place than the same node as a subterm.
#[inline]
fn id<M, N: Branching<M>>(node: N, is_subterm: bool) -> NodeId {
    let [address, other] = node.id();
    [address, if is_subterm { other } else { !other }]
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S> Subterms<M, N, P, S> {
    /// The next node that is a way, which stays the next.
    #[inline]
    fn peek(&mut self, mut enters: impl FnMut(NodeId) -> bool) -> Option<N> {
        loop {
            if let Some(node) = self.current.take() {
                let older = self.pending.len();
                node.children(&self.matcher, &mut |child, is_subterm| {
                    self.pending.push((child, is_subterm))
                });
                self.pending[older..].reverse();
            }
            let (node, is_subterm) = self.next.take().or_else(|| self.pending.pop())?;
            if !enters(id(node, is_subterm)) {
                self.is_complete = false;
            } else if is_subterm && node.item().select().is_some() {
                self.next = Some((node, true));
                return Some(node);
            } else {
                self.current = Some(node);
            }
        }
    }

    #[inline]
    fn next_node(&mut self, enters: impl FnMut(NodeId) -> bool) -> Option<N> {
        let node = match &self.listed {
            Some(listed) => *listed.get(self.place(self.passed)?)?,
            None => self.peek(enters)?,
        };
        (self.current, self.next) = (Some(node), None);
        self.passed += 1;
        Some(node)
    }

    #[inline]
    fn owner(&self) -> usize {
        self.owner.unwrap_or_else(|| self.root.id()[0])
    }

    #[inline]
    fn place(&self, offset: usize) -> Option<usize> {
        (offset < self.places.len()).then(|| self.places.start + offset)
    }

    #[inline]
    fn way(&self, node: N) -> Option<((M, S),)> {
        Some(((self.matcher.clone(), node.item().select()?),))
    }
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S> Iterator for Subterms<M, N, P, S> {
    type Item = ((M, S),);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(given) = self.given.take() {
            return Some(((self.matcher.clone(), given),));
        }
        let node = self.next_node(|_| true)?;
        self.way(node)
    }
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S> Ways for Subterms<M, N, P, S> {
    const HAS_NODES: bool = N::HAS_ID;

    #[inline]
    fn offset(&self) -> usize {
        self.passed
    }

    /// The end is known only in a larger tree.
    #[inline]
    fn places(&self) -> Option<Places> {
        (N::HAS_ID && self.is_complete).then(|| {
            Places::new((self.owner(), self.places.start), 0..self.places.len(), self.passed)
        })
    }

    #[inline]
    fn skip_nodes(&mut self, enters: impl FnMut(NodeId) -> bool) {
        if self.listed.is_none() {
            self.peek(enters);
        }
    }

    #[inline]
    fn visit<A, B>(
        self,
        first: A,
        mut visit: impl FnMut(A, Self::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.visit_nodes((&mut visit, first), |_, _| true, |visit, folded, way| visit(folded, way))
    }

    #[inline]
    fn visit_nodes<V, A, B>(
        mut self,
        (visitor, first): (&mut V, A),
        enters: impl Fn(&mut V, NodeId) -> bool,
        visit: impl Fn(&mut V, A, Self::Item) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        let (matcher, is_fresh) = (self.matcher.clone(), self.passed == 0);
        let mut fold =
            RecursiveFold { matcher, so_far: Some(first), stop: None, visitor, enters, visit };
        match self.next.filter(|_| is_fresh && self.pending.is_empty()) {
            Some((root, _)) => fold.enter::<N, P, S>(root, true, LEVELS_ON_THE_STACK),
            None => fold.on_the_heap(&mut self),
        }
        match (fold.stop, fold.so_far) {
            (Some(stop), _) => Break(stop),
            (None, folded) => Continue(folded.expect("a fold goes on or stops")),
        }
    }
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S: Copy> Indexable for Subterms<M, N, P, S> {
    type Mark = N;
    type Matcher = M;

    const HAS_PLACES: bool = N::HAS_ID;

    #[inline]
    fn may_be_listed(&self) -> bool {
        !N::RUNS_USER_CODE
            || (self.current.is_none() && self.next.is_none() && self.pending.is_empty())
    }

    fn marks(&self, limit: usize) -> Option<Vec<N>> {
        // Its places are those of a larger tree, which it cannot list.
        if self.owner.is_some() {
            return None;
        }
        let (mut all, mut nodes) = (Self::new(self.matcher.clone(), self.root), Vec::new());
        while let Some(node) = all.next_node(|_| true) {
            if nodes.len() == limit {
                return None;
            }
            nodes.push(node);
        }
        Some(nodes)
    }

    #[inline]
    fn way_at(&self, offset: usize, nodes: &[N]) -> Option<Located<Self::Item>> {
        let way = self.way(*nodes.get(self.place(offset)?)?)?;
        Some(Located { way, next: offset + 1, is_free: true })
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, nodes: &Arc<[N]>) {
        self.listed.get_or_insert_with(|| Arc::clone(nodes));
        (self.passed, self.next) = (offset, None);
    }

    fn subtrees(&self, least: usize) -> Option<Subtrees> {
        let (mut places, mut ways) = (HashMap::new(), 0);
        // A subterm comes a second time after all below it, with the place at which it began.
        let mut pending = vec![(self.root, true, None)];
        while let Some((node, is_subterm, start)) = pending.pop() {
            if let Some(start) = start {
                places.extend((ways - start > least).then(|| (node.id(), start..ways)));
                continue;
            }
            pending.extend(is_subterm.then_some((node, true, Some(ways))));
            ways += usize::from(is_subterm && node.item().select().is_some());
            let older = pending.len();
            node.children(&self.matcher, &mut |child, is_subterm| {
                pending.push((child, is_subterm, None))
            });
            pending[older..].reverse();
        }
        Some(Subtrees { owner: self.owner(), places })
    }

    #[inline]
    fn locate(&mut self, subtrees: &Subtrees) {
        if self.owner.is_none()
            && let Some(places) = subtrees.places.get(&self.root.id())
        {
            (self.owner, self.places) = (Some(subtrees.owner), places.clone());
        }
    }

    #[inline]
    fn give(&mut self, way: Option<Self::Item>) {
        match way {
            Some(((_, given),)) => (self.given, self.passed) = (Some(given), self.passed + 1),
            None => self.next = None,
        }
    }
}

/// The recursive visitor that one would write.
struct RecursiveFold<'v, M, A, B, V, E, F> {
    matcher: M,
    so_far: Option<A>,
    stop: Option<B>,
    visitor: &'v mut V,
    enters: E,
    visit: F,
}

impl<M: Clone, A, B, V, E: Fn(&mut V, NodeId) -> bool, F> RecursiveFold<'_, M, A, B, V, E, F> {
    #[inline]
    fn take<N: Branching<M, Item: Among<P, S>>, P, S>(&mut self, node: N)
    where
        F: Fn(&mut V, A, ((M, S),)) -> ControlFlow<B, A>,
    {
        let Some(found) = node.item().select() else { return };
        match self
            .so_far
            .take()
            .map(|folded| (self.visit)(self.visitor, folded, ((self.matcher.clone(), found),)))
        {
            Some(Continue(folded)) => self.so_far = Some(folded),
            Some(Break(stop)) => self.stop = Some(stop),
            None => {}
        }
    }

    fn enter<N: Branching<M, Item: Among<P, S>>, P, S>(
        &mut self,
        node: N,
        is_subterm: bool,
        depth_left: usize,
    ) where
        F: Fn(&mut V, A, ((M, S),)) -> ControlFlow<B, A>,
    {
        if !(self.enters)(self.visitor, id(node, is_subterm)) {
            return;
        }
        if is_subterm {
            self.take::<N, P, S>(node);
        }
        match depth_left {
            _ if self.so_far.is_none() => {}
            0 => self.below::<N, P, S>(node),
            _ => node.children(&self.matcher.clone(), &mut |child, is_subterm| {
                self.enter::<N, P, S>(child, is_subterm, depth_left - 1)
            }),
        }
    }

    #[cold]
    #[inline(never)]
    fn below<N: Branching<M, Item: Among<P, S>>, P, S>(&mut self, node: N)
    where
        F: Fn(&mut V, A, ((M, S),)) -> ControlFlow<B, A>,
    {
        let all = Subterms::<M, N, P, S>::new(self.matcher.clone(), node);
        self.on_the_heap(&mut Subterms { current: Some(node), next: None, ..all });
    }

    #[cold]
    fn on_the_heap<N: Branching<M, Item: Among<P, S>>, P, S>(
        &mut self,
        ways: &mut Subterms<M, N, P, S>,
    ) where
        F: Fn(&mut V, A, ((M, S),)) -> ControlFlow<B, A>,
    {
        while self.so_far.is_some()
            && let Some(node) = ways.next_node(|id| (self.enters)(self.visitor, id))
        {
            self.take::<N, P, S>(node);
        }
    }
}
