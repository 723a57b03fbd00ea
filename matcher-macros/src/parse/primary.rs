//! The patterns that no operator splits.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser as _};
use syn::{Error, Result, Token, parenthesized, token};

use super::code::{self, without_parentheses};
use super::peek::{self, is_literal, is_path, literal, range_tail};
use super::{Parser, advice, maps, separated};
use crate::tokens;
use crate::tree::{Kind, Layout, Pattern};

impl Parser<'_> {
    /// A `macro_rules!` fragment that is a whole pattern, and not the start of one.
    pub(super) fn fragment(&mut self, input: ParseStream<'_>) -> Result<Option<Pattern>> {
        let Some((inner, ..)) = input.cursor().group(Delimiter::None) else { return Ok(None) };
        let after = input.fork();
        after.parse::<TokenTree>()?;
        let goes_on =
            after.peek(token::Paren) || after.peek(token::Brace) || after.peek(token::Bracket);
        if goes_on || after.peek(Token![..]) || after.peek(Token![::]) || after.peek(Token![!]) {
            return Ok(None);
        }
        input.parse::<TokenTree>()?;
        (|inner: ParseStream<'_>| self.whole_pattern(inner)).parse2(inner.token_stream()).map(Some)
    }

    pub(super) fn primary(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let start = input.cursor();
        let kind = if input.parse::<Option<Token![_]>>()?.is_some() {
            Kind::Wildcard
        } else if input.parse::<Option<Token![continue]>>()?.is_some() {
            Kind::Hole(self.scope)
        } else if input.peek(Token![#]) {
            self.value(input)?
        } else if input.parse::<Option<Token![?]>>()?.is_some() {
            self.predicate(input)?
        } else if input.peek(Token![loop]) || input.peek(Token![for]) {
            self.repetition(input)?
        } else if maps::is_map(input) {
            self.map(input)?
        } else if input.peek(token::Brace) {
            self.group(input)?
        } else if input.peek(token::Bracket) {
            return self.slice(input);
        } else if input.peek(token::Paren) {
            let inner;
            parenthesized!(inner in input);
            let ends_in_comma = inner
                .cursor()
                .token_stream()
                .into_iter()
                .last()
                .is_some_and(|last| last.to_string() == ",");
            match self.positional(&inner)? {
                (Layout::Positional(None), mut only) if only.len() == 1 && !ends_in_comma => {
                    return Ok(only.remove(0));
                }
                (Layout::Positional(None), none) if none.is_empty() => {
                    Kind::Constant(tokens::between(start, input.cursor()))
                }
                (layout, fields) => Kind::Fields { path: None, layout, fields },
            }
        } else if is_literal(input) || (input.peek(Token![..]) && !peek::is_segment(input)) {
            let literal = if input.peek(Token![..]) { TokenStream::new() } else { literal(input)? };
            if range_tail(input)? {
                Kind::Range(tokens::between(start, input.cursor()))
            } else {
                Kind::Literal(literal)
            }
        } else if is_path(input) {
            return self.path(input);
        } else if input.peek(Token![mut]) || input.peek(Token![ref]) {
            self.variable_with_mode(input)?
        } else {
            return Err(advice::instead_of_pattern(input));
        };
        self.finish(kind, start, input)
    }

    /// The fields of a tuple or a tuple variant, with at most one `..`.
    pub(super) fn positional(&mut self, input: ParseStream<'_>) -> Result<(Layout, Vec<Pattern>)> {
        let (mut fields, mut rest) = (Vec::new(), None);
        separated(input, |input| {
            if !peek::is_segment(input) {
                fields.push(self.pattern(input)?);
            } else if let (dots, Some(_)) =
                (input.parse::<Token![..]>()?, rest.replace(fields.len()))
            {
                return Err(Error::new_spanned(
                    dots,
                    "a tuple takes one `..` at most; write `_` for a field",
                ));
            }
            Ok(())
        })?;
        Ok((Layout::Positional(rest), fields))
    }

    fn value(&mut self, input: ParseStream<'_>) -> Result<Kind> {
        let hash: Token![#] = input.parse()?;
        let start = input.cursor();
        let tokens = if input.cursor().any_group().is_some() {
            without_parentheses(input.parse()?)
        } else if is_literal(input) {
            return Ok(Kind::Literal(literal(input)?));
        } else if is_path(input) && !input.peek(Token![<]) {
            let path: syn::ExprPath = input.parse()?;
            if input.peek(token::Paren) || input.peek(token::Bracket) || input.peek(Token![!]) {
                return Err(input.error("put the whole expression in parentheses: `#(expression)`"));
            }
            if let Some(name) = path.path.get_ident().filter(|name| self.is_parameter(name)) {
                let message = format!(
                    "`{name}` is a pattern, not a value; bind it with `{name} & x`, and write `#x`"
                );
                return Err(Error::new(name.span(), message));
            }
            tokens::between(start, input.cursor())
        } else {
            return Err(Error::new(
                hash.span,
                "expected a value after `#`: write `#x`, `#(expression)` or `#[1, 2]`",
            ));
        };
        Ok(Kind::Value(self.code(tokens)))
    }

    fn predicate(&mut self, input: ParseStream<'_>) -> Result<Kind> {
        if !is_path(input) && input.cursor().any_group().is_none() {
            return Err(
                input.error("expected a predicate after `?`: write `?name` or `?(|x| condition)`")
            );
        }
        let mut trees: Vec<TokenTree> = code::operand(input, false)?.into_iter().collect();
        let tokens = if trees.len() == 1 {
            without_parentheses(trees.remove(0))
        } else {
            trees.into_iter().collect()
        };
        let starts_closure = |code: ParseStream<'_>| {
            let is_closure =
                code.peek(Token![|]) || code.peek(Token![move]) || code.peek(Token![for]);
            code.parse::<TokenStream>().map(|_| is_closure)
        };
        Ok(Kind::Predicate {
            is_closure: starts_closure.parse2(tokens.clone())?,
            code: self.code(tokens),
        })
    }
}
