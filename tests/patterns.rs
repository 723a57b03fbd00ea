//! Each pattern form, on slices.

mod common;

use common::all;
use matcher_runtime::prelude::*;

#[test]
fn a_variable_is_compared_again() {
    assert_eq!(all!(&[2, 8, 2] as Multiset(Eql) { cons(m, cons(#m, _)) => *m }), [2, 2]);
    assert_eq!(all!(&[1, 2, 5, 9, 4] as Multiset(Eql) { [x, #(x + 1), ..] => *x }), [1, 4]);
}

#[test]
fn later_sees_variables_to_its_right() {
    assert_eq!(all!(&[1, 1, 2, 3] as List(Eql) { [later(#x), x, ..] => *x }), [1]);
    assert_eq!(
        all!(&[3, 2, 1] as List(Eql) { [later(a if *a == b + c), b, c] if *a > 2 => *a }),
        [3]
    );
    assert_eq!(all!(&[5, 5] as List(Eql) { [later(#x) | 5 | later(#(x + 1)), x] => *x }), [5, 5]);
    assert_eq!(all!(&[1, 2, 2] as List(Eql) { [.., x, ![later(#y), y, ..] @ ..] => *x }), [2, 2]);
}

#[test]
fn several_laters_run_in_written_order() {
    let (left, right) = ([1, 2], [3, 4]);
    let found = all!((&left, &right) { (later([.., &x, ..]), later([.., &y, ..])) => (x, y) });
    assert_eq!(found, [(1, 3), (1, 4), (2, 3), (2, 4)]);
}

#[test]
fn list_functions_are_one_pattern_each() {
    let xs = [1, 2, 3, 2, 4];
    assert_eq!(all!(&xs as List(Something) { [.., x, ..] => x * 10 }), [10, 20, 30, 20, 40]);
    let nested = [vec![1, 2], vec![], vec![3]];
    assert_eq!(all!(&nested as List(List(Something)) { [.., [.., &x, ..], ..] => x }), [1, 2, 3]);
    assert_eq!(all!(&xs as List(Eql) { [later(![.., #x, ..]) @ .., &x, ..] => x }), [1, 2, 3, 4]);
    assert_eq!(all!(&xs as List(Eql) { [.., &x, ![.., #x, ..] @ ..] => x }), [1, 3, 2, 4]);
}

#[test]
fn segments_take_guards_and_bounds() {
    let xs = [1, 2, 3, 1, 1, 2];
    let runs = all!(&xs as List(Eql) { [.., run @ .. if run.iter().sum::<i32>() == 5, ..] => run });
    assert_eq!(runs, [&[2, 3][..], &[3, 1, 1]]);
    assert_eq!(all!(&xs as List(Eql) { [a @ ..(0..=1), ..] => a.len() }), [0, 1]);
    assert_eq!(all!(&xs as List(Eql) { [..(4), b @ ..] => b }), [[1, 2]]);
    assert_eq!(all!(&xs as List(Eql) { [.., b @ ..(5..)] => b.len() }), [6, 5]);
    assert_eq!(
        all!(&xs as List(Eql) { [.., &n, b @ ..(n as usize)] => b }),
        [&[1, 1, 2][..], &[2]]
    );
    assert_eq!(all!(&xs as List(Eql) { [a @ ..(0..0), ..] => a.len() }), [0; 0]);
}

#[test]
fn rjoin_is_greedy_and_snoc_takes_the_last() {
    assert_eq!(
        all!(&[1, 2] as List(Eql) { rjoin(a, b) => (a.len(), b.len()) }),
        [(2, 0), (1, 1), (0, 2)]
    );
    assert_eq!(
        all!(&[1, 2, 3] as List(Eql) { snoc(init, &last) => (init, last) }),
        [(&[1, 2][..], 3)]
    );
    assert_eq!(all!(&[0; 0] as List(Eql) { snoc(_, _) => () }), []);
    assert_eq!(
        all!(&[1, 2] as Multiset(Eql) { rjoin(a, _) => a.to_vec() }),
        [vec![1, 2], vec![1], vec![2], vec![]]
    );
}

#[test]
fn only_the_last_bare_dots_take_unordered_elements() {
    let xs = [2, 8, 2];
    assert_eq!(all!(&xs as Multiset(Eql) { [.., &x, .., #x, ..] => x }), [2, 2]);
    assert_eq!(all!(&xs as Multiset(Eql) { [.., &x] => x }), [2, 8, 2]);
    assert_eq!(all!(&xs as Set(Eql) { [.., &x, ..] => x }), [2, 8, 2]);
    assert_eq!(all!(&xs as Multiset(Eql) { [_ @ .., 8, rest @ ..] => rest.len() }), [2, 1, 1, 0]);
}

#[test]
fn logical_patterns() {
    assert_eq!(all!(&[1, 2] as List(Eql) { [&x, &y] | [&y, &x] => (x, y) }), [(1, 2), (2, 1)]);
    assert_eq!(all!(&[1, 2, 3] as List(Eql) { [.., &x @ (1 | 3), ..] => x }), [1, 3]);
    assert_eq!(all!(&[1, 2, 3] as List(Eql) { [.., &x & !2, ..] => x }), [1, 3]);
    assert_eq!(all!(&[1, 2] as List(Eql) { whole @ [_, _] => whole.len() }), [2]);
    assert_eq!(
        all!(&[1, 2, 3] as Multiset(Eql) { [1, rest @ ..] | [2, 3, rest @ ..] => rest.len() }),
        [2, 1]
    );
    assert_eq!(all!(&[1, 1] as List(Eql) { ![x, !#x] & [x, _] => *x }), [1]);
}

#[test]
fn values_are_compared_by_the_matcher() {
    let (xs, ys) = (vec![1, 2, 2], vec![2, 1, 2]);
    assert_eq!(all!(&xs as List(Eql) { #ys => 0, #[1, 2, 2] => 1 }), [1]);
    assert_eq!(all!(&xs as Multiset(Eql) { #ys => 0, #[1, 1, 2] => 1, #[] => 2 }), [0]);
    assert_eq!(all!(&xs as Set(Eql) { #[2, 1] => 0, #[2] => 1 }), [0]);
    assert_eq!(all!((&xs, &ys) as (List(Eql), Multiset(Eql)) { (a, #a) => a.len() }), [3]);
    assert_eq!(all!((&xs, &ys) as (Multiset(Eql), List(Eql)) { (a, #a) => a.len() }), [0; 0]);
    assert_eq!(all!(&xs as Multiset(Eql) { [x, y, #[y] @ ..] => *x }), [1, 1]);
    let nested = [vec![1, 2], vec![2, 1]];
    assert_eq!(all!(&nested as List(Multiset(Eql)) { [a, #a] => a.len() }), [2]);
    assert_eq!(all!(&nested as Multiset(List(Eql)) { [[x, y], #[y, x]] => *x }), [1, 2]);
}

#[test]
fn values_borrow_and_look_through_references() {
    let words = [String::from("a"), String::from("b")];
    let (owned, borrowed) = (String::from("b"), "a");
    let reference = &owned;
    assert_eq!(all!(&words as List(Eql) { [#borrowed, #owned & #reference & "b"] => () }), [()]);
    assert_eq!(all!(&["a", "b"] as Multiset(Eql) { [#owned, #borrowed] => () }), [()]);
    assert_eq!(all!(&(-1, 'c', true, 2.5) { (-1, 'c', true, 2.5) => () }), [()]);
    assert_eq!(owned, "b");
}

#[test]
fn a_value_sees_an_outer_variable_until_the_pattern_binds_it() {
    let x = 1;
    assert_eq!(all!(&[1, 7, 7] as List(Eql) { [#x, x, #x] => *x }), [7]);
}

#[test]
fn tuples_nest_with_collections() {
    let pairs = [(1, vec![2, 1]), (3, vec![4])];
    assert_eq!(all!(&pairs as Set((Eql, Multiset(Eql))) { [(&k, [#k, ..]), ..] => k }), [1]);
    assert_eq!(all!(&(1, 2, 3, 4, 5, 6, 7, 8) { (a, .., h) => a + h }), [9]);
    assert_eq!(all!(&[(1, 2), (2, 1)] as Multiset((Eql, Eql)) { [(a, b), #(b, a)] => *a }), [1, 2]);
    assert_eq!(
        all!(&[(1, 2), (2, 1)] as Multiset((Eql, Eql)) { [(&a, &b), #(b, a)] => a }),
        [1, 2]
    );
}

#[test]
fn a_set_keeps_all_its_elements() {
    assert_eq!(all!(&[1, 2] as Set(Eql) { [_, rest @ ..] => rest.to_vec() }), [[1, 2], [1, 2]]);
    assert_eq!(all!(&[1, 2] as Set(Eql) { [_, _] => () }), []);
}

#[test]
fn distinct_gives_no_repeats() {
    let found = all!("abbb" as Distinct(Eql) { [y @ ..(1..), #y @ .., x @ ..] => (y.to_vec(), x.to_vec()) });
    assert_eq!(found, [(vec!['b'], vec!['a', 'b'])]);
    assert_eq!(match_all!(&[0; 40] as Distinct(Eql) { join(_, _) => () }).count(), 41);
}

#[test]
fn a_view_is_a_target_again() {
    fn permutations(items: View<&[u8]>) -> usize {
        match_all!(items as Multiset(Something) { [] => 1, [_, rest @ ..] => permutations(rest) })
            .sum()
    }
    assert_eq!(permutations(View::new(&[0; 5])), 120);

    let rest = match_first!(&[1, 2, 3] as Multiset(Eql) { [2, rest @ ..] => rest }).unwrap();
    assert_eq!((rest.len(), rest.is_empty(), format!("{rest:?}")), (2, false, "[1, 3]".into()));
    assert_eq!(all!(&rest as List(Eql) { [a, b] => a * 10 + b }), [13]);
    assert_eq!(all!(&rest { [_, tail @ ..] => tail.to_vec() }), [[3]]);
}

#[test]
fn a_whole_collection_binds_as_its_matcher_decides() {
    let xs = vec![1, 2];
    let _: &[i32] = match_first!(&xs as List(Eql) { whole => whole }).unwrap();
    let _: View<&[i32]> = match_first!(&xs as Set(Eql) { whole => whole }).unwrap();
    let same: &Vec<i32> = match_first!(&xs { whole => whole }).unwrap();
    assert!(std::ptr::eq(same, &xs));
}

#[test]
fn predicates_and_let_chains() {
    fn is_even(n: &i32) -> bool {
        n % 2 == 0
    }
    assert_eq!(all!(&[1, 2, 3, 4] { [.., ?is_even & x, ?(|y| y > x), ..] => *x }), [2]);
    assert_eq!(all!("a1" { [.., ?char::is_numeric & c, ..] => c }), ['1']);
    let lines = ["a=1", "b", "c=x", "d=4"];
    let found = all!(&lines {
        [.., line, ..] if let Some((key, text)) = line.split_once('=') && let Ok(n) = text.parse::<u8>() && n > 1 => (key, n)
    });
    assert_eq!(found, [("d", 4)]);
    assert_eq!(
        all!(&["ab", "cd"] { [.., word if let [.., c, ..] = *word, ..] => c }),
        ['a', 'b', 'c', 'd']
    );
}

#[test]
fn a_part_can_change_its_matcher() {
    let rows = [vec![1, 2], vec![2, 1]];
    assert_eq!(all!(&rows { [a, #a as Multiset(Eql)] => a.len() }), [2]);
    assert_eq!(all!(&[1, 2, 3] as Multiset(Eql) { [2, [&a, _] as List(Eql) @ ..] => a }), [1]);
    assert_eq!(all!(&[1, 2, 3] as List(Eql) { [_, [&a, _] as Multiset(Eql) @ ..] => a }), [2, 3]);
}
