//! A variant or a struct, with its laws checked.

use heck::ToSnakeCase;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;
use syn::{Error, Fields, Result};

use super::family::Family;
use super::field::Field;
use super::options::Attributes;
use super::shape::Shape;
use crate::tokens;

pub struct Variant {
    pub path: TokenStream,
    pub name: Ident,
    /// The place of the name, as the user wrote it.
    pub written: Span,
    pub constructor: Ident,
    /// Those that are not ignored.
    pub fields: Vec<Field>,
    pub ignored: Vec<Field>,
    /// Whether its one field is a part.
    pub is_flattened: bool,
    pub is_associative: bool,
    pub is_commutative: bool,
    /// Whether its fields are two terms of its own type, or one `Vec` of them.
    pub has_own_operands: bool,
    pub identity: Option<TokenStream>,
    pub swap: Option<Swap>,
}

/// What `commutative_if` says, by positions in the fields.
pub struct Swap {
    pub condition: TokenStream,
    pub operator: usize,
    pub operands: [usize; 2],
}

/// The name as part of the expansion, where lints such as `deprecated` and `dead_code` pass it over.
pub fn derived(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(Span::call_site().located_at(name.span()));
    name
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

fn refuse(attribute: Option<Span>, is_wrong: bool, message: &str) -> Result<()> {
    attribute.filter(|_| is_wrong).map_or(Ok(()), |span| Err(Error::new(span, message)))
}

impl Variant {
    pub fn parse(
        path: TokenStream,
        name: &Ident,
        fields: &Fields,
        laws: &Attributes,
        family: &Family,
    ) -> Result<Self> {
        let parsed = fields
            .iter()
            .zip(fields.members())
            .map(|(field, member)| Field::parse(field, member, family));
        let (ignored, fields): (Vec<_>, Vec<_>) =
            tokens::all_or_errors(parsed)?.into_iter().partition(|field| field.is_ignored);
        let flatten = fields.iter().find_map(|field| field.flatten);
        refuse(
            flatten,
            fields.len() + ignored.len() > 1,
            "`flatten` goes on the only field of a variant; move the other fields into the part",
        )?;
        refuse(
            flatten,
            laws.part_of.is_some(),
            "a part cannot be just another part; give its variant the inner one",
        )?;
        refuse(
            flatten,
            family.id.is_some(),
            "a term in an arena has no parts; write the fields in its variant",
        )?;
        refuse(
            laws.commutative,
            flatten.is_some(),
            "the fields that commute are in the part; move this to its struct",
        )?;
        refuse(
            laws.associative.or(laws.identity.as_ref().map(|(span, _)| *span)),
            flatten.is_some() || laws.part_of.is_some(),
            "a part cannot have this law; write its fields in the variant",
        )?;
        let is_own = |shape: &Shape| shape.is_single() && shape.members() == [family.own];
        let shapes: Vec<_> = fields.iter().map(Field::plain_shape).collect();
        let has_own_operands = match shapes[..] {
            _ if laws.part_of.is_some() => false,
            [Some(Shape::Vec(element))] => is_own(element),
            [Some(left), Some(right)] => is_own(left) && is_own(right),
            _ => false,
        };
        let own = family.id.as_ref().map_or_else(
            || format!("`Box<{0}>`, or one `Vec<{0}>`", family.members[family.own].name),
            |_| "ids, or one `Vec` of ids".into(),
        );
        refuse(
            laws.associative,
            !has_own_operands,
            &format!("`associative` needs operands of this type: two fields such as {own}"),
        )?;
        let can_commute = match fields.as_slice() {
            [only] => only.is_vec(),
            [left, right] => left.is_like(right),
            _ => false,
        };
        refuse(
            laws.commutative,
            !can_commute,
            "`commutative` needs two fields of one type and matcher, or one `Vec` without `with`",
        )?;
        let identity = laws.identity.as_ref().map(|(span, _)| *span);
        refuse(
            identity,
            family.id.is_some(),
            "a constant has no id in the arena, so `identity` cannot go with `id`",
        )?;
        let has_base = matches!(shapes[..], [Some(base), _] if is_own(base));
        refuse(
            identity,
            laws.associative.is_none() && !has_base,
            "`identity` needs an associative variant, or two fields of which the first is a term of this type",
        )?;
        Ok(Self {
            path,
            name: derived(name),
            written: name.span(),
            constructor: constructor_name(&derived(name))?,
            is_flattened: flatten.is_some(),
            is_associative: laws.associative.is_some(),
            is_commutative: laws.commutative.is_some(),
            has_own_operands,
            identity: laws
                .identity
                .as_ref()
                .map(|(_, constant)| family.spell_out(code!(#constant))),
            swap: swap(&fields, laws.commutative.is_some())?,
            fields,
            ignored,
        })
    }

    /// Whether a slice pattern in its constructor sees terms of its own type.
    pub fn has_operands(&self) -> bool {
        !self.is_borrowed()
            && (self.is_associative || (self.has_own_operands && self.fields.len() == 1))
    }

    /// Whether it has no fields but primitives.
    pub fn is_plain(&self) -> bool {
        const NAMES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
        self.fields.iter().chain(&self.ignored).all(|field| match &field.written {
            syn::Type::Path(kind) => NAMES.split(' ').any(|name| kind.path.is_ident(name)),
            _ => false,
        })
    }

    /// The type of its part, a pattern that binds that, and then a reference to it.
    pub fn part(&self) -> Option<(&syn::Type, TokenStream, TokenStream)> {
        let (Field { target, .. }, name) =
            (self.fields.first().filter(|_| self.is_flattened)?, self.variables("field"));
        Some((target, self.pattern(&name), code!(#(#name)*)))
    }

    pub fn is_borrowed(&self) -> bool {
        self.fields.iter().any(|field| field.is_borrowed)
    }

    pub fn builder(&self) -> Option<Ident> {
        (self.is_associative && !self.is_borrowed())
            .then(|| format_ident!("build_{}", self.constructor, span = self.name.span()))
    }

    /// The constructor that reads any term as this variant.
    pub fn reader(&self) -> Option<Ident> {
        self.identity
            .as_ref()
            .map(|_| format_ident!("as_{}", self.constructor, span = self.name.span()))
    }

    /// A pattern that binds the fields to these parts.
    pub fn pattern(&self, parts: &[Ident]) -> TokenStream {
        let (path, members) = (&self.path, self.fields.iter().map(|field| &field.member));
        code!(#path { #(#members: #parts,)* .. })
    }

    /// An expression that builds a node of these parts. An ignored field gets its default, unless it is
    /// inherited and there is a tuple of those.
    pub fn node(&self, parts: &[TokenStream], inherited: Option<&TokenStream>) -> TokenStream {
        let [members, ignored] =
            [&self.fields, &self.ignored].map(|fields| fields.iter().map(|field| &field.member));
        let (path, mut numbers) = (&self.path, (0..).map(syn::Index::from));
        let values =
            self.ignored.iter().map(|field| match inherited.filter(|_| field.is_inherited) {
                Some(tuple) => {
                    let number = numbers.next();
                    code!(#tuple.#number)
                }
                None => code!(__m::Default::default()),
            });
        code!(#path { #(#members: #parts,)* #(#ignored: #values,)* })
    }

    pub fn variables(&self, stem: &str) -> Vec<Ident> {
        let name = |position: usize| format_ident!("__{stem}{position}", span = Span::mixed_site());
        (0..self.fields.len()).map(name).collect()
    }
}

fn swap(fields: &[Field], is_commutative: bool) -> Result<Option<Swap>> {
    let mut conditions = fields
        .iter()
        .enumerate()
        .filter_map(|(at, field)| Some((at, field.commutative_if.as_ref()?)));
    let Some((operator, (span, condition))) = conditions.next() else { return Ok(None) };
    refuse(
        conditions.next().map(|(_, (span, _))| *span),
        true,
        "one field decides whether the subterms commute; keep one `commutative_if`",
    )?;
    refuse(
        Some(*span),
        is_commutative,
        "this variant always commutes; drop `commutative` or `commutative_if`",
    )?;
    let terms: Vec<usize> = (0..fields.len()).filter(|&at| fields[at].shape.is_some()).collect();
    match terms[..] {
        [left, right] if fields[left].is_like(&fields[right]) && !terms.contains(&operator) => {
            Ok(Some(Swap { condition: condition.clone(), operator, operands: [left, right] }))
        }
        _ => Err(Error::new(
            *span,
            "`commutative_if` goes on a leaf beside two subterms of one type, as in `Binary(Op, Box<Expr>, Box<Expr>)`",
        )),
    }
}
