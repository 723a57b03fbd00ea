//! The traits through which the runtime walks and changes a term.

use proc_macro2::TokenStream;

use super::input::Input;
use super::shape::Shape;
use super::variant::Variant;

pub fn impls(input: &Input) -> TokenStream {
    let (Input { own_type, variants, family, .. }, parameters, bounds) =
        (input, input.parameters(), input.bounds());
    let heads = variants.iter().enumerate().map(|(position, variant)| head(position, variant));
    let head = code! {
        #[inline]
        fn head(&self) -> __m::Head {
            match *self { #(#heads,)* }
        }
    };
    if let Some(id) = &family.id {
        let children = each_field(variants, |shape| {
            shape.visit(false, &|_| code!(let __part = &**__part;), &|_| code!(__visit(*__part);))
        });
        return code! {
            #[automatically_derived]
            impl<#(#parameters),*> __m::Stored for #own_type where #bounds {
                type Id = #id;

                #head

                #[inline]
                fn children(&self, __visit: &mut impl ::core::ops::FnMut(#id)) {
                    #children
                }
            }
        };
    }
    let (has_positions, has_associative) =
        (input.has_positions(), variants.iter().any(|variant| variant.is_associative));
    let (leaves, kindred, for_rules) =
        (super::leaves::methods(input), kindred(input), for_rules(input));
    let (methods, members) = if has_positions {
        (by_position(variants), code!())
    } else {
        (through_members(input), members(input))
    };
    code! {
        #[automatically_derived]
        impl<#(#parameters),*> __r::Term for #own_type where #bounds {
            const HAS_POSITIONS: __m::bool = #has_positions;
            const HAS_ASSOCIATIVE: __m::bool = #has_associative;
            #for_rules

            #head
            #methods
            #leaves
        }

        #kindred

        #members
    }
}

/// Statements that keep track of the pointers on the way to a subterm.
fn passing(is_last: bool) -> TokenStream {
    let counter = is_last.then(|| code!(let __counter = __m::Last::counter(__part);));
    code!(#counter let (__part, __is_shared) = (&**__part, __is_shared || __m::Owner::is_shared(__part));)
}

fn link() -> TokenStream {
    code!(__m::Link { node: __part, counter: __counter, is_shared: __is_shared })
}

/// What the shortcuts of `rules!` ask.
fn for_rules(input @ Input { variants, .. }: &Input) -> TokenStream {
    let has_unit = variants.iter().any(|variant| variant.fields.len() + variant.ignored.len() == 0);
    let has_ignored =
        input.family.is_declared || variants.iter().any(|variant| !variant.ignored.is_empty());
    let has_with = input.family.is_declared
        || variants.iter().flat_map(|variant| &variant.fields).any(|field| field.has_with);
    let (mut names, mut arguments, mut operands, link) = (code!(), code!(), code!(), link());
    let mut fixed = code!();
    for (number, variant) in variants.iter().enumerate() {
        let (name, path) = (crate::tokens::hashed(&variant.constructor), &variant.path);
        names.extend(code!(#name => __m::Some(#number),));
        for (at, field) in variant.fields.iter().enumerate().filter(|_| input.has_positions()) {
            let (member, is_fixed) = (
                &field.member,
                !(variant.is_commutative || variant.swap.is_some() || field.has_with),
            );
            match (field.shape.as_ref(), variant.is_associative) {
                (Some(shape), false) if shape.is_single() => {
                    let found = shape.visit(false, &passing, &|_| code!(return __m::Some(#link);));
                    let before =
                        variant.fields[..at].iter().filter_map(|field| field.shape.as_ref());
                    let position = before.clone().count();
                    if is_fixed && before.clone().all(Shape::is_single) {
                        fixed.extend(code!((#name, #at) => __m::Some(#position),));
                    }
                    arguments.extend(code!((#name, #at) => if let #path { #member: __part, .. } = self { #found },));
                }
                (Some(Shape::Vec(element)), true) if matches!(**element, Shape::Term(_)) => {
                    operands.extend(code!(#path { #member: __part, .. } => __m::Some(__part),));
                }
                _ => {}
            }
        }
    }
    code! {
        const HAS_UNIT: __m::bool = #has_unit;
        const HAS_IGNORED: __m::bool = #has_ignored;
        const HAS_WITH: __m::bool = #has_with;

        #[inline]
        fn variant_named(__name: ::core::primitive::u64) -> __m::Option<__m::usize> {
            match __name { #names _ => __m::None }
        }

        #[inline]
        fn argument(&self, __name: ::core::primitive::u64, __number: __m::usize) -> __m::Option<__m::Link<'_, Self>> {
            let (__is_shared, __counter) = (false, __m::Counter::<Self>::None);
            match (__name, __number) { #arguments _ => {} }
            __m::None
        }

        #[inline]
        fn position(__name: ::core::primitive::u64, __number: __m::usize) -> __m::Option<__m::usize> {
            match (__name, __number) { #fixed _ => __m::None }
        }

        #[inline]
        fn operands_mut(&mut self) -> __m::Option<&mut __m::Vec<Self>> {
            match self { #operands _ => __m::None }
        }
    }
}

fn by_position(variants: &[Variant]) -> TokenStream {
    let link = link();
    let term = |shape: &Shape| shape.visit(false, &passing, &|_| code!(__visit(#link);));
    let unique =
        |_| code!(for __part in __m::IntoIterator::into_iter(__m::Owner::if_unique(__part)));
    let links = each_field(variants, term);
    let children_mut =
        each_field(variants, |shape| shape.visit(true, &unique, &|_| code!(__visit(__part);)));
    let [child, child_mut] =
        [false, true].map(|is_mutable| each_field(variants, |shape| select(shape, is_mutable)));
    code! {
        #[inline]
        fn links<'__t>(&'__t self, __visit: &mut impl ::core::ops::FnMut(__m::Link<'__t, Self>)) {
            let (__is_shared, __counter) = (false, __m::Counter::<Self>::None);
            #links
        }

        #[inline]
        fn children_mut<'__t>(&'__t mut self, __visit: &mut impl ::core::ops::FnMut(&'__t mut Self)) {
            #children_mut
        }

        #[inline]
        fn child(&self, mut __position: __m::usize) -> __m::Option<__m::Link<'_, Self>> {
            let (__is_shared, __counter) = (false, __m::Counter::<Self>::None);
            #child
            __m::None
        }

        #[inline]
        fn child_mut(&mut self, mut __position: __m::usize) -> __m::Option<__m::Place<'_, Self>>
        where
            for<'__x> Self: __m::Clone,
        {
            #child_mut
            __m::None
        }
    }
}

/// How rules for each other member of the family get at their terms in this one.
fn kindred(input: &Input) -> TokenStream {
    let (Input { own_type, family, .. }, parameters, bounds) =
        (input, input.parameters(), input.bounds());
    let ([any, any_mut], node) = (
        [code!(&'__t), code!(&'__t mut)].map(|reference| family.any(&reference)),
        family.inject(family.own, code!(self)),
    );
    let others = family.members.iter().enumerate().filter(|(number, _)| *number != family.own);
    let kindred = |(number, member): (usize, &super::family::Member)| {
        let (kind, selector) = (&member.kind, family.selector(number));
        code! {
            #[automatically_derived]
            impl<#(#parameters),*> __m::Kindred<#kind> for #own_type where #bounds {
                fn nearest<'__t>(&'__t self, __visit: &mut impl ::core::ops::FnMut(&'__t #kind)) where #kind: '__t {
                    __m::nearest::<#selector, #any>(#node, 1, __visit);
                }

                fn nearest_mut<'__t>(&'__t mut self, __visit: &mut impl ::core::ops::FnMut(&'__t mut #kind)) where #kind: '__t {
                    __m::nearest::<#selector, #any_mut>(#node, <__m::usize>::MAX, __visit);
                }

                fn map(self, __change: &mut impl ::core::ops::FnMut(#kind) -> #kind) -> Self where for<'__x> #kind: __m::Clone {
                    __m::map_nearest(self, __change)
                }
            }
        }
    };
    others.flat_map(kindred).collect()
}

fn through_members(Input { family, .. }: &Input) -> TokenStream {
    let (selector, node) = (family.selector(family.own), family.inject(family.own, code!(self)));
    let [any, any_mut] = [code!(&'__t), code!(&'__t mut)].map(|reference| family.any(&reference));
    let borrowed = family.any(&code!(&));
    code! {
        #[inline]
        fn children<'__t>(&'__t self, __visit: &mut impl ::core::ops::FnMut(&'__t Self)) {
            __m::nearest::<#selector, #any>(#node, 1, __visit);
        }

        fn children_within<'__t>(&'__t mut self, __owners: __m::usize, __visit: &mut impl ::core::ops::FnMut(&'__t mut Self)) {
            __m::nearest::<#selector, #any_mut>(#node, __owners, __visit);
        }

        fn shares_subterms(&self) -> __m::bool {
            __m::nearest::<#selector, #borrowed>(#node, 1, &mut |_| {})
        }

        fn children_mut<'__t>(&'__t mut self, __visit: &mut impl ::core::ops::FnMut(&'__t mut Self)) {
            __m::nearest::<#selector, #any_mut>(#node, <__m::usize>::MAX, __visit);
        }
    }
}

/// What each kind of reference to the type holds of its family.
fn members(input: &Input) -> TokenStream {
    let (Input { own_type, variants, family, .. }, parameters, bounds) =
        (input, input.parameters(), input.bounds());
    let term = |member| {
        let any = family.inject(member, code!(__part));
        code!(__visit(#any);)
    };
    let member = |(reference, pointer, is_mutable): (TokenStream, TokenStream, bool)| {
        let (any, fields) = (
            family.any(&reference),
            each_field(variants, |shape| shape.visit(is_mutable, &|_| pointer.clone(), &term)),
        );
        code! {
            #[automatically_derived]
            impl<'__t, #(#parameters),*> __m::Member<#any> for #reference #own_type where #bounds {
                #[inline]
                fn expand(self, __owners: __m::usize, __visit: &mut impl ::core::ops::FnMut(#any)) -> __m::bool {
                    let mut __is_shared = false;
                    #fields
                    __is_shared
                }
            }
        }
    };
    let shared = code!(__is_shared |= __m::Owner::is_shared(__part); let __part = &**__part;);
    let unique = code! {
        let __part = if __m::Owner::owners(&*__part) <= __owners { __m::Some(__m::probe::unsharing(&*__part).unshare(__part)) } else { __m::None };
        for __part in __m::IntoIterator::into_iter(__part)
    };
    [(code!(&'__t), shared, false), (code!(&'__t mut), unique, true)]
        .into_iter()
        .flat_map(member)
        .collect()
}

fn head(position: usize, variant: &Variant) -> TokenStream {
    let (path, is_associative) = (&variant.path, variant.is_associative);
    let is_commutative = variant.is_commutative && variant.has_own_operands;
    code!(#path { .. } => __m::Head { variant: #position, is_associative: #is_associative, is_commutative: #is_commutative })
}

/// A `match` that runs the code for each field with terms, which finds it in `__part`.
fn each_field(variants: &[Variant], code_for: impl Fn(&Shape) -> TokenStream) -> TokenStream {
    let arms = variants
        .iter()
        .filter(|variant| variant.fields.iter().any(|field| field.shape.is_some()))
        .map(|variant| {
            let parts = variant.variables("field");
            let statements = variant.fields.iter().zip(&parts).filter_map(|(field, part)| {
                let statement = code_for(field.shape.as_ref()?);
                Some(code!({ let __part = #part; #statement }))
            });
            let pattern = variant.pattern(&parts);
            code!(#pattern => { #(#statements)* })
        });
    code!(match self { #(#arms)* _ => {} })
}

/// Returns the term at `__position`, or counts that down by the terms passed.
fn select(shape: &Shape, is_mutable: bool) -> TokenStream {
    match shape {
        Shape::Term(_) => {
            let found = if is_mutable { code!(__m::Place::Plain(__part)) } else { link() };
            code!(if __position == 0 { return __m::Some(#found); } __position -= 1;)
        }
        Shape::Pointer(inner) if is_mutable && matches!(**inner, Shape::Term(_)) => {
            code!(if __position == 0 { return __m::Some(__m::Last::place(__part)); } __position -= 1;)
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
            let (pointer, inner) =
                (passing(matches!(**inner, Shape::Term(_))), select(inner, false));
            code!(#pointer #inner)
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
        // A term with one of these has no positions.
        Shape::Sequence(_) | Shape::Tuple(_) | Shape::Map { .. } => code!(),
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
            let visit = shape.visit(
                false,
                &|_| code!(let __part = &**__part;),
                &|_| code!(__visit(__part);),
            );
            code!({ let mut __count = 0; let mut __visit = |_: &Self| __count += 1; #visit __count })
        }
    }
}
