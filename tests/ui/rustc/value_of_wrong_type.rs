use matcher_runtime::prelude::*;

#[derive(PartialEq)]
struct Card(u8);

fn main() {
    let xs = vec![Card(1), Card(2)];
    let _ = match_all!(&xs as Multiset(Eql) { ["ace", ..] => () });
}
