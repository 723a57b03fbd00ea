use matcher_runtime::prelude::*;

fn main() {
    let _ = match_all!(&[(1, 2)] { [(x at i, _)] => x, [x at 0] => x, [x at] => x });
}
