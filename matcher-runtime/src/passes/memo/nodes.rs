//! A memo for `anywhere`, whose positions are the nodes of a tree. A node that the search has been at is
//! skipped with all below it. That happens if the tree shares the node, or if an outer choice comes to it
//! again.

use core::ops::ControlFlow;
use core::task::Poll;

use super::memos::Block;
use crate::engine::{Choice, Choose, Full, Held, Meter, Sink, fold_by_next};
use crate::matchers::NodeId;
use crate::matchers::shortcut::Ways;
use crate::passes::Mode;
use crate::types::Type;

#[derive(Clone, Copy)]
pub struct OfNodes<C, D, X, const MEMOS: u64>(C, D, X);

#[inline]
pub fn nodes<X, const MEMOS: u64, C, D, O>(
    (choice, output): (Choice<C>, O),
    mode: D,
) -> (Choice<OfNodes<C, D, Type<X>, MEMOS>>, O) {
    (Choice(OfNodes(choice.0, mode, Type::NEW)), output)
}

impl<C, D: Mode, X: Block, const MEMOS: u64> OfNodes<C, D, Type<X>, MEMOS> {
    /// Notes a node, and gives whether it is new.
    #[inline]
    fn is_new(&self, memos: &mut X, node: NodeId) -> bool {
        self.1.remark("Memo", &["is not tried again at a node where it has failed"]);
        let known = memos.state().sample(MEMOS, node, D::IS_EAGER);
        if known != 0 {
            memos.skip_for(known);
        }
        known == 0
    }
}

impl<K, W: Ways, O, C: Choose<K, W, O>, D: Mode, X: Block, const MEMOS: u64> Choose<K, W, O>
    for OfNodes<C, D, Type<X>, MEMOS>
{
    type Cursor = C::Cursor;
    type Memory = C::Memory;

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        own: (&mut C::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        loop {
            let (from, mut stop) = (at.1.offset(), until);
            if let Some(memos) = meter.shared::<X>().filter(|_| W::HAS_NODES) {
                if D::IS_EAGER || memos.state().nodes_to_sample == 1 {
                    at.1.skip_nodes(|node| self.is_new(memos, node));
                }
                stop = from + memos.state().nodes_to_sample;
            }
            let out = self.0.next(at, (own.0, own.1), stop, meter);
            let Some(memos) = meter.shared::<X>().filter(|_| W::HAS_NODES) else { return out };
            // An index may have gone past the stop, at no cost.
            memos.state().nodes_to_sample =
                stop.checked_sub(at.1.offset()).map_or(stop - from, |left| left.max(1));
            if matches!(out, Full(_)) || at.1.offset() < stop {
                return out;
            }
        }
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    #[inline]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        mut at: (K, W),
        memory: &mut C::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { !W::HAS_NODES } {
            return self.0.fold(at, memory, first, sink);
        }
        if const { !C::TAKES_WAYS } && !self.0.tries_each_node(&mut at.1, memory) {
            return fold_by_next((self, memory), at, first, sink);
        }
        self.0.fold_nodes((at, memory), (sink, first), |sink, node| {
            sink.meter().shared::<X>().is_none_or(|memos| {
                memos.state().nodes_to_sample -= 1;
                (memos.state().nodes_to_sample > 0 && !D::IS_EAGER) || self.is_new(memos, node)
            })
        })
    }
}
