//! `|`, `!` and `later`.

use proc_macro2::Span;
use syn::{Error, Result};

use super::Lowering;
use super::holes::{Owner, OwnerKind};
use super::scope::Variable;
use crate::steps::{Action, Effect, Slot, Step};
use crate::tree::{Kind, Pattern, Scope};

#[derive(Clone)]
pub(super) struct Deferred<'p> {
    pub pattern: &'p Pattern,
    pub atom: Slot,
    /// It was met in one alternative only, so the slot holds an `Option`.
    pub is_optional: bool,
    /// The variables of pattern functions in that alternative, each with the slot of its `Option`.
    private: Vec<(Variable, Slot)>,
}

impl<'p> Deferred<'p> {
    pub fn new(pattern: &'p Pattern, atom: Slot) -> Self {
        Self { pattern, atom, is_optional: false, private: Vec::new() }
    }
}

/// What an alternative leaves behind.
struct Branch<'p> {
    steps: Vec<Step>,
    bound: Vec<Variable>,
    holes: Vec<usize>,
    deferred: Vec<Deferred<'p>>,
}

impl<'p> Lowering<'p> {
    pub(super) fn or(&mut self, patterns: &'p [Pattern], scope: Scope, atom: Slot) -> Result<()> {
        let branches = patterns
            .iter()
            .map(|pattern| self.branch(scope, |lowering| lowering.pattern(pattern, atom)));
        let branches = branches.collect::<Result<Vec<_>>>()?;
        for (pattern, branch) in patterns.iter().zip(&branches) {
            let is_bound =
                |variable: &&Variable| branch.bound.iter().any(|own| own.slot == variable.slot);
            if let Some(missing) =
                branches.iter().flat_map(|other| &other.bound).find(|variable| !is_bound(variable))
            {
                let name = &missing.name.ident;
                let message = format!(
                    "`{name}` is not bound in every alternative of `|`; bind it in each, or write `_`"
                );
                return Err(Error::new(name.span(), message));
            }
            if branch.holes != branches[0].holes {
                return Err(pattern.error(
                    "the alternatives of `|` need equally many holes; add or remove a `continue`",
                ));
            }
        }
        self.merge(branches);
        Ok(())
    }

    /// Lowers one alternative, and then restores the scope.
    /// A scope after `scope` is that of a pattern function which is used inside it.
    fn branch(
        &mut self,
        scope: Scope,
        lower: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Branch<'p>> {
        let (visible, waiting, holes) =
            (self.variables.visible.len(), self.deferred.len(), self.hole_counts());
        let mut deferred = Vec::new();
        self.owners.iter_mut().for_each(|owner| owner.alternatives += 1);
        let steps = self.block(|lowering| {
            lower(lowering)?;
            let private: Vec<_> = lowering.variables.visible.extract_if(visible.., |variable| variable.name.scope > scope).collect();
            for mut later in lowering.deferred.split_off(waiting) {
                if let Some(binder) = later.pattern.positive_parts().find(|part| matches!(part.kind, Kind::Variable(_) | Kind::Hole(_))) {
                    return Err(binder.error("a `later` inside `|` cannot bind anything; put the `later` around the whole `|`"));
                }
                if !std::mem::replace(&mut later.is_optional, true) {
                    later.atom = lowering.compute(Effect::Present, &[later.atom], later.pattern.span());
                }
                for variable in &private {
                    let carried = lowering.compute(Effect::Present, &[variable.slot], later.pattern.span());
                    later.private.push((variable.clone(), carried));
                }
                deferred.push(later);
            }
            Ok(())
        })?;
        self.owners.iter_mut().for_each(|owner| owner.alternatives -= 1);
        let branch = Branch {
            steps,
            bound: self.variables.visible.split_off(visible),
            holes: self.hole_counts(),
            deferred,
        };
        self.set_hole_counts(&holes);
        Ok(branch)
    }

    fn merge(&mut self, branches: Vec<Branch<'p>>) {
        let deferred: Vec<Deferred<'p>> =
            branches.iter().flat_map(|branch| branch.deferred.clone()).collect();
        if let Some(first) = branches.first() {
            self.variables.visible.extend(first.bound.iter().cloned());
            self.set_hole_counts(&first.holes);
        }
        let complete = |Branch { mut steps, deferred: own, .. }| {
            let others = deferred
                .iter()
                .filter(|later| own.iter().all(|own: &Deferred<'_>| own.atom != later.atom));
            let slots = others
                .flat_map(|later| later.private.iter().map(|&(_, slot)| slot).chain([later.atom]));
            steps.extend(slots.map(|slot| {
                Step::Act(Action {
                    effect: Effect::Absent,
                    inputs: vec![],
                    outputs: vec![slot],
                    span: Span::call_site(),
                })
            }));
            steps
        };
        self.steps.push(Step::Or(branches.into_iter().map(complete).collect()));
        self.deferred.extend(deferred);
    }

    pub(super) fn not(&mut self, inner: &'p Pattern, atom: Slot) -> Result<()> {
        self.owners.push(Owner::new(OwnerKind::Not));
        let steps = self.isolated(|lowering| {
            lowering.pattern(inner, atom)?;
            lowering.run_deferred()?;
            lowering.log_end("✗ it matches, so the `!` fails");
            Ok(())
        })?;
        self.owners.pop();
        self.steps.push(Step::Not(steps));
        Ok(())
    }

    /// A block with a stack of its own, whose variables stay inside.
    pub(super) fn isolated(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Step>> {
        let visible = self.variables.visible.len();
        let outer = (std::mem::take(&mut self.stack), std::mem::take(&mut self.deferred));
        let steps = self.block(lower)?;
        (self.stack, self.deferred) = outer;
        self.variables.visible.truncate(visible);
        Ok(steps)
    }

    pub(super) fn run_deferred(&mut self) -> Result<()> {
        while let Some(Deferred { pattern, atom, is_optional, private }) = self.deferred.pop_front()
        {
            if !is_optional {
                self.pattern(pattern, atom)?;
                continue;
            }
            let present = self.branch(Scope::CALL, |lowering| {
                for (variable, carried) in private {
                    lowering.act(Effect::IsPresent, &[carried], &[variable.slot], pattern.span());
                    lowering.variables.visible.push(variable);
                }
                let atom = lowering.compute(Effect::IsPresent, &[atom], pattern.span());
                lowering.pattern(pattern, atom)
            })?;
            let absent = self.branch(Scope::CALL, |lowering| {
                lowering.act(Effect::IsAbsent, &[atom], &[], pattern.span());
                Ok(())
            })?;
            self.merge(vec![present, absent]);
        }
        Ok(())
    }
}
