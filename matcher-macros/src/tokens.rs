//! Helpers on plain tokens.

use std::sync::OnceLock;

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;

/// How deep brackets may nest in a call. It is far above what people write, and keeps syn within its stack.
const MAX_BRACKETS: usize = 128;
/// How many operators and keywords may be open at once. Each may cost syn a recursion.
const MAX_OPERATORS: usize = 512;

pub fn is_capitalized(name: &Ident) -> bool {
    name.unraw().to_string().trim_start_matches('_').starts_with(char::is_uppercase)
}

/// The variable that has one of the notes of `match_take!`.
pub fn note(number: usize) -> Ident {
    quote::format_ident!("__note{number}", span = Span::mixed_site())
}

/// A constructor's name as a number that can be a const argument: its FNV-1a hash.
pub fn hashed(constructor: &impl ToString) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    constructor.to_string().trim_start_matches("r#").bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

/// Whether an expression has an `==`, so that it may compare a key with a value.
pub fn has_equals(tokens: &TokenStream) -> bool {
    let is_sign = |tree: &TokenTree| matches!(tree, TokenTree::Punct(it) if it.as_char() == '=');
    let is_inside =
        |tree: &TokenTree| matches!(tree, TokenTree::Group(it) if has_equals(&it.stream()));
    let trees = Vec::from_iter(tokens.clone());
    trees.windows(2).any(|pair| pair.iter().all(is_sign)) || trees.iter().any(is_inside)
}

pub fn span(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}

/// Whether rust-analyzer runs the macro. Only the way in which it prints a span tells.
fn is_in_editor() -> bool {
    static ANSWER: OnceLock<bool> = OnceLock::new();
    proc_macro::is_available()
        && *ANSWER.get_or_init(|| !format!("{:?}", Span::call_site()).starts_with('#'))
}

/// A span for generated code: hygienic, but reported at the user's token.
///
/// An editor's hover shows each token that covers the user's, so there it is the place before it.
pub fn generated_at(span: Span) -> Span {
    Span::mixed_site().located_at(if is_in_editor() { span.unwrap().start().into() } else { span })
}

/// Whether the source has a space between the two. False if that is not known.
pub fn are_apart(left: Span, right: Span) -> bool {
    proc_macro::is_available() && !is_in_editor() && {
        let (end, start) = (left.unwrap().end(), right.unwrap().start());
        (end.line(), end.column() + 1) == (start.line(), start.column())
    }
}

pub fn between(mut start: Cursor<'_>, end: Cursor<'_>) -> TokenStream {
    let mut trees = Vec::new();
    while start < end
        && let Some((tree, next)) = start.token_tree()
    {
        trees.push(tree);
        start = next;
    }
    // The `..` of `1..,` must not fuse with whatever follows it in the expansion.
    if let Some(TokenTree::Punct(last)) = trees.last_mut() {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
    trees.into_iter().collect()
}

pub fn group(delimiter: Delimiter, inner: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, inner);
    group.set_span(span);
    group.into()
}

/// All the values, or all the errors.
pub fn all_or_errors<T>(results: impl IntoIterator<Item = syn::Result<T>>) -> syn::Result<Vec<T>> {
    let mut outcome = Ok(Vec::new());
    for result in results {
        match (&mut outcome, result) {
            (Ok(values), Ok(value)) => values.push(value),
            (Ok(_), Err(error)) => outcome = Err(error),
            (Err(errors), Err(error)) => errors.combine(error),
            (Err(_), Ok(_)) => {}
        }
    }
    outcome
}

/// Refuses input that could overflow the stack of a recursive parser.
pub fn check_depth(tokens: &TokenStream) -> syn::Result<()> {
    let mut pending = vec![(tokens.clone(), 0, 0)];
    while let Some((stream, brackets, outer)) = pending.pop() {
        let (mut operators, mut angles, mut previous) = (0, 0_usize, ' ');
        for tree in stream {
            let symbol = if let TokenTree::Punct(punct) = &tree { punct.as_char() } else { ' ' };
            match (&tree, previous, symbol) {
                (TokenTree::Group(group), ..) => {
                    pending.push((group.stream(), brackets + 1, outer + operators + angles))
                }
                (_, _, ';') | (_, '=', '>') => (operators, angles) = (0, 0),
                (_, _, ',') => operators = 0,
                (_, _, '<') => angles += 1,
                (_, _, '>') if angles > 0 => angles -= 1,
                (_, _, '.' | ':' | '?' | '#') => {}
                (TokenTree::Punct(_), ..) => operators += 1,
                (TokenTree::Ident(word), ..) => {
                    operators += usize::from(
                        [
                            "return", "break", "yield", "become", "if", "match", "while", "for",
                            "let",
                        ]
                        .iter()
                        .any(|keyword| word == keyword),
                    );
                }
                (TokenTree::Literal(_), ..) => {}
            }
            previous = symbol;
            if brackets > MAX_BRACKETS || outer + operators + angles > MAX_OPERATORS {
                let message = format!(
                    "this nests too deeply (the limit is {MAX_BRACKETS} brackets or {MAX_OPERATORS} operators); \
                     move a part of it into a function"
                );
                return Err(syn::Error::new(tree.span(), message));
            }
        }
    }
    Ok(())
}

/// False if the expression is only names, literals and operators.
pub fn may_call(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().any(|tree| matches!(tree, TokenTree::Group(_)))
}

pub fn is_same(left: &Ident, right: &Ident) -> bool {
    left.unraw() == right.unraw() && hygiene(left) == hygiene(right)
}

/// Which `macro_rules!` expansion a name comes from. Two names from different ones are two variables.
/// Only a span's debug text tells. If that has no `#context`, they count as one.
pub fn hygiene(ident: &Ident) -> Option<String> {
    format!("{:?}", ident.span()).strip_prefix('#')?.split(' ').next().map(String::from)
}

/// The tokens as a person would space them.
pub fn render(tokens: &TokenStream) -> String {
    let mut text = String::new();
    let (mut is_glued, mut after_operand, mut is_in_parameters) = (true, false, false);
    let mut trees = tokens.clone().into_iter().peekable();
    while let Some(tree) = trees.next() {
        let (piece, glues_left, glues_right) = match &tree {
            TokenTree::Group(group) => {
                let inner = render(&group.stream());
                match group.delimiter() {
                    Delimiter::Parenthesis => (format!("({inner})"), after_operand, false),
                    Delimiter::Bracket => (format!("[{inner}]"), after_operand, false),
                    Delimiter::Brace => (format!("{{ {inner} }}"), false, false),
                    Delimiter::None => (inner, false, false),
                }
            }
            // The bars of a closure.
            TokenTree::Punct(bar)
                if bar.as_char() == '|'
                    && (is_in_parameters || text.is_empty() || text.ends_with(',')) =>
            {
                is_in_parameters = !is_in_parameters;
                (bar.to_string(), !is_in_parameters, is_in_parameters)
            }
            TokenTree::Punct(punct) => {
                let symbol = punct.as_char();
                let is_joint = punct.spacing() == Spacing::Joint && symbol != ',';
                let is_tight = symbol == '.' || (symbol == ':' && text.ends_with(':'));
                let is_prefix =
                    !after_operand && "#!?&*-".contains(symbol) && !text.ends_with(symbol);
                let is_suffix =
                    ",;:".contains(symbol) || (after_operand && !is_joint && "!?".contains(symbol));
                let ends_item = trees
                    .peek()
                    .is_none_or(|next| [",", "?", "once"].contains(&next.to_string().as_str()));
                let is_quantifier = after_operand && "*+".contains(symbol) && ends_item;
                let glues_right = is_joint || is_tight || is_prefix || symbol == '!';
                (
                    symbol.to_string(),
                    is_suffix || is_quantifier || (is_tight && after_operand),
                    glues_right,
                )
            }
            word => (word.to_string(), false, false),
        };
        let is_keyword = ["if", "then", "as", "in", "let"].contains(&piece.as_str());
        if !(is_glued || glues_left) || (is_keyword && text.ends_with('.')) {
            text.push(' ');
        }
        text.push_str(&piece);
        is_glued = glues_right || text.ends_with("..=");
        after_operand = !matches!(tree, TokenTree::Punct(_)) && !is_keyword;
    }
    text
}
