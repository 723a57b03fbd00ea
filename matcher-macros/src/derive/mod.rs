//! `#[derive(Matcher)]`: `input` checks the type and its attributes, `constructors`
//! emits the matcher, and `term` what the runtime's algorithms on terms need.

mod constructors;
mod field;
mod input;
mod term;

use proc_macro2::TokenStream;

use self::input::Input;

pub fn expand(item: TokenStream) -> syn::Result<TokenStream> {
    let input = Input::parse(&syn::parse2(item)?)?;
    let Input { runtime, visibility, matcher, name, allowed, .. } = &input;
    let (constructors, term) = (constructors::all(&input), term::impls(&input));
    let doc = format!("The matcher of `{name}`, with a constructor for each of its forms.");
    Ok(code! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)]
        #visibility struct #matcher;

        #(#allowed)*
        const _: () = {
            use #runtime as __r;
            use #runtime::__private as __m;

            #constructors
            #term
        };
    })
}
