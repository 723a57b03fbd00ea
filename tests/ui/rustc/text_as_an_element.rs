use matcher_runtime::is_match;

fn main() {
    let _ = is_match!("a=>b", [_ @ .., "=>", ..]);
    let _ = is_match!(b"a=>b", [.., b"=>", ..]);
}
