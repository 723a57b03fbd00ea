//! The syntax of map patterns.

use proc_macro2::{Delimiter, TokenTree};
use syn::parse::ParseStream;
use syn::{Result, Token, braced};

use super::{Parser, peek, separated};
use crate::tree::{Kind, Pattern};

/// Whether braces are next that are empty, hold only `..`, or begin with a key and a single `:`.
pub fn is_map(input: ParseStream<'_>) -> bool {
    let Some((inner, ..)) = input.cursor().group(Delimiter::Brace) else { return false };
    let trees = Vec::from_iter(inner.token_stream());
    let symbols: String = trees
        .iter()
        .map(|tree| if let TokenTree::Punct(symbol) = tree { symbol.as_char() } else { 'x' })
        .collect();
    let first_item = symbols.split(',').next().unwrap_or_default().replace("::", "");
    let key = first_item.split_once(':').map(|(key, _)| key);
    matches!(symbols.as_str(), "" | ".." | "..,")
        || key.is_some_and(|key| key.chars().all(|symbol| "x#-".contains(symbol)))
}

impl Parser<'_> {
    pub(super) fn map(&mut self, input: ParseStream<'_>) -> Result<Kind> {
        let (inner, mut entries, mut is_open);
        braced!(inner in input);
        (entries, is_open) = (Vec::new(), false);
        separated(&inner, |input| {
            if is_open {
                return Err(
                    input.error("`..` comes last in a map pattern; move this key before it")
                );
            }
            is_open = input.parse::<Option<Token![..]>>()?.is_some();
            if !is_open {
                entries.push([self.key(input)?, self.pattern(input)?]);
            }
            Ok(())
        })?;
        Ok(Kind::Map { entries, is_open })
    }

    /// A key and its `:`.
    fn key(&mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let start = input.cursor();
        let key = match self.fragment(input)? {
            Some(fragment) => fragment,
            None if peek::is_literal(input) => {
                let literal = peek::literal(input)?;
                self.finish(Kind::Literal(literal), start, input)?
            }
            None => self.primary(input)?,
        };
        if input.peek(Token![@]) {
            return Err(key.error("a map pattern binds no rest; write `..`, or a slice pattern such as `[(\"id\", p), rest @ ..]`"));
        } else if !matches!(key.kind, Kind::Literal(_) | Kind::Value(_)) {
            return Err(key.error("a key is a literal or a value: write `\"name\"` or `#name`; to search the keys, write `[(key, p), ..]`"));
        }
        input.parse::<Token![:]>().map_err(|_| {
            key.error("expected `:` and a pattern after this key; for any value, write `: _`")
        })?;
        Ok(key)
    }
}
