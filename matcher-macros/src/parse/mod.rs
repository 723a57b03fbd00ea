//! From tokens to the pattern tree, by recursive descent. Slice patterns become constructors,
//! and pattern functions their bodies:
//!
//! ```text
//! [x, #(x + 1), ..]    becomes    cons(x, cons(#(x + 1), _))
//! ```
//!
//! Each file adds methods to [`Parser`], and the grammar recurses through those.

mod advice;
mod attributes;
mod code;
mod fragments;
mod functions;
mod gap;
mod maps;
mod operators;
mod paths;
mod peek;
mod primary;
mod runs;
mod single;
mod slice;

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser as _};
use syn::{Error, Expr, Result, Token};

use self::functions::Use;
pub use self::functions::check_definition;
pub use self::single::with_arms;
use crate::envelope::{Envelope, Known, Request};
use crate::tokens;
use crate::tree::{Arm, Call, Code, Kind, Mode, Pattern, Purpose, Scope};

/// How deep patterns may nest. The stages recurse on a pattern, and must not overflow the compiler's stack.
const MAX_DEPTH: usize = 64;
/// How many parts an arm may have once its pattern functions are expanded. They can double it at each level, and an
/// arm of this size is already slow to build.
const MAX_PARTS: usize = 1024;

const USAGE: &str = "write `TARGET as MATCHER { PATTERN => EXPRESSION, … }`";

pub enum Parsed {
    Call(Call),
    NeedsFunctions(Vec<Request>),
    /// Its arms are not all there until these `cfg` predicates are evaluated.
    NeedsConditions(Call, BTreeMap<String, TokenStream>),
}

struct Parser<'a> {
    known: &'a [Known],
    missing: Vec<Request>,
    conditions: BTreeMap<String, bool>,
    open_conditions: BTreeMap<String, TokenStream>,
    /// The path of the runtime crate, if this is a call.
    runtime: Option<&'a TokenTree>,
    /// How many `if let`s there have been, and which of them this is in. None is 0.
    lets: usize,
    current_let: usize,
    /// The uses of pattern functions. `Scope(n)` is `uses[n - 1]`.
    uses: Vec<Use<'a>>,
    scope: Scope,
    is_in_template: bool,
    is_scan: bool,
    /// Whether an item of the innermost slice has a position or an `after`.
    needs_origin: bool,
    depth: usize,
    parts: usize,
}

pub fn call(envelope: &Envelope) -> Result<Parsed> {
    tokens::check_depth(&envelope.input)?;
    let mut head: Vec<TokenTree> = envelope.input.clone().into_iter().collect();
    head.pop_if(|last| matches!(last, TokenTree::Punct(comma) if comma.as_char() == ','));
    let arms = match head.pop() {
        Some(TokenTree::Group(arms)) if arms.delimiter() == Delimiter::Brace => arms,
        last => {
            let span = last.map_or_else(Span::call_site, |last| last.span());
            return Err(Error::new(span, format!("expected arms in braces: {USAGE}")));
        }
    };
    let mut call = parse_head(head, arms.span(), envelope.purpose)?;
    call.written_arms.extend([TokenTree::Group(arms.clone())]);
    let mut parser = Parser {
        conditions: envelope.conditions.clone(),
        runtime: Some(&envelope.runtime),
        is_scan: envelope.mode == Mode::Scan,
        ..Parser::new(&envelope.known)
    };
    (|input: ParseStream<'_>| parser.arms(input, envelope, &mut call)).parse2(arms.stream())?;
    if !parser.open_conditions.is_empty() {
        return Ok(Parsed::NeedsConditions(call, parser.open_conditions));
    }
    if call.arms.is_empty() && !parser.conditions.is_empty() {
        // All are turned off, and a search needs one.
        let (runtime, head) = (&envelope.runtime, code!(!_ =>));
        let never =
            (|input: ParseStream<'_>| parser.arm_head(input, &head)).parse2(head.clone())?;
        call.arms.push(Arm { body: code!(#runtime::__private::unreachable!()), ..never });
    }
    if call.arms.is_empty() {
        return Err(Error::new(
            arms.span(),
            "expected at least one arm: write `PATTERN => EXPRESSION`",
        ));
    }
    Ok(if parser.missing.is_empty() {
        Parsed::Call(call)
    } else {
        Parsed::NeedsFunctions(parser.missing)
    })
}

fn parse_head(mut head: Vec<TokenTree>, arms: Span, purpose: Purpose) -> Result<Call> {
    let is_word =
        |tree: &TokenTree, word: &str| matches!(tree, TokenTree::Ident(ident) if ident == word);
    let mut switches = Vec::new();
    while let [TokenTree::Punct(at), TokenTree::Ident(word), ..] = &head[..]
        && at.as_char() == '@'
        && word.to_string().starts_with("__")
    {
        switches.push(word.clone());
        head.drain(..2);
    }
    let moves =
        head.first().filter(|first| is_word(first, "move")).map(|first| Token![move](first.span()));
    head.drain(..usize::from(moves.is_some()));
    let expression = |trees: &[TokenTree], next: Span, what: &str| {
        if trees.is_empty() {
            return Err(Error::new(next, format!("expected {what} before this: {USAGE}")));
        }
        let whole = |input: ParseStream<'_>| {
            input.parse::<Expr>()?;
            if input.is_empty() {
                Ok(())
            } else {
                Err(input.error(format!("unexpected token: {USAGE}")))
            }
        };
        let tokens: TokenStream = trees.iter().cloned().collect();
        whole.parse2(tokens.clone()).map(|()| fragments::protect(tokens, None))
    };
    let (target, matcher) = match code::last_as(&head) {
        at if purpose == Purpose::Rules => {
            let kind: TokenStream = head[..at.unwrap_or(0)].iter().cloned().collect();
            at.map(|_| syn::parse2::<syn::Type>(kind.clone())).transpose()?;
            (kind, Some(expression(&head[at.map_or(0, |at| at + 1)..], arms, "a matcher")?))
        }
        Some(at) => (
            expression(&head[..at], head[at].span(), "a target")?,
            Some(expression(&head[at + 1..], arms, "a matcher")?),
        ),
        None => (expression(&head, arms, "a target")?, None),
    };
    Ok(Call {
        switches,
        moves,
        target,
        matcher,
        written_arms: TokenStream::new(),
        arms: Vec::new(),
        otherwise: None,
        leftover: None,
    })
}

impl<'a> Parser<'a> {
    fn new(known: &'a [Known]) -> Self {
        Self {
            known,
            missing: Vec::new(),
            conditions: BTreeMap::new(),
            open_conditions: BTreeMap::new(),
            runtime: None,
            lets: 0,
            current_let: 0,
            uses: Vec::new(),
            scope: Scope::CALL,
            is_in_template: false,
            is_scan: false,
            needs_origin: false,
            depth: 0,
            parts: 0,
        }
    }

    /// Goes on after a bad pattern, so that each arm's mistake is reported.
    fn arms(&mut self, input: ParseStream<'_>, envelope: &Envelope, call: &mut Call) -> Result<()> {
        let (mut arms, mut has_else, shared) = (Vec::new(), false, attributes::inner(input)?);
        while !input.is_empty() {
            let Some(own) = self.attributes(input)? else {
                code::through_arrow(input)?;
                code::body(input)?;
                continue;
            };
            if has_else {
                return Err(input.error("this arm can never match; move the `else` arm to the end"));
            }
            let attributes = quote::quote!(#(#shared)* #(#own)*);
            // In a scan, `else NAME` is the arm of any one element.
            let keyword = input.parse::<Option<Token![else]>>()?;
            has_else = keyword.is_some();
            if let Some(keyword) = keyword.filter(|_| !self.is_scan) {
                if envelope.mode != Mode::First || envelope.purpose == Purpose::Rules {
                    return Err(Error::new(
                        keyword.span,
                        "only `match_first!` and `match_scan!` have an `else` arm; to match anything, write `_`",
                    ));
                }
                let name = code::until(input, |rest| rest.peek(Token![=>]))?;
                if !name.is_empty() && envelope.purpose != Purpose::Take {
                    return Err(Error::new_spanned(
                        name,
                        "expected `=>`; only the `else` of `match_take!` binds a name",
                    ));
                }
                call.leftover = Some(name).filter(|name| !name.is_empty());
                input.parse::<Token![=>]>()?;
                let body = fragments::protect(code::body(input)?, self.runtime);
                call.otherwise = Some((attributes, body));
                continue;
            }
            let any =
                keyword.filter(|_| input.peek(Token![=>])).map(|keyword| Token![_](keyword.span));
            let head = code::through_arrow(input)?;
            let head = quote::quote!(#any #head);
            let arm = (|head_input: ParseStream<'_>| self.arm_head(head_input, &head))
                .parse2(head.clone());
            if envelope.purpose == Purpose::Rules {
                let body = code::until(input, |rest| rest.peek(Token![,]))?;
                input.parse::<Option<Token![,]>>()?;
                arms.push(arm.and_then(|arm| {
                    Ok(Arm {
                        attributes,
                        template: Some(self.template(&body, &head)?),
                        body,
                        ..arm
                    })
                }));
                continue;
            }
            let body = code::body(input);
            let is_lost = body.is_err();
            arms.push(arm.and_then(|arm| {
                Ok(Arm { attributes, body: fragments::protect(body?, self.runtime), ..arm })
            }));
            if is_lost {
                break;
            }
        }
        call.arms = tokens::all_or_errors(arms)?;
        Ok(())
    }

    /// A template is written as a pattern is.
    fn template(&mut self, body: &TokenStream, head: &TokenStream) -> Result<Pattern> {
        if body.is_empty() {
            return Err(Error::new_spanned(head, "expected a template after this"));
        }
        self.is_in_template = true;
        let template = (|input: ParseStream<'_>| self.whole_pattern(input)).parse2(body.clone());
        self.is_in_template = false;
        template
    }

    fn arm_head(&mut self, input: ParseStream<'_>, written: &TokenStream) -> Result<Arm> {
        (self.scope, self.depth, self.parts) = (Scope::CALL, 0, 0);
        let start = input.cursor();
        let pattern = if self.is_scan { self.scanned(input)? } else { self.unguarded(input)? };
        let guard = self.guard(input)?;
        let head = tokens::between(start, input.cursor());
        if input.is_empty() {
            return Err(Error::new_spanned(
                written,
                "expected `=>` and an expression after this pattern",
            ));
        }
        input.parse::<Token![=>]>().map_err(|_| advice::after_pattern(input, "`=>`"))?;
        Ok(Arm {
            attributes: TokenStream::new(),
            pattern,
            guard,
            body: TokenStream::new(),
            head,
            notes: Vec::new(),
            moved: Vec::new(),
            template: None,
        })
    }

    fn code(&self, tokens: TokenStream) -> Code {
        Code { tokens: fragments::protect(tokens, self.runtime), scope: self.scope }
    }

    fn node(&mut self, kind: Kind, tokens: TokenStream) -> Result<Pattern> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            let message = format!(
                "this arm has more than {MAX_PARTS} parts; use a loop, or split it into two matches"
            );
            return Err(Error::new_spanned(tokens, message));
        }
        Ok(Pattern { kind, tokens, is_whole_slice: false })
    }

    fn nested<T>(&mut self, at: Span, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            let message = format!(
                "patterns nest at most {MAX_DEPTH} deep; use a loop, or split this into two matches"
            );
            return Err(Error::new(at, message));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }
}

/// Parses items with commas between them, up to the end of the input.
fn separated(
    input: ParseStream<'_>,
    mut item: impl FnMut(ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    while !input.is_empty() {
        item(input)?;
        if !input.is_empty() && input.parse::<Token![,]>().is_err() {
            return Err(advice::after_pattern(input, "`,`"));
        }
    }
    Ok(())
}
