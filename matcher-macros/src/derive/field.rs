//! A field: where it holds subterms, and its matcher. A derive sees only syntax.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Error, Expr, GenericArgument, Generics, Member, PathArguments, Result, Type};

use crate::mentions::Mentions;
use crate::tokens;

/// The type that the matcher is derived for.
pub struct Own<'a> {
    pub name: &'a Ident,
    arguments: TokenStream,
    matcher: &'a Ident,
}

/// The way from a field to the terms in it.
pub enum Shape {
    Term,
    Pointer(Box<Shape>),
    Vec(Box<Shape>),
    Option(Box<Shape>),
}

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
    /// The type of its atom's target, behind the reference.
    pub target: Type,
}

/// The `T` of `Name<T>`, if `Name` is one of these.
fn inside<'t>(outer: &'t Type, names: &[&str]) -> Option<&'t Type> {
    let Type::Path(syn::TypePath { qself: None, path }) = ungrouped(outer) else { return None };
    let last = path.segments.last().filter(|last| names.iter().any(|name| last.ident == name))?;
    match &last.arguments {
        PathArguments::AngleBracketed(list) if list.args.len() == 1 => match list.args.first()? {
            GenericArgument::Type(inner) => Some(inner),
            _ => None,
        },
        _ => None,
    }
}

fn ungrouped(written: &Type) -> &Type {
    match written {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
            ungrouped(elem)
        }
        other => other,
    }
}

const POINTERS: &[&str] = &["Box", "Rc", "Arc"];

impl<'a> Own<'a> {
    pub fn new(name: &'a Ident, generics: &Generics, matcher: &'a Ident) -> Self {
        Self { name, arguments: generics.split_for_impl().1.into_token_stream(), matcher }
    }

    /// Replaces `Self`, which in the matcher's `impl` would mean the matcher.
    pub fn spell_out(&self, written: TokenStream) -> TokenStream {
        let Self { name, arguments, .. } = self;
        let replace = |tree| match tree {
            TokenTree::Ident(word) if word == "Self" && arguments.is_empty() => code!(#name),
            TokenTree::Ident(word) if word == "Self" => code!(#name::#arguments),
            TokenTree::Group(group) => {
                tokens::group(group.delimiter(), self.spell_out(group.stream()), group.span())
                    .into()
            }
            other => other.into(),
        };
        written.into_iter().flat_map(replace).collect()
    }

    fn shape(&self, written: &Type) -> Option<Shape> {
        let wrap = |names, outer: fn(Box<Shape>) -> Shape| {
            Some(outer(Box::new(self.shape(inside(written, names)?)?)))
        };
        let text = |tokens: TokenStream| {
            let text = tokens.to_string().replace(' ', "").replace(",>", ">").replace("::<", "<");
            text.strip_prefix("self::").map_or(text.clone(), String::from)
        };
        let is_own =
            text(ungrouped(written).to_token_stream()) == text(self.spell_out(code!(Self)));
        is_own
            .then_some(Shape::Term)
            .or_else(|| wrap(POINTERS, Shape::Pointer))
            .or_else(|| wrap(&["Vec"], Shape::Vec))
            .or_else(|| wrap(&["Option"], Shape::Option))
    }
}

impl Shape {
    /// The matcher that mirrors it.
    fn matcher(&self, own: &Ident) -> Matcher {
        match self {
            Self::Term => Matcher::unit(own.to_token_stream()),
            Self::Pointer(inner) => inner.matcher(own),
            Self::Vec(inner) => inner.matcher(own).within(&code!(List)),
            Self::Option(inner) => inner.matcher(own).within(&code!(Maybe)),
        }
    }

    /// Whether it holds exactly one term.
    pub fn is_single(&self) -> bool {
        match self {
            Self::Term => true,
            Self::Pointer(inner) => inner.is_single(),
            Self::Vec(_) | Self::Option(_) => false,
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
    pub fn parse(field: &syn::Field, member: Member, own: &Own<'_>) -> Result<Self> {
        let mut with = None;
        for attribute in field.attrs.iter().filter(|attribute| attribute.path().is_ident("matcher"))
        {
            attribute.parse_nested_meta(|meta| {
                if !meta.path.is_ident("with") {
                    return Err(meta.error("unknown attribute; a field takes `with = MATCHER`"));
                }
                with = Some(match meta.value()?.parse()? {
                    Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => {
                        Matcher::written(&text.parse()?)?
                    }
                    expression => Matcher::written(&expression)?,
                });
                Ok(())
            })?;
        }
        let written: Type = syn::parse2(own.spell_out(field.ty.to_token_stream()))?;
        let (shape, has_with) = (own.shape(&written), with.is_some());
        let mut target = &written;
        while let Some(inner) = inside(target, POINTERS).filter(|_| has_with || shape.is_some()) {
            target = inner;
        }
        let matcher = with
            .or_else(|| shape.as_ref().map(|shape| shape.matcher(own.matcher)))
            .unwrap_or_else(|| Matcher::unit(code!(__r::Auto)));
        Ok(Self { member, shape, matcher, has_with, target: target.clone() })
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
        let text = |Self { matcher, target, .. }: &Self| {
            (matcher.value.to_string(), target.to_token_stream().to_string().replace(":: <", "<"))
        };
        text(self) == text(other)
    }

    /// The matcher of a commutative `Vec`.
    pub fn unordered(&self, own_matcher: &Ident) -> Matcher {
        let mut shape = self.shape.as_ref();
        while let Some(Shape::Pointer(inner)) = shape {
            shape = Some(inner);
        }
        let element = match (shape, &self.shape) {
            (_, Some(Shape::Vec(element))) if element.is_single() => element.matcher(own_matcher),
            (Some(Shape::Vec(element)), _) if matches!(**element, Shape::Term) => {
                element.matcher(own_matcher)
            }
            (Some(Shape::Vec(element)), _) => {
                let Matcher { value, kind } = element.matcher(own_matcher);
                Matcher { value: code!(__m::Lawful(#value)), kind: code!(__m::Lawful<#kind>) }
            }
            _ => Matcher::unit(code!(__r::Auto)),
        };
        element.within(&code!(Multiset))
    }
}
