//! What is known of the rows of one assignment. An element is its id, and a row is its depth: a
//! number that is one greater for each row that comes after it.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{boxed::Box, vec, vec::Vec};

use crate::matchers::{Pairing, Partners};

/// A row that fits more elements than there are rows can always be served, so they are not listed.
/// A list may be longer by so many, since not all rows are known yet.
const SPARE_CANDIDATES: usize = 16;

#[derive(Clone)]
pub(super) struct Rows {
    all: BTreeMap<usize, Row>,
    /// The pass has not seen the rows before this one. The elements that they hold are in no list.
    first: usize,
    /// It changes whenever a list does.
    version: usize,
    pub(super) has_skipped: bool,
}

#[derive(Clone, Default)]
struct Row {
    /// The latest row whose variables it reads, or 0.
    reads: usize,
    /// The only elements that it may fit, if that is known.
    candidates: Option<BTreeSet<usize>>,
    held: Option<usize>,
    /// The elements that have fitted in this run, if the pass has seen all of it and they are few.
    fitted: Option<BTreeSet<usize>>,
    /// The elements that the later rows cannot do without, and the version of which that is true.
    reserved: Option<(usize, BTreeSet<usize>)>,
}

impl Rows {
    #[cold]
    pub(super) fn new(first: usize) -> Box<Self> {
        Box::new(Self { all: BTreeMap::new(), first, version: 0, has_skipped: false })
    }

    #[cold]
    #[inline(never)]
    #[allow(clippy::boxed_local)] // This keeps the code that frees it out of each search.
    pub(super) fn discard(_: Box<Self>) {}

    fn row(&mut self, depth: usize, reads_back: usize) -> &mut Row {
        let reads = if reads_back == 0 { 0 } else { depth - reads_back };
        self.all.entry(depth).or_insert_with(|| Row { reads, ..Row::default() })
    }

    fn note_fit(&mut self, depth: usize) {
        let most = 2 * self.all.len() + SPARE_CANDIDATES;
        let Some(row) = self.all.get_mut(&depth) else { return };
        row.fitted.iter_mut().for_each(|fitted| fitted.extend(row.held));
        row.fitted.take_if(|fitted| fitted.len() > most);
    }

    fn held_before(&self, depth: usize) -> BTreeSet<usize> {
        self.all.range(..depth).filter_map(|(_, row)| row.held).collect()
    }

    /// A row begins, or lets go of an element. Gives whether the later rows can still be served.
    #[cold]
    pub(super) fn goes_on(
        &mut self,
        depth: usize,
        reads_back: usize,
        released: Option<usize>,
    ) -> bool {
        if depth < self.first {
            match released.filter(|_| depth + 1 == self.first) {
                Some(id) => self
                    .all
                    .values_mut()
                    .flat_map(|row| &mut row.candidates)
                    .for_each(|ids| _ = ids.insert(id)),
                None => self.all.clear(),
            }
            (self.first, self.version) = (depth, self.version + 1);
        }
        if released.is_none() {
            self.note_fit(depth - 1);
            let readers = self.all.range_mut(depth..).filter(|(_, row)| row.reads + 1 >= depth);
            readers.for_each(|(_, row)| row.candidates = None);
            let row = self.row(depth, reads_back);
            (row.fitted, row.reserved) = (Some(BTreeSet::new()), None);
        }
        let version = self.version;
        if self.row(depth, reads_back).reserved.as_ref().is_some_and(|(of, _)| *of == version) {
            return true;
        }
        let reserved = self.needed_after(depth);
        self.has_skipped |= reserved.is_none();
        let Some(reserved) = reserved else { return false };
        self.row(depth, reads_back).reserved = Some((version, reserved));
        true
    }

    /// A row has found an element. Gives whether the later rows can spare it.
    #[cold]
    pub(super) fn takes(&mut self, depth: usize, id: usize) -> bool {
        let Some(row) = self.all.get_mut(&depth) else { return true };
        row.held = Some(id);
        let is_reserved = row.reserved.as_ref().is_some_and(|(_, reserved)| reserved.contains(&id));
        if is_reserved {
            self.has_skipped = true;
            self.note_fit(depth);
        }
        !is_reserved
    }

    /// A row has been offered all free elements, but for these.
    #[cold]
    pub(super) fn runs_out(
        &mut self,
        depth: usize,
        reads_back: usize,
        has_given: bool,
        untried: Vec<usize>,
    ) {
        let (mut possible, most) = (self.held_before(depth), 2 * self.all.len() + SPARE_CANDIDATES);
        let row = self.row(depth, reads_back);
        let Some(fitted) = row.fitted.take().or((!has_given).then(BTreeSet::new)) else { return };
        possible.extend(fitted.into_iter().chain(untried));
        match &mut row.candidates {
            Some(known) if known.is_subset(&possible) => return,
            Some(known) => known.retain(|id| possible.contains(id)),
            None if possible.len() > most => return,
            None => row.candidates = Some(possible),
        }
        self.version += 1;
    }

    /// The elements that each way to serve the rows after this one uses. None if there is no way.
    fn needed_after(&self, depth: usize) -> Option<BTreeSet<usize>> {
        let later = self.all.range(depth + 1..).filter(|(_, row)| row.reads < depth);
        let lists = Vec::from_iter(later.filter_map(|(_, row)| row.candidates.as_ref()));
        let held = self.held_before(depth);
        let free = lists.iter().copied().flatten().copied().filter(|id| !held.contains(id));
        let free = Vec::from_iter(BTreeSet::from_iter(free));
        let mut partners = Partners::new(Pairing::OneToOne, (lists.len(), free.len()));
        partners.decide(|row, element| lists[row].contains(&free[element])).then_some(())?;

        // An element can be spared if its row can move to one that can.
        let mut is_needed = vec![false; free.len()];
        partners.found().iter().for_each(|&element| is_needed[element] = true);
        let mut spare = Vec::from_iter((0..free.len()).filter(|&element| !is_needed[element]));
        while let Some(other) = spare.pop() {
            for (list, &element) in lists.iter().zip(partners.found()) {
                if is_needed[element] && list.contains(&free[other]) {
                    is_needed[element] = false;
                    spare.push(element);
                }
            }
        }
        Some(
            free.into_iter()
                .zip(is_needed)
                .filter_map(|(id, is_needed)| is_needed.then_some(id))
                .collect(),
        )
    }
}
