//! From text to the tree, by recursive descent.

use crate::syntax::{Condition, Expr, Span, Stmt};

/// The tree's own `Drop` recurses, as this does.
const MAX_DEPTH: usize = 1000;
/// The operators, loosest first.
const LEVELS: [&[&str]; 3] = [&["==", "!=", "<", ">"], &["+", "-"], &["*", "/"]];
const KEYWORDS: [&str; 4] = ["if", "else", "while", "print"];

pub type Parsed<T> = Result<T, (Span, String)>;

struct Parser<'a> {
    rest: &'a str,
    at: Span,
    depth: usize,
}

pub fn program(bytes: &[u8]) -> Parsed<Stmt<'_>> {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut parser = Parser {
        rest: text.trim_start_matches('\u{feff}'),
        at: Span { line: 1, column: 1 },
        depth: 0,
    };
    if text.len() < bytes.len() {
        parser.pass(parser.rest.len());
        return Err((parser.at, "this is not UTF-8".into()));
    }
    parser.statements("")
}

impl<'a> Parser<'a> {
    fn pass(&mut self, len: usize) {
        for (offset, letter) in self.rest[..len].char_indices() {
            let ends_line =
                letter == '\n' || (letter == '\r' && !self.rest[offset..].starts_with("\r\n"));
            self.at = if ends_line {
                Span { line: self.at.line + 1, column: 1 }
            } else {
                Span { column: self.at.column + 1, ..self.at }
            };
        }
        self.rest = &self.rest[len..];
    }

    /// The next token, which is empty at the end.
    fn peek(&mut self) -> &'a str {
        self.pass(self.rest.len() - self.rest.trim_start().len());
        let len = match self.rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_') {
            Some(0) if self.rest.starts_with("==") || self.rest.starts_with("!=") => 2,
            Some(0) => self.rest.chars().next().map_or(0, char::len_utf8),
            end => end.unwrap_or(self.rest.len()),
        };
        &self.rest[..len]
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        self.pass(if is_next { token.len() } else { 0 });
        is_next
    }

    fn error<T>(&mut self, expected: &str) -> Parsed<T> {
        let found = match self.peek() {
            "" => "the end".into(),
            token => format!("`{:.40}`", token.escape_debug().to_string()),
        };
        Err((self.at, format!("expected {expected}, found {found}")))
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.error(&format!("`{token}`")) }
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            Err((self.at, format!("this nests more than {MAX_DEPTH} deep")))
        } else {
            Ok(())
        }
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
        self.statements("}").inspect(|_| self.depth -= 1)
    }

    fn statement(&mut self) -> Parsed<Stmt<'a>> {
        if self.eat("while") {
            return Ok(Stmt::While(self.expression(0)?, self.block()?.into()));
        }
        if self.eat("if") {
            return self.branches();
        }
        let span = self.at;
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
            self.peek();
            let span = self.at;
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
        let (depth, mut left) = (self.depth, self.expression(level + 1)?);
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            self.deepen()?;
            left = Expr::Binary(operator, left.into(), self.expression(level + 1)?.into());
        }
        self.depth = depth;
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expr<'a>> {
        if self.eat("(") {
            self.deepen()?;
            let inner = self.expression(0)?;
            self.depth -= 1;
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
