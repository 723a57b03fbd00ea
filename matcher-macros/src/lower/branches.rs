//! The reduction rules of `|`, `!` and `later`.
//!
//! `later(p)` leaves its atom in its slot, and has its steps written at the end. In one
//! alternative of a `|` it makes that slot an `Option`, and the steps at the end a `|` again:
//!
//! ```text
//! [later(#x) | 0, x]    or { a ← Some(head) }{ head equals 0; a ← None }  …  or { unwrap a; equals x }{ a is None }
//! ```

use proc_macro2::TokenStream;
use syn::{Error, Result};

use super::holes::{Owner, OwnerKind};
use super::scope::Variable;
use super::{Lowering, MatchingAtom};
use crate::steps::{Effect, Operation, Slot, Step, Test};
use crate::tree::{Pattern, Scope};

#[derive(Clone)]
pub(super) struct Deferred<'p> {
    pub pattern: &'p Pattern,
    pub atom: Slot,
    /// It was met in one alternative only, so the slot holds an `Option`.
    pub is_optional: bool,
    /// The variables of pattern functions in that alternative, each with the slot of its `Option`.
    private: Vec<(Variable, Slot)>,
}

/// What an alternative leaves behind.
struct Branch<'p> {
    steps: Vec<Step>,
    bound: Vec<Variable>,
    holes: Vec<usize>,
    deferred: Vec<Deferred<'p>>,
}

impl<'p> Lowering<'p> {
    /// `later(p)` moves its atom to the bottom of the stack.
    pub(super) fn later_rule(&mut self, pattern: &'p Pattern, atom: Slot) {
        self.state.deferred.push_back(Deferred {
            pattern,
            atom,
            is_optional: false,
            private: Vec::new(),
        });
    }

    /// `p | q` leads to two states: one with `p` on top, and one with `q`.
    pub(super) fn or_rule(
        &mut self,
        patterns: &'p [Pattern],
        scope: Scope,
        atom: MatchingAtom<'p>,
    ) -> Result<()> {
        let branches = patterns.iter().map(|pattern| {
            self.branch(scope, |lowering| {
                lowering.reduce_atom(MatchingAtom { pattern, ..atom })?;
                lowering.label(&atom.pattern.tokens);
                Ok(())
            })
        });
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
            (self.state.variables.visible.len(), self.state.deferred.len(), self.hole_counts());
        let mut deferred = Vec::new();
        self.owners.iter_mut().for_each(|owner| owner.alternatives += 1);
        let was_in_alternative = std::mem::replace(&mut self.is_in_alternative, true);
        let steps = self.block(|lowering| {
            lower(lowering)?;
            let private: Vec<_> = lowering.state.variables.visible.extract_if(visible.., |variable| variable.name.scope > scope).collect();
            for mut later in lowering.state.deferred.split_off(waiting) {
                if let Some(binder) = later.pattern.free_variable(scope).or(later.pattern.free_hole()).filter(|_| !later.is_optional) {
                    return Err(binder.error("a `later` inside `|` cannot bind anything; put the `later` around the whole `|`"));
                }
                if !std::mem::replace(&mut later.is_optional, true) {
                    later.atom = lowering.compute(Operation::Present { content: later.atom }, later.pattern.span());
                }
                for variable in &private {
                    let carried = lowering.compute(Operation::Present { content: variable.slot }, later.pattern.span());
                    later.private.push((variable.clone(), carried));
                }
                deferred.push(later);
            }
            Ok(())
        })?;
        self.owners.iter_mut().for_each(|owner| owner.alternatives -= 1);
        self.is_in_alternative = was_in_alternative;
        let branch = Branch {
            steps,
            bound: self.state.variables.visible.split_off(visible),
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
            self.state.variables.visible.extend(first.bound.iter().cloned());
            self.set_hole_counts(&first.holes);
        }
        let complete = |Branch { mut steps, deferred: own, .. }| {
            let others = deferred
                .iter()
                .filter(|later| own.iter().all(|own: &Deferred<'_>| own.atom != later.atom));
            let slots = others
                .flat_map(|later| later.private.iter().map(|&(_, slot)| slot).chain([later.atom]));
            let absent = |to| Step::generated(Effect::Assign { to, value: Operation::Absent });
            steps.extend(slots.map(absent));
            steps
        };
        self.steps.push(Step::Or(branches.into_iter().map(complete).collect()));
        self.state.deferred.extend(deferred);
    }

    /// `!p` goes on if a state with only `p` on its stack has no result.
    pub(super) fn negated(
        &mut self,
        written: &TokenStream,
        lower: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.owners.push(Owner::new(OwnerKind::Not));
        let steps = self.isolated(|lowering| {
            lower(lowering)?;
            lowering.reduce_deferred()?;
            lowering.log_end("✗ it matches, so the `!` fails");
            lowering.label(written);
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
        let visible = self.state.variables.visible.len();
        let outer =
            (std::mem::take(&mut self.state.stack), std::mem::take(&mut self.state.deferred));
        let steps = self.block(lower)?;
        (self.state.stack, self.state.deferred) = outer;
        self.state.variables.visible.truncate(visible);
        Ok(steps)
    }

    pub(super) fn reduce_deferred(&mut self) -> Result<()> {
        while let Some(Deferred { pattern, atom, is_optional, private }) =
            self.state.deferred.pop_front()
        {
            if !is_optional {
                self.reduce(pattern, atom)?;
                continue;
            }
            let present = self.branch(Scope::CALL, |lowering| {
                for (variable, carried) in private {
                    lowering.act(
                        Effect::Unwrap { option: carried, content: variable.slot },
                        pattern.span(),
                    );
                    lowering.state.variables.visible.push(variable);
                }
                let content = lowering.fresh();
                lowering.act(Effect::Unwrap { option: atom, content }, pattern.span());
                lowering.reduce(pattern, content)
            })?;
            let absent = self.branch(Scope::CALL, |lowering| {
                lowering.test(Test::IsAbsent { option: atom }, pattern.span());
                Ok(())
            })?;
            self.merge(vec![present, absent]);
        }
        Ok(())
    }
}
