//! Finds the steps that the search can reach more than once with the same position. Only there is a memo of
//! use.

use std::ops::Range;

use crate::analysis::flow::{Levels, deciding, is_test};
use crate::analysis::lengths::is_among_few;
use crate::analysis::lineage::lineage;
use crate::steps::{Choice, Slot, Slots, Step, Test, begins_tied};
use crate::tree::{Method, RunStep};

/// A run, a loop or a gap in a step of a block.
#[derive(Clone, Default)]
pub struct Inside {
    /// For each level, the number of a block and of a step in that.
    pub path: Vec<(usize, usize)>,
    /// What tells two states at one position apart, from the outermost.
    pub keys: Vec<KeyPart>,
    /// In a loop, the hole whose position the memo holds.
    pub hole: Option<Slot>,
}

#[derive(Clone, Copy)]
pub enum KeyPart {
    /// The written count of a repetition around it.
    Count(Slot),
    /// The counter of a `for` around it.
    Counter(Slot),
    /// Another list that a loop around it moves along.
    List(Slot),
}

/// What the positions of a memo are.
#[derive(Clone, Copy, PartialEq)]
pub enum PositionKind {
    /// There is one, since the choice gets the same collection all through the scope.
    Fixed,
    /// The memo holds no position, only whether a guard has failed. See `guards.rs`.
    Guard,
    /// It holds only whether the first elements of a segment have failed. The number is that of the step which takes the first.
    FirstElements(usize),
    /// The starts of the choice's collection.
    Point,
    /// The choice's ways, since nothing looks at what it skips.
    Gap {
        is_unbounded: bool,
    },
    /// The nodes of `anywhere`.
    Nodes,
    /// The starts of this list after a `|`.
    Arrival(Slot),
    /// The places after the repetitions of a run or a loop, or of a gap inside one, as `runs.rs` finds them.
    Run,
    /// The memos of `between.rs`. The last has the rest of the gap, and the position after the `!`.
    Clear,
    Blocked,
    Passed(Slot, usize),
}

pub struct Memo {
    pub kind: PositionKind,
    /// Positions among the steps of the block.
    pub site: usize,
    pub scope: usize,
    pub end: usize,
    /// The steps in the scope whose rests give the site its collection, and whether one is a `|` or a loop.
    pub links: Vec<usize>,
    pub has_merge: bool,
    /// Whether paths meet at the site only under `Set`.
    pub needs_set: bool,
    /// The choices in the scope that have no bearing on that collection.
    pub apart: Vec<usize>,
    /// Where its run is in its site.
    pub inside: Inside,
}

impl Memo {
    /// One that covers these steps, from its scope to its end.
    pub fn new(kind: PositionKind, site: usize, Range { start: scope, end }: Range<usize>) -> Self {
        let (links, has_merge, needs_set, apart, inside) = Default::default();
        Self { kind, site, scope, end, links, has_merge, needs_set, apart, inside }
    }
}

/// One end that a memo may have.
struct Region {
    scope: usize,
    end: usize,
    /// Whether a step up to there looks at where the site's collection starts.
    reads_start: bool,
}

/// Whether this is the test of a bound that the ways of a `join` keep to.
pub fn is_own_length(choice: &Choice, step: &Step) -> bool {
    matches!(step.test(), Some(&Test::HasLength { atom, bounds })
        if atom == choice.parts[0] && choice.hints.as_ref().is_some_and(|hints| hints.length.segments == [bounds]))
}

/// For each scope, the last end that it allows. `list` is the site's collection, and the steps
/// before `from` are the site itself.
fn regions(
    steps: &[Step],
    (site, from): (usize, usize),
    list: Slot,
    excused: Option<usize>,
) -> Vec<Region> {
    let (choice, mut levels) = (steps[site].choice(), Levels::before(steps, from));
    let (mut scope, mut reads_start, mut starts) = (0, false, Slots::new());
    let mut regions = Vec::<Region>::new();
    levels.0.remove(&list);
    for (at, step) in steps.iter().enumerate().skip(from) {
        let is_end = is_test(step) || step.choice().is_some_and(|next| next.method.is("nil"));
        if choice.is_none_or(|choice| !is_own_length(choice, step)) {
            let decisive = deciding(std::slice::from_ref(step));
            scope = scope.max(levels.of(decisive.iter().copied()));
            reads_start |= !decisive.is_disjoint(&starts) && excused != Some(at);
            if is_end && !begins_tied(&steps[at + 1..]) {
                regions.pop_if(|last| (last.scope, last.reads_start) == (scope, reads_start));
                regions.push(Region { scope, end: at + 1, reads_start });
            }
        }
        if !step.reads().is_disjoint(&starts) {
            starts.extend(step.writes());
        } else if step.effect().is_some() {
            // A group leaves its rest in the slot of its start.
            starts = &starts - &step.writes();
        }
        if let Some(choice) = choice.filter(|_| at == site) {
            starts
                .extend([list].into_iter().chain(choice.method.splits().then(|| choice.parts[0])));
        }
        levels.derive(step, 0);
    }
    regions
}

/// The memos whose site is this step. They hold as if the step `excused` did not read where the site's collection starts.
pub fn memos(steps: &[Step], site: usize, excused: Option<usize>) -> Vec<Memo> {
    let (list, from) = match &steps[site] {
        Step::Choose(choice) if is_site(choice) && !is_among_few(&steps[site..]) => {
            (choice.atom, site)
        }
        Step::Or(_) => {
            let merges = |&slot: &Slot| {
                lineage(&steps[..=site], slot)
                    .links
                    .iter()
                    .filter(|&&link| steps[link].choice().is_none())
                    .count()
                    > 1
            };
            let later = deciding(&steps[site + 1..]);
            let Some(list) = (&steps[site].writes() & &later).into_iter().find(merges) else {
                return Vec::new();
            };
            (list, site + 1)
        }
        _ => return Vec::new(),
    };
    let choice = steps[site].choice();
    let before = if choice.is_some() { site } else { site + 1 };
    let mut lineage = lineage(&steps[..before], list);
    if choice.is_some_and(|choice| !choice.method.is_of_collections()) {
        lineage.links.clear();
        lineage.root = (list.into(), site);
    } else if choice.is_none() && lineage.links.first() != Some(&site) {
        return Vec::new();
    }
    let root_scope = lineage.level(steps);

    let mut memos = Vec::<Memo>::new();
    for region in regions(steps, (site, from), list, excused) {
        let new = |kind, scope: usize| {
            let links = Vec::from_iter(lineage.links.iter().copied().filter(|&link| link >= scope));
            let has_merge = links.iter().any(|&link| steps[link].choice().is_none());
            Memo { links, has_merge, ..Memo::new(kind, site, scope..region.end) }
        };
        let is_tree = choice.is_some_and(|choice| !choice.method.is_of_collections());
        // A tree may share nodes, so one memo is of use even with no choice before it.
        if is_tree
            && !region.reads_start
            && (memos.is_empty() || steps[region.scope..site].iter().any(Step::branches))
        {
            memos.push(new(PositionKind::Nodes, region.scope));
        }
        let mut memo = new(PositionKind::Arrival(list), region.scope.max(root_scope));
        if memo.scope <= site && classify(&mut memo, steps, region.reads_start) {
            memos.pop_if(|last| (last.kind, last.scope) == (memo.kind, memo.scope));
            memos.push(memo);
        }
    }
    memos
}

fn is_site(choice: &Choice) -> bool {
    match &choice.method {
        method if method.searches_tree() => choice.parts.len() == 1,
        method => method.takes_element() || (method.splits() && choice.sought.is_none()),
    }
}

/// Whether a step that branches may leave rests that start at different places.
pub fn varies(step: &Step) -> bool {
    let Some(Choice { method, sought, .. }) = step.choice() else {
        return !step.repetition().is_some_and(|run| run.is_counted && run.is_exact);
    };
    match method {
        Method::Run(step) => matches!(step, RunStep::Start | RunStep::Ends | RunStep::EndIfScalar),
        _ => !method.is("cons") && (!method.splits() || sought.is_none()),
    }
}

/// Gives a memo its kind and the choices that are apart from it. False if no two paths can meet there.
fn classify(memo: &mut Memo, steps: &[Step], reads_start: bool) -> bool {
    let varies = |at: &usize| varies(&steps[*at]);
    let unlinked = Vec::from_iter(
        (memo.scope..memo.site).filter(|at| steps[*at].branches() && !memo.links.contains(at)),
    );
    let varying = memo.links.iter().filter(|link| varies(link)).count();
    let Some(choice) = steps[memo.site].choice() else { return varying + unlinked.len() > 1 };
    if !memo.has_merge {
        let last_varying = memo.links.iter().copied().find(varies);
        memo.apart = unlinked.iter().copied().filter(|&at| Some(at) > last_varying).collect();
    }
    let is_gap = !reads_start && !choice.method.is("cons") && !choice.method.is("rjoin");
    let is_unbounded = choice.hints.as_ref().is_none_or(|hints| hints.length.max.is_none());
    memo.kind = match () {
        () if memo.links.is_empty() => PositionKind::Fixed,
        () if is_gap => PositionKind::Gap { is_unbounded },
        () => PositionKind::Point,
    };
    // Under `Set`, each `cons` leaves the same collection. A set has no runs, and is never scanned.
    let is_run =
        |&link: &usize| steps[link].choice().is_some_and(|it| matches!(it.method, Method::Run(_)));
    let meets_in_a_set =
        choice.method.takes_element() && !memo.links.is_empty() && !memo.links.iter().any(is_run);
    memo.needs_set = unlinked.is_empty() && !memo.has_merge && varying <= usize::from(!is_gap);
    !memo.needs_set || meets_in_a_set
}
