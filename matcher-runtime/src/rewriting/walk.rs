//! The strategies: one walk over a term, which keeps the nodes above its focus on the heap.
//!
//! The focus is out of its parent, and a spare node holds its place. A subterm that is shared is
//! walked in a copy of its top node. Its result is remembered for its other owners, and if nothing
//! has changed, the copy is dropped.

use alloc::vec::Vec;
use core::mem::{replace, swap};

use hashbrown::HashMap;

use super::context::{Context, Setting, Subject};
use super::recycling::dismantle;
use super::slots::{self, Slot};
use super::state::{Mark, State};
use super::wide::Cursors;
use crate::terms::{Counter, Handle, Node, Place, Term};

/// How often the outermost strategy walks a shared subterm again, since a rule above could fit one of its steps.
const REPEATS: usize = 256;

const NOWHERE: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strategy {
    Innermost,
    Outermost,
    /// One pass from the top.
    Replace,
    BottomUp,
}

/// A node above the focus.
struct Frame<T> {
    node: T,
    /// That of the subterm which is out.
    position: usize,
    /// The subterms after it that are not normal.
    later: State,
    /// How many marks there were when the node was entered.
    marks: usize,
}

/// A shared node's address, and whether it is only a part of its parent.
type Key = (usize, bool);

/// A shared subterm that is being walked.
struct Visit<T> {
    depth: usize,
    key: Key,
    /// Another owner, unless it is pinned.
    old: Option<Handle<T>>,
    /// The walk's `highest` before it.
    highest: usize,
}

/// What a shared subterm has become.
struct Known<T> {
    /// It keeps the address in use.
    old: Option<Handle<T>>,
    /// With how far below its root the highest change was.
    new: Option<(Handle<T>, usize)>,
}

pub(super) struct Walk<'c, 'r, T> {
    context: &'c mut Context<'r, T>,
    strategy: Strategy,
    frames: Vec<Frame<T>>,
    /// All the subterms of each frame, for a type that has no positions.
    detached: Vec<Vec<Slot<T>>>,
    pins: Vec<T>,
    cursors: Cursors,
    visits: Vec<Visit<T>>,
    known: HashMap<Key, Known<T>>,
    /// The least depth of a change within the latest visit.
    highest: usize,
    /// The first frame whose rules see far.
    far: usize,
    repeats: usize,
}

impl<'c, 'r, T: Term + Clone> Walk<'c, 'r, T> {
    pub(super) fn new(context: &'c mut Context<'r, T>, strategy: Strategy) -> Self {
        if strategy == Strategy::Outermost {
            context.warm_up();
        }
        Self {
            context,
            strategy,
            frames: Vec::new(),
            detached: Vec::new(),
            pins: Vec::new(),
            cursors: Cursors::default(),
            visits: Vec::new(),
            known: HashMap::new(),
            highest: NOWHERE,
            far: NOWHERE,
            repeats: 0,
        }
    }

    pub(super) fn run(&mut self, mut term: T) -> T {
        loop {
            term = self.pass(term);
            // Above a result that was put in unseen, a rule may fit now.
            if self.repeats <= REPEATS || self.context.is_stopped {
                return term;
            }
            self.repeats = REPEATS;
        }
    }

    fn pass(&mut self, mut focus: T) -> T {
        let is_top_down = matches!(self.strategy, Strategy::Outermost | Strategy::Replace);
        let (mut state, mut marks) = (State::UNKNOWN, 0);
        'enter: loop {
            let mut done = if is_top_down { self.offer(&mut focus, marks) } else { None };
            if let (Some(result), Strategy::Outermost) = (done, self.strategy) {
                self.look_above(&mut focus, result);
                state = State::UNKNOWN;
                continue;
            }
            let mut from = 0;
            loop {
                if done.is_none() {
                    if from == 0 {
                        self.detach(&mut focus, state);
                    }
                    if let Some((position, inner)) = self.next_subterm(&mut focus, &mut state, from)
                    {
                        self.push(Frame { node: focus, position, later: state, marks });
                        (focus, state, marks) =
                            (self.take_out(inner), inner, self.context.marks.len());
                        continue 'enter;
                    }
                    self.attach(&mut focus);
                    done = if is_top_down { None } else { self.offer(&mut focus, marks) };
                }
                if let (Some(next), Strategy::Innermost) = (done, self.strategy)
                    && !matches!(next, State::NORMAL | State::ASIDE)
                {
                    state = next;
                    continue 'enter;
                }
                let Some(mut frame) = self.pop() else {
                    return self.result(focus, done).into_node();
                };
                self.context.marks.truncate(marks);
                let result = self.result(focus, done.take());
                self.put_back(&mut frame, result);
                (focus, from, state, marks) =
                    (frame.node, frame.position + 1, frame.later, frame.marks);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn result(&mut self, focus: T, state: Option<State>) -> Handle<T> {
        if state != Some(State::ASIDE) {
            return Handle::Owned(focus);
        }
        self.context.recycler.retire(focus);
        self.context.take_aside()
    }

    /// Gives the state of the result if a rule fires. A rule sees a whole associative node, and never a part of one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer(&mut self, node: &mut T, marks: usize) -> Option<State> {
        let is_part = T::HAS_ASSOCIATIVE
            && self.frames.last().is_some_and(|parent| parent.node.continues_in(node));
        if is_part
            || self.context.is_stopped
            || self.context.heads.is_inert(Term::head(node).variant)
        {
            return None;
        }
        self.context.marks.truncate(marks);
        let is_innermost = self.strategy == Strategy::Innermost;
        let state = if is_innermost && Context::<T>::CAN_BE_EAGER {
            let used = self.context.used;
            Some(self.context.reduce_afresh(node)).filter(|_| self.context.used != used)?
        } else {
            let cursors = (T::HAS_ASSOCIATIVE && is_innermost).then_some(&self.cursors);
            cursors.inspect(|cursors| cursors.begin(self.frames.len()));
            let setting = Setting { cursors, ..Setting::ALONE };
            self.context.rules.apply(Subject::Given(node), self.context, &setting)?
        };
        self.note_change(0);
        Some(state)
    }

    #[inline]
    fn note_change(&mut self, below: usize) {
        self.highest = self.highest.min(self.frames.len() + below);
    }

    /// The first frame whose rules can see a change so far below the focus.
    fn first_watcher(&self, below: usize) -> Option<usize> {
        let (heads, mut levels, mut first) = (&self.context.heads, below, self.far);
        for (at, frame) in self.frames.iter().enumerate().rev() {
            if levels >= heads.reach {
                break;
            }
            if at == 0 || !self.frames[at - 1].node.continues_in(&frame.node) {
                levels += 1;
                if !heads.is_inert(frame.node.head().variant) {
                    first = first.min(at);
                }
            }
        }
        Some(first).filter(|&first| first != NOWHERE)
    }

    /// After a change, the outermost place that a rule fits may be above the focus.
    #[inline(never)]
    fn look_above(&mut self, focus: &mut T, mut state: State) {
        let mut path = Vec::new();
        'changed: loop {
            if state == State::ASIDE {
                let result = self.context.take_aside().into_node();
                self.context.recycler.retire(replace(focus, result));
            }
            let first = self.first_watcher(0).unwrap_or(self.frames.len());
            while self.frames.len() > first
                && let Some(mut frame) = self.pop()
            {
                path.push(frame.position);
                let is_visit = self
                    .visits
                    .binary_search_by_key(&(self.frames.len() + 1), |visit| visit.depth)
                    .is_ok();
                swap(focus, Self::place(&mut self.detached, &mut frame).unshared());
                self.note_changed_slot(frame.position);
                self.attach(&mut frame.node);
                match replace(focus, frame.node) {
                    mut old if is_visit => self.context.recycler.release(&mut old),
                    spare => self.context.recycler.retire(spare),
                }
            }
            while let Some(position) = path.pop() {
                if let Some(next) = self.offer(focus, 0) {
                    while let Some(visit) =
                        self.visits.pop_if(|visit| visit.depth > self.frames.len())
                    {
                        self.highest = self.highest.min(visit.highest);
                        visit.old.into_iter().for_each(dismantle);
                    }
                    path.clear();
                    state = next;
                    continue 'changed;
                }
                self.detach(focus, State::UNKNOWN);
                let node = self.context.recycler.take(focus);
                self.push(Frame { node, position, later: State::UNKNOWN, marks: 0 });
                let spare = replace(focus, self.take_out(State::NORMAL));
                self.context.recycler.retire(spare);
            }
            return;
        }
    }

    /// The next subterm to enter, from a position on. A shared one whose result is known gets that instead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_subterm(&mut self, node: &mut T, state: &mut State, mut from: usize) -> Option<Mark> {
        if self.context.is_stopped {
            return None;
        } else if !state.is_unknown() {
            return state.next(&self.context.marks);
        }
        while self.key(node, from)?.is_some_and(|key| self.recall(node, from, key)) {
            from += 1;
        }
        Some((from, State::UNKNOWN))
    }

    /// If there is a subterm at a position: its key, if it is shared.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&self, node: &T, position: usize) -> Option<Option<Key>> {
        let (subterm, address) = if T::HAS_POSITIONS {
            let link = node.child(position)?;
            (
                link.node,
                (link.is_shared && !matches!(link.counter, Counter::None))
                    .then(|| link.node.id()[0]),
            )
        } else {
            let slot = self.detached.last()?.get(position)?;
            (&slot.node, slot.original)
        };
        Some(address.map(|address| (address, node.continues_in(subterm))))
    }

    #[inline]
    fn note_changed_slot(&mut self, position: usize) {
        if let Some(slots) = self.detached.last_mut() {
            slots[position].is_changed = true;
        }
    }

    #[inline(never)]
    fn recall(&mut self, node: &mut T, position: usize, key: Key) -> bool {
        let Some(known) = self.known.get(&key) else { return false };
        let Some((new, below)) = known.new.clone() else { return true };
        if self.strategy == Strategy::Outermost {
            let (heads, variant) = (&self.context.heads, Term::head(node).variant);
            let watches =
                heads.sees_far(variant) || (!heads.is_inert(variant) && below < heads.reach);
            if watches || self.first_watcher(below).is_some() {
                self.repeats += 1;
                if self.repeats <= REPEATS {
                    return false;
                }
            }
        }
        match (node.child_mut(position), self.detached.last_mut()) {
            (Some(place), _) => place.put(new),
            (None, slots) => slots
                .into_iter()
                .zip([new])
                .for_each(|(slots, new)| slots[position].node = new.into_node()),
        }
        self.note_changed_slot(position);
        self.note_change(below + 1);
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place<'p>(detached: &'p mut [Vec<Slot<T>>], frame: &'p mut Frame<T>) -> Place<'p, T> {
        let place = match T::HAS_POSITIONS {
            true => frame.node.child_mut(frame.position),
            false => {
                detached.last_mut().map(|subterms| Place::Plain(&mut subterms[frame.position].node))
            }
        };
        place.expect("a position is that of a subterm")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, frame: Frame<T>) {
        if self.strategy == Strategy::Outermost
            && self.context.heads.sees_far(frame.node.head().variant)
        {
            self.far = self.far.min(self.frames.len());
        }
        self.frames.push(frame);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Option<Frame<T>> {
        let frame = self.frames.pop()?;
        if self.far == self.frames.len() {
            self.far = NOWHERE;
        }
        Some(frame)
    }

    /// The subterm that the last frame is at. Of one that is shared, it is a copy of the top node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_out(&mut self, state: State) -> T {
        let depth = self.frames.len();
        let Frame { node, position, .. } = &self.frames[depth - 1];
        if state.is_unknown()
            && let Some(key) = self.key(node, *position).flatten()
        {
            let old = node.child(*position).and_then(|link| link.share());
            let copy = old.as_ref().map(|old| old.node().clone());
            self.visits.push(Visit {
                depth,
                key,
                old,
                highest: replace(&mut self.highest, NOWHERE),
            });
            if let Some(copy) = copy {
                return copy;
            }
        }
        let frame = &mut self.frames[depth - 1];
        self.context.recycler.take(Self::place(&mut self.detached, frame).unshared())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_back(&mut self, frame: &mut Frame<T>, result: Handle<T>) {
        match self.visits.pop_if(|visit| visit.depth > self.frames.len()) {
            Some(visit) => self.end_visit(visit, frame, result),
            None => self.context.recycler.fill(Self::place(&mut self.detached, frame), result),
        }
    }

    #[inline(never)]
    fn end_visit(
        &mut self,
        Visit { depth, key, old, highest }: Visit<T>,
        frame: &mut Frame<T>,
        result: Handle<T>,
    ) {
        let below = (self.highest != NOWHERE).then(|| self.highest - depth);
        let new = match (&old, below) {
            (Some(_), None) => None,
            (Some(old), Some(below)) => {
                let new = match old {
                    Handle::Arc(_) => Handle::Arc(result.into_arc()),
                    _ => Handle::Rc(result.into_rc()),
                };
                Self::place(&mut self.detached, frame).put(new.clone());
                Some((new, below))
            }
            (None, _) => {
                let new = below.map(|below| (result.clone(), below));
                self.context.recycler.fill(Self::place(&mut self.detached, frame), result);
                new.inspect(|_| self.note_changed_slot(frame.position))
            }
        };
        self.highest = self.highest.min(highest);
        self.known.insert(key, Known { old, new }).into_iter().for_each(Known::dismantle);
    }

    #[inline]
    fn detach(&mut self, node: &mut T, state: State) {
        if !T::HAS_POSITIONS {
            // What a template has built is not shared, so only other nodes lead to results that are kept.
            let pins = state.is_unknown().then_some(&mut self.pins);
            self.detached.push(slots::detach(node, &mut self.context.recycler, pins));
        }
    }

    #[inline]
    fn attach(&mut self, node: &mut T) {
        if !T::HAS_POSITIONS
            && let Some(slots) = self.detached.pop()
        {
            slots::attach(node, slots, &mut self.context.recycler);
        }
    }

    pub(super) fn finish(self) {
        self.pins.into_iter().map(Handle::Owned).for_each(dismantle);
        self.known.into_values().for_each(Known::dismantle);
    }
}

impl<T: Term + Clone> Known<T> {
    /// It may be the last owner of a deep term.
    fn dismantle(self) {
        self.new.map(|(new, _)| new).into_iter().chain(self.old).for_each(dismantle);
    }
}
