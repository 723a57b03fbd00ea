use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Expr {
    Nothing(#[matcher(subterms)] Vec<u8>),
    Both(#[matcher(ignore, with = Eql)] u8),
    Alone(#[matcher(commutative_if = is_on)] u8, Box<Expr>),
    Twice(#[matcher(commutative_if = is_on)] u8, #[matcher(commutative_if = is_on)] u8),
    #[matcher(commutative)]
    Always(#[matcher(commutative_if = is_on)] u8, u8),
    #[matcher(identity = 0)]
    Leaf(u8),
}

#[derive(Matcher)]
#[matcher(id = usize)]
enum Node {
    #[matcher(associative, identity = 0)]
    Sum(Vec<usize>),
}

#[derive(Matcher)]
#[matcher(id = usize, family(Stored, Node))]
struct Stored;

#[derive(Matcher)]
#[matcher(family(Expr, Node))]
struct Stranger;

fn main() {}
