use matcher_runtime::prelude::*;

enum Expr {
    Num(i32),
    Add { left: Box<Expr>, right: Box<Expr> },
}

fn main() {
    let xs = Expr::Num(1);
    let _ = match_all!(&xs { Some(x) => x });
}
