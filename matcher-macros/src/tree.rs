//! A parsed call: what `parse` gives to `lower`. Slice sugar and pattern functions are expanded.

use proc_macro2::{Ident, Span, TokenStream};

use crate::tokens;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    All,
    First,
    Parallel,
    Scan,
    Trace,
}

/// What a call does with its first match.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Give,
    /// Its `else` body is the message, as an `Option` of format arguments.
    Assert,
    Take,
    /// Its bodies are templates, and its target is a type, or nothing.
    Rules,
}

pub struct Call {
    /// The hidden switches before the target, for tests. `@__plain` turns off the analyses and the
    /// passes, `@__without_memo` one pass, and `@__eager` sets the passes' thresholds to zero.
    /// `@__only_plan` leaves the states out of a trace.
    pub switches: Vec<Ident>,
    pub moves: Option<syn::Token![move]>,
    pub target: TokenStream,
    pub matcher: Option<TokenStream>,
    /// With their braces.
    pub written_arms: TokenStream,
    pub arms: Vec<Arm>,
    /// The attributes and the body of the `else` arm.
    pub otherwise: Option<(TokenStream, TokenStream)>,
    /// The pattern in `else NAME`.
    pub leftover: Option<TokenStream>,
}

pub struct Arm {
    /// Those that set lint levels.
    pub attributes: TokenStream,
    pub pattern: Pattern,
    pub guard: Vec<Condition>,
    pub body: TokenStream,
    /// The pattern and its guard, as written.
    pub head: TokenStream,
    /// What the search notes for `match_take!`, and the variables that are moved out after it.
    pub notes: Vec<Note>,
    pub moved: Vec<Name>,
    /// The body of a rule.
    pub template: Option<Pattern>,
}

/// One thing that `match_take!` must know of a match.
#[derive(Clone, Copy)]
pub struct Note {
    pub subject: Subject,
    /// It is in an alternative, so the search may not get to it.
    pub is_conditional: bool,
    /// The variable that needs it.
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// That this alternative matched.
    Alternative,
    /// Only checks that the matcher gives each element out once.
    Matcher,
    Slice,
    Element,
    Segment,
}

/// The call itself, or one use of a pattern function. Each has its own variables.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scope(pub usize);

impl Scope {
    pub const CALL: Self = Self(0);
}

#[derive(Clone)]
pub struct Name {
    pub ident: Ident,
    pub scope: Scope,
}

/// `x`, `mut x` or `ref x`.
pub struct Binder {
    pub name: Name,
    pub mutability: Option<syn::Token![mut]>,
    pub is_ref: bool,
    /// The number of the `if let` that it is in, or 0. It may shadow a variable from outside that.
    pub in_let: usize,
}

/// A Rust expression inside a pattern.
pub struct Code {
    pub tokens: TokenStream,
    pub scope: Scope,
}

pub struct Pattern {
    pub kind: Kind,
    /// As written, for errors and traces.
    pub tokens: TokenStream,
    /// Whether it is the `p` of `[p @ ..]`, which means just `p`.
    pub is_whole_slice: bool,
}

pub enum Kind {
    Wildcard,
    Variable(Binder),
    /// `x[]`
    Append(Name),
    /// `&p`
    Copy(Box<Pattern>),
    Value(Code),
    Literal(TokenStream),
    Range(TokenStream),
    Predicate {
        code: Code,
        is_closure: bool,
    },
    Constructor(Constructor),
    /// `p @ ..(bounds)`
    Length(Code, Box<Pattern>),
    /// A tuple, or with a path a variant or a struct.
    Fields {
        path: Option<TokenStream>,
        layout: Layout,
        fields: Vec<Pattern>,
    },
    /// `{ key: p, .. }`. Each key is a literal or a value.
    Map {
        entries: Vec<[Pattern; 2]>,
        is_open: bool,
    },
    /// A constant or a unit variant.
    Constant(TokenStream),
    /// With the scope that the `|` is written in.
    Or(Vec<Pattern>, Scope),
    And(Vec<Pattern>),
    Not(Box<Pattern>),
    Later(Box<Pattern>),
    Guard(Box<Pattern>, Vec<Condition>),
    As(Box<Pattern>, Code),
    /// A slice pattern in which an item has a position.
    Numbered(Box<Pattern>),
    /// `p at name`
    At {
        item: Box<Pattern>,
        name: Box<Pattern>,
        extent: Extent,
    },
    /// `[p = value, rest…]`, with the element and the rest as its parts.
    Optional {
        parts: Vec<Pattern>,
        value: Code,
    },
    /// A run or a group, with the rest of its slice.
    Run(Box<Run>),
    /// `{ ITEMS }` before it is known to be an item, with the scope that it is written in.
    Group(Box<Pattern>, Scope),
    /// What follows the last item of a group.
    End,
    /// `ITEM once`: that item as a group, and the rest of its slice.
    Once(Box<[Pattern; 2]>),
    /// `p after q`
    After(Box<[Pattern; 2]>),
    /// A slice whose first element has an `after`.
    WithPrevious(Box<Pattern>),
    /// `TEMPLATE*`
    Each(Box<Pattern>),
    /// Fills one of the notes of `match_take!`.
    Note(usize),
    /// `continue`
    Hole(Scope),
    Then {
        first: Box<Pattern>,
        next: Box<Pattern>,
        keyword: Name,
    },
    Loop {
        over: Option<(Box<Pattern>, Code)>,
        body: Box<Pattern>,
        next: Box<Pattern>,
    },
}

pub struct Run {
    /// The element or the items, the pattern of all that is taken, and the rest.
    pub parts: [Pattern; 3],
    pub is_of_elements: bool,
    pub quantifier: Option<Quantifier>,
}

pub struct Quantifier {
    pub count: Count,
    pub is_lazy: bool,
}

pub enum Count {
    /// `*`
    Any,
    /// `+`
    Some,
    /// `?`
    Optional,
    /// `*(bounds)`
    Written(Code),
}

impl Count {
    /// Whether it is sure to ask for a first repetition, and to allow it.
    pub fn is_above_zero(&self) -> bool {
        let Self::Written(written) = self else { return matches!(self, Self::Some) };
        let number = |tokens| syn::parse2::<syn::LitInt>(tokens).ok()?.base10_parse::<u64>().ok();
        let Ok(syn::ExprRange { start, end, .. }) = syn::parse2(written.tokens.clone()) else {
            return number(written.tokens.clone()) > Some(0);
        };
        let least = number(quote::quote!(#start));
        least > Some(0) && (end.is_none() || number(quote::quote!(#end)) > least)
    }
}

/// The choices that runs and scans are made of. The last part of each is what is left of the list.
#[derive(Clone, Copy, PartialEq)]
pub enum RunStep {
    /// Where a scan stands.
    Start,
    /// A run before its first element. Only a pass makes it.
    Ready,
    Element,
    End,
    /// The end of a run, and that of each shorter one. Only a pass makes it.
    Ends,
    /// `End` if the elements are primitives under their own `==`, and else `Ends`. Only a pass makes it.
    EndIfScalar,
}

/// What an item of a slice pattern stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Element,
    Segment,
    LastSegment,
}

pub struct Constructor {
    pub method: Method,
    pub arguments: Vec<Pattern>,
    pub arity: Arity,
}

/// How the arguments of a constructor relate to the atoms of its ways.
#[derive(Clone, Copy, PartialEq)]
pub enum Arity {
    /// Slice sugar has it right.
    Known,
    /// The user wrote them, so it is checked.
    Exact,
    /// They end in `..`.
    AtLeast,
}

#[derive(Clone)]
pub enum Method {
    Named(Ident),
    /// A bare `..`, as `join` with a wildcard.
    Gap(Gap),
    /// A gap and the `cons` after it, as one choice. Only an analysis makes it.
    Pick(Unordered),
    Run(RunStep),
    /// The collection of pairs that a map pattern's target stands for.
    Entries,
    /// One of those pairs, with a rest that nothing reads.
    Entry,
}

#[derive(Clone, Copy)]
pub struct Gap {
    pub if_unordered: Unordered,
    pub precedes_element: bool,
}

/// What a gap does under an unordered matcher.
#[derive(Clone, Copy)]
pub enum Unordered {
    TakesNothing,
    /// With the place of the `..`.
    IsAnError(Span),
}

#[derive(Clone)]
pub enum Layout {
    /// With the position of a `..`.
    Positional(Option<usize>),
    Named {
        members: Vec<syn::Member>,
        has_rest: bool,
        braces: Span,
    },
}

pub enum Condition {
    Test(Code),
    Let(Pattern, Code),
}

impl Call {
    pub fn has_switch(&self, name: &str) -> bool {
        self.switches.iter().any(|switch| switch.to_string().strip_prefix("__") == Some(name))
    }
}

impl Method {
    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Named(ident) if ident == name)
    }

    /// Whether its two arguments are a segment and the rest.
    pub fn splits(&self) -> bool {
        self.is("join") || self.is("rjoin") || matches!(self, Self::Gap(_))
    }

    /// Whether the collection matchers have it.
    pub fn is_of_collections(&self) -> bool {
        self.splits() || self.takes_element() || self.is("nil") || self.is("snoc")
    }

    /// Whether its name suggests that it goes through the nodes of a tree. The runtime looks at the type of its ways.
    pub fn searches_tree(&self) -> bool {
        matches!(self, Self::Named(name) if name.to_string().starts_with("anywhere"))
    }

    /// Whether its two arguments are an element and the rest.
    pub fn takes_element(&self) -> bool {
        self.is("cons") || matches!(self, Self::Pick(_))
    }
}

impl Pattern {
    pub fn span(&self) -> Span {
        tokens::span(&self.tokens)
    }

    pub fn error(&self, message: impl std::fmt::Display) -> syn::Error {
        syn::Error::new_spanned(&self.tokens, message)
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            Kind::Copy(inner)
            | Kind::Length(_, inner)
            | Kind::Not(inner)
            | Kind::Later(inner)
            | Kind::Numbered(inner)
            | Kind::Each(inner)
            | Kind::Group(inner, _)
            | Kind::WithPrevious(inner)
            | Kind::As(inner, _) => {
                vec![inner]
            }
            Kind::Constructor(Constructor { arguments: parts, .. })
            | Kind::Fields { fields: parts, .. }
            | Kind::Or(parts, _)
            | Kind::Optional { parts, .. }
            | Kind::And(parts) => parts.iter().collect(),
            Kind::Guard(inner, conditions) => std::iter::once(&**inner)
                .chain(conditions.iter().filter_map(Condition::pattern))
                .collect(),
            Kind::Map { entries, .. } => entries.iter().flatten().collect(),
            Kind::Run(run) => run.parts.iter().collect(),
            Kind::Once(parts) | Kind::After(parts) => parts.iter().collect(),
            Kind::Then { first, next, .. } => vec![first, next],
            Kind::At { item, name, .. } => vec![item, name],
            Kind::Loop { over, body, next } => {
                over.iter().map(|(item, _)| &**item).chain([&**body, next]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether it is a slice pattern, or what is left of one.
    pub fn has_items(&self) -> bool {
        match &self.kind {
            Kind::Constructor(constructor) => constructor.arity == Arity::Known,
            other => matches!(
                other,
                Kind::Numbered(_)
                    | Kind::Optional { .. }
                    | Kind::Run(_)
                    | Kind::Once(_)
                    | Kind::WithPrevious(_)
            ),
        }
    }

    /// Whether it has an `after` that is on its own target.
    pub fn looks_back(&self) -> bool {
        match &self.kind {
            Kind::After(_) => true,
            Kind::And(parts) | Kind::Or(parts, _) => parts.iter().any(Self::looks_back),
            Kind::Not(inner)
            | Kind::Later(inner)
            | Kind::Guard(inner, _)
            | Kind::At { item: inner, .. } => inner.looks_back(),
            _ => false,
        }
    }

    /// The first `continue` in it that belongs to a loop or a `then` outside.
    pub fn free_hole(&self) -> Option<&Self> {
        self.free_hole_below(Scope(usize::MAX))
    }

    fn free_hole_below(&self, limit: Scope) -> Option<&Self> {
        match &self.kind {
            Kind::Hole(scope) => (*scope < limit).then_some(self),
            Kind::Loop { next, .. } => next.free_hole_below(limit),
            Kind::Then { first, next, keyword } => {
                let outer = first
                    .has_hole_of(keyword.scope)
                    .then(|| first.free_hole_below(limit.min(keyword.scope)));
                outer.flatten().or_else(|| next.free_hole_below(limit))
            }
            _ => self.children().into_iter().find_map(|child| child.free_hole_below(limit)),
        }
    }

    pub fn has_hole_of(&self, scope: Scope) -> bool {
        self.positive_parts().any(|part| matches!(part.kind, Kind::Hole(own) if own == scope))
    }

    /// The first variable of this scope, or of an outer one, that is visible after it.
    pub fn free_variable(&self, scope: Scope) -> Option<&Self> {
        match &self.kind {
            Kind::Variable(binder) => (binder.name.scope <= scope).then_some(self),
            Kind::Not(_) => None,
            Kind::Loop { body, next, .. } => {
                body.collected(scope).or_else(|| next.free_variable(scope))
            }
            Kind::Run(run) if run.quantifier.is_some() => run.parts[0]
                .collected(scope)
                .or_else(|| run.parts[1..].iter().find_map(|part| part.free_variable(scope))),
            _ => self.children().into_iter().find_map(|child| child.free_variable(scope)),
        }
    }

    /// The first `x[]` in it of this scope, or of an outer one.
    pub fn collected(&self, scope: Scope) -> Option<&Self> {
        self.positive_parts()
            .find(|part| matches!(&part.kind, Kind::Append(name) if name.scope <= scope))
    }

    /// This pattern and those inside it, left to right, but nothing under a `!`.
    pub fn positive_parts(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let part = stack.pop()?;
            if !matches!(part.kind, Kind::Not(_)) {
                stack.extend(part.children().into_iter().rev());
            }
            Some(part)
        })
    }
}

impl Condition {
    pub fn pattern(&self) -> Option<&Pattern> {
        match self {
            Self::Let(pattern, _) => Some(pattern),
            Self::Test(_) => None,
        }
    }
}
