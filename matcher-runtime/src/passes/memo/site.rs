//! The choice that a memo belongs to. As it begins, it drops the ways at which it has been before.

use super::memos::Block;
use crate::engine::{END, Hook};
use crate::matchers::WayOrder;
use crate::matchers::shortcut::Ways;
use crate::passes::Mode;
use crate::types::Type;

/// The site of the memo number `MEMO`. The other constants say what a position is to it:
///
/// - `IS_GAP`: each way has one. If not, a position is the start of the site's collection.
/// - `IS_IN_PREFIX`: the collection may end in different places.
/// - `IS_FIXED`: the collection is always the same.
/// - `NEEDS_LIST`: a `|` or a loop gives the collection, so it is not the same even where it is no list.
/// - `NEEDS_SET`: only under `Set`, where each `cons` leaves the same collection, can two paths meet here.
#[derive(Clone, Copy)]
pub struct Site<
    D,
    X,
    const MEMO: usize,
    const IS_GAP: bool,
    const IS_IN_PREFIX: bool,
    const IS_FIXED: bool,
    const NEEDS_LIST: bool,
    const NEEDS_SET: bool,
>(pub D, pub X);

impl<
    K,
    W: Ways,
    D: Mode,
    X: Block,
    const MEMO: usize,
    const IS_GAP: bool,
    const IS_IN_PREFIX: bool,
    const IS_FIXED: bool,
    const NEEDS_LIST: bool,
    const NEEDS_SET: bool,
> Hook<K, W> for Site<D, Type<X>, MEMO, IS_GAP, IS_IN_PREFIX, IS_FIXED, NEEDS_LIST, NEEDS_SET>
{
    type Shared = X;
    /// The offset up to which the ways are to be tried, once it has begun.
    type Cursor = Option<usize>;
    const IS_IDLE: bool = (W::AT_MOST_ONE && !W::IS_FREE)
        || (NEEDS_SET && !matches!(W::WAY_ORDER, WayOrder::Repeating));
    const ONLY_BEGINS: bool = !IS_GAP;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before(
        &self,
        at: &mut (K, W),
        end: &mut Option<usize>,
        memos: Option<&mut X>,
    ) -> Option<usize> {
        let kind = Positions {
            is_gap: IS_GAP,
            is_in_prefix: IS_IN_PREFIX,
            is_fixed: IS_FIXED,
            needs_list: NEEDS_LIST,
        };
        let end = match (*end, memos) {
            (Some(end), _) => end,
            (None, Some(memos)) => *end.insert(begin(&mut at.1, (memos, MEMO), kind, self.0)),
            (None, None) => *end.insert(END),
        };
        (end != 0).then_some(if IS_GAP { end } else { END })
    }
}

/// The constants of a [`Site`].
struct Positions {
    is_gap: bool,
    is_in_prefix: bool,
    is_fixed: bool,
    needs_list: bool,
}

/// Gives the offset up to which the ways are to be tried.
#[cfg_attr(not(debug_assertions), inline(always))]
fn begin<W: Ways, D: Mode>(
    ways: &mut W,
    (memos, memo): (&mut impl Block, usize),
    Positions { is_gap, is_in_prefix, is_fixed, needs_list }: Positions,
    mode: D,
) -> usize {
    let span = if is_fixed { None } else { ways.span() };
    let is_list = matches!(W::WAY_ORDER, WayOrder::Forward | WayOrder::Backward);
    let (places, is_gap) = match &span {
        Some(span) if is_in_prefix => (span.list.clone(), true),
        Some(span) if is_gap => (span.ways.clone(), true),
        Some(span) => (span.list.start..span.list.start + 1, false),
        None if !is_fixed && (is_list || needs_list) => return END,
        None => (0..1, false),
    };
    if span.is_some() || is_fixed || matches!(W::WAY_ORDER, WayOrder::Repeating) {
        super::remark(mode);
    }
    let flags = (span.as_ref().is_some_and(|span| span.is_lazy), D::IS_EAGER);
    let known = memos.state().visit(memo, places.clone(), flags);
    if known.is_empty() || known.end <= places.start || places.end <= known.start {
        return END;
    }
    memos.skip_for(1 << memo);
    let Some(span) = span.filter(|_| is_gap) else { return 0 };
    // Where a length is bounded, only a walk tells at which place the ways end.
    if known.end == END || ((is_in_prefix || span.is_lazy) && places.end <= known.end) {
        return known.start.saturating_sub(span.origin);
    }
    // To walk past a prefix each time would be quadratic. Scans of it pay for an index, which does better.
    if known.contains(&span.next) && !(is_in_prefix && W::JUMPS_BY_WALKING) {
        ways.jump(known.end - span.origin);
        if let Some(left) = ways.span().filter(|_| !is_in_prefix) {
            memos.state().visit(memo, left.ways, flags);
        }
    }
    END
}
