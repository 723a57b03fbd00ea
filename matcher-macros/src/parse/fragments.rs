//! Keeps the meaning of the `macro_rules!` fragments in an expression.
//!
//! A fragment comes in invisible delimiters, which do not survive a procedural macro: `$e * 2`
//! would become `a + b * 2`. So it gets parentheses. Another macro could tell those from the
//! fragment, so an argument of one is made a fragment again:
//!
//! ```text
//! show!($e, 1)    becomes    with_fragments!((show) [] e a + b; [, 1])
//! ```

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::{Expr, Type};

use crate::tokens;

/// Without the runtime's path, a macro's arguments get parentheses too.
pub fn protect(tokens: TokenStream, runtime: Option<&TokenTree>) -> TokenStream {
    let (mut done, mut trees) = (Vec::new(), Vec::from_iter(tokens).into_iter());
    while let Some(tree) = trees.next() {
        let group = match tree {
            TokenTree::Group(group) if has_fragment(&group) => group,
            other => {
                done.push(other);
                continue;
            }
        };
        let path = macro_path(&done).filter(|_| group.delimiter() != Delimiter::None);
        let name = path.map(|_| done[done.len() - 2].to_string());
        match path.zip(runtime) {
            // It evaluates nothing.
            _ if name.is_some_and(|name| name == "stringify") => done.push(group.into()),
            Some((start, runtime)) if let_through(&group) => {
                let (path, arguments) = (&done[start..done.len() - 1], arguments(&group));
                let call = code!(#runtime::__private::with_fragments!((#(#path)*) #arguments));
                done.splice(start.., call);
            }
            _ => {
                let inner = protect(group.stream(), runtime.filter(|_| path.is_none()));
                let next =
                    trees.as_slice().iter().take(2).map(|next| symbol(Some(next)).unwrap_or(' '));
                done.extend(enclose(&group, inner, &next.collect::<String>()));
            }
        }
    }
    done.into_iter().collect()
}

fn has_fragment(group: &Group) -> bool {
    group.delimiter() == Delimiter::None
        || group
            .stream()
            .into_iter()
            .any(|tree| matches!(tree, TokenTree::Group(inner) if has_fragment(&inner)))
}

fn symbol(tree: Option<&TokenTree>) -> Option<char> {
    if let TokenTree::Punct(punct) = tree? { Some(punct.as_char()) } else { None }
}

/// Where the `path!` that these tokens end in starts.
fn macro_path(before: &[TokenTree]) -> Option<usize> {
    let is_name = |tree: &TokenTree| {
        matches!(tree, TokenTree::Ident(word) if ["$crate", "crate", "self", "super"].iter().any(|root| word == root)
            || syn::parse2::<syn::Ident>(tree.clone().into()).is_ok())
    };
    let [.., name, bang] = before else { return None };
    let mut start = (symbol(Some(bang)) == Some('!') && is_name(name)).then(|| before.len() - 2)?;
    while let [rest @ .., TokenTree::Punct(first), second] = &before[..start]
        && (first.as_char(), first.spacing(), symbol(Some(second)))
            == (':', Spacing::Joint, Some(':'))
    {
        if !rest.last().is_some_and(is_name) {
            return Some(start - 2);
        }
        start -= 3;
    }
    Some(start)
}

/// The kind of a fragment that needs its delimiters, if it can be no pattern and no type.
fn kind(tree: &TokenTree) -> Option<TokenStream> {
    let TokenTree::Group(group) = tree else { return None };
    let content = (group.delimiter() == Delimiter::None).then(|| group.stream())?;
    if syn::parse2::<syn::Lit>(content.clone()).is_ok() {
        return (symbol(content.into_iter().next().as_ref()) == Some('-')).then(|| code!(l));
    }
    let is_pattern = syn::parse::Parser::parse2(syn::Pat::parse_multi, content.clone()).is_ok();
    let is_type = !matches!(syn::parse2(content.clone()), Ok(Type::TraitObject(_)) | Err(_));
    let is_loose = syn::parse2(content).is_ok_and(|parsed| binds_loosely(&parsed));
    (is_loose && !is_pattern && !is_type).then(|| code!(e))
}

/// Whether a macro's arguments have a fragment to make again. In braces they may be a statement.
fn let_through(arguments: &Group) -> bool {
    arguments.delimiter() != Delimiter::Brace
        && arguments.stream().into_iter().any(|tree| kind(&tree).is_some())
}

fn arguments(list: &Group) -> TokenStream {
    let (mut pieces, mut plain) = (TokenStream::new(), TokenStream::new());
    for tree in list.stream() {
        let (Some(kind), TokenTree::Group(fragment)) = (kind(&tree), &tree) else {
            plain.extend([tree]);
            continue;
        };
        let [before, content] =
            [std::mem::take(&mut plain), fragment.stream()].map(|part| protect(part, None));
        pieces.extend(code!([#before] #kind #content;));
    }
    let plain = protect(plain, None);
    code!(#pieces [#plain])
}

fn binds_loosely(expression: &Expr) -> bool {
    matches!(
        expression,
        Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Break(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Range(_)
            | Expr::RawAddr(_)
            | Expr::Reference(_)
            | Expr::Return(_)
            | Expr::Struct(_)
            | Expr::Unary(_)
    )
}

/// The group with new content, in the visible delimiters that it needs before the symbols `next`.
fn enclose(group: &Group, inner: TokenStream, next: &str) -> TokenStream {
    let span = group.span();
    let needs_parentheses = group.delimiter() == Delimiter::None
        && match syn::parse2(inner.clone()) {
            // In a range pattern, `-1` can have none.
            Ok(Expr::Unary(_)) if syn::parse2::<syn::Lit>(inner.clone()).is_ok() => next == ". ",
            Ok(Expr::If(_) | Expr::Match(_)) => {
                next.starts_with(|first| "+-*/%&|^<>".contains(first))
            }
            Ok(parsed) => binds_loosely(&parsed),
            Err(_) => match syn::parse2(inner.clone()) {
                Ok(Type::Path(_) | Type::Slice(_)) if next == "::" => {
                    return code_at!(span=> <#inner>);
                }
                Ok(Type::TraitObject(object)) => object.bounds.len() > 1,
                _ => false,
            },
        };
    match needs_parentheses {
        true => tokens::group(Delimiter::Parenthesis, inner, tokens::generated_at(span)).into(),
        false => tokens::group(group.delimiter(), inner, span).into(),
    }
}
