use matcher_runtime::prelude::*;

fn main() {
    let _ = match_first!(&[1] as Eql { [x] => x, else all => all });
}
