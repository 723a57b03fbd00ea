//! Rewriting to a normal form with one closure.

use core::cell::RefCell;
use core::fmt;

use super::sets::Apply;
use super::strategy::INNERMOST;
use super::summary::Summary;
use super::walk::Walk;
use crate::terms::Term;

/// Applies `rule` at every depth, innermost first and left to right, until it
/// gives `None` everywhere.
///
/// It walks each result again. [`Rules::normalize`](crate::Rules::normalize) gives the same, and with
/// [`rules!`](crate::rules) does not.
///
/// The subterms of an associative node are its flattened operands, so the rule
/// sees a whole sum and never a part of one. Behind a shared `Rc` or `Arc`, only
/// the nodes above a change are copied.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// #[derive(Clone, Debug, PartialEq, Matcher)]
/// enum Expr {
///     Var(char),
///     Neg(Box<Expr>),
///     #[matcher(associative, commutative)]
///     Add(Vec<Expr>),
/// }
/// use Expr::{Add, Neg, Var};
///
/// let cancel = |expr: &Expr| match_first!(expr as ExprMatcher {
///     add([neg(x), #x, rest @ ..]) => ExprMatcher::build_add(rest).unwrap_or(Add(vec![])),
/// });
/// let sum = Add(vec![Var('a'), Add(vec![Var('b'), Neg(Box::new(Var('a')))])]);
/// assert_eq!(rewrite(sum, 100, cancel).unwrap(), Var('b'));
/// ```
///
/// # Errors
///
/// If the rule still applies after `limit` rewrites. The error holds the term so far.
pub fn rewrite<T: Term + Clone>(
    mut term: T,
    limit: usize,
    rule: impl FnMut(&T) -> Option<T>,
) -> Result<T, Unsettled<T>> {
    let (rule, mut summary) = (RefCell::new(rule), Summary::new(INNERMOST));
    let rule = |node: &T| rule.borrow_mut()(node);
    rule.summarize(&mut summary);
    (summary.is_splicing, summary.remembers) = (false, false);
    let mut walk = Walk::<T, INNERMOST>::new(&rule, summary, limit);
    walk.run(&mut term);
    if walk.context.is_stopped { Err(Unsettled { term, limit }) } else { Ok(term) }
}

/// The rules of a [`rewrite`] still applied when its limit was reached.
#[derive(Clone, PartialEq, Eq)]
pub struct Unsettled<T> {
    /// The term after the last rewrite that was allowed.
    pub term: T,
    limit: usize,
}

// A runaway term may be too large to print.
impl<T> fmt::Debug for Unsettled<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unsettled").field("limit", &self.limit).finish_non_exhaustive()
    }
}

impl<T> fmt::Display for Unsettled<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the rules did not settle within {} rewrites", self.limit)
    }
}

impl<T> core::error::Error for Unsettled<T> {}
