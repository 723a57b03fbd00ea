use matcher_runtime::{prelude::*, rules};

#[derive(Clone, Matcher)]
enum Expr {
    Leaf(Option<(u8, u8)>),
    Pair(Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
}

fn main() {
    rules!(ExprMatcher {
        list([x, ..]) => list([pair(x, x)*]),
        pair(list([xs @ ..]), list([ys @ ..])) => list([pair(xs, ys)*]),
        pair(list([xs @ ..]), list([ys @ ..])) => list([pair(xs, list([list([ys @ ..])*]))*]),
        leaf(_) => leaf(Some(..)),
    });
}
