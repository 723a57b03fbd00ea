//! A choice whose loop over the ways is inside its closure. In `[x, #(x + 1), ..]`, the closure can then
//! compute `x + 1` once for a whole scan. The cursor could not keep that value, since it may borrow from
//! the closure.

use core::ops::ControlFlow;
use core::task::Poll;

use super::choose::may_step;
use super::{Choice, Choose, END, Empty, Full, Held, Meter, Sink};
use crate::matchers::Pulled;
use crate::matchers::shortcut::Ways;
use crate::types::Type;

/// A closure that pulls ways until one leads to a state.
pub trait Pull<K, W, O> {
    fn pull(&self, kept: &K, ways: &mut W, pull_state: &mut PullState) -> Held<O>;
}

/// Such a closure as it is.
#[derive(Clone, Copy)]
pub struct Pulling<F>(F);

// The arguments have one lifetime, because each more costs the borrow checker on every move.
impl<K, W, O, F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState) -> Held<O>> Pull<K, W, O>
    for Pulling<F>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(&self, kept: &K, ways: &mut W, pull_state: &mut PullState) -> Held<O> {
        self.0(kept, ways, pull_state)
    }
}

#[derive(Clone, Copy)]
pub struct Seeking<P>(pub(crate) P);

#[inline]
pub fn seeking<K, W: Ways, O, F>(
    _: Type<(K, W)>,
    reduce: F,
) -> (Choice<Seeking<Pulling<F>>>, Type<O>)
where
    F: for<'a> Fn(&'a K, &'a mut W, &'a mut PullState) -> Held<O>,
{
    (Choice(Seeking(Pulling(reduce))), Type::NEW)
}

/// How many ways the closure may pull.
#[derive(Clone, Copy)]
pub(crate) enum PullLimit {
    All,
    /// One step.
    One,
    /// One element, even if that gives no way.
    Element,
}

/// Why the closure pulls no more.
#[derive(Clone, Copy)]
enum StopReason {
    Not,
    Paused,
    Finished,
}

/// What the engine and the closure tell each other.
pub struct PullState {
    pub(crate) pull_limit: PullLimit,
    halt: StopReason,
    /// How much quicker than one by one the closure scans, in bits.
    pub(crate) speed: u32,
}

impl Default for PullState {
    #[inline]
    fn default() -> Self {
        Self::new(PullLimit::All)
    }
}

impl PullState {
    /// The speed of ways that go straight to their value.
    pub(crate) const LOOKUP: u32 = usize::BITS;

    #[inline]
    pub(crate) fn new(pull_limit: PullLimit) -> Self {
        Self { pull_limit, halt: StopReason::Not, speed: 0 }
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
        let PullLimit::All = self.pull_limit else { return self.way(ways) };
        let StopReason::Not = self.halt else { return Pulled::End };
        let pulled = ways.pull();
        if !matches!(pulled, Pulled::End) {
            self.halt = StopReason::Paused;
        }
        pulled
    }

    /// Takes a step, if the closure may. `seek` runs before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pull<W: Ways>(&mut self, ways: &mut W, seek: impl Fn(&mut W)) -> Pulled<W::Item> {
        let StopReason::Not = self.halt else { return Pulled::End };
        seek(ways);
        let pulled = match self.pull_limit {
            PullLimit::All => return ways.pull(),
            PullLimit::One => ways.step().into(),
            PullLimit::Element => ways.pull(),
        };
        self.halt =
            if matches!(pulled, Pulled::End) { StopReason::Finished } else { StopReason::Paused };
        pulled
    }
}

/// How many states some scans in a row have given, and their [`PullState::speed`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Scans {
    pub states: usize,
    pub speed: u32,
}

impl<P> Seeking<P> {
    /// [`Choose::next`], and the speed of the scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scan<K, W: Ways, O, M: Meter>(
        &self,
        kept: &K,
        ways: &mut W,
        until: usize,
        meter: &mut M,
    ) -> (Held<O>, u32)
    where
        P: Pull<K, W, O>,
    {
        let mut speed = 0;
        while may_step(ways, until, meter) && !matches!(ways.size_hint().1, Some(0)) {
            // Each call has a constant limit, so that the optimiser makes a tight loop of the last.
            let mut pull_state =
                PullState::new(if M::COUNTS { PullLimit::One } else { PullLimit::All });
            let out = if until == END {
                self.0.pull(kept, ways, &mut pull_state)
            } else {
                pull_state.pull_limit = PullLimit::Element;
                self.0.pull(kept, ways, &mut pull_state)
            };
            // A search that counts its steps goes one by one, unless the ways jump.
            speed = if M::COUNTS && pull_state.speed != PullState::LOOKUP {
                0
            } else {
                pull_state.speed
            };
            match out {
                Empty if matches!(pull_state.halt, StopReason::Paused) && !W::AT_MOST_ONE => {}
                out => return (out, speed),
            }
        }
        (Empty, speed)
    }

    /// [`Choose::fold`], which leaves the ways where it has stopped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fold_scans<K, W: Ways, O, A, B>(
        &self,
        (kept, ways): (&K, &mut W),
        mut folded: A,
        sink: &mut impl Sink<O, A, B>,
        scans: &mut Scans,
    ) -> ControlFlow<B, A>
    where
        P: Pull<K, W, O>,
    {
        while !matches!(ways.size_hint().1, Some(0)) {
            sink.proceed()?;
            let mut pull_state = PullState::new(PullLimit::All);
            let out = self.0.pull(kept, ways, &mut pull_state);
            scans.speed = pull_state.speed;
            match out {
                Full(out) => {
                    scans.states += 1;
                    folded = sink.accept(folded, out)?;
                }
                Empty if matches!(pull_state.halt, StopReason::Paused) => {}
                Empty => break,
            }
            if W::AT_MOST_ONE {
                break;
            }
        }
        ControlFlow::Continue(folded)
    }
}

impl<K, W: Ways, O, P: Pull<K, W, O>> Choose<K, W, O> for Seeking<P> {
    type Cursor = ();
    type Memory = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        _: (&mut (), &mut ()),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        self.scan(&at.0, &mut at.1, until, meter).0
    }

    #[inline]
    fn step(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        if ways.size_hint().1 == Some(0) {
            return Poll::Ready(None);
        }
        let mut pull_state = PullState::new(PullLimit::One);
        match self.0.pull(kept, ways, &mut pull_state).into_option() {
            None if !matches!(pull_state.halt, StopReason::Finished) => Poll::Pending,
            out => Poll::Ready(out),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        (kept, mut ways): (K, W),
        (): &mut (),
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        self.fold_scans((&kept, &mut ways), first, sink, &mut Scans::default())
    }
}
