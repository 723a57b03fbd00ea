use matcher_runtime::prelude::*;

fn main() {
    let xs = vec![String::new()];
    let _ = match_all!(&xs as Multiset(Eql) { [&x, ..] => x });
}
