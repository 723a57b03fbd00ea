//! How a join tries the candidates that an index proposes.
//!
//! These functions are cold, and take the cursor by value so that a scan can keep it in registers.

use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use super::seeking::Halt;
use super::{Empty, Feed, Full, Held, Meter, Pace, Seeker, Unlimited};
use crate::collections::Places;
use crate::indexes::{Entry, Fields, Key, Steered, Table, Ticket, Turn, entries};
use crate::matchers::shortcut::Ways;

type Lookup<K, W> = ((K, W), Ticket);
/// With the next state. Or else a scan is to find it, and this says whether the site goes on scanning.
type Outcome<K, W, O> = (Lookup<K, W>, ControlFlow<Held<O>, bool>);

/// The usual lookup, which needs no trail: all values are known at once, and one index has all places.
#[cold]
#[inline(never)]
pub(super) fn look_up<K, W: Ways, O>(
    (closure, site): (&impl Seeker<K, W, O, W::Item>, u32),
    ((kept, mut ways), ticket): Lookup<K, W>,
    table: &mut Table,
) -> Outcome<K, W, O> {
    let mut asked = Feed { key: Some(table.new_key()), ..Feed::new(Pace::Asking) };
    let places = ways.places().filter(|_| ticket == Ticket::NONE);
    let direct = places.and_then(|places| {
        closure(&kept, &mut ways, &mut asked);
        table.direct(site, asked.key.as_ref().filter(|_| !asked.has_more_values)?, places)
    });
    let Some(mut candidates) = direct else {
        return follow_trail((closure, site), ((kept, ways), ticket), table, &mut Unlimited);
    };
    while let Some(offset) = candidates.next() {
        if ways.jump(offset)
            && let Full(out) = closure(&kept, &mut ways, &mut Feed::new(Pace::Candidate))
        {
            let ticket = if candidates.stop(offset) { Ticket::SPENT } else { ticket };
            return (((kept, ways), ticket), Break(Full(out)));
        }
        if !candidates.pay() {
            return (((kept, ways), ticket), Continue(true));
        }
    }
    candidates.stop(0);
    (((kept, ways), Ticket::SPENT), Break(Empty))
}

/// Any lookup.
#[cold]
#[inline(never)]
pub(super) fn follow_trail<K, W: Ways, O>(
    (closure, site): (&impl Seeker<K, W, O, W::Item>, u32),
    ((kept, ways), mut ticket): Lookup<K, W>,
    table: &mut Table,
    meter: &mut impl Meter,
) -> Outcome<K, W, O> {
    let mut choice = Typed { closure, kept, ways, feed: Feed::new(Pace::Asking), out: Empty };
    let outcome = match follow(&mut choice, site, &mut ticket, table, &mut || meter.allows_step()) {
        Break(()) => Break(choice.out),
        Continue(for_now) => Continue(for_now),
    };
    (((choice.kept, choice.ways), ticket), outcome)
}

/// A choice without its types.
trait Choice: Steered {
    /// Runs the closure, which may add to the key.
    fn reduce(&mut self, pace: Pace, key: &mut Option<Key>) -> Report;
}

struct Report {
    is_hit: bool,
    has_more_values: bool,
    halt: Halt,
}

fn follow(
    choice: &mut dyn Choice,
    site: u32,
    ticket: &mut Ticket,
    table: &mut Table,
    allows_step: &mut dyn FnMut() -> bool,
) -> ControlFlow<(), bool> {
    if !table.has_trail(site, *ticket) {
        let mut key = Some(table.new_key());
        let Report { has_more_values, .. } = choice.reduce(Pace::Asking, &mut key);
        if let Some(key) = key {
            *ticket = table.begin(site, key, has_more_values);
        }
    }
    let mut has_passed = false;
    loop {
        let is_last = match table.turn(site, choice) {
            Turn::Try { is_last } => is_last,
            Turn::Scan { for_now } => return Continue(for_now),
            Turn::End => return Break(()),
        };
        // As in a scan, passing a duplicate is no step.
        if !has_passed && !allows_step() {
            return Break(());
        }
        let mut key = table.open_key(site);
        let Report { is_hit, halt, .. } = choice.reduce(Pace::Candidate, &mut key);
        if let Some(key) = key {
            table.tried(site, key, is_hit);
        }
        if is_last {
            *ticket = Ticket::SPENT;
        }
        if is_last || is_hit || matches!(halt, Halt::Finished) {
            return Break(());
        }
        has_passed = matches!(halt, Halt::Passed);
    }
}

struct Typed<'a, F, K, W: Ways, O> {
    closure: &'a F,
    kept: K,
    ways: W,
    feed: Feed<W::Item>,
    out: Held<O>,
}

impl<F: Seeker<K, W, O, W::Item>, K, W: Ways, O> Choice for Typed<'_, F, K, W, O> {
    fn reduce(&mut self, pace: Pace, key: &mut Option<Key>) -> Report {
        let feed = &mut self.feed;
        (feed.pace, feed.halt, feed.key) = (pace, Halt::Not, key.take());
        self.out = (self.closure)(&self.kept, &mut self.ways, feed);
        *key = feed.key.take();
        let is_hit = matches!(self.out, Full(_));
        Report { is_hit, has_more_values: feed.has_more_values, halt: feed.halt }
    }
}

impl<F, K, W: Ways, O> Steered for Typed<'_, F, K, W, O> {
    fn offset(&self) -> usize {
        self.ways.offset()
    }

    fn places(&self) -> Option<Places> {
        self.ways.places()
    }

    fn jump(&mut self, offset: usize) -> bool {
        self.ways.jump(offset)
    }

    fn has_keys(&self) -> bool {
        self.feed.key_of.is_some()
    }

    fn entries(&self, offsets: Range<usize>, fields: Fields, key: &mut Key) -> Vec<Entry> {
        let Some(key_of) = self.feed.key_of else { return Vec::new() };
        entries((&self.ways, key_of), offsets, fields, key)
    }
}
