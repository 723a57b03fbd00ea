use matcher_runtime::prelude::*;

fn main() {
    let xs = 5_u32;
    let _ = match_all!(&xs { [x, ..] => x });
}
