//! The visitors through which the walk enters the subterms of a node.

use core::ops::ControlFlow::{Break, Continue};

use super::Walk;
use crate::rewriting::Mark;
use crate::rewriting::strategy::{INNERMOST, NodeSite};
use crate::terms::{Editor, Flow, Member, Place, Term};

/// Visits all the subterms of a node that the walk has not been in.
pub(super) struct UnseenVisitor<'w, W> {
    pub walk: &'w mut W,
    pub site: NodeSite,
    pub position: usize,
}

impl<'t, T: Term + Clone, M: Member<T>, const STRATEGY: u8> Editor<'t, T, M>
    for UnseenVisitor<'_, Walk<'_, T, STRATEGY>>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit<N: Member<T>>(&mut self, place: Place<'t, N>) -> Flow {
        self.walk.visit_unseen(place, self.site)?;
        self.position += 1;
        Continue(())
    }
}

/// Visits the subterms of one node, from a position on.
pub(super) struct SubtermVisitor<'w, 't, W, M> {
    pub walk: &'w mut W,
    pub site: NodeSite,
    pub from: usize,
    pub position: usize,
    /// That of the node. It is `Top` once the subterms that are left are normal.
    pub mark: Mark,
    /// If the last subterm that is not normal may be left to the caller: that one, with its mark.
    pub last: Option<Option<(Place<'t, M>, Mark)>>,
}

impl<T: Term + Clone, M, const STRATEGY: u8> SubtermVisitor<'_, '_, Walk<'_, T, STRATEGY>, M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark_of<N: Member<T>>(&mut self, subterm: &N) -> Mark {
        match self.mark {
            _ if STRATEGY != INNERMOST => Mark::Unknown,
            Mark::Unknown => Mark::Unknown,
            // The path has the mark of one that is entered again, and a part has none.
            _ if !self.walk.path.is_empty() || self.site.has_part(subterm.head()) => Mark::New,
            Mark::New => {
                let (mark, is_last) = self.walk.context.pop_mark();
                self.mark = if is_last { Mark::Top } else { Mark::New };
                mark
            }
            Mark::Top | Mark::Normal => Mark::Normal,
        }
    }
}

impl<'t, T: Term + Clone, M: Member<T>, const STRATEGY: u8> Editor<'t, T, M>
    for SubtermVisitor<'_, 't, Walk<'_, T, STRATEGY>, M>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit<N: Member<T>>(&mut self, place: Place<'t, N>) -> Flow {
        if self.position >= self.from {
            let mark = self.mark_of(place.link().node());
            if mark != Mark::Normal {
                self.walk.visit(place, self.site, mark)?;
            }
        }
        self.position += 1;
        Continue(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit_own(&mut self, place: Place<'t, M>) -> Flow {
        if STRATEGY == INNERMOST
            && let (Some(last), Mark::New) = (&mut self.last, self.mark)
            && let Some((mark, _)) = self.walk.context.marks.pop_if(|(_, is_last)| *is_last)
        {
            *last = Some((place, mark));
            return Break(());
        }
        self.edit(place)
    }

    #[inline]
    fn skips(&mut self, count: usize) -> usize {
        let skipped = self.from.saturating_sub(self.position).min(count);
        self.position += skipped;
        skipped
    }

    fn copies_list(&mut self, count: usize) -> bool {
        let is_passed = self.position + count <= self.from;
        self.position += if is_passed { count } else { 0 };
        !is_passed
    }
}
