//! Code for the fields that are no subterms, the **leaves**. It hashes them, and fills them with defaults
//! to make a spare node. Each works only if their types have the trait.

use proc_macro2::TokenStream;

use super::field::Field;
use super::input::Input;
use super::shape::Shape;
use super::variant::Variant;

/// How many variants are tried for a spare node. Each adds a probe to the build, and without one a leaf is cloned.
const VARIANTS_TRIED_AS_SPARES: usize = 4;

/// The arm that hashes the leaves of one variant, and says how its subterms count.
fn hash_variant(variant: &Variant, level: &TokenStream) -> TokenStream {
    if let Some((part, pattern, reference)) = variant.part() {
        return code!(#pattern => <#part as __m::Leaves<#level>>::hash_leaves(#reference, __hasher),);
    }
    let parts = variant.variables("field");
    let leaf = |(number, (field, part)): (usize, (&Field, _))| {
        let number = if variant.is_commutative { 0 } else { number };
        let add = code!(__m::probe::hashing(__leaf).hash(#number, __leaf, __hasher););
        match variant.is_commutative {
            _ if field.shape.is_some() || field.has_with => code!(),
            true if variant.fields.len() == 1 => code!(for __leaf in #part.iter() { #add }),
            _ => code!({ let __leaf = #part; #add }),
        }
    };
    let leaves = variant.fields.iter().zip(&parts).enumerate().map(leaf);
    let shapes =
        || variant.fields.iter().filter_map(|field| Some((field.shape.as_ref()?, field.has_with)));
    let order = match () {
        () if shapes().any(|(_, has_with)| has_with) => code!(Unknown),
        () if variant.is_commutative
            || variant.swap.is_some()
            || shapes().any(|(shape, _)| shape.has_unsorted_map()) =>
        {
            code!(Any)
        }
        () => code!(Fixed),
    };
    let pattern = variant.pattern(&parts);
    code!(#pattern => { #(#leaves)* __m::SubtermOrder::#order })
}

pub fn leaves(input: &Input) -> TokenStream {
    let Input { variants, own_type, generics, parameters, bounds, .. } = input;
    let parts = input.parts();
    let leaves = |more: TokenStream, level: TokenStream, hashable: TokenStream| {
        let arms: TokenStream =
            variants.iter().map(|variant| hash_variant(variant, &level)).collect();
        code! {
            #[automatically_derived]
            impl<#(#parameters,)* #more> __m::Leaves<#level> for #own_type where #bounds #hashable #(#parts: __m::Leaves<#level>,)* {
                #[inline]
                fn hash_leaves(&self, __hasher: &mut __m::LeafHasher<'_>) -> __m::SubtermOrder {
                    match self { #arms _ => __m::SubtermOrder::Unknown }
                }
            }
        }
    };
    // A probe in a generic impl sees only the declared bounds.
    let hashable: TokenStream = generics
        .type_params()
        .map(|syn::TypeParam { ident, .. }| code!(#ident: ::core::hash::Hash + ::core::cmp::Eq,))
        .collect();
    match hashable.is_empty() {
        true => leaves(code!(__L), code!(__L), code!()),
        false => TokenStream::from_iter([
            leaves(code!(), code!(__m::AllLeaves), hashable),
            leaves(code!(), code!(__m::ConcreteLeaves), code!()),
        ]),
    }
}

/// The traits through which the matcher hashes a term.
pub fn hashing(input: &Input) -> TokenStream {
    let Input { family, own_type, matcher, parameters, arguments, bounds, .. } = input;
    let leaves = leaves(input);
    let members = family.members.iter().map(|member| &member.kind);
    let bounds = code!(#bounds #(#members: __m::Leaves<__L>,)*);
    let signature = |target: TokenStream| code!((&self, #target __digester: &mut __m::Digester) -> __m::Option<::core::primitive::u64>);
    let hash_of = match &family.id {
        Some(id) => {
            let signature = signature(code!(__id: &#id,));
            code! {
                impl<#(#parameters,)* __L, __A> __m::HashOf<#id, __L> for #matcher<'_, __A>
                where #bounds __A: ::core::ops::Index<#id, Output = #own_type> + ?::core::marker::Sized
                {
                    type Kind = ();
                    const ONLY: __m::Option<Self> = __m::None;
                    fn hash_of #signature { __m::digest::<__L, _>(__m::placed(self.0, *__id), __digester) }
                }
            }
        }
        None => {
            let path = family.path(family.own);
            let root = match family.is_declared {
                true => code!(<__Node<'_, #(#arguments),*> as __m::Among<#path, _>>::inject(self)),
                false => code!(self),
            };
            let (of_term, of_target) = (signature(code!()), signature(code!(__target: &__T,)));
            code! {
                impl<#(#parameters,)* __L> __m::Digest<__L> for #own_type where #bounds {
                    fn digest #of_term { __m::digest::<__L, _>(#root, __digester) }
                }

                #[automatically_derived]
                impl<__L, __T: __m::AsTerm<Matcher = #matcher, Term: __m::Digest<__L>>> __m::HashOf<__T, __L> for #matcher {
                    type Kind = ();
                    const ONLY: __m::Option<Self> = __m::Some(Self);
                    fn hash_of #of_target { __m::Digest::digest(__m::AsTerm::as_term(__target), __digester) }
                }
            }
        }
    };
    code!(#leaves #[automatically_derived] #hash_of)
}

/// The method that makes a small node from nothing: of defaults, and of spares of other members.
pub fn spare(Input { variants, family, .. }: &Input) -> TokenStream {
    fn of_member(shape: &Shape, own: usize) -> Option<TokenStream> {
        match shape {
            Shape::Term(member) if *member != own => {
                Some(code!(__m::Variants::spare(__levels.checked_sub(1)?)?))
            }
            Shape::Pointer(inner) => of_member(inner, own).map(|inner| code!(__m::wrap(#inner))),
            _ => None,
        }
    }
    let value = |Field { shape, written, target, flatten, is_borrowed, .. }: &Field| match shape {
        _ if flatten.is_some() => {
            Some(code!(::core::convert::From::from(<#target as __m::Part>::spare(__levels)?)))
        }
        _ if *is_borrowed => None,
        Some(shape) if shape.is_single() => of_member(shape, family.own),
        _ => Some(code!(__m::probe::defaulting::<#written>().value()?)),
    };
    let node = |variant @ Variant { path, fields, ignored, .. }: &Variant| {
        let all = || fields.iter().chain(ignored);
        let (members, values) =
            (all().map(|field| &field.member), all().map(value).collect::<Option<Vec<_>>>()?);
        let subterms = all()
            .filter(|field| {
                field.flatten.is_some() || field.shape.as_ref().is_some_and(Shape::is_single)
            })
            .count();
        Some((
            (!variant.is_plain(), subterms, values.len()),
            code!(#path { #(#members: #values),* }),
        ))
    };
    let mut nodes = Vec::from_iter(variants.iter().filter_map(node));
    nodes.sort_by_key(|(size, _)| *size);
    // Whether a part has a spare is not known here, so each is tried.
    let parts = variants.iter().filter(|variant| variant.is_flattened).count();
    let nodes = nodes.iter().take(VARIANTS_TRIED_AS_SPARES + parts).map(|(_, node)| node);
    code! {
        #[inline]
        fn spare(__levels: __m::usize) -> __m::Option<Self> {
            #(let __spare = || __m::Some(#nodes); if let __m::Some(__spare) = __spare() { return __m::Some(__spare); })*
            __m::None
        }
    }
}
