//! A call as it reaches the procedural macro, with what it has learned from the compiler.
//!
//! A macro cannot look up a definition. So a call that meets an unknown `twin!` expands to that
//! macro, which adds its definition and calls the next in a queue. The last is this macro again:
//!
//! ```text
//! expand! { RUNTIME all [] xs { twin!(a, _) => a } }
//! twin! { MARK RUNTIME all ["twin"] [(() RUNTIME::__private::expand)] xs { … } }
//! expand! { MARK RUNTIME all ["twin" ID (p, rest) { [p & x, #x, rest @ ..] }] [] xs { … } }
//! ```
//!
//! Nor can it evaluate `#[cfg(test)]`. It expands to one call for each answer, of which the compiler
//! keeps one, and that has `"test" true` in its list.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{LitBool, LitStr, Token, braced, bracketed, parenthesized};

use crate::tokens;
use crate::tree::{Mode, Purpose};

/// What a pattern function is called with. Another macro that is used as one shows it in its error.
pub const MARK: &str = "in this pattern, a macro must be one that `pattern!` has defined";

/// A call, as the wrapper macros and the pattern functions pass it on.
pub struct Envelope {
    pub runtime: TokenTree,
    pub mode: Mode,
    pub purpose: Purpose,
    mode_word: Ident,
    pub known: Vec<Known>,
    /// The `cfg` predicates that have been evaluated, by their text.
    pub conditions: BTreeMap<String, bool>,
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
        let mark: Option<LitStr> = input.parse()?;
        let runtime = input.parse()?;
        let mode_word: Ident = input.parse()?;
        let (mode, purpose) = match mode_word.to_string().as_str() {
            "first" | "is_match" => (Mode::First, Purpose::Give),
            "assert" | "assert_match" => (Mode::First, Purpose::Assert),
            "take" => (Mode::First, Purpose::Take),
            "rules" => (Mode::First, Purpose::Rules),
            "parallel" => (Mode::Parallel, Purpose::Give),
            "scan" => (Mode::Scan, Purpose::Give),
            "trace" => (Mode::Trace, Purpose::Give),
            _ => (Mode::All, Purpose::Give),
        };
        let list;
        bracketed!(list in input);
        let known_tokens = list.cursor().token_stream();
        let (mut known, mut conditions) = (Vec::new(), BTreeMap::new());
        while !list.is_empty() {
            let key: LitStr = list.parse()?;
            if let Some(holds) = list.parse::<Option<LitBool>>()? {
                conditions.insert(key.value(), holds.value);
                continue;
            }
            let id: Ident = list.parse()?;
            let parameters = parameters(&list)?;
            let body;
            braced!(body in list);
            let definition = Definition { id: id.to_string(), parameters, body: body.parse()? };
            known.push(Known { key: key.value(), definition });
        }
        if mark.is_some() {
            // The queue, which is empty by now.
            input.parse::<TokenTree>()?;
        }
        Ok(Self {
            runtime,
            mode,
            purpose,
            mode_word,
            known,
            conditions,
            known_tokens,
            input: input.parse()?,
        })
    }
}

impl Envelope {
    /// Gives the call of a macro that has one pattern the arms which it stands for.
    pub fn with_arms(
        mut self,
        arms: impl FnOnce(&Self) -> syn::Result<TokenStream>,
    ) -> syn::Result<Self> {
        if self.mode_word == "is_match" || self.mode_word == "assert_match" {
            self.input = arms(&self)?;
            self.mode_word = Ident::new(
                if self.purpose == Purpose::Assert { "assert" } else { "first" },
                self.mode_word.span(),
            );
        }
        Ok(self)
    }

    /// The call again, by way of these functions. Each costs one level of the recursion limit.
    pub fn request(&self, functions: &[Request]) -> TokenStream {
        let Self { runtime, mode_word, known_tokens, input, .. } = self;
        let [Request { key, path }, others @ ..] = functions else { return TokenStream::new() };
        let queue = others.iter().map(|Request { key, path }| quote!(((#key) #path)));
        let queue = quote!([#(#queue)* (() #runtime::__private::expand)]);
        let span = tokens::span(path);
        quote_spanned!(span=> #path! { #MARK #runtime #mode_word [#known_tokens #key] #queue #input })
    }

    /// The call again, with this input, and with more keys and their answers.
    pub fn again(&self, learned: &TokenStream, input: &TokenStream) -> TokenStream {
        let Self { runtime, mode_word, known_tokens, .. } = self;
        quote!(#runtime::__private::expand! { #runtime #mode_word [#known_tokens #learned] #input })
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
