//! What the next tokens are the start of, and the literals and range ends that hold no pattern.

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Ident, Lit, Result, Token, token};

use crate::tokens;

syn::custom_keyword!(then);
syn::custom_keyword!(at);
syn::custom_keyword!(once);
syn::custom_keyword!(after);

/// Whether `at NAME` is next. Elsewhere `at` is a name like any other.
pub fn is_position(input: ParseStream<'_>) -> bool {
    input.peek(at) && !input.peek2(Token![::])
}

/// Whether `once` or `after` is next, where a pattern may have ended.
pub fn is_suffix(input: ParseStream<'_>) -> bool {
    (input.peek(once) || input.peek(after)) && !input.peek2(Token![::])
}

/// Whether a `..` is next that is not the start of a range.
pub fn is_segment(input: ParseStream<'_>) -> bool {
    let next = input.fork();
    !input.peek(Token![..=])
        && !input.peek(Token![...])
        && next.parse::<Token![..]>().is_ok()
        && (next.is_empty()
            || next.peek(Token![,])
            || next.peek(Token![if])
            || is_position(&next)
            || is_suffix(&next)
            || next.peek(Token![=])
            || next.peek(token::Paren)
            || next.peek(Token![=>]))
}

pub fn is_literal(input: ParseStream<'_>) -> bool {
    input.peek(Lit) || (input.peek(Token![-]) && input.peek2(Lit))
}

pub fn literal(input: ParseStream<'_>) -> Result<TokenStream> {
    let start = input.cursor();
    input.parse::<Lit>()?;
    Ok(tokens::between(start, input.cursor()))
}

pub fn is_path(input: ParseStream<'_>) -> bool {
    let is_root = |word: Ident| ["crate", "self", "Self", "super"].iter().any(|root| word == root);
    let is_qualified = input.peek(Token![<]) && input.fork().parse::<syn::ExprPath>().is_ok();
    input.peek(Ident)
        || input.peek(Token![::])
        || is_qualified
        || Ident::parse_any(&input.fork()).is_ok_and(is_root)
}

/// Parses `..`, `..end` or `..=end`, if one is next.
pub fn range_tail(input: ParseStream<'_>) -> Result<bool> {
    if input.peek(Token![...]) {
        return Err(input.error("write `..` for a segment, or `..=` for a range"));
    }
    let is_inclusive = input.parse::<Option<Token![..=]>>()?.is_some();
    if !is_inclusive && input.parse::<Option<Token![..]>>()?.is_none() {
        return Ok(false);
    }
    if is_literal(input) {
        literal(input)?;
    } else if is_path(input) && !input.peek(then) && !is_position(input) && !is_suffix(input) {
        let end: syn::ExprPath = input.parse()?;
        if let Some(name) = end.path.get_ident().filter(|name| !tokens::is_capitalized(name)) {
            let message = format!(
                "a range ends in a constant, else use a guard; a named segment is `{name} @ ..`"
            );
            return Err(Error::new(name.span(), message));
        }
    } else if is_inclusive {
        return Err(input.error("expected the end of the range"));
    }
    Ok(true)
}
