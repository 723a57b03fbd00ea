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
            shape.visit(false, &code!(let __part = &**__part;), &|_| code!(__visit(*__part);))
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
    let has_positions = input.has_positions();
    let (methods, members) = if has_positions {
        (by_position(variants), code!())
    } else {
        (through_members(input), members(input))
    };
    code! {
        #[automatically_derived]
        impl<#(#parameters),*> __r::Term for #own_type where #bounds {
            const HAS_POSITIONS: __m::bool = #has_positions;

            #head
            #methods
        }

        #members
    }
}

fn by_position(variants: &[Variant]) -> TokenStream {
    let children = each_field(variants, |shape| {
        shape.visit(false, &code!(let __part = &**__part;), &|_| code!(__visit(__part);))
    });
    let [child, child_mut] =
        [false, true].map(|is_mutable| each_field(variants, |shape| select(shape, is_mutable)));
    code! {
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
        fn child_mut(&mut self, mut __position: __m::usize) -> __m::Option<&mut Self>
        where
            for<'__x> Self: __m::Clone,
        {
            #child_mut
            __m::None
        }
    }
}

fn through_members(Input { family, .. }: &Input) -> TokenStream {
    let (selector, node) = (family.selector(family.own), family.inject(family.own, code!(self)));
    let [any, any_mut] = [code!(&'__t), code!(&'__t mut)].map(|reference| family.any(&reference));
    let borrowed = family.any(&code!(&));
    code! {
        #[inline]
        fn children<'__t>(&'__t self, __visit: &mut impl ::core::ops::FnMut(&'__t Self)) {
            __m::nearest::<#selector, #any>(#node, __visit);
        }

        fn shares_subterms(&self) -> __m::bool {
            __m::nearest::<#selector, #borrowed>(#node, &mut |_| {})
        }

        fn children_mut<'__t>(&'__t mut self, __visit: &mut impl ::core::ops::FnMut(&'__t mut Self)) {
            __m::nearest::<#selector, #any_mut>(#node, __visit);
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
            each_field(variants, |shape| shape.visit(is_mutable, &pointer, &term)),
        );
        code! {
            #[automatically_derived]
            impl<'__t, #(#parameters),*> __m::Member<#any> for #reference #own_type where #bounds {
                #[inline]
                fn expand(self, __visit: &mut impl ::core::ops::FnMut(#any)) -> __m::bool {
                    let mut __is_shared = false;
                    #fields
                    __is_shared
                }
            }
        }
    };
    let shared = code!(__is_shared |= __m::Owner::is_shared(__part); let __part = &**__part;);
    let unique = code!(let __part = __m::probe::unsharing(&*__part).unshare(__part););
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
            code!(let (__part, __is_shared) = (&**__part, __is_shared || __m::Owner::is_shared(__part)); #inner)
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
            let visit =
                shape.visit(false, &code!(let __part = &**__part;), &|_| code!(__visit(__part);));
            code!({ let mut __count = 0; let mut __visit = |_: &Self| __count += 1; #visit __count })
        }
    }
}
