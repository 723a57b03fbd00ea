//! The steps that lead to one state at most.

use proc_macro2::{Ident, Span, TokenStream};

use super::value::{Expression, Slot, Value};
use crate::tree::{Count, Layout, Pattern, Quantifier, Scope, Subject};

#[derive(Clone)]
pub struct Action {
    pub effect: Effect,
    pub span: Span,
}

#[derive(Clone)]
pub enum Effect {
    /// Ends the state unless the test holds.
    Test(Test),
    /// Fills a slot, and cannot fail.
    Assign { to: Slot, value: Operation },
    /// Makes a matching atom of each field of a tuple or, with a path, of a variant or a struct.
    Destructure { atom: Slot, path: Option<TokenStream>, layout: Layout, fields: Vec<Slot> },
    /// Advances a `for`, and makes an atom of its item. Fails at the end.
    NextItem { counter: Slot, item: Slot },
    /// Fails on a `None`. A `later` inside `|` is an `Option` of its atom.
    Unwrap { option: Slot, content: Slot },
    /// Tells a failed assertion's report of the step that follows.
    Report(Report),
    /// Does nothing to the state, but says something of the steps around it.
    Mark(Mark),
}

/// Its code finds references to the slots `reads` in the tuple `__read`.
#[derive(Clone)]
pub struct Report {
    pub reads: Vec<Slot>,
    /// An `Option` of the runtime's `Blame`. If there is one, `code` runs with it as `__blame`.
    pub blame: TokenStream,
    pub code: TokenStream,
    /// A value, the condition on which it may be computed, and more code, which has it as `__value`.
    pub with_value: Option<(Value, TokenStream, TokenStream)>,
}

#[derive(Clone)]
pub enum Mark {
    /// It ends a block of the `|` or the `!` that is written so.
    Written(TokenStream),
    /// The type of an event, which happens for each state that leaves the closure that this is in.
    Signal(TokenStream),
    /// A function that wraps the reduction of the block that this is in, and its second argument.
    Around(TokenStream, Option<TokenStream>),
    /// The steps up to here must stay in the closure of the choice before them.
    Tie,
    /// It begins the one block of a `|` that gives only its first state.
    Once,
    /// It begins the body of a run.
    Run(Repetition),
}

#[derive(Clone)]
pub struct Repetition {
    /// The slots of the list that it moves along, of its count, and of where a repetition began if that may take nothing.
    pub list: Slot,
    pub count: Option<Slot>,
    pub before: Option<Slot>,
    /// The variables that its bounds are computed from.
    pub reads: Vec<Slot>,
    pub is_lazy: bool,
    /// Whether it is greedy and of elements. Its list is then the runtime's `Run`, which has the count.
    pub is_of_elements: bool,
    /// Whether it is written with a `+`, or with a least count that is a number above zero.
    pub is_needed: bool,
    /// Whether it is written with a `?` or a count.
    pub has_bounds: bool,
    /// Whether that count is a number.
    pub is_exact: bool,
    /// Whether it is of elements, and a gap or a scan has it begin at one place after another.
    pub follows_gap: bool,
    /// Whether it has an `x[]`.
    pub collects: bool,
    /// Whether a pass has it give only its longest way.
    pub is_counted: bool,
    /// Whether a pass has it jump to its end, so that giving elements back is all that may be slow.
    pub jumps: bool,
    /// A function of the runtime that wraps its reduction, and also gets a closure that finds `list` in a state.
    pub hook: Option<TokenStream>,
}

impl Repetition {
    pub fn new(
        Quantifier { count, is_lazy }: &Quantifier,
        inner: &Pattern,
        list: Slot,
        reads: Vec<Slot>,
    ) -> Self {
        Self {
            list,
            count: None,
            before: None,
            reads,
            is_lazy: *is_lazy,
            is_of_elements: false,
            is_needed: count.is_above_zero(),
            has_bounds: matches!(count, Count::Written(_) | Count::Optional),
            is_exact: matches!(count, Count::Written(code) if syn::parse2::<syn::LitInt>(code.tokens.clone()).is_ok()),
            follows_gap: false,
            collects: inner.collected(Scope(usize::MAX)).is_some(),
            is_counted: false,
            jumps: false,
            hook: None,
        }
    }
}

#[derive(Clone)]
pub enum Test {
    /// `#value`, by the atom's matcher. `is_sought` if the choice before it has computed the value.
    /// `probes` is what stands before the name of its probe, if that is not the usual `__m::probe::`.
    Equals { atom: Slot, value: Value, is_sought: bool, probes: Option<TokenStream> },
    /// `1..=5`
    InRange { atom: Slot, range: TokenStream },
    /// `MAX` or `None`
    IsConstant { atom: Slot, path: TokenStream },
    /// `?predicate`
    Predicate { atom: Slot, predicate: Expression, is_closure: bool },
    /// `if condition`, in a pattern or on the arm. One that the user has not written may have an effect.
    Guard { condition: Expression, is_on_arm: bool, is_written: bool },
    /// A slice pattern can apply, as it cannot to a JSON value that is no array.
    IsList { atom: Slot },
    /// `..(bounds)`
    HasLength { atom: Slot, bounds: Slot },
    /// A `for` has no item left.
    IsExhausted { counter: Slot },
    /// The alternative that matched had no such `later`.
    IsAbsent { option: Slot },
    /// One of these holds, or with `is_negated` none does.
    Any { tests: Vec<(Test, Span)>, is_negated: bool },
    /// As [`Operation::Code`].
    Code { reads: Vec<Slot>, code: TokenStream },
}

#[derive(Clone)]
pub enum Operation {
    /// Another slot's content.
    Move { from: Slot },
    /// What a variable binds of an atom.
    Bind { atom: Slot, name: Ident },
    /// The atom with a copy of what its target refers to. Below another `&`, that is done only if
    /// the slot `place` says that the target there was left in place.
    Copy { atom: Slot, place: Option<Slot>, how: Copying },
    /// Whether that `Copy` leaves the target in place. Its type says so, and it holds no data.
    Place { atom: Slot, place: Option<Slot>, how: Copying },
    /// The place of a `&` that has not met its pattern yet.
    InPlace,
    /// The atom of a `ref x`, whose target must be a reference.
    Borrowed { atom: Slot },
    /// The value of an `if let`, as an atom under `Auto`.
    Evaluate { target: Expression },
    /// The atom under another matcher.
    Rematch { atom: Slot, matcher: Expression },
    /// The lengths that `..(bounds)` allows.
    Bounds { bounds: Expression },
    /// One atom of several: a tuple of targets under a tuple of matchers.
    Zip { atoms: Vec<Slot> },
    /// The atom, converted as a rest is, and behind its pointers.
    Settle { atom: Slot },
    /// The atom, with a multiset's rest as a view.
    Publish { atom: Slot },
    /// The type of a loop's target, which holds no data.
    TypeOf { atom: Slot },
    /// A hole, coerced to such a type.
    Meet { atom: Slot, expected: Slot },
    /// The empty sequence of an `x[]`.
    NewSequence { name: Ident },
    /// The sequence, and then what a variable would bind of the atom.
    Append { sequence: Slot, atom: Slot },
    /// The counter of a `for`.
    Iterate { items: Expression },
    /// The atom, with an unknown collection read as a known one.
    Open { atom: Slot },
    /// The atom of a target that has passed [`Test::IsList`], as that list.
    AsList { atom: Slot },
    /// The atom of a collection of pairs, as a set of entries.
    AsSet { atom: Slot },
    /// The atom of a slice with positions, in a form that can tell them.
    Origin { atom: Slot },
    /// What the positions need of that. It keeps no item of a stream.
    Start { atom: Slot },
    /// An atom of an element's position.
    Position { origin: Slot, element: Slot, rest: Slot },
    /// An atom of a segment's range. The last segment has no rest.
    Range { origin: Slot, segment: Slot, rest: Option<Slot> },
    /// The value as an element of the atom's collection.
    LeftOut { atom: Slot, value: Expression },
    /// `Some` of what `match_take!` must know of an atom.
    Note { subject: Subject, atom: Slot },
    /// Those of the elements in the note of a segment.
    Addresses { segment: Slot },
    /// `Some` of another slot.
    Present { content: Slot },
    /// `None`
    Absent,
    /// Records the matching state in a trace, and gives its line.
    Log(Snapshot),
    /// A list in another form, by one of the runtime's functions for runs.
    Convert { from: Slot, function: TokenStream, argument: Option<Slot> },
    /// The segment that a run or a group has taken, given how it began and its rest.
    /// A greedy run of elements has a last state too.
    Taken { from: Slot, rest: Slot, ended: Option<Slot> },
    /// An expression of the macros' own, which finds references to these slots in the tuple `__read`.
    Code { reads: Vec<Slot>, code: TokenStream },
}

/// When `&p` copies its target, by what `p` is.
#[derive(Clone, Copy)]
pub enum Copying {
    /// A variable.
    Always,
    IfCopy,
    /// A slice pattern, which needs a reference to a collection.
    UnlessCollection,
    /// It has a `ref` or a slice pattern inside.
    OnlyReferences,
}

/// A matching state, as a trace shows it.
#[derive(Clone)]
pub struct Snapshot {
    /// Pieces of text, each with what follows it.
    pub pieces: Vec<(String, Shown)>,
    pub verdict: String,
    pub is_root: bool,
}

#[derive(Clone, Copy)]
pub enum Shown {
    Nothing,
    Matcher(Slot),
    Target(Slot),
    Variable(Slot),
}

impl Effect {
    pub fn reads(&self) -> Vec<Slot> {
        let (slots, expression) = match self {
            Self::Test(test) => (test.operands(), test.expression()),
            Self::Mark(_) => (Vec::new(), None),
            Self::Report(Report { reads, with_value, .. }) => {
                let values = with_value.iter().flat_map(|(value, ..)| value.reads());
                (values.chain(reads.iter().copied()).collect(), None)
            }
            Self::Assign { value, .. } => (value.operands(), value.expression()),
            Self::Destructure { atom: slot, .. }
            | Self::NextItem { counter: slot, .. }
            | Self::Unwrap { option: slot, .. } => (vec![*slot], None),
        };
        slots.into_iter().chain(expression.into_iter().flat_map(Expression::reads)).collect()
    }

    pub fn writes(&self) -> Vec<Slot> {
        match self {
            Self::Test(_) | Self::Report(_) | Self::Mark(_) => Vec::new(),
            Self::Assign { to: slot, .. } | Self::Unwrap { content: slot, .. } => vec![*slot],
            Self::Destructure { fields, .. } => fields.clone(),
            Self::NextItem { counter, item } => vec![*counter, *item],
        }
    }

    pub fn can_fail(&self) -> bool {
        match self {
            Self::Test(_) | Self::NextItem { .. } | Self::Unwrap { .. } => true,
            Self::Destructure { path, .. } => path.is_some(),
            Self::Assign { .. } | Self::Report(_) | Self::Mark(_) => false,
        }
    }

    /// The user's expression that it evaluates.
    pub fn expression(&self) -> Option<&Expression> {
        match self {
            Self::Test(test) => test.expression(),
            Self::Assign { value, .. } => value.expression(),
            Self::Destructure { .. }
            | Self::NextItem { .. }
            | Self::Unwrap { .. }
            | Self::Report(_)
            | Self::Mark(_) => None,
        }
    }

    /// Cloning, `Deref` and `Bind` convert values, and do not count.
    pub fn runs_user_code(&self) -> bool {
        self.expression().is_some()
            || matches!(
                self,
                Self::Test(Test::Equals { .. } | Test::Any { .. } | Test::IsExhausted { .. })
                    | Self::NextItem { .. }
            )
    }
}

impl Test {
    pub(super) fn is_closed(&self) -> bool {
        match self {
            Self::Equals { value, .. } => value.is_closed(),
            Self::Any { tests, .. } => tests.iter().all(|(test, _)| test.is_closed()),
            _ => self.expression().is_none_or(Expression::is_closed),
        }
    }

    /// The slots that it reads outside its expression.
    pub fn operands(&self) -> Vec<Slot> {
        match self {
            Self::Equals { atom, value: Value::Variable(_, slot), is_sought: false, .. } => {
                vec![*atom, *slot]
            }
            Self::Equals { atom: slot, .. }
            | Self::InRange { atom: slot, .. }
            | Self::IsConstant { atom: slot, .. }
            | Self::Predicate { atom: slot, .. }
            | Self::IsList { atom: slot }
            | Self::IsExhausted { counter: slot }
            | Self::IsAbsent { option: slot } => vec![*slot],
            Self::HasLength { atom, bounds } => vec![*atom, *bounds],
            Self::Any { tests, .. } => {
                tests.iter().flat_map(|(test, _)| Effect::Test(test.clone()).reads()).collect()
            }
            Self::Guard { .. } => Vec::new(),
            Self::Code { reads, .. } => reads.clone(),
        }
    }

    fn expression(&self) -> Option<&Expression> {
        match self {
            Self::Equals { value: Value::Computed(expression), is_sought: false, .. }
            | Self::Predicate { predicate: expression, .. }
            | Self::Guard { condition: expression, .. } => Some(expression),
            Self::Any { tests, .. } => tests.iter().find_map(|(test, _)| test.expression()),
            Self::Equals { .. }
            | Self::InRange { .. }
            | Self::IsConstant { .. }
            | Self::IsList { .. }
            | Self::HasLength { .. }
            | Self::IsExhausted { .. }
            | Self::IsAbsent { .. }
            | Self::Code { .. } => None,
        }
    }
}

impl Operation {
    /// Whether it only gives a variable its value, or prepares a `&` or a `ref` for that.
    pub fn only_binds(&self) -> bool {
        use Operation::{Bind, Borrowed, Copy, InPlace, Place};
        matches!(self, Bind { .. } | Copy { .. } | Place { .. } | InPlace | Borrowed { .. })
    }

    /// The slots that it reads outside its expression.
    fn operands(&self) -> Vec<Slot> {
        match self {
            Self::Move { from: slot }
            | Self::Bind { atom: slot, .. }
            | Self::Borrowed { atom: slot }
            | Self::Rematch { atom: slot, .. }
            | Self::Settle { atom: slot }
            | Self::Publish { atom: slot }
            | Self::TypeOf { atom: slot }
            | Self::Open { atom: slot }
            | Self::AsList { atom: slot }
            | Self::AsSet { atom: slot }
            | Self::Origin { atom: slot }
            | Self::Start { atom: slot }
            | Self::LeftOut { atom: slot, .. }
            | Self::Note { atom: slot, .. }
            | Self::Addresses { segment: slot }
            | Self::Present { content: slot } => vec![*slot],
            Self::Position { origin, element, rest } => vec![*origin, *element, *rest],
            Self::Range { origin, segment, rest } => {
                [origin, segment].into_iter().chain(rest).copied().collect()
            }
            Self::Taken { from, rest, ended } => {
                [from, rest].into_iter().chain(ended).copied().collect()
            }
            Self::Meet { atom, expected: other } | Self::Append { sequence: other, atom } => {
                vec![*atom, *other]
            }
            Self::Copy { atom, place, .. } | Self::Place { atom, place, .. } => {
                place.iter().chain([atom]).copied().collect()
            }
            Self::Convert { from, argument, .. } => {
                argument.iter().chain([from]).copied().collect()
            }
            Self::Zip { atoms: slots } | Self::Code { reads: slots, .. } => slots.clone(),
            Self::Log(snapshot) => snapshot.reads(),
            Self::Evaluate { .. }
            | Self::Bounds { .. }
            | Self::NewSequence { .. }
            | Self::Iterate { .. }
            | Self::InPlace
            | Self::Absent => Vec::new(),
        }
    }

    fn expression(&self) -> Option<&Expression> {
        match self {
            Self::Evaluate { target: expression }
            | Self::Rematch { matcher: expression, .. }
            | Self::Bounds { bounds: expression }
            | Self::LeftOut { value: expression, .. }
            | Self::Iterate { items: expression } => Some(expression),
            _ => None,
        }
    }
}

impl Snapshot {
    fn reads(&self) -> Vec<Slot> {
        let shown = self.pieces.iter().filter_map(|(_, shown)| match *shown {
            Shown::Nothing => None,
            Shown::Matcher(slot) | Shown::Target(slot) | Shown::Variable(slot) => Some(slot),
        });
        shown.chain((!self.is_root).then_some(Slot::LINE)).collect()
    }
}
