use matcher_runtime::prelude::*;

pattern! { fn all(p) = [] | [p, all!(p) @ ..] }

fn main() {}
