//! The traits through which the runtime compares a term, and those of its matcher.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::family::{Member, linked};
use super::field::{Field, Matcher};
use super::input::Input;
use super::shape::Shape;
use super::variant::{Swap, Variant};
use crate::mentions::Mentions;
use crate::tokens::hashed;

/// The comparison of two nodes, the bounds that it needs, and the impl that tells the other members of those.
fn comparison(input: &Input) -> [TokenStream; 3] {
    let mut zipper = EqualityWriter { input, bounds: Vec::new(), has_others: false };
    let zips: TokenStream =
        input.variants.iter().flat_map(|variant| zipper.variant(variant)).collect();
    let EqualityWriter { mut bounds, has_others, .. } = zipper;
    let compared = compared(input, &bounds);
    for Member { kind, arguments, .. } in
        input.family.members.iter().filter(|member| has_others && member.is_held)
    {
        let mut list = code!(<#kind as __m::Compared>::Parameters);
        for _ in 0..*arguments {
            bounds.push(code!(<#list as __m::Linked>::First: ::core::cmp::PartialEq));
            list = code!(<#list as __m::Linked>::Rest);
        }
    }
    // With `for<>`, a field without equality is an error only where `#v` is used.
    [code!(match (self, __other) { #zips _ => false }), code!(#(for<'__x> #bounds,)*), compared]
}

fn compared(input: &Input, needed: &[TokenStream]) -> TokenStream {
    let Input { own_type, generics, family, parameters, bounds, .. } = input;
    let needed = Mentions::of(&code!(#(#needed),*));
    let kept = |syn::TypeParam { ident, .. }: &syn::TypeParam| {
        if needed.has(ident) { code!(*const #ident) } else { code!(*const ()) }
    };
    let list = linked(&Vec::from_iter(generics.type_params().map(kept)), code!(()));
    match family.is_declared {
        true => {
            code!(#[automatically_derived] impl<#(#parameters),*> __m::Compared for #own_type where #bounds { type Parameters = #list; })
        }
        false => code!(),
    }
}

pub fn of_part(input: &Input) -> TokenStream {
    let Input { own_type, parameters, bounds, .. } = input;
    let ([zip, equalities, _], (variable, whole)) = (comparison(input), input.whole());
    code! {
        #[automatically_derived]
        impl<#(#parameters,)* #variable> __m::PartZip<#whole> for #own_type where #bounds #equalities {
            #[inline]
            fn zip<'__t>(&'__t self, __other: &'__t Self, __comparison: &mut __m::Comparison<'__t>) -> __m::bool
            where
                for<'__x> #whole: __m::Zip,
            {
                #zip
            }
        }
    }
}

pub fn impls(input: &Input) -> TokenStream {
    let [zip, equalities, compared] = comparison(input);
    let names =
        input.variants.iter().filter(|variant| variant.swap.is_none()).flat_map(|variant| {
            // `commutative_if` is a user's code, and the reader of an associative variant compares, which may run some.
            [variant.constructor.clone()]
                .into_iter()
                .chain(variant.reader().filter(|_| !variant.is_associative))
        });
    let finders = input.family.members.iter().map(|member| super::input::finder(&member.name));
    let names = names.chain(finders).map(|name| hashed(&name)).chain([hashed(&"anywhere")]);
    let names = code!(const NAMES: &'static [::core::primitive::u64] = &[#(#names),*];);
    match &input.family.id {
        None => TokenStream::from_iter([compared, owning(input, &zip, &equalities, &names)]),
        Some(id) => in_an_arena(input, id, &zip, &equalities, &names),
    }
}

/// The items of `Equals`. `node` gives the handle for a target or a value, under the matcher `__own`.
fn equals(
    target: &TokenStream,
    value: &TokenStream,
    node: impl Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let (left, right) = (node(code!(__target)), node(code!(__value)));
    code! {
        #[inline]
        fn equals(&self, __target: &#target, __value: &#value) -> __m::bool {
            let __own = *self;
            __m::equal_terms(#left, #right)
        }

        const DESCENDS: __m::bool = true;

        #[inline]
        fn compare_within<'__j>(__make: impl __m::MakeMatcher<Self> + '__j, __target: &'__j #target, __value: &'__j #value, __comparison: &mut __m::Comparison<'__j>) -> __m::bool
        where
            Self: '__j,
        {
            let __own = __make();
            __m::compare_terms(#left, #right, __comparison)
        }
    }
}

fn owning(
    input: &Input,
    zip: &TokenStream,
    equalities: &TokenStream,
    names: &TokenStream,
) -> TokenStream {
    let Input { matcher, own_type, variants, parameters, bounds, .. } = input;
    let identities = variants.iter().enumerate().filter(|(_, variant)| variant.is_associative).filter_map(|(number, variant)| {
        let identity = variant.identity.as_ref()?;
        Some(code!(#number => { let __identity: &Self = &#identity; __m::equal_terms(self, __identity) }))
    });
    let equals = equals(&code!(__T), &code!(__V), |side| code!(__m::AsTerm::as_term(#side)));
    code! {
        #[automatically_derived]
        impl<#(#parameters),*> __m::Zip for #own_type where #bounds #equalities {
            #[inline]
            fn zip<'__t>(&'__t self, __other: &'__t Self, __comparison: &mut __m::Comparison<'__t>) -> __m::bool {
                #zip
            }

            #[inline]
            fn is_identity_of(&self, __variant: __m::usize) -> __m::bool {
                match __variant { #(#identities)* _ => false }
            }
        }

        #[automatically_derived]
        impl<#(#parameters),*> __m::AsTerm for #own_type where #bounds {
            type Term = Self;
            type Matcher = #matcher;

            #[inline]
            fn as_term(&self) -> &Self {
                self
            }
        }

        #[automatically_derived]
        impl<__T> __m::OwnConstructors<__T> for #matcher { #names }

        #[automatically_derived]
        impl<__T, __V> __r::Equals<__T, __V> for #matcher
        where
            __T: __m::AsTerm<Matcher = #matcher, Term: __m::Zip>,
            __V: __m::AsTerm<Term = __T::Term>,
        {
            #equals
        }

        #[automatically_derived]
        impl<'__t, __V: __m::AsTerm<Matcher = #matcher, Term: __m::Zip + '__t>> __m::Splice<'__t, __V> for #matcher {
            type Operands = __r::View<&'__t [__V::Term]>;

            fn splice(&self, __term: &'__t __V, __variant: __m::Option<__m::usize>) -> Self::Operands {
                let __term = <__V as __m::AsTerm>::as_term(__term);
                __m::as_operands(__term, __variant, |__variant| __m::Zip::is_identity_of(__term, __variant))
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

fn in_an_arena(
    input: &Input,
    id: &syn::Type,
    zip: &TokenStream,
    equalities: &TokenStream,
    names: &TokenStream,
) -> TokenStream {
    let Input { matcher, own_type, parameters, bounds, .. } = input;
    let arena = code!(__A: ::core::ops::Index<#id, Output = #own_type> + ?::core::marker::Sized);
    let equals = equals(&code!(#id), &code!(#id), |side| code!(__m::placed(__own.0, *#side)));
    code! {
        #[automatically_derived]
        impl<#(#parameters),*> __m::ZipStored for #own_type where #bounds #equalities {
            #[inline]
            fn zip<'__t, #arena>(&'__t self, __other: &'__t Self, __arena: &'__t __A, __comparison: &mut __m::Comparison<'__t>) -> __m::bool {
                let __own = #matcher(__arena);
                #zip
            }
        }

        #[automatically_derived]
        impl<__T, __A: ?::core::marker::Sized> __m::OwnConstructors<__T> for #matcher<'_, __A> { #names }

        #[automatically_derived]
        impl<#(#parameters,)* __A> __r::Equals<#id> for #matcher<'_, __A> where #bounds #arena, #equalities {
            #equals
        }

        #[automatically_derived]
        impl<'__t, #(#parameters,)* __A> __m::Splice<'__t, #id> for #matcher<'_, __A> where #bounds #arena {
            type Operands = __r::View<__m::Ids<#id>>;

            fn splice(&self, __id: &'__t #id, __variant: __m::Option<__m::usize>) -> Self::Operands {
                __m::as_operands(__m::placed(self.0, *__id), __variant, |_| false)
            }
        }

        #[automatically_derived]
        impl<'__t, #(#parameters,)* __A> __r::Bind<&'__t #id> for #matcher<'_, __A> where #bounds #arena {
            type Bound = #id;

            #[inline]
            fn bind(&self, __id: &'__t #id) -> #id {
                *__id
            }
        }
    }
}

/// Writes the comparison of two nodes, and gathers the bounds that it needs.
struct EqualityWriter<'a> {
    input: &'a Input,
    bounds: Vec<TokenStream>,
    /// Whether it compares another member of the family.
    has_others: bool,
}

impl EqualityWriter<'_> {
    /// The exact bound on another derived matcher would be circular.
    fn bound_parameters(&mut self) {
        let parameters = self.input.generics.type_params().map(|parameter| &parameter.ident);
        self.bounds.extend(parameters.map(|parameter| code!(#parameter: ::core::cmp::PartialEq)));
    }

    /// Compares `__left` with `__right`.
    fn terms(&mut self, shape: &Shape) -> TokenStream {
        match shape {
            Shape::Term(_) if self.input.family.id.is_some() => {
                code!(__m::compare_terms(
                    __m::placed(__arena, *__left),
                    __m::placed(__arena, *__right),
                    __comparison
                ))
            }
            Shape::Term(member) => {
                self.has_others |= *member != self.input.family.own;
                code!(__m::compare_terms(__left, __right, __comparison))
            }
            Shape::Pointer(inner) => {
                let inner = self.terms(inner);
                code!({ let (__left, __right) = (&**__left, &**__right); #inner })
            }
            Shape::Vec(inner) | Shape::Option(inner) | Shape::Sequence(inner) => {
                let inner = self.terms(inner);
                code!(__m::zip_all(__left.iter(), __right.iter(), |__left, __right| #inner))
            }
            Shape::Tuple(parts) => {
                let tests = parts.iter().enumerate().map(|(at, part)| {
                    let (at, test) = (
                        syn::Index::from(at),
                        match part {
                            Ok(shape) => self.terms(shape),
                            Err(leaf) => self.leaves(leaf),
                        },
                    );
                    code!({ let (__left, __right) = (&__left.#at, &__right.#at); #test })
                });
                code!((true #(&& #tests)*))
            }
            Shape::Map { key, value, is_sorted: true } => {
                let (keys, values) = (self.leaves(key), self.terms(value));
                code!((__m::zip_all(__left.keys(), __right.keys(), |__left, __right| #keys)
                    && __m::zip_all(__left.values(), __right.values(), |__left, __right| #values)))
            }
            Shape::Map { key, value, is_sorted: false } => {
                self.bounds.push(code!(#key: ::core::cmp::Eq + ::core::hash::Hash));
                let values = self.terms(value);
                code!((__left.len() == __right.len()
                    && __m::Iterator::all(&mut __left.iter(), |(__key, __left)| __right.get(__key).is_some_and(|__right| #values))))
            }
        }
    }

    fn leaves(&mut self, leaf: &syn::Type) -> TokenStream {
        self.bounds.push(code!(#leaf: ::core::cmp::PartialEq));
        code!(<#leaf as ::core::cmp::PartialEq>::eq(__left, __right))
    }

    fn by_matcher(
        &mut self,
        matcher: &Matcher,
        Field { target, .. }: &Field,
        left: &dyn ToTokens,
        right: &dyn ToTokens,
    ) -> TokenStream {
        let Matcher { value, kind } = matcher;
        if matcher.may_recurse() {
            self.bound_parameters()
        } else {
            self.bounds.push(code!(#kind: __r::Equals<#target>))
        }
        code!(<#kind as __r::Equals<#target>>::compare_within(move || #value, #left, #right, __comparison))
    }

    fn field(&mut self, field: &Field, left: &dyn ToTokens, right: &dyn ToTokens) -> TokenStream {
        let Some(shape) = field.plain_shape() else {
            return self.by_matcher(&field.matcher, field, left, right);
        };
        let test = self.terms(shape);
        code!({ let (__left, __right) = (#left, #right); #test })
    }

    /// Compares two fields with two others, in either order.
    fn pair(
        &mut self,
        field: &Field,
        [a, b]: [&syn::Ident; 2],
        [c, d]: [&syn::Ident; 2],
    ) -> TokenStream {
        let (target, left, right) =
            (&field.target, code!(__lefts[__left]), code!(__rights[__right]));
        // The two may be behind different pointers, so each is coerced to what is behind those.
        let test = match field.plain_shape().map(|shape| self.terms(shape.pointee())) {
            Some(test) => code!({ let (__left, __right) = (#left, #right); #test }),
            None => self.by_matcher(&field.matcher, field, &left, &right),
        };
        code!({
            let __lefts: [&#target; 2] = [#a, #b];
            let __rights: [&#target; 2] = [#c, #d];
            __comparison.pair_off(__m::Pairing::OneToOne, (2, 2), move |__left, __right, __comparison| #test)
        })
    }

    /// The arm for two nodes of this variant. The runtime compares a node's own operands.
    fn variant(&mut self, variant: &Variant) -> TokenStream {
        if let Some((part, ..)) = variant.part() {
            let whole = &self.input.own_type;
            let [(left, ours), (right, theirs)] = ["left", "right"]
                .map(|stem| variant.variables(stem))
                .map(|name| (variant.pattern(&name), code!(#(#name)*)));
            self.bounds.push(code!(#part: __m::PartZip<#whole>));
            self.has_others |= self.input.family.is_declared;
            return code!((#left, #right) => <#part as __m::PartZip<Self>>::zip(#ours, #theirs, __comparison),);
        }
        let has_laws = variant.is_associative || variant.is_commutative;
        if has_laws && variant.has_own_operands {
            return code!();
        }
        let (fields, left, right) =
            (&variant.fields, variant.variables("left"), variant.variables("right"));
        let test = match (fields.as_slice(), &variant.swap) {
            ([operands], _) if has_laws => self.by_matcher(
                &operands.unordered(&self.input.family),
                operands,
                &left[0],
                &right[0],
            ),
            ([field, _], _) if has_laws => {
                self.pair(field, [&left[0], &left[1]], [&right[0], &right[1]])
            }
            (_, swap) => {
                let mut tests: Vec<_> = (0..fields.len())
                    .map(|at| self.field(&fields[at], &left[at], &right[at]))
                    .collect();
                if let Some(Swap { condition, operator, operands }) = swap {
                    let (second, first) = (tests.remove(operands[1]), tests.remove(operands[0]));
                    let either = self.pair(
                        &fields[operands[0]],
                        operands.map(|at| &left[at]),
                        operands.map(|at| &right[at]),
                    );
                    let operator = &left[*operator];
                    tests.push(code!((if (#condition)(#operator) { #either } else { true && #first && #second })));
                }
                code!(true #(&& #tests)*)
            }
        };
        let (left, right) = (variant.pattern(&left), variant.pattern(&right));
        code!((#left, #right) => #test,)
    }
}
