//! Slice patterns, which are sugar for `nil`, `cons` and `join`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser as _};
use syn::{Result, Token, bracketed, token};

use super::gap::{self, Role};
use super::peek::{self, is_segment};
use super::{Parser, code, runs, separated};
use crate::tokens;
use crate::tree::{
    Arity, Code, Condition, Constructor, Extent, Gap, Kind, Method, Pattern, Quantifier, Run,
};

pub(super) struct SliceItem {
    role: Role,
    /// Of a run or a group, that of all it takes.
    pattern: Pattern,
    written: TokenStream,
    /// What an optional element matches if it is left out.
    value: Option<Code>,
    /// The element or the items of a run or a group, whether it is the first, and the quantifier.
    run: Option<(Pattern, bool, Option<Quantifier>)>,
    /// If it has a `once`: its guard, which comes after that.
    once: Option<Vec<Condition>>,
}

impl Parser<'_> {
    pub(super) fn slice(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let inner;
        let span = bracketed!(inner in input).span.join();
        let outer = std::mem::take(&mut self.needs_origin);
        let items = self.items(&inner)?;
        let slice = self.desugar(items, (span, Delimiter::Bracket), None)?;
        let tokens = slice.tokens.clone();
        match std::mem::replace(&mut self.needs_origin, outer) {
            true => self.node(Kind::Numbered(Box::new(slice)), tokens),
            false => Ok(slice),
        }
    }

    pub(super) fn items(&mut self, input: ParseStream<'_>) -> Result<Vec<SliceItem>> {
        let mut items = Vec::new();
        separated(input, |input| self.item(input).map(|item| items.push(item)))?;
        Ok(items)
    }

    /// Items that anything may follow, as in a group.
    pub(super) fn open_items(
        &mut self,
        items: Vec<SliceItem>,
        span: Span,
        delimiter: Delimiter,
    ) -> Result<Pattern> {
        let end = self.node(Kind::End, quote::quote_spanned!(span=> ..))?;
        self.desugar(items, (span, delimiter), Some(end))
    }

    /// An arm of `match_scan!`.
    pub(super) fn scanned(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let (span, item) = (input.span(), self.item(input)?);
        self.open_items(vec![item], span, Delimiter::None)
    }

    fn item(&mut self, input: ParseStream<'_>) -> Result<SliceItem> {
        // A `$pat` fragment may be a whole item, such as `rest @ ..`.
        if let Some((inner, _, after)) = input.cursor().group(Delimiter::None)
            && (after.eof() || after.punct().is_some_and(|(comma, _)| comma.as_char() == ','))
        {
            input.parse::<TokenTree>()?;
            return (|inner: ParseStream<'_>| self.item(inner)).parse2(inner.token_stream());
        }
        let start = input.cursor();
        let mut item = self.stem(input)?;
        let (is_once, is_element) =
            (input.parse::<Option<peek::once>>()?.is_some(), item.role == Role::Element);
        if input.peek(peek::after) && !is_element {
            return Err(input.error("`after` goes on one element; in a run, write `(p after q)+`"));
        }
        item.pattern = self.looking_back(item.pattern, start, input)?;
        let has_position = peek::is_position(input);
        if has_position {
            let extent = if is_element { Extent::Element } else { Extent::Segment };
            let name = Box::new(self.position(input)?);
            item.pattern =
                self.finish(Kind::At { item: Box::new(item.pattern), name, extent }, start, input)?;
        }
        if input.peek(Token![=]) && !input.peek(Token![==]) && !input.peek(Token![=>]) {
            if item.run.is_some() {
                return Err(input.error("a run or a group has no value for when it is left out; write `p?`, or `p = VALUE` for one element"));
            } else if !is_element || has_position {
                return Err(input.error("only an element without `at` can be optional; for a segment, write `..(0..=1)`"));
            }
            (item.role, item.value) = (Role::Optional, Some(self.left_out(input)?));
        }
        if is_once {
            item.once = Some(self.guard(input)?);
        } else {
            item.pattern = self.guarded(item.pattern, start, input)?;
        }
        let element = item.run.as_ref().map_or(&item.pattern, |run| &run.0);
        self.needs_origin |= has_position || element.looks_back();
        Ok(SliceItem { written: tokens::between(start, input.cursor()), ..item })
    }

    /// An item up to its `once`.
    fn stem(&mut self, input: ParseStream<'_>) -> Result<SliceItem> {
        let (start, wildcard) = (input.cursor(), quote::quote_spanned!(input.span()=> _));
        let new = |role, pattern| SliceItem {
            role,
            pattern,
            written: TokenStream::new(),
            value: None,
            run: None,
            once: None,
        };
        let (mut role, mut pattern) = match is_segment(input) {
            true => (Role::Bare, self.node(Kind::Wildcard, wildcard.clone())?),
            false => (Role::Element, self.chained(input)?),
        };
        if role == Role::Element && input.parse::<Option<Token![@]>>()?.is_none() {
            let written = tokens::between(start, input.cursor());
            if self.is_in_template && input.parse::<Option<Token![*]>>()?.is_some() {
                return Ok(new(
                    Role::Segment,
                    self.finish(Kind::Each(Box::new(pattern)), start, input)?,
                ));
            }
            let quantifier = if self.is_in_template { None } else { self.quantifier(input)? };
            if quantifier.is_none() && !runs::ends_in_group(&pattern) {
                return Ok(new(role, pattern));
            }
            let (name, inner, is_of_elements) =
                self.split_run(pattern, written, quantifier.is_some())?;
            let name = name.map_or_else(|| self.node(Kind::Wildcard, wildcard), Ok)?;
            return Ok(SliceItem {
                run: Some((inner, is_of_elements, quantifier)),
                ..new(Role::Segment, name)
            });
        }
        input.parse::<Token![..]>()?;
        if role == Role::Element
            || input.peek(token::Paren)
            || input.peek(Token![if])
            || peek::is_position(input)
            || peek::is_suffix(input)
        {
            role = Role::Segment;
        }
        if input.peek(token::Paren) {
            let bounds = self.code(code::without_parentheses(input.parse()?));
            pattern = self.finish(Kind::Length(bounds, Box::new(pattern)), start, input)?;
        }
        Ok(new(role, pattern))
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

    /// Builds the constructors from the right. A group has an `end`, where a slice has `nil` or its last segment.
    fn desugar(
        &mut self,
        mut items: Vec<SliceItem>,
        (span, delimiter): (Span, Delimiter),
        end: Option<Pattern>,
    ) -> Result<Pattern> {
        let written: Vec<TokenStream> = items.iter().map(|item| item.written.clone()).collect();
        let roles = Vec::from_iter(
            items.iter().map(|item| item.role).chain(end.is_some().then_some(Role::Bare)),
        );
        let has_once = Vec::from_iter(items.iter().map(|item| item.once.is_some()));
        let suffix = |from: usize| -> TokenStream {
            let suffix = &written[from..];
            tokens::group(delimiter, quote!(#(#suffix),*), span).into()
        };
        let takes_rest = |last: &mut SliceItem| {
            end.is_none()
                && !self.is_in_template
                && last.run.is_none()
                && matches!(last.role, Role::Segment | Role::Bare)
        };
        let mut rest = match (items.pop_if(takes_rest), end) {
            (Some(SliceItem { pattern, once: None, .. }), _) => {
                Pattern { is_whole_slice: items.is_empty(), ..as_last(pattern) }
            }
            (Some(SliceItem { pattern, once: Some(guard), written, .. }), _) => {
                let [end, any] =
                    [Kind::End, Kind::Wildcard].map(|kind| self.node(kind, written.clone()));
                let item = self.node(Kind::And(vec![as_last(pattern), end?]), written)?;
                self.once(item, guard, any?, suffix(items.len()))?
            }
            (None, Some(end)) => end,
            (None, None) => self.sugar(named("nil", span), Vec::new(), suffix(items.len()))?,
        };
        while let Some(mut item) = items.pop() {
            let (at, tokens) = (items.len(), suffix(items.len()));
            let gap = gap::meaning(tokens::span(&item.written), &roles[at + 1..]);
            let gap = gap.map(|gap| Gap {
                precedes_element: gap.precedes_element && !has_once[at + 1],
                ..gap
            });
            rest = match item.once.take() {
                None => self.link(item, rest, (span, gap), tokens)?,
                Some(guard) => {
                    let (end, written) = (
                        self.node(Kind::End, quote::quote_spanned!(span=> ..))?,
                        item.written.clone(),
                    );
                    let item = self.link(item, end, (span, None), written)?;
                    self.once(item, guard, rest, tokens)?
                }
            };
        }
        Ok(rest)
    }

    /// An item, and then the rest of its slice.
    fn link(
        &mut self,
        SliceItem { role, pattern, value, run, .. }: SliceItem,
        rest: Pattern,
        (span, gap): (Span, Option<Gap>),
        tokens: TokenStream,
    ) -> Result<Pattern> {
        let looks_back = role == Role::Element && pattern.looks_back();
        let method = match (role, value, run) {
            (_, Some(value), _) => {
                return self.node(Kind::Optional { parts: vec![pattern, rest], value }, tokens);
            }
            (_, _, Some((inner, is_of_elements, quantifier))) => {
                return self.node(
                    Kind::Run(Box::new(Run {
                        parts: [inner, pattern, rest],
                        is_of_elements,
                        quantifier,
                    })),
                    tokens,
                );
            }
            (Role::Element | Role::Optional, ..) => named("cons", span),
            (Role::Segment, ..) => named("join", span),
            (Role::Bare, ..) => gap.map_or_else(|| named("join", span), Method::Gap),
        };
        let items = self.sugar(method, vec![pattern, rest], tokens.clone())?;
        if looks_back { self.node(Kind::WithPrevious(Box::new(items)), tokens) } else { Ok(items) }
    }

    fn sugar(
        &mut self,
        method: Method,
        arguments: Vec<Pattern>,
        tokens: TokenStream,
    ) -> Result<Pattern> {
        self.node(Kind::Constructor(Constructor { method, arguments, arity: Arity::Known }), tokens)
    }

    fn once(
        &mut self,
        item: Pattern,
        guard: Vec<Condition>,
        mut rest: Pattern,
        tokens: TokenStream,
    ) -> Result<Pattern> {
        if !guard.is_empty() {
            let any = Box::new(self.node(Kind::Wildcard, quote!(_))?);
            let (guard, written) =
                (self.node(Kind::Guard(any, guard), item.tokens.clone())?, rest.tokens.clone());
            rest = self.node(Kind::And(vec![guard, rest]), written)?;
        }
        self.node(Kind::Once(Box::new([item, rest])), tokens)
    }
}

fn named(name: &str, span: Span) -> Method {
    Method::Named(Ident::new(name, tokens::generated_at(span)))
}

/// The segment, as one that leaves no rest.
fn as_last(mut segment: Pattern) -> Pattern {
    let item = if let Kind::Guard(inner, _) = &mut segment.kind { inner } else { &mut segment };
    if let Kind::At { extent, .. } = &mut item.kind {
        *extent = Extent::LastSegment;
    }
    segment
}
