use matcher_runtime::prelude::*;

#[derive(Clone, Matcher)]
#[matcher(id = usize)]
struct Node(Option<usize>);

fn main() {
    let _ = rewrite(Node(None), 1, |_| None);
}
