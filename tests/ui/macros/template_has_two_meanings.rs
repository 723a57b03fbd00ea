use matcher_runtime::{prelude::*, rules};

#[derive(Clone, Matcher)]
enum Expr {
    Num(i64),
    Neg(Box<Expr>),
    Add(Vec<Expr>),
}

fn main() {
    rules!(ExprMatcher {
        neg(x) => neg(_),
        neg(x) => x | num(0),
        neg(x) => Expr::Neg(x),
        neg(x) => add([x, ..]),
        neg(x) => add([x = 1]),
    });
    rules!(ExprMatcher { num(n) => num(n + 1) });
    rules!(ExprMatcher { neg(x) => x, else => num(0) });
}
