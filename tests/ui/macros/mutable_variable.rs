use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![1, 2, 3];
    let _ = match_all!(&xs as Multiset(Eql) { [ref mut x, ..] => x, &mut [x] => x });
}
