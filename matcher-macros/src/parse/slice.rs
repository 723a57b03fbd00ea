//! Slice patterns, which are sugar for `nil`, `cons` and `join`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser as _};
use syn::{Result, Token, bracketed, token};

use super::gap::{self, Role};
use super::peek::is_segment;
use super::{Parser, code, separated};
use crate::tokens;
use crate::tree::{Arity, Constructor, Kind, Method, Pattern};

struct Item {
    role: Role,
    pattern: Pattern,
    written: TokenStream,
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
                let bounds = self.code(code::without_parentheses(input.parse()?));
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
        let sugar = |parser: &mut Self, from: usize, method, arguments| {
            let suffix = &written[from..];
            let tokens = tokens::group(Delimiter::Bracket, quote!(#(#suffix),*), span).into();
            let constructor = Constructor { method, arguments, arity: Arity::Known };
            parser.node(Kind::Constructor(constructor), tokens)
        };
        let mut rest = match items.pop_if(|last| last.role != Role::Element) {
            Some(last) => last.pattern,
            None => sugar(self, items.len(), named("nil"), Vec::new())?,
        };
        while let Some(Item { role, pattern, written }) = items.pop() {
            let method = match role {
                Role::Element => named("cons"),
                Role::Segment => named("join"),
                Role::Bare => gap::meaning(tokens::span(&written), &roles[items.len() + 1..])
                    .map_or_else(|| named("join"), Method::Gap),
            };
            rest = sugar(self, items.len(), method, vec![pattern, rest])?;
        }
        Ok(rest)
    }
}
