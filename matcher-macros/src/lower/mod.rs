//! From the pattern tree to the plain search, by Egison's reduction rules.
//!
//! A **matching atom** is a pattern, a matcher and a target. A **matching state** is a stack of
//! atoms and the bindings so far. A **reduction rule** pops the top atom, and leads to the next
//! states: none, one or many. A state with an empty stack is a result.
//!
//! ```text
//! [x, #x] as M on T                    the constructor rule: one state for each way
//!   x as E on t1;  [#x] as M on T1     the variable rule
//!   [#x] as M on T1,  where x = t1     …
//! ```
//!
//! Patterns are known at build time, so the stack is too. This stage applies the rules to it once,
//! with slots standing for matchers and targets, and writes down the steps that remain for run time.
//! It knows no shortcut, and checks the scopes on the way.

mod branches;
mod copies;
mod holes;
mod items;
mod lazy_runs;
mod maps;
mod rules;
mod runs;
mod scope;
mod trace;

use std::collections::{BTreeMap, VecDeque};

use proc_macro2::{Ident, Span};
use syn::Result;

use self::branches::Deferred;
use self::holes::Owner;
use self::scope::Variables;
use crate::steps::{BodyVariable, Effect, Operation, Search, Slot, Slots, Step, Test};
use crate::tree::{Arm, Mode, Note, Pattern};

#[derive(Clone, Copy)]
struct MatchingAtom<'p> {
    pattern: &'p Pattern,
    /// Where its matcher and its target will be.
    slot: Slot,
    /// Below a `&`: the slot that says whether the target stands for a value to be copied.
    place: Option<Slot>,
}

impl<'p> MatchingAtom<'p> {
    fn new(pattern: &'p Pattern, slot: Slot) -> Self {
        Self { pattern, slot, place: None }
    }
}

#[derive(Default)]
struct MatchingState<'p> {
    /// The atoms below the one that is being reduced, bottom first.
    stack: Vec<MatchingAtom<'p>>,
    /// The atoms that `later` has moved below all those.
    deferred: VecDeque<Deferred<'p>>,
    variables: Variables,
}

struct Lowering<'p> {
    state: MatchingState<'p>,
    steps: Vec<Step>,
    slots: usize,
    /// The enclosing loops, `then`s and `!`s, outermost first.
    owners: Vec<Owner>,
    /// The atoms whose targets are known to need no opening.
    opened: Slots,
    /// The lists that count as following a gap though their own block has none: in a `once`, and in a scan with a guard.
    after_gaps: Slots,
    /// The targets of the enclosing slices that have positions.
    origins: Vec<Slot>,
    /// Where the enclosing groups leave their rests.
    ends: Vec<Slot>,
    /// For an element that has an `after`, the slot of the one before it.
    previous: BTreeMap<Slot, Slot>,
    /// Whether a form may be lowered as another that means the same, and that Memo knows.
    may_respell: bool,
    /// The first slot of the innermost repetition of a run or a loop, after the item of a `for`, or 0.
    repetition_start: usize,
    is_in_alternative: bool,
    notes: Vec<(Note, Slot)>,
    logging: Logging,
    has_logged: bool,
}

/// What an arm records of itself, for people to read.
#[derive(Clone, Copy, PartialEq)]
pub enum Logging {
    Nothing,
    /// The text of each `|` and `!`.
    Labels,
    States,
}

pub fn arm(arm: &Arm, logging: Logging, mode: Mode, may_respell: bool) -> Result<Search> {
    let mut lowering = Lowering {
        state: MatchingState::default(),
        steps: Vec::new(),
        slots: Slot::LINE.0 + 1,
        owners: Vec::new(),
        opened: Slots::new(),
        after_gaps: Slots::new(),
        origins: Vec::new(),
        ends: Vec::new(),
        previous: BTreeMap::new(),
        may_respell,
        repetition_start: 0,
        is_in_alternative: false,
        notes: Vec::new(),
        logging,
        has_logged: false,
    };
    lowering.declare_notes(&arm.notes);
    let rest = match mode {
        Mode::Scan => Some(lowering.scan(arm)?),
        _ => lowering.reduce(&arm.pattern, Slot::ROOT).map(|()| None)?,
    };
    lowering.reduce_deferred()?;
    for condition in &arm.guard {
        lowering.condition(condition, true)?;
        lowering.reduce_deferred()?;
    }
    lowering.log_end("✓ match");
    let notes = lowering.finish_notes();
    let (mut body, read) = lowering.state.variables.finish(&arm.body, &arm.moved);
    body.extend(notes);
    body.extend(rest.map(|slot| BodyVariable {
        name: Ident::new("__rest", Span::mixed_site()),
        slot,
        mutability: None,
    }));
    Ok(Search { steps: lowering.steps, body, read, slots: lowering.slots })
}

impl<'p> Lowering<'p> {
    /// Reduces an atom, and all that it pushes.
    fn reduce(&mut self, pattern: &'p Pattern, slot: Slot) -> Result<()> {
        self.reduce_atom(MatchingAtom::new(pattern, slot))
    }

    fn reduce_atom(&mut self, atom: MatchingAtom<'p>) -> Result<()> {
        self.log_atom(atom);
        self.apply_rule(atom)
    }

    /// Pushes atoms on the stack, and reduces them in order.
    fn reduce_all(
        &mut self,
        patterns: &'p [Pattern],
        slots: &[Slot],
        place: Option<Slot>,
    ) -> Result<()> {
        let atoms = patterns.iter().zip(slots).map(|(pattern, &slot)| MatchingAtom {
            pattern,
            slot,
            place,
        });
        self.state.stack.extend(atoms.clone().rev());
        for atom in atoms {
            self.state.stack.pop();
            self.reduce_atom(atom)?;
        }
        Ok(())
    }

    fn fresh(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots - 1)
    }

    fn fresh_many(&mut self, count: usize) -> Vec<Slot> {
        (0..count).map(|_| self.fresh()).collect()
    }

    fn act(&mut self, effect: Effect, span: Span) {
        self.steps.push(Step::act(effect, span));
    }

    fn test(&mut self, test: Test, span: Span) {
        self.act(Effect::Test(test), span);
    }

    fn assign(&mut self, to: Slot, value: Operation, span: Span) {
        self.act(Effect::Assign { to, value }, span);
    }

    /// Assigns to a new slot.
    fn compute(&mut self, value: Operation, span: Span) -> Slot {
        let to = self.fresh();
        self.assign(to, value, span);
        to
    }

    /// The steps that `lower` adds, kept apart from the others.
    fn block(&mut self, lower: impl FnOnce(&mut Self) -> Result<()>) -> Result<Vec<Step>> {
        let outer = std::mem::take(&mut self.steps);
        lower(self)?;
        Ok(std::mem::replace(&mut self.steps, outer))
    }
}
