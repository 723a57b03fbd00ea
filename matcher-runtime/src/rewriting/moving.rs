//! Gets a rule's variables out of the node that it has matched.
//!
//! A variable is a reference into that node. One walk, no deeper than the pattern, finds each by its
//! address. What is counted is shared, and what is in reach is marked, to be moved once the
//! references are gone. The rest is cloned.

use alloc::vec::Vec;
use core::mem::{replace, take};

use super::building::Built;
use super::context::{Context, State, Subject, each_unique};
use crate::terms::{Counter, Handle, Link, Node, Term, Typed};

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

pub struct Wants<'t, T, const N: usize>([Want<'t, T>; N]);

pub struct Taken<T, const N: usize> {
    got: [Got<T>; N],
    has_moves: bool,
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
    taken: &'a mut Taken<T, N>,
    used: &'a mut usize,
    missing: usize,
}

impl<'t, T: Term + Clone, const N: usize> Wants<'t, T, N> {
    #[inline]
    pub fn new(_: &Context<'_, T>) -> Self {
        Self([const { Want::One(None) }; N])
    }

    #[inline]
    pub(crate) fn one(&mut self, number: usize, node: &'t T) {
        self.0[number] = Want::One(Some(node));
    }

    #[inline]
    pub(crate) fn several(&mut self, number: usize, nodes: Vec<&'t T>) {
        self.0[number] = Want::Several(nodes);
    }

    /// `levels` is how deep the pattern goes.
    #[inline]
    pub fn locate(
        mut self,
        subject: &'t Subject<'_, T>,
        levels: usize,
        context: &mut Context<'_, T>,
    ) -> Taken<T, N> {
        let (mut missing, node) = (0, subject.node());
        let got = self.0.each_ref().map(|want| match want {
            Want::One(node) => (missing += usize::from(node.is_some()), Got::One(Spot::Missing)).1,
            Want::Several(nodes) => {
                (missing += nodes.len(), Got::Several(Vec::with_capacity(nodes.len()))).1
            }
        });
        let mut taken = Taken { got, has_moves: false };
        let mut locator =
            Locator { wants: &mut self.0, taken: &mut taken, used: &mut context.used, missing };
        let root = Link { node, counter: Counter::None, is_shared: false };
        let can_move = locator.claim(&root, State::TOP, matches!(subject, Subject::Given(_)));
        locator.below(node, Reach { levels, can_move });
        if locator.missing > 0 {
            locator.clone_the_rest();
        }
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
                None if can_move => {
                    (self.taken.has_moves = true, Spot::At(link.node.address(), state)).1
                }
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
        let can_move = self.claim(link, State::Normal, reach.can_move);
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
        let mut cloned = |node: &T| Spot::Out(Handle::Owned(copy(node, self.used)), State::Unknown);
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
    /// Moves what is marked.
    #[inline]
    pub fn detach(
        &mut self,
        subject: &mut Subject<'_, T>,
        levels: usize,
        context: &mut Context<'_, T>,
    ) {
        if self.has_moves
            && let Subject::Given(node) = subject
        {
            let mut cursors = [0; N];
            let mut left = self
                .got
                .iter()
                .map(|got| got.spots().iter().filter(|spot| matches!(spot, Spot::At(..))).count())
                .sum();
            self.detach_from(node, levels, (&mut cursors, &mut left), context);
        }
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
                each_unique(inner, &mut |child| {
                    self.detach_from(child, levels - 1, (cursors, left), context)
                });
            } else if levels > 0 && is_part(inner) {
                let older = pending.len();
                each_unique(inner, &mut |child| pending.push(child));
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
                && address == (&*node).address()
            {
                let spare = context.spare(node);
                spots[*cursor] = Spot::Out(Handle::Owned(replace(node, spare)), state);
                return true;
            }
        }
        false
    }

    #[inline]
    pub(crate) fn one(&mut self, number: usize) -> Built<Handle<T>> {
        replace(&mut self.got[number].spots_mut()[0], Spot::Missing).into_built()
    }

    #[inline]
    pub(crate) fn several(
        &mut self,
        number: usize,
    ) -> impl ExactSizeIterator<Item = Built<Handle<T>>> + use<T, N> {
        let spots =
            if let Got::Several(spots) = &mut self.got[number] { take(spots) } else { Vec::new() };
        spots.into_iter().map(Spot::into_built)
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
