use matcher_runtime::{is_match, pattern};

pattern! { fn twice(p) = [p, p] }
pattern! { fn pair() = { 1, 2 } }

fn main() {
    let xs = [1, 2];
    let _ = is_match!(&xs, [(1*), 2]);
    let _ = is_match!(&xs, [{ 1, 2 } | 3]);
    let _ = is_match!(&xs, [!{ 1, 2 }]);
    let _ = is_match!(&xs, [_ & { 1, 2 }]);
    let _ = is_match!(&xs, [{ continue }*] then _);
    let _ = is_match!(&xs, [1* = &1]);
    let _ = is_match!(&xs, [{ 1, 2 } = &1]);
    let _ = is_match!(&xs, [1+ after 2]);
    let _ = is_match!(&xs, [{ 1 } after 2]);
    let _ = is_match!(&xs, [.. after 2]);
    let _ = is_match!(&[(1, 2)], [(1 after 2, _)]);
    let _ = is_match!(&xs, twice!(1*));
    let _ = is_match!(&xs, twice!({ 1, 2 }));
    let _ = is_match!(&xs, [pair!()]);
    let _ = is_match!(&xs, [x*]);
    let _ = is_match!(&xs, [1 | 2+]);
}
