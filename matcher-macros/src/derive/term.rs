//! The traits through which the runtime walks and changes a term.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::Type;
use syn::spanned::Spanned;

use super::field::Field;
use super::input::Input;
use super::makers::field_of_operands;
use super::shape::Shape;
use super::variant::Variant;
use crate::tokens::hashed;

pub fn impls(input: &Input) -> TokenStream {
    let Input { own_type, variants, family, parameters, bounds, .. } = input;
    let head = head(variants);
    if let Some(id) = &family.id {
        let children =
            each_field(variants, |shape| shape.read(&|_| code!(__visit(*__part);)), |_, _| code!());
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
    let (facts, shapes, spare) = (facts(input), shape_facts(input), super::leaves::spare(input));
    let (term, member, expansion) =
        (term(input), member(input), family.is_declared.then(|| expansion(input)));
    code! {
        #[automatically_derived]
        impl<#(#parameters),*> __m::Variants for #own_type where #bounds { #head #facts #shapes #spare }

        #term #member #expansion
    }
}

/// Its laws follow from the variant's number, so that the optimiser makes no jump of it.
fn head(variants: &[Variant]) -> TokenStream {
    let (paths, numbers) = (variants.iter().map(|variant| &variant.path), 0..variants.len());
    let is_one_that = |holds: fn(&Variant) -> bool| {
        let numbers = (0..variants.len()).filter(|&number| holds(&variants[number]));
        code!(match __variant { #(#numbers => true,)* _ => false })
    };
    let has_operands = is_one_that(Variant::has_operands);
    let is_associative = is_one_that(|variant| variant.is_associative);
    let is_commutative = is_one_that(|variant| variant.is_commutative && variant.has_own_operands);
    let is_binary = is_one_that(|variant| variant.has_own_operands && variant.fields.len() == 2);
    code! {
        #[inline]
        fn head(&self) -> __m::Head {
            let __variant: __m::usize = match self { #(#paths { .. } => #numbers,)* _ => 0 };
            __m::Head { variant: __variant, has_operands: #has_operands, is_associative: #is_associative, is_commutative: #is_commutative, is_binary: #is_binary }
        }
    }
}

/// The constants that a part has too.
pub fn shape_facts(input: &Input) -> TokenStream {
    let (fields, parts) =
        (|| input.variants.iter().flat_map(|variant| &variant.fields), input.parts());
    let has_lists = fields().flat_map(|field| &field.shape).any(Shape::has_pointer_to_several);
    let has_with = fields().any(|field| field.has_with && field.shape.is_some());
    code! {
        const HAS_COUNTED_LISTS: __m::bool = #has_lists #(| <#parts as __m::Part>::HAS_COUNTED_LISTS)*;
        const HAS_WITH: __m::bool = #has_with #(| <#parts as __m::Part>::HAS_WITH)*;
    }
}

/// The other items of `Variants`.
fn facts(Input { variants, family, .. }: &Input) -> TokenStream {
    let (own, has_associative) =
        (family.own, variants.iter().any(|variant| variant.is_associative));
    let has_operands = variants.iter().any(Variant::has_operands);
    let has_plain_spare = variants.iter().any(Variant::is_plain);
    let names = variants.iter().map(|variant| hashed(&variant.constructor));
    let numbers = 0..variants.len();
    code! {
        const NUMBER: __m::usize = #own;
        const HAS_ASSOCIATIVE: __m::bool = #has_associative;
        const HAS_OPERANDS: __m::bool = #has_operands;
        const HAS_PLAIN_SPARE: __m::bool = #has_plain_spare;

        #[inline]
        fn variant_named(__name: ::core::primitive::u64) -> __m::Option<__m::usize> {
            match __name { #(#names => __m::Some(#numbers),)* _ => __m::None }
        }

        fn try_clone(&self) -> __m::Option<Self> {
            __m::probe::cloning(self).try_clone(self)
        }
    }
}

fn term(input: &Input) -> TokenStream {
    let Input { own_type, variants, family, parameters, bounds, .. } = input;
    let lists = variants.iter().filter(|variant| variant.has_operands()).map(|variant| {
        let fields = variant.variables("field");
        let (pattern, value) = (variant.pattern(&fields), field_of_operands(variant));
        match fields.as_slice() {
            [list] => code!(#pattern => __m::replace_operands(#list, __range, __operands),),
            _ => code!(#pattern => { let mut __operands = __m::IntoIterator::into_iter(__operands); #(*#fields = #value;)* }),
        }
    });
    let (members, size, arguments) = (family.tree(), family.members.len(), &input.arguments);
    let table =
        if family.is_declared { code!(__Table<#(#arguments,)* __C>) } else { code!(__C::Of<Self>) };
    code! {

        #[automatically_derived]
        impl<#(#parameters),*> __r::Term for #own_type where #bounds {
            type Table<__C: __m::Column> = #table;

            const FAMILY_HAS_WITH: __m::bool = <#members as __m::Members>::HAVE_WITH;
            const FAMILY_SIZE: __m::usize = #size;

            fn family_has_variant(__name: ::core::primitive::u64) -> __m::bool {
                <#members as __m::Members>::have_variant(__name)
            }

            fn set_operands(&mut self, __range: ::core::ops::Range<__m::usize>,  __operands: __m::Vec<__m::Handle<Self>>) where for<'__x> Self: __m::Clone {
                match self { #(#lists)* _ => {} }
            }
        }
    }
}

fn member(input: &Input) -> TokenStream {
    let Input { own_type, family, parameters, .. } = input;
    let mut bounds = input.bounds.clone();
    let (root, generic, entry) = match (family.is_declared, family.path(family.own)) {
        (false, _) => (code!(Self), code!(), code!(__table)),
        (true, path) => (
            code!(__R),
            code!(__R),
            code!(<__R as __m::Holds<#path, Self>>::entry_of::<__C>(__table)),
        ),
    };
    // Bounds on what its fields hold would be circular. These imply them.
    for (number, member) in
        family.members.iter().enumerate().filter(|(_, member)| family.is_declared && member.is_held)
    {
        let (path, kind) = (family.path(number), &member.kind);
        bounds.extend(code!(__R: __m::Holds<#path, #kind>,));
    }
    let subterms = subterms(input, &root, &code!(Self));
    code! {
        #[automatically_derived]
        #[allow(private_bounds)]
        impl<#(#parameters,)* #generic> __m::Member<#root> for #own_type where #bounds {
            #[inline]
            fn entry<__C: __m::Column>(__table: &mut <#root as __r::Term>::Table<__C>) -> &mut __C::Of<Self> {
                #entry
            }

            #subterms
        }
    }
}

/// The methods that visit the direct subterms of a node, or of a part of one.
pub fn subterms(
    input @ Input { variants, family, .. }: &Input,
    root: &TokenStream,
    node: &TokenStream,
) -> TokenStream {
    let of_part = |call: TokenStream, visitor: TokenStream| {
        move |part: &Type, reference: TokenStream| code!(<#part as __m::PartSubterms<#root, #node>>::#call(#reference, #visitor)?;)
    };
    let read = each_field(
        variants,
        |shape| reading(shape, family.own),
        of_part(code!(read_subterms), code!(__reader)),
    );
    let edit = match variants
        .iter()
        .flat_map(|variant| &variant.fields)
        .find(|field| field.is_borrowed)
    {
        // The compiler evaluates it only where the method is used.
        Some(field) => quote_spanned!(field.written.span()=> const {
            ::core::assert!(false, "a subterm behind a reference cannot be rewritten; hold it in a `Box` or an `Rc`")
        }),
        None => each_field(
            variants,
            |shape| editing(shape, family.own),
            of_part(code!(edit_subterms), code!(__editor)),
        ),
    };
    let arguments = arguments(input, root, node);
    code! {
        #arguments

        #[inline]
        fn read_subterms<'__t>(&'__t self, __reader: &mut impl __m::Reader<'__t, #root, #node>) -> __m::Flow {
            let __is_shared = false;
            #read
            __m::Continue(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        #[allow(clippy::assertions_on_constants)]
        fn edit_subterms<'__t>(&'__t mut self, __editor: &mut impl __m::Editor<'__t, #root, #node>) -> __m::Flow
        where
            for<'__x> #root: __m::Clone,
        {
            #edit;
            __m::Continue(())
        }
    }
}

/// The methods that give one argument of a constructor. A part has its fields under any name. Each `match` is on
/// one constant, so that only the arm which it selects is compiled.
fn arguments(input: &Input, root: &TokenStream, node: &TokenStream) -> TokenStream {
    let body = |method: TokenStream, follow: fn(bool) -> TokenStream| {
        let is_plain = |variant: &&Variant| !variant.is_associative && !variant.is_borrowed();
        let arms = input.variants.iter().filter(is_plain).map(|variant| {
            let (path, name) = (&variant.path, hashed(&variant.constructor));
            let name = if input.is_part { code!(_) } else { code!(#name) };
            if let Some((part, pattern, reference)) = variant.part() {
                return code!(#name => if let #pattern = self {
                    return <#part as __m::PartSubterms<#root, #node>>::#method::<__NAME, __NUMBER, __P>(#reference)
                },);
            }
            let fields = variant.fields.iter().enumerate().filter_map(|(at, Field { member, shape, .. })| {
                let follow = match shape.as_ref()? {
                    Shape::Term(_) => follow(false),
                    Shape::Pointer(inner) if matches!(**inner, Shape::Term(_)) => follow(true),
                    _ => return None,
                };
                Some(code!(#at => if let #path { #member: __part, .. } = self { return #follow },))
            });
            code!(#name => match __NUMBER { #(#fields)* _ => {} },)
        });
        code!(match __NAME { #(#arms)* _ => {} } __m::None)
    };
    let shared = body(code!(argument), |has_pointer| match has_pointer {
        true => code!(__P::follow(__m::Pointer::link(__part))),
        false => code!(__P::follow(__m::Link::Plain(__part))),
    });
    let unique = body(code!(argument_mut), |has_pointer| match has_pointer {
        true => code!(__P::follow_mut(__m::Pointer::if_unique(__part)?)),
        false => code!(__P::follow_mut(__part)),
    });
    let generics =
        code!(<const __NAME: ::core::primitive::u64, const __NUMBER: __m::usize, __P: __m::Hint>);
    code! {
        #[inline]
        fn argument #generics(&self) -> __m::Reached<'_, #root> { #shared }

        #[inline]
        fn argument_mut #generics(&mut self) -> __m::Option<&mut #root> { #unique }
    }
}

/// Statements that give each term in `__part` to `__reader`.
fn reading(shape: &Shape, own: usize) -> TokenStream {
    let read = |member, link| match member == own {
        true => code!(__m::Reader::read_own(__reader, #link, __is_shared)?;),
        false => code!(__m::Reader::read(__reader, #link, __is_shared)?;),
    };
    match shape {
        Shape::Term(member) => read(*member, code!(__m::Link::Plain(__part))),
        Shape::Pointer(inner) => match (&**inner, reading(inner, own)) {
            (Shape::Term(member), _) => read(*member, code!(__m::Pointer::link(__part))),
            (_, inner) => {
                code!(let (__part, __is_shared) = (&**__part, __is_shared || __m::Pointer::is_shared(__part)); #inner)
            }
        },
        _ => shape.each_part(false, &|inner| reading(inner, own)),
    }
}

/// The same for `__editor`.
fn editing(shape: &Shape, own: usize) -> TokenStream {
    let edit = |member, place| match member == own {
        true => code!(__m::Editor::edit_own(__editor, #place)?;),
        false => code!(__m::Editor::edit(__editor, #place)?;),
    };
    match shape {
        Shape::Term(member) => edit(*member, code!(__m::Place::Plain(__part))),
        Shape::Pointer(inner) => match (&**inner, editing(inner, own)) {
            (Shape::Term(member), _) => edit(*member, code!(__m::Pointer::place(__part))),
            (_, inner) => {
                let count = shape.read(&|_| code!(__count += 1;));
                code! {
                    if !__m::Pointer::is_shared(&*__part) || __m::Editor::copies_list(__editor, { let (__part, mut __count) = (&*__part, 0); #count __count }) {
                        let __part = __m::probe::unsharing(&*__part).unshare(__part);
                        #inner
                    }
                }
            }
        },
        Shape::Vec(element) if element.is_single() => {
            let element = editing(element, own);
            code!(let __from = __m::Editor::skips(__editor, __part.len()); for __part in &mut __part[__from..] { #element })
        }
        _ => shape.each_part(true, &|inner| editing(inner, own)),
    }
}

/// What a reference to the type holds of its family.
pub fn expansion(input: &Input) -> TokenStream {
    let Input { own_type, variants, parameters, bounds, .. } = input;
    let (held, parts) = (input.held_members(), input.parts());
    let fields = each_field(
        variants,
        |shape| shape.read(&|_| code!(__visit(__m::Inject::inject(__part));)),
        |part, reference| code!(<&#part as __m::Expand<__F>>::expand(#reference, __visit);),
    );
    code! {
        #[automatically_derived]
        #[allow(private_bounds)]
        impl<'__t, #(#parameters,)* __F> __m::Expand<__F> for &'__t #own_type
        where #bounds #(&'__t #held: __m::Inject<__F>,)* #(&'__t #parts: __m::Expand<__F>,)* {
            #[inline]
            fn expand(self, __visit: &mut impl ::core::ops::FnMut(__F)) { #fields }
        }
    }
}

/// A `match` that runs the code for each field with terms, which finds it in `__part`.
fn each_field(
    variants: &[Variant],
    code_for: impl Fn(&Shape) -> TokenStream,
    of_part: impl Fn(&Type, TokenStream) -> TokenStream,
) -> TokenStream {
    let parts = variants.iter().filter_map(Variant::part).map(|(part, pattern, reference)| {
        let statement = of_part(part, reference);
        code!(#pattern => { #statement })
    });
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
    code!(match self { #(#arms)* #(#parts)* _ => {} })
}
