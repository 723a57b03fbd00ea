//! What the templates of `rules!` need of a term and of its matcher.

use proc_macro2::TokenStream;

use super::input::Input;
use super::variant::Variant;

pub fn impls(input: &Input) -> TokenStream {
    let (
        Input { matcher, own_type, variants, family, generics, visibility, .. },
        parameters,
        bounds,
    ) = (input, input.parameters(), input.bounds());
    if family.id.is_some() {
        return code!();
    }
    let makers = variants.iter().enumerate().map(|(number, variant)| {
        let (name, ignored) =
            (&variant.constructor, variant.ignored.iter().map(|field| &field.written));
        let (kind, body) = if variant.is_associative {
            of_operands(input, variant, number)
        } else {
            of_fields(input, variant)
        };
        let doc = format!("Builds a `{}` in a template.", variant.name);
        let held =
            variant.fields.iter().filter(|_| variant.is_associative).map(|_| own_type).take(1);
        code! {
            #[doc = #doc]
            #[inline]
            pub fn #name<#(#parameters),*>(self, _: __m::Type<#own_type>) -> #kind
            where #bounds #(for<'__x> #ignored: __m::Default,)* #(for<'__x> #held: __m::Clone,)* {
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
            fn rewrap(__handle: __m::Handle<Self>) -> __m::Handle<Self> {
                __handle
            }

            #[inline]
            fn unwrap(__handle: __m::Handle<Self>) -> Self {
                __handle.into_node()
            }
        }
    }
}

fn of_fields(Input { own_type, .. }: &Input, variant: &Variant) -> (TokenStream, TokenStream) {
    // No template has more fields than that has bits.
    let walked = variant
        .fields
        .iter()
        .rfold(0_u32, |later, field| later << 1 | u32::from(field.shape.is_some()));
    let (types, parts) =
        (variant.fields.iter().map(|field| &field.written), variant.variables("field"));
    let node = variant.node(&parts.iter().map(|part| code!(#part)).collect::<Vec<_>>());
    (
        code!(__m::Variant<(#(#types,)*), #own_type>),
        code!(__m::Variant { walked: #walked, make: |(#(#parts,)*)| #node }),
    )
}

/// An expression that makes the next field of the handles in the iterator `__operands`.
pub fn field_of_operands(variant: &Variant) -> TokenStream {
    match variant.fields.len() {
        2 => code!(__m::Holder::hold(__m::Option::unwrap(__m::Iterator::next(&mut __operands)))),
        _ => code!(__m::Iterator::collect(__m::Iterator::map(__operands, __m::Holder::hold))),
    }
}

fn of_operands(
    Input { own_type, .. }: &Input,
    variant: &Variant,
    number: usize,
) -> (TokenStream, TokenStream) {
    let is_binary = variant.fields.len() == 2;
    let node = variant.node(&vec![field_of_operands(variant); variant.fields.len()]);
    let empty =
        if is_binary && variant.identity.is_none() { code!(Impossible) } else { code!(Possible) };
    let identity = variant
        .identity
        .as_ref()
        .map_or_else(|| code!(__m::None), |identity| code!(__m::Some(|| #identity)));
    let make = code!(|__operands| { let mut __operands = __m::IntoIterator::into_iter(__operands); #node });
    (
        code!(__m::Operands<#own_type, __m::#empty>),
        code!(__m::Operands { variant: #number, is_binary: #is_binary, make: #make, identity: #identity, empty: ::core::marker::PhantomData }),
    )
}
