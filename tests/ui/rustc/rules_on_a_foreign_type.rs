use matcher_runtime::{prelude::*, rules};
use syn::{Expr, ExprParen};

fn main() {
    rules!(Expr as Auto { Expr::Paren(ExprParen { expr, .. }) => expr });
}
