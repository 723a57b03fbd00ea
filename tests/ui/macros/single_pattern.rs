use matcher_runtime::{assert_match, is_match};

fn main() {
    is_match!(&[1] { [x] => true });
    is_match!(&[1], [x] => x);
    assert_match!(&[1],);
}
