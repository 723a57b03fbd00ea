use matcher_runtime::prelude::*;

pattern! { fn twin(p, rest) = [p & x, #x, rest @ ..] }

fn main() {
    let _ = twin!(1, 2);
}
