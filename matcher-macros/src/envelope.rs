//! A call as it reaches the procedural macro, with the pattern functions that it has fetched.
//!
//! A macro cannot look up a definition. So a call that meets an unknown `twin!` expands to that
//! macro, which calls back with its definition added:
//!
//! ```text
//! expand! { RUNTIME all [] xs { twin!(a, _) => a } }
//! twin! { @pattern_function RUNTIME all ["twin"] xs { … } }
//! expand! { RUNTIME all ["twin" ID (p, rest) { [p & x, #x, rest @ ..] }] xs { … } }
//! ```

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Token, braced, bracketed, parenthesized};

use crate::tokens;
use crate::tree::Mode;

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

pub fn parameters(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    let list;
    parenthesized!(list in input);
    let mut names: Vec<Ident> = Vec::new();
    while !list.is_empty() {
        let name: Ident = list.parse()?;
        if names.contains(&name) || tokens::is_capitalized(&name) {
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
