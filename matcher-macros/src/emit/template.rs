//! The right side of a rule, in three runs of statements:
//!
//! ```text
//! neg(x)    types:   the field of `neg`
//!           pieces:  x is wanted          … the variables leave the matched node …
//!           build:   a `neg` of x
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::Result;

use crate::steps::Search;
use crate::tokens::{self, generated_at, is_same};
use crate::tree::{Arity, Arm, Binder, Constructor, Kind, Layout, Method, Pattern, Scope};

/// The body of a rule's arm.
pub fn body(arm: &Arm, search: &Search) -> Result<TokenStream> {
    let Some(template) = &arm.template else { return Ok(code!(__m::None)) };
    let mut writer = Writer { search, types: code!(), pieces: code!(), names: 0, uses: 0 };
    let built = writer.field(template, &code!(__m::right_side(__context)), true)?;
    let (Writer { types, pieces, uses, .. }, levels) = (writer, levels(&arm.pattern));
    let text = format!("{} => {}", tokens::render(&arm.head), tokens::render(&arm.body));
    let line = quote_spanned!(tokens::span(&arm.head)=> ::core::line!());
    Ok(code!({
        if !__context.fires(__m::Rule::new(&(#text, #line)), __subject.node(), __firing) {
            return __m::None;
        }
        #types
        let mut __wants = __m::Wants::<_, #uses>::new(__context);
        #pieces
        let mut __taken = __wants.locate(&__subject, #levels, __context);
        __taken.detach(&mut __subject, #levels, __context);
        __m::Some(#built)
    }))
}

/// How many nodes deep a pattern may bind, short of loops and `anywhere`.
fn levels(pattern: &Pattern) -> usize {
    let is_node = match &pattern.kind {
        Kind::Constructor(Constructor { arity, .. }) => *arity != Arity::Known,
        Kind::Fields { path, .. } => path.is_some(),
        Kind::Variable(_) | Kind::Append(_) => return 0,
        _ => false,
    };
    let binds =
        |part: &&Pattern| part.positive_parts().any(|part| matches!(part.kind, Kind::Variable(_)));
    pattern
        .children()
        .into_iter()
        .filter(binds)
        .map(|child| levels(child) + usize::from(is_node))
        .max()
        .unwrap_or(0)
}

struct Writer<'a> {
    search: &'a Search,
    types: TokenStream,
    pieces: TokenStream,
    names: usize,
    /// How many values it has, each of which may be a variable.
    uses: usize,
}

fn is_slice(template: &Pattern) -> bool {
    matches!(&template.kind, Kind::Constructor(constructor) if constructor.arity == Arity::Known)
}

impl Writer<'_> {
    fn fresh(&mut self, span: Span) -> Ident {
        self.names += 1;
        format_ident!("__template{}", self.names, span = generated_at(span))
    }

    fn declare(&mut self, value: &TokenStream, span: Span) -> Ident {
        let name = self.fresh(span);
        self.types.extend(code!(let #name = #value;));
        name
    }

    /// An expression that builds a field, whose type is in `kind`.
    fn field(
        &mut self,
        template: &Pattern,
        kind: &TokenStream,
        is_root: bool,
    ) -> Result<TokenStream> {
        let span = template.span();
        let kind = self.declare(kind, span);
        Ok(match &template.kind {
            _ if is_slice(template) => self.list(template, &kind)?,
            Kind::Constructor(Constructor {
                method: Method::Named(name),
                arguments,
                arity: Arity::Exact,
            }) => match arguments.as_slice() {
                [content] if name == "some" && !is_root => {
                    let content =
                        self.field(content, &code_at!(span=> __m::content_of(#kind)), false)?;
                    code_at!(span=> __m::optional(#kind, __m::Some(#content)))
                }
                [] if name == "none" && !is_root => {
                    code_at!(span=> __m::optional(#kind, __m::None))
                }
                _ => self.node(name, arguments, &kind, is_root)?,
            },
            Kind::Fields { path: None, layout: Layout::Positional(None), fields } => {
                let (parts, names, _) = self.fields(fields, &code!(#kind), span)?;
                code_at!(span=> { #parts __m::tuple_of(#kind, (#(#names,)*)) })
            }
            _ => {
                let piece = self.piece(template, &kind, &code!(piece))?;
                code_at!(span=> #piece.build(&mut __taken, __context))
            }
        })
    }

    /// Statements that build the fields of a tuple, and the names of their values and of their states.
    fn fields(
        &mut self,
        templates: &[Pattern],
        tuple: &TokenStream,
        span: Span,
    ) -> Result<(TokenStream, Vec<Ident>, Vec<Ident>)> {
        let [kinds, values, states]: [Vec<_>; 3] = [(); 3]
            .map(|()| templates.iter().map(|template| self.fresh(template.span())).collect());
        self.types.extend(code_at!(span=> let (#(#kinds,)*) = #tuple.fields();));
        let built = templates
            .iter()
            .zip(&kinds)
            .map(|(template, kind)| self.field(template, &code!(#kind), false))
            .collect::<Result<Vec<_>>>()?;
        Ok((code!(#(let (#values, #states) = (#built).split();)*), values, states))
    }

    fn node(
        &mut self,
        name: &Ident,
        arguments: &[Pattern],
        kind: &Ident,
        is_root: bool,
    ) -> Result<TokenStream> {
        let (span, method) = (name.span(), tokens::maker(name));
        let maker = self.declare(&code_at!(span=> { let (__matcher, __term) = __m::constructors(#kind); __matcher.#method(__term) }), span);
        if let [only] = arguments
            && !has_element(only)
        {
            self.types.extend(code_at!(span=> __m::may_be_empty(&#maker);));
        }
        let (parts, values, states) =
            self.fields(arguments, &code_at!(span=> __m::Maker::arguments(&#maker)), span)?;
        // The strategy goes on with the root, so that a rule which ends in another is a loop.
        let settle = (!is_root).then(|| code!(let __built = __m::probe::settling(__context, &__built).settle(__context, __built);));
        Ok(code_at!(span=> {
            #parts
            let __built = __m::Maker::build(&#maker, (#(#values,)*), &[#(#states),*], __context);
            #settle
            __m::constructed(#kind, __built)
        }))
    }

    fn list(&mut self, mut template: &Pattern, kind: &Ident) -> Result<TokenStream> {
        let span = template.span();
        let (element, list, mut items) = (
            self.declare(&code_at!(span=> __m::element_of(#kind)), span),
            self.fresh(span),
            code!(),
        );
        while let Kind::Constructor(Constructor { method, arguments, .. }) = &template.kind
            && let [item, rest] = arguments.as_slice()
        {
            items.extend(if method.takes_element() {
                let built = self.field(item, &code!(#element), false)?;
                code!(#list.push(#built);)
            } else {
                let piece = self.piece(item, &element, &code!(segment))?;
                code_at!(item.span()=> #piece.add_to(&mut #list, &mut __taken, __context);)
            });
            template = rest;
        }
        if !is_slice(template) {
            return Err(template.error("an item of a template cannot be optional"));
        }
        Ok(
            code_at!(span=> { let mut #list = __m::List::new(#element); #items #list.finish(#kind, __context) }),
        )
    }

    fn piece(&mut self, template: &Pattern, kind: &Ident, method: &TokenStream) -> Result<Ident> {
        let value = match &template.kind {
            Kind::Variable(Binder { name, mutability: None, is_ref: false, .. }) if name.scope == Scope::CALL => {
                let name = &name.ident;
                code!(#name)
            }
            Kind::Value(code) => code.tokens.clone(),
            Kind::Literal(tokens) | Kind::Constant(tokens) => tokens.clone(),
            Kind::Fields { .. } => return Err(template.error("a template builds with derived constructors; write `name(…)` in lower case, or `#(expression)`")),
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
        let (piece, number) = (self.fresh(span), self.uses);
        self.uses += 1;
        self.pieces.extend(code_at!(span=> let #piece = match (#value,) {
            (__value,) => __m::probe::piece(__context, __m::#class, #kind, &__value).#method(__value, &mut __wants, #number, __context),
        };));
        Ok(piece)
    }
}

fn has_element(template: &Pattern) -> bool {
    match &template.kind {
        Kind::Constructor(Constructor { method, arguments, .. }) if is_slice(template) => {
            method.takes_element() || arguments.last().is_some_and(has_element)
        }
        _ => false,
    }
}
