//! Tells a `join` how many elements its two parts need, and which part is never looked at.
//!
//! In `[front @ .., _, _]` the rest has exactly two elements, so one split of a list is enough.
//!
//! A bound such as `..(n - 1)` is used only if it can be computed before the choice. That is so if
//! computing it has no effect and cannot panic, or if no test stands between the choice and the bound.

use std::collections::BTreeMap;

use super::value_lengths;
use crate::steps::{
    Action, Choice, EarlyBounds, Effect, Expression, Hints, LengthSum, Operation, Slot, Slots,
    Step, Test, Value, needs,
};
use crate::tree::Method;

/// `slots` counts the slots in use. `may_copy` says whether an expression may be written twice:
/// under `move`, both would take its captures.
pub fn hint(steps: &mut Vec<Step>, slots: &mut usize, may_copy: bool) {
    // An earlier `join` may take the step that computes some bounds.
    let computed = |step: &Step| match step.effect()? {
        Effect::Assign { to, value: Operation::Bounds { bounds } } => Some((*to, bounds.clone())),
        _ => None,
    };
    let all_bounds = BTreeMap::from_iter(steps.iter().filter_map(computed));
    for at in 0.. {
        let Some([step, following @ ..]) = steps.get(at..) else { return };
        let Step::Choose(choice) = step else { continue };
        let (true, &[prefix, rest]) = (choice.method.splits(), choice.parts.as_slice()) else {
            continue;
        };
        let hints = LengthFinder { choice, following, slots, may_copy, early: Vec::new() }.hints(
            prefix,
            rest,
            &all_bounds,
        );
        let is_moved = |slot| hints.early_bounds.iter().any(|early| early.to == slot);
        steps.retain(
            |step| !matches!(step.effect(), Some(&Effect::Assign { to, .. }) if is_moved(to)),
        );
        if let Step::Choose(choice) = &mut steps[at] {
            choice.hints = Some(hints);
        }
    }
}

/// Past so many elements, the search of a short collection is worth planning too.
const ELEMENTS_OF_A_SHORT_SLICE: usize = 8;

/// Tells the first `cons` of a slice like `[x, #x, y]` how many elements it can use up. In a larger
/// multiset, the plain search would try every three. In one that is too small for a long slice, it would try each order.
pub fn limit(steps: &mut [Step]) {
    for at in 0..steps.len() {
        let Some(&Choice { ref method, atom, .. }) = steps[at].choice() else { continue };
        let is_rest =
            steps[..at].iter().filter_map(Step::choice).any(|earlier| earlier.rest() == Some(atom));
        let is_first = method.takes_element() && !is_rest;
        let LengthSum { min, max, segments } =
            if is_first { shape(&steps[at..], atom, &mut |_| None) } else { continue };
        let max = max.filter(|&max| max > 1 && segments.is_empty());
        let min = if min > ELEMENTS_OF_A_SHORT_SLICE { min } else { 0 };
        if let Some(choice) = steps[at].choice_mut().filter(|_| min > 0 || max.is_some()) {
            choice.length = Some(LengthSum { min, max, segments: Vec::new() });
        }
    }
}

fn most(steps: &[Step], atom: Slot) -> Option<usize> {
    let LengthSum { max, segments, .. } = shape(steps, atom, &mut |_| None);
    max.filter(|_| segments.is_empty())
}

/// Whether the first step takes an element out of a collection that matches only if it is short.
pub fn is_among_few(steps: &[Step]) -> bool {
    let choice = steps.first().and_then(Step::choice).filter(|choice| choice.method.is("cons"));
    choice
        .and_then(|choice| most(steps, choice.atom))
        .is_some_and(|most| most <= ELEMENTS_OF_A_SHORT_SLICE)
}

/// Reads the steps that follow one `join`.
struct LengthFinder<'a> {
    choice: &'a Choice,
    following: &'a [Step],
    slots: &'a mut usize,
    may_copy: bool,
    early: Vec<EarlyBounds>,
}

impl LengthFinder<'_> {
    fn hints(mut self, prefix: Slot, rest: Slot, all_bounds: &BTreeMap<Slot, Expression>) -> Hints {
        let written = self.following.iter().find_map(|step| match step.test() {
            Some(&Test::HasLength { atom, bounds }) if atom == prefix => Some(bounds),
            _ => None,
        });
        let (following, read) = (self.following, needs(self.following, &Slots::new()));
        let mut segment = |bounds| self.segment(bounds);
        let (length, of_prefix, of_rest) = (
            written.and_then(&mut segment).unwrap_or_default(),
            shape(following, prefix, &mut segment),
            shape(following, rest, &mut segment),
        );
        // The ways seek a single value themselves.
        let is_sought =
            |step: &Step| matches!(step.test(), Some(&Test::Equals { atom, .. }) if atom == prefix);
        let has_one_value = following.iter().any(is_sought);
        Hints {
            length,
            written: written.and_then(|slot| all_bounds.get(&slot).cloned()),
            prefix: if has_one_value { of_prefix } else { self.by_values(prefix, of_prefix) },
            rest: self.by_values(rest, of_rest),
            ignores_prefix: !read.contains(&prefix),
            ignores_rest: !read.contains(&rest),
            early_bounds: self.early,
        }
    }

    /// The shape of a part, if it is made of values and has no other bound.
    fn by_values(&mut self, part: Slot, shape: LengthSum) -> LengthSum {
        let is_known = |bounds: &Expression| self.may_copy || bounds.is_inert();
        let bounds = shape.max.is_none().then(|| value_lengths::bounds(self.following, part));
        let Some(bounds) = bounds.flatten().filter(is_known) else { return shape };
        let (to, span) = (Slot(std::mem::replace(self.slots, *self.slots + 1)), self.choice.span);
        self.early.push(EarlyBounds { to, bounds, after_elements: 0, is_of_values: true, span });
        LengthSum { segments: vec![to], ..exactly(0) }
    }

    /// The shape of a segment with the bounds in this slot, if they can be had before the choice.
    fn segment(&mut self, slot: Slot) -> Option<LengthSum> {
        let in_slot = |slot| Some(LengthSum { segments: vec![slot], ..exactly(0) });
        let computed = self.following.iter().enumerate().find_map(|(at, step)| match step {
            Step::Act(Action {
                effect: Effect::Assign { to, value: Operation::Bounds { bounds } },
                span,
            }) if *to == slot => Some((&self.following[..at], bounds, *span)),
            _ => None,
        });
        let is_early = self.early.iter().any(|early| early.to == slot);
        let Some((between, bounds, span)) = computed.filter(|_| !is_early) else {
            return in_slot(slot);
        };
        let varying: Slots = between.iter().flat_map(Step::writes).collect();
        if bounds.reads().iter().any(|read| varying.contains(read)) {
            return None;
        }
        let after_elements = if bounds.is_inert() { 0 } else { self.elements_in(between)? };
        let to = match after_elements {
            0 => slot,
            _ if self.may_copy => Slot(std::mem::replace(self.slots, *self.slots + 1)),
            _ => return None,
        };
        let bounds = bounds.clone();
        self.early.push(EarlyBounds { to, bounds, after_elements, is_of_values: false, span });
        in_slot(to)
    }

    /// How many elements these steps take from the choice's rest, if nothing else can stop them.
    fn elements_in(&self, steps: &[Step]) -> Option<usize> {
        let (mut rest, mut count) = (self.choice.parts[1], 0);
        for step in steps.iter().filter(|step| step.can_fail()) {
            let Step::Choose(Choice { method, atom, parts, .. }) = step else { return None };
            if *atom != rest || !(method.splits() || method.takes_element()) {
                return None;
            }
            (rest, count) = (*parts.get(1)?, count + usize::from(method.takes_element()));
        }
        Some(count)
    }
}

fn exactly(count: usize) -> LengthSum {
    LengthSum { min: count, max: Some(count), segments: Vec::new() }
}

fn sum(left: LengthSum, right: LengthSum) -> LengthSum {
    let max = left.max.zip(right.max).map(|(left, right)| left + right);
    LengthSum { min: left.min + right.min, max, segments: [left.segments, right.segments].concat() }
}

/// How many elements the collection in `slot` must have for these steps to pass.
fn shape(
    steps: &[Step],
    slot: Slot,
    segment: &mut dyn FnMut(Slot) -> Option<LengthSum>,
) -> LengthSum {
    let demands = steps.iter().enumerate().filter_map(|(at, step)| match step {
        Step::Choose(Choice { method, atom, parts, .. }) if *atom == slot => {
            let mut of = |part| shape(&steps[at + 1..], part, segment);
            match (method, parts.as_slice()) {
                (_, []) if method.is("nil") => Some(exactly(0)),
                (_, &[_, rest]) if method.is("cons") => Some(sum(exactly(1), of(rest))),
                (_, &[init, _]) if method.is("snoc") => Some(sum(exactly(1), of(init))),
                (Method::Pick(_), &[_, rest]) => {
                    Some(sum(LengthSum { max: None, ..exactly(1) }, of(rest)))
                }
                (_, &[prefix, rest]) if method.splits() => Some(sum(of(prefix), of(rest))),
                _ => None,
            }
        }
        Step::Act(Action { effect: Effect::Test(test), .. }) => match test {
            Test::HasLength { atom, bounds } if *atom == slot => segment(*bounds),
            Test::Equals { atom, value: Value::Computed(value), .. } if *atom == slot => {
                let syn::ExprArray { elems, .. } = syn::parse2(value.tokens.clone()).ok()?;
                Some(exactly(elems.len()))
            }
            _ => None,
        },
        Step::Or(branches) if step.reads().contains(&slot) => {
            let shapes: Vec<LengthSum> =
                branches.iter().map(|branch| shape(branch, slot, &mut |_| None)).collect();
            let min = shapes.iter().map(|shape| shape.min).min()?;
            let max = shapes.iter().try_fold(0, |max, shape| Some(shape.max?.max(max)));
            Some(LengthSum { min, max, segments: Vec::new() })
        }
        _ => None,
    });
    demands.max_by_key(|shape| (shape.max.is_some(), shape.min)).unwrap_or_default()
}
