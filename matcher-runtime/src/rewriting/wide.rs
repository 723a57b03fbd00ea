//! A rule that takes a few operands out of a wide sum.
//!
//! ```text
//! add([neg(x), #x, rest @ ..]) => add([rest @ ..])
//! ```
//!
//! The rest is not moved operand by operand: its `Vec` is edited. And an operand that had no partner
//! has none after others are gone, so each rule keeps a **cursor** at the first that it has not ruled out.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::context::{Setting, Subject};
use crate::collections::View;
use crate::matchers::shortcut::Ways;
use crate::terms::Term;

/// Fewer operands are searched afresh.
const WIDE: usize = 8;

/// The cursor of a rule that has failed.
const END: usize = usize::MAX;

/// The number of a rule's set, and its own in that.
type RuleId = (usize, usize);

#[derive(Default)]
pub struct Cursors {
    all: RefCell<Vec<(RuleId, usize)>>,
    /// Where the latest search began.
    start: Cell<usize>,
    /// Whether the latest step only took operands out, and the depth of its node.
    are_kept: Cell<bool>,
    depth: Cell<usize>,
}

impl Cursors {
    /// Before a node at this depth is offered to the rules.
    #[inline]
    pub(super) fn begin(&self, depth: usize) {
        if (self.are_kept.take(), self.depth.replace(depth)) != (true, depth) {
            self.all.borrow_mut().clear();
        }
    }

    fn replace(&self, rule: RuleId, cursor: usize) -> usize {
        let mut all = self.all.borrow_mut();
        match all.iter_mut().find(|(known, _)| *known == rule) {
            Some((_, old)) => core::mem::replace(old, cursor),
            None => (all.push((rule, cursor)), 0).1,
        }
    }

    fn keep(&self, rule: RuleId, gone: &[usize]) {
        // The rule's first element was one of these, and all that came before that have failed.
        let first = gone.iter().copied().find(|&position| position >= self.start.get());
        self.replace(rule, first.unwrap_or(0));
        for (_, cursor) in self.all.borrow_mut().iter_mut().filter(|(_, cursor)| *cursor != END) {
            *cursor -= gone.partition_point(|position| position < cursor);
        }
        self.are_kept.set(true);
    }
}

/// One rule's use of the cursors, if its root is a derived constructor on a multiset of operands.
#[derive(Clone, Copy)]
pub struct Wide<'a> {
    holds: bool,
    cursors: Option<&'a Cursors>,
    rule: RuleId,
}

impl<'a> Wide<'a> {
    #[inline]
    pub fn new<T: Term + Clone>(
        (is_derived, subject, setting): (bool, &Subject<'_, T>, &Setting<'a, T>),
        name: u64,
        number: usize,
    ) -> Self {
        let head = subject.node().head();
        let holds = is_derived
            && head.is_associative
            && head.is_commutative
            && T::variant_named(name) == Some(head.variant);
        Self { holds, cursors: setting.cursors.filter(|_| holds), rule: (setting.set, number) }
    }

    /// Skips what has failed as the first element. Unless the rule now fires, all will have.
    #[inline]
    pub fn resume(self, ways: &mut impl Ways) {
        if let Some(cursors) = self.cursors {
            cursors.start.set(0);
            if let Some(len) =
                ways.places().map(|places| places.all.len()).filter(|&len| len > WIDE)
            {
                cursors.start.set(cursors.replace(self.rule, END));
                ways.jump(cursors.start.get().min(len));
            }
        }
    }

    /// The positions of the operands that are not in the rest, if the node's own `Vec` can be edited.
    pub(crate) fn edit<T: Term>(
        self,
        rest: &View<&[T]>,
        node: &T,
        only_removes: bool,
    ) -> Option<Vec<usize>> {
        let (gone, is_direct) = self.holds.then(|| rest.gaps())??;
        if let Some(cursors) = self.cursors.filter(|_| only_removes && rest.len() > WIDE) {
            cursors.keep(self.rule, &gone);
        }
        (is_direct && T::HAS_POSITIONS && node.head().is_associative).then_some(gone)
    }
}
