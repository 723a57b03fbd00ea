//! Pattern functions.
//!
//! `pattern!` makes a `macro_rules!` macro that holds the definition's tokens.
//! A call that meets an unknown `name!` expands to that macro, which calls back
//! with the definition added. So each distinct function costs one round.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, LitStr, Token, Visibility, braced, bracketed, parenthesized};

use crate::tree::Mode;
use crate::{parse, tokens};

/// A call, as the wrapper macros and the pattern functions pass it on.
pub struct Envelope {
    pub runtime: TokenTree,
    pub mode: Mode,
    mode_word: Ident,
    pub known: Vec<Known>,
    known_tokens: TokenStream,
    pub input: TokenStream,
}

/// A definition, under the key that it was requested by.
pub struct Known {
    pub key: String,
    pub definition: Definition,
}

pub struct Definition {
    /// Unique to the definition, whatever path reaches it.
    pub id: String,
    pub parameters: Vec<Ident>,
    pub body: TokenStream,
}

/// A function whose definition is yet to be fetched.
pub struct Request {
    pub key: String,
    pub path: TokenStream,
}

impl Parse for Envelope {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let runtime = input.parse()?;
        let mode_word: Ident = input.parse()?;
        let mode = match mode_word.to_string().as_str() {
            "first" => Mode::First,
            "parallel" => Mode::Parallel,
            "trace" => Mode::Trace,
            _ => Mode::All,
        };
        let list;
        bracketed!(list in input);
        let known_tokens = list.cursor().token_stream();
        let mut known = Vec::new();
        while !list.is_empty() {
            let (key, id): (LitStr, Ident) = (list.parse()?, list.parse()?);
            let parameters = parameters(&list)?;
            let body;
            braced!(body in list);
            let definition = Definition { id: id.to_string(), parameters, body: body.parse()? };
            known.push(Known { key: key.value(), definition });
        }
        Ok(Self { runtime, mode, mode_word, known, known_tokens, input: input.parse()? })
    }
}

impl Envelope {
    pub fn request(&self, Request { key, path }: &Request) -> TokenStream {
        let Self { runtime, mode_word, known_tokens, input, .. } = self;
        quote_spanned!(tokens::span(path)=> #path! { @pattern_function #runtime #mode_word [#known_tokens #key] #input })
    }
}

fn parameters(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    let list;
    parenthesized!(list in input);
    let mut names: Vec<Ident> = Vec::new();
    while !list.is_empty() {
        let name: Ident = list.parse()?;
        if names.contains(&name) || parse::is_capitalized(&name) {
            return Err(syn::Error::new(name.span(), "give each parameter its own lowercase name"));
        }
        if list.peek(Token![:]) {
            return Err(list.error("a parameter is a pattern and has no type; write only its name"));
        }
        names.push(name);
        if !list.is_empty() {
            list.parse::<Token![,]>()?;
        }
    }
    Ok(names)
}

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
    let export = matches!(visibility, Visibility::Public(_))
        .then(|| quote!(#[macro_export] #[allow(non_local_definitions)]));
    let misuse = format!(
        "`{name}!` is a pattern function; use it inside a pattern of `match_all!` or `match_first!`"
    );
    Ok(quote! {
        #(#conditions)*
        #[doc(hidden)]
        #export
        macro_rules! #id {
            (@pattern_function $runtime:tt $mode:tt [$($known:tt)*] $($input:tt)*) => {
                $runtime::__private::expand! { $runtime $mode [$($known)* #id (#(#parameters),*) { #body }] $($input)* }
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
