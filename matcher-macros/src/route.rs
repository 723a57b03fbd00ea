//! The route along which `match_take!` takes its value apart, to the variables that a body names.
//!
//! Most of it is in the pattern. Which alternative matched, and which elements, only the search can
//! tell. So this adds **notes** to the pattern, which the search fills.
//!
//! ```text
//! Neg(Add([x, ..]))    the field of Neg → the field of Add → a slice (note 0) → an element (note 1) → x
//! ```

use proc_macro2::{Span, TokenStream};
use syn::{Error, Result};

use crate::mentions::Mentions;
use crate::tokens::is_same;
use crate::tree::{
    Arm, Binder, Condition, Constructor, Kind, Layout, Name, Note, Pattern, Scope, Subject,
};

/// How to get from a value to some variables.
pub enum Route {
    /// The value is this one of the moved variables.
    Variable(usize),
    Fields {
        path: Option<TokenStream>,
        layout: Layout,
        fields: Vec<Option<Route>>,
        span: Span,
    },
    /// Each with the note that says whether it matched.
    Alternatives(Vec<(usize, Route)>),
    /// The routes below take from this slice.
    Slice {
        note: usize,
        parts: Box<Route>,
        span: Span,
    },
    Both(Box<Route>, Box<Route>),
    Element(usize, Box<Route>),
    Segment(usize, Box<Route>),
}

pub struct Taking {
    pub route: Option<Route>,
    /// Each with its `mut`.
    pub variables: Vec<(Name, Option<syn::Token![mut]>)>,
}

pub fn find(arm: &mut Arm) -> Result<Taking> {
    let guards = arm.guard.iter().filter_map(Condition::pattern);
    let parts = guards.chain([&arm.pattern]).flat_map(Pattern::positive_parts);
    let computed = parts.filter_map(|part| match &part.kind {
        Kind::Variable(Binder { name, in_let: 1.., .. }) => Some(name.clone()),
        _ => None,
    });
    let mut finder = Finder {
        body: Mentions::of(&arm.body),
        computed: computed.collect(),
        variables: Vec::new(),
        notes: Vec::new(),
        alternatives: 0,
    };
    let route = finder.route(&mut arm.pattern, false)?;
    (arm.notes, arm.moved) =
        (finder.notes, finder.variables.iter().map(|(name, _)| name.clone()).collect());
    Ok(Taking { route, variables: finder.variables })
}

struct Finder {
    body: Mentions,
    /// The variables of `if let`, which may shadow others.
    computed: Vec<Name>,
    variables: Vec<(Name, Option<syn::Token![mut]>)>,
    notes: Vec<Note>,
    /// How many `|` are around the current pattern.
    alternatives: usize,
}

fn refusal(variable: &Name, why: &str, advice: &str) -> Error {
    Error::new(
        variable.ident.span(),
        format!("`{}` cannot be moved, since it {why}; {advice}", variable.ident),
    )
}

impl Finder {
    /// The first variable in a pattern that the body would own.
    fn wanted(&self, pattern: &Pattern) -> Option<Name> {
        match &pattern.kind {
            Kind::Variable(Binder { name, .. }) | Kind::Append(name) => {
                let is_computed = self
                    .computed
                    .iter()
                    .any(|other| other.scope == name.scope && is_same(&other.ident, &name.ident));
                (name.scope == Scope::CALL && self.body.has(&name.ident) && !is_computed)
                    .then(|| name.clone())
            }
            Kind::Copy(_) | Kind::Not(_) => None,
            Kind::At { item: inner, .. } | Kind::Guard(inner, _) => self.wanted(inner),
            _ => pattern.children().into_iter().find_map(|child| self.wanted(child)),
        }
    }

    /// Has the search note something once this pattern has matched.
    fn note(&mut self, pattern: &mut Pattern, subject: Subject, span: Span) -> usize {
        if let Kind::Guard(inner, _) | Kind::At { item: inner, .. } = &mut pattern.kind {
            return self.note(inner, subject, span);
        }
        self.notes.push(Note { subject, is_conditional: self.alternatives > 0, span });
        let part = |kind| Pattern { kind, tokens: pattern.tokens.clone(), is_whole_slice: false };
        let (wildcard, note) = (part(Kind::Wildcard), part(Kind::Note(self.notes.len() - 1)));
        let noted = std::mem::replace(pattern, wildcard);
        pattern.kind = Kind::And(vec![noted, note]);
        self.notes.len() - 1
    }

    /// `is_segment` says that the pattern is on a part of a slice that is being taken apart.
    fn route(&mut self, pattern: &mut Pattern, is_segment: bool) -> Result<Option<Route>> {
        let Some(variable) = self.wanted(pattern) else { return Ok(None) };
        let span = variable.ident.span();
        Ok(Some(match &mut pattern.kind {
            Kind::Variable(Binder { is_ref: true, .. }) => {
                return Err(refusal(&variable, "is a `ref`", "drop that"));
            }
            Kind::Variable(Binder { mutability, .. }) => {
                let route = self.variable(variable, *mutability);
                if is_segment {
                    Route::Segment(self.note(pattern, Subject::Segment, span), Box::new(route))
                } else {
                    route
                }
            }
            Kind::As(inner, _) if is_segment && !matches!(inner.kind, Kind::Variable(_)) => {
                let route = self.route(inner, true);
                self.note(inner, Subject::Matcher, span);
                return route;
            }
            Kind::Numbered(inner) if !is_segment && inner.has_items() => {
                return self.slice(pattern, span);
            }
            Kind::Guard(inner, _)
            | Kind::At { item: inner, .. }
            | Kind::As(inner, _)
            | Kind::Later(inner)
            | Kind::WithPrevious(inner)
            | Kind::Length(_, inner)
            | Kind::Numbered(inner) => {
                return self.route(inner, is_segment);
            }
            Kind::And(parts) => {
                if let Some(second) = parts.iter().filter_map(|part| self.wanted(part)).nth(1) {
                    return Err(refusal(
                        &second,
                        &format!("overlaps `{}`", variable.ident),
                        "use only one of them in the body",
                    ));
                }
                let routes: Result<Vec<_>> =
                    parts.iter_mut().map(|part| self.route(part, is_segment)).collect();
                return Ok(routes?.into_iter().flatten().next());
            }
            Kind::Or(branches, _) => {
                self.alternatives += 1;
                let mut routes = Vec::new();
                for branch in branches {
                    let Some(route) = self.route(branch, is_segment)? else {
                        return Err(refusal(
                            &variable,
                            "is not a reference in each alternative",
                            "bind it in the same way in each",
                        ));
                    };
                    routes.push((self.note(branch, Subject::Alternative, span), route));
                }
                self.alternatives -= 1;
                Route::Alternatives(routes)
            }
            Kind::Fields { path, layout, fields } if !is_segment => {
                let fields = fields
                    .iter_mut()
                    .map(|field| self.route(field, false))
                    .collect::<Result<_>>()?;
                Route::Fields { path: path.clone(), layout: layout.clone(), fields, span }
            }
            Kind::Map { .. } => {
                return Err(refusal(
                    &variable,
                    "lies behind a map pattern",
                    "bind a copy with `&`, or use `match_first!` and clone",
                ));
            }
            Kind::Constructor(Constructor { method, .. }) if !method.is_of_collections() => {
                return Err(refusal(
                    &variable,
                    "lies behind a constructor",
                    "write Rust's own pattern, such as `Expr::Neg(x)`",
                ));
            }
            Kind::Constructor(_) | Kind::Optional { .. } | Kind::Run(_) | Kind::Once(_)
                if !is_segment =>
            {
                return self.slice(pattern, span);
            }
            Kind::Run(run) => match (self.wanted(&run.parts[0]), self.wanted(&run.parts[1])) {
                (Some(inner), _) if run.quantifier.is_some() => {
                    return Err(refusal(
                        &inner,
                        "lies behind a repetition",
                        "bind the whole run, as in `xs @ p*`",
                    ));
                }
                (Some(inner), Some(name)) => {
                    return Err(refusal(
                        &inner,
                        &format!("overlaps `{}`", name.ident),
                        "use only one of them in the body",
                    ));
                }
                _ => return self.segments(&mut run.parts),
            },
            Kind::Once(parts) => return self.segments(&mut **parts),
            Kind::After(parts) => match self.wanted(&parts[1]) {
                Some(earlier) => {
                    return Err(refusal(&earlier, "lies behind `after`", "bind a copy with `&`"));
                }
                None => return self.route(&mut parts[0], false),
            },
            Kind::Constructor(Constructor { method, arguments, .. }) => {
                let element =
                    if method.is("snoc") { Some(1) } else { method.takes_element().then_some(0) };
                let routes: Result<Vec<_>> = arguments
                    .iter_mut()
                    .enumerate()
                    .map(|(at, part)| self.part(part, element == Some(at)))
                    .collect();
                return Ok(routes?
                    .into_iter()
                    .flatten()
                    .reduce(|first, second| Route::Both(Box::new(first), Box::new(second))));
            }
            Kind::Optional { parts, .. } if self.wanted(&parts[0]).is_none() => {
                return self.route(&mut parts[1], true);
            }
            Kind::Optional { .. } => {
                return Err(refusal(
                    &variable,
                    "may be left out",
                    "bind a copy with `&`, or write two arms",
                ));
            }
            _ => {
                return Err(refusal(
                    &variable,
                    "lies behind a loop or a `then`",
                    "bind a copy with `&`, or a position with `at`",
                ));
            }
        }))
    }

    fn segments(&mut self, parts: &mut [Pattern]) -> Result<Option<Route>> {
        let routes =
            parts.iter_mut().map(|part| self.route(part, true)).collect::<Result<Vec<_>>>()?;
        Ok(routes
            .into_iter()
            .flatten()
            .reduce(|first, second| Route::Both(Box::new(first), Box::new(second))))
    }

    fn variable(&mut self, name: Name, mutability: Option<syn::Token![mut]>) -> Route {
        let known = self.variables.iter().position(|(other, _)| is_same(&other.ident, &name.ident));
        Route::Variable(known.unwrap_or_else(|| {
            self.variables.push((name, mutability));
            self.variables.len() - 1
        }))
    }

    fn slice(&mut self, pattern: &mut Pattern, span: Span) -> Result<Option<Route>> {
        let parts = self.route(pattern, true)?;
        Ok(parts.map(|parts| Route::Slice {
            note: self.note(pattern, Subject::Slice, span),
            parts: Box::new(parts),
            span,
        }))
    }

    fn part(&mut self, pattern: &mut Pattern, is_element: bool) -> Result<Option<Route>> {
        let span = self.wanted(pattern).map(|variable| variable.ident.span());
        Ok(match self.route(pattern, !is_element)?.zip(span) {
            Some((route, span)) if is_element => {
                Some(Route::Element(self.note(pattern, Subject::Element, span), Box::new(route)))
            }
            other => other.map(|(route, _)| route),
        })
    }
}
