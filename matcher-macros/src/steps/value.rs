//! What steps work on: slots, and the user's expressions over them.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use syn::{Expr, UnOp};

use crate::tokens::render;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub usize);

pub type Slots = BTreeSet<Slot>;

impl Slot {
    /// The call's matcher and target.
    pub const ROOT: Self = Self(0);
    /// A trace's line for the current state.
    pub const LINE: Self = Self(1);
}

/// A user's expression, with the pattern variables that it mentions.
#[derive(Clone)]
pub struct Expression {
    pub tokens: TokenStream,
    pub variables: Vec<(Ident, Slot)>,
}

/// What a value pattern compares with.
#[derive(Clone)]
pub enum Value {
    Literal(TokenStream),
    Variable(Ident, Slot),
    Computed(Expression),
}

impl Expression {
    /// The range of these lengths.
    pub fn between(least: usize, most: usize) -> Self {
        Self { tokens: code!(#least..=#most), variables: Vec::new() }
    }

    /// Whether it is anything but a range that is written without an end.
    pub fn has_upper_bound(&self) -> bool {
        !matches!(syn::parse2(self.tokens.clone()), Ok(syn::ExprRange { end: None, .. }))
    }

    pub fn reads(&self) -> Vec<Slot> {
        self.variables.iter().map(|&(_, slot)| slot).collect()
    }

    /// False if it names nothing but its pattern variables, members and constants.
    pub fn may_capture(&self) -> bool {
        let is_own = |word: &String| {
            word.starts_with(char::is_uppercase)
                || self.variables.iter().any(|(name, _)| name == word)
        };
        let mentions = crate::mentions::Mentions::of(&self.tokens);
        !mentions.words.iter().all(is_own)
    }

    /// Whether it is sure to capture nothing. A local variable may be named like a constant, but not with a `::`.
    pub fn is_closed(&self) -> bool {
        let is_own = |word: &String| self.variables.iter().any(|(name, _)| name == word);
        crate::mentions::Mentions::of(&self.tokens).single_words.iter().all(is_own)
    }

    pub fn as_name(&self) -> Option<Ident> {
        syn::parse2(self.tokens.clone()).ok()
    }

    /// Whether it only names and arranges values. No guard can matter to such an expression,
    /// so a pass may evaluate it wherever its variables are bound. `n - 1` is not one: it can panic.
    pub fn is_inert(&self) -> bool {
        syn::parse2(self.tokens.clone()).is_ok_and(|parsed| is_inert(&parsed))
    }
}

fn is_inert(expression: &Expr) -> bool {
    match expression {
        Expr::Lit(_) | Expr::Path(_) => true,
        Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Reference(syn::ExprReference { expr, .. }) => is_inert(expr),
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            matches!(**expr, Expr::Lit(_))
        }
        Expr::Range(range) => range.start.iter().chain(&range.end).all(|end| is_inert(end)),
        Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
            elems.iter().all(is_inert)
        }
        _ => false,
    }
}

impl Value {
    /// As a pattern has it.
    pub fn written(&self) -> String {
        match self {
            Self::Literal(literal) => render(literal),
            Self::Variable(name, _) => format!("#{name}"),
            Self::Computed(value) if value.as_name().is_some() => {
                format!("#{}", render(&value.tokens))
            }
            Self::Computed(value) => format!("#({})", render(&value.tokens)),
        }
    }

    pub fn reads(&self) -> Vec<Slot> {
        match self {
            Self::Literal(_) => Vec::new(),
            Self::Variable(_, slot) => vec![*slot],
            Self::Computed(expression) => expression.reads(),
        }
    }

    pub fn may_capture(&self) -> bool {
        matches!(self, Self::Computed(expression) if expression.may_capture())
    }

    pub fn is_closed(&self) -> bool {
        !matches!(self, Self::Computed(expression) if !expression.is_closed())
    }

    pub fn is_inert(&self) -> bool {
        match self {
            Self::Literal(_) | Self::Variable(..) => true,
            Self::Computed(expression) => expression.is_inert(),
        }
    }
}
