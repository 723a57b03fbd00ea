//! The words of `#[matcher(…)]`.

use proc_macro2::Span;
use syn::meta::ParseNestedMeta;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, LitStr, Path, Result, Token, Type};

/// Each comes with the place of its word.
#[derive(Default)]
pub struct Attributes {
    pub runtime: Option<Path>,
    pub family: Option<(Span, Vec<Type>)>,
    pub id: Option<(Span, Type)>,
    pub part_of: Option<(Span, Type)>,
    pub associative: Option<Span>,
    pub commutative: Option<Span>,
    pub identity: Option<(Span, Expr)>,
    pub with: Option<(Span, Expr)>,
    pub subterms: Option<Span>,
    pub ignore: Option<Span>,
    pub inherit: Option<Span>,
    pub flatten: Option<Span>,
    pub commutative_if: Option<(Span, Expr)>,
}

pub const OF_TYPES: &[&str] = &["family(…)", "id = TYPE", "crate = path"];
pub const OF_VARIANTS: &[&str] = &["associative", "commutative", "identity = CONSTANT"];
pub const OF_FIELDS: &[&str] =
    &["with = MATCHER", "subterms", "ignore", "inherit", "flatten", "commutative_if = PATH"];

/// What follows the `=`, which may be in quotes.
fn value<T: Parse>(meta: &ParseNestedMeta<'_>) -> Result<T> {
    let value = meta.value()?;
    value.parse::<Option<LitStr>>()?.map_or_else(|| value.parse(), |text| text.parse())
}

impl Attributes {
    /// The options on an item, which must be among those `allowed`.
    pub fn parse(attributes: &[Attribute], item: &str, allowed: &[&str]) -> Result<Self> {
        let mut options = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("matcher"))
        {
            attribute.parse_nested_meta(|meta| {
                let is_allowed = |word: &&syn::Ident| {
                    allowed.iter().any(|form| {
                        form.split([' ', '(']).next().is_some_and(|known| *word == known)
                    })
                };
                let Some(word) = meta.path.get_ident().filter(is_allowed) else {
                    return Err(meta.error(format!(
                        "unknown attribute; {item} takes `{}`",
                        allowed.join("`, `")
                    )));
                };
                options.set(&word.to_string(), word.span(), &meta)
            })?;
        }
        Ok(options)
    }

    fn set(&mut self, word: &str, span: Span, meta: &ParseNestedMeta<'_>) -> Result<()> {
        match word {
            "associative" => self.associative = Some(span),
            "commutative" => self.commutative = Some(span),
            "subterms" => self.subterms = Some(span),
            "ignore" => self.ignore = Some(span),
            "inherit" => self.inherit = Some(span),
            "flatten" => self.flatten = Some(span),
            "part_of" => self.part_of = Some((span, value(meta)?)),
            "identity" => self.identity = Some((span, meta.value()?.parse()?)),
            "with" => self.with = Some((span, value(meta)?)),
            "commutative_if" => self.commutative_if = Some((span, value(meta)?)),
            "id" => self.id = Some((span, value(meta)?)),
            "family" => {
                let list;
                syn::parenthesized!(list in meta.input);
                self.family = Some((
                    span,
                    Punctuated::<Type, Token![,]>::parse_terminated(&list)?.into_iter().collect(),
                ));
            }
            _ => self.runtime = Some(value(meta)?),
        }
        Ok(())
    }
}
