//! Where a field holds subterms. A derive sees only syntax, so it reads that from the written type.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, Type};

/// The way from a field to the terms in it.
pub enum Shape {
    /// With its number in the family.
    Term(usize),
    Pointer(Box<Shape>),
    Vec(Box<Shape>),
    Option(Box<Shape>),
    /// A slice, an array or a deque. This and those below need `subterms`.
    Sequence(Box<Shape>),
    Tuple(Vec<Result<Shape, Box<Type>>>),
    Map {
        key: Box<Type>,
        value: Box<Shape>,
        is_sorted: bool,
    },
}

/// Which containers a derive looks into.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Plain,
    /// With the attribute `subterms`.
    Containers,
    /// If that finds nothing else.
    References,
}

pub const POINTERS: &[&str] = &["Box", "Rc", "Arc"];

pub fn ungrouped(written: &Type) -> &Type {
    match written {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
            ungrouped(elem)
        }
        other => other,
    }
}

/// The last name in a type's path, and its type arguments.
pub fn applied(written: &Type) -> Option<(&Ident, Vec<&Type>)> {
    let Type::Path(syn::TypePath { qself: None, path }) = ungrouped(written) else { return None };
    let last = path.segments.last()?;
    let PathArguments::AngleBracketed(list) = &last.arguments else {
        return Some((&last.ident, Vec::new()));
    };
    let types = list.args.iter().filter_map(|argument| {
        if let GenericArgument::Type(inner) = argument { Some(inner) } else { None }
    });
    Some((&last.ident, types.collect()))
}

/// The `T` of `Name<T>`, if `Name` is one of these.
pub fn inside<'t>(outer: &'t Type, names: &[&str]) -> Option<&'t Type> {
    let (name, arguments) = applied(outer)?;
    (arguments.len() == 1 && names.iter().any(|known| name == known)).then(|| arguments[0])
}

/// A type as text, without the differences that mean nothing.
pub fn spelling(written: &impl ToTokens) -> String {
    let text = written
        .to_token_stream()
        .to_string()
        .replace(' ', "")
        .replace(",>", ">")
        .replace("::<", "<");
    text.strip_prefix("self::").map_or(text.clone(), String::from)
}

impl Shape {
    /// `term` knows the types of the subterms.
    pub fn of(written: &Type, reach: Reach, term: &dyn Fn(&Type) -> Option<usize>) -> Option<Self> {
        let of = |inner| Self::of(inner, reach, term).map(Box::new);
        let wrap = |names, outer: fn(Box<Self>) -> Self| Some(outer(of(inside(written, names)?)?));
        let plain = term(ungrouped(written))
            .map(Self::Term)
            .or_else(|| wrap(POINTERS, Self::Pointer))
            .or_else(|| wrap(&["Vec"], Self::Vec))
            .or_else(|| wrap(&["Option"], Self::Option));
        if plain.is_some() || reach == Reach::Plain {
            return plain;
        }
        match (ungrouped(written), applied(written)) {
            (
                Type::Slice(syn::TypeSlice { elem, .. }) | Type::Array(syn::TypeArray { elem, .. }),
                _,
            ) => of(elem).map(Self::Sequence),
            (Type::Reference(reference), _)
                if reach == Reach::References && reference.mutability.is_none() =>
            {
                of(&reference.elem).map(Self::Pointer)
            }
            (Type::Tuple(tuple), _) => {
                let parts: Vec<_> = tuple
                    .elems
                    .iter()
                    .map(|part| of(part).map(|shape| *shape).ok_or_else(|| Box::new(part.clone())))
                    .collect();
                parts.iter().any(Result::is_ok).then_some(Self::Tuple(parts))
            }
            (_, Some((name, arguments)))
                if name.to_string().ends_with("Map") && arguments.len() >= 2 =>
            {
                Some(Self::Map {
                    key: Box::new(arguments[0].clone()),
                    value: of(arguments[1])?,
                    is_sorted: name == "BTreeMap",
                })
            }
            _ => wrap(&["VecDeque"], Self::Sequence),
        }
    }

    /// The shapes that are one step nearer to its terms.
    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Term(_) => Vec::new(),
            Self::Pointer(inner)
            | Self::Vec(inner)
            | Self::Option(inner)
            | Self::Sequence(inner)
            | Self::Map { value: inner, .. } => vec![inner],
            Self::Tuple(parts) => parts.iter().flatten().collect(),
        }
    }

    /// Whether a test holds of it, or of some shape in it.
    fn has(&self, test: fn(&Self) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.has(test))
    }

    pub fn members(&self) -> Vec<usize> {
        match self {
            Self::Term(member) => vec![*member],
            _ => self.parts().into_iter().flat_map(Self::members).collect(),
        }
    }

    /// What is behind all its outer pointers.
    pub fn pointee(&self) -> &Self {
        if let Self::Pointer(inner) = self { inner.pointee() } else { self }
    }

    /// Whether it holds exactly one term.
    pub fn is_single(&self) -> bool {
        matches!(self.pointee(), Self::Term(_))
    }

    /// Whether two equal fields may give their terms in different orders.
    pub fn has_unsorted_map(&self) -> bool {
        self.has(|shape| matches!(shape, Self::Map { is_sorted: false, .. }))
    }

    /// Whether it needs no `subterms`.
    pub fn is_plain(&self) -> bool {
        !self.has(|shape| matches!(shape, Self::Sequence(_) | Self::Tuple(_) | Self::Map { .. }))
    }

    /// Whether it has a pointer that is not the last on the way to a term.
    pub fn has_pointer_to_several(&self) -> bool {
        self.has(|shape| matches!(shape, Self::Pointer(inner) if !matches!(**inner, Self::Term(_))))
    }

    /// Statements that run `term` on each term in `__part`, which is a reference.
    pub fn read(&self, term: &dyn Fn(usize) -> TokenStream) -> TokenStream {
        match self {
            Self::Term(member) => term(*member),
            _ => self.each_part(false, &|inner| inner.read(term)),
        }
    }

    /// Statements that run `visit` on each part of `__part` that is one step nearer to its terms.
    pub fn each_part(&self, is_mutable: bool, visit: &dyn Fn(&Self) -> TokenStream) -> TokenStream {
        let mutability = is_mutable.then(|| code!(mut));
        let (each, inner) = match self {
            Self::Term(_) => return code!(),
            Self::Pointer(inner) => {
                let inner = visit(inner);
                return code!(let __part = &#mutability **__part; #inner);
            }
            Self::Tuple(parts) => {
                let part = |(at, part): (usize, &Result<Self, Box<Type>>)| {
                    let (at, inner) = (syn::Index::from(at), visit(part.as_ref().ok()?));
                    Some(code!({ let __part = &#mutability __part.#at; #inner }))
                };
                return parts.iter().enumerate().filter_map(part).flatten().collect();
            }
            Self::Map { value, .. } if is_mutable => (code!(__part.values_mut()), visit(value)),
            Self::Map { value, .. } => (code!(__part.values()), visit(value)),
            Self::Vec(inner) | Self::Option(inner) | Self::Sequence(inner) => {
                (code!(__m::IntoIterator::into_iter(__part)), visit(inner))
            }
        };
        code!(for __part in #each { #inner })
    }
}
