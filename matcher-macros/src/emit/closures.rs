//! Cuts a list of steps into closures: one from each branching step to the next.

use proc_macro2::{Span, TokenStream};

use super::frame::{Frame, tuple_pattern, unpack_way, variable};
use super::pool::{Link, Pool};
use super::{action, alternatives, branch, choice, pulling, skeleton};
use crate::steps::{
    Action, Choice, Effect, Find, Operation, Role, Search, Slots, Sought, Step, Value, needs,
    origin,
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

/// As in the runtime: so many joins of an arm are tuned for run time, and the others for build time.
const QUICK_SITES: u32 = 3;

fn nesting(steps: &[Step]) -> usize {
    let of = |step: &Step| match step {
        Step::Act(_) => 0,
        Step::Choose(_) | Step::Seam | Step::Milestone(_) => 1,
        Step::Or(branches) => 2 + branches.iter().map(|branch| nesting(branch)).max().unwrap_or(0),
        Step::Not(inner) | Step::Repeat(inner) => 2 + nesting(inner),
    };
    steps.iter().map(of).sum()
}

fn has_join(steps: &[Step]) -> bool {
    let has = |step: &Step| {
        step.choice().is_some_and(|choice| choice.join.is_some())
            || step.blocks().iter().any(|block| has_join(block))
    };
    steps.iter().any(has)
}

/// The reduction of a block, with the memory that it needs, and made to resume if it is too long to nest.
pub fn enclosed(steps: &[Step], arm: Option<&Search>, mut reduction: TokenStream) -> TokenStream {
    let ruler = arm.and_then(|arm| arm.short).map_or_else(
        || code!(__m::NoRuler),
        |limit| code!(__m::probe::measuring(__type).up_to::<#limit>()),
    );
    if arm.is_some() && has_join(steps) {
        reduction = code!(__m::planned::<__m::Indexes, _, _, _>(#ruler, #reduction));
    } else if steps.iter().any(|step| matches!(step, Step::Milestone(_))) {
        reduction = code!(__m::planned::<(), _, _, _>(#ruler, #reduction));
    }
    if nesting(steps) > MAX_NESTING { code!(__m::resumed(#reduction)) } else { reduction }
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
    /// The regions that end with it.
    ends: u64,
    /// It begins where a region ends, and so costs a budget nothing.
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
            Head::Way(Choice { parts, sought, find, .. }, _) => (
                Some(parts.iter().map(|part| format!("{} ", part.0)).collect()),
                !matches!(sought, Some(Sought { value: Value::Computed(_), .. }))
                    && !matches!(find, Some(Find { value: Value::Computed(_), .. })),
            ),
            Head::Exit(..) => (None, false),
        };
        Self {
            head,
            frame,
            statements: TokenStream::new(),
            typing,
            is_shareable,
            ends: 0,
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
        enclosed(steps, None, Pool::alone(self.links(steps, input, results), &TokenStream::new()))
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
            if let (Step::Milestone(regions), Head::Way(..)) = (step, &stage.head) {
                stage.ends |= regions;
                continue;
            }
            stage.frame.needed.clear();
            let is_sequel = matches!(step, Step::Milestone(_))
                || (matches!(step, Step::Seam) && (stage.ends != 0 || stage.is_sequel));
            let (output, reduction, head) = self.branching(step, &mut stage, before, after);
            reductions.extend(self.close(
                std::mem::replace(&mut stage, Stage::new(head)),
                &output,
                reduction.is_some() || matches!(step, Step::Seam) && is_sequel,
            ));
            reductions.extend(reduction.map(Link::unique));
            stage.is_sequel = is_sequel;
        }
        stage.frame.needed.clear();
        let output = stage.frame.take_all(results);
        let may_skip = !reductions.is_empty() && !matches!(steps.last(), Some(Step::Seam));
        reductions.extend(self.close(stage, &output, may_skip));
        reductions
    }

    /// A variable that nothing mentions gets a `let` of its own, for rustc to warn of.
    fn act(&self, act: &Action, is_needed: bool, stage: &mut Stage<'_>) {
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
            && !matches!(act.effect, Effect::LookAhead(_));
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
                stage.push(open, early.is_empty(), true);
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
                (
                    frame.take_all(before),
                    None,
                    Head::Exit(code!({ #typing #reduction }), before.clone()),
                )
            }
            Step::Milestone(regions) => (
                frame.take_all(after),
                Some(code!(__m::milestone::<#regions, _>(__type))),
                Head::State(tuple_pattern(after)),
            ),
            Step::Seam | Step::Act(_) => {
                (frame.take_all(after), None, Head::State(tuple_pattern(after)))
            }
        }
    }

    /// The stage's reduction. One that would only pass its state on may be skipped.
    fn close(
        &self,
        Stage { head, statements, typing, is_shareable, ends, is_sequel, .. }: Stage<'_>,
        output: &TokenStream,
        may_skip: bool,
    ) -> Option<Link> {
        let link = |reduction| Link {
            reduction,
            typing: typing.as_ref().map(|typing| format!("{typing} {output}")),
            is_shareable,
        };
        let (moves, is_step) = (&self.moves, !is_sequel);
        let reduce = code!(#statements __m::Full(#output));
        Some(link(match head {
            Head::State(input)
                if may_skip && statements.is_empty() && input.to_string() == output.to_string() =>
            {
                return None;
            }
            Head::State(input) => {
                code!(__m::straight::<#is_step, _, _, _>(__type, #moves |#input| { #reduce }))
            }
            Head::Exit(body, _) => code!(__m::repeat(__type, #body, #moves |__kept| { #reduce })),
            Head::Way(choice, kept) => self.choice(choice, &kept, ends, &(statements, output)),
        }))
    }

    /// The reduction of a choice, whose closure has these statements and this output.
    fn choice(
        &self,
        choice: &Choice,
        kept: &Slots,
        ends: u64,
        (statements, output): &(TokenStream, &TokenStream),
    ) -> TokenStream {
        let (span, moves, unpack) = (choice.span, &self.moves, unpack_way(choice));
        let role = match choice.role {
            role if role == Role::default() && ends == 0 => code!(__m::Idle),
            Role { gap, element, ignored_by, cuts, draws, last } => {
                code!(__m::Cast<#ends, #gap, #element, #ignored_by, #cuts, #draws, #last>)
            }
        };
        // Among many arms or joins, a copy of each scan in its caller would double the build time.
        let is_late = self.search.short.is_none()
            && choice.join.as_ref().is_some_and(|join| join.site >= QUICK_SITES);
        let inline = match (self.is_one_of_many || is_late, choice.pulls()) {
            (true, true) if choice.arity == Arity::Known => code!(#[inline(never)]),
            (false, _) => {
                code!(#[cfg_attr(not(debug_assertions), inline(always))])
            }
            _ => code!(),
        };
        if !choice.pulls() {
            return code_at!(span=> __m::each::<#role, _, _, _, _>(__type, #inline #moves |__kept, __way| { #unpack #statements __m::Full(#output) }));
        }
        let attempt = code!(#unpack #statements return __m::Full(#output););
        let (body, spare) = (
            pulling::body(choice, kept, &attempt, moves.is_some()),
            pulling::spared(choice, moves.is_some()),
        );
        let (kind, site) = match &choice.join {
            Some(join) => {
                let (site, is_part, is_branchy) = (join.site, join.is_part(), join.is_branchy());
                let lender = if moves.is_some() { code!(ByReference) } else { code!(ByCopy) };
                let mut site = code!(__m::Type::<__m::At<#site, #is_part, #is_branchy>>::NEW);
                if join.is_behind_a_constructor(choice.parts[0]) {
                    site = code!(__m::probe::entering(__type).site(#site));
                }
                (code!(joining::<#role, _, __m::#lender, _, _, _, _>), code!(#site,))
            }
            None => (code!(seeking::<#role, _, _, _, _>), code!()),
        };
        code_at!(span=> { #spare __m::#kind(__type, #site #inline #moves |__kept, __ways, __feed| #body) })
    }
}
