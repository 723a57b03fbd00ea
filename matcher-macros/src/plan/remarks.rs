//! What a trace says of the passes, which do not run in it.
//!
//! They run on a copy of the arm without its logs. That has the same slots, so each note finds
//! its way back to a choice or a test. There it becomes a remark, which the types then complete.

use std::collections::BTreeMap;

use crate::steps::{
    Action, Choice, ChoiceRemark, Effect, Join, Operation, Search, Slot, Slots, Step, Test, Value,
    ValueRemark,
};
use crate::tokens::render;

pub fn untraced(search: &Search) -> Search {
    let mut steps = search.steps.clone();
    super::each_block(&mut steps, &mut |steps| {
        steps.retain(|step| {
            !matches!(step.effect(), Some(Effect::Assign { value: Operation::Log(_), .. }))
        });
    });
    Search { steps, body: Vec::new(), read: Slots::new(), slots: search.slots, short: None }
}

fn all(steps: &[Step]) -> Vec<&Step> {
    steps
        .iter()
        .flat_map(|step| {
            [step].into_iter().chain(step.blocks().iter().flat_map(|block| all(block)))
        })
        .collect()
}

pub fn transfer(planned: &[Step], traced: &mut Search) {
    let planned = all(planned);
    let name = |step: &&Step| match step.effect()? {
        Effect::Assign {
            to,
            value: Operation::Bind { name, .. } | Operation::NewSequence { name },
        } => Some((*to, name.to_string())),
        _ => None,
    };
    let mut remarker = Remarker {
        planned: planned.iter().filter_map(|step| step.choice()).collect(),
        names: planned.iter().filter_map(name).collect(),
        slots: &mut traced.slots,
    };
    remarker.block(&mut traced.steps, Vec::new(), false);
}

struct Remarker<'a> {
    planned: Vec<&'a Choice>,
    names: BTreeMap<Slot, String>,
    slots: &'a mut usize,
}

/// A choice before the current step.
#[derive(Clone)]
struct Open<'a> {
    planned: &'a Choice,
    ways: Slot,
    /// All that is made of its element.
    element: Slots,
    is_below: bool,
    /// A `|` or a `!` has begun since.
    is_outside: bool,
}

impl<'a> Remarker<'a> {
    fn block(&mut self, steps: &mut [Step], mut open: Vec<Open<'a>>, mut is_below: bool) {
        for step in steps {
            let (reads, is_loop) = (step.reads(), matches!(step, Step::Repeat(_)));
            for block in step.blocks_mut() {
                let outer = open.iter().map(|open| Open { is_outside: true, ..open.clone() });
                self.block(block, outer.filter(|_| !is_loop).collect(), is_below || is_loop);
            }
            for open in open.iter_mut().filter(|open| !open.element.is_disjoint(&reads)) {
                open.element.extend(step.writes().into_iter().filter(|&slot| slot != Slot::LINE));
            }
            match step {
                Step::Choose(choice) => open.extend(self.choice(choice, is_below)),
                Step::Act(Action {
                    effect: Effect::Test(Test::Equals { atom, value, remark, .. }),
                    ..
                }) => *remark = self.value(&open, *atom, value),
                _ => {}
            }
            is_below |= is_loop || matches!(step, Step::Choose(_) | Step::Or(_));
        }
    }

    fn choice(&mut self, choice: &mut Choice, is_below: bool) -> Option<Open<'a>> {
        let planned = *self
            .planned
            .iter()
            .find(|twin| !twin.parts.is_empty() && twin.parts == choice.parts)?;
        let ways = Slot(std::mem::replace(self.slots, *self.slots + 1));
        choice.remark = Some(ChoiceRemark {
            ways,
            is_cut: planned.role.gap != 0,
            jumps_back: planned.role.element != 0,
        });
        let element = choice
            .parts
            .first()
            .copied()
            .filter(|_| choice.method.takes_element())
            .into_iter()
            .collect();
        Some(Open { planned, ways, element, is_below, is_outside: false })
    }

    fn value(&self, open: &[Open<'_>], atom: Slot, value: &Value) -> Option<ValueRemark> {
        let join = |open: &Open<'_>| {
            open.planned
                .join
                .as_ref()
                .filter(|join| join.fields.iter().any(|field| field.atom == atom))
                .map(Join::is_part)
        };
        let find = |open: &Open<'_>| {
            open.planned.find.as_ref().filter(|find| find.atom == atom).map(|find| find.form)
        };
        let served = open
            .iter()
            .find(|open| !open.is_outside && (join(open).is_some() || find(open).is_some()));
        let owner = served.or_else(|| open.iter().rfind(|open| open.element.contains(&atom)))?;
        let obstacle = if value.reads().iter().any(|slot| owner.element.contains(slot)) {
            "it reads its own element"
        } else if !owner.is_below {
            "no choice comes before its own, so one scan is the least work"
        } else if owner.is_outside {
            "it is under a `|` or a `!` in its element"
        } else {
            "it is at no fixed place in an element of a collection that may be long"
        };
        let written = self.show(value);
        let sought = owner
            .planned
            .sought
            .as_ref()
            .filter(|sought| !owner.is_outside && self.show(&sought.value) == written);
        Some(ValueRemark {
            ways: owner.ways,
            sought: sought.map(|sought| sought.is_key),
            find: served.and_then(find),
            join: served.and_then(join).ok_or(obstacle),
            written,
        })
    }

    fn show(&self, value: &Value) -> String {
        match value {
            Value::Literal(literal) => render(literal),
            Value::Variable(slot) => {
                format!("#{}", self.names.get(slot).map_or("_", String::as_str))
            }
            Value::Computed(expression) if expression.as_name().is_some() => {
                format!("#{}", render(&expression.tokens))
            }
            Value::Computed(expression) => format!("#({})", render(&expression.tokens)),
        }
    }
}
