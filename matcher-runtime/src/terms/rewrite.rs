//! Rewriting to a normal form.

use alloc::vec::Vec;
use core::{fmt, mem};

use super::{Link, Node, Term, detaching};

/// Applies `rule` at every depth, innermost first and left to right, until it
/// gives `None` everywhere.
///
/// It walks each result again. [`Rules::normalize`](crate::Rules::normalize) gives the same, and with
/// [`rules!`](crate::rules) does not.
///
/// The subterms of an associative node are its flattened operands, so the rule
/// sees a whole sum and never a part of one. Behind a shared `Rc` or `Arc`, only
/// the nodes above a change are copied. In a family, a tuple or a map, so are their nearest subterms.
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
    term: T,
    limit: usize,
    mut rule: impl FnMut(&T) -> Option<T>,
) -> Result<T, Unsettled<T>> {
    if !T::HAS_POSITIONS {
        let (term, is_normal) = detaching::rewrite(term, limit, rule);
        return if is_normal { Ok(term) } else { Err(Unsettled { term, limit }) };
    }
    let mut walk = Walk::new(term);
    let (mut rewrites, mut next_child) = (0, 0);
    loop {
        let rewritten = match walk.focus.child(next_child) {
            Some(Link { is_shared: false, .. }) => {
                walk.descend(core::mem::take(&mut next_child));
                continue;
            }
            Some(Link { node: shared, .. }) => {
                let Some((path, rewritten)) = first_change(&walk.focus, shared, &mut rule) else {
                    next_child += 1;
                    continue;
                };
                [next_child].into_iter().chain(path).for_each(|position| walk.descend(position));
                Some(rewritten)
            }
            None if !walk.path.is_empty() && walk.parent.continues_in(&walk.focus) => None,
            None => rule(&walk.focus),
        };
        if let Some(rewritten) = rewritten {
            if rewrites == limit {
                while walk.ascend().is_some() {}
                return Err(Unsettled { term: walk.focus, limit });
            }
            (walk.focus, rewrites, next_child) = (rewritten, rewrites + 1, 0);
        } else if let Some(position) = walk.ascend() {
            next_child = position + 1;
        } else {
            return Ok(walk.focus);
        }
    }
}

/// Reads a shared subterm up to the first place where the rule applies. Gives the positions that
/// lead there, and the rule's result.
fn first_change<T: Term>(
    parent: &T,
    shared: &T,
    rule: &mut impl FnMut(&T) -> Option<T>,
) -> Option<(Vec<usize>, T)> {
    let (mut ancestors, mut node, mut position) = (Vec::new(), shared, 0);
    loop {
        if let Some(Link { node: child, .. }) = node.child(position) {
            ancestors.push((node, position));
            (node, position) = (child, 0);
            continue;
        }
        if !ancestors.last().map_or(parent, |&(above, _)| above).continues_in(node)
            && let Some(rewritten) = rule(node)
        {
            return Some((
                ancestors.into_iter().map(|(_, position)| position).collect(),
                rewritten,
            ));
        }
        (node, position) = ancestors.pop()?;
        position += 1;
    }
}

/// A place in a term, by pointer reversal: where an ancestor had the child that
/// was entered, it holds its own parent.
struct Walk<T> {
    focus: T,
    /// At the root, a leaf that only fills the place.
    parent: T,
    path: Vec<usize>,
}

impl<T: Term + Clone> Walk<T> {
    fn new(root: T) -> Self {
        let (mut leaf, mut below) = (&root, Some(&root));
        while let Some(node) = below.take() {
            leaf = node;
            Term::children(node, &mut |child| below = Some(child));
        }
        Self { parent: leaf.clone(), focus: root, path: Vec::new() }
    }

    #[inline]
    fn descend(&mut self, position: usize) {
        let Some(child) = self.focus.child_mut(position) else { return };
        mem::swap(child.unshared(), &mut self.parent);
        mem::swap(&mut self.focus, &mut self.parent);
        self.path.push(position);
    }

    /// Gives the position of the child that is left.
    #[inline]
    fn ascend(&mut self) -> Option<usize> {
        let position = self.path.pop()?;
        mem::swap(self.parent.child_mut(position)?.unshared(), &mut self.focus);
        mem::swap(&mut self.focus, &mut self.parent);
        Some(position)
    }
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
