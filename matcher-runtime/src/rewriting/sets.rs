//! The types that are rule sets: what `rules!` gives, closures, and combinations.

use super::Rule;
use super::building::Built;
use super::context::{Apply, Context, Setting, Subject};
use super::heads::{Heads, LeftSides};
use super::state::State;
use crate::engine::Type;
use crate::terms::{Handle, Term};

impl<T: Term + Clone, F: Fn(&T) -> Option<T>> Apply<T> for F {
    fn apply(
        &self,
        mut subject: Subject<'_, T>,
        context: &mut Context<'_, T>,
        setting: &Setting<'_, T>,
    ) -> Option<State> {
        let result = self(subject.node())?;
        if let Some(left) = context.skip.checked_sub(1) {
            context.skip = left;
            return None;
        }
        context.fires(Rule::new(&("a closure", 0)), subject.node(), setting).then_some(())?;
        subject.release(context);
        subject.put(Built::term(Handle::Owned(result), State::UNKNOWN), context)
    }

    fn add_heads(&self, heads: &mut Heads) {
        heads.add::<T>(None);
    }
}

/// What `rules!` gives. It has its left sides if their roots are constructors of the derived matcher.
pub struct RuleSet<T, F>(F, Option<&'static LeftSides>, Type<T>);

#[inline]
pub fn rule_set<T, F>(kind: Type<T>, sides: Option<&'static LeftSides>, rules: F) -> RuleSet<T, F>
where
    F: Fn(Subject<'_, T>, &mut Context<'_, T>, &Setting<'_, T>) -> Option<State>,
{
    RuleSet(rules, sides, kind)
}

impl<T, F: Clone> Clone for RuleSet<T, F> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1, self.2)
    }
}

impl<T, F: Copy> Copy for RuleSet<T, F> {}

impl<T: Term, F> Apply<T> for RuleSet<T, F>
where
    F: Fn(Subject<'_, T>, &mut Context<'_, T>, &Setting<'_, T>) -> Option<State>,
{
    #[inline]
    fn apply(
        &self,
        subject: Subject<'_, T>,
        context: &mut Context<'_, T>,
        setting: &Setting<'_, T>,
    ) -> Option<State> {
        self.0(subject, context, setting)
    }

    fn add_heads(&self, heads: &mut Heads) {
        heads.add::<T>(self.1);
    }
}

/// What [`Rules::or`](super::Rules::or) gives.
#[derive(Clone, Copy)]
pub struct Both<A, B>(pub(super) A, pub(super) B);

impl<T, A: Apply<T>, B: Apply<T>> Apply<T> for Both<A, B> {
    #[inline]
    fn apply(
        &self,
        mut subject: Subject<'_, T>,
        context: &mut Context<'_, T>,
        setting: &Setting<'_, T>,
    ) -> Option<State> {
        let first = match &mut subject {
            Subject::Given(node) => Subject::Given(&mut **node),
            Subject::Lent(node) => Subject::Lent(*node),
        };
        let later = Setting { set: setting.set + self.0.sets(), ..*setting };
        self.0.apply(first, context, setting).or_else(|| self.1.apply(subject, context, &later))
    }

    fn add_heads(&self, heads: &mut Heads) {
        self.0.add_heads(heads);
        self.1.add_heads(heads);
    }

    #[inline]
    fn sets(&self) -> usize {
        self.0.sets() + self.1.sets()
    }
}

/// What [`Rules::inspect`](super::Rules::inspect) gives.
#[derive(Clone, Copy)]
pub struct Inspected<R, F>(pub(super) R, pub(super) F);

impl<T, R: Apply<T>, F: Fn(&Rule, &T)> Apply<T> for Inspected<R, F> {
    fn apply(
        &self,
        subject: Subject<'_, T>,
        context: &mut Context<'_, T>,
        setting: &Setting<'_, T>,
    ) -> Option<State> {
        let both = |rule: &Rule, term: &T| {
            self.1(rule, term);
            setting.inspector.inspect(|inspect| inspect(rule, term));
        };
        self.0.apply(subject, context, &Setting { inspector: Some(&both), ..*setting })
    }

    fn add_heads(&self, heads: &mut Heads) {
        self.0.add_heads(heads);
    }

    #[inline]
    fn sets(&self) -> usize {
        self.0.sets()
    }
}
