//! A lexer of 15 kinds of token: as a scan, by hand, and with the logos crate.

use logos::Logos;
use matcher_runtime::match_scan;

use crate::case::{self, Case};

#[derive(Clone, Copy, Logos)]
enum Kind {
    #[regex("[a-zA-Z_][a-zA-Z_0-9]*")]
    Name,
    #[regex("[ \n]+")]
    Space,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex("\"[^\"]*\"")]
    Text,
    #[regex("//[^\n]*", allow_greedy = true)]
    Comment,
    #[token("==")]
    Equals,
    #[token("->")]
    Arrow,
    #[token("=")]
    Assign,
    #[regex("[-+*/<>]")]
    Operator,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[{}]")]
    Brace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    Unknown,
}

fn source(size: usize) -> String {
    const WORDS: &str = "let |count|total_2|x| = | == | + | - | / |(|)|, |;\n    |{|}|42|3.25|\"some text\"|// a remark\n| -> |return |@";
    let (words, mut rng) = (Vec::from_iter(WORDS.split('|')), fastrand::Rng::with_seed(1));
    let mut source = String::new();
    while source.len() < size {
        source += words[rng.usize(..words.len())];
    }
    source
}

fn checksum(tokens: impl Iterator<Item = (Kind, usize)>) -> u64 {
    tokens.fold(0, |sum, (kind, len)| sum.wrapping_mul(31).wrapping_add(kind as u64 + len as u64))
}

fn by_pattern(source: &str) -> u64 {
    checksum(match_scan!(source {
        name @ { 'a'..='z' | 'A'..='Z' | '_', ('a'..='z' | 'A'..='Z' | '_' | '0'..='9')* } => (Kind::Name, name.len()),
        space @ (' ' | '\n')+ => (Kind::Space, space.len()),
        number @ { '0'..='9'+, { '.', '0'..='9'+ }? } => (Kind::Number, number.len()),
        text @ { '"', (!'"')*, '"' } => (Kind::Text, text.len()),
        comment @ { '/', '/', (!'\n')* } => (Kind::Comment, comment.len()),
        { '=', '=' } => (Kind::Equals, 2),
        { '-', '>' } => (Kind::Arrow, 2),
        '=' => (Kind::Assign, 1),
        '-' | '+' | '*' | '/' | '<' | '>' => (Kind::Operator, 1),
        '(' => (Kind::Open, 1),
        ')' => (Kind::Close, 1),
        '{' | '}' => (Kind::Brace, 1),
        ',' => (Kind::Comma, 1),
        ';' => (Kind::Semicolon, 1),
        else other => (Kind::Unknown, other.len_utf8()),
    }))
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let end = |from: usize, fits: fn(char) -> bool| {
        text[from..].find(|letter| !fits(letter)).map_or(text.len(), |len| from + len)
    };
    let (is_digit, mut letters) = (|letter: char| letter.is_ascii_digit(), text.chars());
    Some(match (letters.next()?, letters.next()) {
        ('a'..='z' | 'A'..='Z' | '_', _) => {
            (Kind::Name, end(1, |letter| letter.is_ascii_alphanumeric() || letter == '_'))
        }
        (' ' | '\n', _) => (Kind::Space, end(1, |letter| matches!(letter, ' ' | '\n'))),
        ('0'..='9', _) => {
            let whole = end(1, is_digit);
            let fraction =
                text[whole..].strip_prefix('.').filter(|rest| rest.starts_with(is_digit));
            (Kind::Number, fraction.map_or(whole, |_| end(whole + 1, is_digit)))
        }
        ('"', _) => text[1..].find('"').map_or((Kind::Unknown, 1), |len| (Kind::Text, len + 2)),
        ('/', Some('/')) => (Kind::Comment, end(2, |letter| letter != '\n')),
        ('=', Some('=')) => (Kind::Equals, 2),
        ('-', Some('>')) => (Kind::Arrow, 2),
        ('=', _) => (Kind::Assign, 1),
        ('-' | '+' | '*' | '/' | '<' | '>', _) => (Kind::Operator, 1),
        ('(', _) => (Kind::Open, 1),
        (')', _) => (Kind::Close, 1),
        ('{' | '}', _) => (Kind::Brace, 1),
        (',', _) => (Kind::Comma, 1),
        (';', _) => (Kind::Semicolon, 1),
        (other, _) => (Kind::Unknown, other.len_utf8()),
    })
}

fn by_hand(mut source: &str) -> u64 {
    checksum(std::iter::from_fn(|| {
        first_token(source).inspect(|&(_, len)| source = &source[len..])
    }))
}

fn by_logos(source: &str) -> u64 {
    let tokens = Kind::lexer(source).spanned();
    checksum(tokens.map(|(kind, span)| (kind.unwrap_or(Kind::Unknown), span.len())))
}

pub fn cases() -> Vec<Case> {
    let beside = |name, baseline: fn(&String) -> u64| {
        case::cases(("runs", name), &[1_000_000], source, |text| by_pattern(text), baseline)
    };
    let mut cases = beside("lexer, beside one by hand", |text| by_hand(text));
    cases.extend(beside("lexer, beside logos", |text| by_logos(text)));
    cases
}
