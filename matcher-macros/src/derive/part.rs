//! `#[matcher(part_of = …)]`. A **part** is a struct that is the only field of a variant. It gets no
//! matcher. It gets the code that the derive of the enum would write for a variant with the same fields.

use proc_macro2::TokenStream;

use super::input::Input;
use super::{constructors, equality, inheriting, leaves, makers, term};

pub fn impls(input: &Input) -> TokenStream {
    let Input { own_type, variants, parameters, bounds, .. } = input;
    let ((variable, whole), variant) = (input.whole(), &variants[0]);
    let (facts, spare, held) =
        (term::shape_facts(input), leaves::spare(input), input.held_members());
    let (ways, body) = constructors::ways_of(input, variant, &code!(__part));
    let subterms = term::subterms(input, &code!(__R), &whole);
    let others =
        [equality::of_part, leaves::leaves, makers::of_part, inheriting::impls, term::expansion]
            .map(|part| part(input));
    code! {
        #[automatically_derived]
        impl<#(#parameters),*> __m::Part for #own_type where #bounds {

            #facts #spare
        }

        #[automatically_derived]
        impl<'__t, #(#parameters),*> __m::PartWays<'__t> for #own_type where #bounds Self: '__t, #(#held: '__t,)* {
            type Ways = #ways;

            #[inline]
            fn ways(__part: __m::Option<&'__t Self>) -> Self::Ways { #body }
        }

        #[automatically_derived]
        impl<#(#parameters,)* __R: __r::Term, #variable> __m::PartSubterms<__R, #whole> for #own_type
        where #bounds #whole: __m::Member<__R>, #(#held: __m::Member<__R>,)*  {
            #subterms
        }

        #(#others)*
    }
}
