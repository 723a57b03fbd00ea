use std::collections::HashMap;

use matcher_runtime::{is_match, match_take};

fn main() {
    let map = HashMap::from([("a", 1)]);
    let _ = is_match!(&map, { name: 1 });
    let _ = is_match!(&map, { "a": 1, "b" });
    let _ = is_match!(&map, { "a": 1, rest @ .. });
    let _ = is_match!(&map, { "a": 1, .., "b": 2 });
    let _ = is_match!(&map, { "a": 1* });
    let _ = is_match!(&map, { "a": x at i });
    let _ = is_match!(&map, loop { "a": continue, .. } then _);
    let _ = match_take!(map { { "a": value } => value });
}
