//! The memos of a gap inside a repetition or an alternative, as in `[{ 'a', .., 'b' }+, 'c']`.
//!
//! The next repetition enters the gap while it still has ways left. So it cannot note all its places as it
//! begins, as a [`Site`](super::Site) does, and notes those that it has passed. A place ahead that is noted
//! was passed in a try that is over, and all the places after it have failed too. So the gap stops there.

use super::counts::{Keyed, RepetitionKey};
use super::memos::{Block, members};
use crate::engine::{END, Hook, Then};
use crate::matchers::WayOrder;
use crate::matchers::shortcut::Ways;
use crate::passes::Mode;
use crate::types::Type;

#[derive(Clone, Copy)]
pub struct OfGap<D, X, const MEMOS: u64>(pub D, pub X);

#[derive(Clone, Default)]
pub struct GapCursor {
    /// The places of its first way, and of the first in the latest try.
    start: Option<usize>,
    next: Option<usize>,
    /// The memo that has a place ahead, at which that try stops.
    stopped_by: Option<usize>,
}

impl<K, W: Ways, D: Mode, F: Fn(&K) -> RepetitionKey, X: Block, const MEMOS: u64> Hook<K, W>
    for Keyed<OfGap<D, Type<X>, MEMOS>, F>
{
    type Shared = X;
    type Cursor = GapCursor;
    const IS_IDLE: bool = !matches!(W::WAY_ORDER, WayOrder::Forward);

    #[inline]
    fn before(
        &self,
        (kept, ways): &mut (K, W),
        cursor: &mut GapCursor,
        memos: Option<&mut X>,
    ) -> Option<usize> {
        let span = ways.span().filter(|span| span.ways.end == END);
        cursor.next = span.as_ref().and_then(|span| self.1(kept).place(span.next));
        let (Some(span), Some(next), Some(memos)) = (span, cursor.next, memos) else {
            return Some(END);
        };
        super::remark(self.0.0);
        // An earlier repetition that is still open may have noted the bytes of the first character. Those have not failed.
        let from = (*cursor.start.get_or_insert(next) + span.widest).max(next);
        let noted = |memo| {
            let place = memos.state().first_run_after(memo, from - 1)?.start.max(from);
            Some(((place - next).saturating_add(span.next - span.origin), memo))
        };
        let (stop, memo) = members(MEMOS).filter_map(noted).min().unzip();
        cursor.stopped_by = memo;
        stop.or(Some(END))
    }

    #[inline]
    fn after(
        &self,
        (kept, ways): &mut (K, W),
        cursor: &mut GapCursor,
        memos: &mut X,
        has_state: bool,
    ) -> Then {
        let (Some(start), Some(next)) = (cursor.start, cursor.next) else { return Then::Return };
        // After an empty gap, a repetition may be dropped for taking nothing. That is no failure of its place.
        let from = next.max(start + 1);
        if let Some(span) = ways.span()
            && let Some(end) = self.1(kept).place(span.next).filter(|&end| from < end)
        {
            for memo in members(MEMOS) {
                memos.state().visit(memo, from..end, (span.is_lazy, D::IS_EAGER));
            }
        }
        if let (false, Some(memo)) = (has_state, cursor.stopped_by) {
            memos.skip_for(1 << memo);
        }
        Then::Return
    }
}
