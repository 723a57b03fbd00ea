use matcher_runtime::{is_match, prelude::*};

#[derive(Matcher)]
enum Expr {
    Num(i32),
    Binary(#[matcher(flatten)] Binary, char),
}

struct Binary;

#[derive(Matcher)]
enum Shared {
    Binary(#[matcher(flatten)] std::rc::Rc<Binary>),
}

#[derive(Matcher)]
#[matcher(part_of = Expr, associative)]
struct Sum(Vec<Expr>);

#[derive(Matcher)]
struct Spanned(#[matcher(inherit, with = Eql)] u32);

fn main() {
    // The matcher of a failed derive adds no error.
    assert!(is_match!(&Expr::Num(1) as ExprMatcher, num(1) | binary(_, _)));
}
