//! `#[matcher(inherit)]`: code that reads such fields from the node that a rule has matched, and clones
//! them into each node that its template builds.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::field::Field;
use super::input::Input;
use super::shape::spelling;
use super::variant::Variant;
use crate::mentions::Mentions;
use crate::tokens::hashed;

fn inherited(variant: &Variant) -> impl Iterator<Item = &Field> {
    variant.ignored.iter().filter(|field| field.is_inherited)
}

/// The first type of an inherited field that has a parameter in it. It may borrow, so `Any` cannot find it.
fn generic_type(Input { variants, generics, .. }: &Input) -> Option<&syn::Type> {
    let names = || {
        generics
            .lifetimes()
            .map(|it| &it.lifetime.ident)
            .chain(generics.type_params().map(|it| &it.ident))
    };
    let mut types = variants.iter().flat_map(inherited).map(|field| &field.written);
    types.find(|written| names().any(|name| Mentions::of(&written.to_token_stream()).has(name)))
}

fn is_generic(input: &Input, field: &Field) -> bool {
    generic_type(input).is_some_and(|generic| spelling(generic) == spelling(&field.written))
}

fn name(field: &Field) -> TokenStream {
    match &field.member {
        syn::Member::Named(name) => hashed(name).into_token_stream(),
        syn::Member::Unnamed(_) => code!(0),
    }
}

pub fn impls(input: &Input) -> TokenStream {
    if input.family.id.is_some() {
        code!()
    } else {
        [false, true].map(|generic| offer(input, generic)).into_iter().collect()
    }
}

fn offer(input: &Input, generic: bool) -> TokenStream {
    let Input { own_type, variants, parameters, .. } = input;
    let mut bounds = input.bounds.clone();
    let (kind, choose) = if generic {
        (code!(__m::Generic), code!(inherit))
    } else {
        (code!(__m::Concrete), code!(inherit_any))
    };
    let (variable, wanted) = match generic_type(input).filter(|_| generic) {
        Some(written) => (code!(), code!(#written)),
        None => (code!(__F), code!(__F)),
    };
    let (mut arms, mut has_gap) = (code!(), false);
    for variant @ Variant { path, .. } in variants {
        let fields =
            Vec::from_iter(inherited(variant).filter(|field| is_generic(input, field) == generic));
        if let Some((part, pattern, reference)) = variant.part() {
            bounds.extend(code!(#part: __m::Inherits<#kind, #wanted>,));
            arms.extend(code!(#pattern => <#part as __m::Inherits<#kind, #wanted>>::inherited(#reference, __name),));
        } else if fields.is_empty() {
            has_gap = true;
        } else {
            let (members, names) =
                (fields.iter().map(|field| &field.member), fields.iter().map(|field| name(field)));
            let values =
                Vec::from_iter((0..fields.len()).map(|at| quote::format_ident!("__field{at}")));
            let types = fields.iter().map(|field| &field.written).filter(|_| !generic);
            bounds.extend(if generic {
                code!(#wanted: __m::Clone,)
            } else {
                code!(#(#types: 'static,)* __F: __m::Clone + 'static,)
            });
            arms.extend(code!(#path { #(#members: #values,)* .. } => __m::#choose(__name, &[#((#names, #values)),*]),));
        }
    }
    if has_gap || variants.is_empty() {
        bounds.extend(code!(#wanted: __m::Default,));
        arms.extend(code!(_ => __m::Some(__m::Default::default()),));
    }
    code! {
        #[automatically_derived]
        impl<#(#parameters,)* #variable> __m::Inherits<#kind, #wanted> for #own_type where #bounds {
            #[inline]
            fn inherited(&self, __name: ::core::primitive::u64) -> __m::Option<#wanted> {
                match self { #arms }
            }
        }
    }
}

/// What a new node of a variant takes from `__node`, which is a `__N`.
pub struct Inheritance {
    /// A tuple, and its type.
    pub values: TokenStream,
    pub types: TokenStream,
    /// For those and for the defaults of the other ignored fields, each with a comma.
    pub bounds: TokenStream,
}

pub fn inheritance(input: &Input, variant: &Variant) -> Inheritance {
    let (mut values, mut types, mut bounds) = (Vec::new(), Vec::new(), code!());
    for field @ Field { written, .. } in &variant.ignored {
        if !field.is_inherited {
            bounds.extend(code!(for<'__x> #written: __m::Default,));
            continue;
        }
        let (kind, name) =
            (if is_generic(input, field) { code!(Generic) } else { code!(Concrete) }, name(field));
        let source = code!(__m::Inherits<__m::#kind, #written>);
        bounds.extend(code!(__N: #source,));
        values.push(code!(__m::or_default(<__N as #source>::inherited(__node, #name), || __m::probe::defaulting::<#written>().value())));
        types.push(written);
    }
    // Clippy objects to a function that ends in `()`.
    let values = if values.is_empty() { code!({}) } else { code!((#(#values,)*)) };
    Inheritance { values, types: code!((#(#types,)*)), bounds }
}
