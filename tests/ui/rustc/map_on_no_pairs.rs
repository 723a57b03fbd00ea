use matcher_runtime::{Json, is_match};

fn main() {
    let value = serde_json::json!({ "a": 1 });
    let _ = is_match!(&value, { "a": 1 });
    let _ = is_match!(&value as Json, { "a": 'c' });
}
