//! Finds the runs, loops and gaps in one step whose future depends on nothing but a position and a key.
//!
//! ```text
//! for c in word { [.., #c, continue @ ..] }    after the gap: its place, and `c`, which the number of repetitions tells
//! ```

use std::collections::BTreeMap;

use super::sites::{Inside, KeyPart, is_own_length, varies};
use crate::analysis::flow::{deciding_before, values_read};
use crate::analysis::lineage::{Location, lineage};
use crate::steps::{Choice, Effect, Operation, Slots, Step};
use crate::tree::Method;

#[derive(Clone, Default)]
pub struct Site {
    pub inside: Inside,
    /// The variables that its bounds, and those around it, are computed from.
    pub reads: Slots,
    /// Whether paths may meet there even if the step is entered once.
    pub has_merge: bool,
}

/// What is known at one point in the step.
#[derive(Clone, Default)]
struct Point {
    site: Site,
    /// All that the step writes.
    written: Slots,
    /// The slots that may differ between two states there that have the same key.
    varying: Slots,
    /// Those among them that make no difference to a state that has taken something.
    harmless: Slots,
    /// The suffixes of the step's lists, each with the number of its list.
    lists: BTreeMap<Location, usize>,
}

/// The sites in a step that moves along these lists. The slots `after` decide what follows it.
pub fn sites(step: &Step, lists: &[Location], after: &Slots) -> Vec<Site> {
    let (varying, mut sites) = (lists.iter().map(|list| list.slot).collect(), Vec::new());
    let lists = lists.iter().copied().zip(0..).collect();
    Point { written: step.writes(), varying, lists, ..Point::default() }.enter(
        step,
        after.clone(),
        &mut sites,
    );
    sites
}

/// What a run or a loop hands from one repetition to the next: its list, or each of its holes.
pub fn carried(step: &Step) -> Vec<Location> {
    let Step::Repeat(body) = step else { return Vec::new() };
    match (step.repetition(), body.last().and_then(Step::effect)) {
        (Some(run), _) => vec![run.list.into()],
        (None, Some(&Effect::Assign { to: slot, value: Operation::Zip { ref atoms } })) => {
            (0..atoms.len()).map(|field| Location { slot, field: Some(field) }).collect()
        }
        (None, last) => last.into_iter().flat_map(Effect::writes).map(Location::from).collect(),
    }
}

impl Point {
    /// Finds the sites in the step that comes next.
    fn enter(mut self, step: &Step, mut after: Slots, sites: &mut Vec<Site>) {
        if let Step::Repeat(body) = step {
            after = deciding_before(std::slice::from_ref(step), after);
            let counter = step.counter().filter(|counter| !self.varying.contains(counter));
            self.site.inside.keys.extend(counter.map(KeyPart::Counter));
            self.varying.extend(step.writes().into_iter().filter(|&slot| Some(slot) != counter));
            let lists = carried(step);
            let stays = |list: &Location| lineage(body, *list).input() == Some(*list);
            self.lists.retain(|list, _| stays(list));
            if !lists.iter().all(|list| self.lists.contains_key(list)) {
                return;
            }
            match step.repetition() {
                None => sites.extend(self.end_of_loop(body, &lists, &after)),
                // The key of a count depends on its bounds, so they must be the same for all keys.
                Some(run) if run.reads.iter().any(|slot| self.written.contains(slot)) => return,
                Some(run) => {
                    self.site.reads.extend(&run.reads);
                    self.harmless.extend(run.count.into_iter().chain(run.before));
                    let has_choices = !run.is_counted && body.iter().any(has_ways);
                    sites.extend(self.site(run.list.into(), &after, has_choices));
                    if run.is_of_elements {
                        return;
                    }
                    let count = run.count.filter(|_| run.has_bounds);
                    self.site.inside.keys.extend(count.map(KeyPart::Count));
                }
            }
            self.site.has_merge = true;
        }
        for (number, block) in step.blocks().iter().enumerate() {
            self.clone().walk((number, block), &after, sites);
        }
    }

    /// Finds the sites in the block that comes next.
    fn walk(mut self, (number, block): (usize, &[Step]), after: &Slots, sites: &mut Vec<Site>) {
        for (at, step) in block.iter().enumerate() {
            let gap = step.choice().filter(|choice| is_gap(choice));
            if gap.is_some() || (!step.blocks().is_empty() && !step.wants_first()) {
                let is_of_gap = |step: &&Step| gap.is_some_and(|gap| is_own_length(gap, step));
                let later = block[at + 1..].iter().filter(|step| !is_of_gap(step)).cloned();
                let mut after = deciding_before(&Vec::from_iter(later), after.clone());
                let mut here = self.with_lists(&block[..at], step, &after);
                here.site.inside.path.push((number, at));
                match gap {
                    None => here.enter(step, after, sites),
                    Some(gap) => {
                        // A prefix depends on where the gap began, and all else that it gives on its place and what it reads.
                        let prefix = gap.parts.first().filter(|_| gap.method.splits());
                        here.varying.extend(prefix);
                        after.retain(|slot| Some(slot) == prefix || !step.writes().contains(slot));
                        if !after.contains(&gap.atom) {
                            after.extend(step.reads());
                            sites.extend(here.site(gap.atom.into(), &after, false));
                        }
                    }
                }
            }
            if step.branches() || !values_read(step).is_disjoint(&self.varying) {
                self.varying.extend(step.writes());
            } else {
                self.varying = &self.varying - &step.writes();
            }
            for early in step.choice().into_iter().flat_map(Choice::early_bounds) {
                if early.bounds.reads().iter().all(|slot| !self.varying.contains(slot)) {
                    self.varying.remove(&early.to);
                }
            }
            self.site.has_merge |= has_ways(step);
        }
    }

    /// A copy that knows the lists which a step or what follows it needs, after some steps `before` it.
    fn with_lists(&self, before: &[Step], step: &Step, after: &Slots) -> Self {
        let slots = (&step.reads() | after).into_iter().map(Location::from);
        let all = slots.chain(carried(step)).chain(self.lists.keys().copied());
        let numbered = |list| Some((list, *self.lists.get(&lineage(before, list).input()?)?));
        Self { lists: all.filter_map(numbered).collect(), ..self.clone() }
    }

    /// The site at a position in a list, if that and a key tell all of the slots `after` that vary.
    fn site(&self, list: Location, after: &Slots, has_choices: bool) -> Option<Site> {
        let (mut site, own) = (self.site.clone(), self.lists.get(&list)?);
        for slot in &(after & &self.varying) - &self.harmless {
            if slot != list.slot {
                self.lists.get(&slot.into()).filter(|&number| number != own)?;
                site.inside.keys.push(KeyPart::List(slot));
            }
        }
        site.has_merge |= has_choices;
        Some(site)
    }

    /// The position is that of the first hole, and the others go into the key.
    fn end_of_loop(&self, body: &[Step], lists: &[Location], after: &Slots) -> Option<Site> {
        let cuts = |step: &Step| step.choice().is_none_or(|it| it.method.is_of_collections());
        let has_choices = body.iter().any(|step| has_ways(step) && cuts(step));
        let mut site = self.site(*lists.first()?, after, has_choices)?;
        let mut holes = body.last()?.effect()?.reads().into_iter();
        site.inside.hole = holes.next();
        site.inside.keys.extend(holes.map(KeyPart::List));
        Some(site)
    }
}

fn has_ways(step: &Step) -> bool {
    step.branches() && varies(step)
}

fn is_gap(choice: &Choice) -> bool {
    let splits = choice.method.splits() && !choice.method.is("rjoin") && choice.sought.is_none();
    (splits && choice.upper_bound().is_none()) || matches!(choice.method, Method::Pick(_))
}
