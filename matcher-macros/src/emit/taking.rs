//! The statements of `match_take!` that move a body's variables out of `__owned`.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

use super::action;
use crate::route::{Route, Taking};
use crate::tokens::{generated_at, note};

pub fn statements(Taking { route, variables }: &Taking) -> TokenStream {
    let Some(route) = route else {
        return code!({
            let _dropped = __owned;
        });
    };
    let names = variables
        .iter()
        .map(|(name, mutability)| (mutability, &name.ident))
        .map(|(mutability, name)| code!(#mutability #name));
    let moved = moved(route, &code!(__owned), &mut 0);
    code!(let (#(#names,)*) = #moved;)
}

fn variables(route: &Route) -> BTreeSet<usize> {
    match route {
        Route::Variable(number) => BTreeSet::from([*number]),
        Route::Fields { fields, .. } => fields.iter().flatten().flat_map(variables).collect(),
        Route::Alternatives(routes) => {
            routes.iter().flat_map(|(_, route)| variables(route)).collect()
        }
        Route::Both(first, second) => &variables(first) | &variables(second),
        Route::Slice { parts: inner, .. } | Route::Element(_, inner) | Route::Segment(_, inner) => {
            variables(inner)
        }
    }
}

fn tuple(numbers: BTreeSet<usize>) -> TokenStream {
    let names = numbers
        .into_iter()
        .map(|number| format_ident!("__moved{number}", span = Span::mixed_site()));
    code!((#(#names,)*))
}

fn fresh(count: &mut usize, span: Span) -> Ident {
    *count += 1;
    format_ident!("__part{count}", span = generated_at(span))
}

/// An expression for the tuple of the route's variables. `from` is a value, or the elements of a slice.
fn moved(route: &Route, from: &TokenStream, count: &mut usize) -> TokenStream {
    let all = tuple(variables(route));
    let bind = |route: &Route, from: &TokenStream, count: &mut usize| {
        let (names, moved) = (tuple(variables(route)), moved(route, from, count));
        code!(let #names = #moved;)
    };
    match route {
        Route::Variable(_) => code!((#from,)),
        Route::Fields { path, layout, fields, span } => {
            let parts: Vec<_> = fields.iter().map(|_| fresh(count, *span)).collect();
            let pattern = action::fields(path.as_ref(), layout, &parts, *span);
            let inner: TokenStream = fields
                .iter()
                .zip(&parts)
                .filter_map(|(field, part)| Some(bind(field.as_ref()?, &code!(#part), count)))
                .collect();
            code_at!(*span=> {
                let __whole = #from;
                let __m::Some(#pattern) = __m::Some(__m::probe::unboxing(&__whole).unbox(__whole)) else { __m::unreachable!() };
                #inner
                #all
            })
        }
        Route::Alternatives(routes) => {
            let branches = routes.iter().map(|(number, route)| {
                let (note, moved) = (note(*number), moved(route, from, count));
                code!(if let __m::Some(()) = #note { #moved } else)
            });
            code!(#(#branches)* { __m::unreachable!() })
        }
        Route::Slice { note: number, parts, span } => {
            let (note, elements) = (note(*number), fresh(count, *span));
            let parts = moved(parts, &code!(#elements), count);
            code_at!(*span=> { let mut #elements = __m::Elements::new(#from, #note); #parts })
        }
        Route::Both(first, second) => {
            let (first, second) = (bind(first, from, count), bind(second, from, count));
            code!({ #first #second #all })
        }
        Route::Element(number, inner) | Route::Segment(number, inner) => {
            let (note, part) = (note(*number), fresh(count, Span::call_site()));
            let method =
                if let Route::Element(..) = route { code!(element) } else { code!(segment) };
            let inner = moved(inner, &code!(#part), count);
            code!({ let #part = #from.#method(#note); #inner })
        }
    }
}
