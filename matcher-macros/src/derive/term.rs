//! The traits through which the runtime walks, changes and compares a term.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;

use super::field::{Field, Matcher, Shape};
use super::input::{Input, Variant};

pub fn impls(input: &Input) -> TokenStream {
    let Input { matcher, own_type, variants, generics, .. } = input;
    let parameters = input.parameters();
    let bounds: Vec<_> =
        generics.where_clause.iter().flat_map(|clause| &clause.predicates).collect();
    let heads = variants.iter().enumerate().map(|(position, variant)| head(position, variant));
    let children = each_field(variants, visit);
    let child = each_field(variants, |shape| select(shape, false));
    let children_mut = each_field(variants, |shape| select(shape, true));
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
            fn child(&self, mut __position: __m::usize) -> __m::Option<(&Self, __m::bool)> {
                let __is_shared = false;
                #child
                __m::None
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
            fn zip<'__t>(&'__t self, __other: &'__t Self, __judge: &mut __m::Judge<'__t>) -> __m::bool {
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

            const DESCENDS: __m::bool = true;

            #[inline]
            fn judged<'__t>(
                _: impl __m::Make<Self> + '__t,
                __target: &'__t __T,
                __value: &'__t __V,
                __judge: &mut __m::Judge<'__t>,
            ) -> __m::bool
            where
                Self: '__t,
            {
                __m::judge_terms(__m::AsTerm::as_term(__target), __m::AsTerm::as_term(__value), __judge)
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
fn select(shape: &Shape, is_mutable: bool) -> TokenStream {
    match shape {
        Shape::Term => {
            let found = if is_mutable { code!(__part) } else { code!((__part, __is_shared)) };
            code!(if __position == 0 { return __m::Some(#found); } __position -= 1;)
        }
        // A pointer that is only passed stays shared.
        Shape::Pointer(inner) if is_mutable => {
            let (count, inner) = (count(shape), select(inner, true));
            code! {
                let __count: __m::usize = { let __part = &*__part; #count };
                if __position < __count {
                    let __part = __m::Unshare::unshare(__part);
                    #inner
                } else {
                    __position -= __count;
                }
            }
        }
        Shape::Pointer(inner) => {
            let inner = select(inner, false);
            code!(let (__part, __is_shared) = (&**__part, __is_shared || __m::Unshare::is_shared(__part)); #inner)
        }
        Shape::Vec(element) if element.is_single() => {
            let (element, mutability) =
                (select(element, is_mutable), is_mutable.then(|| code!(mut)));
            code! {
                let __passed = ::core::cmp::min(__position, __part.len());
                __position -= __passed;
                for __part in &#mutability __part[__passed..] { #element }
            }
        }
        Shape::Vec(inner) | Shape::Option(inner) => {
            let inner = select(inner, is_mutable);
            code!(for __part in __m::IntoIterator::into_iter(__part) { #inner })
        }
    }
}

/// How many terms `__part` holds.
fn count(shape: &Shape) -> TokenStream {
    match shape {
        _ if shape.is_single() => code!(1),
        Shape::Pointer(inner) => {
            let inner = count(inner);
            code!({ let __part = &**__part; #inner })
        }
        Shape::Vec(element) if element.is_single() => code!(__part.len()),
        _ => {
            let visit = visit(shape);
            code!({ let mut __count = 0; let mut __visit = |_: &Self| __count += 1; #visit __count })
        }
    }
}

fn zip_terms(shape: &Shape) -> TokenStream {
    match shape {
        Shape::Term => code!(__m::judge_terms(__left, __right, __judge)),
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
    let mut by_matcher = |matcher: &Matcher,
                          Field { target, .. }: &Field,
                          left: &dyn ToTokens,
                          right: &dyn ToTokens| {
        let Matcher { value, kind } = matcher;
        if matcher.may_recurse() {
            // The exact bound would be circular.
            let parameters = input.generics.type_params().map(|parameter| &parameter.ident);
            bounds.extend(parameters.map(|parameter| code!(#parameter: ::core::cmp::PartialEq)));
        } else {
            bounds.push(code!(#kind: __r::Equals<#target>));
        }
        code!(<#kind as __r::Equals<#target>>::judged(|| #value, #left, #right, __judge))
    };
    let (left, right) = (variant.variables("left"), variant.variables("right"));
    let test = match variant.fields.as_slice() {
        [operands] if has_laws => {
            by_matcher(&operands.unordered(&input.matcher), operands, &left[0], &right[0])
        }
        [field @ Field { target, .. }, _] if has_laws => {
            let test = by_matcher(
                &field.matcher,
                field,
                &code!(__lefts[__left]),
                &code!(__rights[__right]),
            );
            code!({
                let __lefts: [&#target; 2] = [#(#left),*];
                let __rights: [&#target; 2] = [#(#right),*];
                __judge.pair_off(__m::Pairing::OneToOne, (2, 2), move |__left, __right, __judge| #test)
            })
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
