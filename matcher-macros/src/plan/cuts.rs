//! Cut: a gap gives up once a later gap has found nothing in all of its rest.
//!
//! In `[.., 'a', .., 'b', ..]` each later `'a'` leaves a suffix of the first one's rest. So if that
//! has no `'b'`, none has. A cut gap is a dead end in turn, and k gaps take k scans and not nᵏ.
//!
//! That holds for the steps which read nothing that was bound since the first gap, and if all that
//! lies between the two has a fixed length.

use syn::Expr;

use super::dead_ends::{Link, Region, ends, inputs, listeners, varying};
use crate::steps::{Choice, Effect, Shape, Slot, Slots, Step, Test};
use crate::tree::Method;

pub fn regions(steps: &[Step]) -> Vec<Region> {
    (0..steps.len()).filter_map(|at| region(steps, at)).collect()
}

fn region(steps: &[Step], at: usize) -> Option<Region> {
    let choice = steps[at].choice().filter(|choice| is_gap(steps, choice))?;
    let link = |earlier: &Choice| link(steps, earlier);
    let all = listeners(steps, at, Slots::new(), link);
    let &(anchor, _) = all
        .iter()
        .find(|(_, link)| *link == Link::LastRest)
        .or_else(|| all.iter().find(|(_, link)| *link == Link::NotAtAll))?;
    let mut tainted: Slots = steps[anchor..at].iter().flat_map(varying).collect();
    let prefix = choice.parts.first().copied().filter(|_| choice.method.splits());
    tainted.extend(prefix);
    // A shorter suffix has no split with a long enough prefix that this one lacks.
    let is_least_length = |step: &Step| matches!(step.effect(), Some(&Effect::Test(Test::HasLength { atom, bounds })) if Some(atom) == prefix && is_open_ended(steps, bounds));
    let end = ends(steps, at, tainted, is_least_length)
        .into_iter()
        .rfind(|&end| !is_least_length(&steps[end - 1]))?;
    let listeners = listeners(steps, at, inputs(steps, at, end), link);
    listeners.iter().any(|&(at, _)| at == anchor).then_some(Region {
        choice: at,
        end,
        is_of_gap: true,
        listeners,
    })
}

/// Whether its ways skip any number of elements.
fn is_gap(steps: &[Step], choice: &Choice) -> bool {
    let is_unbounded = |shape: &Shape| {
        shape.max.is_none() || shape.segments.iter().any(|&bounds| is_open_ended(steps, bounds))
    };
    match &choice.method {
        Method::Pick(_) => true,
        method if !method.splits() || method.is("rjoin") || choice.sought.is_some() => false,
        _ => choice
            .hints
            .as_ref()
            .is_some_and(|hints| is_unbounded(&hints.length) && is_unbounded(&hints.prefix)),
    }
}

fn written(steps: &[Step], bounds: Slot) -> Option<Expr> {
    let early = steps
        .iter()
        .filter_map(Step::choice)
        .flat_map(Choice::early_bounds)
        .find(|early| early.to == bounds)?;
    syn::parse2(early.bounds.tokens.clone()).ok()
}

fn is_open_ended(steps: &[Step], bounds: Slot) -> bool {
    matches!(written(steps, bounds), Some(Expr::Range(range)) if range.end.is_none())
}

/// The runtime checks that a segment which looks fixed is.
fn link(steps: &[Step], earlier: &Choice) -> Option<(Link, Vec<Slot>)> {
    let is_number = |&bounds: &Slot| !matches!(written(steps, bounds), Some(Expr::Range(_)) | None);
    let looks_fixed = earlier.sought.is_some()
        || earlier.hints.as_ref().is_some_and(|hints| {
            hints.length.segments.iter().any(is_number)
                || (hints.prefix.max == Some(hints.prefix.min) && hints.prefix.segments.is_empty())
        });
    match &earlier.method {
        method if method.is("cons") => Some((Link::Rest, Vec::new())),
        method if method.is("join") && looks_fixed => Some((
            Link::Rest,
            earlier.reads().into_iter().filter(|&slot| slot != earlier.atom).collect(),
        )),
        method if method.is("rjoin") => None,
        method => (method.splits() || method.takes_element()).then(|| (Link::LastRest, Vec::new())),
    }
}
