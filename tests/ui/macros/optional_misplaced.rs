use matcher_runtime::prelude::*;

fn main() {
    let _ = match_all!(&[1] { [xs @ .. = &[]] => xs, [x at i = &1] => x, [x =] => x });
}
