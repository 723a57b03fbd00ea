//! What the scans of one join have cost so far, which says when an index pays.
//!
//! The unit is the quickest scan of one element: a comparison of two numbers, in about a cycle. The prices
//! were chosen with the benchmarks of the group "plain search", so that no size takes twice its plain time.

use alloc::boxed::Box;
use core::mem::{needs_drop, replace};
use core::ops::Range;

use super::table::Table;
use crate::collections::ELEMENTS_A_LOOKUP;
use crate::engine::{Memory, PullState, Scans};
use crate::matchers::Indexable;
use crate::matchers::shortcut::Ways;
use crate::passes::Mode;
use crate::types::Type;

/// The price of indexing an element, of looking a value up, and of jumping to a hit.
pub(super) const SCANS_PER_INDEXING: usize = 16;
const SCANS_PER_LOOKUP: usize = 64;
pub(super) const SCANS_PER_JUMP: usize = 40;

/// A join in a collection of at most this length only scans.
pub const LONGEST_UNINDEXED: usize = ELEMENTS_A_LOOKUP;

/// The price of comparing a key that is no number.
const SLOW_KEY: usize = 3;

/// A search allocates nothing until its long scans have cost this much, which is a few microseconds.
const SCANNED_BEFORE_TABLE: isize = 1 << 13;

/// Until then, a scan within so many first elements counts as the quickest. In a collection that short, a slow
/// search still takes only microseconds, and is spared its allocations.
const SHORT_SCAN: usize = 128;

/// The first ways of a choice are free, even if each goes on to other closures. So many take about as long as
/// the lookups that would replace them, and a search that seldom gets further needs no index.
const FREE_WAYS: usize = 8;

/// The price of a way that must be dropped, as one whose rest is a `View` must, and what is a short scan of those.
const SLOW_WAY: usize = 4;
const SHORT_SLOW_SCAN: usize = 32;

/// The least price of a node of a tree, which is that in a recursive scan. An index takes the instructions of three such scans.
const SCANS_PER_NODE: usize = 8;

/// From then on, the table hears of the scans after each so many elements. Telling it costs about a tenth of that.
const SCANNED_A_REPORT: isize = 1 << 8;

/// What the macros know of one join.
pub trait Shape {
    /// How much slower than the quickest its scan is likely to be.
    const WEIGHT: usize;
    const SHORT_SCAN: usize = SHORT_SCAN;
    /// Whether a state that it gives has passed all the keys, so that a short scan means many hits.
    const IS_ONE_CLOSURE: bool;
    /// Whether two elements that are `==` have the same keys, as tuples do.
    const FOLLOWS_EQ: bool;
    /// Whether the matcher is the same each time.
    const HAS_ONE_MATCHER: bool;
    /// Whether its call has so many joins that a quick build matters more than a quick lookup.
    const IS_ONE_OF_MANY: bool;
    /// Whether its question has a step that may run only on the ways where the search has got to it.
    const HAS_LATE_STEP: bool;
}

pub struct JoinShape<
    const WEIGHT: usize,
    const IS_ONE_CLOSURE: bool,
    const FOLLOWS_EQ: bool,
    const HAS_ONE_MATCHER: bool,
    const IS_ONE_OF_MANY: bool,
    const HAS_LATE_STEP: bool,
>;

/// The second half of the pair is an [`IsCopy`].
impl<const W: usize, const C: bool, const E: bool, const M: bool, const O: bool, const L: bool, Y>
    Shape for (JoinShape<W, C, E, M, O, L>, Y)
{
    const WEIGHT: usize = W;
    const IS_ONE_CLOSURE: bool = C;
    const FOLLOWS_EQ: bool = E;
    const HAS_ONE_MATCHER: bool = M;
    const IS_ONE_OF_MANY: bool = O;
    const HAS_LATE_STEP: bool = L;
}

/// Whether the closure of a join is sure to be `Copy`. Under `move` it is not.
pub struct IsCopy<const IS_COPY: bool>;

pub trait Copies<F> {
    #[inline]
    fn copy(_closure: &F) -> Option<F> {
        None
    }
}

impl<F, S> Copies<F> for (S, IsCopy<false>) {}

impl<F: Copy, S> Copies<F> for (S, IsCopy<true>) {
    #[inline]
    fn copy(closure: &F) -> Option<F> {
        Some(*closure)
    }
}

/// The shape `S` of a join on the ways `W`.
pub(super) struct OnWays<S, W>(Type<(S, W)>);

impl<S: Shape, W: Ways> Shape for OnWays<S, W> {
    // To skip duplicates, a scan hashes each element, as an index does.
    const WEIGHT: usize = match () {
        () if W::HAS_NODES && S::WEIGHT < SCANS_PER_NODE => SCANS_PER_NODE,
        () if W::SKIPS_DUPLICATES && S::WEIGHT < SCANS_PER_INDEXING => SCANS_PER_INDEXING,
        () if needs_drop::<W::Item>() => S::WEIGHT * SLOW_WAY,
        () => S::WEIGHT,
    };
    const SHORT_SCAN: usize = if needs_drop::<W::Item>() { SHORT_SLOW_SCAN } else { SHORT_SCAN };
    const IS_ONE_CLOSURE: bool = S::IS_ONE_CLOSURE;
    const FOLLOWS_EQ: bool = S::FOLLOWS_EQ;
    const HAS_ONE_MATCHER: bool = S::HAS_ONE_MATCHER;
    const IS_ONE_OF_MANY: bool = S::IS_ONE_OF_MANY;
    const HAS_LATE_STEP: bool = S::HAS_LATE_STEP;
}

/// How much slower than the quickest a scan is at least. A lookup in place of one that is this quick would be a loss.
#[inline]
fn least_weight<S: Shape, K>(table: &Table<K>) -> usize {
    S::WEIGHT.div_ceil(8) * if table.has_slow_keys { SLOW_KEY } else { 1 }
}

/// Whether a scan of so many ways is as quick as a lookup.
#[inline]
pub(super) fn is_short<S: Shape, K>(table: &Table<K>, ways: usize) -> bool {
    ways <= SCANS_PER_LOOKUP && ways * least_weight::<S, K>(table) <= SCANS_PER_LOOKUP
}

/// Whether a scan of so many ways is as quick as jumping to so many hits among them.
#[inline]
pub(super) fn is_dense<S: Shape, K>(table: &Table<K>, ways: usize, hits: usize) -> bool {
    ways.saturating_mul(least_weight::<S, K>(table)) <= hits.saturating_mul(SCANS_PER_JUMP)
}

/// `K` is a mark of the collection.
pub struct ScanCosts<K> {
    /// How much more may be scanned before the table hears of it.
    unreported: isize,
    pub(super) table: Option<Box<Table<K>>>,
}

impl<K> ScanCosts<K> {
    #[inline]
    pub(super) fn has_table(&self) -> bool {
        self.table.is_some()
    }

    /// What each element costs, in a scan that ends at this offset.
    #[inline]
    fn weight<S: Shape>(&self, end: usize) -> usize {
        if !self.has_table() && end <= S::SHORT_SCAN { 1 } else { S::WEIGHT }
    }

    /// Counts the scans of these offsets. Gives whether the table should now hear of the scans.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn add_scan<S: Shape, D: Mode>(
        &mut self,
        mode: D,
        offsets: Range<usize>,
        Scans { states, speed }: Scans,
    ) -> bool {
        if speed == PullState::LOOKUP {
            mode.remark("Lookup", &["is looked up by the collection itself"]);
            return false;
        }
        if !S::IS_ONE_CLOSURE && !D::IS_EAGER && offsets.end <= FREE_WAYS {
            return false;
        }
        // A way that goes on to another closure is slow, however quickly it was found.
        let least = if S::IS_ONE_CLOSURE { 0 } else { states };
        let work = least.max(offsets.end.wrapping_sub(offsets.start) >> speed);
        // An index would not shorten the way to a hit that is near.
        let near = if S::IS_ONE_CLOSURE { SCANS_PER_INDEXING / S::WEIGHT } else { 0 };
        if work <= near * states.max(1) && !D::IS_EAGER {
            return false;
        }
        self.unreported -= (work * self.weight::<S>(offsets.end)) as isize;
        D::IS_EAGER || self.unreported < 0
    }

    /// The same for a recursive scan of so many nodes. One that is as quick as a lookup is free.
    #[inline]
    pub(super) fn add_fold<S: Shape, D: Mode>(&mut self, nodes: usize) -> bool {
        if D::IS_EAGER || nodes > ELEMENTS_A_LOOKUP {
            self.unreported -= (nodes * self.weight::<S>(nodes).min(SCANS_PER_NODE)) as isize;
        }
        D::IS_EAGER || self.unreported < 0
    }

    /// Whether an index may serve some of these ways.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn covers(&self, ways: &impl Indexable) -> bool {
        self.table.as_ref().zip(ways.places()).is_some_and(|(table, places)| {
            table.from(places.owner, places.next).is_some_and(|it| it.places.start < places.all.end)
        })
    }

    /// The work since the last call. With `needs_table`, there is a table from now on.
    pub(super) fn take_work<S: Shape>(&mut self, needs_table: bool) -> usize {
        let allowance = |costs: &Self| match costs.has_table() {
            true => SCANNED_A_REPORT * S::WEIGHT as isize,
            false => SCANNED_BEFORE_TABLE,
        };
        let before = allowance(self);
        if needs_table {
            self.table.get_or_insert_with(Table::new);
        }
        let now = allowance(self);
        (before - replace(&mut self.unreported, now)).max(0) as usize
    }
}

impl<K> Clone for ScanCosts<K> {
    fn clone(&self) -> Self {
        Self { unreported: self.unreported, table: self.table.clone() }
    }
}

impl<K> Memory for ScanCosts<K> {
    const NEW: Self = Self { unreported: SCANNED_BEFORE_TABLE, table: None };

    #[cfg(feature = "rayon")]
    fn share(&mut self) {
        self.table.get_or_insert_with(Table::new).share();
        self.unreported = SCANNED_A_REPORT;
    }

    #[cfg(feature = "rayon")]
    fn catch_up(&mut self) {
        self.table.iter_mut().for_each(|table| table.catch_up());
    }
}
