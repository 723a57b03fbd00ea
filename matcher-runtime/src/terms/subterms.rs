//! The ways of `anywhere`.

use alloc::vec::Vec;

use super::Term;
use super::operands::visit_backwards;

/// A term and each of its subterms, in pre-order.
pub struct Subterms<'t, M, T> {
    matcher: M,
    root: Option<&'t T>,
    /// The term given last. Its subterms are listed only if the search goes on.
    current: Option<&'t T>,
    pending: Vec<&'t T>,
}

impl<M: Clone, T> Clone for Subterms<'_, M, T> {
    fn clone(&self) -> Self {
        Self { matcher: self.matcher.clone(), pending: self.pending.clone(), ..*self }
    }
}

impl<'t, M, T> Subterms<'t, M, T> {
    /// Allocates nothing yet.
    #[inline]
    pub fn new(matcher: M, root: &'t T) -> Self {
        Self { matcher, root: Some(root), current: None, pending: Vec::new() }
    }
}

impl<'t, M: Copy, T: Term> Iterator for Subterms<'t, M, T> {
    type Item = ((M, &'t T),);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.current {
            Some(node) if node.head().is_associative => {
                visit_backwards(node, |operand| self.pending.push(operand));
            }
            Some(node) => {
                let older = self.pending.len();
                node.children(&mut |child| self.pending.push(child));
                self.pending[older..].reverse();
            }
            None => {}
        }
        self.current = self.root.take().or_else(|| self.pending.pop());
        Some(((self.matcher, self.current?),))
    }
}
