//! From text to the tree, by recursive descent.

use matcher_runtime::match_scan;

use crate::syntax::{Condition, Expr, Span, Stmt};

/// The tree's own `Drop` recurses, as this does.
const MAX_NESTING: usize = 1000;
/// Each operator of a chain such as `a + b + c` is one more level of the tree.
const MAX_OPERATORS: usize = 100_000;
/// The operators, loosest first.
const LEVELS: [&[&str]; 3] = [&["==", "!=", "<", ">"], &["+", "-"], &["*", "/"]];
const KEYWORDS: [&str; 4] = ["if", "else", "while", "print"];

pub type Parsed<T> = Result<T, (Span, String)>;

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Each token with its place, and then an empty one for the end.
fn tokens(text: &str) -> Vec<(&str, Span)> {
    let pieces = match_scan!(text {
        piece @ (?is_in_word)+ => piece,
        piece @ ({ '=' | '!', '=' } | { '\r', '\n' } | { _ }) => piece,
    });
    let mut at = Span { line: 1, column: 1 };
    let placed = pieces.chain([""]).map(|piece| {
        let next = match piece {
            "\n" | "\r" | "\r\n" => Span { line: at.line + 1, column: 1 },
            _ => Span { column: at.column + piece.chars().count(), ..at },
        };
        (piece, std::mem::replace(&mut at, next))
    });
    placed.filter(|(piece, _)| !piece.starts_with(char::is_whitespace)).collect()
}

struct Parser<'a> {
    tokens: Vec<(&'a str, Span)>,
    next: usize,
    nesting: usize,
    /// How many operators the statement has had.
    operators: usize,
}

pub fn program(bytes: &[u8]) -> Parsed<Stmt<'_>> {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let tokens = tokens(text.trim_start_matches('\u{feff}'));
    match tokens.last() {
        Some(&(_, end)) if text.len() < bytes.len() => Err((end, "this is not UTF-8".into())),
        _ => Parser { tokens, next: 0, nesting: 0, operators: 0 }.statements(""),
    }
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        self.tokens[self.next].0
    }

    fn at(&self) -> Span {
        self.tokens[self.next].1
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        self.next += usize::from(is_next);
        is_next
    }

    fn error<T>(&self, expected: &str) -> Parsed<T> {
        let found = match self.peek() {
            "" => "the end".into(),
            token => format!("`{:.40}`", token.escape_debug().to_string()),
        };
        Err((self.at(), format!("expected {expected}, found {found}")))
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.error(&format!("`{token}`")) }
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err((self.at(), format!("this nests more than {MAX_NESTING} deep")));
        }
        Ok(())
    }

    fn name(&mut self) -> Option<&'a str> {
        let word = self.peek();
        let is_name = word.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !KEYWORDS.contains(&word);
        (is_name && self.eat(word)).then_some(word)
    }

    fn statements(&mut self, end: &str) -> Parsed<Stmt<'a>> {
        let mut statements = Vec::new();
        while !self.eat(end) {
            statements.push(self.statement()?);
        }
        Ok(Stmt::Block(statements))
    }

    fn block(&mut self) -> Parsed<Stmt<'a>> {
        self.expect("{")?;
        self.deepen()?;
        self.statements("}").inspect(|_| self.nesting -= 1)
    }

    fn statement(&mut self) -> Parsed<Stmt<'a>> {
        self.operators = 0;
        if self.eat("while") {
            return Ok(Stmt::While(self.expression(0)?, self.block()?.into()));
        }
        if self.eat("if") {
            return self.branches();
        }
        let span = self.at();
        let statement = match self.name() {
            Some(name) => Stmt::Assign {
                name,
                value: self.expect("=").and_then(|()| self.expression(0))?,
                span,
            },
            None if self.eat("print") => Stmt::Print(self.expression(0)?),
            None => return self.error("a statement"),
        };
        self.expect(";").map(|()| statement)
    }

    fn branches(&mut self) -> Parsed<Stmt<'a>> {
        let mut branches = Vec::new();
        loop {
            let span = self.at();
            branches.push((Condition { test: self.expression(0)?, span }, self.block()?));
            if !self.eat("else") {
                return Ok(Stmt::If(branches, None));
            } else if !self.eat("if") {
                return Ok(Stmt::If(branches, Some(self.block()?.into())));
            }
        }
    }

    fn expression(&mut self, level: usize) -> Parsed<Expr<'a>> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.expression(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            self.operators += 1;
            if self.operators > MAX_OPERATORS {
                return Err((
                    self.at(),
                    format!("this statement has more than {MAX_OPERATORS} operators"),
                ));
            }
            left = Expr::Binary(operator, left.into(), self.expression(level + 1)?.into());
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expr<'a>> {
        if self.eat("(") {
            self.deepen()?;
            let inner = self.expression(0)?;
            self.nesting -= 1;
            return self.expect(")").map(|()| inner);
        }
        let token = self.peek();
        match (self.name(), token.parse()) {
            (Some(name), _) => Ok(Expr::Name(name)),
            (None, Ok(number)) if self.eat(token) => Ok(Expr::Number(number)),
            _ => self.error("a name, `(`, or a number of 64 bits"),
        }
    }
}
