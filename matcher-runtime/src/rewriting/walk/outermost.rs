//! After a step of the outermost strategy, a rule may fit at a node above. This file says how far up the walk must look.

use core::ops::ControlFlow::{Break, Continue};

use super::Walk;
use crate::rewriting::strategy::{NONE, NodeSite, OUTERMOST};
use crate::rewriting::summary::Pairs;
use crate::terms::{Flow, Head, Member, Term};

/// Why the walk unwinds, unless it is only too deep.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unwinding {
    None,
    /// To the highest node whose rules can see a change so many levels below the node in hand.
    LookAbove(u32),
    /// To the parent of a change that no pattern further up can see, or to a node with a test that may see any depth.
    ToParent,
    Stop,
}

impl<T: Term + Clone, const STRATEGY: u8> Walk<'_, T, STRATEGY> {
    /// The site of a node's subterms, with how far the rules above them can see.
    #[inline]
    pub fn site_below(&self, site: NodeSite, head: Head, is_of_rules: bool) -> NodeSite {
        let seen = match STRATEGY {
            OUTERMOST if site.has_part(head) => site.seen,
            OUTERMOST if is_of_rules && self.context.roots.has(head) => self.summary.reach,
            OUTERMOST => site.seen.saturating_sub(1),
            _ => 0,
        };
        let parent = match STRATEGY {
            OUTERMOST if is_of_rules => Pairs::row(head.variant),
            OUTERMOST => Pairs::ANY,
            _ => 0,
        };
        NodeSite { seen, parent, ..site.below(head) }
    }

    /// A node is entered anew, so what was noted at its depth or below was of others.
    #[inline]
    pub fn leave_far(&mut self, site: NodeSite) {
        if STRATEGY == OUTERMOST && self.far >= site.depth {
            self.far = NONE;
        }
    }

    /// Whether the rules at some node above can see a change so many levels below a site.
    #[inline]
    pub fn is_watched(&self, site: NodeSite, level: u32) -> bool {
        STRATEGY == OUTERMOST && (self.far < site.depth || level < u32::from(site.seen))
    }

    /// After a change, the outermost place that a rule fits may be above it.
    #[inline]
    pub fn look_above(&mut self, site: NodeSite, level: u32) -> Flow {
        if self.is_watched(site, level) {
            self.signal = Unwinding::LookAbove(level);
            return Break(());
        }
        Continue(())
    }

    /// The same for the result of a rule. Only a pattern that has its variant in that of its parent can newly fit,
    /// unless the result is a part of that parent, and so gives it other operands.
    #[inline]
    pub(super) fn look_above_result(&mut self, site: NodeSite, head: Head) -> Flow {
        let [at_any_level, below_a_root] = &self.summary.pairs;
        if !self.is_watched(site, 0) {
            Continue(())
        } else if below_a_root.has(site.parent, head) || site.has_part(head) {
            self.look_above(site, 0)
        } else if at_any_level.has(site.parent, head) || self.far < site.depth {
            self.signal = Unwinding::ToParent;
            Break(())
        } else {
            Continue(())
        }
    }

    /// Whether the walk has unwound far enough, and goes down again from this node.
    #[inline]
    pub(super) fn looks_again<M: Member<T>>(&mut self, node: &M, site: NodeSite) -> bool {
        if STRATEGY != OUTERMOST || self.depth.is_cutting() || site.has_part(node.head()) {
            return false;
        }
        self.signal = match self.signal {
            Unwinding::LookAbove(level) if self.is_watched(site, level.saturating_add(1)) => {
                Unwinding::LookAbove(level.saturating_add(1))
            }
            Unwinding::ToParent if self.far < site.depth => Unwinding::ToParent,
            Unwinding::LookAbove(_) | Unwinding::ToParent => Unwinding::None,
            Unwinding::None | Unwinding::Stop => return false,
        };
        self.signal == Unwinding::None
    }
}
