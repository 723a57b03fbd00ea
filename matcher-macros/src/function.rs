//! `pattern!`, which makes a `macro_rules!` macro that holds the definition's tokens.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Visibility};

use crate::envelope::{Definition, MARK, parameters};
use crate::{parse, tokens};

pub fn define(input: TokenStream) -> syn::Result<TokenStream> {
    tokens::check_depth(&input)?;
    let all = |input: ParseStream<'_>| {
        let mut items = define_one(input)?;
        while !input.is_empty() {
            items.extend(define_one(input)?);
        }
        Ok(items)
    };
    all.parse2(input)
}

fn header(input: ParseStream<'_>) -> syn::Result<(Vec<Attribute>, Visibility)> {
    let header = (input.call(Attribute::parse_outer)?, input.parse()?);
    input
        .parse::<Token![fn]>()
        .map_err(|_| input.error("expected `fn name(parameters) = pattern`"))?;
    Ok(header)
}

fn define_one(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let (attributes, visibility) = header(input)?;
    let name: Ident = input.parse()?;
    let parameters = parameters(input)?;
    input.parse::<Token![=]>().map_err(|_| input.error("expected `=` and then the pattern"))?;
    let start = input.cursor();
    while !input.is_empty() && !input.peek(Token![;]) && header(&input.fork()).is_err() {
        input.parse::<TokenTree>()?;
    }
    let body = tokens::between(start, input.cursor());
    input.parse::<Option<Token![;]>>()?;

    // An exported macro lives in the crate's root, so its name must be unique there.
    let mut hasher = DefaultHasher::new();
    format!("{:?} {:?} {body}", name.span(), proc_macro2::Span::call_site()).hash(&mut hasher);
    let id = format_ident!("__pattern_{}_{:x}", name.unraw(), hasher.finish());
    let definition = Definition { id: id.to_string(), parameters, body };
    parse::check_definition(&name, &definition)?;

    let Definition { parameters, body, .. } = definition;
    let body = anchor_crate(body)?;
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let export = matches!(visibility, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    let misuse = format!(
        "`{name}!` is a pattern function; use it inside a pattern of `match_all!` or `match_first!`"
    );
    Ok(quote! {
        #(#conditions)*
        #[doc(hidden)]
        #export
        macro_rules! #id {
            (#MARK $runtime:tt $mode:tt [$($known:tt)*] [(($($key:tt)?) $($next:tt)*) $($queue:tt)*] $($input:tt)*) => {
                $($next)*! {
                    #MARK $runtime $mode [$($known)* #id (#(#parameters),*) { #body } $($key)?] [$($queue)*] $($input)*
                }
            };
            ($($other:tt)*) => { ::core::compile_error!(#misuse) };
        }
        #(#attributes)*
        #[doc(inline)]
        #visibility use #id as #name;
    })
}

/// Turns `crate` into `$crate`, so that it means the defining crate at every use.
fn anchor_crate(body: TokenStream) -> syn::Result<TokenStream> {
    let mut anchored = TokenStream::new();
    for tree in body {
        match &tree {
            TokenTree::Group(group) => {
                tokens::group(group.delimiter(), anchor_crate(group.stream())?, group.span())
                    .to_tokens(&mut anchored);
                continue;
            }
            TokenTree::Ident(word) if word == "crate" => {
                Punct::new('$', Spacing::Alone).to_tokens(&mut anchored)
            }
            TokenTree::Punct(dollar) if dollar.as_char() == '$' => {
                return Err(syn::Error::new(
                    dollar.span(),
                    "a pattern function cannot contain `$`; remove it",
                ));
            }
            _ => {}
        }
        tree.to_tokens(&mut anchored);
    }
    Ok(anchored)
}
