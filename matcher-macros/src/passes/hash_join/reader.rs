//! Reads the steps after a choice, and makes the items of a question of them.
//!
//! ```text
//! [.., a, .., Close { id: #(a.id), code }, ..] if *code > a.limit && is_fatal(code)
//!             └─ own ─┘   └─ key ─┘                └──── outer ────┘    └── late ──┘
//! ```
//!
//! A step is the element's **own** if it reads nothing but that element. The keys come from such steps, and an index
//! leaves the **outer** ones out. That lets more ways through, which only costs time. But a test that is left out may
//! be what makes a later step safe, as `x != 0` does for `1 / x`. So after one, a step that runs a user's code is
//! **late**: it runs only on a way where the search has got to it.

use super::items::{Item, Key, Target, actions, is_safe};
use super::origins::Origins;
use super::parts::{parts, unsought};
use super::segments;
use crate::analysis::flow::is_test;
use crate::analysis::sides::{self, split_guard};
use crate::steps::{Action, Choice, Effect, Expression, Operation, Slot, Slots, Step, Test, Value};
use crate::tree::{Method, RunStep};

/// How many keys or alternatives one question has at most. Each adds code, and after a few keys almost no other
/// element has the same hash.
const MOST_KEYS: usize = 8;

/// Where the reader stands among the elements of a slice pattern.
#[derive(Clone, Default)]
struct Position {
    /// After a split, the list whose head is the element.
    rest: Option<Slot>,
    /// The list after the elements so far, if it goes on to those.
    after: Option<Slot>,
    is_past_first: bool,
    /// Whether it is in the elements after one that has a key.
    is_past_keys: bool,
    is_past_closure: bool,
}

/// The tests so far that an index leaves out. Each may be what makes a later step safe.
#[derive(Clone, Default)]
pub struct Guards {
    /// Whether there has been such a test, or a key.
    any: bool,
    /// Whether one reads no part of the way, and whether that is a guard of the user's or a part of one.
    any_outer: bool,
    pub any_written_outer: bool,
    /// Whether one has no item. The items may then get to a step that the search does not.
    any_missing: bool,
}

impl Guards {
    fn note(&mut self, step: &Step, reads_way: bool) {
        self.any |= step.can_fail() || step.branches();
        self.any_outer |= !reads_way && step.effect().is_some_and(Effect::can_fail);
        self.any_written_outer |=
            !reads_way && matches!(step.test(), Some(Test::Guard { is_written: true, .. }));
    }
}

#[derive(Clone, Default)]
pub struct Reader<'a> {
    /// The steps that lead to the choice.
    before: &'a [Step],
    /// Whether an expression may be written in two closures.
    may_copy: bool,
    /// Whether the elements that follow without a gap count as the choice's own.
    goes_on: bool,
    pub origins: Origins,
    position: Position,
    pub guards: Guards,
    keys: usize,
    has_late_key: bool,
    /// That of the next late step. It is 0 once all are taken.
    late_bit: u8,
    /// How many steps the items stand for, apart from the late ones after a key.
    pub indexed_steps: usize,
}

impl<'a> Reader<'a> {
    /// None if no index can serve such a choice.
    pub fn new(choice: &Choice, before: &'a [Step], may_copy: bool, goes_on: bool) -> Option<Self> {
        let first = *choice.parts.first()?;
        // A constant key of a map is no reason for an index.
        let seeks_variable =
            choice.sought.as_ref().is_some_and(|key| !key.value.reads().is_empty());
        let (element, rest) = match &choice.method {
            Method::Entry if seeks_variable => (Some(first), None),
            Method::Run(RunStep::Element) => (Some(first), None),
            Method::Run(RunStep::Ends) => (None, Some(first)),
            method if method.takes_element() || method.searches_tree() => (Some(first), None),
            method if method.splits() && !method.is("rjoin") && choice.sought.is_none() => {
                (None, Some(choice.rest()?))
            }
            _ => return None,
        };
        let after = choice.rest().filter(|_| goes_on && matches!(choice.method, Method::Pick(_)));
        Some(Self {
            before,
            may_copy,
            goes_on,
            origins: Origins::new(choice, element),
            position: Position { rest, after, ..Position::default() },
            late_bit: 1,
            ..Self::default()
        })
    }

    /// The items up to the last that is of use, and how many steps they stand for.
    pub fn read(&mut self, steps: &[Step]) -> Option<(Vec<Item>, usize)> {
        let (mut items, mut useful, mut fork) = (Vec::new(), None, None);
        for (at, step) in steps.iter().enumerate() {
            self.position.is_past_closure |= step.effect().is_none();
            // The parts do not give all that the step does: not its bounds for later steps, nor a tuple that they divide.
            let parts = parts(steps, at);
            let given = parts.iter().flat_map(Step::writes).collect();
            self.origins.lose(&(&step.writes() - &given));
            if let Some(segment) = self.segment(step, &steps[at + 1..]) {
                items.push(Item::Segment(segment));
                continue;
            }
            for part in parts {
                if fork.is_none() {
                    fork = self.alternatives(&part).map(|branches| (branches, items.len(), at));
                }
                let part_can_fail = part.can_fail() || part.branches();
                let Some(item) = self.item(part, &mut items) else { continue };
                let is_useful = match &item {
                    Item::Own { step, .. } if self.keys == 0 => is_test(step),
                    // After a key, a choice could make the keys of an element unknown.
                    Item::Own { step, .. } => step.choice().is_none() && is_test(step),
                    Item::Late { action, .. } => action.effect.can_fail(),
                    other => matches!(other, Item::Key(_)),
                };
                if is_useful && !(item.is_late() && Item::has_key(&items)) {
                    self.indexed_steps = at + 1;
                }
                let is_late_action = matches!(item, Item::Late { .. });
                items.push(item);
                // The search may get to a late step before this item, and not to one after it.
                if !is_late_action
                    && part_can_fail
                    && items.iter().any(|it| it.bit() == Some(self.late_bit))
                {
                    self.late_bit <<= 1;
                }
                useful = is_useful.then_some((items.len(), at + 1)).or(useful);
            }
        }
        if let Some((branches, len, at)) = fork.filter(|_| self.keys == 0) {
            self.origins.written.extend(steps[at].writes());
            self.indexed_steps = at + 1;
            items.truncate(len);
            items.push(Item::Or(branches));
            return Some((items, at + 1));
        }
        let (len, read) = useful?;
        items.truncate(len);
        Some((items, read))
    }

    /// The `join` of a segment right after the choice, whose first part is then the choice's own.
    fn segment(&mut self, step: &Step, after: &[Step]) -> Option<Choice> {
        let join =
            step.choice().filter(|join| Some(join.atom) == self.position.rest && !self.goes_on)?;
        let segment = segments::bounded(join, self.before, after)?;
        let may_capture = segment.early_bounds().iter().any(|early| early.bounds.may_capture());
        (self.may_copy || !may_capture).then_some(())?;
        self.origins.written.extend(join.writes());
        self.origins.missing.insert(join.parts[1]);
        self.origins.own.insert(join.parts[0]);
        // The copy has more ways than the search may try.
        (self.position.rest, self.guards.any, self.guards.any_missing) = (None, true, true);
        Some(segment)
    }

    /// The items of each side of a `|` or a `||` that reads the element, if that comes before all keys.
    fn alternatives(&self, step: &Step) -> Option<Vec<Vec<Item>>> {
        (self.keys == 0 && !self.goes_on && !step.reads().is_disjoint(&self.origins.own))
            .then_some(())?;
        // The bit of a late step would not say in which branch the search has got to it.
        let read = |branch: &[Step]| Some(Self { late_bit: 0, ..self.clone() }.read(branch)?.0);
        let branches: Vec<_> = match step {
            Step::Or(all) if !step.is_once() => {
                all.iter().map(|it| read(it)).collect::<Option<_>>()?
            }
            _ => {
                let all = split_guard(step, sides::disjuncts).filter(|all| all.len() > 1)?;
                // The plain search may not get to a later side, so none of them may run code here.
                let side = |side: Step| {
                    read(&[side]).filter(|items| items.iter().all(Item::compares_paths))
                };
                all.into_iter().map(side).collect::<Option<_>>()?
            }
        };
        (branches.len() <= MOST_KEYS).then_some(branches)
    }

    fn item(&mut self, step: Step, earlier: &mut [Item]) -> Option<Item> {
        // Only the choice itself has computed its sought value by now.
        let is_sought = !self.position.is_past_closure && step.is_tied();
        let step = unsought(step);
        let actions = actions(&step);
        let effects = || actions.iter().flatten().map(|action| &action.effect);
        let may_copy = self.may_copy
            || !self.position.is_past_closure
            || !effects().filter_map(Effect::expression).any(Expression::may_capture);
        let may_be_own =
            may_copy && actions.is_some() && (!self.guards.any || effects().all(is_safe));
        let may_be_key = may_copy && !self.position.is_past_keys && self.keys < MOST_KEYS;
        let key = step.action().filter(|_| may_be_key).and_then(|it| self.key(it, is_sought));

        let (reads, writes) = (step.reads(), step.writes());
        let reads_way = !self.origins.is_outer(&reads);
        let is_constant = matches!(step.operation(), Some(Operation::InPlace));
        let reads_own = is_constant || (!reads.is_empty() && reads.is_subset(&self.origins.own));
        let cons = step.choice().filter(|choice| choice.method.is("cons"));
        self.origins.written.extend(&writes);
        self.origins.own.retain(|slot| !writes.contains(slot));

        if let Some(key) = key {
            (self.keys, self.guards.any) = (self.keys + 1, true);
            self.has_late_key |= key.late.is_some();
            Some(Item::Key(key))
        } else if let Some(next) = cons.filter(|cons| Some(cons.atom) == self.position.after) {
            self.origins.own.insert(next.parts[0]);
            (self.position.after, self.position.is_past_first, self.position.is_past_keys) =
                (next.rest(), true, self.keys > 0);
            Some(Item::Next(next.clone()))
        } else if let Some(head) = cons.filter(|cons| Some(cons.atom) == self.position.rest) {
            self.origins.own.insert(head.parts[0]);
            (self.position.rest, self.position.after) =
                (None, head.rest().filter(|_| self.goes_on));
            Some(Item::Own { step, is_guarded: self.guards.any })
        } else if may_be_own && reads_own {
            self.origins.own.extend(writes);
            Some(Item::Own { step, is_guarded: self.guards.any })
        } else {
            self.guards.note(&step, reads_way);
            let action = step.action().filter(|_| may_copy);
            action
                .and_then(|it| self.conditional(it, reads_way))
                .or_else(|| self.left_out(&step, earlier))
        }
    }

    /// An action as a late or an outer item, if the items so far lead to it as the search does.
    fn conditional(&mut self, action: &Action, reads_way: bool) -> Option<Item> {
        let (reads, writes) = (Slots::from_iter(action.effect.reads()), action.effect.writes());
        let may_repeat = match &action.effect {
            Effect::Assign { value, .. } => {
                value.only_binds()
                    || matches!(value, Operation::Evaluate { .. } | Operation::Position { .. })
            }
            effect => matches!(effect, Effect::Test(_) | Effect::Destructure { .. }),
        };
        (may_repeat && !self.guards.any_missing && reads.is_disjoint(&self.origins.missing))
            .then_some(())?;
        // The guards that `rules!` adds read the rewriter's state too.
        let is_added = matches!(action.effect, Effect::Test(Test::Guard { is_written: false, .. }));
        if self.origins.is_of_element(&action.effect.reads()) && !is_added && self.late_bit != 0 {
            self.origins.late.extend(writes);
            return Some(Item::Late { action: action.clone(), bit: self.late_bit });
        }
        self.origins.outer.extend(writes.iter().filter(|_| !reads_way));
        Some(Item::Outer { action: action.clone(), reads_way })
    }

    /// A step that a question has no copy of. If it takes a later element, an item can still tell whether there is one.
    fn left_out(&mut self, step: &Step, earlier: &mut [Item]) -> Option<Item> {
        let is_known = step.reads().is_disjoint(&self.origins.missing);
        self.origins.missing.extend(step.writes());
        let is_item = |it: &&Choice| it.method.takes_element() || it.method.is("nil");
        match (
            step.choice().filter(is_item).filter(|_| !self.guards.any_missing),
            earlier.last_mut(),
        ) {
            (Some(next), Some(Item::Ahead(choices)))
                if choices.iter().any(|it| it.rest() == Some(next.atom)) =>
            {
                choices.push(next.plain())
            }
            (Some(next), _) if is_known => return Some(Item::Ahead(vec![next.plain()])),
            _ => self.guards.any_missing |= step.can_fail() || step.branches(),
        }
        None
    }

    fn key(&self, Action { effect, span }: &Action, is_sought: bool) -> Option<Key> {
        let (target, value, is_late) = match effect {
            Effect::Test(Test::Equals { atom, value, .. })
                if self.origins.is_of_element(&[*atom]) =>
            {
                // A constant is the same for each lookup, so its test is the element's own.
                let is_constant = value.reads().is_empty() && value.is_inert();
                (!is_constant && self.origins.is_outer(&value.reads())).then(|| {
                    (Target::Atom(*atom), value.clone(), self.origins.late.contains(atom))
                })?
            }
            Effect::Test(Test::Guard { condition, .. }) => {
                let [left, right] = sides::compared(condition)?;
                let is_key = |side: &Expression| self.origins.is_of_element(&side.reads());
                let is_left = is_key(&left);
                let (key, value) = if is_left { (left, right) } else { (right, left) };
                let is_late = (self.guards.any && !sides::is_path(&key))
                    || key.reads().iter().any(|slot| self.origins.late.contains(slot));
                let fits = is_key(&key)
                    && !value.variables.is_empty()
                    && self.origins.is_outer(&value.reads());
                fits.then_some((Target::Side(key, is_left), Value::Computed(value), is_late))?
            }
            _ => return None,
        };
        (!is_late || (!self.has_late_key && self.late_bit != 0)).then_some(())?;
        let is_path = matches!(&value, Value::Computed(value) if sides::is_path(value));
        let is_at_once = is_sought || value.is_inert() || (is_path && !self.guards.any_outer);
        let is_bound = value.reads().iter().any(|slot| self.origins.outer.contains(slot));
        // In an unordered collection, no way gets to a later element's value.
        let is_at_once = is_at_once && !self.position.is_past_first && !is_late && !is_bound;
        (is_at_once || !self.guards.any_missing).then_some(Key {
            target,
            value,
            is_at_once,
            late: is_late.then_some(self.late_bit),
            span: *span,
        })
    }
}
