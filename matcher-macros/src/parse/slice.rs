//! Slice patterns, which are sugar for `nil`, `cons` and `join`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser as _};
use syn::{Result, Token, bracketed, token};

use super::{Parser, atoms, separated};
use crate::tokens;
use crate::tree::{Constructor, Kind, Method, Pattern};

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Element,
    Segment,
    /// A `..` with no name, bounds or guard.
    Bare,
}

struct Item {
    role: Role,
    pattern: Pattern,
    written: TokenStream,
}

/// Whether a `..` is next that is not the start of a range.
pub(super) fn is_segment(input: ParseStream<'_>) -> bool {
    let after = input.fork();
    !input.peek(Token![..=])
        && !input.peek(Token![...])
        && after.parse::<Token![..]>().is_ok()
        && (after.is_empty()
            || after.peek(Token![,])
            || after.peek(Token![if])
            || after.peek(token::Paren)
            || after.peek(Token![=>]))
}

impl Parser<'_> {
    pub(super) fn slice(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let inner;
        let span = bracketed!(inner in input).span.join();
        let mut items = Vec::new();
        separated(&inner, |input| self.item(input).map(|item| items.push(item)))?;
        self.desugar(items, span)
    }

    fn item(&mut self, input: ParseStream<'_>) -> Result<Item> {
        // A `$pat` fragment may be a whole item, such as `rest @ ..`.
        if let Some((inner, _, after)) = input.cursor().group(Delimiter::None)
            && (after.eof() || after.punct().is_some_and(|(comma, _)| comma.as_char() == ','))
        {
            input.parse::<TokenTree>()?;
            return (|inner: ParseStream<'_>| self.item(inner)).parse2(inner.token_stream());
        }
        let start = input.cursor();
        let (mut role, mut pattern) = if is_segment(input) {
            (Role::Bare, self.node(Kind::Wildcard, quote::quote_spanned!(input.span()=> _))?)
        } else {
            let pattern = self.unguarded(input)?;
            (
                if input.parse::<Option<Token![@]>>()?.is_some() {
                    Role::Segment
                } else {
                    Role::Element
                },
                pattern,
            )
        };
        if role != Role::Element {
            input.parse::<Token![..]>()?;
            if input.peek(token::Paren) || input.peek(Token![if]) {
                role = Role::Segment;
            }
            if input.peek(token::Paren) {
                let bounds = self.code(atoms::without_parentheses(input.parse()?)?);
                pattern = self.finish(Kind::Length(bounds, Box::new(pattern)), start, input)?;
            }
        }
        let pattern = self.guarded(pattern, start, input)?;
        Ok(Item { role, pattern, written: tokens::between(start, input.cursor()) })
    }

    /// Builds the constructors from the right.
    fn desugar(&mut self, mut items: Vec<Item>, span: Span) -> Result<Pattern> {
        let written: Vec<TokenStream> = items.iter().map(|item| item.written.clone()).collect();
        let roles: Vec<Role> = items.iter().map(|item| item.role).collect();
        let named = |name| Method::Named(Ident::new(name, tokens::generated_at(span)));
        let sugar = |parser: &mut Self, from: usize, method, arguments, needs_order| {
            let suffix = &written[from..];
            let tokens = tokens::group(Delimiter::Bracket, quote!(#(#suffix),*), span).into();
            parser.node(
                Kind::Constructor(Constructor {
                    method,
                    arguments,
                    is_written: false,
                    needs_order,
                }),
                tokens,
            )
        };
        // A last bare `..` must take a known number of elements, or the matcher must be ordered.
        let last_bare = roles.iter().rposition(|&role| role == Role::Bare);
        let is_contested = last_bare.is_some_and(|at| roles[at..].contains(&Role::Segment));
        let skips = |at: usize| roles[at] == Role::Bare && (Some(at) != last_bare || is_contested);
        let needs_order =
            |at: usize| (Some(at) == last_bare && is_contested).then(|| tokens::span(&written[at]));

        let mut rest = match items.pop_if(|last| last.role != Role::Element) {
            Some(last) => last.pattern,
            None => sugar(self, items.len(), named("nil"), Vec::new(), None)?,
        };
        while let Some(Item { role, pattern, .. }) = items.pop() {
            let method = match role {
                Role::Element if items.len().checked_sub(1).is_some_and(skips) => {
                    items.pop();
                    Method::Pick
                }
                Role::Element => named("cons"),
                Role::Bare if Some(items.len()) != last_bare => Method::Gap,
                Role::Bare | Role::Segment => named("join"),
            };
            rest = sugar(self, items.len(), method, vec![pattern, rest], needs_order(items.len()))?;
        }
        Ok(rest)
    }
}
