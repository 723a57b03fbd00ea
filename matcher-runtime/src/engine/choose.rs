//! The rule that branches: one state for each way to take a target apart.

use core::ops::ControlFlow;
use core::task::Poll;

use super::{Meter, Rule, Type};
use crate::matchers::shortcut::Ways;

/// Takes the part of the state that is kept, and the ways of a constructor.
pub struct Choose<T>(pub(crate) T);

/// How a choice turns its ways into states.
pub trait Attempt {
    type Kept;
    type Ways: Ways;
    type Out;

    /// Tries one way.
    fn attempt(&self, at: &mut Chosen<Self>) -> Poll<Option<Self::Out>>;

    /// Tries ways until one leads to a state.
    fn search(&self, at: &mut Chosen<Self>) -> Option<Self::Out>;

    #[inline]
    fn visit<A, B>(
        &self,
        mut at: Chosen<Self>,
        mut state: A,
        emit: &mut impl FnMut(A, Self::Out) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        while let Some(out) = self.search(&mut at) {
            state = emit(state, out)?;
        }
        ControlFlow::Continue(state)
    }
}

pub type Chosen<T> = (<T as Attempt>::Kept, <T as Attempt>::Ways);

impl<T: Attempt> Rule for Choose<T> {
    type In = Chosen<T>;
    type Out = T::Out;
    type Cursor = Chosen<T>;

    const AT_MOST_ONE: bool = T::Ways::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: Self::In) -> Self::Cursor {
        state
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Option<T::Out> {
        if !M::COUNTS {
            return self.0.search(at);
        }
        while meter.allows_step() {
            if let Poll::Ready(out) = self.0.attempt(at) {
                return out;
            }
        }
        None
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.1.size_hint().1 == Some(0)
    }

    #[inline]
    fn run<A, B>(
        &self,
        state: Self::In,
        first: A,
        emit: &mut impl FnMut(A, T::Out) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        self.0.visit(state, first, emit)
    }
}

/// Hands each way to a closure.
pub struct Each<K, W, F>(F, Type<(K, W)>);

#[inline]
pub fn each<K, W: Ways, O, F>(input: Type<(K, W)>, reduce: F) -> (Choose<Each<K, W, F>>, Type<O>)
where
    F: Fn(&K, W::Item) -> Option<O>,
{
    (Choose(Each(reduce, input)), Type::NEW)
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Option<O>> Attempt for Each<K, W, F> {
    type Kept = K;
    type Ways = W;
    type Out = O;

    #[inline]
    fn attempt(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        match core::task::ready!(ways.step()) {
            Some(way) => self.0(kept, way).map_or(Poll::Pending, |out| Poll::Ready(Some(out))),
            None => Poll::Ready(None),
        }
    }

    #[inline]
    fn search(&self, (kept, ways): &mut (K, W)) -> Option<O> {
        loop {
            let out = self.0(kept, ways.next()?);
            if W::AT_MOST_ONE || out.is_some() {
                return out;
            }
        }
    }

    #[inline]
    fn visit<A, B>(
        &self,
        (kept, ways): (K, W),
        first: A,
        emit: &mut impl FnMut(A, O) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        ways.visit(first, |state, way| match self.0(&kept, way) {
            Some(out) => emit(state, out),
            None => ControlFlow::Continue(state),
        })
    }
}

/// Lets a closure pull the ways itself, so that it computes a value once for a whole scan.
/// The value may borrow from the closure, so it cannot be kept in the cursor.
pub struct Seeking<K, W, F>(F, Type<(K, W)>);

#[inline]
pub fn seeking<K, W, O, F>(input: Type<(K, W)>, reduce: F) -> (Choose<Seeking<K, W, F>>, Type<O>)
where
    F: Fn(&K, &mut W, &mut Feed) -> Option<O>,
{
    (Choose(Seeking(reduce, input)), Type::NEW)
}

/// How many ways a [`Seeking`] closure may pull.
#[derive(Clone, Copy, PartialEq)]
pub enum Feed {
    All,
    One,
    Paused,
    Finished,
}

impl Feed {
    /// The next way that the closure may try. `seek` runs before each step.
    #[inline]
    pub(crate) fn pull<W: Ways>(&mut self, ways: &mut W, seek: impl Fn(&mut W)) -> Option<W::Item> {
        while matches!(self, Self::All | Self::One) {
            seek(ways);
            let stepped = ways.step();
            if *self == Self::One {
                *self = if matches!(stepped, Poll::Ready(None)) {
                    Self::Finished
                } else {
                    Self::Paused
                };
            }
            if let Poll::Ready(way) = stepped {
                return way;
            }
        }
        None
    }
}

impl<K, W: Ways, O, F: Fn(&K, &mut W, &mut Feed) -> Option<O>> Attempt for Seeking<K, W, F> {
    type Kept = K;
    type Ways = W;
    type Out = O;

    #[inline]
    fn attempt(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        if ways.size_hint().1 == Some(0) {
            return Poll::Ready(None);
        }
        let mut feed = Feed::One;
        match self.0(kept, ways, &mut feed) {
            None if feed != Feed::Finished => Poll::Pending,
            out => Poll::Ready(out),
        }
    }

    #[inline]
    fn search(&self, (kept, ways): &mut (K, W)) -> Option<O> {
        if ways.size_hint().1 == Some(0) {
            return None;
        }
        self.0(kept, ways, &mut Feed::All)
    }
}
