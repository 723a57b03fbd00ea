//! Every term that is one rewrite away.

use alloc::vec::Vec;

use super::Kindred;
use super::context::{Apply, Context, Subject};
use super::recycling::dismantle;
use crate::terms::{Handle, Node, Term};

pub(super) struct Steps<'a, R, U, T> {
    rules: &'a R,
    whole: &'a U,
    /// The places that are left, the next one last: each with its depth and its position.
    pending: Vec<(&'a T, usize, usize, bool)>,
    /// The place in hand, the way to it, and how many of its matches are given.
    current: Option<&'a T>,
    path: Vec<usize>,
    given: usize,
}

impl<'a, R, U: Kindred<T>, T> Steps<'a, R, U, T> {
    pub(super) fn new(rules: &'a R, whole: &'a U) -> Self {
        let mut pending = Vec::new();
        whole.nearest(&mut |node| pending.push((node, 0, pending.len(), false)));
        pending.reverse();
        Self { rules, whole, pending, current: None, path: Vec::new(), given: 0 }
    }
}

impl<R: Apply<T>, U: Kindred<T> + Clone, T: Term + Clone> Iterator for Steps<'_, R, U, T> {
    type Item = U;

    fn next(&mut self) -> Option<U> {
        loop {
            let mut context = Context::new(self.rules, usize::MAX);
            context.skip = self.given;
            if self.current.and_then(|node| context.apply(Subject::Lent(node))).is_some() {
                self.given += 1;
                return Some(with_subterm(
                    self.whole.clone(),
                    &self.path,
                    context.take_aside().into_node(),
                ));
            }
            let (node, depth, position, is_part) = self.pending.pop()?;
            self.path.truncate(depth);
            self.path.push(position);
            let older = self.pending.len();
            Node::children(node, &mut |child| {
                self.pending.push((
                    child,
                    depth + 1,
                    self.pending.len() - older,
                    node.continues_in(child),
                ))
            });
            self.pending[older..].reverse();
            (self.current, self.given) = ((!is_part).then_some(node), 0);
        }
    }
}

fn with_subterm<U: Kindred<T>, T: Term + Clone>(mut whole: U, path: &[usize], subterm: T) -> U {
    let mut all = Vec::new();
    whole.nearest_mut(&mut |node| all.push(node));
    let mut place = all.swap_remove(path[0]);
    for &position in &path[1..] {
        all.clear();
        if T::HAS_POSITIONS {
            all.extend(place.child_mut(position).map(|child| child.unshared()));
        } else {
            place.children_mut(&mut |child| all.push(child));
        }
        place = all.swap_remove(if T::HAS_POSITIONS { 0 } else { position });
    }
    dismantle(Handle::Owned(core::mem::replace(place, subterm)));
    whole
}
