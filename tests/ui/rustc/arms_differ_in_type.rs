use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![1_u32];
    let _ = match_first!(&xs as Multiset(Eql) { [&x] => x, [] => "none" });
}
