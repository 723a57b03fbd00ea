//! The type that a matcher is derived for, with its attributes checked.

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Error, GenericParam, Generics, Result, Visibility};

use super::family::Family;
use super::options::{Attributes, OF_TYPES, OF_VARIANTS};
use super::shape::Shape;
use super::variant::{Variant, derived};
use crate::tokens;

pub struct Input {
    pub runtime: syn::Path,
    pub visibility: Visibility,
    pub name: Ident,
    pub matcher: Ident,
    pub generics: Generics,
    /// The generic parameters without their defaults, and the same as arguments.
    pub parameters: Vec<GenericParam>,
    pub arguments: Vec<TokenStream>,
    /// The predicates of its `where` clause, each with a comma.
    pub bounds: TokenStream,
    /// The type with its parameters.
    pub own_type: TokenStream,
    pub family: Family,
    pub variants: Vec<Variant>,
    pub is_part: bool,
    /// The type's own `#[allow]`s, for the fields' types that the expansion repeats.
    pub allowed: Vec<Attribute>,
}

impl Input {
    pub fn parse(item: &DeriveInput) -> Result<Self> {
        let name = &derived(&item.ident);
        let matcher = matcher(&item.ident);
        let outer = match &item.data {
            Data::Struct(_) => Attributes::parse(
                &item.attrs,
                "a struct",
                &[OF_VARIANTS, OF_TYPES, &["part_of = TYPE"]].concat(),
            )?,
            Data::Enum(_) => {
                Attributes::parse(&item.attrs, "laws go on variants, and an enum", OF_TYPES)?
            }
            Data::Union(data) => {
                let message =
                    "a union does not say which field it holds; derive `Matcher` on an enum";
                return Err(Error::new(data.union_token.span, message));
            }
        };
        if let (Some(_), Some((span, _))) = (&outer.part_of, &outer.id) {
            return Err(Error::new(
                *span,
                "a term in an arena has no parts; write the fields in its variant",
            ));
        }
        let family = Family::new(item, name, &matcher, &outer)?;
        let variants = match &item.data {
            Data::Struct(data) => {
                vec![Variant::parse(code!(#name), &item.ident, &data.fields, &outer, &family)?]
            }
            Data::Enum(data) => tokens::all_or_errors(data.variants.iter().map(
                |syn::Variant { attrs, ident, fields, .. }| {
                    let (variant, laws) =
                        (derived(ident), Attributes::parse(attrs, "a variant", OF_VARIANTS)?);
                    Variant::parse(code!(#name::#variant), ident, fields, &laws, &family)
                },
            ))?,
            Data::Union(_) => Vec::new(),
        };
        check_names(&variants, &family)?;
        let generics = with_bounds_in_clause(item.generics.clone())?;
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        Ok(Self {
            is_part: outer.part_of.is_some(),
            runtime: outer.runtime.map_or_else(|| syn::parse2(code!(::matcher_runtime)), Ok)?,
            visibility: item.vis.clone(),
            allowed: item
                .attrs
                .iter()
                .filter(|attribute| attribute.path().is_ident("allow"))
                .cloned()
                .collect(),
            name: name.clone(),
            own_type: family.spell_out(code!(Self)),
            matcher,
            parameters: generics.params.iter().cloned().map(without_default).collect(),
            arguments: generics.params.iter().map(argument).collect(),
            bounds: family.spell_out(code!(#(#predicates,)*)),
            generics,
            family,
            variants,
        })
    }

    /// The whole of a part. One that does not hold that may lack its parameters, so there it is a variable.
    pub fn whole(&self) -> (Option<TokenStream>, TokenStream) {
        let whole = &self.family.members[self.family.own].kind;
        match self.held_members().into_iter().any(|held| std::ptr::eq(held, whole)) {
            true => (None, whole.clone()),
            false => (Some(code!(__W)), code!(__W)),
        }
    }

    /// The types of its parts.
    pub fn parts(&self) -> Vec<&syn::Type> {
        self.variants.iter().filter_map(|variant| Some(variant.part()?.0)).collect()
    }

    /// The members that its own fields hold.
    pub fn held_members(&self) -> Vec<&TokenStream> {
        let shapes =
            self.variants.iter().flat_map(|variant| &variant.fields).flat_map(|field| &field.shape);
        let numbers = std::collections::BTreeSet::from_iter(shapes.flat_map(Shape::members));
        numbers.into_iter().map(|number| &self.family.members[number].kind).collect()
    }
}

fn argument(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Type(syn::TypeParam { ident, .. })
        | GenericParam::Const(syn::ConstParam { ident, .. }) => code!(#ident),
        GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => code!(#lifetime),
    }
}

fn without_default(mut parameter: GenericParam) -> GenericParam {
    match &mut parameter {
        GenericParam::Type(parameter) => parameter.default = None,
        GenericParam::Const(parameter) => parameter.default = None,
        GenericParam::Lifetime(_) => {}
    }
    parameter
}

/// Clippy objects to a function whose parameter has bounds in two places.
fn with_bounds_in_clause(mut generics: Generics) -> Result<Generics> {
    let mut moved = Vec::new();
    for parameter in &mut generics.params {
        moved.push(match parameter {
            GenericParam::Type(syn::TypeParam { ident, bounds, .. }) if !bounds.is_empty() => {
                let bounds = std::mem::take(bounds);
                syn::parse2(code!(#ident: #bounds))?
            }
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, bounds, .. })
                if !bounds.is_empty() =>
            {
                let bounds = std::mem::take(bounds);
                syn::parse2(code!(#lifetime: #bounds))?
            }
            _ => continue,
        });
    }
    generics.make_where_clause().predicates.extend::<Vec<syn::WherePredicate>>(moved);
    Ok(generics)
}

pub fn matcher(name: &Ident) -> Ident {
    format_ident!("{}Matcher", name.unraw(), span = derived(name).span())
}

/// The constructor that finds each term of one member of a family.
pub fn finder(member: &Ident) -> Ident {
    format_ident!("anywhere_{}", member.unraw().to_string().to_snake_case())
}

fn check_names(variants: &[Variant], family: &Family) -> Result<()> {
    let finders = family
        .members
        .iter()
        .filter(|_| family.is_declared)
        .map(|member| (finder(&member.name).to_string(), &member.name));
    let mut taken = std::collections::BTreeMap::from_iter(finders);
    for variant in variants {
        for method in [variant.constructor.clone()]
            .into_iter()
            .chain(variant.builder())
            .chain(variant.reader())
        {
            if let Some(first) = taken.insert(method.to_string(), &variant.name) {
                let message = format!(
                    "`{first}` and `{}` would both give the matcher a `{method}`; rename one",
                    variant.name
                );
                return Err(Error::new(variant.written, message));
            }
        }
    }
    Ok(())
}
