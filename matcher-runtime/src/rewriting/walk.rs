//! The strategies: one walk over a term, which keeps the nodes above its focus on the heap.
//!
//! The focus is out of its parent, and a spare node holds its place. A subterm that is shared is
//! walked in a copy of its top node. Its result is remembered for its other owners, and if nothing
//! has changed, the copy is dropped.

use alloc::vec::Vec;
use core::mem::{replace, swap};

use hashbrown::HashMap;

use super::building::Built;
use super::context::{Context, State, Subject};
use crate::terms::{Handle, Node, Place, Term, Typed};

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
    /// If the subterm is shared: another owner, and how much had changed before it.
    shared: Option<(Handle<T>, usize)>,
}

pub(super) struct Walk<'c, 'r, T> {
    context: &'c mut Context<'r, T>,
    strategy: Strategy,
    frames: Vec<Frame<T>>,
    /// All the subterms of each frame, for a type that has no positions.
    detached: Vec<Vec<T>>,
    /// By a shared node's address, and whether it is only a part of its parent: an owner that keeps
    /// the address in use, and the result.
    results: HashMap<(usize, bool), (Handle<T>, Handle<T>)>,
    changes: usize,
}

/// What happens to the focus next.
enum Step<T> {
    Enter(T, State),
    /// It goes to the next of these subterms, from a position on.
    Descend(T, State, usize),
    Finish(Handle<T>),
}

impl<'c, 'r, T: Term + Clone> Walk<'c, 'r, T> {
    pub(super) fn new(context: &'c mut Context<'r, T>, strategy: Strategy) -> Self {
        Self {
            context,
            strategy,
            frames: Vec::new(),
            detached: Vec::new(),
            results: HashMap::new(),
            changes: 0,
        }
    }

    pub(super) fn run(&mut self, term: T) -> T {
        let (mut step, mut marks) = (Step::Enter(term, State::Unknown), 0);
        loop {
            step = match step {
                Step::Enter(mut node, state) => {
                    let result = matches!(self.strategy, Strategy::Outermost | Strategy::Replace)
                        .then(|| self.offer(&mut node, marks))
                        .flatten();
                    match result {
                        Some(result) => self.go_on(node, result),
                        None => Step::Descend(node, state, 0),
                    }
                }
                Step::Descend(node, state, from) => self.descend(node, (state, from), &mut marks),
                Step::Finish(result) => {
                    self.context.marks.truncate(marks);
                    let Some(frame) = self.frames.pop() else { return result.into_node() };
                    let (later, position) = (frame.later, frame.position);
                    marks = frame.marks;
                    Step::Descend(self.ascend(frame, result, true), later, position + 1)
                }
            };
        }
    }

    /// A rule sees a whole associative node, and never a part of one.
    #[inline]
    fn offer(&mut self, node: &mut T, marks: usize) -> Option<Built<Handle<T>>> {
        let is_part = T::HAS_ASSOCIATIVE
            && self.frames.last().is_some_and(|parent| parent.node.continues_in(node));
        if is_part || self.context.is_stopped {
            return None;
        }
        self.context.marks.truncate(marks);
        self.context.apply(Subject::Given(node), self.strategy == Strategy::Innermost)
    }

    #[inline]
    fn go_on(&mut self, old: T, Built { value, state, .. }: Built<Handle<T>>) -> Step<T> {
        self.context.discard(Handle::Owned(old));
        self.changes += 1;
        match self.strategy {
            Strategy::Innermost if state != State::Normal => Step::Enter(value.into_node(), state),
            Strategy::Outermost => self.look_above(value),
            _ => Step::Finish(value),
        }
    }

    /// After a change, the outermost place that a rule fits may be above the focus.
    fn look_above(&mut self, mut focus: Handle<T>) -> Step<T> {
        'changed: loop {
            let mut path = Vec::new();
            while let Some(frame) = self.frames.pop() {
                path.push(frame.position);
                focus = Handle::Owned(self.ascend_and_attach(frame, focus));
            }
            let mut node = focus.into_node();
            for position in path.into_iter().rev() {
                if let Some(result) = self.offer(&mut node, 0) {
                    self.context.discard(Handle::Owned(node));
                    focus = result.value;
                    continue 'changed;
                }
                self.detach(&mut node);
                node = self.take_out(Frame {
                    node,
                    position,
                    later: State::Unknown,
                    marks: 0,
                    shared: None,
                });
            }
            return Step::Enter(node, State::Unknown);
        }
    }

    #[inline]
    fn descend(
        &mut self,
        mut node: T,
        (mut state, mut from): (State, usize),
        marks: &mut usize,
    ) -> Step<T> {
        if from == 0 {
            self.detach(&mut node);
        }
        while !self.context.is_stopped
            && let Some((position, inner)) = self.next_subterm(&node, &mut state, from)
        {
            let link =
                node.child(position).filter(|link| link.is_shared && inner == State::Unknown);
            let shared = link.and_then(|link| link.share());
            if let Some(shared) = &shared
                && let Some((old, new)) =
                    self.results.get(&(shared.node().address(), node.continues_in(shared.node())))
            {
                if !core::ptr::eq(old.node(), new.node())
                    && let Some(place) = node.child_mut(position)
                {
                    self.changes += 1;
                    place.put(new.clone());
                }
                from = position + 1;
                continue;
            }
            let shared = shared.map(|shared| (shared, self.changes));
            let frame = Frame {
                node,
                position,
                later: state,
                marks: replace(marks, self.context.marks.len()),
                shared,
            };
            return Step::Enter(self.take_out(frame), inner);
        }
        self.attach(&mut node);
        match matches!(self.strategy, Strategy::Innermost | Strategy::BottomUp)
            .then(|| self.offer(&mut node, *marks))
            .flatten()
        {
            Some(result) => self.go_on(node, result),
            None => Step::Finish(Handle::Owned(node)),
        }
    }

    #[inline]
    fn next_subterm(&self, node: &T, state: &mut State, from: usize) -> Option<(usize, State)> {
        match state {
            State::New { start, end } if *start < *end => {
                Some(self.context.marks[replace(start, *start + 1) as usize])
            }
            State::Unknown if T::HAS_POSITIONS => node.child(from).map(|_| (from, State::Unknown)),
            State::Unknown => {
                (from < self.detached.last()?.len()).then_some((from, State::Unknown))
            }
            State::New { .. } | State::Normal => None,
        }
    }

    fn place<'p>(detached: &'p mut [Vec<T>], frame: &'p mut Frame<T>) -> Place<'p, T> {
        let place = match T::HAS_POSITIONS {
            true => frame.node.child_mut(frame.position),
            false => {
                detached.last_mut().map(|subterms| Place::Plain(&mut subterms[frame.position]))
            }
        };
        place.expect("a position is that of a subterm")
    }

    #[inline]
    fn take_out(&mut self, mut frame: Frame<T>) -> T {
        let subterm = match &frame.shared {
            Some((shared, _)) => shared.node().clone(),
            None => {
                let place = Self::place(&mut self.detached, &mut frame).unshared();
                let spare = self.context.spare(place);
                replace(place, spare)
            }
        };
        self.frames.push(frame);
        subterm
    }

    /// Puts a result in its parent. `is_final` says that the strategy is done with it.
    #[inline]
    fn ascend(&mut self, mut frame: Frame<T>, result: Handle<T>, is_final: bool) -> T {
        let Some((old, changes)) = frame.shared.take() else {
            self.context.recycle(Self::place(&mut self.detached, &mut frame).put(result));
            return frame.node;
        };
        let key = (old.node().address(), frame.node.continues_in(old.node()));
        let new = match &old {
            _ if changes == self.changes => old.clone(),
            Handle::Arc(_) => Handle::Arc(result.into_arc()),
            _ => Handle::Rc(result.into_rc()),
        };
        if changes != self.changes {
            Self::place(&mut self.detached, &mut frame).put(new.clone());
        }
        if is_final {
            self.results.insert(key, (old, new));
        }
        frame.node
    }

    fn ascend_and_attach(&mut self, frame: Frame<T>, result: Handle<T>) -> T {
        let mut node = self.ascend(frame, result, false);
        self.attach(&mut node);
        node
    }

    #[inline]
    fn detach(&mut self, node: &mut T) {
        if !T::HAS_POSITIONS {
            let mut subterms = Vec::new();
            node.children_mut(&mut |child| {
                let spare = self.context.spare(child);
                subterms.push(replace(child, spare));
            });
            self.detached.push(subterms);
        }
    }

    #[inline]
    fn attach(&mut self, node: &mut T) {
        if !T::HAS_POSITIONS
            && let Some(mut subterms) = self.detached.pop()
        {
            let mut each = subterms.iter_mut();
            node.children_mut(&mut |child| {
                each.next()
                    .into_iter()
                    .zip([child])
                    .for_each(|(subterm, child)| swap(subterm, child))
            });
            subterms.into_iter().for_each(|spare| self.context.recycle(Some(spare)));
        }
    }

    /// The old terms that it has kept may be deep.
    pub(super) fn finish(self) {
        for (old, new) in self.results.into_values() {
            [old, new]
                .into_iter()
                .filter_map(Handle::into_unique)
                .for_each(|last| super::context::dismantle(Handle::Owned(last)));
        }
    }
}
