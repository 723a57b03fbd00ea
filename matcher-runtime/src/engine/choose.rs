//! The constructor rule: one state for each way to take a target apart.
//!
//! It starts from `(K, W)`: the part of the state that is kept, and the ways of the constructor.
//!
//! ```text
//! [x, y, ..] on {1, 2, 3}, after x = 1:    K = (1,)    W = 2 and {3};  3 and {2}
//! ```
//!
//! A pass wraps one implementation of [`Choose`] in another, which moves the ways past those that cannot lead
//! to a result. Most do that with a [`Hook`](super::Hook).

use alloc::vec::Vec;
use core::ops::ControlFlow;
use core::task::Poll;

use super::{Empty, Full, Held, Memory, Meter, Reduction, Sink};
use crate::collections::index::IndexEntry;
use crate::matchers::shortcut::Ways;
use crate::matchers::{Digester, NodeId, Pulled};
use crate::types::Type;

/// An offset past all ways.
pub const END: usize = usize::MAX;

/// The hashes of what a choice compares. A way can lead to a state only if one of its keys is among the values.
pub struct Hashes {
    pub(crate) digester: Digester,
    pub(crate) values: Vec<u32>,
    /// Each has the number of its way as its position.
    pub(crate) keys: Vec<IndexEntry>,
    /// Of how many of the first ways the keys are still wanted.
    pub(crate) ways: usize,
}

impl Hashes {
    pub(crate) fn new(digester: Digester, ways: usize) -> Self {
        Self { digester, values: Vec::new(), keys: Vec::new(), ways }
    }
}

/// Tries the ways of a choice, in their order.
pub trait Choose<K, W: Ways, O> {
    /// What it keeps during one run of the choice.
    type Cursor: Default;
    /// What it keeps from one run to the next.
    type Memory: Memory;

    /// Whether it is the closure alone, which gets one way at a time.
    const TAKES_WAYS: bool = false;

    /// The next state that a way before the offset `until` leads to.
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        own: (&mut Self::Cursor, &mut Self::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O>;

    /// Tries one way, and skips none.
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>>;

    /// Adds what an index of its ways would be looked up by, and what it would have. False if it cannot.
    #[inline]
    fn add_hashes(&self, _at: &mut (K, W), _hashes: &mut Hashes) -> bool {
        false
    }

    /// [`Reduction::run`].
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        at: (K, W),
        memory: &mut Self::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A>;

    /// Whether a choice that may skip ways will try each node of this tree, so that [`Choose::fold_nodes`] is quickest.
    #[inline]
    fn tries_each_node(&self, _ways: &mut W, _memory: &Self::Memory) -> bool {
        false
    }

    /// [`Choose::fold`] as a recursive function, which may keep out of the nodes that `enters` refuses.
    #[inline]
    fn fold_nodes<A, B, T: Sink<O, A, B>>(
        &self,
        (at, memory): ((K, W), &mut Self::Memory),
        (sink, first): (&mut T, A),
        _enters: impl Fn(&mut T, NodeId) -> bool,
    ) -> ControlFlow<B, A> {
        self.fold(at, memory, first, sink)
    }
}

/// [`Choose::fold`] for a choice that has something to do each time the search comes back to it.
#[cfg_attr(not(debug_assertions), inline)]
pub fn fold_by_next<K, W: Ways, O, C: Choose<K, W, O>, A, B>(
    (choose, memory): (&C, &mut C::Memory),
    mut at: (K, W),
    mut folded: A,
    sink: &mut impl Sink<O, A, B>,
) -> ControlFlow<B, A> {
    let mut cursor = C::Cursor::default();
    loop {
        let next = choose.next(&mut at, (&mut cursor, memory), END, &mut sink.meter());
        let Full(out) = next else { break };
        folded = sink.accept(folded, out)?;
        if W::AT_MOST_ONE {
            break;
        }
    }
    sink.proceed()?;
    ControlFlow::Continue(folded)
}

/// Whether a choice may try one more way before `until`, which costs a step.
#[inline]
pub(super) fn may_step<W: Ways>(ways: &W, until: usize, meter: &mut impl Meter) -> bool {
    (until == END || ways.offset() < until) && (W::IS_FREE || meter.allows_step())
}

/// The reduction of a choice.
#[derive(Clone, Copy)]
pub struct Choice<C>(pub(crate) C);

#[derive(Clone)]
pub struct ChoiceCursor<I, C> {
    pub(crate) state: I,
    own: C,
    /// The offset at which the ways of another thread begin.
    #[cfg(feature = "rayon")]
    pub(crate) until: usize,
}

impl<K, W: Ways, O, C: Choose<K, W, O>> Reduction<(K, W), O> for Choice<C> {
    type Cursor = ChoiceCursor<(K, W), C::Cursor>;
    type Memory = C::Memory;

    const LEAVES: usize = 1;
    const AT_MOST_ONE: bool = W::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: (K, W)) -> Self::Cursor {
        ChoiceCursor {
            state,
            own: C::Cursor::default(),
            #[cfg(feature = "rayon")]
            until: END,
        }
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<(K, W)> {
        Some(at.state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut Self::Cursor,
        memory: &mut C::Memory,
        meter: &mut M,
    ) -> Held<O> {
        #[cfg(feature = "rayon")]
        if const { M::IS_PARALLEL } {
            return self.0.next(&mut at.state, (&mut at.own, memory), at.until, meter);
        }
        self.0.next(&mut at.state, (&mut at.own, memory), END, meter)
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.state.1.size_hint().1 == Some(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: (K, W),
        memory: &mut C::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        self.0.fold(state, memory, first, sink)
    }
}

/// Hands each way to a closure.
#[derive(Clone, Copy)]
pub struct Each<F>(F);

#[inline]
pub fn each<K, W: Ways, O, F>(_: Type<(K, W)>, reduce: F) -> (Choice<Each<F>>, Type<O>)
where
    F: Fn(&K, W::Item) -> Held<O>,
{
    (Choice(Each(reduce)), Type::NEW)
}

impl<K, W: Ways, O, F: Fn(&K, W::Item) -> Held<O>> Choose<K, W, O> for Each<F> {
    type Cursor = ();
    type Memory = ();

    const TAKES_WAYS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        (kept, ways): &mut (K, W),
        _: (&mut (), &mut ()),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        while may_step(ways, until, meter) {
            let pulled = match () {
                () if W::AT_MOST_ONE || until != END => ways.pull(),
                () if M::COUNTS => ways.step().into(),
                () => Poll::Ready(ways.next()).into(),
            };
            match pulled {
                Pulled::Way(way, _) => match self.0(kept, way) {
                    Empty if !W::AT_MOST_ONE => {}
                    out => return out,
                },
                Pulled::Miss => {}
                Pulled::End => break,
            }
        }
        Empty
    }

    #[inline]
    fn step(&self, (kept, ways): &mut (K, W)) -> Poll<Option<O>> {
        let Some(way) = core::task::ready!(ways.step()) else { return Poll::Ready(None) };
        self.0(kept, way).into_option().map_or(Poll::Pending, |out| Poll::Ready(Some(out)))
    }

    #[inline]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        (kept, ways): (K, W),
        (): &mut (),
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        ways.visit(first, |folded, way| self.fold_way(&kept, way, folded, sink))
    }

    #[inline]
    fn fold_nodes<A, B, T: Sink<O, A, B>>(
        &self,
        ((kept, ways), ()): ((K, W), &mut ()),
        start: (&mut T, A),
        enters: impl Fn(&mut T, NodeId) -> bool,
    ) -> ControlFlow<B, A> {
        ways.visit_nodes(start, enters, |sink, folded, way| self.fold_way(&kept, way, folded, sink))
    }
}

impl<F> Each<F> {
    #[inline]
    fn fold_way<K, I, O, A, B>(
        &self,
        kept: &K,
        way: I,
        folded: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A>
    where
        F: Fn(&K, I) -> Held<O>,
    {
        sink.proceed()?;
        match self.0(kept, way) {
            Full(out) => sink.accept(folded, out),
            Empty => ControlFlow::Continue(folded),
        }
    }
}
