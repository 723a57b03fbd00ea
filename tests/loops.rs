//! Holes, loops and pattern functions.

mod common;

use common::{all, for_small_vectors, on_small_stack};
use matcher_runtime::prelude::*;

pattern! {
    /// Two equal elements.
    fn twin(p, rest) = [p & x, #x, rest @ ..]
}

mod library {
    use matcher_runtime::prelude::*;

    pub const LIMIT: i32 = 3;

    pattern! { pub fn small(p) = p & x if *x < crate::library::LIMIT }
    pattern! { pub(crate) fn two_small(p, q) = [crate::library::small!(p), crate::library::small!(q), ..] }
}

#[test]
fn then_goes_on_at_the_holes() {
    let (xs, ys) = ([1, 2, 3], [4, 3, 5]);
    let only = all!((&xs, &ys) as (Multiset(Eql), Multiset(Eql)) {
        ([&x, continue @ ..], [#x, continue @ ..]) then !([y, ..], [#y, ..]) => x
    });
    assert_eq!(only, [3]);
    assert_eq!(all!(&xs { [_, continue @ ..] then [continue, _] then &x => x }), [2]);
    assert_eq!(
        all!(&xs as Multiset(Eql) { [1, continue @ ..] | [2, 3, continue @ ..] then rest => rest.len() }),
        [2, 1]
    );
    assert_eq!(
        all!(&xs as Multiset(Eql) { [continue, 2, continue @ ..] then pair => (*pair.0, pair.1.len()) }),
        [(1, 1), (3, 1)]
    );
}

#[test]
fn a_loop_goes_fewest_first() {
    let found = all!((&[1, 2, 3], &vec![1, 2, 4, 5]) {
        loop { ([x, continue @ ..], [#x, continue @ ..]) } then (a, b) => (a.len(), b.len())
    });
    assert_eq!(found, [(3, 4), (2, 3), (1, 2)]);
    assert_eq!(all!("aab" { loop { ['a', continue @ ..] } then rest => rest }), ["aab", "ab", "b"]);
}

#[test]
fn combinations() {
    let xs: Vec<i32> = (0..20).collect();
    let count = |k| {
        match_all!(&xs as List(Eql) { for _ in 0..k { [.., x[], continue @ ..] } then _ => x.len() }).count()
    };
    assert_eq!([0, 1, 5, 21].map(count), [1, 20, 15_504, 0]);
}

#[test]
fn run_lengths() {
    pattern! { fn run(value, all, rest) = [all & [value & x, ![.., !#x, ..] @ ..] @ .., rest & ![#x, ..] @ ..] }
    let found = all!(&[1, 1, 1, 2, 3, 3, 3, 3] as List(Eql) {
        loop { run!(&values[], runs[], continue) } then [] => {
            values.iter().zip(&runs).map(|(value, run)| (*value, run.len())).collect::<Vec<_>>()
        }
    });
    assert_eq!(found, [[(1, 3), (2, 1), (3, 4)]]);
}

#[test]
fn a_loop_walks_down_a_tree() {
    enum Tree {
        Leaf(u8),
        Node(u8, Box<Tree>, Box<Tree>),
    }
    struct Rose(u8, Vec<Rose>);
    let node = |label, left, right| Tree::Node(label, Box::new(left), Box::new(right));
    let tree = node(1, node(2, Tree::Leaf(3), Tree::Leaf(4)), Tree::Leaf(5));
    let paths = all!(&tree {
        loop { Tree::Node(&path[], continue, _) | Tree::Node(&path[], _, continue) } then Tree::Leaf(&leaf) => (path.to_vec(), leaf)
    });
    assert_eq!(paths, [(vec![1, 2], 3), (vec![1, 2], 4), (vec![1], 5)]);

    let rose = Rose(1, vec![Rose(2, vec![]), Rose(3, vec![Rose(4, vec![])])]);
    let paths = all!(&rose { loop { Rose(&path[], [.., continue, ..]) } then Rose(&leaf, []) => (path.to_vec(), leaf) });
    assert_eq!(paths, [(vec![1], 2), (vec![1, 3], 4)]);
}

#[test]
fn routes_through_a_set_of_edges() {
    let edges = [(1, 2), (2, 3), (2, 1), (3, 1)];
    let routes = all!(&edges as Set((Eql, Eql)) {
        for _ in 0..3 { [(#(*stops.last().unwrap_or(&1)), &stops[]), continue @ ..] } then _ => stops.to_vec()
    });
    assert_eq!(routes, [[2, 3, 1], [2, 1, 2]]);
}

#[test]
fn nested_loops_collect_flat_and_see_their_items() {
    let rows = [vec![1, 2], vec![], vec![3]];
    assert_eq!(
        all!(&rows { loop { [loop { [&x[], continue @ ..] } then [], continue @ ..] } then [] => x.to_vec() }),
        [[1, 2, 3]]
    );
    let found = all!(&[3, 1, 2, 7] as Multiset(Eql) { for i in 1..=3 { [#i, continue @ ..] } then [&x] => x });
    assert_eq!(found, [7]);
    let found = all!(&[1, 2, 2, 3] { for (n, &value) in [(1, &1), (2, &2)] { for _ in 0..n { [#value, continue @ ..] } then continue } then [&x] => x });
    assert_eq!(found, [3]);
}

#[test]
fn expressions_see_what_is_collected_so_far() {
    let rising = all!(&[2, 1, 3] as Multiset(Eql) {
        loop { [&x[] if x.len() < 2 || x[x.len() - 2] < x[x.len() - 1], continue @ ..] } then [] => x.to_vec()
    });
    assert_eq!(rising, [[1, 2, 3]]);
    let fresh = all!(&[1_i32, 2, 1] { loop { [y if x.iter().all(|old| old.pow(1) != *y), continue @ ..] & [&x[], ..] } then _ => x.len() });
    assert_eq!(fresh, [0, 1, 2]);
}

#[test]
fn a_for_is_the_pattern_written_out() {
    macro_rules! agree {
        ($xs:ident, $($matcher:expr),*) => {$(
            let looped = all!($xs as $matcher { for _ in 0..2 { [.., &x[], _, continue @ ..] } then _ => x.to_vec() });
            assert_eq!(looped, all!($xs as $matcher { [.., &a, _, [.., &b, _, ..] @ ..] => vec![a, b] }));
        )*};
    }
    for_small_vectors(6, |xs| {
        agree!(xs, List(Eql));
        for k in 0..4 {
            let looped = all!(xs as Multiset(Eql) { for _ in 0..k { [&x[], continue @ ..] } then rest => (x.to_vec(), rest.to_vec()) });
            let written = all!(xs as Multiset(Eql) {
                rest if k == 0 => (vec![], rest.to_vec()),
                [&a, rest @ ..] if k == 1 => (vec![a], rest.to_vec()),
                [&a, &b, rest @ ..] if k == 2 => (vec![a, b], rest.to_vec()),
                [&a, &b, &c, rest @ ..] if k == 3 => (vec![a, b, c], rest.to_vec()),
            });
            assert_eq!(looped, written);
        }
    });
}

#[test]
fn two_million_repetitions_take_linear_memory_and_constant_stack() {
    on_small_stack(|| {
        let xs: Vec<u32> = (0..2_000_000).collect();
        let used = allocation_counter::measure(|| {
            let all = match_first!(&xs { loop { [&x[], continue @ ..] } then [] => x }).unwrap();
            assert_eq!((all.len(), all[1_234_567], all.last()), (xs.len(), 1_234_567, xs.last()));
            assert!(all.iter().eq(&xs));
            let chosen = match_first!(&xs as Multiset(Eql) { for _ in &xs { [x[], continue @ ..] } then [] => x.len() });
            assert_eq!(chosen, Some(xs.len()));
        });
        assert!(used.bytes_total < 2_000 * xs.len() as u64, "{used:?}");
    });
}

#[test]
fn a_functions_variables_are_private_to_each_use() {
    let x = 9;
    assert_eq!(
        all!(&[1, 2, 1, 2] as Distinct(Eql) { twin!(&a, twin!(&b, [])) => (a, b, x) }),
        [(1, 2, 9), (2, 1, 9)]
    );
    assert_eq!(all!(&[5, 1, 1, 5] as List(Eql) { [&x, twin!(!#x, [#x]) @ ..] => x }), [5]);
    assert_eq!(all!(&[9, 9] as List(Eql) { twin!(#x, _) => () }), [()]);
    assert_eq!(all!(&[4, 4] as List(Eql) { twin!(x, _) => *x }), [4]);
}

#[test]
fn functions_work_across_modules_under_not_and_inside_each_other() {
    use library::small;
    pattern! { fn four(p) = twin!(p & x, twin!(#x, _)) }
    assert_eq!(all!(&[1, 5, 2] { [.., small!(&n), ..] => n }), [1, 2]);
    assert_eq!(all!(&[1, 5, 2] as Multiset(Eql) { library::two_small!(&a, _) => a }), [1, 2]);
    assert_eq!(all!(&[1, 2, 3] as Multiset(Eql) { !twin!(_, _) => () }), [()]);
    assert_eq!(all!(&[7, 7, 1, 7, 7] as Distinct(Eql) { four!(&n) => n }), [7]);
}

#[test]
fn the_variables_of_a_function_do_not_count_in_an_alternative() {
    pattern! {
        fn double(p) = [p & x, #x, ..];
        fn falls(p) = [later(#(x + 1) | #(x + 2)), p & x, ..];
    }
    let firsts = |xs: &[i32]| all!(xs { double!(&n) | (falls!(&n) | [&n]) => n });
    assert_eq!([&[4, 4][..], &[6, 4], &[4], &[4, 6]].map(firsts), [&[4][..], &[4], &[4], &[]]);
}
