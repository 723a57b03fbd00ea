//! Finds Rust code that would overflow the stack of a recursive parser.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// A parser may go one level deeper for each token of an unfinished expression, type or pattern.
pub const MAX_DEPTH: usize = 5_000;

/// The first token that may lie deeper than the limit.
pub fn too_deep(file: TokenStream) -> Option<Span> {
    let mut pending = vec![(file, 0)];
    while let Some((tokens, around)) = pending.pop() {
        // `<` and `|` begin generic arguments and a closure's parameters, which a comma does not end.
        let (mut unfinished, mut across_commas, mut follows_a_block) = (0, 0, false);
        for token in tokens {
            match &token {
                TokenTree::Ident(word)
                    if ["else", "as", "in"].iter().any(|infix| word == infix) => {}
                TokenTree::Ident(_) if follows_a_block => (unfinished, across_commas) = (0, 0),
                TokenTree::Punct(sign) => match sign.as_char() {
                    ';' => (unfinished, across_commas) = (0, 0),
                    ',' => unfinished = across_commas,
                    '<' | '|' => across_commas += 1,
                    _ => {}
                },
                _ => {}
            }
            unfinished += 1;
            if around + unfinished > MAX_DEPTH {
                return Some(token.span());
            }
            follows_a_block =
                matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
            if let TokenTree::Group(group) = token {
                pending.push((group.stream(), around + unfinished));
            }
        }
    }
    None
}
