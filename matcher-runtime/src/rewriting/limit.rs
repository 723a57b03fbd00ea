//! The error of a rule set that does not settle.

use core::fmt;

use super::Rule;
use super::context::Context;
use crate::terms::{Handle, Term};

/// The rules still applied, or had copied too much, when the limit was reached.
///
/// It prints the rule that fired last, and drops its term in constant stack.
///
/// ```
/// use matcher_runtime::{Rules, prelude::*, rules};
///
/// #[derive(Clone, Debug, PartialEq, Matcher)]
/// enum Light { On, Off }
///
/// let error = rules!(LightMatcher { on() => off(), off() => on() }).normalize(Light::On, 3).unwrap_err();
/// assert!(error.to_string().contains("`on() => off()`"));
/// assert_eq!(error.into_term(), Light::Off);
/// ```
pub struct LimitReached<T> {
    term: Option<T>,
    limit: usize,
    rule: Rule,
    dismantle: fn(T),
}

impl<T> LimitReached<T> {
    pub(super) fn new(term: T, limit: usize, rule: Rule) -> Self
    where
        T: Term + Clone,
    {
        let dismantle = |term| Context::<T>::new(0).discard(Handle::Owned(term));
        Self { term: Some(term), limit, rule, dismantle }
    }

    /// The term after the last rewrite.
    pub fn into_term(mut self) -> T {
        self.term.take().expect("only this takes the term")
    }
}

impl<T> Drop for LimitReached<T> {
    fn drop(&mut self) {
        self.term.take().into_iter().for_each(self.dismantle);
    }
}

// A runaway term may be too large to print.
impl<T> fmt::Debug for LimitReached<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LimitReached")
            .field("limit", &self.limit)
            .field("rule", &self.rule)
            .finish_non_exhaustive()
    }
}

impl<T> fmt::Display for LimitReached<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the rules did not settle within a limit of {}; the last was {}",
            self.limit, self.rule
        )
    }
}

impl<T> core::error::Error for LimitReached<T> {}
