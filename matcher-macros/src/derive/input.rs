//! The type that a matcher is derived for, with its attributes checked.

use heck::ToSnakeCase;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, GenericParam, Generics, LitStr, Result, Visibility,
};

use super::field::{Field, Own, Shape};
use crate::tokens;

pub struct Input {
    pub runtime: syn::Path,
    pub visibility: Visibility,
    pub name: Ident,
    pub matcher: Ident,
    pub generics: Generics,
    /// The type with its parameters.
    pub own_type: TokenStream,
    pub variants: Vec<Variant>,
    /// The type's own `#[allow]`s, for the fields' types that the expansion repeats.
    pub allowed: Vec<Attribute>,
}

/// A variant, or the struct itself.
pub struct Variant {
    pub path: TokenStream,
    pub name: Ident,
    /// The place of the name, as the user wrote it.
    written: Span,
    pub constructor: Ident,
    pub fields: Vec<Field>,
    pub is_associative: bool,
    pub is_commutative: bool,
}

#[derive(Default)]
struct Options {
    runtime: Option<syn::Path>,
    associative: Option<Span>,
    commutative: Option<Span>,
}

/// The options on an item, which must be among those `allowed`.
fn options(attributes: &[Attribute], allowed: &[&str], advice: &str) -> Result<Options> {
    let mut options = Options::default();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("matcher")) {
        attribute.parse_nested_meta(|meta| {
            let word =
                meta.path.get_ident().filter(|word| allowed.iter().any(|known| word == known));
            match word {
                Some(word) if word == "associative" => options.associative = Some(word.span()),
                Some(word) if word == "commutative" => options.commutative = Some(word.span()),
                Some(_) => {
                    let value = meta.value()?;
                    let quoted: Option<LitStr> = value.parse()?;
                    options.runtime =
                        Some(quoted.map_or_else(|| value.parse(), |text| text.parse())?);
                }
                None => return Err(meta.error(format!("unknown attribute; {advice}"))),
            }
            Ok(())
        })?;
    }
    Ok(options)
}

impl Input {
    pub fn parse(item: &DeriveInput) -> Result<Self> {
        let name = &derived(&item.ident);
        let matcher = format_ident!("{}Matcher", name.unraw(), span = name.span());
        let own = Own::new(name, &item.generics, &matcher);
        let (outer, variants) = match &item.data {
            Data::Struct(data) => {
                let advice = "a struct takes `associative`, `commutative` or `crate = path`";
                let outer = options(&item.attrs, &["associative", "commutative", "crate"], advice)?;
                let only = Variant::parse(code!(#name), &item.ident, &data.fields, &outer, &own)?;
                (outer, vec![only])
            }
            Data::Enum(data) => {
                let advice = "an enum takes `crate = path`, and its laws go on its variants";
                let variants =
                    data.variants.iter().map(|syn::Variant { attrs, ident, fields, .. }| {
                        let advice = "a variant takes `associative` or `commutative`";
                        let laws = options(attrs, &["associative", "commutative"], advice)?;
                        let variant = derived(ident);
                        Variant::parse(code!(#name::#variant), ident, fields, &laws, &own)
                    });
                (options(&item.attrs, &["crate"], advice)?, tokens::all_or_errors(variants)?)
            }
            Data::Union(data) => {
                let message =
                    "a union does not say which field it holds; derive `Matcher` on an enum";
                return Err(Error::new(data.union_token.span, message));
            }
        };
        check_names(&variants)?;
        let mut generics = with_bounds_in_clause(item.generics.clone())?;
        if let Some(clause) =
            generics.where_clause.as_mut().filter(|clause| !clause.predicates.is_empty())
        {
            *clause = syn::parse2(own.spell_out(code!(#clause)))?;
        }
        Ok(Self {
            runtime: outer.runtime.map_or_else(|| syn::parse2(code!(::matcher_runtime)), Ok)?,
            visibility: item.vis.clone(),
            allowed: item
                .attrs
                .iter()
                .filter(|attribute| attribute.path().is_ident("allow"))
                .cloned()
                .collect(),
            name: name.clone(),
            own_type: own.spell_out(code!(Self)),
            matcher,
            generics,
            variants,
        })
    }

    /// The generic parameters, without their defaults.
    pub fn parameters(&self) -> Vec<GenericParam> {
        let mut parameters: Vec<_> = self.generics.params.iter().cloned().collect();
        for parameter in &mut parameters {
            match parameter {
                GenericParam::Type(parameter) => parameter.default = None,
                GenericParam::Const(parameter) => parameter.default = None,
                GenericParam::Lifetime(_) => {}
            }
        }
        parameters
    }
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

/// The name as part of the expansion, where lints such as `deprecated` and `dead_code` pass it over.
fn derived(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(Span::call_site().located_at(name.span()));
    name
}

fn check_names(variants: &[Variant]) -> Result<()> {
    let mut taken = std::collections::BTreeMap::new();
    for variant in variants {
        for method in [variant.constructor.clone()].into_iter().chain(variant.builder()) {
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

/// The snake_case name, which is raw if it is a keyword in some edition.
fn constructor_name(name: &Ident) -> Result<Ident> {
    let snake = name.unraw().to_string().to_snake_case();
    let spellings = [snake.clone(), format!("r#{snake}"), format!("{snake}_")];
    let mut usable = spellings.iter().filter(|spelling| *spelling != "gen");
    let mut constructor: Ident = usable
        .find_map(|spelling| syn::parse_str(spelling).ok())
        .ok_or_else(|| Error::new(name.span(), "this name has no snake_case form; rename it"))?;
    constructor.set_span(name.span());
    Ok(constructor)
}

impl Variant {
    fn parse(
        path: TokenStream,
        name: &Ident,
        fields: &Fields,
        laws: &Options,
        own: &Own<'_>,
    ) -> Result<Self> {
        let parsed = fields
            .iter()
            .zip(fields.members())
            .map(|(field, member)| Field::parse(field, member, own));
        let variant = Self {
            path,
            name: derived(name),
            written: name.span(),
            constructor: constructor_name(&derived(name))?,
            fields: tokens::all_or_errors(parsed)?,
            is_associative: laws.associative.is_some(),
            is_commutative: laws.commutative.is_some(),
        };
        if let Some(span) = laws.associative.filter(|_| !variant.has_own_operands()) {
            let message = format!(
                "`associative` needs operands of this type: two fields such as `Box<{0}>`, or one `Vec<{0}>`",
                own.name
            );
            return Err(Error::new(span, message));
        }
        let can_commute = match variant.fields.as_slice() {
            [only] => only.is_vec(),
            [left, right] => left.is_like(right),
            _ => false,
        };
        match laws.commutative.filter(|_| !can_commute) {
            Some(span) => Err(Error::new(
                span,
                "`commutative` needs two fields of one type and matcher, or one `Vec` without `with`",
            )),
            None => Ok(variant),
        }
    }

    /// Whether its fields are two terms, or one `Vec` of them.
    pub fn has_own_operands(&self) -> bool {
        let shapes: Vec<_> = self.fields.iter().map(Field::plain_shape).collect();
        match shapes.as_slice() {
            [Some(Shape::Vec(element))] => element.is_single(),
            [Some(left), Some(right)] => left.is_single() && right.is_single(),
            _ => false,
        }
    }

    pub fn builder(&self) -> Option<Ident> {
        self.is_associative
            .then(|| format_ident!("build_{}", self.constructor, span = self.name.span()))
    }

    /// A pattern that binds the fields, or an expression that builds them, with these parts.
    pub fn with(&self, parts: &[impl quote::ToTokens]) -> TokenStream {
        let (path, members) = (&self.path, self.fields.iter().map(|field| &field.member));
        code!(#path { #(#members: #parts),* })
    }

    pub fn variables(&self, stem: &str) -> Vec<Ident> {
        let name = |position: usize| format_ident!("__{stem}{position}", span = Span::mixed_site());
        (0..self.fields.len()).map(name).collect()
    }
}
