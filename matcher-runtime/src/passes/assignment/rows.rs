//! What is known of the rows of one assignment. An element is its id, and a row is its depth: a
//! number that is one greater for each row that comes after it.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{boxed::Box, vec, vec::Vec};

use crate::engine::Then;
use crate::matchers::{Pairing, Partners};

/// A row that fits more elements than there are rows can always be served, so they are not listed.
/// A list may be longer by so many, since not all rows are known yet.
const SPARE_CANDIDATES: usize = 16;

#[derive(Clone)]
pub(super) struct Rows {
    all: BTreeMap<usize, Row>,
    /// For the rows of which that is known, the only elements that each may fit.
    lists: BTreeMap<usize, BTreeSet<usize>>,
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
    held: Option<usize>,
    /// The elements that have fitted in this run, if the pass has seen all of it and they are few.
    fitted: Option<BTreeSet<usize>>,
    /// The elements that the later rows cannot do without, and the version of which that is true.
    reserved: Option<(usize, BTreeSet<usize>)>,
}

impl Rows {
    #[cold]
    pub(super) fn new(first: usize) -> Box<Self> {
        Box::new(Self {
            all: BTreeMap::new(),
            lists: BTreeMap::new(),
            first,
            version: 0,
            has_skipped: false,
        })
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

    /// A row begins, or lets go of an element.
    #[cold]
    pub(super) fn goes_on(&mut self, depth: usize, reads_back: usize, released: Option<usize>) {
        if depth < self.first {
            match released.filter(|_| depth + 1 == self.first) {
                Some(id) => self.lists.values_mut().for_each(|ids| _ = ids.insert(id)),
                None => (self.all, self.lists) = Default::default(),
            }
            (self.first, self.version) = (depth, self.version + 1);
        }
        let row = self.row(depth, reads_back);
        if released.is_none() {
            (row.fitted, row.reserved) = (Some(BTreeSet::new()), None);
            self.note_fit(depth - 1);
            self.lists.retain(|of, _| *of < depth || self.all[of].reads + 1 < depth);
        }
    }

    /// A row has found an element, and tries another if the later rows cannot spare that. None if they cannot
    /// be served at all.
    #[cold]
    pub(super) fn takes(&mut self, depth: usize, id: usize) -> Option<Then> {
        let Some(row) = self.all.get_mut(&depth) else { return Some(Then::Return) };
        row.held = Some(id);
        let known = row.reserved.take().filter(|(version, _)| *version == self.version);
        let reserved = known.map(|(_, reserved)| reserved).or_else(|| self.needed_after(depth));
        let is_reserved = reserved.as_ref().is_none_or(|reserved| reserved.contains(&id));
        self.has_skipped |= is_reserved;
        self.all.get_mut(&depth)?.reserved = Some((self.version, reserved?));
        if is_reserved {
            self.note_fit(depth);
        }
        Some(if is_reserved { Then::TryAgain } else { Then::Return })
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
        let row = self.row(depth, reads_back);
        let Some(fitted) = row.fitted.take().or((!has_given).then(BTreeSet::new)) else { return };
        let mut possible = self.held_before(depth);
        possible.extend(fitted.into_iter().chain(untried));
        match self.lists.get_mut(&depth) {
            Some(known) if known.is_subset(&possible) => return,
            Some(known) => known.retain(|id| possible.contains(id)),
            None if possible.len() > 2 * self.all.len() + SPARE_CANDIDATES => return,
            None => _ = self.lists.insert(depth, possible),
        }
        self.version += 1;
    }

    /// The elements that each way to serve the rows after this one uses. None if there is no way.
    fn needed_after(&self, depth: usize) -> Option<BTreeSet<usize>> {
        let later = self.lists.range(depth + 1..).filter(|(of, _)| self.all[of].reads < depth);
        let lists = Vec::from_iter(later.map(|(_, list)| list));
        if lists.is_empty() {
            return Some(BTreeSet::new());
        }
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
