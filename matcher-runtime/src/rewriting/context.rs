//! What the rules and a strategy share during one run.

use alloc::{rc::Rc, vec::Vec};
use core::mem::{forget, replace};

use super::Rule;
use super::building::Built;
use super::heads::Heads;

use super::recycling::Recycler;
use super::state::{Mark, State};
use super::wide::Cursors;
use crate::engine::Type;
use crate::terms::{Handle, Term};

/// A run that is shorter does not work out its [`Heads`].
const WARM_UP: usize = 16;

/// The node that a rule is tried on. A rule that fires takes apart one that is given, and puts its
/// result there. It clones the parts of one that is lent.
pub enum Subject<'t, T> {
    Given(&'t mut T),
    Lent(&'t T),
}

impl<T: Term + Clone> Subject<'_, T> {
    #[inline]
    pub fn node(&self) -> &T {
        match self {
            Self::Given(node) => node,
            Self::Lent(node) => node,
        }
    }

    /// Ends a rule that has fired.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put(
        self,
        result: Built<Handle<T>>,
        context: &mut Context<'_, T>,
    ) -> Option<State> {
        match (self, result.value) {
            (Self::Given(node), value)
                if result.state != State::NORMAL || matches!(value, Handle::Owned(_)) =>
            {
                context.recycler.retire(replace(node, value.into_node()));
                Some(result.state)
            }
            (_, value) => {
                // What it replaces is `None`, and needs no code to drop it.
                forget(context.aside.replace(value));
                Some(State::ASIDE)
            }
        }
    }

    #[inline]
    pub(super) fn release(&mut self, context: &mut Context<'_, T>) {
        if let Self::Given(node) = self {
            context.recycler.release(node);
        }
    }
}

/// Is told of each rule that fires.
pub type Inspector<'a, T> = &'a dyn Fn(&Rule, &T);

/// What one rule set must know of those around it.
pub struct Setting<'a, T> {
    pub(super) inspector: Option<Inspector<'a, T>>,
    /// How many come before it.
    pub(super) set: usize,
    pub(super) cursors: Option<&'a Cursors>,
}

impl<T> Setting<'_, T> {
    pub(super) const ALONE: Self = Self { inspector: None, set: 0, cursors: None };
}

/// It seals [`Rules`](super::Rules).
pub trait Apply<T> {
    /// Applies the first rule that matches.
    fn apply(
        &self,
        subject: Subject<'_, T>,
        context: &mut Context<'_, T>,
        setting: &Setting<'_, T>,
    ) -> Option<State>;

    fn add_heads(&self, heads: &mut Heads);

    /// How many sets it is made of.
    #[inline]
    fn sets(&self) -> usize {
        1
    }
}

pub struct Context<'r, T> {
    pub(super) rules: &'r dyn Apply<T>,
    pub(super) heads: Heads,
    pub(super) recycler: Recycler<T>,
    /// The positions and states of the subterms of new nodes that are not normal.
    pub(super) marks: Vec<Mark>,
    pub(super) aside: Option<Handle<T>>,
    /// Rewrites and copied nodes.
    pub(super) used: usize,
    /// The limit, or else the end of the warm-up.
    checkpoint: usize,
    limit: usize,
    pub(super) is_stopped: bool,
    pub(super) last: Option<Rule>,
    /// How many matches to pass over.
    pub(super) skip: usize,
    /// While it is positive, a template rewrites each node as it builds that.
    pub(super) eagerness: usize,
    /// The positions that lead down to the places in hand.
    pub(super) trail: Vec<u32>,
    /// Normal terms that templates build from nothing, each with its text.
    pub(super) constants: Vec<Option<(&'static str, Rc<T>)>>,
}

impl<'r, T: Term + Clone> Context<'r, T> {
    pub(super) fn new(rules: &'r dyn Apply<T>, limit: usize) -> Self {
        Self {
            rules,
            heads: Heads::UNKNOWN,
            recycler: Recycler::new(),
            marks: Vec::new(),
            aside: None,
            used: 0,
            checkpoint: limit.min(WARM_UP),
            limit,
            is_stopped: false,
            last: None,
            skip: 0,
            eagerness: 0,
            trail: Vec::new(),
            constants: Vec::new(),
        }
    }

    #[inline]
    pub fn term(&self) -> Type<T> {
        Type::NEW
    }

    #[inline]
    pub fn matches_to_skip(&mut self) -> &mut usize {
        &mut self.skip
    }

    #[inline]
    pub(crate) fn copies(&mut self) -> &mut usize {
        &mut self.used
    }

    pub(super) fn warm_up(&mut self) {
        (self.heads, self.checkpoint) = (Heads::NONE, self.limit);
        self.rules.add_heads(&mut self.heads);
    }

    #[inline]
    pub(super) fn is_warm(&self) -> bool {
        self.checkpoint == self.limit
    }

    /// Asked when a rule has matched. False at the limit.
    #[inline]
    pub fn fires(&mut self, rule: Rule, node: &T, setting: &Setting<'_, T>) -> bool {
        if self.used >= self.checkpoint || setting.inspector.is_some() {
            return self.fires_slowly(rule, node, setting);
        }
        (self.used, self.last) = (self.used + 1, Some(rule));
        true
    }

    #[cold]
    #[inline(never)]
    fn fires_slowly(&mut self, rule: Rule, node: &T, setting: &Setting<'_, T>) -> bool {
        self.is_stopped = self.used >= self.limit;
        if self.is_stopped {
            self.last.get_or_insert(rule);
            return false;
        } else if self.used >= self.checkpoint {
            self.warm_up();
        }
        (self.used, self.last) = (self.used + 1, Some(rule));
        setting.inspector.inspect(|inspect| inspect(&rule, node));
        true
    }

    #[inline]
    pub(super) fn take_aside(&mut self) -> Handle<T> {
        self.aside.take().expect("the state says that it is there")
    }

    #[inline]
    pub(super) fn apply(&mut self, subject: Subject<'_, T>) -> Option<State> {
        self.rules.apply(subject, self, &Setting::ALONE)
    }
}
