//! The plain rewriter: the definition of each strategy, which `rules!(@__plain …)` selects for tests.
//!
//! It matches a reference, clones the variables, and walks each result again. It copies all that is
//! shared, and its stack grows with the term.

use core::cell::Cell;
use core::ops::ControlFlow::{Break, Continue};

use super::Rule;
use super::context::{Context, Observers, Subject};
use super::operands::splice;
use super::sets::Apply;
use super::strategy::{BOTTOM_UP, INNERMOST, NodeSite, ONE_STEP, REPLACE};
use super::summary::Summary;
use crate::terms::{Editor, Flow, Link, Member, Place, Term, casts};

struct Plain<'r, T: Term> {
    rules: &'r dyn Apply<T>,
    strategy: u8,
    context: Context<T>,
    /// That of the node in hand.
    site: NodeSite,
    /// Whether one of its parent's operands has become a part.
    is_nested: bool,
}

/// The term, and the last rule if the limit has ended the run.
pub(super) fn run<T: Term + Clone, U: Member<T>>(
    rules: &dyn Apply<T>,
    strategy: u8,
    mut term: U,
    limit: usize,
) -> (U, Option<Rule>) {
    let mut plain = Plain::new(rules, strategy, limit);
    // The outermost strategy breaks after each step, and begins again at the root.
    while plain.visit(&mut term).is_break() && !plain.context.is_stopped {}
    (term, plain.context.rule_at_limit())
}

/// What one step gives, after so many matches are passed over.
pub(super) fn one_step<T: Term + Clone, U: Member<T>>(
    rules: &dyn Apply<T>,
    mut term: U,
    skip: usize,
) -> Option<U> {
    let mut plain = Plain::new(rules, ONE_STEP, usize::MAX);
    plain.context.skip = skip;
    plain.visit(&mut term).is_break().then_some(term)
}

impl<'r, T: Term + Clone> Plain<'r, T> {
    fn new(rules: &'r dyn Apply<T>, strategy: u8, limit: usize) -> Self {
        Self {
            rules,
            strategy,
            context: Context::new(limit),
            site: NodeSite::ROOT,
            is_nested: false,
        }
    }

    fn visit<M: Member<T>>(&mut self, node: &mut M) -> Flow {
        match self.strategy {
            INNERMOST => {
                self.visit_subterms(node)?;
                while self.step(node)? {
                    self.visit_subterms(node)?;
                }
            }
            BOTTOM_UP => {
                self.visit_subterms(node)?;
                self.step(node)?;
            }
            top_down => match self.step(node)? {
                false => self.visit_subterms(node)?,
                true if top_down == REPLACE => {}
                true => return Break(()),
            },
        }
        Continue(())
    }

    /// Then splices its operands, if one has been rewritten into the node's own variant.
    fn visit_subterms<M: Member<T>>(&mut self, node: &mut M) -> Flow {
        let (site, head) = (self.site, node.head());
        let is_outer_nested = core::mem::take(&mut self.is_nested);
        self.site = site.below(head);
        let flow = node.edit_subterms(self);
        self.site = site;
        if !site.has_part(head) && core::mem::take(&mut self.is_nested) {
            splice(node, &mut self.context);
        }
        self.is_nested |= is_outer_nested;
        flow
    }

    /// Applies the first rule that matches, if the node is of its type and no mere part of its parent.
    fn step<M: Member<T>>(&mut self, node: &mut M) -> Flow<bool> {
        let Some(casts) = casts::<M, T>().filter(|_| !self.site.has_part(node.head())) else {
            return Continue(false);
        };
        let observers =
            Observers { inspector: None, has_looked_far: &Cell::new(false), single_rule: None };
        self.rules.apply(
            &mut Subject::Lent((casts.link)(Link::Plain(node))),
            &mut self.context,
            &observers,
        );
        self.context.marks.clear();
        match self.context.aside.take() {
            Some(result) => self.context.replace((casts.place)(Place::Plain(node)), result),
            None if self.context.is_stopped => return Break(()),
            None => return Continue(false),
        }
        self.is_nested |=
            self.site.has_part(node.head()) && Summary::new(self.strategy).splices(node.head());
        Continue(true)
    }
}

impl<'t, T: Term + Clone, M: Member<T>> Editor<'t, T, M> for Plain<'_, T> {
    fn edit<N: Member<T>>(&mut self, place: Place<'t, N>) -> Flow {
        self.context.used += usize::from(place.link().is_shared());
        let node = self.context.unshare(place);
        self.visit(node)
    }

    fn copies_list(&mut self, _: usize) -> bool {
        true
    }
}
