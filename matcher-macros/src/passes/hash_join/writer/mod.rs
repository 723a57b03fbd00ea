//! Writes the statements of a question. A choice inside the element is a plain loop here, since a question never
//! stops halfway.

mod keys;

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::Lifetime;

use self::keys::{at_once, how};
use super::items::{Item, actions, is_safe, paths};
use crate::emit::frame::{Frame, unpack_way, variable};
use crate::emit::{action, choice};
use crate::steps::{Action, Choice, Effect, Slot, Slots, Step, Test};

/// Statements that tell `__recorder` the keys of the way in `__asked`, which `unpack` takes apart. Without a way, they
/// tell it the values that are known at once.
pub fn body(
    items: &[Item],
    unpack: &TokenStream,
    has_late_value: bool,
    kept: &Slots,
) -> TokenStream {
    let (paths, mut frame) = (paths(items), Frame::new(kept, TokenStream::new()));
    frame.without_clone = Some(code!({
        __recorder.gives_up();
        return __m::Empty;
    }));
    let numbered = || paths.iter().enumerate();
    let hows = numbered().flat_map(|(path, keys)| (0..keys.len()).map(move |key| how(path, key)));
    let at_once = numbered().map(|(path, keys)| at_once(path, keys, &frame));
    let all = Item::all(items);
    let has_late_step = Item::has_late_step(items);
    let bound = Slots::from_iter(all.iter().flat_map(|item| item.binds()));
    let bound = &bound & &all.iter().flat_map(|item| item.reads()).collect();
    let mut writer =
        QuestionWriter { has_late_value, has_late_step, bound, path: 0, keys: 0, labels: 0 };
    let steps = writer.block(items, frame.clone());
    code! {
        #(let mut #hows = __m::Type::NEW;)*
        if let __m::Some(__way) = __asked { #unpack #steps } else { #(#at_once)* }
        __m::Empty
    }
}

/// The variable that has a slot if a conditional item has bound it.
fn option(slot: Slot) -> Ident {
    format_ident!("__maybe{}", slot.0, span = Span::mixed_site())
}

struct QuestionWriter {
    has_late_value: bool,
    has_late_step: bool,
    /// What conditional items bind for others. Each is kept in an `Option`.
    bound: Slots,
    /// The number of the path that is being written, and how many keys it has had.
    path: usize,
    keys: usize,
    labels: usize,
}

impl QuestionWriter {
    fn label(&mut self) -> Lifetime {
        self.labels += 1;
        Lifetime::new(&format!("'__path{}", self.labels), Span::mixed_site())
    }

    /// A block that a failure leaves.
    fn block(&mut self, items: &[Item], mut frame: Frame) -> TokenStream {
        let (label, repeated) = (self.label(), frame.needed.clone());
        let mut statements = TokenStream::new();
        frame.fail = code!(break #label);
        for (at, item) in items.iter().enumerate() {
            let later = &items[at + 1..];
            frame.needed =
                later.iter().flat_map(Item::reads).chain(repeated.iter().copied()).collect();
            // A test after the last key only makes the index smaller, so it is left out if it may not run.
            let is_last = paths(later).concat().iter().all(|key| key.late.is_some());
            let is_optional = self.keys > 0 && is_last;
            statements.extend(match item {
                Item::Own { step: Step::Choose(choice), is_guarded } => {
                    let choice = self.choice(choice, Some(*is_guarded), later, frame);
                    return code!(#label: { #statements #choice });
                }
                Item::Or(branches) => {
                    frame.needed.extend(&item.reads() - &written(std::slice::from_ref(item)));
                    let branches = Vec::from_iter(
                        branches.iter().map(|branch| self.block(branch, frame.clone())),
                    );
                    return code!(#label: { #statements #(#branches)* });
                }
                Item::Own { step: Step::Act(act), is_guarded } => match is_own(act, &frame) {
                    Some(is_own) if is_optional => {
                        let test = action::statement(act, &mut frame);
                        let stop = self.stop_exact();
                        code!(if #is_own { #test } else { #stop })
                    }
                    _ => own(act, *is_guarded, &mut frame),
                },
                Item::Own { step, is_guarded } => {
                    self.negation(step, (*is_guarded, is_optional), frame.clone())
                }
                Item::Segment(join) => {
                    let choice = self.choice(join, Some(true), later, frame);
                    return code!(#label: { #statements #choice });
                }
                Item::Next(next) => {
                    let begin = self.begin();
                    let may_go_on =
                        code!({ #begin if !__recorder.may_go_on(__path) { return __m::Empty } });
                    let choice = self.choice(next, None, later, frame);
                    return code!(#label: { #statements #may_go_on #choice });
                }
                Item::Outer { .. } | Item::Ahead(_) | Item::Late { .. } => {
                    self.conditional(item, later, frame.clone())
                }
                Item::Key(key) => self.key(key, is_last, frame.clone()),
            });
        }
        let begin = self.begin();
        (self.path, self.keys) = (self.path + 1, 0);
        code!(#label: { #statements #begin if __recorder.wants_values() { return __m::Empty } __recorder.end(__path); })
    }

    /// A `!` of the element's own. The path fails if it gets through all the actions.
    fn negation(
        &mut self,
        step: &Step,
        (is_guarded, is_optional): (bool, bool),
        mut frame: Frame,
    ) -> TokenStream {
        let (label, actions) = (self.label(), actions(step).unwrap_or_default());
        let stop = self.stop_exact();
        let fail = std::mem::replace(&mut frame.fail, code!(break #label));
        frame.needed.extend(actions.iter().flat_map(|action| action.effect.reads()));
        let actions =
            actions.into_iter().filter(|action| !matches!(action.effect, Effect::Mark(_)));
        let statements = Vec::from_iter(actions.map(|action| {
            let leaves = is_own(action, &frame)
                .filter(|_| is_optional)
                .map(|is_own| code!(if !#is_own { #stop break #label }));
            let statement = own(action, is_guarded, &mut frame);
            code!(#leaves #statement)
        }));
        code!(#label: { #(#statements)* if true { #fail } })
    }

    /// An exact question ends at a test that is left out, which may protect the late steps.
    fn stop_exact(&self) -> Option<TokenStream> {
        self.has_late_step.then(|| {
            code!(if __recorder.is_exact() {
                return __m::Empty;
            })
        })
    }

    /// Statements that get those of these slots that conditional items have bound.
    fn unpack(&self, reads: impl IntoIterator<Item = Slot>, frame: &mut Frame) -> TokenStream {
        let unpack = |slot| {
            let (name, option) = (variable(slot, Span::call_site()), option(slot));
            let taken = frame.take_from(slot, &code!(#option), Span::call_site());
            frame.needed.remove(&slot);
            code!(let __m::Some(#name) = #taken else { return __m::Empty };)
        };
        let reads = Slots::from_iter(reads);
        (&reads & &self.bound).into_iter().map(unpack).collect()
    }

    /// The label of a block that a conditional item leaves if it lacks a clone. No later late step may run then.
    fn skippable(&mut self, frame: &mut Frame, value: Option<TokenStream>) -> Lifetime {
        let label = self.label();
        frame.without_clone = Some(code!({
            if __recorder.wants_values() { return __m::Empty }
            __recorder.ends_late_steps();
            break #label #value
        }));
        label
    }

    fn begin(&self) -> Option<TokenStream> {
        let path = self.path;
        (self.keys == 0).then(|| code!(let __path = __recorder.path(#path);))
    }

    /// An item that runs only where the search would run it, or has.
    fn conditional(&mut self, item: &Item, later: &[Item], mut frame: Frame) -> TokenStream {
        if let Item::Outer { reads_way: false, .. } = item {
            let (first, leave) = (self.path, &frame.fail);
            let end = first + paths(later).len();
            frame.fail = code!({ __recorder.rules_out(#first..#end); #leave });
        }
        let condition = match item.bit() {
            Some(bit) => code!(__recorder.reaches(#bit)),
            None => code!(__recorder.is_exact()),
        };
        let label = self.skippable(&mut frame, None);
        let unpack = self.unpack(item.reads(), &mut frame);
        let statements = match item {
            Item::Outer { action, .. } | Item::Late { action, .. } => {
                action::statement(action, &mut frame)
            }
            Item::Ahead(choices) => first_ways(choices, &mut frame),
            _ => TokenStream::new(),
        };
        let bound = item.binds().into_iter().filter(|slot| self.bound.contains(slot));
        let (names, options): (Vec<_>, Vec<_>) =
            bound.map(|slot| (variable(slot, Span::call_site()), option(slot))).unzip();
        code! {
            #(let mut #options = __m::None;)*
            if #condition { #label: { #unpack #statements #(#options = __m::Some(#names);)* } }
        }
    }

    /// `is_guarded` is None for the `cons` of a later element.
    fn choice(
        &mut self,
        choice: &Choice,
        is_guarded: Option<bool>,
        later: &[Item],
        mut frame: Frame,
    ) -> TokenStream {
        let is_own = choice::is_own(choice, &code!(&__atom));
        let (atom, unpack, is_unguarded) =
            (choice::atom(choice, &frame), unpack_way(choice), is_guarded == Some(false));
        let runs_out = is_guarded.is_none().then(|| {
            code!(if !__m::Ways::has_way(&__inner) {
                __recorder.gives_up()
            })
        });
        let open = choice::ways(choice, false, &mut frame);
        let lengths = choice.early_bounds().iter().map(|early| frame.place(early.to, choice.span));
        let needs = code!(#(__recorder.needs(&__inner, #lengths);)*);
        let pull = match &choice.sought {
            None => code!(__m::Ways::pull(&mut __inner)),
            Some(sought) => frame.with_value(
                &sought.value,
                choice.span,
                &code!(__m::probe::seeking::<false, _, _>(&__inner, __value).pull_by_key(
                    &mut __inner,
                    __value,
                    &mut __m::Default::default()
                )),
            ),
        };
        // What the loop reads from outside must last for each of its turns.
        frame.needed = &(&frame.needed - &written(later)) - &Slots::from_iter(choice.writes());
        let steps = self.block(later, frame);
        let leaves = self.has_late_step.then(|| code!(__recorder.ends_late_steps();));
        code! {
            let __atom = #atom;
            if !__recorder.may_run(#is_own, #is_unguarded) { return __m::Empty }
            #open
            let mut __inner = __ways;
            #runs_out
            #needs
            while __recorder.may_visit() {
                let __pulled = #pull;
                match __pulled {
                    __m::Pulled::Way(__way, _) => { #unpack #steps #leaves }
                    __m::Pulled::Miss => {}
                    __m::Pulled::End => break,
                }
            }
        }
    }
}

/// Statements that take the first way of each choice, or fail.
fn first_ways(choices: &[Choice], frame: &mut Frame) -> TokenStream {
    let take = |choice| {
        let (open, unpack, fail) =
            (choice::open(choice, false, frame), unpack_way(choice), &frame.fail);
        code!(#open let ::core::task::Poll::Ready(__m::Some(__way)) = __m::Ways::step(&mut { __ways }) else { #fail }; #unpack)
    };
    choices.iter().flat_map(take).collect()
}

fn written(items: &[Item]) -> Slots {
    Item::all(items)
        .into_iter()
        .filter_map(|item| match item {
            Item::Own { step, .. } => Some(step.writes()),
            Item::Outer { .. } | Item::Late { .. } => Some(item.binds().into_iter().collect()),
            Item::Segment(choice) | Item::Next(choice) => {
                Some(choice.writes().into_iter().collect())
            }
            _ => None,
        })
        .flatten()
        .collect()
}

/// The condition on which an action runs no code of the user's, unless it never does.
fn is_own(act: &Action, frame: &Frame) -> Option<TokenStream> {
    match &act.effect {
        effect if !is_safe(effect) => Some(code!(false)),
        Effect::Test(test @ (Test::Equals { .. } | Test::Any { .. })) => {
            let atom = frame.place(test.operands()[0], act.span);
            Some(code!(__m::probe::literal(&#atom).is_plain()))
        }
        _ => None,
    }
}

/// An action of the element's own, after the check that it may run.
fn own(act: &Action, is_guarded: bool, frame: &mut Frame) -> TokenStream {
    let is_own = is_own(act, frame);
    let (is_unguarded, statement) = (!is_guarded, action::statement(act, frame));
    let check = is_own
        .map(|is_own| code!(if !__recorder.may_run(#is_own, #is_unguarded) { return __m::Empty }));
    code!(#check #statement)
}
