//! The types that a term's subterms may have: its own, those of its family, or the ids of its arena.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, Result, Type};

use super::options::Options;
use super::shape::{applied, spelling};
use crate::mentions::Mentions;
use crate::tokens;

pub struct Member {
    pub name: Ident,
    /// With its arguments.
    pub kind: TokenStream,
    pub matcher: TokenStream,
}

pub struct Family {
    /// By name, so that all members agree on the order.
    pub members: Vec<Member>,
    /// The number of the type that the matcher is derived for.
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
        options: &Options,
    ) -> Result<Self> {
        let arguments = item.generics.split_for_impl().1.into_token_stream();
        let spelled = if arguments.is_empty() { code!(#name) } else { code!(#name::#arguments) };
        let mut members =
            vec![Member { name: name.clone(), kind: spelled.clone(), matcher: code!(#matcher) }];
        if let Some((span, listed)) = &options.family {
            let is_own = |written: &Type| {
                applied(written).is_some_and(|(last, _)| last == name || last == "Self")
            };
            if options.id.is_some() {
                return Err(Error::new(
                    *span,
                    "an arena holds one type, so `id` and `family` cannot go together; match the other type's ids with `as`",
                ));
            }
            if !listed.iter().any(is_own) {
                return Err(Error::new(
                    *span,
                    format!("a family lists all its types; add `{name}`"),
                ));
            }
            for written in listed.iter().filter(|written| !is_own(written)) {
                let member = member(written, item, &arguments)?;
                if members.iter().any(|other| other.name == member.name) {
                    return Err(Error::new_spanned(
                        written,
                        "the types of a family need different names",
                    ));
                }
                members.push(member);
            }
        }
        members.sort_by_key(|member| member.name.to_string());
        let own = members.iter().position(|member| member.name == *name).unwrap_or(0);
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

    /// The members as a balanced tree of types.
    pub fn tree(&self) -> TokenStream {
        fn tree(members: &[Member]) -> TokenStream {
            if let [Member { kind, .. }] = members {
                return code!(__m::One<#kind>);
            }
            let halves = <[_; 2]>::from(members.split_at(members.len() / 2)).map(tree);
            code!((#(#halves),*))
        }
        tree(&self.members)
    }

    /// The fields that lead to its own type in that.
    pub fn path_in_tree(&self) -> Vec<syn::Index> {
        let (mut path, mut members) = (Vec::new(), 0..self.members.len());
        while members.len() > 1 {
            let middle = members.start + members.len() / 2;
            path.push(usize::from(self.own >= middle).into());
            members = if self.own < middle { members.start..middle } else { middle..members.end };
        }
        path
    }

    /// The type of a reference to any member.
    pub fn any(&self, reference: &TokenStream) -> TokenStream {
        let references =
            self.members.iter().rev().map(|Member { kind, .. }| code!(#reference #kind));
        references.reduce(|later, first| code!(__m::Either<#first, #later>)).unwrap_or_default()
    }

    /// A reference to one member, as that type.
    pub fn inject(&self, member: usize, reference: TokenStream) -> TokenStream {
        let innermost =
            if member + 1 < self.members.len() { code!(__m::Left(#reference)) } else { reference };
        (0..member).fold(innermost, |inner, _| code!(__m::Right(#inner)))
    }

    /// The type that picks one member out again.
    pub fn selector(&self, member: usize) -> TokenStream {
        let innermost =
            if member + 1 < self.members.len() { code!(__m::First) } else { code!(__m::Only) };
        (0..member).fold(innermost, |inner, _| code!(__m::Later<#inner>))
    }
}

/// One that is listed without arguments has those that a field gives it, or else the type's own.
fn member(written: &Type, item: &DeriveInput, own_arguments: &TokenStream) -> Result<Member> {
    let refusal =
        || Error::new_spanned(written, "expected the name of a type that derives `Matcher`");
    let Type::Path(syn::TypePath { qself: None, path }) = super::shape::ungrouped(written) else {
        return Err(refusal());
    };
    let mut matcher = path.clone();
    let last = matcher.segments.last_mut().ok_or_else(refusal)?;
    let (name, is_bare) = (last.ident.clone(), std::mem::take(&mut last.arguments).is_none());
    last.ident = format_ident!("{}Matcher", name.unraw(), span = name.span());
    let arguments = match is_bare && !own_arguments.is_empty() {
        true => arguments_in_fields(item, &name).unwrap_or_else(|| own_arguments.clone()),
        false => code!(),
    };
    Ok(Member { name, kind: code!(#written #arguments), matcher: code!(#matcher) })
}

fn arguments_in_fields(item: &DeriveInput, name: &Ident) -> Option<TokenStream> {
    let mut pending: Vec<TokenStream> = match &item.data {
        syn::Data::Enum(data) => data
            .variants
            .iter()
            .flat_map(|variant| &variant.fields)
            .map(|field| field.ty.to_token_stream())
            .collect(),
        syn::Data::Struct(data) => {
            data.fields.iter().map(|field| field.ty.to_token_stream()).collect()
        }
        syn::Data::Union(_) => Vec::new(),
    };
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
