//! The ways of a greedy run on a list to give elements back.

use alloc::{sync::Arc, vec::Vec};

use super::ListRun;
use crate::collections::{Places, Sequence};
use crate::matchers::shortcut::Ways;
use crate::matchers::{Indexable, List, Located, WayOrder};

/// The offset of the shortest run. Each longer one has one less.
const LAST_OFFSET: usize = usize::MAX / 2;

/// The rest after a run, and then after each shorter one.
#[derive(Clone)]
pub struct Shorter<M, S: Sequence> {
    pub(crate) run: ListRun<M, S>,
    /// How many ends it had at first, and how many are left.
    ends: usize,
    left: usize,
    must_retreat: bool,
    /// Every earlier place, for a sequence that cannot step back.
    earlier: Vec<S::Cursor>,
}

impl<M, S: Sequence> Shorter<M, S> {
    #[inline]
    pub(super) fn new(run: ListRun<M, S>) -> Self {
        let must_retreat = run.has_failed();
        let left =
            (run.count.done + 1).saturating_sub(run.count.bounds.min) - usize::from(must_retreat);
        Self { run, ends: left, left, must_retreat, earlier: Vec::new() }
    }

    /// How many elements the end at an offset takes.
    #[inline]
    fn length_at(&self, offset: usize) -> Option<usize> {
        Some(LAST_OFFSET.checked_sub(offset)? + self.run.count.bounds.min)
    }

    /// Moves to the next end. False if there is none.
    #[inline]
    pub(crate) fn settle(&mut self) -> bool {
        if self.left > 0 && core::mem::take(&mut self.must_retreat) {
            let ListRun { all, at, count, .. } = &mut self.run;
            count.done -= 1;
            let earlier = match all.retreats_quickly() {
                true => all.retreat(at),
                false => place_after(all, count.done, &mut self.earlier),
            };
            *at = earlier.expect("it has taken an element");
        }
        self.left > 0
    }

    #[inline]
    pub(crate) fn skip_end(&mut self) {
        (self.left, self.must_retreat) = (self.left - 1, true);
    }

    #[inline]
    pub(crate) fn is_empty_run(&self) -> bool {
        self.run.count.done == 0
    }
}

/// The place after so many elements. It lists those before, for the calls to come.
fn place_after<S: Sequence>(
    all: &S,
    count: usize,
    earlier: &mut Vec<S::Cursor>,
) -> Option<S::Cursor> {
    if earlier.is_empty() {
        let next =
            |at: &S::Cursor| Some(at.clone()).and_then(|mut at| all.advance(&mut at).map(|_| at));
        earlier.extend(core::iter::successors(Some(all.start()), next).take(count + 1));
    }
    earlier.pop()
}

impl<M: Clone, S: Sequence> Iterator for Shorter<M, S> {
    type Item = ((List<M>, S),);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.settle().then_some(())?;
        self.skip_end();
        Some((self.run.rest(),))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<M: Clone, S: Sequence> Ways for Shorter<M, S> {
    const WAY_ORDER: WayOrder = WayOrder::Backward;

    #[inline]
    fn offset(&self) -> usize {
        LAST_OFFSET + 1 - self.left
    }

    /// The place of an end is that of the element after it, mirrored, so that places ascend as the run shrinks.
    #[inline]
    fn places(&self) -> Option<Places> {
        let ListRun { all, count, .. } = &self.run;
        let list = all.places(&all.start()).filter(|_| all.skips_quickly() && all.is_dense())?;
        let shortest = list.next.checked_add(count.bounds.min)?;
        let origin = (usize::MAX - 2 - LAST_OFFSET).checked_sub(shortest)?;
        let before_elements = self.ends.min(list.all.end.saturating_sub(shortest));
        let offsets = LAST_OFFSET + 1 - before_elements..LAST_OFFSET + 1;
        Some(Places::new((list.owner, origin), offsets, self.offset()))
    }
}

impl<M: Clone, S: Sequence> Indexable for Shorter<M, S> {
    type Mark = ();
    type Matcher = M;

    const HAS_PLACES: bool = S::OFFSETS.exist();

    #[inline]
    fn marks(&self, _: usize) -> Option<Vec<()>> {
        Some(Vec::new())
    }

    #[inline]
    fn way_at(&self, offset: usize, _: &[()]) -> Option<Located<Self::Item>> {
        let (ListRun { list, all, .. }, mut at) = (&self.run, self.run.all.start());
        all.skip(&mut at, self.length_at(offset)?);
        Some(Located { way: ((list.clone(), all.after(&at)),), next: offset + 1, is_free: true })
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, _: &Arc<[()]>) {
        self.left = (LAST_OFFSET + 1).saturating_sub(offset);
        if let Some(length) = self.length_at(offset) {
            (self.run.at, self.run.count.done, self.must_retreat) =
                (self.run.all.start(), length, false);
            self.run.all.skip(&mut self.run.at, length);
        }
    }
}
