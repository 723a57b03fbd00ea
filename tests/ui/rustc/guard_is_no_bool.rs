use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![1_u32];
    let _ = match_all!(&xs as Multiset(Eql) { [&x if x + 1, ..] => x });
}
