use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![1, 2, 3];
    let _ = match_first!(&xs as Multiset(Eql) { else => &0, [x, ..] => x });
}
