//! The memos of a gap inside a repetition or an alternative, as in `[{ 'a', .., 'b' }+, 'c']`.
//!
//! The next repetition enters the gap while it still has ways left. So it cannot note all its places as it
//! begins, as a [`site`](super::site) does, and notes those that it has passed. A place ahead that is noted
//! was passed in a try that is over, and all the places after it have failed too. So the gap stops there.

use core::ops::ControlFlow;
use core::task::Poll;

use super::counts::RepetitionKey;
use super::memos::{Block, members};
use crate::engine::{Choice, Choose, END, Empty, Held, Meter, Sink, fold_by_next};
use crate::matchers::WayOrder;
use crate::matchers::shortcut::Ways;
use crate::passes::Mode;
use crate::types::Type;

pub struct OfGap<C, D, F, X, const MEMOS: u64>(C, D, F, Type<X>);

impl<C: Clone, D: Copy, F: Copy, X, const MEMOS: u64> Clone for OfGap<C, D, F, X, MEMOS> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1, self.2, self.3)
    }
}

#[inline]
pub fn gap<X, const MEMOS: u64, C, D, F: Fn(&K) -> RepetitionKey, K, W, O>(
    (choice, output): (Choice<C>, O),
    mode: D,
    (_, key): (Type<(K, W)>, F),
) -> (Choice<OfGap<C, D, F, X, MEMOS>>, O) {
    (Choice(OfGap(choice.0, mode, key, Type::NEW)), output)
}

impl<K, W: Ways, O, C, D, F, X, const MEMOS: u64> Choose<K, W, O> for OfGap<C, D, F, X, MEMOS>
where
    C: Choose<K, W, O>,
    D: Mode,
    F: Fn(&K) -> RepetitionKey,
    X: Block,
{
    /// With the place of its first way.
    type Cursor = (C::Cursor, Option<usize>);
    type Memory = C::Memory;

    #[cfg_attr(not(debug_assertions), inline)]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        ((cursor, start), memory): (&mut Self::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        let (key, is_forward) = (self.2(&at.0), matches!(W::WAY_ORDER, WayOrder::Forward));
        let before = at.1.span().filter(|span| is_forward && span.ways.end == END);
        let before = before.and_then(|span| Some((key.place(span.next)?, span)));
        let mut stop = None;
        if let Some(((next, span), memos)) = before.as_ref().zip(meter.shared::<X>()) {
            self.1.remark("Memo", &["is not tried again where it has failed"]);
            // An earlier repetition that is still open may have noted the bytes of the first character. Those have not failed.
            let from = (*start.get_or_insert(*next) + span.widest).max(*next);
            let noted = |memo| {
                let place = memos.state().first_run_after(memo, from - 1)?.start.max(from);
                Some(((place - next).saturating_add(span.next - span.origin), memo))
            };
            stop = members(MEMOS).filter_map(noted).min();
        }
        let until = stop.map_or(until, |(offset, _)| offset.min(until));
        let out = self.0.next(at, (cursor, memory), until, meter);
        if let Some((((next, _), start), memos)) = before.zip(*start).zip(meter.shared::<X>()) {
            // After an empty gap, a repetition may be dropped for taking nothing. That is no failure of its place.
            let from = next.max(start + 1);
            let after = at.1.span().and_then(|span| Some((key.place(span.next)?, span.is_lazy)));
            if let Some((end, is_lazy)) = after.filter(|(end, _)| from < *end) {
                for memo in members(MEMOS) {
                    memos.state().visit(memo, from..end, (is_lazy, D::IS_EAGER));
                }
            }
            if let (Empty, Some((_, memo))) = (&out, stop) {
                memos.skip_for(1 << memo);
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
        fold_by_next((self, memory), at, first, sink)
    }
}
