//! Many small edits of a node with many operands. Under the outermost strategy, no rule above may see the node.
//!
//! An ordinary step searches all the operands and builds the node anew. So once a rule has edited a wide
//! node, the next steps there are cheaper: by `picks`, `removals` and `pairs` if its operands commute, and else by
//! `neighbours`. They try one rule at a time, and give what the ordinary steps would.

mod neighbours;
mod pairs;
mod picks;
mod removals;

use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::{replace, take};
use core::ops::ControlFlow::{Break, Continue};

use self::neighbours::Outside;
use self::pairs::OperandPairs;
use self::picks::KeptOperands;
use super::{Unwinding, Walk};
use crate::rewriting::Mark;
use crate::rewriting::building::count_operands;
use crate::rewriting::context::{Context, Observers, OperandReport, SingleRule, Subject};
use crate::rewriting::operands::{flatten, take_subterms};
use crate::rewriting::sets::Apply;
use crate::rewriting::shapes::RowShape;
use crate::rewriting::strategy::NodeSite;
use crate::terms::{Flow, Handle, Head, Link, Member, Place, Term, balance, casts};

/// With fewer operands, ordinary steps cost less than setting up.
const OPERANDS_OF_A_WIDE_NODE: usize = 16;

/// Setting `pairs` up costs about as much as so many searches of all the operands.
const SEARCHES_BEFORE_PAIRS: usize = 8;

/// A rule whose left side is a row of operands.
struct RowRule<'r, T> {
    set: &'r dyn Apply<T>,
    number: usize,
    row: RowShape,
}

/// A wide node that has been edited, until the rules have no more to do there.
pub(super) struct Wide<'r, T> {
    depth: u32,
    /// The first rules that can fit it, up to one that must see all of it at each step.
    rules: Vec<RowRule<'r, T>>,
    /// Down to so many operands, no closed slice fits, and no result is a mere operand.
    least: usize,
    /// While the node is a window, one of these has its other operands.
    outside: Option<Outside<T>>,
    rest: Option<KeptOperands<T>>,
    pairs: Option<OperandPairs<T>>,
    /// The rule that made that window.
    latest: Option<usize>,
    /// How many steps have searched all the operands, and after how many `pairs` begins.
    searches: usize,
    searches_before_pairs: usize,
}

impl<'r, T: Term + Clone> Wide<'r, T> {
    fn new(all: &'r dyn Apply<T>, head: Head, depth: u32, is_eager: bool) -> Self {
        let (mut rules, mut is_ended) = (Vec::new(), false);
        let may_fit = |&root: &u64| T::variant_named(root).is_none_or(|it| it == head.variant);
        all.each_set(&mut |set| {
            let Some((set, shapes)) = set.filter(|_| !is_ended) else { return is_ended = true };
            for (number, shape) in shapes.iter().enumerate() {
                if shape.roots.is_empty() || shape.roots.iter().any(may_fit) {
                    let row = shape.row.filter(|_| T::variant_named(shape.roots[0]).is_some());
                    let Some(row) = row else { return is_ended = true };
                    rules.push(RowRule { set, number, row });
                }
            }
        });
        let least = rules.iter().map(|rule| rule.row.length + 2).max().unwrap_or(usize::MAX);
        // `picks` cannot edit a chain of binary nodes, so there no count lasts beyond one search.
        let searches_before_pairs =
            if is_eager || head.is_binary { 1 } else { SEARCHES_BEFORE_PAIRS };
        let (outside, rest, pairs, latest) = Default::default();
        Self {
            depth,
            rules,
            least,
            outside,
            rest,
            pairs,
            latest,
            searches: 1,
            searches_before_pairs,
        }
    }
}

impl<'r, T: Term + Clone, const STRATEGY: u8> Walk<'r, T, STRATEGY> {
    #[inline]
    pub fn is_wide(&self, site: NodeSite) -> bool {
        Self::HAS_WIDE_NODES && self.wide.last().is_some_and(|wide| wide.depth == site.depth)
    }

    /// After an edit. If its result is wide, the next offer of that goes to `offer_wide`.
    #[inline(never)]
    pub fn note_edit<M: Member<T>>(&mut self, result: Link<'_, M>, site: NodeSite) {
        self.context.has_edited = false;
        let Some(result) = casts::<M, T>().map(|casts| (casts.link)(result)) else { return };
        let head = T::head(result.node());
        let is_offered = self.context.root_mark != Mark::Normal
            && self.context.roots.has(head)
            && !site.has_part(head)
            && !result.is_shared()
            && !self.is_watched(site, 0);
        if is_offered
            && head.has_operands
            && !self.is_wide(site)
            && (self.summary.is_eager || count_operands(result.node()) >= OPERANDS_OF_A_WIDE_NODE)
        {
            self.wide.push(Wide::new(self.rules, head, site.depth, self.summary.is_eager));
        }
    }

    /// Gives whether a rule has fired on a window. If not, the node is whole, and needs an ordinary offer.
    #[inline(never)]
    pub fn offer_wide(&mut self, place: Place<'_, T>) -> Flow<bool> {
        let (Some(mut wide), Some(node)) = (self.wide.pop(), place.unique()) else {
            unreachable!("`note_edit` has seen it")
        };
        let edit = if T::head(node).is_commutative {
            Context::edit_picks
        } else {
            Context::edit_neighbours
        };
        if edit(&mut self.context, node, &mut wide) {
            self.wide.push(wide);
            return Continue(true);
        } else if self.context.is_stopped {
            self.signal = Unwinding::Stop;
            return Break(());
        }
        Continue(false)
    }

    /// The limit was reached below a node that may be a window.
    #[cold]
    pub fn stop_at_wide<M: Member<T>>(&mut self, node: &mut M) {
        let node = casts::<M, T>().and_then(|casts| (casts.place)(Place::Plain(node)).unique());
        match (self.wide.pop(), node) {
            (Some(Wide { rest: Some(rest), .. }), Some(node)) => {
                drop(self.context.join_rest(node, rest))
            }
            (Some(Wide { pairs: Some(pairs), .. }), Some(node)) => {
                self.context.end_pairs(node, pairs)
            }
            (Some(Wide { outside: Some(mut outside), .. }), Some(node)) => {
                outside.add(self.context.take_operands(node));
                self.context.give_operands(node, outside.into_list());
            }
            _ => {}
        }
    }
}

impl<T: Term + Clone> Context<T> {
    /// The flattened operands. The node is of no use until it is given some again.
    fn take_operands(&mut self, node: &mut T) -> Vec<Handle<T>> {
        let mut operands = Vec::new();
        take_subterms(node, &mut self.store().spares, &mut operands);
        let head = T::head(node);
        if head.is_associative { flatten(operands, head.variant) } else { operands }
    }

    /// It groups them as a template does.
    fn give_operands(&mut self, node: &mut T, operands: Vec<Handle<T>>) {
        if !T::head(node).is_binary {
            return node.set_operands(0..usize::MAX, operands);
        }
        let pair = |left, right| {
            let mut pair = node.clone();
            pair.set_operands(0..2, alloc::vec![left, right]);
            Handle::Owned(pair)
        };
        let whole = balance(operands, pair).expect("a wide node keeps two operands");
        self.discard(Handle::Owned(replace(node, whole.into_node())));
    }

    /// Tries one rule alone. Gives whether it has fired.
    fn try_rule(
        &mut self,
        rule: &RowRule<'_, T>,
        mut subject: Subject<'_, T>,
        report: OperandReport<'_>,
    ) -> bool {
        let (has_looked_far, single_rule) =
            (&Cell::new(false), SingleRule { rule: rule.number, report });
        let observers =
            Observers { inspector: None, has_looked_far, single_rule: Some(&single_rule) };
        rule.set.apply(&mut subject, self, &observers).is_some()
    }

    /// Whether it would fire. A limit of zero keeps it from that.
    fn would_fire(&mut self, rule: &RowRule<'_, T>, node: &T, report: OperandReport<'_>) -> bool {
        let before = (take(&mut self.limit), self.last);
        self.try_rule(rule, Subject::Lent(Link::Plain(node)), report);
        (self.limit, self.last) = before;
        take(&mut self.is_stopped)
    }
}
