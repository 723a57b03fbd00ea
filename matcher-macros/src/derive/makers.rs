//! The impls through which a template of `rules!` builds each variant.

use proc_macro2::TokenStream;

use super::inheriting::{Inheritance, inheritance};
use super::input::Input;
use super::variant::Variant;

pub fn impls(input: &Input) -> TokenStream {
    let Input {
        matcher, own_type, variants, family, generics, visibility, parameters, bounds, ..
    } = input;
    if family.id.is_some() {
        return code!();
    }
    let makers = variants.iter().enumerate().map(|(number, variant)| {
        let (name, Inheritance { values, types, bounds: needed }) = (&variant.constructor, inheritance(input, variant));
        let (kind, body, needed) = match variant.part() {
            Some((part, ..)) => {
                let (maker, node) = (code!(<#part as __m::PartMaker<__N>>), variant.node(&[code!(::core::convert::From::from(__part))], None));
                let make = code!(|__fields, __inherited| { let __part = #maker::make(__fields, __inherited); #node });
                (
                    code!(__m::Variant<#maker::Fields, #maker::Inherited, #own_type>),
                    code!(__m::Variant { walked: #maker::WALKED, inherited: #maker::inherit(__node), make: #make }),
                    code!(#part: __m::PartMaker<__N>,),
                )
            }
            None if variant.is_associative && !variant.is_borrowed() => {
                let (empty, fields) = of_operands(variant, number);
                (
                    code!(__m::Operands<#own_type, #types, __m::#empty>),
                    code!(__m::Operands { #fields, inherited: #values }),
                    code!(#needed for<'__x> #own_type: __m::Clone,),
                )
            }
            None => {
                let (fields, walked, make) = of_fields(variant);
                (code!(__m::Variant<#fields, #types, #own_type>), code!(__m::Variant { walked: #walked, inherited: #values, make: #make }), needed)
            }
        };
        let doc = format!("Builds a `{}` in a template.", variant.name);

        code! {
            #[doc = #doc]
            #[inline]
            pub fn #name<#(#parameters,)* __N>(self, _: __m::Type<#own_type>, __node: &__N) -> #kind where #bounds #needed {
                #body
            }
        }
    });
    let of = generics.params.is_empty().then(|| code!(#[automatically_derived] impl __m::MatcherOf for #matcher { type Term = #own_type; }));
    code! {
        #[doc(hidden)]
        #[derive(::core::default::Default)]
        #visibility struct __Constructors;

        impl __Constructors { #(#makers)* }

        #[automatically_derived]
        impl __m::WithTemplates for #matcher { type Constructors = __Constructors; }

        #of

        #[automatically_derived]
        impl<#(#parameters),*> __m::Holder for #own_type where #bounds for<'__x> Self: __m::Clone {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn hold(__handle: __m::Handle<Self>) -> Self {
                __handle.into_node()
            }

            #[inline]
            fn own(__node: Self) -> Self {
                __node
            }

            #[inline]
            fn rewrap(__handle: __m::Handle<Self>) -> __m::Handle<Self> {
                __handle
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unwrap(__handle: __m::Handle<Self>) -> Self {
                __handle.into_node()
            }
        }
    }
}

pub fn of_part(input: &Input) -> TokenStream {
    let Input { own_type, variants, parameters, bounds, .. } = input;
    let (Inheritance { values, types, bounds: needed }, (fields, walked, make)) =
        (inheritance(input, &variants[0]), of_fields(&variants[0]));
    code! {
        #[automatically_derived]
        impl<#(#parameters,)* __N> __m::PartMaker<__N> for #own_type where #bounds #needed {
            type Fields = #fields;
            type Inherited = #types;

            const WALKED: ::core::primitive::u32 = #walked;

            #[inline]
            fn inherit(__node: &__N) -> Self::Inherited { #values }

            #[inline]
            fn make(__fields: Self::Fields, __inherited: Self::Inherited) -> Self {
                let __make: fn(Self::Fields, Self::Inherited) -> Self = #make;
                __make(__fields, __inherited)
            }
        }
    }
}

/// The tuple of its fields, which of them hold subterms, and the closure that makes a node.
fn of_fields(variant: &Variant) -> (TokenStream, u32, TokenStream) {
    // No template has more fields than that has bits.
    let walked = variant
        .fields
        .iter()
        .rfold(0_u32, |later, field| later << 1 | u32::from(field.shape.is_some()));
    let (types, parts) =
        (variant.fields.iter().map(|field| &field.written), variant.variables("field"));
    let node = variant
        .node(&Vec::from_iter(parts.iter().map(|part| code!(#part))), Some(&code!(__inherited)));
    (code!((#(#types,)*)), walked, code!(|(#(#parts,)*), __inherited| #node))
}

/// An expression that makes the next field of the handles in the iterator `__operands`.
pub fn field_of_operands(variant: &Variant) -> TokenStream {
    match variant.fields.len() {
        2 => code!(__m::Holder::hold(__m::Option::unwrap(__m::Iterator::next(&mut __operands)))),
        _ => code!(__m::Iterator::collect(__m::Iterator::map(__operands, __m::Holder::hold))),
    }
}

/// Whether it can be empty, and most fields of its `Operands`.
fn of_operands(variant: &Variant, number: usize) -> (TokenStream, TokenStream) {
    let is_binary = variant.fields.len() == 2;
    let node = variant
        .node(&vec![field_of_operands(variant); variant.fields.len()], Some(&code!(__inherited)));
    let empty =
        if is_binary && variant.identity.is_none() { code!(Impossible) } else { code!(Possible) };
    let identity = variant
        .identity
        .as_ref()
        .map_or_else(|| code!(__m::None), |identity| code!(__m::Some(|| #identity)));
    let make = code!(|__operands, __inherited| { let mut __operands = __m::IntoIterator::into_iter(__operands); #node });
    (
        empty,
        code!(variant: #number, is_binary: #is_binary, make: #make, identity: #identity, empty: ::core::marker::PhantomData),
    )
}
