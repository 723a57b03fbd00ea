//! A **question** is a copy of an element's pattern that compares nothing. It gives the runtime the hashes of the
//! element's keys, or those of the values that the choice looks for.
//!
//! This file prices a join, and puts its question in the closure of the choice, so that both have the same captures.
//! `writer` has the question's statements.

use proc_macro2::TokenStream;

use super::items::{Item, Key, Target, actions, paths};
use super::keys::Keys;
use super::writer;
use crate::analysis::sides;
use crate::emit::frame::{Frame, unpack_way};
use crate::passes::Options;
use crate::steps::{Addition, Choice, EarlyBounds, Effect, Slots, Step, Test, Value};
use crate::tokens::render;
use crate::tree::Layout;

/// How the closure of a join is compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Inlining {
    Inlined,
    Called,
    /// As a function pointer. Arms that differ only in such closures have one type, and are compiled once.
    Pointer,
}

pub struct Question {
    items: Vec<Item>,
    unpack: TokenStream,
    /// The runtime's `Shape` and `Mode`.
    shape: TokenStream,
    mode: TokenStream,
    inlining: Inlining,
    /// Whether the value of some key that is not late is known only once a way has got to it.
    has_late_value: bool,
}

/// Whether elements that are `==` fare alike in it.
fn follows_eq(item: &Item) -> bool {
    let Item::Own { step, .. } = item else {
        return matches!(item, Item::Key(Key { target: Target::Atom(_), .. }));
    };
    match step.effect() {
        Some(Effect::Assign { value, .. }) => value.only_binds(),
        Some(Effect::Test(Test::Equals { value, .. })) => value.is_inert(),
        other => matches!(
            other,
            Some(Effect::Destructure { path: None, .. } | Effect::Test(Test::InRange { .. }))
        ),
    }
}

/// The same for a whole question, as it is under `Distinct`. There it ends before the next element, and takes no
/// conditional item. That does no harm if it has a key that needs none.
fn all_follow_eq(all: &[&Item], has_late_value: bool) -> bool {
    let is_key = |item: &&Item| matches!(item, Item::Key(_));
    let next = all.iter().position(|item| matches!(item, Item::Next(_)));
    let end = next.filter(|&next| all[..next].iter().any(is_key)).unwrap_or(all.len());
    let last_key = all.iter().rposition(|item| is_key(item) && !item.is_late());
    all[..end].iter().enumerate().all(|(at, item)| match item.is_conditional() {
        true => last_key.is_some_and(|last| !has_late_value || at > last),
        false => follows_eq(item),
    })
}

/// Whether a scan is likely to mispredict a branch or to make a call here.
fn is_slow(item: &Item) -> bool {
    match item {
        Item::Own { step: Step::Choose(choice), .. } => !choice.method.is_of_collections(),
        Item::Own { step, .. } => match step.effect() {
            Some(Effect::Destructure { path: Some(path), layout, .. }) => {
                matches!(layout, Layout::Positional(_)) || path.to_string().contains("::")
            }
            effect => effect.is_some_and(Effect::runs_user_code),
        },
        Item::Key(Key { target: Target::Side(side, _), .. }) => !sides::is_path(side),
        _ => false,
    }
}

/// How much slower than the quickest a scan is likely to be.
fn weight(items: &[Item], choice: &Choice, is_one_closure: bool, has_inner_loop: bool) -> usize {
    let all = Item::all(items);
    let has_only_late_tests = !Item::has_key(items) && Item::has_late_step(items);
    let has_segment = all.iter().any(|item| matches!(item, Item::Segment(_)));
    match () {
        () if !has_inner_loop && (has_only_late_tests || all.into_iter().any(is_slow)) => 4,
        () if is_one_closure => 1,
        () if !has_inner_loop => 2,
        // A scan gives up on most segments at their first element, where a hash reads all.
        () if has_segment && paths(items).len() == 1 => 1,
        () if choice.method.takes_element() || choice.asked_key().is_some() => 8,
        // All that tests a gap's prefix runs for each of its ways.
        () if choice.method.splits() => 64,
        () => 16,
    }
}

impl Question {
    pub fn new(
        Keys { mut items, is_one_closure, has_inner_loop, .. }: Keys,
        (before, choice): (&[Step], &mut Choice),
        has_one_matcher: bool,
        inlining: Inlining,
        options: Options,
    ) -> Self {
        let keys = paths(&items).concat();
        let has_late_value = keys.iter().any(|key| !key.is_at_once && key.late.is_none());
        let text = |key: &&Key| match (&key.target, &key.value) {
            (Target::Side(side, _), _) => render(&side.tokens),
            (_, value) => value.written(),
        };
        let mut texts = Vec::from_iter(keys.iter().map(text));
        texts.dedup();
        let text = if texts.is_empty() { render(&choice.written) } else { texts.join("`, `") };
        let mut mode =
            options.idle_mode(&text, before, choice, code!(__m::hash_join::LONGEST_UNINDEXED));
        let has_late_step = Item::has_late_step(&items);
        if !has_late_value && !has_late_step {
            drop_conditional(&mut items);
        }
        let all = Item::all(&items);
        let segment = all.iter().find_map(|item| match item {
            Item::Segment(join) => join.early_bounds().first(),
            _ => None,
        });
        if let Some(EarlyBounds { bounds, span, .. }) = segment {
            let lengths = Frame::new(&Slots::new(), code!()).bounds(bounds, *span);
            mode = code!(__m::hash_join::OfSegment(#mode, #lengths));
        }
        let weight = weight(&items, choice, is_one_closure, has_inner_loop);
        let follows_eq = all_follow_eq(&all, has_late_value);
        let is_one_of_many = inlining != Inlining::Inlined;
        let is_copy = options.may_copy && !is_one_of_many;
        let shape = code!((__m::hash_join::JoinShape<#weight, #is_one_closure, #follows_eq, #has_one_matcher, #is_one_of_many, #has_late_step>, __m::hash_join::IsCopy<#is_copy>));
        Self { items, unpack: unpack_way(choice), shape, mode, inlining, has_late_value }
    }
}

fn drop_conditional(items: &mut Vec<Item>) {
    items.retain(|item| !item.is_conditional());
    if let Some(Item::Or(branches)) = items.last_mut() {
        branches.iter_mut().for_each(drop_conditional);
    }
}

impl Addition for Question {
    fn has_expression(&self) -> bool {
        Item::all(&self.items).iter().any(|item| match item {
            Item::Own { step, .. } => {
                actions(step).iter().flatten().any(|action| action.effect.expression().is_some())
            }
            Item::Key(key) => matches!(key.value, Value::Computed(_)),
            Item::Next(_) | Item::Ahead(_) => false,
            _ => true,
        })
    }

    fn reduction(
        &self,
        kept: &Slots,
        [inline, moves]: &[TokenStream; 2],
        scan: &TokenStream,
    ) -> Option<TokenStream> {
        let Self { unpack, shape, mode, .. } = self;
        let body = writer::body(&self.items, unpack, self.has_late_value, kept);
        let count = paths(&self.items).len();
        let inline = if self.inlining == Inlining::Inlined {
            inline.clone()
        } else {
            code!(#[inline(never)])
        };
        let mut closure = code!(#inline #moves |__kept, __ways, __pull_state, __question| {
            let __m::Some((__asked, __recorder)) = __question else { return #scan };
            #body
        });
        if self.inlining == Inlining::Pointer {
            closure = code!(__m::hash_join::pointer::<_, _, _, #count>(__type, #closure));
        }
        Some(code!(__m::hash_join::site(__type).join::<#shape, #count, _, _, _>(#mode, #closure)))
    }
}
