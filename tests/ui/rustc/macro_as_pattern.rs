use matcher_runtime::prelude::*;

macro_rules! small {
    () => { 0 | 1 };
}

fn main() {
    let _ = match_first!(1 { small!() => () });
}
