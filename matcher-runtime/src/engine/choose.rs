//! The rules that branch: one state for each way to take a target apart.
//! They start from `(K, W)`: the part of the state that is kept, and the ways of a constructor.

use core::ops::ControlFlow;
use core::task::Poll;

use super::{Meter, Rule, Sink, Type};
use crate::matchers::shortcut::Ways;

/// A choice whose ways can be tried one at a time.
pub trait Attempt<I, O> {
    fn attempt(&self, at: &mut I) -> Poll<Option<O>>;

    #[inline]
    fn metered(&self, at: &mut I, meter: &mut impl Meter) -> Option<O> {
        while meter.allows_step() {
            if let Poll::Ready(out) = self.attempt(at) {
                return out;
            }
        }
        None
    }
}

/// The items of [`Rule`] for a choice, whose state is its cursor.
macro_rules! choice {
    () => {
        type Cursor = (K, W);

        const AT_MOST_ONE: bool = W::AT_MOST_ONE;

        #[inline]
        fn start(&self, state: (K, W)) -> (K, W) {
            state
        }

        #[inline]
        fn is_spent(at: &(K, W)) -> bool {
            at.1.size_hint().1 == Some(0)
        }
    };
}

/// Hands each way to a closure.
#[derive(Clone, Copy)]
pub struct Each<F>(F);

#[inline]
pub fn each<K, W: Ways, O, F>(_: Type<(K, W)>, reduce: F) -> (Each<F>, Type<O>)
where
    F: Fn(&K, W::Item) -> Option<O>,
{
    (Each(reduce), Type::NEW)
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Option<O>> Attempt<(K, W), O> for Each<F> {
    #[inline]
    fn attempt(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        match core::task::ready!(ways.step()) {
            Some(way) => self.0(kept, way).map_or(Poll::Pending, |out| Poll::Ready(Some(out))),
            None => Poll::Ready(None),
        }
    }
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Option<O>> Rule<(K, W), O> for Each<F> {
    choice!();

    #[inline]
    fn next<M: Meter>(&self, at: &mut (K, W), meter: &mut M) -> Option<O> {
        if M::COUNTS {
            return self.metered(at, meter);
        }
        loop {
            let out = self.0(&at.0, at.1.next()?);
            if W::AT_MOST_ONE || out.is_some() {
                return out;
            }
        }
    }

    #[inline]
    fn run<A, B>(
        &self,
        (kept, ways): (K, W),
        first: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        ways.visit(first, |folded, way| match self.0(&kept, way) {
            Some(out) => sink.accept(folded, out),
            None => ControlFlow::Continue(folded),
        })
    }
}

/// Lets a closure pull the ways itself, so that it computes a value once for a whole scan.
/// The value may borrow from the closure, so it cannot be kept in the cursor.
#[derive(Clone, Copy)]
pub struct Seeking<F>(F);

#[inline]
pub fn seeking<K, W, O, F>(_: Type<(K, W)>, reduce: F) -> (Seeking<F>, Type<O>)
where
    F: Fn(&K, &mut W, &mut Feed) -> Option<O>,
{
    (Seeking(reduce), Type::NEW)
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

impl<K, W: Ways, O, F: Fn(&K, &mut W, &mut Feed) -> Option<O>> Attempt<(K, W), O> for Seeking<F> {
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
}

impl<K, W: Ways, O, F: Fn(&K, &mut W, &mut Feed) -> Option<O>> Rule<(K, W), O> for Seeking<F> {
    choice!();

    #[inline]
    fn next<M: Meter>(&self, at: &mut (K, W), meter: &mut M) -> Option<O> {
        if M::COUNTS {
            return self.metered(at, meter);
        }
        match at.1.size_hint().1 {
            Some(0) => None,
            _ => self.0(&at.0, &mut at.1, &mut Feed::All),
        }
    }

    #[inline]
    fn run<A, B>(
        &self,
        (kept, mut ways): (K, W),
        mut folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        while !matches!(ways.size_hint().1, Some(0))
            && let Some(out) = self.0(&kept, &mut ways, &mut Feed::All)
        {
            folded = sink.accept(folded, out)?;
        }
        ControlFlow::Continue(folded)
    }
}
