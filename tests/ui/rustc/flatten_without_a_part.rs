use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Expr {
    Num(i32),
    Negation(#[matcher(flatten)] Negation),
}

struct Negation(Box<Expr>);

fn main() {}
