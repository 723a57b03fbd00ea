//! The Rust expressions in a call. Syn checks them, and their tokens stay as written.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Result, Token, token};

use crate::tokens;

/// An arm's body and the comma after it, by the rules of `match`.
pub fn body(input: ParseStream<'_>) -> Result<TokenStream> {
    let start = input.cursor();
    let parsed = Expr::parse_with_earlier_boundary_rule(input)?;
    let body = tokens::between(start, input.cursor());
    let ends_in_block = matches!(
        parsed,
        Expr::Block(_)
            | Expr::If(_)
            | Expr::Match(_)
            | Expr::Loop(_)
            | Expr::While(_)
            | Expr::ForLoop(_)
            | Expr::Unsafe(_)
            | Expr::Const(_)
    );
    if input.parse::<Option<Token![,]>>()?.is_none() && !ends_in_block && !input.is_empty() {
        return Err(input.error("expected `,` between two arms"));
    }
    Ok(keep_precedence(body))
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

/// Puts parentheses around `$expr` fragments. Their invisible ones do not survive a procedural macro.
pub fn keep_precedence(tokens: TokenStream) -> TokenStream {
    let protect = |tree| match tree {
        TokenTree::Group(group) if has_fragment(&group) => {
            let binds_loosely = group.delimiter() == Delimiter::None
                && matches!(
                    syn::parse2(group.stream()),
                    Ok(Expr::Binary(_)
                        | Expr::Cast(_)
                        | Expr::Closure(_)
                        | Expr::Range(_)
                        | Expr::Reference(_)
                        | Expr::Unary(_))
                );
            let inner = keep_precedence(group.stream());
            match binds_loosely {
                true => {
                    tokens::group(Delimiter::Parenthesis, inner, tokens::generated_at(group.span()))
                }
                false => tokens::group(group.delimiter(), inner, group.span()),
            }
        }
        other => other,
    };
    tokens.into_iter().map(protect).collect()
}

fn has_fragment(group: &proc_macro2::Group) -> bool {
    group.delimiter() == Delimiter::None
        || group
            .stream()
            .into_iter()
            .any(|tree| matches!(tree, TokenTree::Group(inner) if has_fragment(&inner)))
}

/// The expression in a group, less parentheses that rustc would call unnecessary.
pub fn without_parentheses(tree: TokenTree) -> Result<TokenStream> {
    match (syn::parse2(tree.clone().into())?, tree) {
        (Expr::Paren(_), TokenTree::Group(group)) => Ok(group.stream()),
        (_, tree) => Ok(tree.into()),
    }
}
