use matcher_runtime::match_take;

fn main() {
    let _ = match_take!(vec![Some(1)] {
        [all @ Some(x)] => (all, x),
        [some(x)] => x,
        loop { [_, continue @ ..] } then [x] => x,
        [x = &None] => x,
        [ref x] => x,
        [Some(x) | Some(&x)] => x,
    });
}
