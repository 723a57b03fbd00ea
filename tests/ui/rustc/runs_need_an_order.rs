use matcher_runtime::{is_match, match_scan, prelude::*};

fn main() {
    let xs = [1, 2];
    let _ = is_match!(&xs as Multiset(Eql), [{ 1, 2 }, ..]);
    let _ = is_match!(&xs as Multiset(Eql), [1*?, ..]);
    let _ = is_match!(&xs as Multiset(Eql), [2 after 1, ..]);
    let _ = is_match!(&xs as Set(Eql), [1*, ..]);
    let _ = match_scan!(&xs as Multiset(Eql) { 1+ => () });
}
