//! Subterms that have other owners.
//!
//! Such a subterm is **scanned**: read up to the first place where a rule fires. If there is none,
//! nothing is copied. Else the walk goes down to that place, and copies the nodes on its way. What the
//! subterm becomes is remembered by its address, for its other owners.

use alloc::vec::Vec;
use core::mem::replace;
use core::ops::ControlFlow::Continue;

use super::Walk;
use crate::rewriting::Mark;
use crate::rewriting::context::{Context, Subject};
use crate::rewriting::erased::AnyLink;
use crate::rewriting::results::{ANY_PARENT, Rewritten};
use crate::rewriting::strategy::{NONE, NodeSite, OUTERMOST, Step};
use crate::terms::{Flow, Member, Place, Term};

/// The outermost strategy walks a shared subterm again if a rule above could fit one of its steps. Inside such a
/// **repeat**, others may double the work at each level: sixty nodes can have 2⁶⁰ ways to a leaf. So it allows this
/// many of those, and so many more for each repeat that is inside none. Past that it takes the result that it has.
const INNER_REPEATS_AT_FIRST: usize = 256;
const INNER_REPEATS_A_REPEAT: usize = 16;

/// A shared subterm in which a rule has fired, and which is still being walked.
struct OpenVisit<T: Term> {
    depth: u32,
    /// What was noted before it.
    outer: Notes,
    /// How many operands were waiting to be spliced.
    nested: usize,
    /// If it is a repeat, how much of the limit was used before it.
    used_before: Option<usize>,
    /// Whether it is one, or inside one.
    is_in_repeat: bool,
    forget: fn(&mut Context<T>),
}

/// What has happened within the latest visit.
#[derive(Clone, Copy)]
struct Notes {
    /// The least depth of a change.
    change: u32,
    /// The least depth of an associative node.
    associative: u32,
}

const NO_NOTES: Notes = Notes { change: NONE, associative: NONE };

pub(super) struct SharedVisits<T: Term> {
    visits: Vec<OpenVisit<T>>,
    notes: Notes,
    inner_repeats_left: usize,
}

impl<T: Term> Default for SharedVisits<T> {
    fn default() -> Self {
        Self { visits: Vec::new(), notes: NO_NOTES, inner_repeats_left: INNER_REPEATS_AT_FIRST }
    }
}

impl<T: Term> SharedVisits<T> {
    #[inline]
    pub fn is_visiting(&self, site: NodeSite) -> bool {
        self.visits.last().is_some_and(|visit| visit.depth == site.depth)
    }

    #[inline]
    pub fn note_change(&mut self, depth: u32) {
        self.notes.change = self.notes.change.min(depth);
    }

    #[inline]
    pub fn note_associative(&mut self, site: NodeSite) {
        self.notes.associative = self.notes.associative.min(site.depth);
    }

    fn is_in_repeat(&self) -> bool {
        self.visits.last().is_some_and(|visit| visit.is_in_repeat)
    }

    /// Counts a repeat, if one may begin here.
    fn allows_repeat(&mut self) -> bool {
        let left = match self.is_in_repeat() {
            true => self.inner_repeats_left.checked_sub(1),
            false => Some(self.inner_repeats_left.saturating_add(INNER_REPEATS_A_REPEAT)),
        };
        left.map(|left| self.inner_repeats_left = left).is_some()
    }

    fn end_visit(&mut self, outer: Notes) {
        self.note_change(outer.change);
        self.notes.associative = self.notes.associative.min(outer.associative);
    }
}

/// A subterm that a scan has yet to finish.
struct Pending<'t, T: Term> {
    link: AnyLink<'t, T>,
    site: NodeSite,
    position: usize,
    /// Whether the scan is inside it.
    is_open: bool,
}

impl<T: Term + Clone, const STRATEGY: u8> Walk<'_, T, STRATEGY> {
    /// Leaves the next step at a shared subterm on the path.
    #[inline(never)]
    pub fn enter_shared<M: Member<T>>(&mut self, mut place: Place<'_, M>, site: NodeSite) -> Flow {
        let used = self.context.used;
        if self.path.is_empty() {
            self.is_carrying = false;
            self.leave_far(site);
            if !self.recall(place.reborrow(), site)? {
                self.scan(AnyLink::new(place.link(), false), site)?;
            }
        }
        let changes = matches!(self.path.last(), Some(Step::Enter(..) | Step::Fired));
        if changes && self.summary.remembers && place.link().owners() > Some(1) {
            let memory = &mut self.context.store().memory;
            let is_repeat = STRATEGY == OUTERMOST && memory.recall(place.link(), site).is_some();
            memory.visited.extend(place.link().share());
            let (outer, forget) =
                (replace(&mut self.sharing.notes, NO_NOTES), Context::forget_visited::<M>);
            self.sharing.visits.push(OpenVisit {
                depth: site.depth,
                outer,
                nested: self.nested.len(),
                used_before: is_repeat.then_some(used),
                is_in_repeat: is_repeat || self.sharing.is_in_repeat(),
                forget,
            });
            if M::head(place.link().node()).is_associative {
                self.sharing.note_associative(site);
            }
        }
        Continue(())
    }

    /// Puts in what the subterm has become, if that is known.
    fn recall<M: Member<T>>(&mut self, place: Place<'_, M>, site: NodeSite) -> Flow<bool> {
        let Some(known) = self.context.store().memory.recall(place.link(), site) else {
            return Continue(false);
        };
        let is_nested = known.is_nested;
        let new = known.new.as_ref().and_then(|(new, below)| Some((new.link().share()?, *below)));
        if new.as_ref().is_some_and(|&(_, level)| self.is_watched(site, level))
            && self.sharing.allows_repeat()
        {
            return Continue(false);
        }
        self.path.push(Step::Done);
        if M::HAS_ASSOCIATIVE {
            self.sharing.note_associative(site);
        }
        if let Some((new, level)) = new {
            match site.has_part(place.link().node().head()) {
                true => self.nested.extend(is_nested.then_some(site.depth)),
                false => self.note_result(new.link(), site),
            }
            self.context.replace(place, new.into());
            self.sharing.note_change(site.depth.saturating_add(level));
            self.look_above(site, level)?;
        }
        Continue(true)
    }

    /// Leaves the path to the first change in a subterm, or `Done` if there is none.
    fn scan(&mut self, root: AnyLink<'_, T>, site: NodeSite) -> Flow {
        let mut pending = Vec::new();
        let mut next = Pending { link: root, site, position: 0, is_open: false };
        let last_step = loop {
            let Pending { link, site, is_open, .. } = next;
            let pointer = link.pointer.filter(|_| self.summary.remembers);
            let is_below = !is_open && !pending.is_empty();
            match pointer
                .filter(|_| is_below)
                .and_then(|pointer| pointer.changes(&mut self.context, site))
            {
                Some(true) => break None,
                Some(false) => {}
                None => {
                    let node = link.as_term();
                    if is_open != Self::IS_TOP_DOWN && self.offer(node.map(Subject::Lent), site)? {
                        break Some(Step::Fired);
                    }
                    let (head, first) = (link.node.head(), pending.len() + 1);
                    if !is_open {
                        let site = self.site_below(site, head, node.is_some());
                        link.node.list(&mut |link| {
                            pending.extend(
                                (pending.len() < first)
                                    .then_some(Pending { is_open: true, ..next }),
                            );
                            pending.push(Pending {
                                link,
                                site,
                                position: pending.len() - first,
                                is_open: false,
                            });
                        });
                        match pending.get_mut(first..) {
                            Some(subterms) => subterms.reverse(),
                            None if Self::IS_TOP_DOWN => {}
                            None => {
                                next.is_open = true;
                                continue;
                            }
                        }
                    } else if let Some(pointer) = pointer {
                        let parent = if head.is_associative { site.operand_of } else { ANY_PARENT };
                        pointer.remember_unchanged(&mut self.context, parent);
                    }
                }
            }
            let Some(later) = pending.pop() else { break Some(Step::Done) };
            next = later;
        };
        self.path.extend(last_step);
        self.is_carrying = true;
        let mut position = next.position;
        for above in pending.iter().rev().filter(|above| above.is_open) {
            self.path.push(Step::Enter(replace(&mut position, above.position), Mark::Unknown));
        }
        Continue(())
    }

    /// Remembers what the shared subterms that were in this place have become.
    #[inline(never)]
    pub fn leave_shared<M: Member<T>>(&mut self, mut place: Place<'_, M>, site: NodeSite) {
        while let Some(visit) = self.sharing.visits.pop_if(|visit| visit.depth == site.depth) {
            let old =
                self.context.store::<M>().memory.visited.pop().expect("each visit has its subterm");
            // No rule above has ended this repeat, so it has only confirmed the first result.
            if let Some(used) = visit.used_before
                && let Some(known) = self.context.store().memory.recall(old.link(), site)
                && let Some(first) = known.new.as_ref().and_then(|(new, _)| new.link().share())
            {
                self.context.replace(place.reborrow(), first.into());
                self.context.used = used;
            }
            let Notes { change, associative } = self.sharing.notes;
            let parent = if associative <= site.depth { site.operand_of } else { ANY_PARENT };
            match place.link().share().filter(|_| old.link().owners() > Some(1)) {
                Some(new) => {
                    // Through an associative node, fewer levels may lead to the change than its depth says.
                    let new =
                        Some((new, if associative < change { 0 } else { change - site.depth }));
                    let is_nested = self.nested.len() > visit.nested;
                    self.context.remember(parent, Rewritten { old, new, is_nested });
                }
                None => self.context.discard(old.into()),
            }
            self.sharing.end_visit(visit.outer);
        }
    }

    /// A rule has fired above them.
    #[inline]
    pub fn forget_visits_below(&mut self, depth: u32) {
        while let Some(visit) = self.sharing.visits.pop_if(|visit| visit.depth > depth) {
            (visit.forget)(&mut self.context);
            self.sharing.end_visit(visit.outer);
        }
    }

    /// Ends a run.
    #[inline]
    pub fn forget_shared(&mut self) {
        self.forget_visits_below(0);
        while let Some(ending) = self.context.endings.pop() {
            ending(&mut self.context);
        }
    }
}
