#![deny(deprecated)]

use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Expr {
    Overlooked(Vec<(String, Expr)>),
    Entered(#[matcher(subterms)] Vec<(String, Expr)>),
    Leaf(#[matcher(with = Auto)] Vec<(String, Expr)>),
}

fn main() {}
