//! The choice that a memo belongs to. As it begins, it drops the ways at which it has been before.

use core::ops::ControlFlow;
use core::task::Poll;

use super::memos::Block;
use crate::engine::{Choice, Choose, END, Held, Meter, Sink};
use crate::matchers::WayOrder;
use crate::matchers::shortcut::Ways;
use crate::passes::Mode;
use crate::types::Type;

/// What a position is to a site.
pub trait Kind {
    /// Each way has one. If not, a position is the start of the site's collection.
    const IS_GAP: bool;
    /// The collection may end in different places.
    const IS_IN_PREFIX: bool;
    /// The collection is always the same.
    const IS_FIXED: bool;
    /// A `|` or a loop gives the collection, so it is not the same even where it is no list.
    const NEEDS_LIST: bool;
}

pub struct SiteKind<
    const IS_GAP: bool,
    const IS_IN_PREFIX: bool,
    const IS_FIXED: bool,
    const NEEDS_LIST: bool,
>;

impl<const G: bool, const P: bool, const F: bool, const L: bool> Kind for SiteKind<G, P, F, L> {
    const IS_GAP: bool = G;
    const IS_IN_PREFIX: bool = P;
    const IS_FIXED: bool = F;
    const NEEDS_LIST: bool = L;
}

pub struct Site<C, D, X, const MEMO: usize>(C, D, Type<X>);

impl<C: Clone, D: Copy, X, const MEMO: usize> Clone for Site<C, D, X, MEMO> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1, self.2)
    }
}

impl<C: Copy, D: Copy, X, const MEMO: usize> Copy for Site<C, D, X, MEMO> {}

/// `X` is the block and the `Kind`.
#[inline]
pub fn site<X, const MEMO: usize, C, D, O>(
    (choice, output): (Choice<C>, O),
    mode: D,
) -> (Choice<Site<C, D, X, MEMO>>, O) {
    (Choice(Site(choice.0, mode, Type::NEW)), output)
}

impl<C, D: Mode, X: Block, P: Kind, const MEMO: usize> Site<C, D, (X, P), MEMO> {
    /// Gives the offset up to which the ways are to be tried.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin<W: Ways>(&self, ways: &mut W, meter: &mut impl Meter) -> usize {
        let Some(memos) = meter.shared::<X>().filter(|_| !W::AT_MOST_ONE || W::IS_FREE) else {
            return END;
        };
        let span = if P::IS_FIXED { None } else { ways.span() };
        let is_list = matches!(W::WAY_ORDER, WayOrder::Forward | WayOrder::Backward);
        let (places, is_gap) = match &span {
            Some(span) if P::IS_IN_PREFIX => (span.list.clone(), true),
            Some(span) if P::IS_GAP => (span.ways.clone(), true),
            Some(span) => (span.list.start..span.list.start + 1, false),
            None if !P::IS_FIXED && (is_list || P::NEEDS_LIST) => return END,
            None => (0..1, false),
        };
        if span.is_some() || P::IS_FIXED || matches!(W::WAY_ORDER, WayOrder::Repeating) {
            self.1.remark("Memo", &["is not tried again where it has failed"]);
        }
        let flags = (span.as_ref().is_some_and(|span| span.is_lazy), D::IS_EAGER);
        let known = memos.state().visit(MEMO, places.clone(), flags);
        if known.is_empty() || known.end <= places.start || places.end <= known.start {
            return END;
        }
        memos.skip_for(1 << MEMO);
        let Some(span) = span.filter(|_| is_gap) else { return 0 };
        // Where a length is bounded, only a walk tells at which place the ways end.
        let knows_the_end =
            known.end == END || ((P::IS_IN_PREFIX || span.is_lazy) && places.end <= known.end);
        if knows_the_end {
            return known.start.saturating_sub(span.origin);
        }
        // To walk past a prefix each time would be quadratic. Scans of it pay for an index, which does better.
        if known.start <= span.next
            && span.next < known.end
            && !(P::IS_IN_PREFIX && W::JUMPS_BY_WALKING)
        {
            ways.jump(known.end - span.origin);
            if let Some(left) = ways.span().filter(|_| !P::IS_IN_PREFIX) {
                memos.state().visit(MEMO, left.ways, flags);
            }
        }
        END
    }
}

impl<K, W: Ways, O, C: Choose<K, W, O>, D: Mode, X: Block, P: Kind, const MEMO: usize>
    Choose<K, W, O> for Site<C, D, (X, P), MEMO>
{
    /// With what `begin` gave.
    type Cursor = (C::Cursor, Option<usize>);
    type Memory = C::Memory;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        ((cursor, end), memory): (&mut Self::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        let end = match *end {
            Some(end) => end,
            None => *end.insert(self.begin(&mut at.1, meter)),
        };
        if end == 0 {
            return Held::Empty;
        }
        self.0.next(at, (cursor, memory), if P::IS_GAP { until.min(end) } else { until }, meter)
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        mut at: (K, W),
        memory: &mut C::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        if const { P::IS_GAP } {
            return crate::engine::fold_by_next((self, memory), at, first, sink);
        }
        if self.begin(&mut at.1, &mut sink.meter()) == 0 {
            return ControlFlow::Continue(first);
        }
        self.0.fold(at, memory, first, sink)
    }
}
