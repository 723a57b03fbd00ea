//! The types that a term's subterms may have: its own, those of its family, or the ids of its arena.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, Result, Type};

use super::options::Attributes;
use super::shape::{applied, spelling, ungrouped};
use crate::mentions::Mentions;
use crate::tokens;

pub struct Member {
    pub name: Ident,
    /// With its arguments.
    pub kind: TokenStream,
    pub matcher: TokenStream,
    /// False if it is known that this type never holds one, at any depth.
    pub is_held: bool,
    /// How many type arguments it has at most.
    pub arguments: usize,
}

pub struct Family {
    /// By name, so that all members agree on the order.
    pub members: Vec<Member>,
    /// The number of the type that the matcher is derived for. In a part, that is the whole.
    pub own: usize,
    pub is_declared: bool,
    pub id: Option<Type>,
    /// `Self`, as it is written in a type or an expression.
    spelled: TokenStream,
}

impl Family {
    pub fn new(
        item: &DeriveInput,
        name: &Ident,
        matcher: &Ident,
        options: &Attributes,
    ) -> Result<Self> {
        let arguments = item.generics.split_for_impl().1.into_token_stream();
        let spelled = if arguments.is_empty() { code!(#name) } else { code!(#name::#arguments) };
        let listed = options.family.iter().flat_map(|(_, listed)| listed);
        let others = Vec::from_iter(
            listed
                .clone()
                .filter_map(applied)
                .map(|(other, _)| other)
                .filter(|other| *other != name),
        );
        let holds_others = options.part_of.is_some() || holds_any(item, &others);
        let own = match &options.part_of {
            Some((_, whole)) => member(whole, item, true)?,
            None => Member {
                name: name.clone(),
                kind: spelled.clone(),
                matcher: code!(#matcher),
                is_held: true,
                arguments: item.generics.type_params().count(),
            },
        };
        let name = own.name.clone();
        let is_own = |written: &&Type| {
            applied(written).is_some_and(|(last, _)| *last == name || last == "Self")
        };
        match options.family {
            Some((span, _)) if options.id.is_some() => {
                let message = "an arena holds one type, so `id` and `family` cannot go together; match the other type's ids with `as`";
                return Err(Error::new(span, message));
            }
            Some((span, _)) if !listed.clone().any(|written| is_own(&written)) => {
                return Err(Error::new(
                    span,
                    format!("a family lists all its types; add `{name}`"),
                ));
            }
            _ => {}
        }
        let mut members = vec![own];
        for written in listed.filter(|written| !is_own(written)) {
            let member = member(written, item, holds_others)?;
            if members.iter().any(|other| other.name == member.name) {
                return Err(Error::new_spanned(
                    written,
                    "the types of a family need different names",
                ));
            }
            members.push(member);
        }
        members.sort_by_key(|member| member.name.to_string());
        let own = members.iter().position(|member| member.name == name).unwrap_or(0);
        let mut family =
            Self { members, own, is_declared: options.family.is_some(), id: None, spelled };
        family.id = options
            .id
            .as_ref()
            .map(|(_, id)| syn::parse2(family.spell_out(code!(#id))))
            .transpose()?;
        Ok(family)
    }

    /// Replaces `Self`, which in the matcher's `impl` would mean the matcher.
    pub fn spell_out(&self, written: TokenStream) -> TokenStream {
        let replace = |tree| match tree {
            TokenTree::Ident(word) if word == "Self" => self.spelled.clone(),
            TokenTree::Group(group) => {
                tokens::group(group.delimiter(), self.spell_out(group.stream()), group.span())
                    .into()
            }
            other => other.into(),
        };
        written.into_iter().flat_map(replace).collect()
    }

    /// Which member a type is. With `subterms`, its path may be longer.
    pub fn find(&self, written: &Type, is_deep: bool) -> Option<usize> {
        if let Some(id) = &self.id {
            return (spelling(written) == spelling(id)).then_some(0);
        }
        let is_named =
            |member: &Member| applied(written).is_some_and(|(last, _)| *last == member.name);
        self.members.iter().position(|member| {
            spelling(written) == spelling(&member.kind) || (is_deep && is_named(member))
        })
    }

    /// Whether a subterm's type is anywhere in this one.
    pub fn is_mentioned(&self, written: &Type) -> bool {
        let words = Mentions::of(&written.to_token_stream());
        match &self.id {
            Some(id) => {
                spelling(written).contains(&spelling(id))
                    && Mentions::of(&id.to_token_stream()).words.is_subset(&words.words)
            }
            None => self
                .members
                .iter()
                .any(|member| words.words.contains(&member.name.unraw().to_string())),
        }
    }

    /// The members as a balanced tree, of pairs or of `Either`s.
    fn balanced(
        members: &[Member],
        leaf: &dyn Fn(&TokenStream) -> TokenStream,
        pair: fn([TokenStream; 2]) -> TokenStream,
    ) -> TokenStream {
        match members {
            [Member { kind, .. }] => leaf(kind),
            _ => pair(
                <[_; 2]>::from(members.split_at(members.len() / 2))
                    .map(|half| Self::balanced(half, leaf, pair)),
            ),
        }
    }

    /// The runtime's `Members`.
    pub fn tree(&self) -> TokenStream {
        Self::balanced(
            &self.members,
            &|kind| code!(__m::One<#kind>),
            |halves| code!((#(#halves),*)),
        )
    }

    /// The type of a reference to any member, with the lifetime `'__t`.
    pub fn any(&self) -> TokenStream {
        Self::balanced(
            &self.members,
            &|kind| code!(&'__t #kind),
            |halves| code!(__m::Either<#(#halves),*>),
        )
    }

    /// The way to one member in either of those.
    pub fn path(&self, member: usize) -> TokenStream {
        fn path(member: usize, count: usize) -> TokenStream {
            let (half, inner) = match count / 2 {
                0 => return code!(__m::Only),
                middle if member < middle => (code!(First), path(member, middle)),
                middle => (code!(Second), path(member - middle, count - middle)),
            };
            code!(__m::#half<#inner>)
        }
        path(member, self.members.len())
    }
}

fn fields(item: &DeriveInput) -> Vec<&syn::Field> {
    match &item.data {
        syn::Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        syn::Data::Struct(data) => data.fields.iter().collect(),
        syn::Data::Union(_) => Vec::new(),
    }
}

/// Whether a field may lead to one of these types.
fn holds_any(item: &DeriveInput, names: &[&Ident]) -> bool {
    let flatten = Ident::new("flatten", Span::call_site());
    let words = |field: &&syn::Field| Mentions::of(&field.to_token_stream());
    fields(item)
        .iter()
        .map(words)
        .any(|words| words.has(&flatten) || names.iter().any(|name| words.has(name)))
}

/// One that is listed without arguments has those that a field gives it. If none does, it takes as many
/// of this type's own as it needs, which only its own derive knows.
fn member(written: &Type, item: &DeriveInput, holds_others: bool) -> Result<Member> {
    let refusal =
        || Error::new_spanned(written, "expected the name of a type that derives `Matcher`");
    let Type::Path(syn::TypePath { qself: None, path }) = ungrouped(written) else {
        return Err(refusal());
    };
    let mut matcher = path.clone();
    let last = matcher.segments.last_mut().ok_or_else(refusal)?;
    let (name, is_bare) = (last.ident.clone(), std::mem::take(&mut last.arguments).is_none());
    last.ident = format_ident!("{}Matcher", name.unraw(), span = name.span());
    let is_left_open = Mentions::of(&written.to_token_stream()).words.contains("_");
    let generics = &item.generics;
    let kind = match arguments_in_fields(item, &name) {
        _ if is_left_open => code!(__m::Absent),
        _ if !is_bare => code!(#written),
        Some(arguments) => code!(#written #arguments),
        None if generics.const_params().next().is_some()
            || (holds_others && generics.params.is_empty()) =>
        {
            let arguments = generics.split_for_impl().1;
            code!(#written #arguments)
        }
        None => {
            let [lifetimes, types] = parameter_lists(generics).map(|list| linked(&list, code!(())));
            code!(<#matcher as __m::Applied<#lifetimes, #types>>::Term)
        }
    };
    let written_arguments =
        syn::parse2(kind.clone()).ok().and_then(|kind: Type| Some(applied(&kind)?.1.len()));
    let arguments = written_arguments.unwrap_or_else(|| generics.type_params().count());
    Ok(Member {
        name,
        kind,
        matcher: code!(#matcher),
        is_held: holds_others && !is_left_open,
        arguments,
    })
}

/// The lifetimes and the type parameters, each as a type.
pub fn parameter_lists(generics: &syn::Generics) -> [Vec<TokenStream>; 2] {
    let lifetimes =
        generics.lifetimes().map(|syn::LifetimeParam { lifetime, .. }| code!(&#lifetime ()));
    let types = generics.type_params().map(|syn::TypeParam { ident, .. }| code!(*const #ident));
    [lifetimes.collect(), types.collect()]
}

/// `(A, (B, END))`
pub fn linked(types: &[TokenStream], end: TokenStream) -> TokenStream {
    types.iter().rfold(end, |rest, first| code!((#first, #rest)))
}

fn arguments_in_fields(item: &DeriveInput, name: &Ident) -> Option<TokenStream> {
    let mut pending = Vec::from_iter(fields(item).iter().map(|field| field.ty.to_token_stream()));
    while let Some(stream) = pending.pop() {
        let mut trees = stream.into_iter();
        while let Some(tree) = trees.next() {
            match tree {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) if word == *name => {
                    let leading = |input: syn::parse::ParseStream<'_>| {
                        let arguments = input.parse::<syn::AngleBracketedGenericArguments>().ok();
                        input.parse::<TokenStream>().map(|_| arguments.to_token_stream())
                    };
                    return syn::parse::Parser::parse2(leading, trees.collect()).ok();
                }
                _ => {}
            }
        }
    }
    None
}
