//! A choice that comes before the site of a memo. It gives up if all its ways would lead to
//! positions that have failed.

use core::ops::ControlFlow;
use core::task::Poll;

use super::memos::{Block, members};
use crate::engine::{Choice, Choose, Held, Meter, Sink, fold_by_next};
use crate::matchers::WayOrder;
use crate::matchers::shortcut::Ways;
use crate::types::Type;

/// Each constant is a set of memos:
///
/// - `APART`: their collections do not depend on this choice.
/// - `IN_REST`: their collections are made of its rest.
/// - `NEXT_GAP`: among those, the memos of the next gap.
/// - `IN_PREFIX`: they fail for good once its prefix holds something.
pub struct Earlier<
    C,
    X,
    const APART: u64,
    const IN_REST: u64,
    const NEXT_GAP: u64,
    const IN_PREFIX: u64,
>(C, Type<X>);

impl<C: Clone, X, const A: u64, const R: u64, const G: u64, const P: u64> Clone
    for Earlier<C, X, A, R, G, P>
{
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<C: Copy, X, const A: u64, const R: u64, const G: u64, const P: u64> Copy
    for Earlier<C, X, A, R, G, P>
{
}

#[inline]
pub fn earlier<X, const A: u64, const R: u64, const G: u64, const P: u64, C, O>(
    (choice, output): (Choice<C>, O),
) -> (Choice<Earlier<C, X, A, R, G, P>>, O) {
    (Choice(Earlier(choice.0, Type::NEW)), output)
}

impl<
    K,
    W: Ways,
    O,
    C,
    X,
    const APART: u64,
    const IN_REST: u64,
    const NEXT_GAP: u64,
    const IN_PREFIX: u64,
> Choose<K, W, O> for Earlier<C, X, APART, IN_REST, NEXT_GAP, IN_PREFIX>
where
    C: Choose<K, W, O>,
    X: Block,
{
    type Cursor = C::Cursor;
    type Memory = C::Memory;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        own: (&mut C::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        let mut hopeless = 0;
        if let Some(memos) = meter.shared::<X>().filter(|_| !W::AT_MOST_ONE) {
            hopeless = memos.state().failed
                & match W::WAY_ORDER {
                    WayOrder::Forward => APART | IN_PREFIX,
                    WayOrder::Repeating => APART | IN_REST,
                    _ => APART,
                };
            if let (WayOrder::Forward, 1..) = (W::WAY_ORDER, NEXT_GAP)
                && let Some(span) = at.1.span()
            {
                let is_held =
                    |memo| u64::from(memos.state().holds_all_from(memo, span.next)) << memo;
                hopeless |= members(NEXT_GAP).map(is_held).sum::<u64>();
            }
            if hopeless != 0 {
                memos.skip_for(hopeless);
            }
        }
        let out = if hopeless == 0 { self.0.next(at, own, until, meter) } else { Held::Empty };
        if let Some(memos) = meter.shared::<X>().filter(|_| !W::AT_MOST_ONE) {
            match W::WAY_ORDER {
                WayOrder::Repeating => {}
                WayOrder::Forward | WayOrder::Backward => memos.state().failed &= !IN_REST,
                // The next rest is another collection, in which positions mean something else.
                WayOrder::Drawing | WayOrder::Unknown => memos.state().forget(IN_REST),
            }
        }
        out
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        at: (K, W),
        memory: &mut C::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { W::AT_MOST_ONE } {
            return self.0.fold(at, memory, first, sink);
        }
        fold_by_next((self, memory), at, first, sink)
    }
}
