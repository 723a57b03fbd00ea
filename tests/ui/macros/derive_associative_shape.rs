use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Expr {
    #[matcher(associative)]
    Neg(Box<Expr>),
}

fn main() {}
