//! The two methods of a term that use its leaves where their types allow: a hash, and a spare node.

use proc_macro2::TokenStream;

use super::field::Field;
use super::input::Input;
use super::shape::Shape;
use super::variant::Variant;

/// How many variants are tried for a spare node.
const CANDIDATES: usize = 4;

pub fn methods(Input { variants, family, .. }: &Input) -> TokenStream {
    let is_own = |field: &Field| {
        !field.has_with
            && field
                .shape
                .as_ref()
                .is_none_or(|shape| shape.is_plain() && shape.member() == Some(family.own))
    };
    let hashes = variants.iter().map(|variant| {
        let parts = variant.variables("field");
        let is_leaf = |(field, _): &(&Field, _)| {
            field.shape.is_none() && !field.has_with && !variant.is_commutative
        };
        let leaves = variant.fields.iter().zip(&parts).filter(is_leaf).map(|(_, part)| part);
        let (pattern, descends) = (variant.pattern(&parts), variant.fields.iter().all(is_own));
        code!(#pattern => { #(__m::probe::hashing(#leaves).hash(#leaves, __hasher);)* #descends })
    });
    let may_be_empty =
        |field: &Field| matches!(field.shape, None | Some(Shape::Vec(_) | Shape::Option(_)));
    let mut leaves: Vec<&Variant> =
        variants.iter().filter(|variant| variant.fields.iter().all(may_be_empty)).collect();
    leaves.sort_by_key(|variant| variant.fields.len() + variant.ignored.len());
    let spares = leaves.iter().take(CANDIDATES).map(|Variant { path, fields, ignored, .. }| {
        let all = || fields.iter().chain(ignored);
        let (members, types) = (all().map(|field| &field.member), all().map(|field| &field.written));
        code!(let __spare = || __m::Some(#path { #(#members: __m::probe::defaulting::<#types>().value()?),* }); if let __m::Some(__spare) = __spare() { return __m::Some(__spare); })
    });
    code! {
        #[inline]
        fn hash_leaves(&self, __hasher: &mut impl ::core::hash::Hasher) -> __m::bool {
            match self { #(#hashes)* _ => false }
        }

        #[inline]
        fn spare() -> __m::Option<Self> {
            #(#spares)*
            __m::None
        }
    }
}
