//! The search that explains a failure, and what it has found so far.

use alloc::string::String;
use alloc::{format, vec::Vec};
use core::cell::{RefCell, RefMut};
use core::fmt::{self, Write};

use super::blame::{Blame, LINE};
use super::rows::RowFits;
use crate::engine::Reduction;
use crate::excerpts::{excerpt, printed, window};
use crate::ladder::ladder;
use crate::search::first_match;
use crate::slices::ending::OwnedStream;
use crate::types::Type;

/// Passes a value, in the form that prints it best, to a closure.
type Print<T> = fn(&T, &mut dyn FnMut(&dyn fmt::Debug));

/// A search writes a blame each time that it gets further, which a run may do for each element. Past so
/// many, it only keeps the score, and a second search writes the last one.
const BLAMES_OF_A_SEARCH: usize = 64;

/// The number of one visit to an unordered collection.
type Visit = Option<usize>;

/// A score, and the innermost such visit that its step is in.
type Progress = (Vec<usize>, Visit);

#[derive(Default)]
struct ReportState {
    furthest: Progress,
    blames: usize,
    is_blamed: bool,
    blame: Blame,
    visits: usize,
    /// In the second search: how far the first one got.
    goal: Option<Progress>,
    rows: RowFits,
    /// The lines on the rows of the goal's visit.
    lists: Vec<(&'static str, Vec<String>)>,
}

pub struct Report {
    /// A stream cannot be searched again, so there the search that explains is the only one.
    is_only_search: bool,
    state: RefCell<ReportState>,
}

impl Report {
    #[inline]
    pub fn new(is_only_search: bool) -> Self {
        Self { is_only_search, state: RefCell::default() }
    }

    /// The first match. If there is none, it finds out why, from a copy of the state if there is one.
    #[inline]
    pub fn search<I: Clone, O>(
        &self,
        (state, copy): (I, &Option<I>),
        usual: &(impl Reduction<I, O>, Type<O>),
        explaining: &(impl Reduction<I, O>, Type<O>),
    ) -> Option<O> {
        let Some(copy) = copy else { return explain(state, explaining) };
        first_match(state, usual).or_else(|| {
            explain(copy.clone(), explaining);
            if self.aims_again() {
                explain(copy.clone(), explaining);
            }
            None
        })
    }

    /// Whether a second search has more to say.
    fn aims_again(&self) -> bool {
        let mut state = self.state.borrow_mut();
        let is_needed = !state.is_blamed || state.furthest.1.is_some();
        if is_needed {
            *state = ReportState {
                goal: Some(core::mem::take(&mut state.furthest)),
                ..ReportState::default()
            };
        }
        is_needed
    }

    /// A state has got to a step. Gives the blame to write, if no state has been so far.
    pub fn reaches(&self, score: &[usize], visit: Visit) -> Option<RefMut<'_, Blame>> {
        let mut state = self.state.borrow_mut();
        (score > state.furthest.0.as_slice()).then_some(())?;
        state.furthest.0.clear();
        state.furthest.0.extend(score);
        state.furthest.1 = visit;
        let is_goal = state.goal.as_ref().is_some_and(|(goal, _)| score >= goal.as_slice());
        state.is_blamed = is_goal || self.is_only_search || state.blames < BLAMES_OF_A_SEARCH;
        state.blames += 1;
        state.is_blamed.then(|| RefMut::map(state, |state| &mut state.blame))
    }

    /// Whether the steps in a repetition have scores. The only search could not leave their blames for later.
    #[inline]
    pub fn enters_repetitions(&self) -> bool {
        !self.is_only_search
    }

    /// The search begins a slice pattern, within the visit `outer`.
    #[inline]
    pub fn visit(&self, is_unordered: bool, outer: Visit) -> Visit {
        if !is_unordered || self.is_only_search {
            return outer;
        }
        let mut state = self.state.borrow_mut();
        state.visits += 1;
        Some(state.visits)
    }

    /// Whether the rows of this visit are to be examined. `untried` gives the rows of its collection.
    #[inline]
    pub fn examines(&self, visit: Visit, untried: impl FnOnce() -> Option<RowFits>) -> bool {
        let is_goal = visit.is_some()
            && self.state.borrow().goal.as_ref().is_some_and(|goal| goal.1 == visit);
        is_goal && untried().map(|rows| *self.rows() = rows).is_some()
    }

    pub fn rows(&self) -> RefMut<'_, RowFits> {
        RefMut::map(self.state.borrow_mut(), |state| &mut state.rows)
    }

    /// All rows have been examined. Only a closed slice has extra elements.
    pub fn sums_up<T>(
        &self,
        texts: &[&str],
        is_closed: bool,
        elements: impl Iterator<Item = T>,
        print: Print<T>,
    ) {
        let (unserved, unknown, free) = core::mem::take(&mut *self.rows()).outcome(texts);
        let (unknown, mut extra) =
            (if unserved.is_empty() { Vec::new() } else { unknown }, Vec::new());
        for (_, element) in
            elements.enumerate().filter(|(at, _)| is_closed && free.binary_search(at).is_ok())
        {
            print(&element, &mut |element| extra.push(printed(element)));
        }
        self.state.borrow_mut().lists =
            [("unpaired", unserved), ("untried", unknown), ("extra", extra)].into();
    }

    /// The lines of the message. Without a target, that was a stream.
    #[cold]
    pub fn lines(&self, pattern: &str, target: Option<impl fmt::Debug>) -> String {
        let ReportState { mut blame, furthest, goal, lists, .. } = self.state.take();
        if goal.is_some_and(|goal| goal.1 == furthest.1) {
            lists.into_iter().for_each(|(label, items)| blame.list(label, items.into_iter()));
        }
        let mut lines = format!("\n pattern: {}", window(pattern, 0, LINE));
        if let Some(target) = target {
            _ = write!(lines, "\n  target: {}", excerpt(&target, LINE));
        }
        format!("{lines}{blame}")
    }
}

/// All three searches share this one copy of the code.
#[inline(never)]
fn explain<I, O>(state: I, search: &(impl Reduction<I, O>, Type<O>)) -> Option<O> {
    first_match(state, search)
}

#[cold]
#[track_caller]
pub fn fail(lines: Option<String>, message: Option<fmt::Arguments<'_>>) -> ! {
    let message = message.map(|message| format!(": {message}")).unwrap_or_default();
    panic!("assertion failed: the pattern does not match{message}{}", lines.unwrap_or_default())
}

ladder! {
    /// May the target be kept for a second search?
    replaying: OneStream, StreamFirst, StreamSecond, AnyOther
}

macro_rules! replays {
    ($($rung:ident: [$($generics:tt)*] $target:ty => $is_kept:literal;)*) => {$(
        impl<$($generics)*> $rung<$target> {
            #[inline]
            pub fn copy<I: Clone>(&self, state: &I) -> Option<I> {
                $is_kept.then(|| state.clone())
            }
        }
    )*};
}

replays! {
    OneStream: [T: OwnedStream] T => false;
    StreamFirst: [T: OwnedStream, U] (T, U) => false;
    StreamSecond: [T, U: OwnedStream] (T, U) => false;
    AnyOther: [T] T => true;
}
