//! The trait of rule sets, and the types that have it.

use super::Rule;
use super::sets::{Apply, Both, Inspected};
use super::steps::Steps;
use super::strategy::{BOTTOM_UP, INNERMOST, OUTERMOST, REPLACE};
use super::summary::Summary;
use super::walk::Walk;
use super::{LimitReached, plain};
use crate::terms::{Member, Term};

/// A term that rules for `T` can be run on.
#[diagnostic::on_unimplemented(
    message = "rules for `{T}` cannot rewrite a `{Self}`",
    note = "pass a term of that type or of its family, by value"
)]
pub trait InFamily<T: Term>: Term + Member<T> {}

#[diagnostic::do_not_recommend]
impl<T: Term, U: Term + Member<T>> InFamily<T> for U {}

/// A set of rewrite rules: what [`rules!`](crate::rules) gives, or any `Fn(&T) -> Option<T>`. It is sealed.
///
/// At one place, the first rule that matches is used. A rule sees a whole associative node, and never
/// a part of one. The term may be any member of the family of `T`. A limit counts rewrites, and the nodes
/// that templates copy. It does not see inside a match, an expression or a closure.
///
/// ```
/// use matcher_runtime::{Rules, prelude::*, rules};
///
/// #[derive(Clone, Debug, PartialEq, Matcher)]
/// enum Logic { Var(char), Not(Box<Logic>) }
///
/// let nots = |count| (0..count).fold(Logic::Var('p'), |inner, _| Logic::Not(inner.into()));
/// let cancel = rules!(LogicMatcher { not(not(x)) => x });
/// let rename = |term: &Logic| (*term == Logic::Var('p')).then_some(Logic::Var('q'));
/// assert_eq!(cancel.or(rename).normalize(nots(2), 100)?, Logic::Var('q'));
/// # Ok::<(), matcher_runtime::LimitReached<Logic>>(())
/// ```
pub trait Rules<T: Term + Clone>: Apply<T> + Sized {
    /// Rewrites innermost first, and left to right, until no rule applies.
    ///
    /// A subterm that is shared through `Rc` or `Arc` is normalised once, and stays shared.
    ///
    /// # Errors
    ///
    /// If that takes more than the limit.
    ///
    /// ```
    /// use matcher_runtime::{Matcher, Rules, rules};
    ///
    /// # #[derive(Clone, Debug, PartialEq, Matcher)]
    /// # enum Logic { P, Q, Not(Box<Logic>), If(Box<Logic>, Box<Logic>) }
    /// # use Logic::{If, Not, P, Q};
    /// # let not = |inner: Logic| Not(inner.into());
    /// let cancel = rules!(LogicMatcher { not(not(x)) => x });
    /// assert_eq!(cancel.normalize(not(not(not(P))), 100).unwrap(), not(P));
    /// ```
    fn normalize<U: InFamily<T> + Clone>(
        &self,
        term: U,
        limit: usize,
    ) -> Result<U, LimitReached<U>> {
        within(limit, run::<INNERMOST, _, _>(self, term, limit))
    }

    /// Rewrites the leftmost outermost place first, so a dead branch is never entered.
    ///
    /// After each step it looks again at the nodes above whose rules can see that place. A closure sees every
    /// place below it. So does a rule with a guard, a `#`, or a constructor or an equality of your own.
    ///
    /// # Errors
    ///
    /// If that takes more than the limit.
    ///
    /// ```
    /// use matcher_runtime::{Matcher, Rules, rules};
    ///
    /// # #[derive(Clone, Debug, PartialEq, Matcher)]
    /// # enum Logic { P, Q, Not(Box<Logic>), If(Box<Logic>, Box<Logic>) }
    /// # use Logic::{If, Not, P, Q};
    /// # let not = |inner: Logic| Not(inner.into());
    /// let lazy = rules!(LogicMatcher { r#if(p(), _) => p(), q() => not(q()) });
    /// let term = If(P.into(), Q.into());
    /// assert!(lazy.normalize(term.clone(), 100).is_err());
    /// assert_eq!(lazy.normalize_outermost(term, 100).unwrap(), P);
    /// ```
    fn normalize_outermost<U: InFamily<T> + Clone>(
        &self,
        term: U,
        limit: usize,
    ) -> Result<U, LimitReached<U>> {
        within(limit, run::<OUTERMOST, _, _>(self, term, limit))
    }

    /// One pass from the top, which does not enter what a rule gave. So `x @ quote(_) => x` shields a subterm.
    ///
    /// ```
    /// use matcher_runtime::{Matcher, Rules, rules};
    ///
    /// # #[derive(Clone, Debug, PartialEq, Matcher)]
    /// # enum Logic { P, Q, Not(Box<Logic>), If(Box<Logic>, Box<Logic>) }
    /// # use Logic::{If, Not, P, Q};
    /// # let not = |inner: Logic| Not(inner.into());
    /// let swap = rules!(LogicMatcher { x @ not(_) => x, p() => q(), q() => p() });
    /// assert_eq!(swap.replace(If(P.into(), not(P).into())), If(Q.into(), not(P).into()));
    /// ```
    fn replace<U: InFamily<T>>(&self, term: U) -> U {
        run::<REPLACE, _, _>(self, term, usize::MAX).0
    }

    /// One pass from the leaves, with one rewrite at most for each node.
    ///
    /// ```
    /// use matcher_runtime::{Matcher, Rules, rules};
    ///
    /// # #[derive(Clone, Debug, PartialEq, Matcher)]
    /// # enum Logic { P, Q, Not(Box<Logic>), If(Box<Logic>, Box<Logic>) }
    /// # use Logic::{If, Not, P, Q};
    /// # let not = |inner: Logic| Not(inner.into());
    /// let double = rules!(LogicMatcher { not(x) => not(not(x)) });
    /// assert_eq!(double.bottom_up(not(P)), not(not(P)));
    /// ```
    fn bottom_up<U: InFamily<T>>(&self, term: U) -> U {
        run::<BOTTOM_UP, _, _>(self, term, usize::MAX).0
    }

    /// Every term that is one step away: each place in pre-order, each rule, each match.
    ///
    /// ```
    /// use matcher_runtime::{Matcher, Rules, rules};
    ///
    /// # #[derive(Clone, Debug, PartialEq, Matcher)]
    /// # enum Logic { P, Q, Not(Box<Logic>), If(Box<Logic>, Box<Logic>) }
    /// # use Logic::{If, Not, P, Q};
    /// # let not = |inner: Logic| Not(inner.into());
    /// let term = If(P.into(), P.into());
    /// let rename = rules!(LogicMatcher { p() => q() });
    /// assert!(rename.rewrites(&term).eq([If(Q.into(), P.into()), If(P.into(), Q.into())]));
    /// ```
    fn rewrites<'a, U: InFamily<T> + Clone>(&'a self, term: &'a U) -> impl Iterator<Item = U>
    where
        T: 'a,
    {
        Steps::new(self, term)
    }

    /// These rules, and then more.
    fn or<R: Rules<T>>(self, rules: R) -> Both<Self, R> {
        Both(self, rules)
    }

    /// Calls a closure at each step, with the rule and the term that it has matched.
    ///
    /// ```
    /// use matcher_runtime::{Matcher, Rules, rules};
    ///
    /// # #[derive(Clone, Debug, PartialEq, Matcher)]
    /// # enum Logic { P, Q, Not(Box<Logic>), If(Box<Logic>, Box<Logic>) }
    /// # use Logic::{If, Not, P, Q};
    /// # let not = |inner: Logic| Not(inner.into());
    /// let steps = std::cell::RefCell::new(Vec::new());
    /// let cancel = rules!(LogicMatcher { not(not(x)) => x });
    /// cancel.inspect(|rule, _| steps.borrow_mut().push(rule.text())).bottom_up(not(not(P)));
    /// assert_eq!(steps.take(), ["not(not(x)) => x"]);
    /// ```
    fn inspect<F: Fn(&Rule, &T)>(self, closure: F) -> Inspected<Self, F> {
        Inspected(self, closure)
    }
}

impl<T: Term + Clone, R: Apply<T>> Rules<T> for R {}

/// The term, and the last rule if the limit has ended the run.
fn run<const STRATEGY: u8, T: Term + Clone, U: Member<T>>(
    rules: &dyn Apply<T>,
    mut term: U,
    limit: usize,
) -> (U, Option<Rule>) {
    let mut summary = Summary::new(STRATEGY);
    rules.summarize(&mut summary);
    if summary.is_plain {
        return plain::run(rules, STRATEGY, term, limit);
    }
    let mut walk = Walk::<T, STRATEGY>::new(rules, summary, limit);
    walk.run(&mut term);
    (term, walk.context.rule_at_limit())
}

fn within<U: Term + Clone>(
    limit: usize,
    (term, last): (U, Option<Rule>),
) -> Result<U, LimitReached<U>> {
    match last {
        None => Ok(term),
        Some(rule) => Err(LimitReached::new(term, limit, rule)),
    }
}
