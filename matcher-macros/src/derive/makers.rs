//! What the templates of `rules!` need of a term and of its matcher.

use proc_macro2::TokenStream;

use super::field::Field;
use super::input::Input;
use super::shape::Shape;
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
            of_fields(input, variant, number)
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

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn hold_in_rc(__handle: __m::Handle<Self>) -> __m::InRc<Self> {
                __handle.into_rc()
            }

            #[inline]
            fn hold_in_arc(__handle: __m::Handle<Self>) -> __m::InArc<Self> {
                __handle.into_arc()
            }
        }
    }
}

fn of_fields(
    Input { own_type, family, .. }: &Input,
    variant: &Variant,
    number: usize,
) -> (TokenStream, TokenStream) {
    let kind = |field: &Field| match &field.shape {
        None => code!(Leaf),
        Some(shape) if shape.single() == Some(family.own) => code!(Term),
        Some(Shape::Vec(element)) if element.single() == Some(family.own) => code!(Terms),
        Some(_) => code!(Other),
    };
    let (kinds, types, parts) = (
        variant.fields.iter().map(kind),
        variant.fields.iter().map(|field| &field.written),
        variant.variables("field"),
    );
    let (fields, node) = (
        code!((#(#types,)*)),
        variant.node(&parts.iter().map(|part| code!(#part)).collect::<Vec<_>>()),
    );
    (
        code!(__m::Variant<#fields, #own_type, fn(#fields) -> #own_type>),
        code!(__m::Variant::new(#number, &[#(__m::Field::#kinds),*], |(#(#parts,)*)| #node)),
    )
}

fn of_operands(
    Input { own_type, .. }: &Input,
    variant: &Variant,
    number: usize,
) -> (TokenStream, TokenStream) {
    let is_binary = variant.fields.len() == 2;
    let part = match is_binary {
        true => code!(__m::Holder::hold(__m::Option::unwrap(__m::Iterator::next(&mut __operands)))),
        false => code!(__m::Iterator::collect(__m::Iterator::map(__operands, __m::Holder::hold))),
    };
    let node = variant.node(&vec![part; variant.fields.len()]);
    let empty =
        if is_binary && variant.identity.is_none() { code!(Impossible) } else { code!(Possible) };
    let identity = variant
        .identity
        .as_ref()
        .map_or_else(|| code!(__m::None), |identity| code!(__m::Some(|| #identity)));
    let make = code!(|__operands| { let mut __operands = __m::IntoIterator::into_iter(__operands); #node });
    (
        code!(__m::Operands<#own_type, __m::#empty>),
        code!(__m::Operands::new(#number, #is_binary, #make, #identity)),
    )
}
