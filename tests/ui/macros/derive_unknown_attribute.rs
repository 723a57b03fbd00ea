use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Expr {
    #[matcher(commutes)]
    Add(Vec<Expr>),
}

fn main() {}
