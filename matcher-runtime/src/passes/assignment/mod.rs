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
use core::ops::ControlFlow;
use core::task::Poll;

use self::rows::Rows;
use super::Mode;
use crate::collections::ELEMENTS_A_LOOKUP;
use crate::engine::{Choice, Choose, Empty, Event, Full, Held, Memory, Meter, Sink, fold_by_next};
use crate::matchers::shortcut::Ways;
use crate::matchers::{DrawPosition, WayOrder};
use crate::types::Type;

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
pub struct RowChoice<C, D, const NUMBER: usize, const READS: usize, const IS_IN_LOOP: bool>(C, D);

#[inline]
pub fn row<const NUMBER: usize, const READS: usize, const IS_IN_LOOP: bool, C, D, O>(
    (choice, output): (Choice<C>, Type<O>),
    mode: D,
) -> (Choice<RowChoice<C, D, NUMBER, READS, IS_IN_LOOP>>, Type<O>) {
    (Choice(RowChoice(choice.0, mode)), output)
}

impl<K, W: Ways, O, C, D: Mode, const NUMBER: usize, const READS: usize, const IS_IN_LOOP: bool>
    Choose<K, W, O> for RowChoice<C, D, NUMBER, READS, IS_IN_LOOP>
where
    C: Choose<K, W, O>,
{
    /// With whether it has given a state.
    type Cursor = (C::Cursor, bool);
    type Memory = C::Memory;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        ((cursor, has_given), memory): (&mut Self::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        if const { D::IS_IDLE_IF_SHORT && M::HAS_SHORT_TARGET } {
            return self.0.next(at, (cursor, memory), until, meter);
        }
        // A loop's rest is a view, so only its length tells the repetition.
        let applies = |draw: &DrawPosition| {
            matches!(W::WAY_ORDER, WayOrder::Drawing) && (!IS_IN_LOOP || draw.len.is_some())
        };
        let draw = at.1.draw().filter(applies);
        let depth =
            draw.as_ref().map_or(0, |draw| usize::MAX / 2 - draw.len.unwrap_or(0) + draw.taken);
        if let Some((draw, Assignment::<NUMBER> { rows: Some(rows), .. })) =
            draw.as_ref().zip(meter.shared())
        {
            rows.goes_on(depth, READS, has_given.then_some(draw.id));
        }
        loop {
            let out = self.0.next(at, (cursor, memory), until, meter);
            let Some((draw, shared)) =
                at.1.draw().filter(applies).zip(meter.shared::<Assignment<NUMBER>>())
            else {
                return out;
            };
            self.1.remark("Assignment", &["is skipped where its elements cannot all be served"]);
            if let Full(_) = out {
                *has_given = true;
                match shared.rows.as_mut().map_or(Some(true), |rows| rows.takes(depth, draw.id)) {
                    Some(true) => return out,
                    Some(false) => continue,
                    None => return Empty,
                }
            }
            let weight = draw
                .len
                .filter(|&len| len > ELEMENTS_A_LOOKUP)
                .map_or(1, |len| len.min(DEAD_ENDS_TO_BEGIN / 2));
            shared.dead_ends += weight;
            if D::IS_EAGER || shared.dead_ends >= DEAD_ENDS_TO_BEGIN << shared.doublings {
                let rows = shared.rows.get_or_insert_with(|| Rows::new(depth));
                rows.runs_out(depth, READS, *has_given, at.1.duplicates(*has_given));
            }
            return Empty;
        }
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
        if const {
            matches!(W::WAY_ORDER, WayOrder::Drawing)
                && !(D::IS_IDLE_IF_SHORT && T::HAS_SHORT_TARGET)
        } {
            return fold_by_next((self, memory), at, first, sink);
        }
        self.0.fold(at, memory, first, sink)
    }
}
