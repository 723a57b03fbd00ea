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

/// How deep a fold recurses before it returns, and keeps the nodes that are left on the heap. A debug build has large frames.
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
    listed: Option<Arc<[S]>>,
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

/// What a pattern gets of a node, if that is a way.
#[inline]
fn selected<M, N: Branching<M, Item: Among<P, S>>, P, S>(node: N, is_subterm: bool) -> Option<S> {
    if is_subterm { node.item().select() } else { None }
}

/// Puts the children of a node on a stack, with the first on top.
#[inline]
fn push_children<M, N: Branching<M>>(matcher: &M, node: N, pending: &mut Vec<(N, bool)>) {
    let older = pending.len();
    node.children(matcher, &mut |child, is_subterm| pending.push((child, is_subterm)));
    pending[older..].reverse();
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S: Copy> Subterms<M, N, P, S> {
    /// The next node that is a way, which stays the next.
    #[inline]
    fn peek(&mut self, mut enters: impl FnMut(NodeId) -> bool) -> Option<(N, S)> {
        loop {
            if let Some(node) = self.current.take() {
                push_children(&self.matcher, node, &mut self.pending);
            }
            let (node, is_subterm) = self.next.take().or_else(|| self.pending.pop())?;
            if !enters(id(node, is_subterm)) {
                self.is_complete = false;
            } else if let Some(found) = selected(node, is_subterm) {
                self.next = Some((node, true));
                return Some((node, found));
            } else {
                self.current = Some(node);
            }
        }
    }

    /// The next way of the walk or of the list. It is a call, so that `next` is small enough to be inlined where `given` is set.
    #[inline(never)]
    fn walk_on(&mut self) -> Option<S> {
        let found = match &self.listed {
            Some(listed) => *listed.get(self.place(self.passed)?)?,
            None => {
                let (node, found) = self.peek(|_| true)?;
                (self.current, self.next) = (Some(node), None);
                found
            }
        };
        self.passed += 1;
        Some(found)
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
    fn way(&self, found: S) -> ((M, S),) {
        ((self.matcher.clone(), found),)
    }
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S: Copy> Iterator for Subterms<M, N, P, S> {
    type Item = ((M, S),);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.given.take().or_else(|| self.walk_on())?;
        Some(self.way(found))
    }
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S: Copy> Ways for Subterms<M, N, P, S> {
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
        // A jump leaves no record of the nodes that are pending, so a new walk goes to the same place.
        if self.listed.is_some() {
            let passed = self.passed;
            self = Self::new(self.matcher, self.root);
            self.by_ref().take(passed).for_each(drop);
        }
        if let Some(node) = self.current {
            push_children(&self.matcher, node, &mut self.pending);
        }
        let Self { matcher, mut next, mut pending, .. } = self;
        let mut fold = RecursiveFold {
            matcher,
            so_far: Some(first),
            stop: None,
            levels: 0,
            put_off: Vec::new(),
            visitor,
            enters,
            visit,
        };
        while fold.so_far.is_some()
            && let Some((node, is_subterm)) = next.take().or_else(|| pending.pop())
        {
            fold.levels = LEVELS_ON_THE_STACK;
            fold.enter::<P, S>(node, is_subterm, 0);
            pending.extend(fold.put_off.drain(..).rev());
        }
        match (fold.stop, fold.so_far) {
            (Some(stop), _) => Break(stop),
            (None, folded) => Continue(folded.expect("a fold goes on or stops")),
        }
    }
}

impl<M: Clone, N: Branching<M, Item: Among<P, S>>, P, S: Copy> Indexable for Subterms<M, N, P, S> {
    type Mark = S;
    type Matcher = M;

    const HAS_PLACES: bool = N::HAS_ID;

    #[inline]
    fn may_be_listed(&self) -> bool {
        !N::RUNS_USER_CODE
            || (self.current.is_none() && self.next.is_none() && self.pending.is_empty())
    }

    fn marks(&self, limit: usize) -> Option<Vec<S>> {
        // Its places are those of a larger tree, which it cannot list.
        if self.owner.is_some() {
            return None;
        }
        let (mut pending, mut all) = (vec![(self.root, true)], Vec::new());
        while let Some((node, is_subterm)) = pending.pop() {
            if let Some(found) = selected(node, is_subterm) {
                (all.len() < limit).then_some(())?;
                all.push(found);
            }
            push_children(&self.matcher, node, &mut pending);
        }
        Some(all)
    }

    #[inline]
    fn way_at(&self, offset: usize, all: &[S]) -> Option<Located<Self::Item>> {
        let way = self.way(*all.get(self.place(offset)?)?);
        Some(Located { way, next: offset + 1, is_free: true })
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, all: &Arc<[S]>) {
        self.listed.get_or_insert_with(|| Arc::clone(all));
        (self.passed, self.next) = (offset, None);
    }

    fn subtrees(&self, least: usize) -> Option<Subtrees> {
        let (mut pending, mut places, mut ways) = (vec![(self.root, true)], HashMap::new(), 0);
        // Each subterm that has children left, with its place, and how many nodes were pending before those.
        let mut open = Vec::new();
        while let Some((node, is_subterm)) = pending.pop() {
            let older = pending.len();
            push_children(&self.matcher, node, &mut pending);
            if is_subterm && pending.len() > older {
                open.push((node, ways, older));
            }
            ways += usize::from(selected(node, is_subterm).is_some());
            while let Some((root, start, _)) = open.pop_if(|(.., older)| *older == pending.len()) {
                if ways - start > least {
                    places.insert(root.id(), start..ways);
                }
            }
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
struct RecursiveFold<'v, M, N, A, B, V, E, F> {
    matcher: M,
    so_far: Option<A>,
    stop: Option<B>,
    /// How deep it may recurse. Once a node lies deeper, that is 0, so that each open call puts off the nodes that
    /// it has left. The fold then begins anew at each of those.
    levels: usize,
    put_off: Vec<(N, bool)>,
    visitor: &'v mut V,
    enters: E,
    visit: F,
}

impl<M: Clone, N, A, B, V, E: Fn(&mut V, NodeId) -> bool, F>
    RecursiveFold<'_, M, N, A, B, V, E, F>
{
    #[inline]
    fn take<S>(&mut self, found: S)
    where
        F: Fn(&mut V, A, ((M, S),)) -> ControlFlow<B, A>,
    {
        let way = ((self.matcher.clone(), found),);
        match self.so_far.take().map(|folded| (self.visit)(self.visitor, folded, way)) {
            Some(Continue(folded)) => self.so_far = Some(folded),
            Some(Break(stop)) => self.stop = Some(stop),
            None => {}
        }
    }

    fn enter<P, S>(&mut self, node: N, is_subterm: bool, level: usize)
    where
        N: Branching<M, Item: Among<P, S>>,
        F: Fn(&mut V, A, ((M, S),)) -> ControlFlow<B, A>,
    {
        if level >= self.levels {
            return self.put_off(node, is_subterm);
        }
        if !(self.enters)(self.visitor, id(node, is_subterm)) {
            return;
        }
        if let Some(found) = selected(node, is_subterm) {
            self.take(found);
        }
        if self.so_far.is_some() {
            node.children(&self.matcher.clone(), &mut |child, is_subterm| {
                self.enter::<P, S>(child, is_subterm, level + 1)
            });
        }
    }

    #[cold]
    #[inline(never)]
    fn put_off(&mut self, node: N, is_subterm: bool) {
        self.levels = 0;
        self.put_off.push((node, is_subterm));
    }
}
