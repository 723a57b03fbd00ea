//! The methods of a derived matcher.

use proc_macro2::{Ident, TokenStream};

use super::family::Member;
use super::field::{Field, Matcher, mirror};
use super::input::{Input, finder};
use super::shape::Shape;
use super::variant::{Swap, Variant};

pub fn all(input: &Input) -> TokenStream {
    let Input { matcher, variants, family, .. } = input;
    let methods = variants.iter().enumerate().flat_map(|(number, variant)| {
        [constructor(input, variant), reader(input, variant, number), builder(input, variant)]
    });
    let own = variants
        .iter()
        .all(|variant| variant.constructor != "anywhere")
        .then(|| anywhere(input, &code!(anywhere), family.own));
    let others =
        family.members.iter().enumerate().filter(|_| family.is_declared).map(|(number, member)| {
            let name = finder(&member.name);
            anywhere(input, &code!(#name), number)
        });
    let head = if family.id.is_some() {
        code!(impl<'__t, __A: ?::core::marker::Sized> #matcher<'__t, __A>)
    } else {
        code!(impl #matcher)
    };
    code!(#head { #(#methods)* #own #(#others)* })
}

/// A constructor. Its body has the node in `__target`, and in an arena the id in `__id`.
fn method(
    input: &Input,
    name: &TokenStream,
    doc: &str,
    (ways, bound): (&TokenStream, &TokenStream),
    body: &TokenStream,
) -> TokenStream {
    let Input { own_type, parameters, bounds, .. } = input;
    let method = match &input.family.id {
        None => {
            code!(pub fn #name<'__t, #(#parameters),*>(self, __target: &'__t #own_type) -> #ways where #bounds #bound { #body })
        }
        Some(id) => code! {
            pub fn #name<#(#parameters),*>(self, __id: impl ::core::borrow::Borrow<#id>) -> #ways
            where
                #bounds __A: ::core::ops::Index<#id, Output = #own_type>, #own_type: '__t,
            {
                let (__own, __id) = (self, *::core::borrow::Borrow::borrow(&__id));
                let __target: &'__t #own_type = &self.0[__id];
                #body
            }
        },
    };
    code!(#[doc = #doc] #[inline] #method)
}

fn anywhere(input: &Input, name: &TokenStream, member: usize) -> TokenStream {
    let (Input { family, own_type, .. }, Member { name: wanted, kind: found, .. }) =
        (input, &input.family.members[member]);
    let Matcher { value, kind } = mirror(&Shape::Term(member), family);
    let (arguments, own_path) = (&input.arguments, family.path(family.own));
    let (node, root, found) = match &family.id {
        Some(id) => (
            code!(__m::Placed<'__t, __A, #own_type, #id>),
            code!(__m::placed(self.0, __id)),
            code!(#id),
        ),
        None if !family.is_declared => {
            (code!(&'__t #own_type), code!(__target), code!(&'__t #own_type))
        }
        None => (
            code!(__Node<'__t, #(#arguments),*>),
            code!(__m::Among::<#own_path, _>::inject(__target)),
            code!(&'__t #found),
        ),
    };
    let (path, doc) = (
        family.path(member),
        format!(
            "`{name}(p)` matches `p` against each `{wanted}` in the target, at any depth, in pre-order."
        ),
    );
    method(
        input,
        name,
        &doc,
        (&code!(__m::Subterms<#kind, #node, #path, #found>), &code!()),
        &code!(__m::Subterms::new(#value, #root)),
    )
}

/// An atom as a type and as a value.
type Atom = (TokenStream, TokenStream);

fn atom(
    Matcher { value, kind }: &Matcher,
    target_type: &TokenStream,
    target: &TokenStream,
) -> Atom {
    (code!((#kind, #target_type)), code!((#value, { let __part: #target_type = #target; __part })))
}

fn field_atom(
    input: &Input,
    matcher: &Matcher,
    field: &Field,
    part: &impl quote::ToTokens,
) -> Atom {
    let target = &field.target;
    if input.family.id.is_some() && field.shape.as_ref().is_some_and(Shape::is_single) {
        return atom(matcher, &code!(#target), &code!({ let __part: &#target = #part; *__part }));
    }
    atom(matcher, &code!(&'__t #target), &code!(#part))
}

/// The one atom of a variant whose operands are a view.
fn operands_atom(
    Input { family, own_type, .. }: &Input,
    variant: &Variant,
    view: &TokenStream,
) -> Atom {
    let outer = if variant.is_commutative { code!(Multiset) } else { code!(List) };
    let source =
        family.id.as_ref().map_or_else(|| code!(&'__t [#own_type]), |id| code!(__m::Ids<#id>));
    atom(&mirror(&Shape::Term(family.own), family).within(&outer), &code!(__r::View<#source>), view)
}

fn atoms(input: &Input, variant: &Variant, parts: &[impl quote::ToTokens]) -> Vec<Atom> {
    let is_unordered_vec = variant.is_commutative && variant.fields.len() == 1;
    let is_direct = matches!(variant.fields.first().and_then(Field::plain_shape), Some(Shape::Vec(element)) if matches!(**element, Shape::Term(_)));
    if variant.is_associative || (is_unordered_vec && variant.has_own_operands && !is_direct) {
        let view = match input.family.id {
            Some(_) => code!(__m::operands(__m::placed(self.0, __id))),
            None if is_direct => code!(__m::direct_operands(__target, #(#parts)*)),
            None => code!(__m::operands(__target)),
        };
        vec![operands_atom(input, variant, &view)]
    } else if is_unordered_vec {
        vec![field_atom(
            input,
            &variant.fields[0].unordered(&input.family),
            &variant.fields[0],
            &parts[0],
        )]
    } else {
        variant
            .fields
            .iter()
            .zip(parts)
            .map(|(field, part)| field_atom(input, &field.matcher, field, part))
            .collect()
    }
}

/// The type of the ways, what a node of the variant gives, and the ways of an `Option` of that in `__found`.
fn ways(variant: &Variant, atoms: Vec<Atom>, parts: &[Ident]) -> [TokenStream; 3] {
    let (kinds, values): (Vec<_>, Vec<_>) = atoms.into_iter().unzip();
    let (way, mut swapped) = (code!((#(#kinds,)*)), values.clone());
    match &variant.swap {
        Some(Swap { condition, operator, operands: [left, right] }) => {
            swapped.swap(*left, *right);
            let operator = &parts[*operator];
            [
                code!(__m::Pair<#way>),
                code!(([(#(#values,)*), (#(#swapped,)*)], (#condition)(#operator))),
                code!(__m::Pair::with_second_if(__found)),
            ]
        }
        None if variant.is_commutative && values.len() == 2 => {
            swapped.reverse();
            [
                code!(__m::Pair<#way>),
                code!([(#(#values,)*), (#(#swapped,)*)]),
                code!(__m::Pair::new(__found)),
            ]
        }
        None => [code!(__m::Option<#way>), code!((#(#values,)*)), code!(__found)],
    }
}

/// How a pattern calls it, and what its arguments are.
fn usage(name: &Ident, variant: &Variant) -> String {
    let order = if variant.is_commutative { "in any order" } else { "in order" };
    if let Some((part, ..)) = variant.part() {
        return format!(
            "`{name}(p, …)` matches a `{}`. Its arguments are the fields of `{}`.",
            variant.name,
            super::shape::spelling(part)
        );
    }
    if variant.is_associative {
        return format!(
            "`{name}([p, …])` matches the flattened operands of a `{}`, {order}.",
            variant.name
        );
    }
    let argument = |(field, letter): (&Field, char)| match &field.member {
        syn::Member::Named(name) => name.to_string(),
        syn::Member::Unnamed(_) => letter.to_string(),
    };
    let arguments: Vec<_> = variant.fields.iter().zip(('p'..='z').cycle()).map(argument).collect();
    let laws = match variant.swap {
        Some(_) => ", and its two subterms in either order where they commute",
        None if variant.is_commutative => ", with its operands in any order",
        None => "",
    };
    format!("`{name}({})` matches a `{}`{laws}.", arguments.join(", "), variant.name)
}

/// The type of the ways of a variant, and statements that give them for a node. That of a part is an `Option`.
pub fn ways_of(input: &Input, variant: &Variant, node: &TokenStream) -> (TokenStream, TokenStream) {
    let parts = variant.variables("field");
    let [ways, found, given] = match variant.part() {
        Some((part, _, reference)) => [
            code!(<#part as __m::PartWays<'__t>>::Ways),
            code!({ let __part: &#part = #reference; __part }),
            code!(<#part as __m::PartWays<'__t>>::ways(__found)),
        ],
        None => ways(variant, atoms(input, variant, &parts), &parts),
    };
    let pattern = variant.pattern(&parts);
    let pattern = if input.is_part { code!(__m::Some(#pattern)) } else { pattern };
    (
        ways,
        code!(let __found = match #node { #pattern => __m::Some(#found), _ => __m::None }; #given),
    )
}

fn constructor(input: &Input, variant: &Variant) -> TokenStream {
    let (name, (ways, body)) = (&variant.constructor, ways_of(input, variant, &code!(__target)));
    method(input, &code!(#name), &usage(name, variant), (&ways, &code!()), &body)
}

fn reader(input: &Input, variant: &Variant, number: usize) -> TokenStream {
    let (Some(name), Some(identity), own_type) =
        (variant.reader(), &variant.identity, &input.own_type)
    else {
        return code!();
    };
    let (usage, written) = (usage(&name, variant), crate::tokens::render(identity));
    if variant.is_associative {
        let view = code!(__m::as_operands(__target, __m::Some(#number), |__variant| __m::Zip::is_identity_of(__target, __variant)));
        let (kind, value) = operands_atom(input, variant, &view);
        let doc = format!("{usage} `{written}` has none, and any other term is its one operand.");
        return method(
            input,
            &code!(#name),
            &doc,
            (&code!(__m::Option<(#kind,)>), &code!(for<'__x> #own_type: __m::Zip)),
            &code!(__m::Some((#value,))),
        );
    }
    let (parts, second) = (variant.variables("field"), &variant.fields[1].target);
    let ([ways, found, given], pattern) =
        (ways(variant, atoms(input, variant, &parts), &parts), variant.pattern(&parts));
    let body = code! {
        let (#(#parts),*): (&'__t #own_type, &'__t #second) = match __target {
            #pattern => (#(#parts),*),
            _ => (__target, const { &#identity }),
        };
        let __found = __m::Some(#found);
        #given
    };
    method(
        input,
        &code!(#name),
        &format!("{usage} Any other term is its first field, and `{written}` its second."),
        (&ways, &code!()),
        &body,
    )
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
    let Some(name) = variant.builder().filter(|_| input.family.id.is_none()) else {
        return code!();
    };
    let build = match variant.fields.as_slice() {
        [Field { shape: Some(Shape::Vec(element)), .. }] => {
            let element = wrapped(Some(element), code!(__term));
            let terms =
                code!(__m::Iterator::map(__m::IntoIterator::into_iter(__terms), |__term| #element));
            let node = variant.node(&[code!(__m::Iterator::collect(#terms))], None);
            code!(__m::build_vec(__operands, |__terms| #node))
        }
        pair => {
            let terms = variant.variables("term");
            let parts: Vec<_> = pair
                .iter()
                .zip(&terms)
                .map(|(field, term)| wrapped(field.shape.as_ref(), code!(#term)))
                .collect();
            let node = variant.node(&parts, None);
            code!(__m::build_pairs(__operands, |#(#terms),*| #node))
        }
    };
    let Input { own_type, parameters, bounds, .. } = input;
    let ignored = variant.ignored.iter().map(|field| &field.target);
    let doc = format!(
        "Builds a `{}` from terms, or from references to them such as a bound rest. \
         One operand is given back as it is, and none gives `None`.",
        variant.name
    );
    code! {
        #[doc = #doc]
        pub fn #name<#(#parameters),*>(
            __operands: impl __m::IntoIterator<Item: __m::Operand<#own_type>>,
        ) -> __m::Option<#own_type> where #bounds #(for<'__x> #ignored: __m::Default,)* {
            #build
        }
    }
}
