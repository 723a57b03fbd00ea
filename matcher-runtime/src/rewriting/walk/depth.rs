//! Keeps the walk's stack within a fixed depth.
//!
//! At that depth the subterm is **cut** out of its parent, and the walk unwinds. It then starts anew
//! on that subterm, and afterwards goes back down the noted path to put it in its place.

use alloc::{rc::Rc, vec::Vec};
use core::mem::replace;
use core::ops::ControlFlow::{Break, Continue};

use super::Walk;
use crate::rewriting::Mark;
use crate::rewriting::strategy::{NodeSite, Step};
use crate::rewriting::summary::Summary;
use crate::terms::{Column, Flow, Handle, Member, Place, Term};

/// How many levels the walk recurses. Going on from the heap costs a walk back down, and recursing costs stack. A
/// debug build has large frames.
const LEVELS_ON_THE_STACK: u32 = if cfg!(debug_assertions) { 16 } else { 256 };

/// A subterm that is cut out, or the whole term.
struct Cut<W> {
    /// Walks it. It is the last of its type in `subterms`.
    visit: fn(&mut W, NodeSite, Mark) -> Flow,
    site: NodeSite,
    mark: Mark,
    /// Where the path to it begins: in the walk's own while that unwinds, and then in `paths`.
    path: usize,
    /// Whether it was cut on a return to its parent.
    is_repeated: bool,
}

struct CutSubterms;

impl Column for CutSubterms {
    type Of<M> = OfMember<M>;
}

struct OfMember<M> {
    waiting: Vec<Handle<M>>,
    /// One that is on the way back to its place.
    finished: Option<Handle<M>>,
    /// It stands in each `Rc` that is cut.
    spare: Option<Rc<M>>,
}

impl<M> Default for OfMember<M> {
    fn default() -> Self {
        Self { waiting: Vec::new(), finished: None, spare: None }
    }
}

pub(super) struct Depth<W, T: Term> {
    recursion: u32,
    /// The depth at which the walk cuts.
    pub limit: u32,
    /// The cut that the walk is unwinding for.
    latest: Option<Cut<W>>,
    cuts: Vec<Cut<W>>,
    paths: Vec<Step>,
    subterms: T::Table<CutSubterms>,
}

impl<W, T: Term> Depth<W, T> {
    pub fn new(summary: &Summary) -> Self {
        let recursion = if summary.is_eager { 2 } else { LEVELS_ON_THE_STACK };
        let (cuts, paths, subterms) = Default::default();
        Self { recursion, limit: recursion, latest: None, cuts, paths, subterms }
    }

    #[inline]
    pub fn is_cutting(&self) -> bool {
        self.latest.is_some()
    }
}

impl<T: Term + Clone, const STRATEGY: u8> Walk<'_, T, STRATEGY> {
    /// Applies the strategy to a whole term.
    pub fn run<U: Member<T>>(&mut self, term: &mut U) {
        let mut is_return = false;
        loop {
            let flow = match self.depth.cuts.last() {
                None => self.visit(Place::Plain(term), NodeSite::ROOT, Mark::Unknown),
                Some(&Cut { visit, site, mark, .. }) => visit(self, site, mark),
            };
            let (depth, mut levels) = (&mut self.depth, 0);
            if let Some(cut) = depth.latest.take() {
                let path = depth.paths.len();
                depth.paths.extend_from_slice(&self.path[cut.path..]);
                self.path.truncate(cut.path);
                depth.cuts.push(Cut { path, is_repeated: replace(&mut is_return, false), ..cut });
            } else if let Some(cut) = depth.cuts.pop() {
                debug_assert!(flow.is_break() || self.path.is_empty());
                self.path.push(Step::Attach);
                self.path.extend_from_slice(&depth.paths[cut.path..]);
                depth.paths.truncate(cut.path);
                // Each further subterm at that depth would cost a whole path. So the parent is cut in half.
                (self.is_carrying, is_return) = (true, !cut.is_repeated);
                levels = if cut.is_repeated { depth.recursion / 2 } else { 0 };
            } else {
                return self.forget_shared();
            }
            depth.limit =
                depth.cuts.last().map_or(0, |cut| cut.site.depth) + depth.recursion - levels;
        }
    }

    /// Cuts a subterm out. Where no spare can be had, the walk goes on, and tries again one level down.
    #[cold]
    #[inline(never)]
    pub fn cut<M: Member<T>>(&mut self, place: Place<'_, M>, site: NodeSite, mark: Mark) -> Flow {
        // This place holds only a spare.
        if let Some(Step::Attach) = self.path.last() {
            return Continue(());
        }
        let cuts = M::entry::<CutSubterms>(&mut self.depth.subterms);
        let mut spare = || self.context.store().spares.get::<T>(place.link().node());
        let spare = match place {
            Place::Rc(_) => {
                cuts.spare = cuts.spare.take().or_else(|| spare().map(Rc::new));
                cuts.spare.clone().map(Handle::Rc)
            }
            _ => spare().map(Handle::Owned),
        };
        let Some(spare) = spare else { return Continue(()) };
        cuts.waiting.push(place.replace(spare, |_| unreachable!("it needs no copy")));
        let (visit, path) = (Self::visit_cut::<M>, self.path.len());
        self.depth.latest = Some(Cut { visit, site, mark, path, is_repeated: false });
        Break(())
    }

    fn visit_cut<M: Member<T>>(&mut self, site: NodeSite, mark: Mark) -> Flow {
        let waiting = &mut M::entry::<CutSubterms>(&mut self.depth.subterms).waiting;
        let (mut subterm, height) =
            (waiting.pop().expect("each cut has its subterm"), waiting.len());
        let flow = self.visit(subterm.place(), site, mark);
        let cuts = M::entry::<CutSubterms>(&mut self.depth.subterms);
        match self.depth.latest {
            Some(_) => cuts.waiting.insert(height, subterm),
            None => cuts.finished = Some(subterm),
        }
        flow
    }

    pub fn attach<M: Member<T>>(&mut self, place: Place<'_, M>) {
        let finished = &mut M::entry::<CutSubterms>(&mut self.depth.subterms).finished;
        let subterm = finished.take().expect("the path leads to its place");
        if let Ok(spare) =
            place.replace(subterm, |_| unreachable!("it has its own pointer")).into_unique()
        {
            self.context.store().spares.give_back(spare);
        }
    }
}
