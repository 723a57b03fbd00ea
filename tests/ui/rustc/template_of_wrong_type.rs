use matcher_runtime::{prelude::*, rules};

#[derive(Clone, Matcher)]
enum Expr {
    Num(i64),
    Neg(Box<Expr>),
    #[matcher(associative)]
    Cat(Box<Expr>, Box<Expr>),
}

fn main() {
    rules!(ExprMatcher { neg(x) => num(x) });
    rules!(ExprMatcher { neg(x) => negate(x) });
    rules!(ExprMatcher { neg(x) => neg(x, x) });
    rules!(ExprMatcher { neg(x) => neg([x]) });
    rules!(ExprMatcher { neg(x) => num(neg(x)) });
    rules!(ExprMatcher { neg(_) => neg(y) });
    rules!(ExprMatcher { cat([_, rest @ ..]) => cat([rest @ ..]) });
    rules!(Eql { x => x });
}
