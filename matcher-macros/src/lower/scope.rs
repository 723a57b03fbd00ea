//! Which variables are visible, and which of them an expression mentions.

use proc_macro2::TokenStream;
use quote::ToTokens;

use syn::{Error, Result};

use super::Lowering;
use crate::mentions::Mentions;
use crate::steps::{BodyVariable, Expression, Slot, Slots};
use crate::tokens::is_same;
use crate::tree::{Binder, Code, Name, Scope};

#[derive(Clone)]
pub(super) struct Variable {
    pub name: Name,
    pub slot: Slot,
    pub is_sequence: bool,
    mutability: Option<syn::Token![mut]>,
    in_let: usize,
}

impl Variable {
    pub fn sequence(name: &Name) -> Self {
        Self {
            name: name.clone(),
            slot: Slot::ROOT,
            is_sequence: true,
            mutability: None,
            in_let: 0,
        }
    }
}

#[derive(Default)]
pub(super) struct Variables {
    pub visible: Vec<Variable>,
    /// Every name so far, with how many loops it was in. One name keeps one slot, so the alternatives
    /// of `|` agree. What shadows it gets another, unless that is in an alternative of the same loop.
    declared: Vec<(Name, usize, Slot)>,
    read: Slots,
}

/// Reads `&rest` as `rest`. A reference to a variable could not outlive its step,
/// and a bound collection is a target as it is.
pub(super) fn without_needless_borrow(mut expression: Expression) -> Expression {
    if let ([(name, _)], Ok(syn::ExprReference { expr, mutability: None, .. })) =
        (expression.variables.as_slice(), syn::parse2(expression.tokens.clone()))
        && syn::parse2(expr.to_token_stream()).is_ok_and(|only| is_same(name, &only))
    {
        expression.tokens = expr.into_token_stream();
    }
    expression
}

fn is_same_name(left: &Name, right: &Name) -> bool {
    left.scope == right.scope && is_same(&left.ident, &right.ident)
}

impl Variables {
    pub fn find(&self, name: &Name) -> Option<&Variable> {
        self.visible.iter().rfind(|variable| is_same_name(&variable.name, name))
    }

    fn mentioned(&self, tokens: &TokenStream, scope: Scope) -> impl Iterator<Item = &Variable> {
        let mentions = Mentions::of(tokens);
        self.visible.iter().filter(move |&variable| {
            variable.name.scope == scope
                && mentions.has(&variable.name.ident)
                && self.find(&variable.name).is_some_and(|latest| std::ptr::eq(latest, variable))
        })
    }

    pub fn resolve(&mut self, code: &Code) -> Expression {
        let expression = self.meaning(code);
        self.read.extend(expression.reads());
        expression
    }

    /// As `resolve`, but the variables do not count as read.
    pub fn meaning(&self, code: &Code) -> Expression {
        let mentioned = self.mentioned(&code.tokens, code.scope);
        let variables = mentioned.map(|variable| (variable.name.ident.clone(), variable.slot));
        Expression { tokens: code.tokens.clone(), variables: variables.collect() }
    }

    /// The variables of the body, and those that the pattern reads.
    /// Those that are `moved` are no results of the search.
    pub fn finish(self, body: &TokenStream, moved: &[Name]) -> (Vec<BodyVariable>, Slots) {
        let is_moved =
            |variable: &&Variable| moved.iter().any(|name| is_same_name(name, &variable.name));
        let (moved, kept): (Vec<_>, Vec<_>) = self.mentioned(body, Scope::CALL).partition(is_moved);
        let read = moved.iter().map(|variable| variable.slot).chain(self.read.iter().copied());
        let variables = kept.iter().map(|variable| BodyVariable {
            name: variable.name.ident.clone(),
            slot: variable.slot,
            mutability: variable.mutability,
        });
        (variables.collect(), read.collect())
    }
}

impl Lowering<'_> {
    /// Gives a variable its slot, and makes it visible.
    pub(super) fn declare(&mut self, variable: Variable) -> Slot {
        let (depth, mut declared) = (self.loop_depth(), self.state.variables.declared.iter());
        let known =
            declared.find(|(known, at, _)| *at == depth && is_same_name(known, &variable.name));
        let shadowed = self.state.variables.find(&variable.name).map(|it| it.slot);
        let known =
            known.map(|&(.., slot)| slot).filter(|_| shadowed.is_none() || self.is_in_alternative);
        let slot = known.unwrap_or_else(|| self.fresh());
        // Otherwise rustc would warn that the shadowed variable is unused.
        self.state.variables.read.extend(shadowed.filter(|&it| it != slot));
        self.state.variables.declared.push((variable.name.clone(), depth, slot));
        self.state.variables.visible.push(Variable { slot, ..variable });
        slot
    }

    pub(super) fn bind(&mut self, binder: &Binder) -> Result<Slot> {
        let &Binder { ref name, mutability, in_let, .. } = binder;
        let ident = &name.ident;
        let message = match self
            .state
            .variables
            .find(name)
            .filter(|known| in_let == 0 || known.in_let == in_let)
        {
            None => {
                return Ok(self.declare(Variable {
                    is_sequence: false,
                    mutability,
                    in_let,
                    ..Variable::sequence(name)
                }));
            }
            Some(known) if known.is_sequence => {
                format!("`{ident}` is collected by `{ident}[]`; give this variable another name")
            }
            Some(_) => {
                format!("`{ident}` is bound twice; to match the same value again, write `#{ident}`")
            }
        };
        Err(Error::new(ident.span(), message))
    }
}
