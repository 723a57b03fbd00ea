//! The types that are rule sets: what `rules!` gives, closures, and combinations.

use core::marker::PhantomData;

use super::Mark;
use super::Rule;
use super::context::{Context, Observers, Subject};
use super::shapes::RuleShape;
use super::summary::{LeftSides, Summary};
use crate::terms::{Handle, Term};
use crate::types::Type;

/// It seals [`Rules`](super::Rules).
pub trait Apply<T: Term> {
    /// Applies the first rule that matches.
    fn apply(
        &self,
        subject: &mut Subject<'_, T>,
        context: &mut Context<T>,
        observers: &Observers<'_, T>,
    ) -> Option<()>;

    fn summarize(&self, summary: &mut Summary);

    /// Visits its parts in order. One is `None` if it must see each step on a whole node.
    fn each_set<'s>(&'s self, visit: &mut dyn FnMut(Option<Described<'s, T>>)) {
        visit(None)
    }
}

type Described<'s, T> = (&'s dyn Apply<T>, &'static [RuleShape]);

impl<T: Term + Clone, F: Fn(&T) -> Option<T>> Apply<T> for F {
    fn apply(
        &self,
        subject: &mut Subject<'_, T>,
        context: &mut Context<T>,
        observers: &Observers<'_, T>,
    ) -> Option<()> {
        let result = self(subject.node())?;
        if let Some(left) = context.skip.checked_sub(1) {
            context.skip = left;
            return None;
        }
        context.fires(Rule::new(&("a closure", 0)), subject.node(), observers).then_some(())?;
        context.root_mark = Mark::Unknown;
        let is_released = context.release(subject);
        context.put(subject, is_released, Handle::Owned(result));
        Some(())
    }

    fn summarize(&self, summary: &mut Summary) {
        summary.add_unknown();
    }
}

/// What `rules!` gives.
pub struct RuleSet<T, F> {
    rules: F,
    sides: &'static LeftSides,
    /// Whether its matcher is the derived one, so that the names in `sides` are those of variants.
    is_derived: bool,
    kind: PhantomData<fn(T) -> T>,
}

#[inline]
pub fn rule_set<T: Term, F>(
    _: Type<T>,
    sides: &'static LeftSides,
    is_derived: bool,
    rules: F,
) -> RuleSet<T, F>
where
    F: Fn(&mut Subject<'_, T>, &mut Context<T>, &Observers<'_, T>) -> Option<()>,
{
    RuleSet { rules, sides, is_derived, kind: PhantomData }
}

/// Calls the closure of one rule, whose parameters get their types from this signature. Gives whether the rule
/// has fired, or `None` if no later one may be tried.
#[inline]
pub fn try_rule<T: Term>(
    subject: &mut Subject<'_, T>,
    context: &mut Context<T>,
    observers: &Observers<'_, T>,
    rule: impl FnOnce(&mut Subject<'_, T>, &mut Context<T>, &Observers<'_, T>) -> Option<bool>,
) -> Option<bool> {
    rule(subject, context, observers)
}

impl<T, F: Clone> Clone for RuleSet<T, F> {
    fn clone(&self) -> Self {
        Self { rules: self.rules.clone(), ..*self }
    }
}

impl<T, F: Copy> Copy for RuleSet<T, F> {}

impl<T: Term + Clone, F> Apply<T> for RuleSet<T, F>
where
    F: Fn(&mut Subject<'_, T>, &mut Context<T>, &Observers<'_, T>) -> Option<()>,
{
    // With `#[inline]`, each part of the crate that names it would compile all the rules again.
    #[inline(never)]
    fn apply(
        &self,
        subject: &mut Subject<'_, T>,
        context: &mut Context<T>,
        observers: &Observers<'_, T>,
    ) -> Option<()> {
        (self.rules)(subject, context, observers)?;
        if context.matched.is_some() {
            context.drop_matched();
        }
        Some(())
    }

    fn summarize(&self, summary: &mut Summary) {
        summary.is_plain |= self.sides.is_plain;
        summary.is_eager |= self.sides.is_eager;
        if self.is_derived { summary.add::<T>(self.sides) } else { summary.add_unknown() }
    }

    fn each_set<'s>(&'s self, visit: &mut dyn FnMut(Option<Described<'s, T>>)) {
        visit(self.is_derived.then_some((self, self.sides.shapes)))
    }
}

/// What [`Rules::or`](super::Rules::or) gives.
#[derive(Clone, Copy)]
pub struct Both<A, B>(pub(super) A, pub(super) B);

impl<T: Term, A: Apply<T>, B: Apply<T>> Apply<T> for Both<A, B> {
    #[inline]
    fn apply(
        &self,
        subject: &mut Subject<'_, T>,
        context: &mut Context<T>,
        observers: &Observers<'_, T>,
    ) -> Option<()> {
        match self.0.apply(subject, context, observers) {
            None if !context.is_stopped => self.1.apply(subject, context, observers),
            outcome => outcome,
        }
    }

    fn summarize(&self, summary: &mut Summary) {
        self.0.summarize(summary);
        self.1.summarize(summary);
    }

    fn each_set<'s>(&'s self, visit: &mut dyn FnMut(Option<Described<'s, T>>)) {
        self.0.each_set(visit);
        self.1.each_set(visit);
    }
}

/// What [`Rules::inspect`](super::Rules::inspect) gives.
#[derive(Clone, Copy)]
pub struct Inspected<R, F>(pub(super) R, pub(super) F);

impl<T: Term, R: Apply<T>, F: Fn(&Rule, &T)> Apply<T> for Inspected<R, F> {
    fn apply(
        &self,
        subject: &mut Subject<'_, T>,
        context: &mut Context<T>,
        observers: &Observers<'_, T>,
    ) -> Option<()> {
        let both = |rule: &Rule, term: &T| {
            self.1(rule, term);
            observers.inspector.inspect(|inspect| inspect(rule, term));
        };
        self.0.apply(subject, context, &Observers { inspector: Some(&both), ..*observers })
    }

    fn summarize(&self, summary: &mut Summary) {
        self.0.summarize(summary);
    }
}
