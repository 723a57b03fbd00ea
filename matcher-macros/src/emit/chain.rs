//! Cuts a list of steps into closures: one from each branching step to the next.

use proc_macro2::{Span, TokenStream};

use super::frame::{Frame, tuple_pattern, unpack_way, variable};
use super::pool::{Link, Pool};
use super::{action, alternatives, branch, skeleton};
use crate::steps::{Action, Choice, Effect, Plan, Slots, Sought, Step, Value, needs, origin};
use crate::tokens;

pub struct Chain<'a> {
    pub moves: Option<syn::Token![move]>,
    pub plan: &'a Plan,
    pub is_skeleton: bool,
    pub is_one_of_many: bool,
}

/// What a closure starts from.
enum Head<'a> {
    /// A whole state, through this pattern.
    State(TokenStream),
    /// A kept state and a way.
    Way(&'a Choice, Slots),
    /// A state that a loop with this body has reached.
    Exit(TokenStream, Slots),
}

/// A closure in the making.
struct Stage<'a> {
    head: Head<'a>,
    frame: Frame,
    statements: TokenStream,
    /// As in a [`Link`].
    typing: Option<String>,
    is_shareable: bool,
}

impl<'a> Stage<'a> {
    fn new(head: Head<'a>) -> Self {
        let frame = match &head {
            Head::State(_) => Frame::new(&Slots::new(), code!(return __m::Empty)),
            Head::Way(Choice { sought: Some(_), .. }, kept) => Frame::new(kept, code!(continue)),
            Head::Way(_, kept) | Head::Exit(_, kept) => Frame::new(kept, code!(return __m::Empty)),
        };
        let (typing, is_shareable) = match &head {
            Head::State(input) => (Some(input.to_string()), true),
            Head::Way(Choice { atoms, sought, .. }, _) => (
                Some(atoms.iter().map(|atom| format!("{} ", atom.0)).collect()),
                !matches!(sought, Some(Sought { value: Value::Computed(_), .. })),
            ),
            Head::Exit(..) => (None, false),
        };
        Self { head, frame, statements: TokenStream::new(), typing, is_shareable }
    }

    fn push(&mut self, act: &Action, statement: TokenStream) {
        let text = statement.to_string();
        // `$crate` reads the same for every crate.
        let is_plain = act.effect.is_self_contained() && !text.contains("$crate");
        self.is_shareable &= is_plain;
        if !act.outputs.is_empty() {
            self.typing = self.typing.take().filter(|_| is_plain).map(|typing| typing + &text);
        }
        self.statements.extend(statement);
    }
}

impl Chain<'_> {
    /// A block that gives a rule and the type of its results, from the type `__type`.
    fn rule(&self, steps: &[Step], input: TokenStream, results: &Slots) -> TokenStream {
        Pool::alone(self.links(steps, input, results))
    }

    pub fn links(&self, steps: &[Step], input: TokenStream, results: &Slots) -> Vec<Link> {
        let mut needed = vec![results.clone()];
        for step in steps.iter().rev() {
            needed.push(step.needs(&needed[needed.len() - 1]));
        }
        needed.reverse();

        let mut rules = Vec::new();
        let mut stage = Stage::new(Head::State(input));
        for (step, (before, after)) in steps.iter().zip(needed.iter().zip(&needed[1..])) {
            if let Step::Act(act) = step {
                stage.frame.needed =
                    after.iter().copied().filter(|slot| !act.outputs.contains(slot)).collect();
                let is_needed = act.outputs.iter().any(|slot| after.contains(slot));
                self.act(act, is_needed, &mut stage);
                continue;
            }
            stage.frame.needed.clear();
            let (output, rule, head) = self.branching(step, &mut stage.frame, before, after);
            rules.extend(self.close(
                std::mem::replace(&mut stage, Stage::new(head)),
                &output,
                rule.is_some(),
            ));
            rules.extend(rule.map(Link::unique));
        }
        stage.frame.needed.clear();
        let output = stage.frame.take_all(results);
        let may_skip = !rules.is_empty() && !matches!(steps.last(), Some(Step::Seam));
        rules.extend(self.close(stage, &output, may_skip));
        rules
    }

    /// A variable that nothing mentions gets a `let` of its own, for rustc to warn of.
    fn act(&self, act: &Action, is_needed: bool, stage: &mut Stage<'_>) {
        let is_mentioned = |slot| {
            self.plan.read.contains(slot) || self.plan.body.iter().any(|(_, used)| used == slot)
        };
        if let Effect::Bind(name) | Effect::NewSequence(name) = &act.effect
            && !act.outputs.iter().all(is_mentioned)
        {
            stage.statements.extend(code!({ let #name = (); }));
            stage.is_shareable = false;
            if !is_needed {
                return;
            }
        }
        let statement = action::statement(act, &mut stage.frame);
        stage.push(act, statement);
    }

    /// What the closure before a branching step gives, the step's own rule, and the next head.
    fn branching<'s>(
        &self,
        step: &'s Step,
        frame: &mut Frame,
        before: &Slots,
        after: &Slots,
    ) -> (TokenStream, Option<TokenStream>, Head<'s>) {
        match step {
            Step::Choose(choice) => {
                let kept = choice.kept(after);
                let (values, ways) = (frame.take_all(&kept), frame.take(choice.ways, choice.span));
                (code!((#values, #ways)), None, Head::Way(choice, kept))
            }
            Step::Or(branches) => {
                let all = 0..branches.len();
                let rule = alternatives(all.clone(), &|at| {
                    self.rule(&branches[at], tuple_pattern(before), after)
                });
                let sides = all.clone().map(|at| {
                    // If the alternatives give a variable two types, the error lands on its name.
                    let written = |&slot| {
                        variable(slot, origin(&branches[at], slot).unwrap_or_else(Span::call_site))
                    };
                    let variables = after.iter().map(written);
                    branch(at, all.clone(), code!((#(#variables,)*)))
                });
                (frame.take_all(before), Some(rule), Head::State(code!((#(#sides)|*))))
            }
            Step::Not(inner) => {
                let (nothing, seen) = (Slots::new(), needs(inner, &Slots::new()));
                let kept = frame.take_all(after);
                frame.needed.clone_from(after);
                let (values, rule) =
                    (frame.take_all(&seen), self.rule(inner, tuple_pattern(&seen), &nothing));
                let rule = code!(__m::not(__type, { let __type = __type.negated(); #rule.0 }));
                (
                    code!({ let __seen = #values; (#kept, __seen) }),
                    Some(rule),
                    Head::State(tuple_pattern(after)),
                )
            }
            Step::Repeat(body) => {
                let typing = skeleton::of(body).filter(|_| !self.is_skeleton).map(|steps| {
                    let rule = Chain { moves: None, is_skeleton: true, ..*self }.rule(
                        &steps,
                        tuple_pattern(before),
                        before,
                    );
                    code!(if false { let _ = #rule; })
                });
                let rule = self.rule(body, tuple_pattern(before), before);
                (frame.take_all(before), None, Head::Exit(code!({ #typing #rule }), before.clone()))
            }
            Step::Seam | Step::Act(_) => {
                (frame.take_all(after), None, Head::State(tuple_pattern(after)))
            }
        }
    }

    /// The stage's rule. One that would only pass its state on may be skipped.
    fn close(
        &self,
        Stage { head, statements, typing, is_shareable, .. }: Stage<'_>,
        output: &TokenStream,
        may_skip: bool,
    ) -> Option<Link> {
        let link = |rule| Link {
            rule,
            typing: typing.as_ref().map(|typing| format!("{typing} {output}")),
            is_shareable,
        };
        let moves = &self.moves;
        let reduce = code!(#statements __m::Full(#output));
        Some(link(match head {
            Head::State(input)
                if may_skip && statements.is_empty() && input.to_string() == output.to_string() =>
            {
                return None;
            }
            Head::State(input) => code!(__m::straight(__type, #moves |#input| { #reduce })),
            Head::Exit(body, _) => code!(__m::repeat(__type, #body, #moves |__kept| { #reduce })),
            Head::Way(Choice { atoms, checks_arity, sought, span, .. }, kept) => {
                let unpack = unpack_way(atoms, *checks_arity, *span);
                // Among many arms, a copy of each scan in its caller would double the build time.
                let inline = match (self.is_one_of_many, sought) {
                    (false, None) => code!(#[cfg_attr(not(debug_assertions), inline(always))]),
                    (true, Some(_)) if !checks_arity => code!(#[inline(never)]),
                    _ => code!(),
                };
                let Some(Sought { value, is_key }) = sought else {
                    return Some(link(
                        code_at!(*span=> __m::each(__type, #inline #moves |__kept, __way| { #unpack #reduce })),
                    ));
                };
                let pull = if *is_key { code!(pull_by_key) } else { code!(pull) };
                let calls = matches!(value, Value::Computed(expression) if tokens::may_call(&expression.tokens));
                let scan = code! {
                    loop {
                        match __m::seeker::<#calls, _, _>(&*__ways, __value).#pull(__ways, __value, __feed) {
                            __m::Pulled::Way(__way, __is_equal) => {
                                #unpack
                                #statements
                                return __m::Full(#output);
                            }
                            __m::Pulled::Miss => {}
                            __m::Pulled::End => return __m::Empty,
                        }
                    }
                };
                let scan = Frame::new(&kept, TokenStream::new()).with_value(value, *span, &scan);
                code_at!(*span=> __m::seeking(__type, #inline #moves |__kept, __ways, __feed| #scan))
            }
        }))
    }
}
