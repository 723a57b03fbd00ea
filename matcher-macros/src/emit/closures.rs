//! Cuts a list of steps into closures: one from each branching step to the next.

use proc_macro2::{Span, TokenStream};

use super::frame::{Frame, tuple_pattern, unpack_way, variable};
use super::pool::{Link, Pool};
use super::{action, alternatives, branch, choice, pulling, skeleton};
use crate::steps::{
    Action, Choice, Effect, Hook, Mark, Operation, Repetition, Search, Slots, Sought, Step, Value,
    needs, origin,
};

use crate::tree::Arity;

pub struct Closures<'a> {
    pub moves: Option<syn::Token![move]>,
    pub search: &'a Search,
    pub is_plain: bool,
    pub is_skeleton: bool,
    pub is_one_of_many: bool,
}

/// How many closures may run as nested loops, well within rustc's recursion limit.
const MAX_NESTING: usize = 72;

fn nesting(steps: &[Step]) -> usize {
    let of = |step: &Step| match step {
        Step::Act(action) => usize::from(matches!(action.effect, Effect::Mark(Mark::Signal(_)))),
        // Each hook calls the same function of the next, which rustc counts as recursion.
        Step::Choose(choice) => choice.hooks.len().max(1),
        Step::ClosureEnd => 1,
        Step::Or(branches) => 2 + branches.iter().map(|branch| nesting(branch)).max().unwrap_or(0),
        Step::Not(inner) | Step::Repeat(inner) => 2 + nesting(inner),
    };
    steps.iter().map(of).sum()
}

/// The reduction of a block, with the memory that it needs, and made to resume if it is too long to nest.
pub fn enclosed(steps: &[Step], mut reduction: TokenStream) -> TokenStream {
    for step in steps {
        match step.effect() {
            Some(Effect::Mark(Mark::Around(function, argument))) => {
                reduction = code!(#function(#reduction, #argument))
            }
            Some(Effect::Mark(Mark::Once)) => reduction = code!(__m::once(#reduction)),
            _ => {}
        }
    }
    if nesting(steps) > MAX_NESTING { code!(__m::cursor_only(#reduction)) } else { reduction }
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
    /// The events that happen for each state that leaves it.
    signals: Vec<TokenStream>,
    /// It begins where a signal has ended another, and so costs a budget nothing.
    is_sequel: bool,
}

impl<'a> Stage<'a> {
    fn new(head: Head<'a>) -> Self {
        let frame = match &head {
            Head::State(_) => Frame::new(&Slots::new(), code!(return __m::Empty)),
            Head::Way(choice, kept) if choice.pulls() => Frame::new(kept, code!(continue '__ways)),
            Head::Way(_, kept) | Head::Exit(_, kept) => Frame::new(kept, code!(return __m::Empty)),
        };
        let (typing, is_shareable) = match &head {
            Head::State(input) => (Some(input.to_string()), true),
            Head::Way(Choice { parts, sought, additions, .. }, _) => (
                Some(parts.iter().map(|part| format!("{} ", part.0)).collect()),
                !matches!(sought, Some(Sought { value: Value::Computed(_), .. }))
                    && !additions.iter().any(|addition| addition.has_expression()),
            ),
            Head::Exit(..) => (None, false),
        };
        Self {
            head,
            frame,
            statements: TokenStream::new(),
            typing,
            is_shareable,
            signals: Vec::new(),
            is_sequel: false,
        }
    }

    /// A self-contained statement's text and inputs decide what it does, and the types that it gives.
    fn push(&mut self, statement: TokenStream, is_self_contained: bool, writes: bool) {
        let text = statement.to_string();
        // `$crate` reads the same for every crate.
        let is_self_contained = is_self_contained && !text.contains("$crate");
        self.is_shareable &= is_self_contained;
        if writes {
            self.typing =
                self.typing.take().filter(|_| is_self_contained).map(|typing| typing + &text);
        }
        self.statements.extend(statement);
    }
}

impl Closures<'_> {
    /// A block that gives a reduction and the type of its results, from the type `__type`.
    fn reduction(&self, steps: &[Step], input: TokenStream, results: &Slots) -> TokenStream {
        enclosed(steps, Pool::alone(self.links(steps, input, results), &TokenStream::new()))
    }

    pub fn links(&self, steps: &[Step], input: TokenStream, results: &Slots) -> Vec<Link> {
        let mut needed = vec![results.clone()];
        for step in steps.iter().rev() {
            needed.push(step.needs(&needed[needed.len() - 1]));
        }
        needed.reverse();

        let mut reductions = Vec::new();
        let mut stage = Stage::new(Head::State(input));
        for (step, (before, after)) in steps.iter().zip(needed.iter().zip(&needed[1..])) {
            if let Step::Act(act) = step {
                stage.frame.needed = after - &step.writes();
                self.act(act, !after.is_disjoint(&step.writes()), &mut stage);
                continue;
            }
            stage.frame.needed.clear();
            let is_sequel =
                matches!(step, Step::ClosureEnd) && (!stage.signals.is_empty() || stage.is_sequel);
            let (output, reduction, head) = self.branching(step, &mut stage, before, after);
            let may_skip = reduction.is_some() || is_sequel;
            let closed = std::mem::replace(&mut stage, Stage::new(head));
            self.close(closed, &output, may_skip, &mut reductions);
            reductions.extend(reduction.map(Link::unique));
            stage.is_sequel = is_sequel;
        }
        stage.frame.needed.clear();
        let output = stage.frame.take_all(results);
        let may_skip = !reductions.is_empty() && !matches!(steps.last(), Some(Step::ClosureEnd));
        self.close(stage, &output, may_skip, &mut reductions);
        reductions
    }

    /// A variable that nothing mentions gets a `let` of its own, for rustc to warn of.
    fn act(&self, act: &Action, is_needed: bool, stage: &mut Stage<'_>) {
        if let Effect::Mark(mark) = &act.effect {
            return stage.signals.extend(if let Mark::Signal(event) = mark {
                Some(event.clone())
            } else {
                None
            });
        }
        let is_mentioned = |slot| {
            self.search.read.contains(slot)
                || self.search.body.iter().any(|used| used.slot == *slot)
        };
        if let Effect::Assign {
            to,
            value: Operation::Bind { name, .. } | Operation::NewSequence { name },
        } = &act.effect
            && !is_mentioned(to)
        {
            stage.statements.extend(code!({ let #name = (); }));
            stage.is_shareable = false;
            if !is_needed {
                return;
            }
        }
        let statement = action::statement(act, &mut stage.frame);
        // Inference fills these in from their uses.
        let is_untyped = matches!(
            act.effect,
            Effect::Assign { value: Operation::NewSequence { .. } | Operation::Absent, .. }
        );
        let is_self_contained = act.effect.expression().is_none()
            && !is_untyped
            && !matches!(act.effect, Effect::Report(_));
        stage.push(statement, is_self_contained, !act.effect.writes().is_empty());
    }

    /// What the closure before a branching step gives, the step's own reduction, and the next head.
    fn branching<'s>(
        &self,
        step: &'s Step,
        stage: &mut Stage<'_>,
        before: &Slots,
        after: &Slots,
    ) -> (TokenStream, Option<TokenStream>, Head<'s>) {
        let frame = &mut stage.frame;
        match step {
            Step::Choose(choice) => {
                let (kept, early) = (choice.kept(after), choice.early_bounds());
                frame.needed = early
                    .iter()
                    .flat_map(|early| early.bounds.reads())
                    .chain(kept.clone())
                    .collect();
                let open = choice::open(choice, self.is_plain, frame);
                frame.needed.clear();
                let values = frame.take_all(&kept);
                stage.push(
                    open,
                    early.is_empty() && !matches!(choice.asked_key(), Some(Value::Computed(_))),
                    true,
                );
                (code!((#values, __ways)), None, Head::Way(choice, kept))
            }
            Step::Or(branches) => {
                let all = 0..branches.len();
                let reduction = alternatives(all.clone(), &|at| {
                    self.reduction(&branches[at], tuple_pattern(before), after)
                });
                let sides = all.clone().map(|at| {
                    // If the alternatives give a variable two types, the error lands on its name.
                    let written = |&slot| {
                        variable(slot, origin(&branches[at], slot).unwrap_or_else(Span::call_site))
                    };
                    let variables = after.iter().map(written);
                    branch(at, all.clone(), code!((#(#variables,)*)))
                });
                (frame.take_all(before), Some(reduction), Head::State(code!((#(#sides)|*))))
            }
            Step::Not(inner) => {
                let (nothing, seen) = (Slots::new(), needs(inner, &Slots::new()));
                let kept = frame.take_all(after);
                frame.needed.clone_from(after);
                let (values, reduction) =
                    (frame.take_all(&seen), self.reduction(inner, tuple_pattern(&seen), &nothing));
                let reduction =
                    code!(__m::not(__type, { let __type = __type.negated(); #reduction.0 }));
                (
                    code!({ let __seen = #values; (#kept, __seen) }),
                    Some(reduction),
                    Head::State(tuple_pattern(after)),
                )
            }
            Step::Repeat(body) => {
                let typing =
                    skeleton::of(body).filter(|_| !self.is_skeleton).map(|steps| {
                        let reduction = Closures { moves: None, is_skeleton: true, ..*self }
                            .reduction(&steps, tuple_pattern(before), before);
                        code!(if false { let _ = #reduction; })
                    });
                let reduction = self.reduction(body, tuple_pattern(before), before);
                let (body, state) = (code!({ #typing #reduction }), frame.take_all(before));
                let order = match step.repetition().filter(|run| !run.is_lazy) {
                    None => return (state, None, Head::Exit(body, before.clone())),
                    Some(run) if run.is_counted => code!(__m::counting::LONGEST),
                    Some(run) if run.is_of_elements => {
                        let list = Frame::new(before, code!()).place(run.list, Span::call_site());
                        code!(__m::runs::order(&#list))
                    }
                    Some(_) => code!(__m::Type::<__m::Ordered>::NEW),
                };
                let mut greedy = code!(__m::greedy(__type, #body, |__kept| #order));
                if let Some(Repetition { hook: Some(hook), list, .. }) = step.repetition() {
                    let list = Frame::new(before, code!()).place(*list, Span::call_site());
                    greedy = code!(#hook(#greedy, |__kept| &mut #list));
                }
                (state, Some(greedy), Head::State(tuple_pattern(before)))
            }
            Step::ClosureEnd | Step::Act(_) => {
                (frame.take_all(after), None, Head::State(tuple_pattern(after)))
            }
        }
    }

    /// Adds the stage's reduction and its signals to a chain. One that would only pass its state on may be skipped.
    fn close(
        &self,
        Stage { head, statements, typing, is_shareable, signals, is_sequel, .. }: Stage<'_>,
        output: &TokenStream,
        may_skip: bool,
        chain: &mut Vec<Link>,
    ) {
        let may_skip = may_skip && (signals.is_empty() || !chain.is_empty());
        let (moves, is_step) = (&self.moves, !is_sequel);
        let reduce = code!(#statements __m::Full(#output));
        let reduction = match head {
            Head::State(input)
                if may_skip && statements.is_empty() && input.to_string() == output.to_string() =>
            {
                None
            }
            Head::State(input) => {
                Some(code!(__m::straight::<#is_step, _, _, _>(__type, #moves |#input| { #reduce })))
            }
            Head::Exit(body, _) => {
                Some(code!(__m::repeat(__type, #body, #moves |__kept| { #reduce })))
            }
            Head::Way(choice, kept) => Some(self.choice(choice, &kept, &statements, output)),
        };
        let typing = typing.map(|typing| format!("{typing} {output}"));
        chain.extend(reduction.map(|reduction| Link { reduction, typing, is_shareable }));
        let events = signals.into_iter().reduce(|earlier, event| code!((#earlier, #event)));
        if let Some((events, Link { reduction, .. })) = events.zip(chain.last_mut()) {
            *reduction = code!(__m::signalling::<#events, _, _>(#reduction));
        }
    }

    /// The reduction of a choice, whose closure has these statements and this output.
    fn choice(
        &self,
        choice: &Choice,
        kept: &Slots,
        statements: &TokenStream,
        output: &TokenStream,
    ) -> TokenStream {
        let (span, moves, unpack) = (choice.span, &self.moves, unpack_way(choice));
        // Among many arms, a copy of each scan in its caller would double the build time.
        let inline = match (self.is_one_of_many, choice.pulls()) {
            (true, true) if choice.arity == Arity::Known => code!(#[inline(never)]),
            (false, _) => code!(#[cfg_attr(not(debug_assertions), inline(always))]),
            _ => code!(),
        };
        let reduction = match choice.pulls() {
            true => pulling::reduction(
                choice,
                kept,
                &[inline, code!(#moves)],
                &code!(#unpack #statements break '__ways __m::Full(#output);),
            ),
            false => {
                code_at!(span=> __m::each(__type, #inline #moves |__kept, __way| { #unpack #statements __m::Full(#output) }))
            }
        };
        choice.hooks.iter().fold(reduction, |inner, Hook { function, argument, on_state }| {
            let Some((joins, reads, code)) = on_state else {
                return code!(#function(#inner, #argument));
            };
            let body =
                action::with_reads(&Frame::new(kept, code!()), reads, code, Span::call_site());
            code!(#function(#inner, #joins(#argument, __type, |__kept| #body)))
        })
    }
}
