//! The methods of a derived matcher.

use proc_macro2::{Ident, TokenStream};

use super::field::{Field, Matcher, Shape};
use super::input::{Input, Variant};

pub fn all(input: &Input) -> TokenStream {
    let Input { matcher, own_type, variants, .. } = input;
    let methods =
        variants.iter().flat_map(|variant| [constructor(input, variant), builder(input, variant)]);
    let anywhere = variants.iter().all(|variant| variant.constructor != "anywhere").then(|| {
        let signature =
            signature(input, &code!(anywhere), &code!(__m::Subterms<'__t, Self, #own_type>));
        code! {
            /// The constructor `anywhere(p)`: the target and each subterm, in pre-order.
            #signature { __m::Subterms::new(self, __target) }
        }
    });
    code!(impl #matcher { #(#methods)* #anywhere })
}

fn signature(input: &Input, name: &TokenStream, ways: &TokenStream) -> TokenStream {
    let (own_type, parameters) = (&input.own_type, input.parameters());
    let clause = &input.generics.where_clause;
    code! {
        #[inline]
        pub fn #name<'__t, #(#parameters),*>(self, __target: &'__t #own_type) -> #ways #clause
    }
}

/// An atom as a type and as a value.
fn atom(
    Matcher { value, kind }: &Matcher,
    target_type: &TokenStream,
    target: &TokenStream,
) -> (TokenStream, TokenStream) {
    (code!((#kind, #target_type)), code!((#value, { let __part: #target_type = #target; __part })))
}

fn constructor(input: &Input, variant: &Variant) -> TokenStream {
    let (own_type, matcher) = (&input.own_type, &input.matcher);
    let parts = variant.variables("field");
    let under = |matcher: &Matcher, Field { target, .. }: &Field, part: &Ident| {
        atom(matcher, &code!(&'__t #target), &code!(#part))
    };
    let is_vec = variant.fields.len() == 1;
    let Variant { is_associative, is_commutative, .. } = *variant;
    let is_direct = matches!(variant.fields.first().and_then(Field::plain_shape), Some(Shape::Vec(element)) if matches!(**element, Shape::Term));

    let atoms = if is_associative
        || (is_commutative && is_vec && variant.has_own_operands() && !is_direct)
    {
        let outer = if is_commutative { code!(Multiset) } else { code!(List) };
        let direct = if is_direct { code!(__m::Some(&#(#parts)*[..])) } else { code!(__m::None) };
        let view = code!(__r::View<&'__t [#own_type]>);
        vec![atom(
            &Matcher::unit(code!(#matcher)).within(&outer),
            &view,
            &code!(__m::operands(__target, #direct)),
        )]
    } else if is_commutative && is_vec {
        vec![under(&variant.fields[0].unordered(matcher), &variant.fields[0], &parts[0])]
    } else {
        variant
            .fields
            .iter()
            .zip(&parts)
            .map(|(field, part)| under(&field.matcher, field, part))
            .collect()
    };
    let (kinds, values): (Vec<_>, Vec<_>) = atoms.into_iter().unzip();
    let way = code!((#(#kinds,)*));
    let (ways, found, given) = match values.as_slice() {
        [left, right] if is_commutative => (
            code!(__m::Pair<#way>),
            code!([(#left, #right), (#right, #left)]),
            code!(__m::Pair::new(__found)),
        ),
        _ => (code!(__m::Option<#way>), code!((#(#values,)*)), code!(__found)),
    };
    let (name, pattern) = (&variant.constructor, variant.with(&parts));
    let (signature, doc) = (
        signature(input, &code!(#name), &ways),
        format!("The constructor for `{}`.", variant.name),
    );
    code! {
        #[doc = #doc]
        #signature {
            let __found = match __target { #pattern => __m::Some(#found), _ => __m::None };
            #given
        }
    }
}

/// A field of this shape that holds the one term.
fn wrapped(shape: Option<&Shape>, term: TokenStream) -> TokenStream {
    match shape {
        Some(Shape::Pointer(inner)) => {
            let inner = wrapped(Some(inner), term);
            code!(__m::wrap(#inner))
        }
        _ => term,
    }
}

fn builder(input: &Input, variant: &Variant) -> TokenStream {
    let Some(name) = variant.builder() else { return TokenStream::new() };
    let build = match variant.fields.as_slice() {
        [Field { shape: Some(Shape::Vec(element)), .. }] => {
            let element = wrapped(Some(element), code!(__term));
            let terms =
                code!(__m::Iterator::map(__m::IntoIterator::into_iter(__terms), |__term| #element));
            let node = variant.with(&[code!(__m::Iterator::collect(#terms))]);
            code!(__m::build_vec(__operands, |__terms| #node))
        }
        pair => {
            let terms = variant.variables("term");
            let parts: Vec<_> = pair
                .iter()
                .zip(&terms)
                .map(|(field, term)| wrapped(field.shape.as_ref(), code!(#term)))
                .collect();
            let node = variant.with(&parts);
            code!(__m::build_pairs(__operands, |#(#terms),*| #node))
        }
    };
    let (own_type, parameters, clause) =
        (&input.own_type, input.parameters(), &input.generics.where_clause);
    let doc = format!(
        "Builds a `{}` from terms, or from references to them such as a bound rest. \
         One operand is given back as it is, and none gives `None`.",
        variant.name
    );
    code! {
        #[doc = #doc]
        pub fn #name<#(#parameters),*>(
            __operands: impl __m::IntoIterator<Item: __m::Operand<#own_type>>,
        ) -> __m::Option<#own_type> #clause {
            #build
        }
    }
}
