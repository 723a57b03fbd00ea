//! What the rules and a strategy share during one run.

use alloc::{rc::Rc, vec::Vec};
use core::cell::{Cell, RefCell};

use super::Mark;
use super::Rule;
use super::hints::Follow;
use super::removed::RemovedOperands;
use super::results::SharedResults;
use super::second_operand::Attempt;
use super::spares::Spares;
use super::summary::Roots;
use super::uses::{Need, Wants};
use crate::terms::{Column, Handle, Link, Member, Place, Term};
use crate::types::Type;

pub const NOT_CLONE: &str =
    "a shared subterm must be `Clone` to be rewritten; give the type's parameters that bound";

/// A list of shared subterms can double at each step while no node is copied. So past this length, which takes some
/// megabytes, its growth counts against the limit. Shorter lists never count, since sharing is meant to be free.
const LONGEST_UNCOUNTED_LIST: usize = 1 << 20;

/// The node that a rule is tried on. A rule that fires takes apart one that is given, and puts its
/// result there. It leaves one that is lent as it is, and its result in the context.
pub enum Subject<'t, T> {
    Given(Place<'t, T>),
    Lent(Link<'t, T>),
}

impl<T> Subject<'_, T> {
    #[inline]
    pub fn link(&self) -> Link<'_, T> {
        match self {
            Self::Given(place) => place.link(),
            Self::Lent(link) => *link,
        }
    }

    #[inline]
    pub fn node(&self) -> &T {
        self.link().node()
    }
}

/// Is told of each rule that fires.
type Inspector<'a, T> = &'a dyn Fn(&Rule, &T);

/// What a rule's search can reach while the context is borrowed.
pub struct Observers<'a, T> {
    pub(super) inspector: Option<Inspector<'a, T>>,
    pub(super) has_looked_far: &'a Cell<bool>,
    pub(super) single_rule: Option<&'a SingleRule<'a>>,
}

/// One rule of a set is tried alone, on a wide node.
#[derive(Clone, Copy)]
pub(super) struct SingleRule<'a> {
    pub rule: usize,
    pub report: OperandReport<'a>,
}

/// What its search tells of the operands that it matches.
#[derive(Clone, Copy)]
pub(super) enum OperandReport<'a> {
    Nothing,
    /// The addresses of the first match.
    Picks(&'a RefCell<Vec<usize>>, Option<&'a Attempt>),
    Removals(&'a RemovedOperands),
}

impl<T> Observers<'_, T> {
    /// Stands before a test that may look at any depth, such as a guard. It always holds.
    #[inline]
    pub fn looks_far(&self) -> bool {
        self.has_looked_far.set(true);
        true
    }

    #[inline]
    pub fn tries(&self, rule: usize) -> bool {
        self.single_rule.is_none_or(|single_rule| single_rule.rule == rule)
    }

    #[inline]
    pub fn tries_one_rule(&self) -> bool {
        self.single_rule.is_some()
    }

    #[inline]
    pub fn is_present(&self, [address]: [usize; 1]) -> bool {
        match self.single_rule {
            Some(SingleRule { report: OperandReport::Removals(removed), .. }) => {
                removed.is_present(address)
            }
            _ => true,
        }
    }

    #[inline]
    pub fn attempt(&self) -> Option<&Attempt> {
        let OperandReport::Picks(_, attempt) = self.single_rule?.report else { return None };
        attempt
    }

    /// Asked as the first of two patterns gets an operand.
    #[inline]
    pub fn may_be_first(&self) -> bool {
        self.attempt().is_none_or(|attempt| !attempt.has_first.replace(true))
    }

    /// Asked at each match of these operands.
    #[inline]
    pub fn ends_search<const N: usize>(&self, addresses: [usize; N]) -> bool {
        match self.single_rule.map(|single_rule| single_rule.report) {
            Some(OperandReport::Removals(removed)) => return !removed.add(&addresses),
            Some(OperandReport::Picks(picks, _)) => *picks.borrow_mut() = addresses.to_vec(),
            Some(OperandReport::Nothing) | None => {}
        }
        true
    }
}

/// What a run keeps of one member of the family.
pub(super) struct Store<M> {
    pub spares: Spares<M>,
    pub wants: Wants<M>,
    pub memory: SharedResults<M>,
    /// Subterms that wait to be dropped.
    pub dying: Vec<Handle<M>>,
    pub dying_rcs: Vec<Rc<M>>,
    /// Allocations to use again. Each has one owner, and holds a spare.
    pub free: Vec<Rc<M>>,
}

impl<M> Default for Store<M> {
    fn default() -> Self {
        let (spares, wants, memory, dying, dying_rcs, free) = Default::default();
        Self { spares, wants, memory, dying, dying_rcs, free }
    }
}

struct Stores;

impl Column for Stores {
    type Of<M> = Store<M>;
}

pub struct Context<T: Term> {
    stores: T::Table<Stores>,
    /// The state of each subterm of the latest results, with the next one to visit on top.
    pub(super) marks: Vec<(Mark, bool)>,
    pub(super) root_mark: Mark,
    pub(super) roots: Roots,
    /// Where those of the template in hand begin, and whether it has a value that they cannot describe.
    pub(super) first_mark: usize,
    pub(super) has_opaque: bool,
    /// Whether it clones such a value, and then the size of the node that it has matched.
    pub(super) copies_opaque: Option<usize>,
    pub(super) need: Need,
    /// The matched node, while its variables are moved out by their hints.
    pub(super) matched: Option<T>,
    /// How many uses of variables are yet to be found, and how many are found and yet to be cloned, or moved.
    pub(super) missing: usize,
    pub(super) fixed: usize,
    pub(super) movable: usize,
    pub(super) levels: usize,
    /// Each drops what waits in the store of another member.
    pub(super) chores: Vec<fn(&mut Self)>,
    /// Each empties the memory of one member.
    pub(super) endings: Vec<fn(&mut Self)>,
    /// The result of a rule on a node that was lent.
    pub(super) aside: Option<Handle<T>>,
    /// Rewrites and copied nodes.
    pub(crate) used: usize,
    pub(super) limit: usize,
    /// The length of the longest list so far that is over `LONGEST_UNCOUNTED_LIST`.
    longest: Option<usize>,
    pub(super) is_stopped: bool,
    pub(super) last: Option<Rule>,
    /// Whether the latest rule has kept most operands of its node as they were.
    pub has_edited: bool,
    /// How many matches to pass over.
    pub(super) skip: usize,
}

impl<T: Term + Clone> Context<T> {
    pub(super) fn new(limit: usize) -> Self {
        let mut context = Self {
            stores: Default::default(),
            marks: Vec::new(),
            root_mark: Mark::Unknown,
            roots: Roots::ALL,
            first_mark: 0,
            has_opaque: false,
            copies_opaque: None,
            need: Need::Nothing,
            matched: None,
            missing: 0,
            fixed: 0,
            movable: 0,
            levels: 0,
            chores: Vec::new(),
            endings: Vec::new(),
            aside: None,
            used: 0,
            limit,
            longest: None,
            is_stopped: false,
            last: None,
            has_edited: false,
            skip: 0,
        };
        context.store::<T>().spares.clone = Some(T::clone);
        context
    }

    #[inline]
    pub(super) fn store<M: Member<T>>(&mut self) -> &mut Store<M> {
        M::entry::<Stores>(&mut self.stores)
    }

    #[inline]
    pub fn term(&self) -> Type<T> {
        Type::NEW
    }

    #[inline]
    pub fn matches_to_skip(&mut self) -> &mut usize {
        &mut self.skip
    }

    /// Asked when a rule has matched. False at the limit.
    #[inline]
    pub fn fires(&mut self, rule: Rule, node: &T, observers: &Observers<'_, T>) -> bool {
        if (self.used >= self.limit || observers.inspector.is_some())
            && !self.may_fire(rule, node, observers)
        {
            return false;
        }
        (self.used, self.last, self.first_mark) = (self.used + 1, Some(rule), self.marks.len());
        self.need = Need::Nothing;
        true
    }

    #[cold]
    #[inline(never)]
    fn may_fire(&mut self, rule: Rule, node: &T, observers: &Observers<'_, T>) -> bool {
        self.is_stopped = self.used >= self.limit;
        match observers.inspector {
            _ if self.is_stopped => self.last = self.last.or(Some(rule)),
            Some(inspect) => inspect(&rule, node),
            None => {}
        }
        !self.is_stopped
    }

    /// Notes a list that has been built. The first long one is free, since the term may have come with it.
    #[inline]
    pub(super) fn count_list(&mut self, length: usize) {
        if length > LONGEST_UNCOUNTED_LIST {
            let longest = self.longest.get_or_insert(length);
            self.used = self.used.saturating_add(length.saturating_sub(*longest));
            *longest = length.max(*longest);
        }
    }

    /// The last rule, if the limit has ended the run.
    pub(super) fn rule_at_limit(&self) -> Option<Rule> {
        self.last.filter(|_| self.is_stopped || self.used > self.limit)
    }

    /// The node in a place, which gets a copy of its own if it is shared.
    #[inline]
    pub(super) fn unshare<'p, M: Member<T>>(&mut self, mut place: Place<'p, M>) -> &'p mut M {
        if place.link().is_shared() {
            self.copy_into(place.reborrow());
        }
        place.unique().expect("it has just been copied")
    }

    #[inline(never)]
    fn copy_into<M: Member<T>>(&mut self, place: Place<'_, M>) {
        let copy = self.store().spares.clone_of(place.link().node()).expect(NOT_CLONE);
        self.replace(place, Handle::Owned(copy));
    }

    /// Takes the variable that a hint leads to, and leaves a spare.
    #[inline]
    pub(super) fn take_hinted<M: Member<T>>(&mut self, follow: Follow<T, M>) -> M {
        let node = self.matched.as_mut().and_then(follow).expect("the hint has led there before");
        let spares = &mut M::entry::<Stores>(&mut self.stores).spares;
        let spare = spares.get::<T>(node).expect("the rules' type is `Clone`");
        core::mem::replace(node, spare)
    }

    /// Puts a subterm in a place, and drops what was there.
    pub(super) fn replace<M: Member<T>>(&mut self, place: Place<'_, M>, new: Handle<M>) {
        let spares = &self.store().spares;
        let old = place.replace(new, |node| spares.clone_of(node).expect(NOT_CLONE));
        self.discard(old);
    }
}
