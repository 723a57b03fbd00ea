//! The syntax of runs and groups.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Error, Result, Token, braced, token};

use super::peek::{self, after, once};
use super::{Parser, code};
use crate::tree::{Count, Kind, Pattern, Quantifier, Scope};

/// Whether a quantifier is next, and not arithmetic.
pub fn is_quantifier(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    let Ok(TokenTree::Punct(symbol)) = ahead.parse() else { return false };
    let ends_item = ahead.is_empty()
        || ahead.peek(Token![,])
        || ahead.peek(Token![?])
        || ahead.peek(Token![=])
        || ahead.peek(Token![if])
        || ahead.peek(once)
        || ahead.peek(after)
        || peek::is_position(&ahead);
    match symbol.as_char() {
        '*' => ends_item || ahead.peek(token::Paren),
        other => ends_item && "+?".contains(other),
    }
}

/// Whether a pattern is a group, or alternatives that all are.
fn is_group(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Or(branches, _) => branches.iter().all(is_group),
        other => matches!(other, Kind::Group(..)),
    }
}

/// Whether the pattern of an item is a group, perhaps with a name.
pub fn ends_in_group(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::And(parts) => parts.last().is_some_and(is_group),
        _ => is_group(pattern),
    }
}

/// The items of a group, or their alternatives.
fn items_of(group: Pattern, item_scope: Scope) -> Result<Pattern> {
    match group.kind {
        Kind::Group(items, scope) if scope == item_scope => Ok(*items),
        Kind::Or(branches, scope) => {
            let branches = branches.into_iter().map(|branch| items_of(branch, item_scope)).collect::<Result<_>>()?;
            Ok(Pattern { kind: Kind::Or(branches, scope), ..group })
        }
        _ => Err(group.error("a pattern function stands for one pattern, not for items; write the group where it is used")),
    }
}

fn is_symbol(tree: &TokenTree, symbols: &str) -> bool {
    matches!(tree, TokenTree::Punct(symbol) if symbols.contains(symbol.as_char()))
}

impl Parser<'_> {
    pub(super) fn group(&mut self, input: ParseStream<'_>) -> Result<Kind> {
        let inner;
        let span = braced!(inner in input).span.join();
        let items = self.items(&inner)?;
        Ok(Kind::Group(Box::new(self.open_items(items, span, Delimiter::Brace)?), self.scope))
    }

    pub(super) fn quantifier(&mut self, input: ParseStream<'_>) -> Result<Option<Quantifier>> {
        if !is_quantifier(input) {
            return Ok(None);
        }
        let count = match input.parse::<proc_macro2::Punct>()?.as_char() {
            '*' if input.peek(token::Paren) => {
                Count::Written(self.code(code::without_parentheses(input.parse()?)))
            }
            '*' => Count::Any,
            '+' => Count::Some,
            _ => Count::Optional,
        };
        Ok(Some(Quantifier { count, is_lazy: input.parse::<Option<Token![?]>>()?.is_some() }))
    }

    /// Splits `name @ operand`, which was parsed from these tokens. Gives the name, and the element or the items.
    pub(super) fn split_run(
        &mut self,
        mut pattern: Pattern,
        written: TokenStream,
        is_repeated: bool,
    ) -> Result<(Option<Pattern>, Pattern, bool)> {
        let trees = Vec::from_iter(written.clone());
        let operand = trees.iter().rposition(|tree| is_symbol(tree, "@")).map_or(0, |at| at + 1);
        let mut tail = trees[operand..].iter().skip_while(|tree| is_symbol(tree, "!&"));
        let is_operator = |tree: &TokenTree| {
            is_symbol(tree, "|&")
                || matches!(tree, TokenTree::Ident(word) if ["as", "then", "after"].iter().any(|keyword| word == keyword))
        };
        let has_operator =
            tail.any(is_operator) || (operand > 0 && !matches!(pattern.kind, Kind::And(_)));
        if has_operator && (is_repeated || operand > 0 || matches!(pattern.kind, Kind::And(_))) {
            let message = match is_repeated {
                true => {
                    "a quantifier takes one operand; put that in parentheses, as in `name @ ('a' | 'b')+`"
                }
                false => {
                    "a group cannot be under `&`; to match what it takes, write `name @ { … }`"
                }
            };
            return Err(Error::new_spanned(written, message));
        }
        let mut name = None;
        if let (Kind::And(parts), 1..) = (&mut pattern.kind, operand)
            && let Some(last) = parts.pop()
        {
            let only = (parts.len() == 1).then(|| parts.remove(0));
            let all = std::mem::replace(&mut pattern, last);
            name = Some(only.unwrap_or(all));
        }
        let mut bare = &pattern;
        while let Kind::Copy(inner) = &bare.kind {
            bare = inner;
        }
        if let Kind::Variable(binder) = &bare.kind
            && binder.name.scope == self.scope
        {
            let name = &binder.name.ident;
            return Err(pattern.error(format!("`{name}` would last one repetition; write `{name} @ _*` for the segment, or `{name}[]*` to collect")));
        }
        Ok(if is_group(&pattern) {
            (name, items_of(pattern, self.scope)?, false)
        } else {
            (name, pattern, true)
        })
    }
}
