//! The tree of a small language:
//!
//! ```text
//! x = a + 1;  if x == 2 { print x; } else if a < 0 { … } else { … }  while x < 9 { … }
//! ```

use matcher_runtime::prelude::*;

#[derive(Clone, Copy)]
pub struct Span {
    pub line: usize,
    pub column: usize,
}

fn commutes(operator: &&str) -> bool {
    ["+", "*", "==", "!="].contains(operator)
}

#[derive(Matcher)]
#[matcher(family(Expr, Condition, Stmt))]
pub enum Expr<'a> {
    Number(u64),
    Name(&'a str),
    Binary(#[matcher(commutative_if = commutes)] &'a str, Box<Self>, Box<Self>),
}

#[derive(Matcher)]
#[matcher(family(Expr, Condition, Stmt))]
pub enum Stmt<'a> {
    Assign {
        name: &'a str,
        value: Expr<'a>,
        #[matcher(ignore)]
        span: Span,
    },
    Print(Expr<'a>),
    /// The conditions of an `if` and its `else if`s, each with its block, and then the `else`.
    If(#[matcher(subterms)] Vec<(Condition<'a>, Self)>, Option<Box<Self>>),
    While(Expr<'a>, Box<Self>),
    Block(Vec<Self>),
}

#[derive(Matcher)]
#[matcher(family(Expr, Condition, Stmt))]
pub struct Condition<'a> {
    pub test: Expr<'a>,
    #[matcher(ignore)]
    pub span: Span,
}
