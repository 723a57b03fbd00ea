//! The operators, loosest first: `if`, `after`, `then`, `|`, `&` and `@`, `as`, and the prefixes.

use proc_macro2::Ident;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Expr, Result, Token, braced};

use super::peek::{self, then};
use super::{Parser, advice, code};
use crate::tokens;
use crate::tree::{Condition, Kind, Name, Pattern};

impl Parser<'_> {
    /// A node whose tokens are those from `start` up to here.
    pub(super) fn finish(
        &mut self,
        kind: Kind,
        start: Cursor<'_>,
        input: ParseStream<'_>,
    ) -> Result<Pattern> {
        self.node(kind, tokens::between(start, input.cursor()))
    }

    pub(super) fn pattern(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let start = input.cursor();
        let pattern = self.unguarded(input)?;
        self.guarded(pattern, start, input)
    }

    /// A pattern that is all of the input.
    pub(super) fn whole_pattern(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let pattern = self.pattern(input)?;
        if input.is_empty() { Ok(pattern) } else { Err(advice::after_pattern(input, "nothing")) }
    }

    pub(super) fn guarded(
        &mut self,
        pattern: Pattern,
        start: Cursor<'_>,
        input: ParseStream<'_>,
    ) -> Result<Pattern> {
        let conditions = self.guard(input)?;
        if conditions.is_empty() {
            Ok(pattern)
        } else {
            self.finish(Kind::Guard(Box::new(pattern), conditions), start, input)
        }
    }

    pub(super) fn guard(&mut self, input: ParseStream<'_>) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        let mut has_more = input.parse::<Option<Token![if]>>()?.is_some();
        while has_more {
            conditions.push(if input.parse::<Option<Token![let]>>()?.is_some() {
                self.lets += 1;
                let outer = std::mem::replace(&mut self.current_let, self.lets);
                let pattern = self.unguarded(input)?;
                self.current_let = outer;
                input.parse::<Token![=]>().map_err(|_| advice::after_pattern(input, "`=`"))?;
                Condition::Let(pattern, self.code(code::condition(input, true)?))
            } else {
                Condition::Test(self.code(code::condition(input, false)?))
            });
            has_more = input.parse::<Option<Token![&&]>>()?.is_some();
        }
        Ok(conditions)
    }

    pub(super) fn unguarded(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let start = input.cursor();
        let pattern = self.chained(input)?;
        self.looking_back(pattern, start, input)
    }

    pub(super) fn looking_back(
        &mut self,
        pattern: Pattern,
        start: Cursor<'_>,
        input: ParseStream<'_>,
    ) -> Result<Pattern> {
        if input.parse::<Option<peek::after>>()?.is_none() {
            return Ok(pattern);
        }
        let earlier = self.chained(input)?;
        self.finish(Kind::After(Box::new([pattern, earlier])), start, input)
    }

    pub(super) fn chained(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        self.nested(input.span(), |parser| {
            let start = input.cursor();
            let first = parser.alternatives(input)?;
            let Some(keyword) = input.parse::<Option<then>>()? else { return Ok(first) };
            let keyword = Name { ident: Ident::new("then", keyword.span), scope: parser.scope };
            let next = Box::new(parser.chained(input)?);
            parser.finish(Kind::Then { first: Box::new(first), next, keyword }, start, input)
        })
    }

    fn alternatives(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let is_bar = |input: ParseStream<'_>| input.peek(Token![|]) && !input.peek(Token![||]);
        if is_bar(input) {
            input.parse::<Token![|]>()?;
        }
        let scope = self.scope;
        self.infix(input, is_bar, Self::conjunction, |branches| Kind::Or(branches, scope))
    }

    fn conjunction(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let is_and = |input: ParseStream<'_>| {
            let after = input.fork();
            let is_at = after.parse::<Token![@]>().is_ok() && !peek::is_segment(&after);
            is_at || (input.peek(Token![&]) && !input.peek(Token![&&]))
        };
        self.infix(input, is_and, Self::rematched, Kind::And)
    }

    fn infix(
        &mut self,
        input: ParseStream<'_>,
        is_operator: impl Fn(ParseStream<'_>) -> bool,
        operand: fn(&mut Self, ParseStream<'_>) -> Result<Pattern>,
        combine: impl FnOnce(Vec<Pattern>) -> Kind,
    ) -> Result<Pattern> {
        let start = input.cursor();
        let first = operand(self, input)?;
        if !is_operator(input) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while is_operator(input) {
            input.parse::<proc_macro2::Punct>()?;
            operands.push(operand(self, input)?);
        }
        self.finish(combine(operands), start, input)
    }

    fn rematched(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let start = input.cursor();
        let mut pattern = self.prefixed(input)?;
        while input.parse::<Option<Token![as]>>()?.is_some() {
            let matcher = self.code(code::operand(input, true)?);
            pattern = self.finish(Kind::As(Box::new(pattern), matcher), start, input)?;
        }
        Ok(pattern)
    }

    fn prefixed(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        if let Some(fragment) = self.fragment(input)? {
            return Ok(fragment);
        }
        let start = input.cursor();
        let wrap = if input.parse::<Option<Token![!]>>()?.is_some() {
            Kind::Not
        } else if input.parse::<Option<Token![&]>>()?.is_some() {
            if input.peek(Token![mut]) {
                return Err(input.error(advice::READ_ONLY));
            }
            Kind::Copy
        } else {
            return self.primary(input);
        };
        let inner = self.nested(input.span(), |parser| parser.prefixed(input))?;
        self.finish(wrap(Box::new(inner)), start, input)
    }

    /// `loop { P } then Q` or `for i in ITER { P } then Q`.
    pub(super) fn repetition(&mut self, input: ParseStream<'_>) -> Result<Kind> {
        let mut over = None;
        if input.parse::<Option<Token![loop]>>()?.is_none() {
            input.parse::<Token![for]>()?;
            let item = Box::new(self.unguarded(input)?);
            input.parse::<Token![in]>()?;
            let start = input.cursor();
            Expr::parse_without_eager_brace(input)?;
            over = Some((item, self.code(tokens::between(start, input.cursor()))));
        }
        if super::maps::is_map(input) {
            return Err(input.error("these braces hold the loop's pattern; a map pattern needs its own, as in `loop { { \"next\": continue, .. } }`"));
        }
        let inner;
        let braces = braced!(inner in input);
        let body = Box::new(self.whole_pattern(&inner)?);
        if input.parse::<Option<then>>()?.is_none() {
            let message =
                "say what follows the loop: add `then _` for anything, or `then []` for nothing";
            return Err(syn::Error::new(braces.span.close(), message));
        }
        Ok(Kind::Loop { over, body, next: Box::new(self.chained(input)?) })
    }
}
