use matcher_runtime::prelude::*;

#[derive(Clone)]
struct Own;

impl Cons<u8> for Own {
    type Ways = Option<((Eql, u8), (Own, u8))>;

    fn cons(self, _: u8) -> Self::Ways {
        None
    }
}

fn main() {
    let _ = match_all!(&[1] as Multiset(Eql) { [_ @ .. at span, ..] => span });
    let _ = match_all!(1 as Own { [_ at i, ..] => i });
    let _ = match_all!(&[1] { [x = 1] => x });
}
