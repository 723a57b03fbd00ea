//! A choice that comes before the site of a memo. It gives up if all its ways would lead to
//! positions that have failed.

use super::memos::{Block, members};
use crate::engine::{END, Hook, Then};
use crate::matchers::WayOrder;
use crate::matchers::shortcut::Ways;
use crate::types::Type;

/// Each constant is a set of memos:
///
/// - `APART`: their collections do not depend on this choice.
/// - `IN_REST`: their collections are made of its rest.
/// - `NEXT_GAP`: among those, the memos of the next gap.
/// - `IN_PREFIX`: they fail for good once they have failed for one of its prefixes.
///
/// With `NEEDS_SET`, all of them are idle in a list and in a multiset.
#[derive(Clone, Copy)]
pub struct Earlier<
    X,
    const APART: u64,
    const IN_REST: u64,
    const NEXT_GAP: u64,
    const IN_PREFIX: u64,
    const NEEDS_SET: bool,
>(pub X);

impl<
    K,
    W: Ways,
    X: Block,
    const APART: u64,
    const IN_REST: u64,
    const NEXT_GAP: u64,
    const IN_PREFIX: u64,
    const NEEDS_SET: bool,
> Hook<K, W> for Earlier<Type<X>, APART, IN_REST, NEXT_GAP, IN_PREFIX, NEEDS_SET>
{
    type Shared = X;
    type Cursor = ();
    const IS_IDLE: bool = W::AT_MOST_ONE
        || (NEEDS_SET && !matches!(W::WAY_ORDER, WayOrder::Repeating | WayOrder::Unknown));

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before(&self, at: &mut (K, W), (): &mut (), memos: Option<&mut X>) -> Option<usize> {
        let Some(memos) = memos else { return Some(END) };
        let mut hopeless = memos.state().failed
            & match W::WAY_ORDER {
                WayOrder::Forward => APART | IN_PREFIX,
                WayOrder::Repeating => APART | IN_REST,
                _ => APART,
            };
        if const { matches!(W::WAY_ORDER, WayOrder::Forward) && NEXT_GAP != 0 }
            && let Some(span) = at.1.span()
        {
            for memo in members(NEXT_GAP) {
                hopeless |= u64::from(memos.state().holds_all_from(memo, span.next)) << memo;
            }
        }
        if hopeless == 0 {
            return Some(END);
        }
        memos.skip_for(hopeless);
        None
    }

    #[inline]
    fn after(&self, _: &mut (K, W), (): &mut (), memos: &mut X, _: bool) -> Then {
        match W::WAY_ORDER {
            WayOrder::Repeating => {}
            WayOrder::Forward | WayOrder::Backward => memos.state().failed &= !IN_REST,
            // The next rest is another collection, in which positions mean something else.
            WayOrder::Drawing | WayOrder::Unknown => memos.state().forget(IN_REST),
        }
        Then::Return
    }
}
