//! Assignment: the element patterns of a multiset, its **rows**, each need an element of their own.
//!
//! The search goes in its plain order, and notes which elements each row may still fit. A row skips an
//! element, or gives up, if the later rows could then not each get one:
//!
//! ```text
//! [200, 200, 404, 404]  on {200, 404, 200, 200}    both 404s need the second element, so no order helps
//! ```
//!
//! An untried pair counts as fitting. Each dead end removes a pair, so "no" takes polynomial time.

mod rows;

use alloc::boxed::Box;

use self::rows::Rows;
use super::Mode;
use crate::collections::ELEMENTS_A_LOOKUP;
use crate::engine::{END, Event, Hook, Memory, Meter, Then};
use crate::matchers::shortcut::Ways;
use crate::matchers::{DrawPosition, WayOrder};

/// The pass begins after so many dead ends in a short collection, which is more than a pattern of
/// three elements has. In a long one a dead end counts for each element, but it takes two at least.
const DEAD_ENDS_TO_BEGIN: usize = 1 << 11;

/// It ends when all rows are served, or begin anew. If it has skipped nothing by then, it waits twice as
/// long to begin again, up to so many times.
const MOST_DOUBLINGS: u32 = 6;

/// The length of the longest collection in which so many rows have too few dead ends for the pass to begin.
/// Each row has one for each way to serve those before it.
pub const fn longest_idle(rows: usize) -> usize {
    let mut len = ELEMENTS_A_LOOKUP;
    loop {
        let (mut row, mut dead_ends, mut ways) = (0, 0, 1);
        while row < rows && dead_ends < DEAD_ENDS_TO_BEGIN {
            (dead_ends, ways, row) = (dead_ends + ways, ways * len.saturating_sub(row), row + 1);
        }
        if dead_ends < DEAD_ENDS_TO_BEGIN {
            return len;
        }
        len -= 1;
    }
}

/// What the rows of one slice pattern or one `for` share.
#[derive(Clone)]
pub struct Assignment<const NUMBER: usize> {
    dead_ends: usize,
    doublings: u32,
    rows: Option<Box<Rows>>,
}

impl<const NUMBER: usize> Memory for Assignment<NUMBER> {
    const NEW: Self = Self { dead_ends: 0, doublings: 0, rows: None };
}

/// The first row begins with another collection, or the last one is served.
pub struct Reset<const NUMBER: usize>;

impl<const NUMBER: usize> Event for Reset<NUMBER> {
    #[inline]
    fn happen(meter: &mut impl Meter) {
        let Some(shared) = meter.shared::<Assignment<NUMBER>>() else { return };
        shared.dead_ends = 0;
        if let Some(rows) = shared.rows.take() {
            shared.doublings = MOST_DOUBLINGS.min(shared.doublings + u32::from(!rows.has_skipped));
            Rows::discard(rows);
        }
    }
}

/// `READS` says how many rows back the latest variable that it reads is bound, or is 0 for none.
#[derive(Clone, Copy)]
pub struct Row<D, const NUMBER: usize, const READS: usize, const IS_IN_LOOP: bool>(pub D);

impl<K, W: Ways, D: Mode, const NUMBER: usize, const READS: usize, const IS_IN_LOOP: bool>
    Hook<K, W> for Row<D, NUMBER, READS, IS_IN_LOOP>
{
    type Shared = Assignment<NUMBER>;
    /// Whether it has given a state.
    type Cursor = bool;
    const IS_IDLE: bool = !matches!(W::WAY_ORDER, WayOrder::Drawing);
    const IS_IDLE_IF_SHORT: bool = D::IS_IDLE_IF_SHORT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before(
        &self,
        (_, ways): &mut (K, W),
        has_given: &mut bool,
        shared: Option<&mut Self::Shared>,
    ) -> Option<usize> {
        if let Some(Assignment { rows: Some(rows), .. }) = shared
            && let Some((depth, draw)) = depth(ways, IS_IN_LOOP)
        {
            rows.goes_on(depth, READS, has_given.then_some(draw.id));
        }
        Some(END)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(
        &self,
        (_, ways): &mut (K, W),
        has_given: &mut bool,
        shared: &mut Self::Shared,
        has_state: bool,
    ) -> Then {
        let Some((depth, draw)) = depth(ways, IS_IN_LOOP) else { return Then::Return };
        self.0.remark("Assignment", &["is skipped where its elements cannot all be served"]);
        if has_state {
            *has_given = true;
            let Some(rows) = &mut shared.rows else { return Then::Return };
            return rows.takes(depth, draw.id).unwrap_or(Then::GiveUp);
        }
        shared.dead_ends += match draw.len {
            Some(len) if len > ELEMENTS_A_LOOKUP => len.min(DEAD_ENDS_TO_BEGIN / 2),
            _ => 1,
        };
        if D::IS_EAGER || shared.dead_ends >= DEAD_ENDS_TO_BEGIN << shared.doublings {
            let rows = shared.rows.get_or_insert_with(|| Rows::new(depth));
            rows.runs_out(depth, READS, *has_given, ways.duplicates(*has_given));
        }
        Then::Return
    }
}

/// The depth of a row, as [`Rows`] counts it, and where its ways stand.
#[inline]
fn depth(ways: &impl Ways, is_in_loop: bool) -> Option<(usize, DrawPosition)> {
    // A loop's rest is a view, so only its length tells the repetition.
    let draw = ways.draw().filter(|draw| !is_in_loop || draw.len.is_some())?;
    Some((usize::MAX / 2 - draw.len.unwrap_or(0) + draw.taken, draw))
}
