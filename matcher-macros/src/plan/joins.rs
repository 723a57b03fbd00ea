//! Join: lets a choice below another one look its values up, once it has scanned for long enough.
//!
//! In `[.., Open(id), .., Close { id: #id }, ..]` the second element has a value at a fixed place,
//! which reads nothing of that element. Such values are the fields of a **key**. Their tests report
//! them to the runtime, and a copy of the steps that lead to them gives any element's key.
//!
//! The tests must be in the choice's own closure. Those behind another choice, as in `neg(#x)` or
//! `[front @ .., #x, ..]`, are made early, by a look ahead.

use super::lengths::is_among_few;
use crate::steps::{
    Action, Choice, Effect, Field, Join, Operation, Slot, Slots, Step, Test, Timing, Value,
};
use crate::tree::Method;

/// How many fields a key may have, and how many joins an arm. The runtime has a bit for each.
const FIELDS: usize = 6;
const SITES: u32 = u64::BITS;

pub struct Joins {
    /// As in `lengths`.
    pub may_copy: bool,
    /// Among many arms, literals alone are not worth a closure.
    pub is_one_of_many: bool,
    pub sites: u32,
}

impl Joins {
    /// `is_below` says whether the block may run more than once.
    pub fn mark(&mut self, steps: &mut Vec<Step>, mut is_below: bool) {
        for at in 0.. {
            let Some(step) = steps.get_mut(at) else { return };
            let is_loop = matches!(step, Step::Repeat(_));
            let branches = is_loop || matches!(step, Step::Choose(_) | Step::Or(_));
            step.blocks_mut().iter_mut().for_each(|block| self.mark(block, is_below || is_loop));
            if is_below && self.sites < SITES && !is_among_few(&steps[at..]) {
                self.join(steps, at);
            }
            is_below |= branches;
        }
    }

    fn join(&mut self, steps: &mut Vec<Step>, at: usize) -> Option<()> {
        let (choice, following) = (steps[at].choice()?, &steps[at + 1..]);
        let mut reader = Reader::new(choice, self.may_copy)?;
        following.iter().enumerate().try_for_each(|(at, step)| reader.read(at, step));
        let &(last, ..) = reader.keys.last()?;
        let ahead = reader.ahead.filter(|&ahead| ahead < last);
        let is_whole =
            matches!(reader.keys[..], [(_, atom, _)] if atom == choice.parts[0]) && ahead.is_none();
        let is_constant = reader.keys.iter().all(|(.., value)| matches!(value, Value::Literal(_)));
        if is_constant && !is_whole && (self.is_one_of_many || ahead.is_some()) {
            return None;
        }
        let path = reader.path.iter().filter(|&&at| at < last && !is_whole);
        let field = |(at, atom, value): &(usize, Slot, Value)| {
            let timing = match following[*at].effect() {
                Some(Effect::Test(Test::Equals { is_sought: true, .. }))
                    if ahead.is_none_or(|ahead| *at < ahead) =>
                {
                    Timing::Sought
                }
                // Behind a constructor that is not entered, no element would have this field.
                _ if following[..*at]
                    .iter()
                    .filter_map(Step::choice)
                    .any(|inner| inner.atom != choice.parts[1]) =>
                {
                    Timing::WhenCompared
                }
                _ if value.is_inert() => Timing::AtOnce,
                _ => Timing::WhenCompared,
            };
            Field { atom: *atom, value: value.clone(), timing }
        };
        let join = Join {
            site: self.sites,
            reads: reader.keys.iter().flat_map(|(.., value)| value.reads()).collect(),
            path: path.map(|&at| plain(&following[at])).collect(),
            fields: reader.keys.iter().map(field).collect(),
        };
        let (span, mut marked) = (choice.span, following[..=last].to_vec());
        let in_place = ahead.unwrap_or(marked.len());
        marked[in_place..].iter_mut().for_each(|step| *step = plain(step));
        for (number, &(at, ..)) in reader.keys.iter().enumerate() {
            if let Step::Act(Action { effect: Effect::Test(Test::Equals { field, .. }), .. }) =
                &mut marked[at]
            {
                *field = Some((number, join.fields[number].timing));
            }
        }
        let early = marked.split_off(in_place);
        marked.extend(ahead.map(|_| Step::Act(Action { effect: Effect::LookAhead(early), span })));
        steps.splice(at + 1..at + 1 + in_place, marked);
        steps[at].choice_mut()?.join = Some(join);
        self.sites += 1;
        Some(())
    }
}

/// The step without the notes of any pass.
fn plain(step: &Step) -> Step {
    let mut step = step.clone();
    match &mut step {
        Step::Choose(choice) => *choice = choice.plain(),
        Step::Act(Action { effect: Effect::Test(Test::Equals { is_sought, .. }), .. }) => {
            *is_sought = false
        }
        _ => {}
    }
    step
}

/// Reads the steps after one choice, for as long as they could be in its closure.
struct Reader {
    /// The atoms at fixed places in the element.
    parts: Slots,
    /// After a split, the atom whose head is the element.
    rest: Option<Slot>,
    /// All that differs from one way to the next.
    varying: Slots,
    may_copy: bool,
    /// The first step that would end the closure.
    ahead: Option<usize>,
    /// The steps that make `parts`.
    path: Vec<usize>,
    keys: Vec<(usize, Slot, Value)>,
}

impl Reader {
    fn new(choice: &Choice, may_copy: bool) -> Option<Self> {
        let &[first, rest] = choice.parts.as_slice() else { return None };
        let (parts, rest) = match &choice.method {
            method if method.takes_element() => (Slots::from([first]), None),
            method if method.splits() && !method.is("rjoin") && choice.sought.is_none() => {
                (Slots::new(), Some(rest))
            }
            _ => return None,
        };
        let varying = choice.writes().into_iter().collect();
        Some(Self {
            parts,
            rest,
            varying,
            may_copy,
            ahead: None,
            path: Vec::new(),
            keys: Vec::new(),
        })
    }

    fn read(&mut self, at: usize, step: &Step) -> Option<()> {
        if step.effect().is_none() {
            self.ahead.get_or_insert(at);
        }
        if self.ahead.is_some() && !self.can_be_early(step) {
            return None;
        }
        let is_on_parts = !step.reads().is_empty() && step.reads().is_subset(&self.parts);
        match (step, step.effect()) {
            (Step::Choose(choice), _)
                if self.rest == Some(choice.atom) && choice.method.is("cons") =>
            {
                self.parts.insert(*choice.parts.first()?);
                self.path.push(at);
            }
            (Step::Choose(choice), _) if !self.parts.contains(&choice.atom) => return None,
            (Step::Choose(_), _) => self.extend_path(at, step),
            (
                _,
                Some(
                    Effect::Destructure { .. }
                    | Effect::Assign {
                        value: Operation::Copy { .. } | Operation::Place { .. }, ..
                    },
                ),
            ) if is_on_parts => self.extend_path(at, step),
            (_, Some(Effect::Test(Test::Equals { atom, value, .. })))
                if self.parts.contains(atom)
                    && self.keys.len() < FIELDS
                    && value.reads().iter().all(|slot| !self.varying.contains(slot)) =>
            {
                self.keys.push((at, *atom, value.clone()));
            }
            _ => {}
        }
        self.varying.extend(step.writes());
        Some(())
    }

    fn extend_path(&mut self, at: usize, step: &Step) {
        self.parts.extend(step.writes());
        self.path.push(at);
    }

    /// Whether a look ahead can hold a copy of it.
    fn can_be_early(&self, step: &Step) -> bool {
        let only_tests = |block: &Vec<Step>| {
            block.iter().all(|step| {
                matches!(step.effect(), Some(Effect::Test(_) | Effect::Destructure { .. }))
                    && self.can_be_early(step)
            })
        };
        match step {
            Step::Choose(Choice { method: method @ Method::Named(name), .. }) => {
                !method.splits() && !name.to_string().starts_with("anywhere") && name != "snoc"
            }
            Step::Or(_) | Step::Not(_) => step.blocks().iter().all(only_tests),
            Step::Act(Action { effect, .. }) => {
                let is_simple = match effect {
                    Effect::Test(_) | Effect::Destructure { .. } => true,
                    Effect::Assign { value, .. } => matches!(
                        value,
                        Operation::Bind { .. }
                            | Operation::Copy { .. }
                            | Operation::Place { .. }
                            | Operation::InPlace
                            | Operation::Borrowed { .. }
                            | Operation::Range { .. }
                            | Operation::Position { .. }
                            | Operation::Evaluate { .. }
                    ),
                    Effect::NextItem { .. } | Effect::Unwrap { .. } | Effect::LookAhead(_) => false,
                };
                is_simple && (self.may_copy || !captures(&plain(step)))
            }
            Step::Choose(_) | Step::Repeat(_) | Step::Seam | Step::Milestone(_) => false,
        }
    }
}

fn captures(step: &Step) -> bool {
    step.effect().and_then(Effect::expression).is_some_and(|expression| expression.may_capture())
}
