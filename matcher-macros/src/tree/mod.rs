//! A parsed call: what `parse` gives to `lower`. Slice sugar and pattern functions are expanded.

mod method;
mod pattern;

use proc_macro2::{Ident, Span, TokenStream};

pub use self::method::{Arity, Gap, Method, RunStep, Unordered};
pub use self::pattern::{
    Binder, Code, Condition, Constructor, Count, Extent, Kind, Layout, Name, Pattern, Quantifier,
    Run, Scope,
};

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

impl Call {
    pub fn has_switch(&self, name: &str) -> bool {
        self.switches.iter().any(|switch| switch.to_string().strip_prefix("__") == Some(name))
    }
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
