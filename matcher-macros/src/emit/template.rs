//! The right side of a rule, in three runs of statements:
//!
//! ```text
//! neg(x)    types:   the field of `neg`
//!           pieces:  x is wanted          … the variables leave the matched node …
//!           build:   a `neg` of x
//! ```

use std::mem::take;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::Result;

use super::action;
use crate::left_side::items;
use crate::steps::Search;
use crate::tokens::{self, generated_at, is_same};
use crate::tree::{Arity, Arm, Binder, Constructor, Kind, Layout, Method, Pattern, Scope};
use crate::{left_side, wide};

/// The code that fires a rule which has matched.
pub fn body(arm: &Arm, search: &Search) -> Result<TokenStream> {
    let writer = TemplateWriter {
        arm,
        search,
        types: code!(),
        pieces: code!(),
        wanted: Vec::new(),
        declared: Vec::new(),
        paths: Vec::new(),
        is_repeating: false,
        names: 0,
    };
    writer.body()
}

struct TemplateWriter<'a> {
    arm: &'a Arm,
    search: &'a Search,
    types: TokenStream,
    pieces: TokenStream,
    /// The references that each piece of a variable wants.
    wanted: Vec<Ident>,
    /// The names that the first two runs leave for the third.
    declared: Vec<Ident>,
    /// The paths to the variables that have had a hint.
    paths: Vec<Vec<(u64, usize)>>,
    is_repeating: bool,
    names: usize,
}

fn is_slice(template: &Pattern) -> bool {
    matches!(&template.kind, Kind::Constructor(constructor) if constructor.arity == Arity::Known)
}

impl TemplateWriter<'_> {
    fn body(mut self) -> Result<TokenStream> {
        let Arm { template: Some(template), head, body, .. } = self.arm else {
            return Ok(code!(__m::None));
        };
        let built = self.field(template, &code!(__m::right_side(__node)))?;
        let (TemplateWriter { types, pieces, wanted, .. }, levels) =
            (&self, left_side::levels(self.search));
        let text = format!("{} => {}", tokens::render(head), tokens::render(body));
        let edit = wide::edit(self.arm).map(|_| code!(__context.has_edited = true;));
        let line = quote_spanned!(tokens::span(head)=> ::core::line!());
        Ok(code!({
            if !__context.fires(__m::Rule::new(&(#text, #line)), __node, __observers) {
                return __m::None;
            }
            #edit
            #types
            #pieces
            if __context.has_wants(__subject) { __context.find(__subject, [#(#levels),*], &[#(&{ #wanted }),*]); }
            let __is_released = __context.release(__subject);
            let __floor = 0;
            let __built = #built;
            __context.put(__subject, __is_released, __built);
            __m::Some(true)
        }))
    }

    fn fresh(&mut self, span: Span) -> Ident {
        self.names += 1;
        format_ident!("__template{}", self.names, span = generated_at(span))
    }

    fn declare(&mut self, value: &TokenStream, span: Span) -> Ident {
        let name = self.fresh(span);
        self.types.extend(code!(let #name = #value;));
        self.declared.push(name.clone());
        name
    }

    /// An expression that builds a field, which stands in this slot.
    fn field(&mut self, template: &Pattern, slot: &TokenStream) -> Result<TokenStream> {
        let span = template.span();
        let slot = self.declare(slot, span);
        Ok(match &template.kind {
            _ if is_slice(template) => self.list(template, &slot)?,
            Kind::Constructor(Constructor {
                method: Method::Named(name),
                arguments,
                arity: Arity::Exact,
            }) => self.node(name, arguments, &slot)?,
            Kind::Fields { path: None, layout: Layout::Positional(None), fields } => {
                let fields =
                    self.fields(fields, &code_at!(span=> __m::tuple_fields(#slot)), span)?;
                code_at!(span=> __m::tuple_of(#slot, #fields, __context))
            }
            Kind::Fields { path: Some(path), layout, fields } => {
                self.own_variant(template, path, layout, fields, &slot)?
            }
            _ => {
                let piece = self.piece(template, &slot, &code_at!(span=> piece))?;
                code_at!(span=> #piece.build(#slot.on(__floor), __context))
            }
        })
    }

    /// An expression that builds a tuple of fields, from right to left.
    fn fields(
        &mut self,
        templates: &[Pattern],
        tuple: &TokenStream,
        span: Span,
    ) -> Result<TokenStream> {
        let count = templates.len();
        let [slots, values]: [Vec<_>; 2] = [(); 2]
            .map(|()| templates.iter().map(|template| self.fresh(template.span())).collect());
        self.types.extend(code_at!(span=> let (#(#slots,)*) = __m::fields::<_, #count>(#tuple);));
        let mut statements = Vec::new();
        for ((template, slot), value) in templates.iter().zip(&slots).zip(&values) {
            let built = self.field(template, &code!(#slot))?;
            statements.insert(0, code!(let #value = #built;));
        }
        let tuple = (count > 0).then(|| code_at!(span=> (#(#values,)*)));
        Ok(code_at!(span=> { #(#statements)* #tuple }))
    }

    /// A variant or a struct, written as in Rust.
    fn own_variant(
        &mut self,
        template: &Pattern,
        path: &TokenStream,
        layout: &Layout,
        fields: &[Pattern],
        slot: &Ident,
    ) -> Result<TokenStream> {
        if matches!(layout, Layout::Positional(Some(_)) | Layout::Named { has_rest: true, .. }) {
            return Err(template.error("a template gives every field; write one in place of `..`"));
        }
        let span = template.span();
        let parts = Vec::from_iter(fields.iter().map(|field| self.fresh(field.span())));
        let value = action::fields(Some(path), layout, &parts, span);
        let make = self.declare(&code_at!(span=> |(#(#parts,)*)| #value), span);
        let both = self
            .declare(&code_at!(span=> __m::probe::own_variant(#slot, &#make).parts(#slot)), span);
        let fields = self.fields(fields, &code!(#both.0), span)?;
        Ok(code_at!(span=> __m::tuple_of(#slot, #both.1(#make(#fields)), __context)))
    }

    /// A statement that adds a template to a list, once for each element of its segment variable.
    fn each(&mut self, template: &Pattern, element: &Ident, list: &Ident) -> Result<TokenStream> {
        if std::mem::replace(&mut self.is_repeating, true) {
            return Err(template.error(
                "a `*` cannot be inside another; build the inner list with `#(expression)`",
            ));
        }
        let (segment, span) = (left_side::repeated_variable(self.arm, template)?, template.span());
        let outer = (
            take(&mut self.types),
            take(&mut self.pieces),
            take(&mut self.wanted),
            take(&mut self.declared),
        );
        let built = self.field(template, &code!(#element))?;
        let (types, pieces, wanted, declared) = (
            take(&mut self.types),
            take(&mut self.pieces),
            take(&mut self.wanted),
            take(&mut self.declared),
        );
        (self.types, self.pieces, self.wanted, self.declared) = outer;
        let wanted = wanted.iter().rfold(code!(()), |later, first| code!([(#first, #later)]));
        let (all, all_wanted) = (self.fresh(span), self.fresh(span));
        self.pieces.extend(code_at! {span=>
            let (mut #all, mut #all_wanted) = (__m::Vec::new(), __m::Vec::new());
            for #segment in __m::probe::repeating(&#segment).elements(&#segment) {
                #types #pieces
                #all.push((#(#declared,)*));
                #all_wanted.push(#wanted);
            }
        });
        self.wanted.push(all_wanted);
        self.is_repeating = false;
        Ok(code!(while let __m::Some((#(#declared,)*)) = #all.pop() { #list.push(#built); }))
    }

    fn node(&mut self, name: &Ident, arguments: &[Pattern], slot: &Ident) -> Result<TokenStream> {
        let span = name.span();
        let maker = self.declare(&code_at!(span=> { let (__matcher, __term) = __m::constructors(#slot); __matcher.#name(__term, __node) }), span);
        if let [only] = arguments
            && !items(only).0.iter().any(|&(_, is_element)| is_element)
        {
            self.types.extend(code_at!(span=> __m::may_be_empty(&#maker);));
        }
        let fields =
            self.fields(arguments, &code_at!(span=> __m::Maker::arguments(&#maker, #slot)), span)?;
        Ok(code_at!(span=> {
            let __start = __context.height();
            let __fields = { let __floor = __m::Maker::floor(&#maker, __floor, __start); #fields };
            let __made = __m::Maker::make(#maker, __fields);
            __m::probe::holding(__context, #slot).hold(#slot.on(__floor), __start, __made, __context)
        }))
    }

    fn list(&mut self, template: &Pattern, slot: &Ident) -> Result<TokenStream> {
        let (span, (items, end)) = (template.span(), items(template));
        let (element, list) =
            (self.declare(&code_at!(span=> __m::element_of(#slot)), span), self.fresh(span));
        if !is_slice(end) {
            return Err(end.error("an item of a template cannot be optional"));
        }
        let mut statements = Vec::new();
        for (item, is_element) in items {
            let statement = if is_element {
                let built = self.field(item, &code!(#element))?;
                code!(#list.push(#built);)
            } else if let Kind::Each(inner) = &item.kind {
                self.each(inner, &element, &list)?
            } else {
                let piece = self.piece(item, &element, &code_at!(item.span()=> segment))?;
                code_at!(item.span()=> #piece.add_to(&mut #list, #element.on(__floor), __context);)
            };
            statements.insert(0, statement);
        }
        Ok(
            code_at!(span=> { let mut #list = __m::empty_list(#element); #(#statements)* __m::list_of(#slot, #list, __context) }),
        )
    }

    /// The type of a variable's hint, and whether no earlier use is of that variable, or of one inside or around it.
    fn hint(&mut self, variable: &Ident) -> Option<(TokenStream, bool)> {
        let path = left_side::path_to(&self.arm.pattern, variable)?;
        let overlaps = |other: &Vec<_>| path.starts_with(other) || other.starts_with(&path);
        let is_apart = !self.is_repeating && !self.paths.iter().any(overlaps);
        let hint = path
            .iter()
            .rfold(code!(()), |rest, (name, at)| code!(__m::Argument<#name, #at, #rest>));
        self.paths.push(path);
        Some((hint, is_apart))
    }

    fn piece(&mut self, template: &Pattern, slot: &Ident, method: &TokenStream) -> Result<Ident> {
        let value = match &template.kind {
            Kind::Variable(Binder { name, mutability: None, is_ref: false, .. }) if name.scope == Scope::CALL => {
                let name = &name.ident;
                code!(#name)
            }
            Kind::Value(code) => code.tokens.clone(),
            Kind::Literal(tokens) | Kind::Constant(tokens) => tokens.clone(),

            _ => return Err(template.error("a template has one meaning: write a variable, a literal, `#(expression)`, a constructor or a slice")),
        };
        let (span, name) = (template.span(), syn::parse2::<Ident>(value.clone()).ok());
        let is_bound = name.as_ref().is_some_and(|name| {
            self.search.body.iter().any(|variable| is_same(&variable.name, name))
        });
        // A bound view may be used again, and a captured value must stay.
        let (class, value) = match (is_bound, &name) {
            (true, _) => (code!(Variable), code_at!(span=> __m::Clone::clone(&#value))),
            (false, Some(name)) if !tokens::is_capitalized(name) => {
                (code!(Computed), code_at!(span=> __m::Clone::clone(&#value)))
            }
            (false, _) => (code!(Computed), value),
        };
        let (piece, wanted) = (self.fresh(span), self.fresh(span));
        let hint = name.filter(|_| is_bound).and_then(|name| self.hint(&name));
        let (hint, is_apart) = hint.unwrap_or_else(|| (code!(()), false));
        self.pieces.extend(code_at!(span=> let (#piece, #wanted) = match (#value,) {
            (__value,) => __m::probe::piece(__context, __m::#class, #slot, &__value).#method::<#hint>(__value, #slot, (__node, #is_apart), __context),
        };));
        self.declared.push(piece.clone());
        self.wanted.extend(is_bound.then_some(wanted));
        Ok(piece)
    }
}
