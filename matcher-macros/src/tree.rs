//! A parsed call: what `parse` gives to `lower`. Slice sugar and pattern functions are expanded.

use proc_macro2::{Ident, Span, TokenStream};

use crate::tokens;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    All,
    First,
    Parallel,
    Trace,
}

pub struct Call {
    /// The hidden switch `@__plain` before the target: no pass runs, and no shortcut is used.
    pub is_plain: bool,
    pub moves: Option<syn::Token![move]>,
    pub target: TokenStream,
    pub matcher: Option<TokenStream>,
    pub arms: Vec<Arm>,
    pub otherwise: Option<TokenStream>,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Vec<Condition>,
    pub body: TokenStream,
}

/// The call itself, or one use of a pattern function. Each has its own variables.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Scope(pub usize);

impl Scope {
    pub const CALL: Self = Self(0);
}

#[derive(Clone)]
pub struct Name {
    pub ident: Ident,
    pub scope: Scope,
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
}

pub enum Kind {
    Wildcard,
    Variable(Name),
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
    /// A constant or a unit variant.
    Constant(TokenStream),
    /// With the scope that the `|` is written in.
    Or(Vec<Pattern>, Scope),
    And(Vec<Pattern>),
    Not(Box<Pattern>),
    Later(Box<Pattern>),
    Guard(Box<Pattern>, Vec<Condition>),
    As(Box<Pattern>, Code),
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

pub struct Constructor {
    pub method: Method,
    pub arguments: Vec<Pattern>,
    /// Whether the user wrote the name, and so may have the arguments wrong.
    pub is_written: bool,
}

#[derive(Clone)]
pub enum Method {
    Named(Ident),
    /// A bare `..`, as `join` with a wildcard.
    Gap(Gap),
    /// A gap and the `cons` after it, as one choice. Only a pass makes it.
    Pick(Unordered),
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

impl Method {
    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Named(ident) if ident == name)
    }

    /// Whether its two arguments are a segment and the rest.
    pub fn splits(&self) -> bool {
        self.is("join") || self.is("rjoin") || matches!(self, Self::Gap(_))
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
            | Kind::As(inner, _) => {
                vec![inner]
            }
            Kind::Constructor(Constructor { arguments: parts, .. })
            | Kind::Fields { fields: parts, .. }
            | Kind::Or(parts, _)
            | Kind::And(parts) => parts.iter().collect(),
            Kind::Guard(inner, conditions) => std::iter::once(&**inner)
                .chain(conditions.iter().filter_map(Condition::pattern))
                .collect(),
            Kind::Then { first, next, .. } => vec![first, next],
            Kind::Loop { over, body, next } => {
                over.iter().map(|(item, _)| &**item).chain([&**body, next]).collect()
            }
            _ => Vec::new(),
        }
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
