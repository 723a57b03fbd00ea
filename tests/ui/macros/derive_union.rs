use matcher_runtime::prelude::*;

#[derive(Matcher)]
union Bits {
    whole: u32,
}

fn main() {}
