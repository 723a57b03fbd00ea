use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Address {
    Url,
    URL,
}

fn main() {}
