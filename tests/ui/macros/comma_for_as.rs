use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![1, 2, 3];
    let _ = match_all!(&xs, List(Eql) { [x, ..] => x });
}
