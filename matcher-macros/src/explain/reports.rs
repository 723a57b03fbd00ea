//! What a failed assertion says of each kind of step.

use proc_macro2::{Span, TokenStream};

use super::locations::ShownLocation;
use super::{Explainer, Reads, RepetitionEnd};
use crate::emit::action::widening;
use crate::steps::{Action, Choice, Effect, LengthSum, Operation, Report, Slot, Step, Test, Value};
use crate::tokens::render;
use crate::tree::{Layout, Method, RunStep};

/// How many of the parts that a `!` has chosen are shown. More would not fit on the one line that they share.
const MOST_CHOSEN: usize = 4;

/// A report in the making.
#[derive(Default)]
struct Draft {
    /// The part of the pattern, and where its target is.
    part: String,
    location: ShownLocation,
    /// As for `Explainer::reach`.
    ending: Option<RepetitionEnd>,
    bonus: TokenStream,
    reads: Reads,
    code: TokenStream,
    with_value: Option<(Value, TokenStream, TokenStream)>,
}

/// An expression for something to print, given one for a reference.
fn described(reference: &TokenStream) -> TokenStream {
    code!(&__m::undecided!().describe(#reference))
}

/// Whether a step has a report, unless another speaks for it. Gives the atom that it is on.
fn tested_atom(step: &Step) -> Option<Slot> {
    match step.effect()? {
        Effect::Destructure { atom, path: Some(_), .. }
        | Effect::Test(
            Test::Equals { atom, .. }
            | Test::InRange { atom, .. }
            | Test::IsConstant { atom, .. }
            | Test::Predicate { atom, .. },
        ) => Some(*atom),
        _ => None,
    }
}

impl Explainer<'_> {
    /// One that says what is wanted of an atom, and shows its target.
    fn draft(&self, part: String, atom: Option<Slot>, wanted: &str) -> Draft {
        let mut reads = Reads::default();
        let location = atom.map(|atom| self.location(atom)).unwrap_or_default();
        let found = atom.filter(|_| location.is_atom).map(|atom| {
            let (atom, words) =
                (reads.of(atom), if location.is_rest { "the rest is " } else { "" });
            let target = described(&code!(&#atom.1));
            code!(__blame.value("found", #words, #target);)
        });
        Draft {
            part,
            location,
            reads,
            code: code!(__blame.line("wanted", #wanted); #found),
            ..Draft::default()
        }
    }

    fn report(&mut self, draft: Draft, span: Span) {
        let Draft { part, location, ending, bonus, mut reads, code, mut with_value } = draft;
        if self.state.negated.is_some() {
            return;
        }
        let blame = self.reach(&location, ending, &bonus, &mut reads);
        let variables = Vec::from_iter(self.state.variables.iter().map(|(name, slot)| {
            let (name, value) = (name.to_string(), described(&reads.of(*slot)));
            code!((#name, #value))
        }));
        let path = location.path(&mut reads);
        let scanned = location
            .scanned
            .map(|pattern| format!("nothing fits `{pattern}`, and this came closest"));
        let scanned = scanned.map(|text| code!(__blame.line("note", #text);));
        let mut code = code!(__blame.part(#part, &[#(#variables),*], #path); #code);
        with_value.as_mut().map_or(&mut code, |(.., last)| last).extend(scanned);
        let report = Report { reads: reads.0, blame, code, with_value };
        self.steps.push(Step::act(Effect::Report(report), span));
    }

    pub(super) fn report_action(&mut self, action @ Action { effect, span }: &Action) {
        if tested_atom(&Step::Act(action.clone()))
            .is_some_and(|atom| self.state.covered.remove(&atom))
        {
            return;
        }
        let fitting = |part: String, atom: &Slot| self.draft(part.clone(), Some(*atom), &part);
        let ending = |wanted| Draft {
            ending: Some(RepetitionEnd::Count),
            ..self.draft("the repetition".into(), None, wanted)
        };
        let draft = match effect {
            Effect::Test(Test::Equals { atom, value, probes, .. }) => {
                self.equality(*atom, value, probes.as_ref(), *span)
            }
            Effect::Test(
                Test::InRange { atom, range: pattern } | Test::IsConstant { atom, path: pattern },
            ) => fitting(render(pattern), atom),
            Effect::Test(Test::Predicate { atom, predicate, is_closure }) => {
                let predicate = render(&predicate.tokens);
                fitting(
                    if *is_closure { format!("?({predicate})") } else { format!("?{predicate}") },
                    atom,
                )
            }
            Effect::Destructure { atom, path: Some(path), layout, .. } => fitting(
                render(path) + if let Layout::Named { .. } = layout { " { .. }" } else { "(..)" },
                atom,
            ),
            Effect::Test(Test::Guard { condition, is_on_arm, .. }) => {
                // A guard inside a pattern is most likely about the latest variable that it reads.
                let latest = condition.reads().into_iter().max().filter(|_| !is_on_arm);
                let location = latest
                    .and_then(|variable| self.state.bound_at.get(&variable))
                    .cloned()
                    .unwrap_or_default();
                Draft {
                    location,
                    ..self.draft(
                        format!("if {}", render(&condition.tokens)),
                        None,
                        "that this is true",
                    )
                }
            }
            Effect::Test(Test::IsList { atom }) => self.draft("[…]".into(), Some(*atom), "a list"),
            Effect::Test(Test::HasLength { atom, .. }) => {
                self.draft("..(…)".into(), Some(*atom), "a segment of that length")
            }
            Effect::Test(Test::IsExhausted { .. } | Test::Code { .. })
                if self.state.ended.is_some() =>
            {
                ending("more repetitions")
            }
            Effect::Unwrap { .. } => self.draft("after".into(), None, "an element before this one"),
            _ => return,
        };
        self.report(draft, *span);
    }

    /// The report comes before the test, which may well pass. Only if it does not is there a difference to look for.
    fn equality(
        &self,
        atom: Slot,
        value: &Value,
        probes: Option<&TokenStream>,
        span: Span,
    ) -> Draft {
        let (mut reads, probes) =
            (Reads::default(), probes.cloned().unwrap_or_else(|| code!(__m::probe::)));
        let (read, widen) = (reads.of(atom), widening(value));
        let [found, wanted] = [code!(__sides.1), code!(__sides.2)].map(|side| described(&side));
        // At the same span as the test, rustc reports a missing equality once.
        let is_equal = code_at!(span=> #probes equality(&__sides).equals(__sides));
        let code = code! {
            let __sides = (&#read.0, __m::probe::value(&#read.1).core(&#read.1), __value);
            #widen
            if !#is_equal {
                __m::undecided!().contrast(__sides, [#found, #wanted], &mut __blame);
            }
        };
        let with_value = Some((value.clone(), code!(true), code));
        Draft {
            part: value.written(),
            location: self.location(atom),
            reads,
            with_value,
            ..Draft::default()
        }
    }

    /// `bag` is the slot of its collection, if it begins a slice whose rows may be examined.
    pub(super) fn report_choice(&mut self, choice: &Choice, bag: Option<Slot>, following: &[Step]) {
        let Choice { method, atom, parts, span, .. } = choice;
        let (whole, item) = (render(&choice.written), render(&choice.item));
        if self.state.covered.remove(atom) {
            return self.state.covered.extend(parts.first());
        }
        let mut draft = match method {
            Method::Run(RunStep::End | RunStep::Ends) => self.draft(
                item.clone(),
                Some(*atom),
                &format!("another number of elements that fit `{item}`"),
            ),
            Method::Run(_) => return,
            Method::Entries => self.draft(whole, Some(*atom), "a map"),
            Method::Entry => {
                self.draft(format!("{item}: …"), Some(*atom), &format!("the key {item}"))
            }
            _ if method.is("nil") => self.draft(whole, Some(*atom), "no more elements"),
            _ if method.takes_element() => {
                self.draft(item.clone(), Some(*atom), &format!("an element that fits `{item}`"))
            }
            _ if method.searches_tree() => {
                self.draft(item.clone(), Some(*atom), &format!("a part that fits `{item}`"))
            }
            _ => self.draft(whole.clone(), Some(*atom), &whole),
        };
        draft.ending = match method {
            Method::Run(_) => Some(RepetitionEnd::Count),
            _ => method.is("nil").then_some(RepetitionEnd::Leftover),
        };

        // If each way fails at its first test, no one of them is to blame.
        let mut tests = following.iter().filter(|step| step.can_fail() || step.effect().is_none());
        let mut value = choice
            .sought
            .as_ref()
            .filter(|sought| !sought.is_key || matches!(method, Method::Entry))
            .map(|sought| &sought.value);
        match (tests.next(), parts.as_slice()) {
            (Some(Step::Choose(next)), &[_, rest])
                if method.splits()
                    && next.atom == rest
                    && choice.hints.as_ref().is_some_and(|hints| hints.rest.max.is_none()) =>
            {
                if let Some(test) =
                    tests.next().filter(|test| tested_atom(test) == next.parts.first().copied())
                {
                    self.state.covered.insert(rest);
                    let is_known =
                        |slot: &Slot| self.state.variables.iter().any(|(_, known)| known == slot);
                    if let Some(Effect::Test(Test::Equals { value: own, .. })) = test.effect() {
                        value = Some(own)
                            .filter(|own| own.is_inert() && own.reads().iter().all(is_known));
                    }
                }
            }
            (Some(test), &[first, ..])
                if tested_atom(test).is_some_and(|tested| is_copy_of(following, tested, first)) =>
            {
                if method.is("cons") {
                    let atom = draft.reads.of(*atom);
                    draft.bonus =
                        code!(+ __m::usize::from(__m::explain::bagging(#atom).is_unordered()));
                } else if matches!(method, Method::Pick(_)) || method.searches_tree() {
                    self.state.covered.insert(first);
                }
            }
            _ => {}
        }
        if let Some(value) = value.filter(|value| !matches!(value, Value::Literal(_))) {
            let atom = draft.reads.of(*atom);
            // The plain search computes the value only if there is an element.
            let condition = if value.is_inert() {
                code!(true)
            } else {
                code!(__m::explain::filling(#atom).has_element(#atom))
            };
            let (words, shown) = (format!("{} = ", value.written()), described(&code!(__value)));
            draft.with_value =
                Some((value.clone(), condition, code!(__blame.value("value", #words, #shown);)));
        }
        if let Some((LengthSum { min, max, .. }, bag)) = choice.length.as_ref().zip(bag) {
            let (bag, max, whole) =
                (draft.reads.of(bag), max.unwrap_or(usize::MAX), render(&choice.written));
            let code = std::mem::take(&mut draft.code);
            draft.code = code!(#code __blame.check_length(#whole, #bag.count(), #min..=#max););
        }
        self.report(draft, *span);
    }

    /// It has the rank of each alternative's first report, and comes before those.
    pub(super) fn report_alternatives(&mut self, pattern: &TokenStream, atom: Option<Slot>) {
        let part = render(pattern);
        self.report(self.draft(part.clone(), atom, &part), Span::call_site());
    }

    /// `subject` has the atom of a `!`, and a copy of its target.
    pub(super) fn report_negation(
        &mut self,
        pattern: &TokenStream,
        subject: Option<(Slot, Slot)>,
        chosen: &[(ShownLocation, Slot)],
        is_closed_map: bool,
    ) {
        let location = subject.map(|(atom, _)| self.location(atom)).unwrap_or_default();
        let (mut reads, mut code) = (Reads::default(), code!(__blame.line("wanted", "no match");));
        match (chosen, subject) {
            ([(_, key)], _) if is_closed_map => {
                let key = described(&reads.of(*key));
                code = code!(__blame.line("wanted", "only these keys"); __blame.value("extra", "the key ", #key););
            }
            ([], Some((_, copy))) => {
                let target = described(&reads.of(copy));
                code.extend(code!(__blame.value("found", "", #target);));
            }
            _ => {
                for (location, copy) in chosen.iter().take(MOST_CHOSEN) {
                    let (path, target) = (location.path(&mut reads), described(&reads.of(*copy)));
                    code.extend(code!(__blame.found_at(#path, #target);));
                }
            }
        }
        self.report(
            Draft { part: render(pattern), location, reads, code, ..Draft::default() },
            Span::call_site(),
        );
    }
}

/// Whether a slot is another, or what a `&` among these steps makes of that.
fn is_copy_of(steps: &[Step], slot: Slot, original: Slot) -> bool {
    let copies = |step: &Step| matches!(step.effect(), Some(&Effect::Assign { to, value: Operation::Copy { atom, .. } }) if (to, atom) == (slot, original));
    slot == original || steps.iter().any(copies)
}
