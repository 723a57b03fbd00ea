//! Slice patterns, which are sugar for `nil`, `cons` and `join`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser as _};
use syn::{Result, Token, bracketed, token};

use super::gap::{self, Role};
use super::peek::{self, is_segment};
use super::{Parser, code, separated};
use crate::tokens;
use crate::tree::{Arity, Code, Constructor, Extent, Kind, Method, Pattern};

struct Item {
    role: Role,
    pattern: Pattern,
    written: TokenStream,
    /// What an optional element matches if it is left out.
    value: Option<Code>,
    has_position: bool,
}

impl Parser<'_> {
    pub(super) fn slice(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let inner;
        let span = bracketed!(inner in input).span.join();
        let mut items = Vec::new();
        separated(&inner, |input| self.item(input).map(|item| items.push(item)))?;
        let has_positions = items.iter().any(|item| item.has_position);
        let slice = self.desugar(items, span)?;
        let tokens = slice.tokens.clone();
        if has_positions { self.node(Kind::Numbered(Box::new(slice)), tokens) } else { Ok(slice) }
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
            if input.peek(token::Paren) || input.peek(Token![if]) || peek::is_position(input) {
                role = Role::Segment;
            }
            if input.peek(token::Paren) {
                let bounds = self.code(code::without_parentheses(input.parse()?));
                pattern = self.finish(Kind::Length(bounds, Box::new(pattern)), start, input)?;
            }
        }
        if self.is_in_template
            && role == Role::Element
            && input.parse::<Option<Token![*]>>()?.is_some()
        {
            (role, pattern) =
                (Role::Segment, self.finish(Kind::Each(Box::new(pattern)), start, input)?);
        }
        let (has_position, mut value) = (peek::is_position(input), None);
        if has_position {
            let extent = if role == Role::Element { Extent::Element } else { Extent::Segment };
            let name = Box::new(self.position(input)?);
            pattern =
                self.finish(Kind::At { item: Box::new(pattern), name, extent }, start, input)?;
        }
        if input.peek(Token![=]) && !input.peek(Token![==]) && !input.peek(Token![=>]) {
            if role != Role::Element || has_position {
                return Err(input.error("only an element without `at` can be optional; for a segment, write `..(0..=1)`"));
            }
            (role, value) = (Role::Optional, Some(self.left_out(input)?));
        }
        let pattern = self.guarded(pattern, start, input)?;
        Ok(Item {
            role,
            pattern,
            written: tokens::between(start, input.cursor()),
            value,
            has_position,
        })
    }

    /// `at NAME`
    fn position(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let keyword: peek::at = input.parse()?;
        let message = "expected a name for the position: write `at i`";
        let name = self.primary(input).map_err(|_| syn::Error::new(keyword.span, message))?;
        if matches!(name.kind, Kind::Variable(_) | Kind::Append(_) | Kind::Wildcard) {
            Ok(name)
        } else {
            Err(name.error(message))
        }
    }

    /// `= VALUE`
    fn left_out(&mut self, input: ParseStream<'_>) -> Result<Code> {
        let equals: Token![=] = input.parse()?;
        let (start, ahead) = (input.cursor(), input.fork());
        let tokens = match ahead.parse::<syn::Expr>() {
            Ok(_) => input.parse::<syn::Expr>().map(|_| tokens::between(start, input.cursor()))?,
            Err(_) => code::until(input, |rest| rest.peek(Token![,]))?,
        };
        if tokens.is_empty() {
            return Err(syn::Error::new(
                equals.span,
                "expected the value of a missing element: write `port = &80`",
            ));
        }
        Ok(self.code(tokens))
    }

    /// Builds the constructors from the right.
    fn desugar(&mut self, mut items: Vec<Item>, span: Span) -> Result<Pattern> {
        let written: Vec<TokenStream> = items.iter().map(|item| item.written.clone()).collect();
        let roles: Vec<Role> = items.iter().map(|item| item.role).collect();
        let named = |name| Method::Named(Ident::new(name, tokens::generated_at(span)));
        let suffix = |from: usize| {
            let suffix = &written[from..];
            tokens::group(Delimiter::Bracket, quote!(#(#suffix),*), span).into()
        };
        let sugar = |parser: &mut Self, from: usize, method, arguments| {
            let constructor = Constructor { method, arguments, arity: Arity::Known };
            parser.node(Kind::Constructor(constructor), suffix(from))
        };
        let mut rest = match items
            .pop_if(|last| !self.is_in_template && matches!(last.role, Role::Segment | Role::Bare))
        {
            Some(last) => Pattern { is_whole_slice: items.is_empty(), ..as_last(last.pattern) },
            None => sugar(self, items.len(), named("nil"), Vec::new())?,
        };
        while let Some(Item { role, pattern, written, value, .. }) = items.pop() {
            if let Some(value) = value {
                rest = self.node(
                    Kind::Optional { parts: vec![pattern, rest], value },
                    suffix(items.len()),
                )?;
                continue;
            }
            let method = match role {
                Role::Element | Role::Optional => named("cons"),
                Role::Segment => named("join"),
                Role::Bare => gap::meaning(tokens::span(&written), &roles[items.len() + 1..])
                    .map_or_else(|| named("join"), Method::Gap),
            };
            rest = sugar(self, items.len(), method, vec![pattern, rest])?;
        }
        Ok(rest)
    }
}

/// The segment, as one that leaves no rest.
fn as_last(mut segment: Pattern) -> Pattern {
    let item = if let Kind::Guard(inner, _) = &mut segment.kind { inner } else { &mut segment };
    if let Kind::At { extent, .. } = &mut item.kind {
        *extent = Extent::LastSegment;
    }
    segment
}
