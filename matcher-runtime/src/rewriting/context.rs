//! What the rules and a strategy share during one run.

use alloc::vec::Vec;

use super::building::Built;
use super::rules::{Apply, Firing, Rule};
use crate::terms::{Handle, Term};

/// How many right sides are built inside one another before the walk takes over. A debug build has large frames.
const RECURSION: usize = if cfg!(debug_assertions) { 1 } else { 32 };

/// What an innermost strategy still has to do to a term.
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Normal,
    Unknown,
    /// It is new, and so is each subterm that this range of marks lists. The others are normal.
    New {
        start: u32,
        end: u32,
    },
}

impl State {
    /// Only the node itself is yet to be offered to the rules.
    pub(super) const TOP: Self = Self::New { start: 0, end: 0 };
}

/// The node that a rule is tried on. Parts of one that is only lent are cloned.
pub enum Subject<'t, T> {
    Given(&'t mut T),
    Lent(&'t T),
}

impl<T> Subject<'_, T> {
    #[inline]
    pub fn node(&self) -> &T {
        match self {
            Self::Given(node) => node,
            Self::Lent(node) => node,
        }
    }
}

pub struct Context<'r, T> {
    rules: &'r dyn Apply<T>,
    /// The positions and states of the subterms of new nodes that are not normal.
    pub(super) marks: Vec<(usize, State)>,
    spares: Vec<T>,
    /// Rewrites and copied nodes.
    pub(super) used: usize,
    pub(super) limit: usize,
    pub(super) is_stopped: bool,
    pub(super) last: Option<Rule>,
    /// How many matches to pass over.
    pub(super) skip: usize,
    /// While it is positive, a template rewrites each node as it builds that.
    eagerness: usize,
}

impl<'r, T: Term + Clone> Context<'r, T> {
    pub(super) fn new(rules: &'r dyn Apply<T>, limit: usize) -> Self {
        Self {
            rules,
            marks: Vec::new(),
            spares: Vec::new(),
            used: 0,
            limit,
            is_stopped: false,
            last: None,
            skip: 0,
            eagerness: 0,
        }
    }

    #[inline]
    pub fn matches_to_skip(&mut self) -> &mut usize {
        &mut self.skip
    }

    #[inline]
    pub(crate) fn copies(&mut self) -> &mut usize {
        &mut self.used
    }

    /// Asked when a rule has matched. False at the limit.
    #[inline]
    pub fn fires(&mut self, rule: Rule, node: &T, firing: Firing<'_, T>) -> bool {
        self.is_stopped |= self.used >= self.limit;
        if self.is_stopped {
            self.last.get_or_insert(rule);
            return false;
        }
        (self.used, self.last) = (self.used + 1, Some(rule));
        firing.inspect(|inspect| inspect(&rule, node));
        true
    }

    /// The first rule's result. `is_eager` is for an innermost strategy.
    #[inline]
    pub(super) fn apply(
        &mut self,
        subject: Subject<'_, T>,
        is_eager: bool,
    ) -> Option<Built<Handle<T>>> {
        // Whether a node is only a part of its parent shows too late for that.
        self.eagerness =
            if is_eager && T::HAS_POSITIONS && !T::HAS_ASSOCIATIVE { RECURSION } else { 0 };
        self.rules.apply(subject, self, None)
    }

    /// Normalises a node of a template at once if it can, which saves its allocation and a walk.
    #[inline]
    pub fn settle(&mut self, mut built: Built<Handle<T>>) -> Built<Handle<T>> {
        let eagerness = self.eagerness;
        while let (Handle::Owned(node), true) =
            (&mut built.value, built.state == State::TOP && self.eagerness > 0)
        {
            self.eagerness -= 1;
            let result = self.rules.apply(Subject::Given(node), self, None);
            match result {
                Some(result) => self.discard(core::mem::replace(&mut built, result).value),
                None if self.is_stopped => break,
                None => built.state = State::Normal,
            }
            // After a subterm that waits, all that is built waits too, and keeps its order.
            self.eagerness =
                if matches!(built.state, State::Normal | State::TOP) { eagerness } else { 0 };
        }
        if built.state != State::Normal {
            self.eagerness = 0;
        }
        built
    }

    /// Has the rest of the template wait for a subterm that is not normal.
    #[inline]
    pub fn placing<F>(&mut self, built: Built<F>) -> Built<F> {
        if built.state != State::Normal && built.has_terms {
            self.eagerness = 0;
        }
        built
    }

    /// A node to leave in the place of one that is taken out.
    #[inline]
    pub(super) fn spare(&mut self, any: &T) -> T {
        if self.spares.len() > 1
            && let Some(spare) = self.spares.pop()
        {
            return spare;
        }
        T::spare().unwrap_or_else(|| {
            if self.spares.is_empty() {
                self.spares.push(spare(any));
            }
            self.spares[0].clone()
        })
    }

    #[inline]
    pub(super) fn recycle(&mut self, spare: Option<T>) {
        // One that can be made from nothing is not worth keeping.
        if !self.spares.is_empty() {
            self.spares.extend(spare);
        }
    }

    /// Drops what a rule has left of its node, which may be deep.
    #[inline]
    pub(super) fn discard(&mut self, old: Handle<T>) {
        if !is_shallow(old.node(), SHALLOW) {
            dismantle(old);
        }
    }
}

/// So many levels may be dropped by recursion.
const SHALLOW: usize = 16;

#[inline]
fn is_shallow<T: Term>(node: &T, levels: usize) -> bool {
    let mut holds = true;
    node.links(&mut |link| {
        holds = holds && (link.is_shared || is_shallow_below(link.node, levels))
    });
    holds
}

#[inline(never)]
fn is_shallow_below<T: Term>(node: &T, levels: usize) -> bool {
    levels > 0 && is_shallow(node, levels - 1)
}

pub(super) fn spare<T: Term + Clone>(mut any: &T) -> T {
    T::spare().unwrap_or_else(|| {
        let mut below = Some(any);
        while let Some(node) = below.take() {
            any = node;
            node.children(&mut |child| below = Some(child));
        }
        any.clone()
    })
}

/// Visits the nearest subterms that nothing else owns.
#[inline]
pub(super) fn each_unique<'t, T: Term>(node: &'t mut T, visit: &mut impl FnMut(&'t mut T)) {
    if !node.shares_subterms() {
        node.children_mut(visit);
    }
}

/// Drops a term in constant stack.
#[cold]
pub(super) fn dismantle<T: Term + Clone>(term: Handle<T>) {
    let (leaf, mut pending) = (spare(term.node()), alloc::vec![term]);
    while let Some(handle) = pending.pop() {
        let Some(mut node) = handle.into_unique() else { continue };
        node.links(&mut |link| pending.extend(link.share()));
        each_unique(&mut node, &mut |child| {
            pending.push(Handle::Owned(core::mem::replace(child, leaf.clone())))
        });
    }
}
