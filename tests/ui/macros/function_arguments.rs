use matcher_runtime::prelude::*;

pattern! { fn twin(p, rest) = [p & x, #x, rest @ ..] }

fn main() {
    let xs = vec![1, 2, 3];
    let _ = match_all!(&xs as Multiset(Eql) { twin!(a) => a });
}
