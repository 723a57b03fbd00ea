use matcher_runtime::prelude::*;

fn main() {
    let _ = match_first!(&[1] { [x] => x., _ => &0 });
}
