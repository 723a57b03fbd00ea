//! A choice whose closure pulls the ways itself, so that it computes a value once for a whole scan.
//! The value may borrow from the closure, so it cannot be kept in the cursor.

use core::ops::ControlFlow;
use core::task::Poll;

use super::choose::{choice, in_role, metered};
use super::dead_ends::{gives_up, pass, run_out};
use super::{Attempt, Empty, Full, Held, Meter, Reduction, Role, Sink, Type};
use crate::indexes::{Key, KeyOf};
use crate::matchers::Pulled;
use crate::matchers::shortcut::Ways;

/// The closure. Its arguments have one lifetime, because each more costs the borrow checker on every move.
pub trait Seeker<K, W, O, T>: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed<T>) -> Held<O> {}

impl<K, W, O, T, F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed<T>) -> Held<O>> Seeker<K, W, O, T>
    for F
{
}

#[derive(Clone, Copy)]
pub struct Seeking<F, N>(pub(super) F, pub(super) Type<N>);

#[inline]
pub fn seeking<N, K, W: Ways, O, F>(_: Type<(K, W)>, reduce: F) -> (Seeking<F, N>, Type<O>)
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed<()>) -> Held<O>,
{
    (Seeking(reduce, Type::NEW), Type::NEW)
}

/// How many ways the closure may pull.
#[derive(Clone, Copy)]
pub(crate) enum Pace {
    All,
    /// None: it only reports the values that it knows without a candidate.
    Asking,
    /// One step.
    One,
    /// One element, even if that gives no way.
    Candidate,
}

/// Why the closure pulls no more.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    Not,
    Paused,
    /// Paused, with no way tried.
    Passed,
    Finished,
}

/// What the engine and the closure tell each other. In a join `T` is a way, and else `()`, which builds more quickly.
pub struct Feed<T> {
    pub(crate) pace: Pace,
    pub(super) halt: Halt,
    /// How much quicker than one by one the closure has scanned, in bits.
    pub(crate) speed: u32,
    /// It is there if the engine asks for the values.
    pub(super) key: Option<Key>,
    pub(super) has_more_values: bool,
    pub(super) key_of: Option<KeyOf<T>>,
}

impl<T> Feed<T> {
    #[inline]
    pub(super) fn new(pace: Pace) -> Self {
        Self { pace, halt: Halt::Not, speed: 0, key: None, has_more_values: false, key_of: None }
    }

    /// Where the closure reports a value.
    #[inline]
    pub fn key(&mut self) -> Option<&mut Key> {
        self.key.as_mut()
    }

    #[inline]
    pub fn is_asking(&self) -> bool {
        matches!(self.pace, Pace::Asking)
    }

    /// Says that a candidate may report a value that is not known yet.
    #[inline]
    pub fn will_learn(&mut self) {
        self.has_more_values = true;
    }

    /// Says how to get the key of an element.
    #[inline]
    pub fn keyed_by(&mut self, key_of: KeyOf<T>) {
        self.key_of = Some(key_of);
    }

    /// The next way, with no shortcut.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn way<W: Ways>(&mut self, ways: &mut W) -> Pulled<W::Item> {
        self.pull(ways, |_| {})
    }

    /// Takes a step, and then has the closure return. If the value costs nothing to
    /// compute again, that leaves one loop, which the optimiser can count and unroll.
    #[inline]
    pub(crate) fn pull_once<W: Ways>(&mut self, ways: &mut W) -> Pulled<W::Item> {
        let Pace::All = self.pace else { return self.way(ways) };
        let Halt::Not = self.halt else { return Pulled::End };
        let pulled = ways.pull();
        if !matches!(pulled, Pulled::End) {
            self.halt = Halt::Paused;
        }
        pulled
    }

    /// Takes a step, if the closure may. `seek` runs before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pull<W: Ways>(&mut self, ways: &mut W, seek: impl Fn(&mut W)) -> Pulled<W::Item> {
        let Halt::Not = self.halt else { return Pulled::End };
        seek(ways);
        if let Pace::All = self.pace {
            return ways.pull();
        }
        let pulled = if W::HAS_PLACES && matches!(self.pace, Pace::Candidate) {
            ways.pull()
        } else {
            ways.step().into()
        };
        self.halt = match pulled {
            Pulled::Way(..) => Halt::Paused,
            Pulled::Miss => Halt::Passed,
            Pulled::End => Halt::Finished,
        };
        pulled
    }
}

/// The body of a `run` that needs all that its `next` does.
macro_rules! fold_by_next {
    ($choice:ident, $at:ident, $folded:ident, $sink:ident) => {{
        loop {
            let Full(out) = $choice.next(&mut $at, &mut $sink.meter()) else { break };
            $folded = $sink.accept($folded, out)?;
            if W::AT_MOST_ONE {
                break;
            }
        }
        $sink.proceed()?;
        ControlFlow::Continue($folded)
    }};
}
pub(super) use fold_by_next;

impl<F, N> Seeking<F, N> {
    /// `run`, with no memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fold<K, W: Ways, O, T, A, B>(
        &self,
        (kept, mut ways): (K, W),
        mut folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A>
    where
        F: Seeker<K, W, O, T>,
    {
        while !matches!(ways.size_hint().1, Some(0)) {
            sink.proceed()?;
            let mut feed = Feed::new(Pace::All);
            match self.0(&kept, &mut ways, &mut feed) {
                Full(out) => folded = sink.accept(folded, out)?,
                Empty if matches!(feed.halt, Halt::Paused) => {}
                Empty => break,
            }
            if W::AT_MOST_ONE {
                break;
            }
        }
        ControlFlow::Continue(folded)
    }

    /// The next state, and the speed of the scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scan<K, W: Ways, O, T>(
        &self,
        kept: &K,
        ways: &mut W,
        meter: &impl Meter,
    ) -> (Held<O>, u32)
    where
        F: Seeker<K, W, O, T>,
    {
        while !matches!(ways.size_hint().1, Some(0)) && !meter.has_refused() {
            let mut feed = Feed::new(Pace::All);
            match self.0(kept, ways, &mut feed) {
                Empty if matches!(feed.halt, Halt::Paused) && !W::AT_MOST_ONE => {}
                out => return (out, feed.speed),
            }
        }
        (Empty, 0)
    }

    /// [`Attempt::attempt`].
    #[inline]
    pub(super) fn step<K, W: Ways, O, T>(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>>
    where
        F: Seeker<K, W, O, T>,
    {
        if ways.size_hint().1 == Some(0) {
            return Poll::Ready(None);
        }
        let mut feed = Feed::new(Pace::One);
        match self.0(kept, ways, &mut feed).into_option() {
            None if !matches!(feed.halt, Halt::Finished) => Poll::Pending,
            out => Poll::Ready(out),
        }
    }
}

impl<K, W: Ways, O, F: Seeker<K, W, O, ()>, N> Attempt<(K, W), O> for Seeking<F, N> {
    #[inline]
    fn attempt(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.step(at)
    }
}

// `Seeker` is spelled out, since the compiler proves this many times for each closure.
impl<K, W: Ways, O, F, N: Role> Reduction<(K, W), O> for Seeking<F, N>
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut Feed<()>) -> Held<O>,
{
    choice!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(&self, at: &mut (K, W), meter: &mut M) -> Held<O> {
        in_role!(
            &at.1,
            meter,
            if const { M::COUNTS } {
                metered(meter, || self.attempt(at))
            } else {
                self.scan(&at.0, &mut at.1, meter).0
            }
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        mut at: (K, W),
        mut folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { N::IS_IDLE || !T::REMEMBERS } {
            return self.fold(at, folded, sink);
        }
        fold_by_next!(self, at, folded, sink)
    }
}
