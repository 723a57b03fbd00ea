//! Collects the hashes that a question gives: those of an element's keys, or those of the values that the
//! choice looks for.
//!
//! An element pattern has one **path** to its end for each alternative of its `|`, and compares some
//! values on each. A path's hash is that of all its keys so far. A value that a test may protect is not
//! known until some way gets to it, so a way is also listed under each hash that it has before such a key.
//!
//! A path may have one **late key**, which is known only for some ways, as `late_steps` explains. Those are **refined**:
//! they are listed under a hash with that key, and for lookups that do not know its value yet, under [`Path::any_refined`].

use alloc::vec::Vec;

use super::hashes::Hashing;
use crate::collections::index::IndexEntry;
use crate::matchers::Digester;
use crate::matchers::shortcut::{Bounds, Ways};
use crate::types::Type;

/// How many nodes or elements of one way are visited, before it is left to the scans. It keeps one huge or heavily
/// shared key from stalling an index for more than about a millisecond.
const VISITS_A_WAY: usize = 1 << 16;

/// How far one alternative has got.
#[derive(Clone, Copy)]
pub struct Path {
    pub(super) hash: u32,
    /// The hash of its late key or of that key's value, if it has one and that is known.
    late: Option<u32>,
    /// The number of the index entry at which a lookup has last found it.
    pub(super) latest_hit: u32,
    alternative: u8,
    /// How many keys it has passed, and one more at its end.
    depth: u8,
    /// Whether it has passed a value that is not known at once.
    has_waited: bool,
    has_hash: bool,
    pub(super) is_complete: bool,
}

impl Path {
    #[inline]
    pub(super) const fn new(alternative: usize) -> Self {
        let hash = (alternative as u32 + 1).wrapping_mul(0x9e37_79b1);
        Self {
            hash,
            latest_hit: u32::MAX,
            alternative: alternative as u8,
            depth: 0,
            late: None,
            has_waited: false,
            has_hash: false,
            is_complete: false,
        }
    }

    #[inline]
    fn with(self, hash: u64) -> Self {
        let hash = self.hash.wrapping_mul(0x9e37_79b1) ^ (hash >> 32) as u32;
        Self { hash, depth: self.depth + 1, ..self }
    }

    #[inline]
    fn any_refined(self) -> u32 {
        self.hash.rotate_left(13) ^ 0x5bd1_e995
    }

    /// The hash under which the refined ways that may fit it are listed.
    #[inline]
    pub(super) fn refined(self) -> u32 {
        self.late.map_or(self.any_refined(), |late| self.any_refined().wrapping_add(late | 1))
    }

    /// Whether a way may tell more of its values.
    #[inline]
    pub(super) fn may_learn(self, has_refined_ways: bool) -> bool {
        !self.is_complete || (has_refined_ways && self.late.is_none())
    }
}

pub struct Recorder<const PATHS: usize> {
    digester: Digester,
    wants_values: bool,
    /// Whether the plain search has given this way to the user's code, or is about to.
    may_run_code: bool,
    /// Whether elements that are `==` must have the same keys.
    follows_eq: bool,
    /// The longest path of each alternative whose values are known.
    pub(super) known: [Path; PATHS],
    pub(super) entries: Vec<IndexEntry>,
    position: u32,
    is_unknown: bool,
    /// Whether a question for values makes each test of the search, and so may take each step of it.
    pub(super) is_exact: bool,
    /// A bit for each late step that the search has got to on this way. A question for values sets them.
    pub(super) reached: u8,
    has_ended_late_steps: bool,
    pub(super) has_refined_ways: bool,
    pub(super) is_in_list: bool,
    pub(super) has_slow_keys: bool,
    /// Why some path has no hash of a key.
    pub(super) obstacle: Option<&'static str>,
    latest_obstacle: Option<&'static str>,
}

impl<const PATHS: usize> Recorder<PATHS> {
    #[inline]
    pub(super) fn of_values(digester: &Digester, known: [Path; PATHS]) -> Self {
        let mut digester = digester.clone();
        digester.work_left = VISITS_A_WAY;
        Self {
            digester,
            wants_values: true,
            may_run_code: true,
            follows_eq: false,
            known,
            entries: Vec::new(),
            position: 0,
            is_unknown: false,
            is_exact: false,
            reached: 0,
            has_ended_late_steps: false,
            has_refined_ways: false,
            is_in_list: false,
            has_slow_keys: false,
            obstacle: None,
            latest_obstacle: None,
        }
    }

    #[inline]
    pub(super) fn of_keys(digester: &Digester, ways: usize, follows_eq: bool) -> Self {
        let values = Self::of_values(digester, core::array::from_fn(Path::new));
        Self { wants_values: false, follows_eq, entries: Vec::with_capacity(ways), ..values }
    }

    /// Records the keys of one way. False if they cannot all be known.
    #[inline]
    pub(super) fn way(
        &mut self,
        position: u32,
        was_tried: bool,
        ask: impl FnOnce(&mut Self),
    ) -> bool {
        (self.position, self.may_run_code, self.is_unknown) = (position, was_tried, false);
        (self.digester.work_left, self.has_ended_late_steps) = (VISITS_A_WAY, false);
        let before = self.entries.len();
        ask(self);
        if self.is_unknown {
            self.entries.truncate(before);
        }
        !self.is_unknown
    }

    #[inline]
    pub fn wants_values(&self) -> bool {
        self.wants_values
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The question gets to the late step with this bit. Gives whether it may take it.
    #[inline]
    pub fn reaches(&mut self, bit: u8) -> bool {
        let bit = if self.has_ended_late_steps { 0 } else { bit };
        self.reached |= if self.is_exact { bit } else { 0 };
        self.is_exact || self.reached & bit != 0
    }

    /// What the search has reached says nothing of the steps from here on, as in a second way of a choice inside the element.
    #[inline]
    pub fn ends_late_steps(&mut self) {
        self.has_ended_late_steps = true;
    }

    /// Whether the question may go on to a step that could run a user's code. The plain search is
    /// known to get there only if the question has left out no test before it.
    #[inline]
    pub fn may_run(&mut self, is_own: bool, is_unguarded: bool) -> bool {
        self.is_unknown |= !(is_own || (self.may_run_code && is_unguarded));
        !self.is_unknown
    }

    /// Whether it may go on to one more way of a choice inside the element.
    #[inline]
    pub fn may_visit(&mut self) -> bool {
        self.is_unknown |= self.digester.spend().is_none();
        !self.is_unknown
    }

    /// Whether it may go on to the element after this one, which only a list has. If not, the path ends.
    #[inline]
    pub fn may_go_on(&mut self, path: Path) -> bool {
        if !self.is_in_list && !self.wants_values {
            self.end(path);
        }
        self.is_in_list
    }

    /// The keys of this way cannot be known. A value lacks a clone, or this run's list ends where another's may go on.
    #[inline]
    pub fn gives_up(&mut self) {
        self.is_unknown = true;
    }

    /// The same if the list is too short for a segment of some of these lengths.
    #[inline]
    pub fn needs(&mut self, splits: &impl Ways, lengths: Bounds) {
        self.is_unknown |= !lengths.max.is_some_and(|longest| splits.leaves(longest));
    }

    /// A test that reads nothing of the way has failed on these paths. They get a hash that no key is likely to have.
    #[inline]
    pub fn rules_out(&mut self, paths: core::ops::Range<usize>) {
        for path in &mut self.known[paths] {
            *path = Path {
                hash: !path.hash,
                late: Some(0),
                depth: u8::MAX,
                is_complete: true,
                ..*path
            };
        }
    }

    #[inline]
    pub fn path(&self, alternative: usize) -> Path {
        Path::new(alternative)
    }

    /// A path gets to a key, whose value may be known at once.
    #[inline]
    pub fn key<H: Hashing<M, T>, M, T: ?Sized>(
        &mut self,
        _: Type<(H, M)>,
        mut path: Path,
        is_at_once: bool,
        (matcher, key): (&M, &T),
    ) -> Option<Path> {
        path.has_waited |= !is_at_once || H::NEEDS_MATCHER;
        if path.has_waited {
            self.add(path.hash);
        }
        let hash = self.hash::<H, M, T>(&mut path, (matcher, key));
        self.is_unknown |= hash.is_none();
        Some(path.with(hash?))
    }

    /// A path gets to its late key.
    #[inline]
    pub fn late_key<H: Hashing<M, T>, M, T: ?Sized>(
        &mut self,
        _: Type<(H, M)>,
        mut path: Path,
        key: (&M, &T),
    ) -> Path {
        let late = self.hash::<H, M, T>(&mut path, key).map(|hash| (hash >> 32) as u32);
        Path { late, ..path }
    }

    #[inline]
    fn hash<H: Hashing<M, T>, M, T: ?Sized>(
        &mut self,
        path: &mut Path,
        (matcher, key): (&M, &T),
    ) -> Option<u64> {
        path.has_hash |= H::OBSTACLE.is_none();
        self.latest_obstacle = H::OBSTACLE;
        self.has_slow_keys |= !H::IS_NUMBER;
        H::hash(Some(matcher), key, &mut self.digester)
            .filter(|_| H::FOLLOWS_EQ || !self.follows_eq)
    }

    /// A path gets to a value.
    #[inline]
    pub fn value<H: Hashing<M, V>, M, V: ?Sized>(
        &mut self,
        _: Type<(H, M)>,
        path: Path,
        (matcher, value): (Option<&M>, &V),
    ) -> Option<Path> {
        let path = path.with(H::hash(matcher, value, &mut self.digester)?);
        self.learn(path);
        Some(path)
    }

    /// A path gets to the value of its late key.
    #[inline]
    pub fn late_value<H: Hashing<M, V>, M, V: ?Sized>(
        &mut self,
        _: Type<(H, M)>,
        path: Path,
        (matcher, value): (&M, &V),
    ) -> Path {
        let hash = H::hash(Some(matcher), value, &mut self.digester);
        self.known[usize::from(path.alternative)].late = hash.map(|hash| (hash >> 32) as u32);
        path
    }

    /// A path has passed its last value, not counting that of a late key.
    #[inline]
    pub fn knows_all(&mut self, path: Path) {
        self.learn(Path { depth: path.depth + 1, is_complete: true, ..path });
    }

    /// A path has passed all its tests.
    #[inline]
    pub fn end(&mut self, path: Path) {
        if (path.depth > 0 || path.late.is_some()) && !path.has_hash {
            self.obstacle = self.latest_obstacle;
        }
        match path.late {
            None => self.add(path.hash),
            Some(_) => self.add_refined(path),
        }
    }

    /// A call, so that `end` stays small enough to be inlined.
    #[inline(never)]
    fn add_refined(&mut self, path: Path) {
        self.has_refined_ways = true;
        self.add(path.any_refined());
        self.add(path.refined());
    }

    #[inline]
    fn learn(&mut self, path: Path) {
        let known = &mut self.known[usize::from(path.alternative)];
        if known.depth < path.depth {
            *known = Path { late: known.late, ..path };
        }
    }

    #[inline]
    fn add(&mut self, hash: u32) {
        if self
            .entries
            .last()
            .is_none_or(|last| (last.hash, last.position) != (hash, self.position))
        {
            self.entries.push(IndexEntry { hash, position: self.position });
        }
    }
}
