use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![1_u32, 2];
    let _ = match_all!(&xs { [x] | [_, x @ ..] => x });
}
