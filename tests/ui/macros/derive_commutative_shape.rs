use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Expr {
    #[matcher(commutative)]
    Pow(Box<Expr>, u32),
}

fn main() {}
