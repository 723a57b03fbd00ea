//! The constructor rule: one state for each way to take a target apart.
//!
//! It starts from `(K, W)`: the part of the state that is kept, and the ways of the constructor.
//!
//! ```text
//! [x, y, ..] on {1, 2, 3}, after x = 1:    K = (1,)    W = 2 and {3};  3 and {2}
//! ```

use core::ops::ControlFlow;
use core::task::Poll;

use super::{Empty, Full, Held, Meter, Reduction, Sink, Type};
use crate::matchers::Pulled;
use crate::matchers::shortcut::Ways;

/// A choice whose ways can be tried one at a time.
pub trait Attempt<I, O> {
    fn attempt(&self, at: &mut I) -> Poll<Option<O>>;

    #[inline]
    fn metered(&self, at: &mut I, meter: &mut impl Meter) -> Held<O> {
        while meter.allows_step() {
            if let Poll::Ready(out) = self.attempt(at) {
                return out.map_or(Empty, Full);
            }
        }
        Empty
    }
}

/// The items of [`Reduction`] for a choice, whose state is its cursor.
macro_rules! choice {
    () => {
        type Cursor = (K, W);

        const LEAVES: usize = 1;
        const AT_MOST_ONE: bool = W::AT_MOST_ONE;

        #[inline]
        fn start(&self, state: (K, W)) -> (K, W) {
            state
        }

        #[inline]
        fn initial(at: (K, W)) -> Option<(K, W)> {
            Some(at)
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
    F: Fn(&K, W::Item) -> Held<O>,
{
    (Each(reduce), Type::NEW)
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Held<O>> Attempt<(K, W), O> for Each<F> {
    #[inline]
    fn attempt(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        match core::task::ready!(ways.step()) {
            Some(way) => {
                self.0(kept, way).into_option().map_or(Poll::Pending, |out| Poll::Ready(Some(out)))
            }
            None => Poll::Ready(None),
        }
    }
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Held<O>> Reduction<(K, W), O> for Each<F> {
    choice!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, at: &mut (K, W), meter: &mut M) -> Held<O> {
        if M::COUNTS {
            return self.metered(at, meter);
        }
        loop {
            let way = if W::AT_MOST_ONE { at.1.pull() } else { Poll::Ready(at.1.next()).into() };
            let Pulled::Way(way, _) = way else { return Empty };
            match self.0(&at.0, way) {
                Empty if !W::AT_MOST_ONE && !meter.has_refused() => {}
                out => return out,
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
        ways.visit(first, |folded, way| {
            sink.proceed()?;
            match self.0(&kept, way) {
                Full(out) => sink.accept(folded, out),
                Empty => ControlFlow::Continue(folded),
            }
        })
    }
}

/// Lets a closure pull the ways itself, so that it computes a value once for a whole scan.
/// The value may borrow from the closure, so it cannot be kept in the cursor.
/// Its arguments have one lifetime, because each more costs the borrow checker on every move.
#[derive(Clone, Copy)]
pub struct Seeking<F>(F);

#[inline]
pub fn seeking<K, W, O, F>(_: Type<(K, W)>, reduce: F) -> (Seeking<F>, Type<O>)
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed) -> Held<O>,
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
    #[inline]
    fn is_paused(self) -> bool {
        matches!(self, Self::Paused)
    }

    /// Takes a step, and then has the closure return. If the value costs nothing to
    /// compute again, that leaves one loop, which the optimiser can count and unroll.
    #[inline]
    pub(crate) fn pull_once<W: Ways>(&mut self, ways: &mut W) -> Pulled<W::Item> {
        let Self::All = self else { return self.pull(ways, |_| {}) };
        let pulled = ways.pull();
        if !matches!(pulled, Pulled::End) {
            *self = Self::Paused;
        }
        pulled
    }

    /// Takes a step, if the closure may. `seek` runs before it.
    #[inline]
    pub(crate) fn pull<W: Ways>(&mut self, ways: &mut W, seek: impl Fn(&mut W)) -> Pulled<W::Item> {
        if matches!(self, Self::Paused | Self::Finished) {
            return Pulled::End;
        }
        seek(ways);
        if let Self::All = self {
            return ways.pull();
        }
        let stepped = Pulled::from(ways.step());
        *self = if let Pulled::End = stepped { Self::Finished } else { Self::Paused };
        stepped
    }
}

impl<K, W: Ways, O, F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed) -> Held<O>> Attempt<(K, W), O>
    for Seeking<F>
{
    #[inline]
    fn attempt(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        if ways.size_hint().1 == Some(0) {
            return Poll::Ready(None);
        }
        let mut feed = Feed::One;
        match self.0(kept, ways, &mut feed).into_option() {
            None if feed != Feed::Finished => Poll::Pending,
            out => Poll::Ready(out),
        }
    }
}

impl<K, W: Ways, O, F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed) -> Held<O>> Reduction<(K, W), O>
    for Seeking<F>
{
    choice!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, at: &mut (K, W), meter: &mut M) -> Held<O> {
        if M::COUNTS {
            return self.metered(at, meter);
        }
        while !matches!(at.1.size_hint().1, Some(0)) {
            let mut feed = Feed::All;
            match self.0(&at.0, &mut at.1, &mut feed) {
                Empty if feed.is_paused() && !W::AT_MOST_ONE => {}
                out => return out,
            }
        }
        Empty
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<A, B>(
        &self,
        (kept, mut ways): (K, W),
        mut folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        while !matches!(ways.size_hint().1, Some(0)) {
            sink.proceed()?;
            let mut feed = Feed::All;
            match self.0(&kept, &mut ways, &mut feed) {
                Full(out) => folded = sink.accept(folded, out)?,
                Empty if feed.is_paused() => {}
                Empty => break,
            }
            if W::AT_MOST_ONE {
                break;
            }
        }
        ControlFlow::Continue(folded)
    }
}
