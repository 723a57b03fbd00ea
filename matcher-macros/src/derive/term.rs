//! The traits through which the runtime walks, changes and compares a term.

use proc_macro2::TokenStream;
use syn::ext::IdentExt;

use super::field::{Field, Matcher, Shape};
use super::input::{Input, Variant};

pub fn impls(input: &Input) -> TokenStream {
    let Input { matcher, own_type, variants, generics, .. } = input;
    let parameters = input.parameters();
    let bounds: Vec<_> =
        generics.where_clause.iter().flat_map(|clause| &clause.predicates).collect();
    let heads = variants.iter().enumerate().map(|(position, variant)| head(position, variant));
    let (children, children_mut) = (each_field(variants, visit), each_field(variants, select));
    let constructors = variants.iter().map(|variant| variant.constructor.unraw().to_string());
    let mut equalities = Vec::new();
    let zips: Vec<_> =
        variants.iter().map(|variant| zip(input, variant, &mut equalities)).collect();
    code! {
        #[automatically_derived]
        impl<#(#parameters),*> __r::Term for #own_type where #(#bounds),* {
            #[inline]
            fn head(&self) -> __m::Head {
                match *self { #(#heads,)* }
            }

            #[inline]
            fn children<'__t>(&'__t self, __visit: &mut impl ::core::ops::FnMut(&'__t Self)) {
                #children
            }

            #[inline]
            fn child_mut(&mut self, mut __position: ::core::primitive::usize) -> __m::Option<&mut Self>
            where
                for<'__x> Self: __m::Clone,
            {
                #children_mut
                __m::None
            }
        }

        // With `for<>`, a field without equality is an error only where `#v` is used.
        #[automatically_derived]
        impl<#(#parameters),*> __m::Zip for #own_type where #(#bounds,)* #(for<'__x> #equalities),* {
            #[inline]
            fn zip<'__t>(
                &'__t self,
                __other: &'__t Self,
                __equal: &mut impl ::core::ops::FnMut(&'__t Self, &'__t Self) -> __m::bool,
            ) -> __m::bool {
                match (self, __other) { #(#zips)* _ => false }
            }
        }

        #[automatically_derived]
        impl<#(#parameters),*> __m::AsTerm for #own_type where #(#bounds),* {
            type Term = Self;
            type Matcher = #matcher;

            #[inline]
            fn as_term(&self) -> &Self {
                self
            }
        }

        #[automatically_derived]
        impl<__T> __m::OwnConstructors<__T> for #matcher {
            const NAMES: &'static [::core::primitive::u64] = &[#(__m::name(#constructors)),*];
        }

        #[automatically_derived]
        impl<__T, __V> __r::Equals<__T, __V> for #matcher
        where
            __T: __m::AsTerm<Matcher = #matcher, Term: __m::Zip>,
            __V: __m::AsTerm<Term = __T::Term>,
        {
            #[inline]
            fn equals(&self, __target: &__T, __value: &__V) -> __m::bool {
                __m::equal_terms(__m::AsTerm::as_term(__target), __m::AsTerm::as_term(__value))
            }
        }

        #[automatically_derived]
        impl<'__t, __T: __m::AsTerm> __r::Bind<&'__t __T> for #matcher {
            type Bound = &'__t __T::Term;

            #[inline]
            fn bind(&self, __target: &'__t __T) -> Self::Bound {
                <__T as __m::AsTerm>::as_term(__target)
            }
        }
    }
}

fn head(position: usize, variant: &Variant) -> TokenStream {
    let (path, is_associative) = (&variant.path, variant.is_associative);
    let is_commutative = variant.is_commutative && variant.has_own_operands();
    code!(#path { .. } => __m::Head { variant: #position, is_associative: #is_associative, is_commutative: #is_commutative })
}

/// A `match` that runs the code for each field with terms, which finds it in `__part`.
fn each_field(variants: &[Variant], code_for: fn(&Shape) -> TokenStream) -> TokenStream {
    let arms = variants.iter().map(|variant| {
        let parts = variant.variables("field");
        let statements = variant.fields.iter().zip(&parts).filter_map(|(field, part)| {
            let statement = code_for(field.shape.as_ref()?);
            Some(code!({ let __part = #part; #statement }))
        });
        let pattern = variant.with(&parts);
        code!(#pattern => { #(#statements)* })
    });
    code!(match self { #(#arms)* _ => {} })
}

fn visit(shape: &Shape) -> TokenStream {
    match shape {
        Shape::Term => code!(__visit(__part);),
        Shape::Pointer(inner) => {
            let inner = visit(inner);
            code!(let __part = &**__part; #inner)
        }
        Shape::Vec(inner) | Shape::Option(inner) => {
            let inner = visit(inner);
            code!(for __part in __m::IntoIterator::into_iter(__part) { #inner })
        }
    }
}

/// Returns the term at `__position`, or counts that down by the terms passed.
fn select(shape: &Shape) -> TokenStream {
    match shape {
        Shape::Term => code!(if __position == 0 { return __m::Some(__part); } __position -= 1;),
        Shape::Pointer(inner) => {
            let inner = select(inner);
            code!(let __part = __m::Unshare::unshare(__part); #inner)
        }
        Shape::Vec(element) if element.is_single() => {
            let element = select(element);
            code! {
                let __passed = ::core::cmp::min(__position, __part.len());
                __position -= __passed;
                for __part in &mut __part[__passed..] { #element }
            }
        }
        Shape::Vec(inner) | Shape::Option(inner) => {
            let inner = select(inner);
            code!(for __part in __m::IntoIterator::into_iter(__part) { #inner })
        }
    }
}

fn zip_terms(shape: &Shape) -> TokenStream {
    match shape {
        Shape::Term => code!(__equal(__left, __right)),
        Shape::Pointer(inner) => {
            let inner = zip_terms(inner);
            code!({ let (__left, __right) = (&**__left, &**__right); #inner })
        }
        Shape::Vec(inner) | Shape::Option(inner) => {
            let inner = zip_terms(inner);
            code!(__m::zip_all(__left.iter(), __right.iter(), |__left, __right| #inner))
        }
    }
}

/// The arm that compares two nodes of this variant. Adds the bounds that it needs.
fn zip(input: &Input, variant: &Variant, bounds: &mut Vec<TokenStream>) -> TokenStream {
    let has_laws = variant.is_associative || variant.is_commutative;
    if has_laws && variant.has_own_operands() {
        return TokenStream::new();
    }
    let mut by_matcher = |matcher: &Matcher, Field { target, .. }: &Field, left, right| {
        let Matcher { value, kind } = matcher;
        if matcher.may_recurse() {
            // The exact bound would be circular.
            let parameters = input.generics.type_params().map(|parameter| &parameter.ident);
            bounds.extend(parameters.map(|parameter| code!(#parameter: ::core::cmp::PartialEq)));
        } else {
            bounds.push(code!(#kind: __r::Equals<#target>));
        }
        code!(<#kind as __r::Equals<#target>>::equals(&#value, #left, #right))
    };
    let (left, right) = (variant.variables("left"), variant.variables("right"));
    let test = match variant.fields.as_slice() {
        [operands] if has_laws => {
            by_matcher(&operands.unordered(&input.matcher), operands, &left[0], &right[0])
        }
        [field, _] if has_laws => {
            let [a, b, c, d] = [(0, 0), (1, 1), (0, 1), (1, 0)].map(|(ours, theirs)| {
                by_matcher(&field.matcher, field, &left[ours], &right[theirs])
            });
            code!((#a && #b) || (#c && #d))
        }
        fields => {
            let tests = fields.iter().zip(left.iter().zip(&right)).map(|(field, (left, right))| {
                field.plain_shape().map(zip_terms).map_or_else(
                    || by_matcher(&field.matcher, field, left, right),
                    |test| code!({ let (__left, __right) = (#left, #right); #test }),
                )
            });
            code!(true #(&& #tests)*)
        }
    };
    let (left, right) = (variant.with(&left), variant.with(&right));
    code!((#left, #right) => #test,)
}
