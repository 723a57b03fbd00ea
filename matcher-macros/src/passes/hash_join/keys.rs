//! The keys of a choice. There are several ways to read the steps after it, and this takes the best.

use super::into_groups;
use super::items::{Item, drop_unread};
use super::reader::Reader;
use crate::analysis::lengths::is_among_few;
use crate::steps::{Choice, Effect, Operation, Slots, Step};
use crate::tree::{Method, RunStep};

pub struct Keys {
    pub items: Vec<Item>,
    /// What the values read.
    pub inputs: Slots,
    /// How many steps they stand for, how many of those are in the choice's own closure, and whether that is all.
    steps: usize,
    pub steps_in_closure: usize,
    pub is_one_closure: bool,
    /// Whether one of those steps goes through a collection or a tree of its own.
    pub has_inner_loop: bool,
}

impl Keys {
    pub fn has_value(&self) -> bool {
        Item::has_key(&self.items)
    }
}

/// What the steps that lead to keys may be.
#[derive(Clone, Copy)]
pub struct Allowed {
    pub copies: bool,
    /// Tests without a value beyond the first element, or on a segment.
    pub long_tests: bool,
}

/// Those of the choice that these steps begin with.
pub fn find(steps: &[Step], before: &[Step], allowed: Allowed) -> Option<Keys> {
    let is_long = |item: &Item| matches!(item, Item::Segment(_) | Item::Next(_));
    let is_allowed =
        |keys: &Keys| allowed.long_tests || keys.has_value() || !keys.items.iter().any(is_long);
    let best = |steps: &[Step]| {
        let read = |goes_on| read(steps, before, allowed.copies, goes_on).filter(is_allowed);
        better(read(false), read(true))
    };
    let inside = || best(&into_groups::steps(steps)?);
    match best(steps) {
        Some(keys) if keys.has_value() => Some(keys),
        tests => better(tests, inside().filter(|keys| allowed.long_tests || keys.has_value())),
    }
}

/// Prefers a compared value, and then more tests.
fn better(first: Option<Keys>, second: Option<Keys>) -> Option<Keys> {
    let is_better = |second: &Keys| match &first {
        Some(first) if first.has_value() != second.has_value() => second.has_value(),
        Some(first) => second.steps > first.steps && !matches!(first.items[..], [.., Item::Or(_)]),
        None => true,
    };
    second.filter(is_better).or(first)
}

/// With `goes_on`, the elements that follow without a gap count as the choice's own.
fn read(steps: &[Step], before: &[Step], may_copy: bool, goes_on: bool) -> Option<Keys> {
    let (choice, following) = (steps[0].choice().filter(|_| !is_among_few(steps))?, &steps[1..]);
    let following = &following[..before_shadowing(following)];
    let closure = following.iter().take_while(|step| step.effect().is_some()).count();
    let mut reader = Reader::new(choice, before, may_copy, goes_on)?;
    let (mut items, read) = reader.read(following)?;
    drop_unread(&mut items);
    let reads = Item::all(&items).into_iter().flat_map(Item::reads);
    let inputs = reads.filter(|&slot| reader.origins.is_input(slot)).collect();
    // A guard that reads only earlier variables is not tied to the choice's closure, so that a later pass can move it.
    let closure = if may_copy && reader.guards.any_written_outer { 0 } else { closure };
    Some(Keys {
        items,
        inputs,
        steps: read,
        steps_in_closure: read.min(closure),
        is_one_closure: reader.indexed_steps <= closure,
        has_inner_loop: has_inner_loop(choice, &following[..reader.indexed_steps]),
    })
}

/// How many of these steps come before one that gives another meaning to a variable which they use.
fn before_shadowing(steps: &[Step]) -> usize {
    let mut used = Slots::new();
    let shadows = |step: &Step| {
        used.extend(step.reads());
        let shadows = step.any(&|step| {
            matches!(step.effect(), Some(Effect::Assign { to, value: Operation::Bind { .. } }) if used.contains(to))
        });
        used.extend(step.effect().into_iter().flat_map(Effect::writes));
        shadows
    };
    steps.iter().position(shadows).unwrap_or(steps.len())
}

fn has_inner_loop(choice: &Choice, following: &[Step]) -> bool {
    let is_ends = matches!(choice.method, Method::Run(RunStep::Ends));
    let mut rest = if is_ends { choice.parts.first().copied() } else { choice.rest() };
    following.iter().any(|step| match step.choice() {
        Some(next) if next.method.is("cons") && Some(next.atom) == rest => {
            rest = next.rest();
            false
        }
        Some(inner) => inner.method.is_of_collections() || inner.method.searches_tree(),
        None => step.any(&|inner| inner.choice().is_some()),
    })
}
