//! `#[derive(Matcher)]`. `input` checks the type and its attributes, with `variant`, `field` and `family`.
//! `constructors` emits the matcher, and the others what the runtime's algorithms need.

mod constructors;
mod equality;
mod family;
mod field;
mod inheriting;
mod input;
mod leaves;
mod makers;
mod membership;
mod options;
mod part;
mod shape;
mod term;
mod variant;

use proc_macro2::TokenStream;
use quote::quote_spanned;

use self::input::Input;

pub fn expand(item: TokenStream) -> syn::Result<TokenStream> {
    let item = syn::parse2(item)?;
    let input = match Input::parse(&item) {
        Ok(input) => input,
        Err(errors) => return Ok(failed(&item, errors)),
    };
    let Input { runtime, allowed, .. } = &input;
    let (definition, parts) = match input.is_part {
        true => (code!(), vec![part::impls(&input), warnings(&input)]),
        false => {
            let all = [
                constructors::all,
                term::impls,
                membership::impls,
                equality::impls,
                leaves::hashing,
                makers::impls,
                inheriting::impls,
                warnings,
            ];
            (definition(&input), all.map(|part| part(&input)).into())
        }
    };
    Ok(code! {
        #definition

        #(#allowed)*
        const _: () = {
            use #runtime as __r;
            use #runtime::__private as __m;
            #(#parts)*
        };
    })
}

/// The errors, of which the first is in the matcher's type. The compiler then reports none of its uses.
fn failed(item: &syn::DeriveInput, errors: syn::Error) -> TokenStream {
    let mut errors = errors.into_iter().map(syn::Error::into_compile_error);
    let (first, visibility, matcher) = (errors.next(), &item.vis, input::matcher(&item.ident));
    code! {
        #[allow(dead_code)]
        #visibility type #matcher = [(); { #first }];
        #[allow(dead_code, non_upper_case_globals)]
        #visibility const #matcher: #matcher = [];
        #(#errors)*
    }
}

fn definition(Input { visibility, matcher, name, family, .. }: &Input) -> TokenStream {
    let doc = format!("The matcher of `{name}`, with a constructor for each of its forms.");
    if family.id.is_none() {
        return code! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)]
            #visibility struct #matcher;
        };
    }
    let (arena, text) = (code!(A: ?::core::marker::Sized), format!("{matcher}(..)"));
    code! {
        #[doc = #doc]
        /// It holds the arena, and its targets are ids.
        #visibility struct #matcher<'a, #arena>(pub &'a A);

        #[automatically_derived]
        impl<#arena> ::core::clone::Clone for #matcher<'_, A> {
            #[inline]
            fn clone(&self) -> Self { *self }
        }

        #[automatically_derived]
        impl<#arena> ::core::marker::Copy for #matcher<'_, A> {}

        #[automatically_derived]
        impl<#arena> ::core::fmt::Debug for #matcher<'_, A> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.write_str(#text)
            }
        }
    }
}

/// A macro cannot warn, but the use of a deprecated item does.
fn warnings(input: &Input) -> TokenStream {
    let fields = input.variants.iter().flat_map(|variant| &variant.fields);
    let note = "`anywhere` and rewriting do not enter this field; add `#[matcher(subterms)]` to enter it, or `#[matcher(with = Auto)]` to keep it a leaf";
    let warning = |span| {
        let used = quote_spanned!(span=> SubtermsNotEntered);
        quote::quote!({ #[deprecated(note = #note)] struct #used; let _ = #used; })
    };
    fields.filter_map(|field| field.overlooked).flat_map(warning).collect()
}
