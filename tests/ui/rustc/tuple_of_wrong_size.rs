use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![(1, 2)];
    let _ = match_all!(&xs { [(a, b, c), ..] => a + b + c });
}
