use matcher_runtime::prelude::*;

fn main() {
    let _ = match_first!((1, 2) { (ref a, _) => a });
}
