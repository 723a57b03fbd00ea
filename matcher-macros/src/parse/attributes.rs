//! Attributes on arms and on the fields of a struct pattern.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Attribute, Result, Token, token};

use super::Parser;
use super::peek::{is_position, is_suffix, then};
use super::runs::is_quantifier;
use crate::tokens;

/// The attributes that may come before a pattern that starts like an operator.
const BUILT_IN: &[&str] =
    &["cfg", "cfg_attr", "allow", "expect", "warn", "deny", "forbid", "doc", "rustfmt"];

/// `#[…]` is also a value pattern, which an operator or the end of the pattern follows.
fn is_attribute(input: ParseStream<'_>) -> bool {
    let after = input.fork();
    if after.parse::<Token![#]>().is_err() || !after.peek(token::Bracket) {
        return false;
    }
    let Ok(TokenTree::Group(list)) = after.parse() else { return false };
    if after.peek(Token![&]) || after.peek(Token![|]) {
        let meta: Result<syn::Meta> = syn::parse2(list.stream());
        return meta.is_ok_and(|meta| {
            let first = meta.path().segments.first();
            meta.path().get_ident().is_none_or(|_| meta.require_path_only().is_err())
                && first.is_some_and(|first| BUILT_IN.iter().any(|name| first.ident == name))
        });
    }
    let goes_on = after.peek(Token![if])
        || after.peek(Token![as])
        || after.peek(then)
        || is_quantifier(&after)
        || is_suffix(&after)
        || is_position(&after);
    !(after.is_empty() || goes_on || after.peek(Token![=>]) || after.peek(Token![@]))
}

fn attribute(input: ParseStream<'_>) -> Result<Attribute> {
    let content;
    Ok(Attribute {
        pound_token: input.parse()?,
        style: syn::AttrStyle::Outer,
        bracket_token: syn::bracketed!(content in input),
        meta: content.parse()?,
    })
}

/// The lint attributes that hold for the code of an arm, which is in several places.
fn for_lints(mut attribute: Attribute) -> Option<Attribute> {
    let syn::Meta::List(list) = &mut attribute.meta else { return None };
    let name = &mut list.path.segments.first_mut()?.ident;
    if name == "expect" {
        *name = syn::Ident::new("allow", name.span());
    }
    Some(attribute)
}

/// Parses the `#![…]` before the first arm.
pub fn inner(input: ParseStream<'_>) -> Result<Vec<Attribute>> {
    let outer = |attribute| Attribute { style: syn::AttrStyle::Outer, ..attribute };
    Ok(Attribute::parse_inner(input)?.into_iter().map(outer).filter_map(for_lints).collect())
}

impl Parser<'_> {
    /// The attributes other than `cfg`, or none if that does not hold, or is not known to.
    pub(super) fn attributes(&mut self, input: ParseStream<'_>) -> Result<Option<Vec<Attribute>>> {
        let (mut kept, mut is_enabled) = (Vec::new(), true);
        while is_attribute(input) {
            let attribute = attribute(input)?;
            if attribute.path().is_ident("cfg") {
                is_enabled &= self.holds(&attribute.meta.require_list()?.tokens);
            } else {
                kept.extend(for_lints(attribute));
            }
        }
        Ok(is_enabled.then_some(kept))
    }

    fn holds(&mut self, predicate: &TokenStream) -> bool {
        let key = tokens::render(predicate);
        let answer = self.conditions.get(&key).copied();
        if answer.is_none() {
            let mut trees: Vec<TokenTree> = predicate.clone().into_iter().collect();
            trees.pop_if(|last| last.to_string() == ",");
            self.open_conditions.insert(key, trees.into_iter().collect());
        }
        answer.unwrap_or(false)
    }
}
