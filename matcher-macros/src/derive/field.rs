//! A field, and its matcher.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Error, Expr, Member, Result, Type};

use super::family::Family;
use super::options::{Attributes, OF_FIELDS};
use super::shape::{POINTERS, Reach, Shape, inside, spelling, ungrouped};
use crate::mentions::Mentions;

/// A matcher as a value and as a type.
pub struct Matcher {
    pub value: TokenStream,
    pub kind: TokenStream,
}

pub struct Field {
    pub member: Member,
    pub shape: Option<Shape>,
    pub matcher: Matcher,
    pub has_with: bool,
    pub is_ignored: bool,
    pub is_inherited: bool,
    /// Whether its subterms are behind references.
    pub is_borrowed: bool,
    pub flatten: Option<Span>,
    pub commutative_if: Option<(Span, TokenStream)>,
    /// The type of its atom's target, behind the reference.
    pub target: Type,
    pub written: Type,
    /// Its type's place, if that names a term which the derive does not enter, and no attribute says so.
    pub overlooked: Option<Span>,
}

/// The matcher that mirrors a shape. That of an arena is `__own`.
pub fn mirror(shape: &Shape, family: &Family) -> Matcher {
    let tuple = |parts: Vec<Matcher>| {
        let (values, kinds): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.value, part.kind)).unzip();
        Matcher { value: code!((#(#values,)*)), kind: code!((#(#kinds,)*)) }
    };
    let leaf = || Matcher::unit(code!(__r::Auto));
    match shape {
        Shape::Term(member) => {
            let matcher = family.members[*member].matcher.clone();
            match family.id {
                Some(_) => Matcher { value: code!(__own), kind: code!(#matcher<'__t, __A>) },
                None => Matcher::unit(matcher),
            }
        }
        Shape::Pointer(inner) => mirror(inner, family),
        Shape::Vec(inner) | Shape::Sequence(inner) => mirror(inner, family).within(&code!(List)),
        Shape::Option(inner) => mirror(inner, family).within(&code!(Maybe)),
        Shape::Tuple(parts) => tuple(
            parts
                .iter()
                .map(|part| part.as_ref().map_or_else(|_| leaf(), |part| mirror(part, family)))
                .collect(),
        ),
        Shape::Map { value, .. } => {
            tuple(vec![leaf(), mirror(value, family)]).within(&code!(Multiset))
        }
    }
}

impl Matcher {
    pub fn unit(path: TokenStream) -> Self {
        Self { value: path.clone(), kind: path }
    }

    /// As the element matcher of one of the runtime's.
    pub fn within(&self, outer: &TokenStream) -> Self {
        let Self { value, kind } = self;
        Self { value: code!(__r::#outer(#value)), kind: code!(__r::#outer<#kind>) }
    }

    /// Whether it names a derived matcher, whose equality may in turn need this one.
    pub fn may_recurse(&self) -> bool {
        Mentions::of(&self.kind).words.iter().any(|word| word.ends_with("Matcher"))
    }

    fn written(expression: &Expr) -> Result<Self> {
        if let Expr::Cast(syn::ExprCast { expr, ty, .. }) = expression {
            return Ok(Self { value: expr.to_token_stream(), kind: ty.to_token_stream() });
        }
        let message =
            "the type of this matcher cannot be read from it; write `with = value as Type`";
        let kind = type_of(expression).ok_or_else(|| Error::new_spanned(expression, message))?;
        Ok(Self { value: expression.to_token_stream(), kind })
    }
}

/// Reads `Multiset<Eql>` from `Multiset(Eql)`, and `Modulo` from `Modulo(7)` or `Modulo::new(7)`.
fn type_of(expression: &Expr) -> Option<TokenStream> {
    let names_type = |path: &syn::Path| {
        path.segments.last().is_some_and(|last| {
            let name = last.ident.to_string();
            name.starts_with(char::is_uppercase)
                && (name.len() == 1 || name.contains(char::is_lowercase))
        })
    };
    match expression {
        Expr::Group(syn::ExprGroup { expr, .. }) | Expr::Paren(syn::ExprParen { expr, .. }) => {
            type_of(expr)
        }
        Expr::Path(syn::ExprPath { path, .. }) | Expr::Struct(syn::ExprStruct { path, .. }) => {
            names_type(path).then(|| path.to_token_stream())
        }
        Expr::Tuple(tuple) => {
            let fields = tuple.elems.iter().map(type_of).collect::<Option<Vec<_>>>()?;
            Some(code!((#(#fields,)*)))
        }
        Expr::Call(syn::ExprCall { func, args, .. }) => {
            let Expr::Path(syn::ExprPath { path, .. }) = &**func else { return None };
            let mut path = path.clone();
            if !names_type(&path) {
                path.segments.pop();
                path.segments.pop_punct();
            }
            let has_arguments = !path.segments.last()?.arguments.is_none();
            let inner = args.iter().filter_map(type_of);
            names_type(&path)
                .then(|| if has_arguments { code!(#path) } else { code!(#path<#(#inner),*>) })
        }
        _ => None,
    }
}

impl Field {
    pub fn parse(field: &syn::Field, member: Member, family: &Family) -> Result<Self> {
        let Attributes { with, subterms, ignore, inherit, flatten, commutative_if, .. } =
            Attributes::parse(&field.attrs, "a field", OF_FIELDS)?;
        let others = with.as_ref().or(commutative_if.as_ref()).map(|(span, _)| *span).or(subterms);
        let ignore = ignore.or(inherit);
        if let Some(span) = others.or(ignore).filter(|_| flatten.is_some()) {
            return Err(Error::new(
                span,
                "the fields of a part have their own attributes; move this to one of those",
            ));
        }
        if let Some(span) = others.filter(|_| ignore.is_some()) {
            return Err(Error::new(
                span,
                "an ignored field is never looked at; drop this or `ignore`",
            ));
        }
        let written: Type = syn::parse2(family.spell_out(field.ty.to_token_stream()))?;
        let is_deep = subterms.is_some();
        let shape_by = |reach| Shape::of(&written, reach, &|part| family.find(part, is_deep));
        let owned = shape_by(if is_deep { Reach::Containers } else { Reach::Plain });
        let is_borrowed = is_deep && owned.is_none();
        let shape = if is_borrowed { shape_by(Reach::References) } else { owned }
            .filter(|_| ignore.or(flatten).is_none());
        if let Some(span) = subterms.filter(|_| shape.is_none()) {
            let message = "no subterm is found here; write the type with `Box`, `Rc`, `Arc`, `Vec`, `Option`, references, slices, arrays, tuples and map values, and no alias";
            return Err(Error::new(span, message));
        }
        let mut target = &written;
        loop {
            target = match (inside(target, POINTERS), ungrouped(target)) {
                (Some(inner), _) if with.is_some() || shape.is_some() => inner,
                (_, Type::Reference(reference)) if is_borrowed => &reference.elem,
                _ => break,
            };
        }
        if flatten.is_some() {
            target = inside(target, &["Box"]).unwrap_or(target);
            if inside(target, POINTERS).is_some() {
                return Err(Error::new_spanned(
                    &field.ty,
                    "a part is in its variant or in one `Box`; share the whole node, or list the struct in a `family`",
                ));
            }
        }
        let matcher = match (&with, &shape) {
            (Some((_, written)), _) => Matcher::written(written)?,
            (None, Some(shape)) => mirror(shape, family),
            (None, None) => Matcher::unit(code!(__r::Auto)),
        };
        let is_overlooked = shape.is_none()
            && others.or(ignore).or(flatten).is_none()
            && family.is_mentioned(&written);
        Ok(Self {
            member,
            shape,
            matcher,
            has_with: with.is_some(),
            is_ignored: ignore.is_some(),
            is_inherited: inherit.is_some(),
            is_borrowed,
            flatten,
            commutative_if: commutative_if
                .map(|(span, path)| (span, family.spell_out(code!(#path)))),
            target: target.clone(),
            overlooked: is_overlooked.then(|| field.ty.span()),
            written,
        })
    }

    /// Its shape, if its terms match under the derived matcher.
    pub fn plain_shape(&self) -> Option<&Shape> {
        self.shape.as_ref().filter(|_| !self.has_with)
    }

    pub fn is_vec(&self) -> bool {
        !self.has_with && inside(&self.target, &["Vec"]).is_some()
    }

    /// Whether the two can change places.
    pub fn is_like(&self, other: &Self) -> bool {
        let text =
            |Self { matcher, target, .. }: &Self| (matcher.value.to_string(), spelling(target));
        text(self) == text(other)
    }

    /// The matcher of a commutative `Vec`.
    pub fn unordered(&self, family: &Family) -> Matcher {
        let element = match (self.shape.as_ref().map(Shape::pointee), &self.shape) {
            (_, Some(Shape::Vec(element))) if element.is_single() => mirror(element, family),
            (Some(Shape::Vec(element)), _)
                if matches!(**element, Shape::Term(_))
                    || !element.is_plain()
                    || family.id.is_some()
                    || family.is_declared =>
            {
                mirror(element, family)
            }
            (Some(Shape::Vec(element)), _) => {
                let Matcher { value, kind } = mirror(element, family);
                Matcher {
                    value: code!(__m::ModuloLaws(#value)),
                    kind: code!(__m::ModuloLaws<#kind>),
                }
            }
            _ => Matcher::unit(code!(__r::Auto)),
        };
        element.within(&code!(Multiset))
    }
}
