//! The impls that let the members of a family reach one another, though each derive sees only one.

use proc_macro2::TokenStream;

use super::family::{linked, parameter_lists};
use super::input::Input;

pub fn impls(input: &Input) -> TokenStream {
    let Input { own_type, family, parameters, bounds, .. } = input;
    let applied = applied(input);
    if !family.is_declared {
        return applied;
    }
    let (members, any, arguments, path) =
        (family.tree(), family.any(), &input.arguments, family.path(family.own));
    let (table, node) =
        (code!(<#members as __m::Members>::Table<__C>), code!(__Node<'__t, #(#arguments),*>));
    // These two are types of their own since a member may be private, and so that signatures are short.
    code! {
        #applied

        #[doc(hidden)]
        #[allow(missing_debug_implementations, unreachable_pub)]
        pub struct __Table<#(#parameters,)* __C: __m::Column>(#table) where #bounds;

        #[automatically_derived]
        impl<#(#parameters,)* __C: __m::Column> __m::Default for __Table<#(#arguments,)* __C> where #bounds {
            #[inline]
            fn default() -> Self { Self(__m::Default::default()) }
        }

        #[automatically_derived]
        #[allow(private_bounds)]
        impl<#(#parameters,)* __P, __M> __m::Holds<__P, __M> for #own_type where #bounds #members: __m::MemberAt<__P, __M> {
            #[inline]
            fn entry_of<__C: __m::Column>(__table: &mut Self::Table<__C>) -> &mut __C::Of<__M> {
                <#members as __m::MemberAt<__P, __M>>::entry::<__C>(&mut __table.0)
            }
        }

        #[doc(hidden)]
        #[allow(missing_debug_implementations, unreachable_pub)]
        pub struct __Node<'__t, #(#parameters),*>(#any) where #bounds;

        #[automatically_derived]
        impl<'__t, #(#parameters),*> __m::Clone for #node where #bounds {
            #[inline]
            fn clone(&self) -> Self { *self }
        }

        #[automatically_derived]
        impl<'__t, #(#parameters),*> ::core::marker::Copy for #node where #bounds {}

        #[automatically_derived]
        impl<'__t, #(#parameters),*> __m::Node for #node where #bounds {
            type Item = Self;

            #[inline]
            fn item(self) -> Self { self }

            #[inline]
            fn id(self) -> [__m::usize; 2] { __m::Headed::id(self.0) }

            #[inline]
            fn head(self) -> __m::Head { __m::Headed::head(self.0) }

            #[inline]
            fn children(self, __visit: &mut impl ::core::ops::FnMut(Self)) {
                __m::Expand::expand(self.0, &mut |__child| __visit(Self(__child)));
            }
        }

        #[automatically_derived]
        #[allow(private_bounds)]
        impl<'__t, #(#parameters,)* __P, __M> __m::Among<__P, __M> for #node where #bounds #any: __m::Among<__P, __M> {
            #[inline]
            fn select(self) -> __m::Option<__M> { __m::Among::select(self.0) }

            #[inline]
            fn inject(__member: __M) -> Self { Self(__m::Among::inject(__member)) }
        }

        #[automatically_derived]
        #[allow(private_bounds)]
        impl<'__t, #(#parameters,)* __L> __m::Leaves<__L> for #node where #bounds #any: __m::Leaves<__L> {
            #[inline]
            fn hash_leaves(&self, __hasher: &mut __m::LeafHasher<'_>) -> __m::SubtermOrder {
                __m::Leaves::hash_leaves(&self.0, __hasher)
            }
        }

        #[automatically_derived]
        impl<'__t, #(#parameters,)* __F: __m::Among<#path, Self>> __m::Inject<__F> for &'__t #own_type where #bounds {
            #[inline]
            fn inject(self) -> __F { __F::inject(self) }
        }
    }
}

/// The type for the first of any parameters, and `Absent` if they are too few.
fn applied(input: &Input) -> TokenStream {
    let Input { own_type, matcher, generics, family, parameters, bounds, .. } = input;
    let has_parts = input.variants.iter().any(|variant| variant.is_flattened);
    let header = |variables: TokenStream, lifetimes: TokenStream, types: TokenStream| code!(#[automatically_derived] impl<#variables> __m::Applied<#lifetimes, #types> for #matcher);
    let absent = |variables, lifetimes, types| {
        let header = header(variables, lifetimes, types);
        code!(#header { type Term = __m::Absent; })
    };
    if family.id.is_some() || !(family.is_declared || has_parts) {
        return code!();
    } else if generics.const_params().next().is_some() {
        return absent(code!(__L, __T), code!(__L), code!(__T));
    }
    let any = |count: usize, stem: &str| {
        Vec::from_iter(
            (0..count).map(|at| quote::format_ident!("__{stem}{at}")).map(|name| code!(#name)),
        )
    };
    let [lifetimes, types] = parameter_lists(generics);
    let few_lifetimes = (0..lifetimes.len())
        .map(|count| any(count, "L"))
        .map(|few| absent(code!(#(#few,)* __T), linked(&few, code!(())), code!(__T)));
    let enough = any(lifetimes.len(), "L");
    let few_types = (0..types.len()).map(|count| any(count, "T")).map(|few| {
        absent(
            code!(#(#enough,)* #(#few,)* __L),
            linked(&enough, code!(__L)),
            linked(&few, code!(())),
        )
    });
    let header = header(
        code!(#(#parameters,)* __L, __T),
        linked(&lifetimes, code!(__L)),
        linked(&types, code!(__T)),
    );
    code!(#header where #bounds { type Term = #own_type; } #(#few_lifetimes)* #(#few_types)*)
}
