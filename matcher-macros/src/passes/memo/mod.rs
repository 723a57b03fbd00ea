//! Memo: a state that led to no result is not searched again.
//!
//! A memo belongs to one step, its **site**, and holds the positions in a collection from which the search
//! has failed there. That covers the steps from the site to a later one, the **end**. Those may read
//! variables, and the last choice that binds one of them begins the **scope**:
//!
//! ```text
//! [.., x, .., 'a', .., 'b', .., #x, ..]     site: the third gap
//!                     └───┘                 to here it reads nothing, so its scope is the whole block
//!                     └───────────┘         to here it reads `x`, so its scope begins after `x`
//! ```
//!
//! The search forgets a memo when it enters the scope anew, and when a state gets past the end.
//! Each block has memos of its own, so a failure inside a `|` or a `!` is never the arm's.

mod between;
mod first_elements;
mod guards;
mod inside;
mod runs;
mod sites;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span, TokenStream};

use self::sites::{Inside, KeyPart, Memo, PositionKind};
use super::{Options, Planning};
use crate::analysis::flow::{may_fail_in_closure, signal};
use crate::steps::{Choice, Effect, Hook, Mark, Operation, Repetition, Slot, Step};
use crate::tokens::render;
use crate::tree::{Arity, Method, RunStep};

pub fn run(planning: &mut Planning<'_>) {
    let options = planning.options();
    let has_guards = options.may_copy && !planning.is_explained;
    for arm in &mut planning.arms {
        MemoPass { options, has_guards, blocks: 0, slots: &mut arm.slots }
            .block(&mut arm.steps, options.is_scan);
    }
}

struct MemoPass<'a> {
    options: Options,
    /// Whether guards get memos. That moves a guard to a closure of its own, and a report would show only a part of it.
    has_guards: bool,
    blocks: usize,
    slots: &'a mut usize,
}

/// The constructor of a site that has no choice of its own.
const ARRIVE: &str = "arrive";

/// Whether a step holds the site of a memo, before the memos of its own block are added.
fn has_outer_memo(step: &Step) -> bool {
    let is_site = |choice: &Choice| {
        choice.method.is(ARRIVE) || choice.hooks.iter().any(|hook| hook.on_state.is_some())
    };
    step.any(&|step| step.choice().is_some_and(is_site))
}

/// The set of those that pass a test.
fn set(memos: &[Memo], is_in: impl Fn(&Memo) -> bool) -> u64 {
    memos.iter().enumerate().map(|(number, memo)| u64::from(is_in(memo)) << number).sum()
}

impl MemoPass<'_> {
    /// The memos of an arm of a scan are `kept` from one place to the next.
    fn block(&mut self, steps: &mut Vec<Step>, are_kept: bool) {
        if self.has_guards {
            guards::divide(steps);
        }
        let mut memos = Vec::new();
        for at in 0..steps.len() {
            // A memo of this block ends before any step that an outer block's memo watches. Otherwise it would
            // take the ways that are skipped there for its own failures.
            let steps = &steps
                [..(at..steps.len()).find(|&at| has_outer_memo(&steps[at])).unwrap_or(steps.len())];
            if steps.len() == at {
                continue;
            }
            let found = Vec::from_iter(
                sites::memos(steps, at, None)
                    .into_iter()
                    .chain(between::memos(steps, at))
                    .chain(first_elements::memo(steps, at))
                    .chain(runs::memos(steps, at))
                    .chain(guards::memo(steps, at).filter(|_| self.has_guards)),
            );
            if memos.len() + found.len() <= u64::BITS as usize {
                memos.extend(found);
            }
        }
        if memos.is_empty() {
            return self.inner_blocks(steps);
        }
        memos.sort_by_key(|memo| memo.end);
        let ends: u64 = (0..memos.len())
            .map(|at| u64::from(at == 0 || memos[at - 1].end != memos[at].end) << at)
            .sum();
        let (number, count) = (self.blocks, memos.len());
        let shared = code!(__m::memo::Memos<#number, #count, #ends>);
        self.blocks += 1;

        for (at, step) in steps.iter_mut().enumerate() {
            step.choice_mut().into_iter().for_each(|choice| self.hook(choice, at, &memos, &shared));
        }
        let mut added = BTreeMap::<usize, Vec<Step>>::new();
        for (at, forgotten) in forgotten(steps, &memos, are_kept) {
            added.insert(at, signal(steps, at, code!(__m::memo::Forget<#shared, #forgotten>)));
        }
        // The last first, so that the paths to the others stay true.
        let runs = BTreeSet::from_iter(
            memos
                .iter()
                .filter(|memo| memo.kind == PositionKind::Run)
                .map(|memo| (memo.site, &memo.inside.path)),
        );
        for (site, path) in runs.into_iter().rev() {
            let own = Vec::from_iter(memos.iter().zip(0..).filter(|(memo, _)| {
                (memo.kind, memo.site, &memo.inside.path) == (PositionKind::Run, site, path)
            }));
            let is_first = path.is_empty()
                && !memos.iter().any(|memo| memo.site < site)
                && !steps[..site].iter().any(|step| matches!(step, Step::Repeat(_)));
            let (mut block, mut at) = (&mut *steps, site);
            for &(number, inner) in path {
                (block, at) = (&mut block[at].blocks_mut()[number], inner);
            }
            let before = self.run(&mut block[at..], (&own, is_first), &shared);
            if path.is_empty() {
                added.entry(at).or_default().extend(before)
            } else {
                drop(block.splice(at..at, before))
            }
        }
        self.inner_blocks(steps);
        let of_site =
            |memo: &Memo, kind| set(&memos, |other| (other.site, other.kind) == (memo.site, kind));
        for (number, memo) in memos.iter().enumerate() {
            match memo.kind {
                PositionKind::Arrival(list) => {
                    let arrival = self.arriving(position(list), (memo, number), &shared, "|");
                    added.entry(memo.site + 1).or_default().extend(arrival);
                }
                PositionKind::Guard | PositionKind::FirstElements(_) => {
                    let at = if let PositionKind::FirstElements(at) = memo.kind {
                        at
                    } else {
                        memo.site
                    };
                    let fails = code!(__m::memo::Fail<#shared, { 1 << #number }>);
                    let remark = self.remark(&steps[memo.site]);
                    added
                        .entry(at)
                        .or_default()
                        .extend(remark.into_iter().chain(signal(steps, at, fails)));
                }
                PositionKind::Passed(list, at) => {
                    let is_new =
                        self.arriving(position(list), (memo, number), &shared, "![.., …, ..]");
                    let blocked = of_site(memo, PositionKind::Blocked);
                    let gives_up =
                        Step::mark(Mark::Signal(code!(__m::memo::Fail<#shared, #blocked>)));
                    added
                        .entry(at)
                        .or_default()
                        .push(Step::Not(vec![Step::Not(is_new.into()), gives_up]));
                }
                PositionKind::Clear => {
                    let hook = self.site(memo, number, &shared, "![.., …, ..]");
                    steps[memo.end - 1].blocks_mut()[0][0]
                        .choice_mut()
                        .into_iter()
                        .for_each(|choice| choice.hooks.push(hook.clone()));
                }
                PositionKind::Blocked => {
                    let clear = of_site(memo, PositionKind::Clear);
                    let events = [
                        code!(__m::memo::Forget<#shared, #clear>),
                        code!(__m::memo::Fail<#shared, { 1 << #number }>),
                    ];
                    steps[memo.end - 1].blocks_mut()[0]
                        .extend(events.map(|event| Step::mark(Mark::Signal(event))));
                }
                _ => {}
            }
        }
        for (at, new) in added.into_iter().rev() {
            steps.splice(at..at, new);
        }
        let around = if are_kept { code!(keeping) } else { code!(sharing) };
        steps.push(Step::mark(Mark::Around(code!(__m::#around::<#shared, _, _>), None)));
    }

    fn inner_blocks(&mut self, steps: &mut [Step]) {
        steps.iter_mut().flat_map(Step::blocks_mut).for_each(|block| self.block(block, false));
    }

    /// Gives the run, the loop or the gap that these steps begin with its memos. It may need a step before it.
    fn run(
        &mut self,
        steps: &mut [Step],
        (memos, is_first): (&[(&Memo, usize)], bool),
        shared: &TokenStream,
    ) -> Option<Step> {
        let set = memos.iter().map(|(_, number)| 1_u64 << number).sum::<u64>();
        let inside = &memos[0].0.inside;
        let (keys, key) = key(inside);
        let hook = |name: TokenStream, choice: &Choice| {
            let mode = self.options.mode(&render(&choice.written));
            let on_state = Some((code!(__m::memo::keyed), keys.clone(), key.clone()));
            Hook { on_state, ..Hook::new(code!(#name(#mode, __m::Type::<#shared>::NEW))) }
        };
        if let Some(gap) = steps[0].choice_mut() {
            gap.hooks.push(hook(code!(__m::memo::OfGap::<_, _, #set>), gap));
            return None;
        }
        if let Some(hole) = inside.hole {
            let list = syn::Index::from(keys.len());
            let reads = [keys, vec![hole]].concat();
            let code = code!(__m::memo::arriving(__read.#list).position(__read.#list, #key));
            self.end_repetition(
                &mut steps[0],
                &Operation::Code { reads, code },
                memos,
                shared,
                "loop",
            );
            return None;
        }
        let Repetition { list, count, before, is_counted, .. } = *steps[0].repetition()?;
        if is_counted {
            let end = steps[1].choice_mut()?;
            let hook = hook(code!(__m::memo::OfRun::<_, _, #set, #is_first>), end);
            let mut ready = Choice::new(
                Method::Run(RunStep::Ready),
                list,
                vec![list],
                Arity::Known,
                end.written.clone(),
            );
            ready.hooks.push(hook.clone());
            end.hooks.push(hook);
            return Some(Step::Choose(ready));
        }
        let mut reads = keys;
        let mut read = |slot| {
            let number = syn::Index::from(reads.len());
            reads.push(slot);
            code!(__read.#number)
        };
        let (list, count, before) = (read(list), count.map(&mut read), before.map(read));
        let own = count.map(|count| code!(.and(#count)));
        let has_advanced =
            before.map_or(code!(true), |before| code!(__m::runs::has_advanced(#before, #list)));
        let code = code!(__m::memo::repeated(#list, #key #own, #has_advanced));
        self.end_repetition(
            &mut steps[0],
            &Operation::Code { reads, code },
            memos,
            shared,
            "a run",
        );
        None
    }

    /// Has each repetition ask these memos about the position that it gets to.
    fn end_repetition(
        &mut self,
        step: &mut Step,
        position: &Operation,
        memos: &[(&Memo, usize)],
        shared: &TokenStream,
        text: &str,
    ) {
        for &memo in memos {
            step.blocks_mut()[0].extend(self.arriving(position.clone(), memo, shared, text));
        }
    }

    fn site(&self, memo: &Memo, number: usize, shared: &TokenStream, text: &str) -> Hook {
        let (is_gap, is_in_prefix) = (
            matches!(memo.kind, PositionKind::Gap { .. } | PositionKind::Clear),
            memo.kind == PositionKind::Clear,
        );
        let (is_fixed, needs_list) =
            (memo.kind == PositionKind::Fixed, memo.has_merge || is_in_prefix);
        let needs_set = memo.needs_set;
        let site = code!(__m::memo::Site::<_, _, #number, #is_gap, #is_in_prefix, #is_fixed, #needs_list, #needs_set>);
        let mode = self.options.mode(text);
        Hook::new(code!(#site(#mode, __m::Type::<#shared>::NEW)))
    }

    /// The hooks of one choice, from the innermost.
    fn hook(&self, choice: &mut Choice, at: usize, memos: &[Memo], shared: &TokenStream) {
        let text = render(&choice.written);
        let nodes = set(memos, |memo| memo.site == at && memo.kind == PositionKind::Nodes);
        if nodes != 0 {
            let function = code!(__m::memo::nodes::<#shared, #nodes, _, _, _>);
            choice.hooks.push(Hook::wrapper(function, self.options.mode(&text)));
        }
        let is_next_gap = |memo: &Memo| {
            let is_nearer = |other: &Memo| {
                other.kind == PositionKind::Gap { is_unbounded: true }
                    && other.site < memo.site
                    && other.links.contains(&at)
            };
            matches!(memo.kind, PositionKind::Gap { .. })
                && memo.links.contains(&at)
                && !memos.iter().any(is_nearer)
        };
        let sets = [
            set(memos, |memo| memo.apart.contains(&at)),
            set(memos, |memo| memo.links.contains(&at)),
            set(memos, is_next_gap),
            set(memos, |memo| {
                memo.site == at
                    && matches!(memo.kind, PositionKind::Blocked | PositionKind::FirstElements(_))
            }),
        ];
        if sets != [0; 4] {
            let others = set(memos, |memo| !memo.needs_set);
            let needs_set = sets.iter().all(|set| set & others == 0);
            let hook =
                code!(__m::memo::Earlier::<_, #(#sets,)* #needs_set>(__m::Type::<#shared>::NEW));
            choice.hooks.push(Hook::new(hook));
        }
        // A memo that ends sooner holds more, so it is asked first.
        for (number, memo) in memos.iter().enumerate().rev() {
            if memo.site == at
                && matches!(
                    memo.kind,
                    PositionKind::Fixed | PositionKind::Point | PositionKind::Gap { .. }
                )
            {
                choice.hooks.push(self.site(memo, number, shared, &text));
            }
        }
    }

    /// In a trace, a step that tells of a memo which has no hook to do that.
    fn remark(&mut self, site: &Step) -> Option<Step> {
        self.options.is_traced.then_some(())?;
        let guard = || site.effect()?.expression().map(|it| &it.tokens);
        let mode = self.options.mode(&render(site.choice().map(|it| &it.written).or_else(guard)?));
        let value = Operation::Code { reads: Vec::new(), code: code!(__m::memo::remark(#mode)) };
        let to = Slot(std::mem::replace(self.slots, *self.slots + 1));
        Some(Step::generated(Effect::Assign { to, value }))
    }

    /// The steps that compute a position, and ask a memo about it.
    fn arriving(
        &mut self,
        value: Operation,
        (memo, number): (&Memo, usize),
        shared: &TokenStream,
        text: &str,
    ) -> [Step; 2] {
        let (to, span) = (Slot(std::mem::replace(self.slots, *self.slots + 1)), Span::call_site());
        let mut choice = Choice::new(
            Method::Named(Ident::new(ARRIVE, span)),
            to,
            Vec::new(),
            Arity::Known,
            code!(),
        );
        choice.hooks.push(self.site(memo, number, shared, text));
        [Step::generated(Effect::Assign { to, value }), Step::Choose(choice)]
    }
}

/// Where a list starts, outside of any repetition.
fn position(list: Slot) -> Operation {
    let code =
        code!(__m::memo::arriving(__read.0).position(__read.0, __m::memo::RepetitionKey::NONE));
    Operation::Code { reads: vec![list], code }
}

/// The slots that the key of a site is made of, and the code that makes it of them.
fn key(Inside { keys, .. }: &Inside) -> (Vec<Slot>, TokenStream) {
    let part = |(key, number): (&KeyPart, usize)| {
        let number = syn::Index::from(number);
        let read = code!(__read.#number);
        match *key {
            // What follows depends on the count that a repetition will have when it ends.
            KeyPart::Count(slot) => (slot, code!(.and(&#read.next()))),
            KeyPart::Counter(slot) => (slot, code!(.and_number(__m::Some(#read.done())))),
            KeyPart::List(slot) => {
                (slot, code!(.and_number(__m::memo::arriving(#read).left(#read))))
            }
        }
    };
    let (slots, parts): (_, TokenStream) = keys.iter().zip(0..).map(part).unzip();
    (slots, code!(__m::memo::RepetitionKey::NONE #parts))
}

/// The memos that are forgotten at each position. Those of one closure are forgotten together.
fn forgotten(steps: &[Step], memos: &[Memo], is_scan: bool) -> BTreeMap<usize, u64> {
    let closure_end =
        |from| (from..steps.len()).find(|&at| steps[at].effect().is_none()).unwrap_or(steps.len());
    let mut forgotten = BTreeMap::<usize, u64>::new();
    for (number, memo) in memos.iter().enumerate() {
        let end =
            if may_fail_in_closure(steps, memo.end) { memo.end } else { closure_end(memo.end) };
        // A scan goes on after its match, and a run has failed at each place past that where it has been.
        let ends_the_match = is_scan
            && memo.kind == PositionKind::Run
            && !steps[memo.end..].iter().any(Step::can_fail);
        let ends_in_block =
            !matches!(memo.kind, PositionKind::Clear | PositionKind::Blocked) && !ends_the_match;
        for at in (memo.scope > 0)
            .then(|| closure_end(memo.scope))
            .into_iter()
            .chain(ends_in_block.then_some(end))
        {
            *forgotten.entry(at).or_default() |= 1 << number;
        }
    }
    forgotten
}
