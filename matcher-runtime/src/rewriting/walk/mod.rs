//! The strategies, as one recursive function that changes a term in place.
//!
//! It can **unwind** and come back: on the way up each node notes which of its subterms it was in, and
//! on the way down it goes straight there. That is how it goes on from the heap where a term is deep,
//! how the outermost strategy looks at the nodes above a change, and how it gets to a change that a
//! scan of a shared subterm has found.

mod depth;
mod outermost;
mod shared;
mod visitors;
mod wide;

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::ControlFlow::{Break, Continue};

use self::depth::Depth;
use self::outermost::Unwinding;
use self::shared::SharedVisits;
use self::visitors::{SubtermVisitor, UnseenVisitor};
use self::wide::Wide;
use super::Mark;
use super::building::count_operands;
use super::context::{Context, Observers, Subject};
use super::erased::{has_shared_list, has_subterms};
use super::operands::splice;
use super::sets::Apply;
use super::strategy::{BOTTOM_UP, INNERMOST, NONE, NodeSite, ONE_STEP, OUTERMOST, REPLACE, Step};
use super::summary::Summary;
use crate::terms::{Flow, Link, Member, Place, Term, casts};

pub(super) struct Walk<'r, T: Term, const STRATEGY: u8> {
    pub context: Context<T>,
    pub rules: &'r dyn Apply<T>,
    pub summary: Summary,
    /// The way back down, with the first step last.
    pub path: Vec<Step>,
    /// Whether that leads to a subterm which must be put in its place before any rule looks.
    pub is_carrying: bool,
    /// The positions of the subterms that it has entered by a loop, and not by a call.
    trail: Vec<usize>,
    signal: Unwinding,
    /// The depth of the highest node above at which a rule has failed after a test that may see any depth.
    far: u32,
    /// The depths of the operands that are to be spliced, or of the parts that hold them.
    nested: Vec<u32>,
    /// With the deepest last.
    wide: Vec<Wide<'r, T>>,
    depth: Depth<Self, T>,
    sharing: SharedVisits<T>,
}

impl<'r, T: Term + Clone, const STRATEGY: u8> Walk<'r, T, STRATEGY> {
    pub const IS_TOP_DOWN: bool = matches!(STRATEGY, OUTERMOST | REPLACE);
    /// Whether a step never sends the walk back to the nodes above it.
    const IS_ONE_WAY: bool = matches!(STRATEGY, INNERMOST | BOTTOM_UP | REPLACE);
    /// If not, `wide` is not compiled, which is half the code of a walk.
    const HAS_WIDE_NODES: bool = matches!(STRATEGY, INNERMOST | OUTERMOST) && T::HAS_OPERANDS;

    pub fn new(rules: &'r dyn Apply<T>, summary: Summary, limit: usize) -> Self {
        let mut context = Context::new(limit);
        context.roots = summary.roots;
        Self {
            context,
            trail: Vec::new(),
            rules,
            path: Vec::new(),
            is_carrying: false,
            signal: Unwinding::None,
            far: NONE,
            nested: Vec::new(),
            wide: Vec::new(),
            depth: Depth::new(&summary),
            sharing: SharedVisits::default(),
            summary,
        }
    }

    /// Applies the strategy to the subterm in a place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn visit<M: Member<T>>(&mut self, place: Place<'_, M>, site: NodeSite, mark: Mark) -> Flow {
        if Self::IS_ONE_WAY && mark == Mark::Unknown && self.path.is_empty() {
            self.visit_unseen(place, site)
        } else {
            self.visit_chain(place, site, mark)
        }
    }

    /// The same for a subterm that the walk has not been in. Half the nodes of a tree are leaves that no rule
    /// fits, and testing that in the parent saves a call and a mispredicted jump for each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_unseen<M: Member<T>>(&mut self, place: Place<'_, M>, site: NodeSite) -> Flow {
        if self.is_leaf_without_rule(place.link().node()) {
            return Continue(());
        }
        self.visit_ordinary(place, site)
    }

    #[inline]
    fn is_leaf_without_rule<M: Member<T>>(&self, node: &M) -> bool {
        let has_no_rule = || M::NUMBER != T::NUMBER || !self.context.roots.has(node.head());
        !has_subterms::<T, M>(node) && has_no_rule() && !node.head().is_associative
    }

    /// The recursive function that one would write. It leaves each node that needs more to `visit_chain`.
    fn visit_ordinary<M: Member<T>>(&mut self, mut place: Place<'_, M>, site: NodeSite) -> Flow {
        let link = place.link();
        if site.depth >= self.depth.limit
            || link.is_shared()
            || has_shared_list(link.node())
            || link.node().head().is_associative
            || self.is_wide(site)
        {
            return self.visit_chain(place, site, Mark::Unknown);
        }
        if !(Self::IS_TOP_DOWN && self.offer_place(place.reborrow(), site)?) {
            let node = self.context.unshare(place.reborrow());
            let mut subterms =
                UnseenVisitor { site: site.below(node.head()), walk: self, position: 0 };
            if node.edit_subterms(&mut subterms).is_break() {
                let position = subterms.position;
                self.path.push(Step::Enter(position, Mark::Unknown));
                return Break(());
            }
            if Self::IS_TOP_DOWN || !self.offer_place(place.reborrow(), site)? {
                return Continue(());
            }
        }
        match self.after_step(place.link(), site) {
            Mark::Normal => Continue(()),
            mark => self.visit_chain(place, site, mark),
        }
    }

    /// Takes note of a rule's result. Gives what an innermost strategy still has to do to that.
    #[inline]
    fn after_step<M: Member<T>>(&mut self, result: Link<'_, M>, site: NodeSite) -> Mark {
        self.note_result(result, site);
        if const { Self::HAS_WIDE_NODES } && self.context.has_edited {
            self.note_edit(result, site);
        }
        if STRATEGY != INNERMOST {
            self.context.marks.clear();
            return Mark::Normal;
        }
        self.context.root_mark
    }

    /// The walk never comes back to a new node that no rule fits. So it goes on to the last subterm of
    /// that by a loop, and `plus(s(n), m) => s(plus(n, m))` takes no stack.
    fn visit_chain<M: Member<T>>(
        &mut self,
        mut place: Place<'_, M>,
        mut site: NodeSite,
        mut mark: Mark,
    ) -> Flow {
        let older = self.trail.len();
        let flow = loop {
            match self.visit_one(place.reborrow(), site, mark) {
                Continue(true) => {}
                Continue(false) if self.sharing.is_visiting(site) => {
                    self.leave_shared(place, site);
                    break Continue(());
                }
                flow => break flow.map_continue(drop),
            }
            let Some(node) = place.unique() else { unreachable!("it is new") };
            site = site.below(node.head());
            let mut subterms = SubtermVisitor {
                walk: self,
                site,
                from: 0,
                position: 0,
                mark: Mark::New,
                last: Some(None),
            };
            let (flow, SubtermVisitor { position, mark: later, last, .. }) =
                (node.edit_subterms(&mut subterms), subterms);
            let Some(Some(last)) = last else {
                self.path.extend(flow.is_break().then_some(Step::Enter(position, later)));
                break flow;
            };
            (place, mark) = last;
            self.trail.push(position);
            self.depth.limit += 1;
        };
        if STRATEGY == INNERMOST && self.trail.len() > older {
            self.depth.limit -= (self.trail.len() - older) as u32;
            let left = if flow.is_break() { &self.trail[older..] } else { &[] };
            self.path.extend(left.iter().rev().map(|&position| Step::Enter(position, Mark::Top)));
            self.trail.truncate(older);
        }
        flow
    }

    /// Gives whether the subterms of such a new node are left to do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_one<M: Member<T>>(
        &mut self,
        mut place: Place<'_, M>,
        site: NodeSite,
        mut mark: Mark,
    ) -> Flow<bool> {
        if site.depth >= self.depth.limit {
            self.cut(place.reborrow(), site, mark)?;
        }
        loop {
            let link = place.link();
            if mark == Mark::Unknown && (link.is_shared() || has_shared_list(link.node())) {
                if self.path.is_empty() && self.is_leaf_without_rule(link.node()) {
                    return Continue(false);
                }
                self.enter_shared(place.reborrow(), site)?;
            }
            let has_fired = match self.path.pop() {
                None if STRATEGY == INNERMOST && mark == Mark::Top => {
                    self.offer_place(place.reborrow(), site)?
                }
                None if STRATEGY == INNERMOST
                    && mark == Mark::New
                    && self.is_final(place.link().node(), site) =>
                {
                    return Continue(true);
                }
                step @ (None | Some(Step::Enter(..))) => {
                    let (from, mark) = if let Some(Step::Enter(from, mark)) = step {
                        (from, mark)
                    } else {
                        (0, mark)
                    };
                    (Self::IS_TOP_DOWN
                        && !self.is_carrying
                        && self.offer_place(place.reborrow(), site)?)
                        || match self.visit_below(place.reborrow(), site, from, mark) {
                            Break(()) if self.looks_again(place.link().node(), site) => continue,
                            Break(()) => return Break(()),
                            Continue(()) => {
                                matches!(STRATEGY, INNERMOST | BOTTOM_UP)
                                    && self.offer_place(place.reborrow(), site)?
                            }
                        }
                }
                Some(step) => self.arrive(place.reborrow(), step)?,
            };
            if !has_fired {
                return Continue(false);
            }
            let left_to_do = self.after_step(place.link(), site);
            if STRATEGY == ONE_STEP {
                self.signal = Unwinding::Stop;
                return Break(());
            } else if STRATEGY == OUTERMOST {
                self.path.clear();
                self.sharing.note_change(site.depth);
                self.forget_visits_below(site.depth);
                self.look_above_result(site, place.link().node().head())?;
            } else if left_to_do == Mark::Normal {
                return Continue(false);
            } else {
                mark = left_to_do;
            }
        }
    }

    /// Whether nothing is left to do to a node once its subterms are normal.
    #[inline]
    fn is_final<M: Member<T>>(&self, node: &M, site: NodeSite) -> bool {
        let head = node.head();
        M::NUMBER == T::NUMBER
            && !self.context.roots.has(head)
            && !head.is_associative
            && !self.sharing.is_visiting(site)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_below<M: Member<T>>(
        &mut self,
        place: Place<'_, M>,
        site: NodeSite,
        from: usize,
        mark: Mark,
    ) -> Flow {
        let node = self.context.unshare(place);
        let head = node.head();
        let site_below = self.site_below(site, head, M::NUMBER == T::NUMBER);
        let mut subterms =
            SubtermVisitor { walk: self, site: site_below, from, position: 0, mark, last: None };
        let (flow, SubtermVisitor { mut position, mark, .. }) =
            (node.edit_subterms(&mut subterms), subterms);
        if const { M::HAS_ASSOCIATIVE }
            && self.nested.last() > Some(&site.depth)
            && !self.depth.is_cutting()
        {
            while self.nested.pop_if(|depth| *depth > site.depth).is_some() {}
            if site.has_part(head) {
                self.nested.push(site.depth);
            } else {
                self.path.clear();
                self.forget_visits_below(site.depth);
                position = splice(node, &mut self.context).unwrap_or(0);
            }
        }
        if flow.is_break() {
            self.path.push(Step::Enter(position, mark));
            if const { Self::HAS_WIDE_NODES } && self.is_wide(site) && !self.depth.is_cutting() {
                self.stop_at_wide(node);
            }
        }
        flow
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer_place<M: Member<T>>(&mut self, place: Place<'_, M>, site: NodeSite) -> Flow<bool> {
        let mut place = casts::<M, T>().map(|casts| (casts.place)(place));
        if const { Self::HAS_WIDE_NODES }
            && self.is_wide(site)
            && let Some(place) = &mut place
            && self.offer_wide(place.reborrow())?
        {
            return Continue(true);
        }
        self.offer(place.map(Subject::Given), site)
    }

    /// Tries the rules on a node, if it is of their type. Gives whether one has fired.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offer(&mut self, mut subject: Option<Subject<'_, T>>, site: NodeSite) -> Flow<bool> {
        self.leave_far(site);
        let Some(subject) = &mut subject else { return Continue(false) };
        let head = T::head(subject.node());
        if head.is_associative {
            self.sharing.note_associative(site);
        }
        if site.has_part(head) || !self.context.roots.has(head) {
            return Continue(false);
        }
        let has_looked_far = &Cell::new(self.summary.sees_all);
        let observers = Observers { inspector: None, has_looked_far, single_rule: None };
        if self.rules.apply(subject, &mut self.context, &observers).is_some() {
            return Continue(true);
        } else if self.context.is_stopped {
            self.signal = Unwinding::Stop;
            return Break(());
        } else if STRATEGY == OUTERMOST && has_looked_far.get() {
            self.far = self.far.min(site.depth);
        }
        Continue(false)
    }

    /// A result that is a part of its parent is spliced when the walk leaves that. One that stays nested and is
    /// shared could double the parent's operands at no cost, and a pattern would then list them all.
    #[inline]
    pub fn note_result<M: Member<T>>(&mut self, result: Link<'_, M>, site: NodeSite) {
        if !(M::HAS_ASSOCIATIVE && site.has_part(result.node().head())) {
            return;
        }
        if self.summary.splices(result.node().head()) {
            self.nested.push(site.depth);
        } else if let Some(casts) = casts::<M, T>().filter(|_| result.is_shared()) {
            self.context.count_list(count_operands((casts.link)(result).node()));
        }
    }

    /// The end of a path. Gives whether a rule has fired there.
    #[inline(never)]
    fn arrive<M: Member<T>>(&mut self, place: Place<'_, M>, step: Step) -> Flow<bool> {
        self.is_carrying = false;
        match (step, casts::<M, T>()) {
            (Step::Fired, Some(casts)) => {
                let result = self.context.aside.take().expect("a rule has left it there");
                self.context.replace((casts.place)(place), result);
                return Continue(true);
            }
            (Step::Attach, _) => self.attach(place),
            _ => {}
        }
        if self.signal == Unwinding::None { Continue(false) } else { Break(()) }
    }
}
