use matcher_runtime::prelude::*;

fn main() {
    let _ = match_all!(&[1, 2], List(Eql), [x, ..] => x);
}
