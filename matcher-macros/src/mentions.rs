//! Which variables an expression may use. It errs on the side of too many: one that is missed would
//! silently mean an outer variable of that name.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;

#[derive(Default)]
pub struct Mentions {
    pub words: BTreeSet<String>,
    /// Those of them that are not in a path with `::`, or are the name of a macro.
    pub single_words: BTreeSet<String>,
    /// The string literals, in which a macro may look for names.
    texts: Vec<String>,
}

impl Mentions {
    pub fn of(tokens: &TokenStream) -> Self {
        let (mut found, mut pending) = (Self::default(), vec![tokens.clone()]);
        while let Some(stream) = pending.pop() {
            let (mut follows_operand, mut is_member) = (false, false);
            let trees = Vec::from_iter(stream);
            let has = |at: usize, symbol| matches!(trees.get(at), Some(TokenTree::Punct(it)) if it.as_char() == symbol);
            let has_colons = |at: usize| has(at, ':') && has(at.wrapping_add(1), ':');
            for (at, tree) in trees.iter().enumerate() {
                match tree {
                    TokenTree::Group(group) => pending.push(group.stream()),
                    TokenTree::Ident(word) if !is_member => {
                        found.words.insert(word.unraw().to_string());
                        if has(at + 1, '!')
                            || !(has_colons(at + 1) || has_colons(at.wrapping_sub(2)))
                        {
                            found.single_words.insert(word.unraw().to_string());
                        }
                    }
                    TokenTree::Literal(literal) => {
                        if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) {
                            found.texts.push(text.value());
                        }
                    }
                    TokenTree::Ident(_) | TokenTree::Punct(_) => {}
                }
                let symbol = if let TokenTree::Punct(punct) = tree { punct.as_char() } else { '?' };
                (is_member, follows_operand) = (follows_operand && symbol == '.', symbol == '?');
            }
        }
        found
    }

    pub fn has(&self, name: &Ident) -> bool {
        let name = name.unraw().to_string();
        self.words.contains(&name) || self.texts.iter().any(|text| interpolates(text, &name))
    }
}

/// Finds `{name}`, `{name:?}`, `{:name$}`, `$name`, and a name inside `{an + expression}`.
fn interpolates(text: &str, name: &str) -> bool {
    // Such a name has several spellings.
    if !name.is_ascii() {
        return text.contains(['{', '$']) && !text.is_ascii();
    }
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    text.match_indices(name).any(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + name.len()..]);
        let is_whole = !before.ends_with(is_in_name) && !after.starts_with(is_in_name);
        let is_in_braces = before.rfind('{') > before.rfind('}');
        (is_whole && (is_in_braces || before.ends_with('$'))) || after.starts_with('$')
    })
}
