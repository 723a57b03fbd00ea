//! The Rust expressions in a call. Their tokens stay as written.
//!
//! Syn finds where one ends. One that it cannot parse is passed on all the same: rustc then
//! reports the mistake, and an editor can complete a half-typed `x.`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Result, Token, token};

use crate::tokens;

/// An arm up to and with its `=>`.
pub fn through_arrow(input: ParseStream<'_>) -> Result<TokenStream> {
    let start = input.cursor();
    while !input.is_empty() && input.parse::<Option<Token![=>]>>()?.is_none() {
        input.parse::<TokenTree>()?;
    }
    Ok(tokens::between(start, input.cursor()))
}

/// An arm's body and the comma after it, by the rules of `match`.
pub fn body(input: ParseStream<'_>) -> Result<TokenStream> {
    let (start, ahead) = (input.cursor(), input.fork());
    let parsed = Expr::parse_with_earlier_boundary_rule(&ahead);
    let is_closed = |rest: ParseStream<'_>| rest.is_empty() || rest.peek(Token![,]);
    match parsed {
        Ok(parsed) if is_closed(&ahead) || ends_in_block(&parsed) => input.advance_to(&ahead),
        // A `$block`, or a block that does not parse yet.
        _ if input.peek(token::Brace) => drop(input.parse::<TokenTree>()?),
        Ok(_) => return Err(ahead.error("expected `,` between two arms")),
        Err(error) => {
            let typed = until(input, |rest| is_closed(rest) || rest.peek(Token![=>]))?;
            if typed.is_empty() || !is_closed(input) {
                return Err(error);
            }
        }
    }
    let body = tokens::between(start, input.cursor());
    input.parse::<Option<Token![,]>>()?;
    Ok(body)
}

fn ends_in_block(body: &Expr) -> bool {
    match body {
        Expr::Group(fragment) => ends_in_block(&fragment.expr),
        Expr::Block(_)
        | Expr::If(_)
        | Expr::Match(_)
        | Expr::Loop(_)
        | Expr::While(_)
        | Expr::ForLoop(_)
        | Expr::Unsafe(_)
        | Expr::Const(_) => true,
        _ => false,
    }
}

/// The tokens up to where `stops` holds, outside any generic arguments.
pub fn until(
    input: ParseStream<'_>,
    stops: impl Fn(ParseStream<'_>) -> bool,
) -> Result<TokenStream> {
    let start = input.cursor();
    let mut angles = 0_usize;
    while !input.is_empty() && (angles > 0 || !stops(input)) {
        if input.peek(Token![::]) && input.peek3(Token![<]) && angles == 0 {
            input.parse::<Token![::]>()?;
            input.parse::<Token![<]>()?;
            angles = 1;
        } else if input.parse::<Option<Token![->]>>()?.is_none() {
            angles = match input.parse()? {
                TokenTree::Punct(open) if open.as_char() == '<' && angles > 0 => angles + 1,
                TokenTree::Punct(close) if close.as_char() == '>' => angles.saturating_sub(1),
                _ => angles,
            };
        }
    }
    Ok(tokens::between(start, input.cursor()))
}

/// One operand of a guard's `&&` chain. After `let … =`, any `&&` ends it.
pub fn condition(input: ParseStream<'_>, is_scrutinee: bool) -> Result<TokenStream> {
    let start = input.cursor();
    let tokens = until(input, |rest| {
        let chains = rest.peek(Token![&&])
            && rest.cursor() != start
            && (is_scrutinee || rest.peek3(Token![let]));
        chains || rest.peek(Token![,]) || rest.peek(Token![=>])
    })?;
    if tokens.is_empty() {
        return Err(input.error("expected an expression"));
    }
    let whole = |rest: ParseStream<'_>| {
        if rest.fork().parse::<Expr>().is_err() {
            return rest.parse::<TokenStream>().map(drop);
        }
        rest.parse::<Expr>()?;
        if rest.is_empty() {
            Ok(())
        } else {
            Err(rest.error("expected `=>` or `,`: a guard ends its pattern"))
        }
    };
    whole.parse2(tokens.clone())?;
    Ok(tokens)
}

/// A path with its calls and fields, which is as much as can follow `as` or `?` without parentheses.
pub fn operand(input: ParseStream<'_>, allows_calls: bool) -> Result<TokenStream> {
    let start = input.cursor();
    if input.cursor().any_group().is_some() {
        input.parse::<TokenTree>()?;
    } else {
        input.parse::<syn::ExprPath>()?;
    }
    loop {
        let is_call = allows_calls && (input.peek(token::Paren) || input.peek(token::Brace));
        if input.peek(Token![.]) && !input.peek(Token![..]) {
            input.parse::<Token![.]>()?;
        } else if !is_call {
            return Ok(tokens::between(start, input.cursor()));
        }
        input.parse::<TokenTree>()?;
    }
}

/// The position of the `as` that comes before the matcher.
pub fn last_as(head: &[TokenTree]) -> Option<usize> {
    let mut angles = 0_usize;
    head.iter().rposition(|tree| {
        match tree {
            TokenTree::Punct(close) if close.as_char() == '>' => angles += 1,
            TokenTree::Punct(open) if open.as_char() == '<' => angles = angles.saturating_sub(1),
            _ => {}
        }
        angles == 0 && matches!(tree, TokenTree::Ident(word) if word == "as")
    })
}

/// The expression in a group, less parentheses that rustc would call unnecessary.
pub fn without_parentheses(tree: TokenTree) -> TokenStream {
    match (syn::parse2(tree.clone().into()), tree) {
        (Ok(Expr::Paren(_)) | Err(_), TokenTree::Group(group))
            if group.delimiter() == Delimiter::Parenthesis =>
        {
            group.stream()
        }
        (_, tree) => tree.into(),
    }
}
