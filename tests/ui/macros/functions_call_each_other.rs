use matcher_runtime::prelude::*;

pattern! {
    fn even() = [] | [_, odd!() @ ..];
    fn odd() = [_, even!() @ ..];
}

fn main() {
    let xs = vec![1, 2, 3];
    let _ = match_all!(&xs as Multiset(Eql) { even!() => () });
}
