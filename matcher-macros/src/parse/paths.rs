//! The patterns that begin with a name: variables, constructors and Rust's own.

use proc_macro2::{Ident, Span};
use syn::parse::ParseStream;
use syn::{Error, ExprPath, Member, Result, Token, braced, bracketed, parenthesized, token};

use super::{Parser, advice, code, peek, separated};
use crate::tokens::{self, is_capitalized};
use crate::tree::{Arity, Binder, Constructor, Kind, Layout, Method, Name, Pattern};

impl Parser<'_> {
    pub(super) fn path(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let start = input.cursor();
        reject_cons_operator(input)?;
        let parsed: ExprPath = input.parse()?;
        let path = tokens::between(start, input.cursor());
        let word = parsed.path.get_ident().filter(|word| {
            parsed.qself.is_none() && !is_capitalized(word) && !input.peek(token::Brace)
        });

        let kind = if input.peek(Token![!]) && !input.peek(Token![!=]) {
            return self.function(path, input);
        } else if let Some(word) = word {
            if self.is_parameter(word) && input.cursor().any_group().is_none() {
                return self.argument(word);
            }
            self.word(word.clone(), input)?
        } else if input.peek(token::Paren) {
            let inner;
            parenthesized!(inner in input);
            let (layout, fields) = self.positional(&inner)?;
            Kind::Fields { path: Some(path), layout, fields }
        } else if input.peek(token::Brace) {
            let inner;
            let braces = braced!(inner in input).span.join();
            let (layout, fields) = self.named(&inner, braces)?;
            Kind::Fields { path: Some(path), layout, fields }
        } else if peek::range_tail(input)? {
            Kind::Range(tokens::between(start, input.cursor()))
        } else {
            Kind::Constant(path)
        };
        self.finish(kind, start, input)
    }

    fn word(&mut self, ident: Ident, input: ParseStream<'_>) -> Result<Kind> {
        if ["self", "super", "crate", "$crate"].iter().any(|keyword| ident == keyword) {
            return Err(Error::new(
                ident.span(),
                format!("`{ident}` cannot be a variable; to compare with it, write `#{ident}`"),
            ));
        }
        if input.peek(token::Bracket) {
            let inner;
            let brackets = bracketed!(inner in input);
            if !inner.is_empty() || self.is_parameter(&ident) {
                let message = "write `x[]` to collect into a variable, or `#(x[i])` to compare with an element";
                return Err(Error::new(brackets.span.join(), message));
            }
            return Ok(Kind::Append(Name { ident, scope: self.scope }));
        }
        if !input.peek(token::Paren) {
            return Ok(Kind::Variable(self.binder(ident)));
        }
        let inner;
        parenthesized!(inner in input);
        let (mut arguments, mut arity) = (Vec::new(), Arity::Exact);
        separated(&inner, |input| {
            if arity == Arity::AtLeast {
                return Err(input
                    .error("`..` comes last in a constructor; write `_` for each part before it"));
            }
            if peek::is_segment(input) {
                arity = Arity::AtLeast;
                return input.parse::<Token![..]>().map(drop);
            }
            self.pattern(input).map(|argument| arguments.push(argument))
        })?;
        if ident != "later" {
            let method = Method::Named(ident);
            return Ok(Kind::Constructor(Constructor { method, arguments, arity }));
        }
        match <[Pattern; 1]>::try_from(arguments) {
            Ok([deferred]) => Ok(Kind::Later(Box::new(deferred))),
            Err(_) => Err(Error::new(ident.span(), "`later` takes one pattern: write `later(p)`")),
        }
    }

    fn binder(&self, ident: Ident) -> Binder {
        let name = Name { ident, scope: self.scope };
        Binder { name, mutability: None, is_ref: false, in_let: self.current_let }
    }

    /// `mut x` or `ref x`.
    pub(super) fn variable_with_mode(&mut self, input: ParseStream<'_>) -> Result<Kind> {
        let is_ref = input.parse::<Option<Token![ref]>>()?.is_some();
        let mutability: Option<Token![mut]> = input.parse()?;
        if let (true, Some(keyword)) = (is_ref, mutability) {
            return Err(Error::new(keyword.span, advice::READ_ONLY));
        }
        let ident: Ident =
            input.parse().map_err(|_| input.error("expected the name of a variable"))?;
        if self.is_parameter(&ident) {
            return Err(Error::new(
                ident.span(),
                "this is a pattern; write `mut` or `ref` in the argument",
            ));
        }
        Ok(Kind::Variable(Binder { mutability, is_ref, ..self.binder(ident) }))
    }

    fn named(&mut self, input: ParseStream<'_>, braces: Span) -> Result<(Layout, Vec<Pattern>)> {
        let (mut members, mut fields, mut has_rest) = (Vec::new(), Vec::new(), false);
        separated(input, |input| {
            if has_rest {
                return Err(input.error("`..` comes last; move this field before it"));
            }
            has_rest = input.parse::<Option<Token![..]>>()?.is_some();
            if has_rest {
                return Ok(());
            }
            if self.attributes(input)?.is_none() {
                return code::until(input, |rest| rest.peek(Token![,])).map(drop);
            }
            if input.peek2(Token![:]) {
                members.push(input.parse()?);
                input.parse::<Token![:]>()?;
            } else {
                // `x`, `&x`, `ref x` and `x if …` name their field too.
                let ahead = input.fork();
                ahead.parse::<Option<Token![&]>>()?;
                ahead.parse::<Option<Token![ref]>>()?;
                ahead.parse::<Option<Token![mut]>>()?;
                members.push(Member::Named(
                    ahead
                        .parse()
                        .map_err(|_| input.error("expected `field` or `field: pattern`"))?,
                ));
            }
            self.pattern(input).map(|field| fields.push(field))
        })?;
        Ok((Layout::Named { members, has_rest, braces }, fields))
    }
}

/// Egison's `x :: xs` is told from a path by its spaces, and by having no capital.
fn reject_cons_operator(input: ParseStream<'_>) -> Result<()> {
    let ahead = input.fork();
    let (Ok(first), Ok(colons)) = (ahead.parse::<Ident>(), ahead.parse::<Token![::]>()) else {
        return Ok(());
    };
    let after = input.fork();
    let is_path = after.parse::<ExprPath>().is_ok_and(|parsed| {
        let has_capital = parsed.path.segments.iter().any(|segment| is_capitalized(&segment.ident));
        let is_spaced = tokens::are_apart(first.span(), colons.spans[0]);
        has_capital || !is_spaced || after.peek(Token![!]) || after.peek(token::Brace)
    });
    if is_path || is_capitalized(&first) {
        Ok(())
    } else {
        Err(Error::new_spanned(colons, advice::CONS))
    }
}
