//! Gets a rule's variables out of the node that it has matched.
//!
//! A variable is a reference into that node. One walk, no deeper than the pattern, finds each by its
//! address. What is counted is shared, and what is in reach is marked, to be moved once the
//! references are gone. The rest is cloned.
//!
//! Most variables need no walk: see `guess`.

use alloc::{boxed::Box, vec::Vec};
use core::mem::{replace, take};

use super::building::Built;
use super::context::{Context, Subject};
use super::state::State;
use crate::terms::{Counter, Handle, Link, Node, Term};

/// One subterm that a template uses.
enum Spot<T> {
    Missing,
    At(usize, State),
    Out(Handle<T>, State),
}

/// One use of a variable. The elements of a segment come in the order of the walk.
enum Want<'t, T> {
    One(Option<&'t T>),
    Several(Vec<&'t T>),
}

enum Got<T> {
    One(Spot<T>),
    Several(Vec<Spot<T>>),
}

/// It is empty while no use needs the walk.
pub struct Wants<'t, T, const N: usize> {
    walk: Option<Box<Wanted<'t, T, N>>>,
    /// Whether some use will go to the node as it is built.
    pub(crate) keeps_node: bool,
}

struct Wanted<'t, T, const N: usize> {
    uses: [Want<'t, T>; N],
    edit: Option<Edit>,
}

/// The node's own operands stay in their `Vec`, but for a few.
struct Edit {
    /// The use that stands for them.
    number: usize,
    gone: Vec<usize>,
}

pub struct Taken<T, const N: usize> {
    found: Option<Box<Found<T, N>>>,
    keeps_node: bool,
}

struct Found<T, const N: usize> {
    got: [Got<T>; N],

    edit: Option<Edit>,
    /// The operands that stay, and how many new ones come before them.
    kept: Option<(usize, Vec<T>)>,
}

/// A clone, whose nodes count against the limit.
pub fn copy<T: Term + Clone>(node: &T, used: &mut usize) -> T {
    let (mut pending, mut next) = (Vec::new(), Some(node));
    while let Some(inner) = next {
        *used = used.saturating_add(1);
        inner.links(&mut |link| {
            pending.extend(
                matches!(link.counter, Counter::None)
                    .then_some(link)
                    .filter(|link| !link.is_shared)
                    .map(|link| link.node),
            )
        });
        next = pending.pop();
    }
    node.clone()
}

/// Where the walk is.
#[derive(Clone, Copy)]
struct Reach {
    levels: usize,
    can_move: bool,
}

struct Locator<'a, 't, T, const N: usize> {
    wants: &'a mut [Want<'t, T>; N],
    taken: &'a mut Found<T, N>,
    used: &'a mut usize,
    missing: usize,
}

impl<'t, T: Term + Clone, const N: usize> Wants<'t, T, N> {
    #[inline]
    pub fn new(_: &Context<'_, T>) -> Self {
        Self { walk: None, keeps_node: false }
    }

    #[inline]
    fn wanted(&mut self) -> &mut Wanted<'t, T, N> {
        self.walk.get_or_insert_with(|| {
            Box::new(Wanted { uses: [const { Want::One(None) }; N], edit: None })
        })
    }

    #[inline(never)]
    pub(crate) fn one(&mut self, number: usize, node: &'t T) {
        self.wanted().uses[number] = Want::One(Some(node));
    }

    #[inline]
    pub(crate) fn several(&mut self, number: usize, nodes: impl Iterator<Item = &'t T>) {
        let wanted = self.wanted();
        if wanted.edit.as_ref().is_none_or(|edit| edit.number != number) {
            wanted.uses[number] = Want::Several(nodes.collect());
        }
    }

    pub(crate) fn edit(&mut self, number: usize, gone: Vec<usize>) {
        self.wanted().edit = Some(Edit { number, gone });
    }

    /// `levels` is how deep the pattern goes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn locate(
        self,
        subject: &'t Subject<'_, T>,
        levels: usize,
        context: &mut Context<'_, T>,
    ) -> Taken<T, N> {
        Taken {
            found: self.walk.map(|wanted| wanted.locate(subject, levels, context)),
            keeps_node: self.keeps_node,
        }
    }
}

impl<'t, T: Term + Clone, const N: usize> Wanted<'t, T, N> {
    #[inline(never)]
    #[allow(clippy::boxed_local)] // Unboxed, it would widen the frame of every rule that may come here.
    fn locate(
        mut self: Box<Self>,
        subject: &'t Subject<'_, T>,
        levels: usize,
        context: &mut Context<'_, T>,
    ) -> Box<Found<T, N>> {
        let (mut missing, node) = (0, subject.node());
        let got = self.uses.each_ref().map(|want| match want {
            Want::One(node) => (missing += usize::from(node.is_some()), Got::One(Spot::Missing)).1,
            Want::Several(nodes) => {
                (missing += nodes.len(), Got::Several(Vec::with_capacity(nodes.len()))).1
            }
        });
        let mut taken = Box::new(Found { got, edit: None, kept: None });
        let mut locator =
            Locator { wants: &mut self.uses, taken: &mut taken, used: &mut context.used, missing };
        let can_move =
            locator.claim(&Link::to(node), State::TOP, matches!(subject, Subject::Given(_)));
        let reach = Reach { levels, can_move };
        match &self.edit {
            Some(edit) => edit
                .gone
                .iter()
                .filter_map(|&at| node.child(at))
                .for_each(|link| locator.enter(&link, reach)),
            None => locator.below(node, reach),
        }
        if locator.missing > 0 {
            locator.clone_the_rest();
        }
        taken.edit = self.edit;
        taken
    }
}

impl<'t, T: Term + Clone, const N: usize> Locator<'_, 't, T, N> {
    /// Gives this subterm to each use that wants it. Gives whether a part of it can still be moved.
    #[inline]
    fn claim(&mut self, link: &Link<'t, T>, state: State, mut can_move: bool) -> bool {
        can_move &= !link.is_shared;
        for (want, got) in self.wants.iter_mut().zip(&mut self.taken.got) {
            let wanted = match (&*want, &*got) {
                (Want::Several(nodes), Got::Several(spots)) => nodes.get(spots.len()).copied(),
                (Want::One(node), _) => *node,
                _ => None,
            };
            if !wanted.is_some_and(|wanted| core::ptr::eq(wanted, link.node)) {
                continue;
            }
            let spot = match link.share() {
                Some(shared) => Spot::Out(shared, state),
                None if can_move => Spot::At(link.node.id()[0], state),
                None => Spot::Out(Handle::Owned(copy(link.node, self.used)), state),
            };
            (can_move, self.missing) = (false, self.missing - 1);
            match got {
                Got::One(only) => (*only, *want) = (spot, Want::One(None)),
                Got::Several(spots) => spots.push(spot),
            }
        }
        can_move
    }

    #[inline]
    fn below(&mut self, node: &'t T, reach: Reach) {
        if self.missing == 0 || reach.levels == 0 {
            return;
        }
        if T::HAS_ASSOCIATIVE && node.head().is_associative {
            return self.among_operands(node, reach);
        }
        node.links(&mut |link| self.enter(&link, reach));
    }

    #[inline]
    fn enter(&mut self, link: &Link<'t, T>, reach: Reach) {
        let can_move = self.claim(link, State::NORMAL, reach.can_move);
        if self.missing > 0 && reach.levels > 1 {
            self.further(link.node, Reach { levels: reach.levels - 1, can_move });
        }
    }

    #[inline(never)]
    fn further(&mut self, node: &'t T, reach: Reach) {
        self.below(node, reach);
    }

    /// The nodes that only hold more operands are no level, and have not been offered to the rules.
    fn among_operands(&mut self, node: &'t T, reach: Reach) {
        let (mut pending, mut next) = (Vec::new(), Some((node, reach.can_move)));
        while self.missing > 0 {
            if let Some((part, can_move)) = next.take() {
                let older = pending.len();
                part.links(&mut |link| match pending.is_empty() && !node.continues_in(link.node) {
                    true => self.enter(&link, Reach { can_move, ..reach }),
                    false => pending.push((link, can_move)),
                });
                pending[older..].reverse();
            }
            match pending.pop() {
                Some((link, can_move)) if node.continues_in(link.node) => {
                    next = Some((link.node, self.claim(&link, State::TOP, can_move)))
                }
                Some((link, can_move)) => self.enter(&link, Reach { can_move, ..reach }),
                None => return,
            }
        }
    }

    #[cold]
    fn clone_the_rest(&mut self) {
        let mut cloned = |node: &T| Spot::Out(Handle::Owned(copy(node, self.used)), State::UNKNOWN);
        for (want, got) in self.wants.iter().zip(&mut self.taken.got) {
            match (want, got) {
                (Want::One(Some(node)), Got::One(only)) => *only = cloned(node),
                (Want::Several(nodes), Got::Several(spots)) => {
                    spots.extend(nodes[spots.len()..].iter().map(|node| cloned(node)))
                }
                _ => {}
            }
        }
    }
}

impl<T: Term + Clone, const N: usize> Taken<T, N> {
    /// Moves what is marked, and drops what is left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn detach(
        &mut self,
        subject: &mut Subject<'_, T>,
        levels: usize,
        context: &mut Context<'_, T>,
    ) {
        if let (Some(found), Subject::Given(node)) = (&mut self.found, &mut *subject) {
            found.detach(node, levels, context);
        }
        if !self.keeps_node {
            subject.release(context);
        }
    }

    /// Ends the rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(
        self,
        mut subject: Subject<'_, T>,
        result: Built<Handle<T>>,
        context: &mut Context<'_, T>,
    ) -> Option<State> {
        if self.keeps_node {
            subject.release(context);
        }
        if let Some(found) = self.found {
            drop(found);
        }
        subject.put(result, context)
    }

    #[inline]
    pub(crate) fn one(&mut self, number: usize) -> Built<Handle<T>> {
        let got = self.found.as_mut().map(|found| &mut found.got[number].spots_mut()[0]);
        got.map_or(Spot::Missing, |spot| replace(spot, Spot::Missing)).into_built()
    }

    /// The elements of a segment that comes after so many others.
    #[inline]
    pub(crate) fn several(
        &mut self,
        number: usize,
        before: usize,
    ) -> impl ExactSizeIterator<Item = Built<Handle<T>>> + use<T, N> {
        let mut spots = Vec::new();
        if let Some(Found { got, edit, kept, .. }) = self.found.as_deref_mut() {
            match (&mut got[number], edit, kept) {
                (Got::Several(own), ..) => spots = take(own),
                (_, Some(edit), Some((at, _))) if edit.number == number => *at = before,
                _ => {}
            }
        }
        spots.into_iter().map(Spot::into_built)
    }

    #[inline]
    pub fn kept(&mut self) -> Option<(usize, Vec<T>)> {
        self.found.as_mut()?.kept.take()
    }
}

impl<T: Term + Clone, const N: usize> Found<T, N> {
    #[inline(never)]
    fn detach(&mut self, node: &mut T, levels: usize, context: &mut Context<'_, T>) {
        let marked =
            |got: &Got<T>| got.spots().iter().filter(|spot| matches!(spot, Spot::At(..))).count();
        let (mut cursors, mut left) = ([0; N], self.got.iter().map(marked).sum());
        let Some(edit) = self.edit.take() else {
            return self.detach_from(node, levels, (&mut cursors, &mut left), context);
        };
        let mut operands = node.operands_mut().map(take).expect("they are a run of its `Vec`");
        for &at in &edit.gone {
            self.detach_from(&mut operands[at], levels - 1, (&mut cursors, &mut left), context);
        }
        for &at in edit.gone.iter().rev() {
            context.recycler.release(&mut operands[at]);
            context.recycler.retire(operands.remove(at));
        }
        (self.edit, self.kept) = (Some(edit), Some((0, operands)));
    }

    fn detach_from(
        &mut self,
        node: &mut T,
        levels: usize,
        (cursors, left): (&mut [usize; N], &mut usize),
        context: &mut Context<'_, T>,
    ) {
        let (head, mut pending, mut next) = (Term::head(node), Vec::new(), Some(node));
        while let Some(inner) = next.take().filter(|_| *left > 0) {
            let is_part =
                |other: &T| head.is_associative && Term::head(other).variant == head.variant;
            if self.move_out(inner, cursors, context) {
                *left -= 1;
            } else if levels > 0 && !head.is_associative {
                inner.unique_children_mut(&mut |child| {
                    self.detach_from(child, levels - 1, (cursors, left), context)
                });
            } else if levels > 0 && is_part(inner) {
                let older = pending.len();
                inner.unique_children_mut(&mut |child| pending.push(child));
                pending[older..].reverse();
            } else if levels > 1 {
                self.detach_from(inner, levels - 1, (cursors, left), context);
            }
            next = pending.pop();
        }
    }

    #[inline]
    fn move_out(
        &mut self,
        node: &mut T,
        cursors: &mut [usize; N],
        context: &mut Context<'_, T>,
    ) -> bool {
        for (got, cursor) in self.got.iter_mut().zip(cursors) {
            let spots = got.spots_mut();
            *cursor +=
                spots[*cursor..].iter().take_while(|spot| !matches!(spot, Spot::At(..))).count();
            if let Some(&Spot::At(address, state)) = spots.get(*cursor)
                && address == (&*node).id()[0]
            {
                spots[*cursor] = Spot::Out(Handle::Owned(context.recycler.take(node)), state);
                return true;
            }
        }
        false
    }
}

impl<T> Got<T> {
    #[inline]
    fn spots(&self) -> &[Spot<T>] {
        match self {
            Self::One(only) => core::slice::from_ref(only),
            Self::Several(spots) => spots,
        }
    }

    #[inline]
    fn spots_mut(&mut self) -> &mut [Spot<T>] {
        match self {
            Self::One(only) => core::slice::from_mut(only),
            Self::Several(spots) => spots,
        }
    }
}

impl<T> Spot<T> {
    #[inline]
    fn into_built(self) -> Built<Handle<T>> {
        let Self::Out(handle, state) = self else {
            unreachable!("each variable is found, moved or cloned")
        };
        Built::term(handle, state)
    }
}
