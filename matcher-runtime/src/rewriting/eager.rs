//! Innermost rewriting as a recursive function would do it: each node as a template builds it.
//!
//! A node that is rewritten at once is never allocated. The last one under a variant that heads no
//! rule is rewritten in its place instead, so a chain of those takes no stack:
//!
//! ```text
//! plus(s(n), m) => s(plus(n, m))        s(s(s( ▸ plus(…) )))
//! ```
//!
//! Other recursion stops at a fixed depth. What is left to do is then marked, and `walk` goes on.

use alloc::rc::Rc;

use super::building::{Built, mark_one};
use super::context::{Context, Subject};
use super::state::State;
use crate::terms::{Handle, Holder, Term};

/// How many right sides are built inside one another. A debug build has large frames.
const RECURSION: usize = if cfg!(debug_assertions) { 2 } else { 32 };

impl<T: Term + Clone> Context<'_, T> {
    /// Whether a node is only a part of its parent would show too late.
    pub(super) const CAN_BE_EAGER: bool = T::HAS_POSITIONS && !T::HAS_ASSOCIATIVE;

    /// Rewrites a node whose subterms are normal, as far as the stack allows.
    #[inline]
    pub(super) fn reduce_afresh(&mut self, node: &mut T) -> State {
        self.eagerness = RECURSION;
        self.reduce(node)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, node: &mut T) -> State {
        let eagerness = self.eagerness;
        let mut state = self.reduce_root(node, eagerness - 1);
        if let Some(position) = state.leads_to() {
            state = self.reduce_below(node, position, eagerness - 1);
        }
        // After a subterm that waits, all that is built waits too, and keeps its order.
        self.eagerness = if matches!(state, State::NORMAL | State::ASIDE) { eagerness } else { 0 };
        state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_root(&mut self, node: &mut T, eagerness: usize) -> State {
        loop {
            self.eagerness = eagerness;
            match self.apply(Subject::Given(node)) {
                Some(State::TOP) => {}
                Some(state) => return state,
                None if self.is_stopped => return State::TOP,
                None => return State::NORMAL,
            }
        }
    }

    #[inline(never)]
    fn reduce_below(&mut self, mut parent: &mut T, mut position: usize, eagerness: usize) -> State {
        let older = self.trail.len();
        let mut state = loop {
            self.trail.push(position as u32);
            let mut place = parent.child_mut(position).expect("a template has built it");
            let state = self.reduce_root(place.node_mut(), eagerness);
            match state.leads_to() {
                Some(next) => (parent, position) = (place.unshared(), next),
                None if state == State::ASIDE => {
                    let result = self.take_aside();
                    self.recycler.fill(place, result);
                    break State::NORMAL;
                }
                None => break state,
            }
        };
        if state != State::NORMAL {
            for &position in self.trail[older..].iter().rev() {
                state = mark_one((position as usize, state), &mut self.marks);
            }
        }
        self.trail.truncate(older);
        state
    }

    /// A new node of this variant, as a field. One that is the last under `parent` may wait for its place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn settle<F: Holder<Term = T>>(
        &mut self,
        built: Built<Handle<T>>,
        variant: usize,
        parent: Option<usize>,
    ) -> Built<F> {
        let Built { value, state } = self.finish(built, variant);
        let waits = match parent {
            Some(parent) => self.heads.is_inert(parent),
            None => false,
        };
        match value {
            Handle::Owned(node) if state == State::TOP && !waits && self.eagerness > 0 => {
                self.reduce_and_hold(node)
            }
            _ => self.place(Built::term(value, state)),
        }
    }

    #[inline(never)]
    fn reduce_and_hold<F: Holder<Term = T>>(&mut self, mut node: T) -> Built<F> {
        match self.reduce(&mut node) {
            State::ASIDE => {
                self.recycler.retire(node);
                Built::term(F::hold(self.take_aside()), State::NORMAL)
            }
            state => Built::term(self.hold(Handle::Owned(node)), state),
        }
    }

    /// The root is left to the caller, so that a rule which ends in another is a loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(
        &self,
        Built { value, state }: Built<Handle<T>>,
        variant: usize,
    ) -> Built<Handle<T>> {
        Built::term(value, if self.heads.is_inert(variant) { state.inert() } else { state })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hold<F: Holder<Term = T>>(&mut self, value: Handle<T>) -> F {
        F::hold(match value {
            Handle::Owned(node) if F::IS_RC => Handle::Rc(self.recycler.allocate(node)),
            other => other,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn place<F: Holder<Term = T>>(&mut self, built: Built<Handle<T>>) -> Built<F> {
        let value = self.hold(built.value);
        self.placing(Built::term(value, built.state))
    }

    /// Has the rest of the template wait for a subterm that is not normal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn placing<F>(&mut self, built: Built<F>) -> Built<F> {
        if !matches!(built.state, State::NORMAL | State::OPAQUE) {
            self.eagerness = 0;
        }
        built
    }

    /// A part of a template that has no variable. If no rule fires in it, one copy serves the run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn constant<F: Holder<Term = T>>(
        &mut self,
        (number, text): (usize, &'static str),
        build: impl FnOnce(&mut Self) -> Built<F>,
    ) -> Built<F> {
        match self.constants.get(number) {
            Some(Some((known, term))) if core::ptr::eq(*known, text) => {
                Built::term(F::hold(Handle::Rc(Rc::clone(term))), State::NORMAL)
            }
            _ => self.build_constant((number, text), build),
        }
    }

    #[inline(never)]
    fn build_constant<F: Holder<Term = T>>(
        &mut self,
        (number, text): (usize, &'static str),
        build: impl FnOnce(&mut Self) -> Built<F>,
    ) -> Built<F> {
        let (used, built) = (self.used, build(self));
        if built.state == State::NORMAL && self.used == used {
            self.remember((number, text), built.value.as_term());
        }
        built
    }

    #[inline(never)]
    fn remember(&mut self, (number, text): (usize, &'static str), term: &T) {
        // Each node is to get a `Default` of its own.
        let may_share = self.recycler.uses_rc && self.is_warm() && !T::HAS_IGNORED;
        if may_share {
            self.constants.resize(self.constants.len().max(number + 1), None);
            // Two rule sets may have this number. The first keeps it.
            self.constants[number].get_or_insert_with(|| (text, Rc::new(term.clone())));
        }
    }
}
