//! The tree of one pattern.

use proc_macro2::{Ident, Span, TokenStream};

use super::{Arity, Method};
use crate::tokens;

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
