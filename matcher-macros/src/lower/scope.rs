//! Which variables are visible, and which of them an expression mentions.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Error, Result};

use super::Lowering;
use crate::steps::{Expression, Slot, Slots};
use crate::tokens;
use crate::tree::{Code, Name, Scope};

#[derive(Clone)]
pub(super) struct Variable {
    pub name: Name,
    pub slot: Slot,
    pub is_sequence: bool,
}

#[derive(Default)]
pub(super) struct Variables {
    pub visible: Vec<Variable>,
    /// Every name so far. One name keeps one slot, so the alternatives of `|` agree.
    declared: Vec<(Name, Slot)>,
    read: Slots,
}

pub(super) fn is_same(left: &Ident, right: &Ident) -> bool {
    left.unraw() == right.unraw() && !tokens::differ_in_hygiene(left, right)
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
        self.visible.iter().find(|variable| is_same_name(&variable.name, name))
    }

    fn mentioned(&self, tokens: &TokenStream, scope: Scope) -> Vec<(Ident, Slot)> {
        let names = tokens::mentions(tokens);
        let in_scope = self.visible.iter().filter(|variable| variable.name.scope == scope);
        in_scope
            .filter(|variable| names.contains(&variable.name.ident.unraw().to_string()))
            .map(|variable| (variable.name.ident.clone(), variable.slot))
            .collect()
    }

    pub fn resolve(&mut self, code: &Code) -> Expression {
        let variables = self.mentioned(&code.tokens, code.scope);
        self.read.extend(variables.iter().map(|&(_, slot)| slot));
        Expression { tokens: code.tokens.clone(), variables }
    }

    /// The variables of the body, and those that the pattern reads.
    pub fn finish(self, body: &TokenStream) -> (Vec<(Ident, Slot)>, Slots) {
        (self.mentioned(body, Scope::CALL), self.read)
    }
}

impl Lowering<'_> {
    pub(super) fn declare(&mut self, name: &Name, is_sequence: bool) -> Slot {
        let known = self
            .state
            .variables
            .declared
            .iter()
            .find(|(known, _)| is_same_name(known, name))
            .map(|&(_, slot)| slot);
        let slot = known.unwrap_or_else(|| self.fresh());
        self.state.variables.declared.push((name.clone(), slot));
        self.state.variables.visible.push(Variable { name: name.clone(), slot, is_sequence });
        slot
    }

    pub(super) fn bind(&mut self, name: &Name) -> Result<Slot> {
        let ident = &name.ident;
        let message = match self.state.variables.find(name) {
            None => return Ok(self.declare(name, false)),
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
