//! Expanding a use of a pattern function: its body is parsed in a fresh scope,
//! and each argument in the caller's.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser as _};
use syn::{Error, Result, Token};

use super::{Parser, advice, code, separated};
use crate::envelope::{Definition, Request};
use crate::tokens;
use crate::tree::{Kind, Pattern, Scope};

const RECURSION: &str =
    "a pattern function cannot call itself; repeat a pattern with `loop { … continue … } then …`";

pub(super) struct Use<'a> {
    definition: &'a Definition,
    arguments: Vec<TokenStream>,
    caller: Scope,
}

/// Reports the mistakes that a definition shows without a use.
pub fn check_definition(name: &Ident, definition: &Definition) -> Result<()> {
    if definition.body.is_empty() {
        return Err(Error::new(name.span(), "expected a pattern after `=`"));
    }
    let mut parser = Parser::new(&[]);
    parser.enter(definition, vec![quote!(_); definition.parameters.len()])?;
    match parser.missing.iter().find(|request| *name == request.key) {
        Some(request) => Err(Error::new_spanned(&request.path, RECURSION)),
        None => Ok(()),
    }
}

impl<'a> Parser<'a> {
    fn use_of(&self, scope: Scope) -> Option<&Use<'a>> {
        self.uses.get(scope.0.checked_sub(1)?)
    }

    pub(super) fn is_parameter(&self, name: &Ident) -> bool {
        self.use_of(self.scope).is_some_and(|current| current.definition.parameters.contains(name))
    }

    pub(super) fn argument(&mut self, parameter: &Ident) -> Result<Pattern> {
        let found = self.use_of(self.scope).and_then(|current| {
            let position =
                current.definition.parameters.iter().position(|name| name == parameter)?;
            Some((current.caller, current.arguments.get(position)?.clone()))
        });
        let (caller, argument) =
            found.ok_or_else(|| Error::new(parameter.span(), "this parameter has no argument"))?;
        self.parse_in(caller, argument)
    }

    fn parse_in(&mut self, scope: Scope, tokens: TokenStream) -> Result<Pattern> {
        let outer = std::mem::replace(&mut self.scope, scope);
        // An argument takes the place of its parameter, and is no level deeper.
        let depth = self.depth;
        self.depth = depth.saturating_sub(usize::from(scope <= outer));
        let parsed = (|input: ParseStream<'_>| self.whole_pattern(input)).parse2(tokens);
        (self.scope, self.depth) = (outer, depth);
        parsed
    }

    fn enter(
        &mut self,
        definition: &'a Definition,
        arguments: Vec<TokenStream>,
    ) -> Result<Pattern> {
        self.uses.push(Use { definition, arguments, caller: self.scope });
        self.parse_in(Scope(self.uses.len()), definition.body.clone())
    }

    /// Parses the `!(…)` after a function's path.
    pub(super) fn function(
        &mut self,
        path: TokenStream,
        input: ParseStream<'_>,
    ) -> Result<Pattern> {
        input.parse::<Token![!]>()?;
        let TokenTree::Group(list) = input.parse()? else {
            return Err(Error::new_spanned(
                path,
                "expected the arguments of this pattern function: write `name!(p, q)`",
            ));
        };
        let name = tokens::render(&path);
        if name == "vec" {
            return Err(Error::new_spanned(
                path,
                "`vec!` is not a pattern; write `[a, b]`, or `#[1, 2]` for a value",
            ));
        }
        let arguments = split_arguments.parse2(list.stream())?;

        // `$crate` reads the same in every crate, so the definition that says it is part of the key.
        let anchor = self.use_of(self.scope).filter(|_| name.starts_with("$crate"));
        let key = anchor.map_or("", |current| &current.definition.id).to_owned() + &name;
        let Some(definition) =
            self.known.iter().find(|known| known.key == key).map(|known| &known.definition)
        else {
            if self.missing.iter().all(|request| request.key != key) {
                self.missing.push(Request { key, path: path.clone() });
            }
            // The arguments may hold mistakes, or the definition's own name.
            for argument in arguments {
                self.parse_in(self.scope, argument)?;
            }
            return self.node(Kind::Wildcard, path);
        };

        let mut callers =
            std::iter::successors(self.use_of(self.scope), |current| self.use_of(current.caller));
        if callers.any(|current| current.definition.id == definition.id) {
            return Err(Error::new_spanned(path, RECURSION));
        }
        if arguments.len() != definition.parameters.len() {
            let parameters: Vec<String> =
                definition.parameters.iter().map(Ident::to_string).collect();
            let (expected, given) = (parameters.len(), arguments.len());
            let plural = if expected == 1 { "" } else { "s" };
            let message = format!(
                "`{name}!` takes {expected} pattern{plural}, but is given {given}; write `{name}!({})`",
                parameters.join(", ")
            );
            return Err(Error::new(list.span(), message));
        }
        self.enter(definition, arguments)
    }
}

fn split_arguments(input: ParseStream<'_>) -> Result<Vec<TokenStream>> {
    let mut arguments = Vec::new();
    separated(input, |input| {
        if input.peek(Token![,]) {
            return Err(advice::instead_of_pattern(input));
        }
        code::until(input, |rest| rest.peek(Token![,])).map(|argument| arguments.push(argument))
    })?;
    Ok(arguments)
}
