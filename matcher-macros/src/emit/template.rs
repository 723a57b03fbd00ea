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

use crate::left_side;
use crate::steps::Search;
use crate::tokens::{self, generated_at, is_same};
use crate::tree::{Arity, Arm, Binder, Call, Constructor, Kind, Layout, Method, Pattern, Scope};

/// The body of each rule's arm.
pub fn bodies(call: &Call, searches: &[Search]) -> Result<Vec<TokenStream>> {
    let mut constants = Vec::new();
    let rules = call.arms.iter().zip(searches).enumerate();
    tokens::all_or_errors(rules.map(|(number, (arm, search))| {
        let writer = Writer {
            arm,
            search,
            constants: &mut constants,
            is_in_constant: false,
            types: code!(),
            pieces: code!(),
            names: 0,
            uses: Vec::new(),
        };
        writer.body(number, call.has_switch("plain"))
    }))
}

struct Writer<'a> {
    arm: &'a Arm,
    search: &'a Search,
    /// The texts of the parts that have no variable, in all the rules.
    constants: &'a mut Vec<String>,
    is_in_constant: bool,
    types: TokenStream,
    pieces: TokenStream,
    names: usize,
    /// Each of its values, with its name if it is a variable.
    uses: Vec<Option<Ident>>,
}

/// Where a template stands.
#[derive(Clone, Copy)]
enum Place<'a> {
    Root,
    /// It is the last constructor among the arguments of the root, which has this maker.
    Last(&'a Ident),
    Inner,
}

fn is_constant(template: &Pattern) -> bool {
    template
        .positive_parts()
        .all(|part| matches!(part.kind, Kind::Constructor(_) | Kind::Literal(_)))
}

/// The items of a slice, each with whether it is an element, and what follows them.
fn items(mut slice: &Pattern) -> (Vec<(&Pattern, bool)>, &Pattern) {
    let mut items = Vec::new();
    while let Kind::Constructor(Constructor { method, arguments, arity: Arity::Known }) =
        &slice.kind
        && let [item, rest] = arguments.as_slice()
    {
        items.push((item, method.takes_element()));
        slice = rest;
    }
    (items, slice)
}

fn is_slice(template: &Pattern) -> bool {
    matches!(&template.kind, Kind::Constructor(constructor) if constructor.arity == Arity::Known)
}

impl Writer<'_> {
    fn body(mut self, number: usize, is_plain: bool) -> Result<TokenStream> {
        let Arm { template: Some(template), pattern, head, body, .. } = self.arm else {
            return Ok(code!(__m::None));
        };
        let built = self.field(template, &code!(__m::right_side(__context)), Place::Root)?;
        let edit = self.edit(template, number).filter(|_| !is_plain);
        let (Writer { types, pieces, .. }, uses, levels) =
            (&self, self.uses.len(), left_side::levels(pattern));
        let text = format!("{} => {}", tokens::render(head), tokens::render(body));
        let line = quote_spanned!(tokens::span(head)=> ::core::line!());
        Ok(code!({
            if !__context.fires(__m::Rule::new(&(#text, #line)), __subject.node(), __setting) {
                return __m::None;
            }
            #types
            let mut __wants = __m::Wants::<_, #uses>::new(__context);
            #edit
            #pieces
            let mut __taken = __wants.locate(&__subject, #levels, __context);
            __taken.detach(&mut __subject, #levels, __context);
            let __built = #built;
            __taken.put(__subject, __built, __context)
        }))
    }

    /// Keeps the rest of a wide node where it is, if the template has it once, in a node of that name.
    fn edit(&self, template: &Pattern, number: usize) -> Option<TokenStream> {
        let wide = left_side::wide(self.arm, self.search)?;
        let (rest, Kind::Constructor(Constructor { method: Method::Named(name), arguments, .. })) =
            (wide.rest?, &template.kind)
        else {
            return None;
        };
        let (items, _) = items(arguments.first().filter(|_| name == wide.name)?);
        let is_rest = |item: &Pattern| matches!(&item.kind, Kind::Variable(binder) if is_same(&binder.name.ident, rest));
        let mut uses = self
            .uses
            .iter()
            .enumerate()
            .filter(|(_, used)| used.as_ref().is_some_and(|used| is_same(used, rest)));
        let (Some((usage, _)), None) = (uses.next(), uses.next()) else { return None };
        let (wide, only_removes) = (wide.value(number), items.len() == 1);
        items.iter().any(|&(item, is_element)| !is_element && is_rest(item)).then(|| code! {
            __m::probe::editing(__context.term(), &#rest).edit((#wide, &#rest, &__subject), (#usage, #only_removes), &mut __wants);
        })
    }

    /// Whether the next use of a variable may move it.
    fn turn(&self, variable: &Ident) -> TokenStream {
        let is_it = |part: &Pattern| match &part.kind {
            Kind::Variable(binder) => is_same(&binder.name.ident, variable),
            Kind::Value(code) => {
                syn::parse2(code.tokens.clone()).is_ok_and(|name| is_same(&name, variable))
            }
            _ => false,
        };
        let parts = || self.arm.template.iter().flat_map(Pattern::positive_parts);
        let is_segment = parts().any(|part| {
            items(part).0.first().is_some_and(|&(item, is_element)| !is_element && is_it(item))
        });
        let so_far = self.uses.iter().flatten().filter(|used| is_same(used, variable)).count();
        match parts().filter(|part| is_it(part)).count().saturating_sub(so_far) {
            _ if is_segment || left_side::may_overlap(self.arm) => code!(Unsure),
            1 => code!(Last),
            _ => code!(Earlier),
        }
    }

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
        place: Place<'_>,
    ) -> Result<TokenStream> {
        let (span, is_root) = (template.span(), matches!(place, Place::Root));
        let kind = self.declare(kind, span);
        Ok(match &template.kind {
            _ if is_slice(template) => self.list(template, &kind)?,
            Kind::Constructor(Constructor {
                method: Method::Named(name),
                arguments,
                arity: Arity::Exact,
            }) => match arguments.as_slice() {
                [content] if name == "some" && !is_root => {
                    let content = self.field(
                        content,
                        &code_at!(span=> __m::content_of(#kind)),
                        Place::Inner,
                    )?;
                    code_at!(span=> __m::optional(#kind, __m::Some(#content)))
                }
                [] if name == "none" && !is_root => {
                    code_at!(span=> __m::optional(#kind, __m::None))
                }
                _ if is_constant(template) && !self.is_in_constant => {
                    self.is_in_constant = true;
                    let built = self.node(
                        name,
                        arguments,
                        &kind,
                        if is_root { place } else { Place::Inner },
                    )?;
                    self.is_in_constant = false;
                    let text = tokens::render(&template.tokens);
                    let number = self.constants.iter().position(|known| *known == text);
                    let number = number.unwrap_or_else(|| {
                        (self.constants.len(), self.constants.push(text.clone())).0
                    });
                    code_at!(span=> __m::probe::settling(__context, #kind).constant(__context, (#number, #text), |__context| #built))
                }
                _ => self.node(name, arguments, &kind, place)?,
            },
            Kind::Fields { path: None, layout: Layout::Positional(None), fields } => {
                let (parts, names, _) = self.fields(fields, &code!(#kind), span, Place::Inner)?;
                code_at!(span=> { #parts __m::tuple_of(#kind, (#(#names,)*)) })
            }
            _ => {
                let piece = self.piece(template, &kind, &code_at!(span=> piece))?;
                code_at!(span=> #piece.build((&mut __taken, &mut __subject), __context))
            }
        })
    }

    /// Statements that build the fields of a tuple, and the names of their values and of their states.
    fn fields(
        &mut self,
        templates: &[Pattern],
        tuple: &TokenStream,
        span: Span,
        last: Place<'_>,
    ) -> Result<(TokenStream, Vec<Ident>, Vec<Ident>)> {
        let count = templates.len();
        let last_node =
            templates.iter().rposition(|template| matches!(template.kind, Kind::Constructor(_)));
        let [kinds, values, states]: [Vec<_>; 3] = [(); 3]
            .map(|()| templates.iter().map(|template| self.fresh(template.span())).collect());
        self.types.extend(code_at!(span=> let (#(#kinds,)*) = __m::fields::<_, #count>(#tuple);));
        let built = templates
            .iter()
            .zip(&kinds)
            .enumerate()
            .map(|(at, (template, kind))| {
                self.field(
                    template,
                    &code!(#kind),
                    if Some(at) == last_node { last } else { Place::Inner },
                )
            })
            .collect::<Result<Vec<_>>>()?;
        Ok((code!(#(let (#values, #states) = (#built).split();)*), values, states))
    }

    fn node(
        &mut self,
        name: &Ident,
        arguments: &[Pattern],
        kind: &Ident,
        place: Place<'_>,
    ) -> Result<TokenStream> {
        let span = name.span();
        let maker = self.declare(&code_at!(span=> { let (__matcher, __term) = __m::constructors(#kind); __matcher.#name(__term) }), span);
        if let [only] = arguments
            && !items(only).0.iter().any(|&(_, is_element)| is_element)
        {
            self.types.extend(code_at!(span=> __m::may_be_empty(&#maker);));
        }
        let last = if let Place::Root = place { Place::Last(&maker) } else { Place::Inner };
        let (parts, values, states) =
            self.fields(arguments, &code_at!(span=> __m::Maker::arguments(&#maker)), span, last)?;
        let (fields, variant) = (
            code_at!(span=> (#(#values,)*), &[#(#states),*], __context),
            code!(__m::Maker::variant(&#maker)),
        );
        let settle = |parent| code_at!(span=> __m::probe::settling(__context, #kind).settle(__context, __built, #variant, #parent));
        let (build, result) = match place {
            Place::Root
                if self.is_in_constant || left_side::wide(self.arm, self.search).is_none() =>
            {
                (
                    code_at!(span=> build(&#maker, #fields)),
                    code!(__context.finish(__built, #variant)),
                )
            }
            Place::Root => (
                code_at!(span=> rebuild(&#maker, #fields, __taken.kept())),
                code!(__context.finish(__built, #variant)),
            ),
            Place::Last(root) => (
                code_at!(span=> build(&#maker, #fields)),
                settle(code!(__m::Some(__m::Maker::variant(&#root)))),
            ),
            Place::Inner => (code_at!(span=> build(&#maker, #fields)), settle(code!(__m::None))),
        };
        Ok(code_at!(span=> { #parts let __built = __m::Maker::#build; #result }))
    }

    fn list(&mut self, template: &Pattern, kind: &Ident) -> Result<TokenStream> {
        let (span, (items, end)) = (template.span(), items(template));
        let (element, list) =
            (self.declare(&code_at!(span=> __m::element_of(#kind)), span), self.fresh(span));
        if !is_slice(end) {
            return Err(end.error("an item of a template cannot be optional"));
        }
        let statements = items
            .into_iter()
            .map(|(item, is_element)| {
                Ok(if is_element {
                    let built = self.field(item, &code!(#element), Place::Inner)?;
                    code!(#list.push(#built);)
                } else {
                    let piece = self.piece(item, &element, &code_at!(item.span()=> segment))?;
                    code_at!(item.span()=> #piece.add_to(&mut #list, &mut __taken, __context);)
                })
            })
            .collect::<Result<TokenStream>>()?;
        Ok(
            code_at!(span=> { let mut #list = __m::List::new(#element); #statements #list.finish(#kind, __context) }),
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
        let (piece, number, variable) =
            (self.fresh(span), self.uses.len(), name.filter(|_| is_bound));
        let guess = variable
            .as_ref()
            .and_then(|name| {
                left_side::guess(
                    &self.arm.pattern,
                    name,
                    &code!(__m::Guess::root(&__subject, __offer.0)),
                )
            })
            .unwrap_or_else(|| code!(__m::Guess::NONE));
        let turn = variable.as_ref().map_or(code!(Unsure), |name| self.turn(name));
        self.uses.push(variable);
        self.pieces.extend(code_at!(span=> let #piece = match (#value,) {
            (__value,) => __m::probe::piece(__context, __m::#class, #kind, &__value).#method(__value, &mut __wants, (#number, #guess, __m::Turn::#turn), __context),
        };));
        Ok(piece)
    }
}
