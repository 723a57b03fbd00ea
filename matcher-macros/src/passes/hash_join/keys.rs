//! Which of the steps after a choice lead to its keys.
//!
//! A step is the element's **own** if it reads nothing but that element. The keys come from those steps
//! alone, and the other steps are left out. That lets more ways through, which only costs time. But a test
//! that is left out may be a **guard** of what follows, as `x != 0` is of `1 / x`. So no expression of the
//! user's is run after one, except as a **late step**: on a way where the search has got to it.

use super::items::{Item, Key, Target, actions, drop_unread, is_safe};
use super::parts::{parts, unsought};
use super::{first_element, segments};
use crate::analysis::flow::is_test;
use crate::analysis::lengths::is_among_few;
use crate::analysis::sides::{self, split_guard};
use crate::steps::{Action, Choice, Effect, Expression, Operation, Slot, Slots, Step, Test, Value};
use crate::tree::{Method, RunStep};

/// How many keys or alternatives one question has at most. Each adds code, and after a few keys almost no other
/// element has the same hash.
const MOST_KEYS: usize = 8;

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
    let inside = || best(&first_element::steps(steps)?);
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
    let mut reader = KeyFinder {
        before,
        own: Slots::new(),
        late: Slots::new(),
        outer: Slots::new(),
        late_bit: 1,
        has_late_key: false,
        varying: choice.writes().into_iter().collect(),
        missing: Slots::new(),
        rest: None,
        after: None,
        goes_on,
        is_past_first: false,
        may_have_key: true,
        may_copy,
        is_in_closure: true,
        is_guarded: false,
        is_value_guarded: false,
        has_outer_guard: false,
        is_whole: true,
        keys: 0,
        indexed_steps: 0,
    };
    match &choice.method {
        Method::Pick(_) if goes_on => {
            reader.after = choice.rest();
            reader.own.insert(choice.parts[0])
        }
        method if method.takes_element() => reader.own.insert(choice.parts[0]),
        // A constant key is no reason for an index.
        Method::Entry
            if choice.sought.as_ref().is_some_and(|key| !key.value.reads().is_empty()) =>
        {
            reader.own.insert(choice.parts[0])
        }
        method if method.searches_tree() => reader.own.insert(*choice.parts.first()?),
        method if method.splits() && !method.is("rjoin") && choice.sought.is_none() => {
            reader.rest.replace(choice.rest()?).is_none()
        }
        Method::Run(RunStep::Element) => reader.own.insert(choice.parts[0]),
        Method::Run(RunStep::Ends) => reader.rest.replace(choice.parts[0]).is_none(),
        _ => return None,
    };
    let (mut items, read) = reader.read(following)?;
    drop_unread(&mut items);
    let inputs = Item::all(&items)
        .into_iter()
        .flat_map(Item::reads)
        .filter(|slot| !reader.varying.contains(slot) && !reader.own.contains(slot))
        .collect();
    // A guard that reads only earlier variables is not tied to the choice's closure, so that a later pass can move it.
    let closure = if may_copy && reader.has_outer_guard { 0 } else { closure };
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
            (rest = next.rest(), false).1
        }
        Some(inner) => inner.method.is_of_collections() || inner.method.searches_tree(),
        None => step.any(&|inner| inner.choice().is_some()),
    })
}

impl Keys {
    pub fn has_value(&self) -> bool {
        Item::has_key(&self.items)
    }
}

#[derive(Clone)]
struct KeyFinder<'a> {
    /// The steps that lead to the choice.
    before: &'a [Step],
    own: Slots,
    /// What late steps bind, and what those bind that read nothing of the way.
    late: Slots,
    outer: Slots,
    /// That of the next late step. It is 0 once all are taken.
    late_bit: u8,
    has_late_key: bool,
    /// All that differs from one way to the next, and that part of it which no item gives.
    varying: Slots,
    missing: Slots,
    /// After a split, the list whose head is the element.
    rest: Option<Slot>,
    /// The list after the elements so far, if it goes on to those.
    after: Option<Slot>,
    goes_on: bool,
    is_past_first: bool,
    /// False in the elements after one that has a key.
    may_have_key: bool,
    may_copy: bool,
    is_in_closure: bool,
    is_guarded: bool,
    /// Whether a test that reads no part of the way has been left out.
    is_value_guarded: bool,
    /// Whether a guard or a part of one is such a test.
    has_outer_guard: bool,
    /// Whether the items have each test so far, so that they get to a value only if the search does.
    is_whole: bool,
    keys: usize,
    /// How many steps the items stand for, apart from the late ones after a key.
    indexed_steps: usize,
}

impl KeyFinder<'_> {
    /// The items up to the last that is of use, and how many steps they stand for.
    fn read(&mut self, steps: &[Step]) -> Option<(Vec<Item>, usize)> {
        let (mut items, mut useful, mut fork) = (Vec::new(), None, None);
        for (at, step) in steps.iter().enumerate() {
            self.is_in_closure &= step.effect().is_some();
            // The parts do not give all that the step does: not its bounds for later steps, nor a tuple that they divide.
            let parts = parts(steps, at);
            let given = parts.iter().flat_map(Step::writes).collect();
            let lost = &(&step.writes() - &given) - &self.varying;
            self.varying.extend(&lost);
            self.missing.extend(lost);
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
            self.varying.extend(steps[at].writes());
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
        let join = step.choice().filter(|join| Some(join.atom) == self.rest && !self.goes_on)?;
        let segment = segments::bounded(join, self.before, after)?;
        let may_capture = segment.early_bounds().iter().any(|early| early.bounds.may_capture());
        (self.may_copy || !may_capture).then_some(())?;
        self.varying.extend(join.writes());
        self.missing.insert(join.parts[1]);
        self.own.insert(join.parts[0]);
        // The copy has more ways than the search may try.
        (self.rest, self.is_guarded, self.is_whole) = (None, true, false);
        Some(segment)
    }

    /// The items of each side of a `|` or a `||` that reads the element, if that comes before all keys.
    fn alternatives(&self, step: &Step) -> Option<Vec<Vec<Item>>> {
        (self.keys == 0 && !self.goes_on && !step.reads().is_disjoint(&self.own)).then_some(())?;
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
        let is_sought = self.is_in_closure && step.is_tied();
        let step = unsought(step);
        let (reads, writes) = (step.reads(), step.writes());
        let cons = step.choice().filter(|choice| choice.method.is("cons"));
        let is_head = cons.is_some_and(|cons| Some(cons.atom) == self.rest);
        if let Some(next) = cons.filter(|cons| Some(cons.atom) == self.after) {
            self.may_have_key &= self.keys == 0;
            self.varying.extend(&writes);
            self.own.insert(next.parts[0]);
            (self.after, self.is_past_first) = (next.rest(), true);
            return Some(Item::Next(next.clone()));
        }
        let actions = actions(&step);
        let effects = || actions.iter().flatten().map(|action| &action.effect);
        let expressions = || effects().filter_map(Effect::expression);
        let may_copy =
            self.may_copy || self.is_in_closure || !expressions().any(Expression::may_capture);
        let is_safe = effects().all(is_safe);
        let is_constant = matches!(step.operation(), Some(Operation::InPlace));

        let is_own = (is_head || is_constant || (!reads.is_empty() && reads.is_subset(&self.own)))
            && actions.is_some()
            && may_copy
            && (is_safe || !self.is_guarded);
        let may_be_key = may_copy && self.may_have_key && self.keys < MOST_KEYS;
        let key = step.action().filter(|_| may_be_key).and_then(|it| self.key(it, is_sought));
        self.varying.extend(&writes);
        self.own.retain(|slot| !writes.contains(slot));
        if let Some(key) = key {
            (self.keys, self.is_guarded) = (self.keys + 1, true);
            self.has_late_key |= key.late.is_some();
            return Some(Item::Key(key));
        }
        if is_own {
            self.own.extend(writes.into_iter().take(if is_head { 1 } else { usize::MAX }));
            if self.rest.take_if(|_| is_head).is_some() && self.goes_on {
                self.after = step.choice().and_then(Choice::rest);
            }
            return Some(Item::Own { step, is_guarded: self.is_guarded });
        }
        let is_test = step.can_fail() || step.branches();
        let reads_way = !(&reads - &self.outer).is_disjoint(&self.varying);
        self.is_guarded |= is_test;
        self.has_outer_guard |=
            !reads_way && matches!(step.test(), Some(Test::Guard { is_written: true, .. }));
        self.is_value_guarded |= !reads_way && is_test && step.effect().is_some();
        if let Some(action) = step.action().filter(|action| {
            self.is_whole
                && may_copy
                && reads.is_disjoint(&self.missing)
                && may_be_conditional(&action.effect)
        }) {
            let action = action.clone();
            if self.is_of_element(&reads) && self.late_bit != 0 {
                self.late.extend(writes);
                return Some(Item::Late { action, bit: self.late_bit });
            }
            self.outer.extend(writes.iter().filter(|_| !reads_way));
            return Some(Item::Outer { action, reads_way });
        }
        self.missing.extend(writes);
        match step {
            _ if !is_test => None,
            Step::Choose(choice)
                if self.is_whole && (choice.method.takes_element() || choice.method.is("nil")) =>
            {
                match earlier.last_mut() {
                    Some(Item::Ahead(choices))
                        if choices.iter().any(|it| it.rest() == Some(choice.atom)) =>
                    {
                        (choices.push(choice.plain()), None).1
                    }
                    _ if reads.is_disjoint(&self.missing) => {
                        Some(Item::Ahead(vec![choice.plain()]))
                    }
                    _ => (self.is_whole = false, None).1,
                }
            }
            _ => (self.is_whole = false, None).1,
        }
    }

    /// Whether these are some slots of the element alone.
    fn is_of_element(&self, reads: &Slots) -> bool {
        !reads.is_empty() && reads.is_subset(&(&self.own | &self.late))
    }

    fn key(&self, Action { effect, span }: &Action, is_sought: bool) -> Option<Key> {
        let is_outer = |reads: Vec<Slot>| {
            reads.iter().all(|slot| !self.varying.contains(slot) || self.outer.contains(slot))
        };
        let (target, value, is_late) = match effect {
            Effect::Test(Test::Equals { atom, value, .. })
                if self.is_of_element(&Slots::from([*atom])) =>
            {
                // A constant is the same for each lookup, so its test is the element's own.
                let is_constant = value.reads().is_empty() && value.is_inert();
                (!is_constant && is_outer(value.reads()))
                    .then(|| (Target::Atom(*atom), value.clone(), self.late.contains(atom)))?
            }
            Effect::Test(Test::Guard { condition, .. }) => {
                let [left, right] = sides::compared(condition)?;
                let is_key =
                    |side: &Expression| self.is_of_element(&side.reads().into_iter().collect());
                let is_left = is_key(&left);
                let (key, value) = if is_left { (left, right) } else { (right, left) };
                let is_late = (self.is_guarded && !sides::is_path(&key))
                    || key.reads().iter().any(|slot| self.late.contains(slot));
                let fits = is_key(&key) && !value.variables.is_empty() && is_outer(value.reads());
                fits.then_some((Target::Side(key, is_left), Value::Computed(value), is_late))?
            }
            _ => return None,
        };
        (!is_late || (!self.has_late_key && self.late_bit != 0)).then_some(())?;
        let is_path = matches!(&value, Value::Computed(value) if sides::is_path(value));
        let is_at_once = is_sought || value.is_inert() || (is_path && !self.is_value_guarded);
        // In an unordered collection, no way gets to a later element's value.
        let is_bound = value.reads().iter().any(|slot| self.outer.contains(slot));
        let is_at_once = is_at_once && !self.is_past_first && !is_late && !is_bound;
        (is_at_once || self.is_whole).then_some(Key {
            target,
            value,
            is_at_once,
            late: is_late.then_some(self.late_bit),
            span: *span,
        })
    }
}

/// Whether a question may have this action although it is not the element's own.
fn may_be_conditional(effect: &Effect) -> bool {
    match effect {
        Effect::Assign { value, .. } => {
            value.only_binds()
                || matches!(value, Operation::Evaluate { .. } | Operation::Position { .. })
        }
        _ => matches!(effect, Effect::Test(_) | Effect::Destructure { .. }),
    }
}
