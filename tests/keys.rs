//! Hash join, for each kind of key: the work grows with the elements, and the trace says so.

mod common;

use std::collections::{BTreeMap, BTreeSet, LinkedList};
use std::rc::Rc;

use common::{Counted, agrees, comparisons, counted, for_all, planned, work};
use matcher_runtime::is_match;
use matcher_runtime::prelude::*;
use proptest::collection::vec;

const N: usize = 400;
/// The plain search takes `N * N / 2` or more.
const LINEAR: usize = 80 * N;

/// Checks the number of results, the work, and that the trace has this remark.
macro_rules! costs {
    ($is_linear:literal, $remark:literal, $count:expr; $($call:tt)*) => {
        let (work, trace) = (planned!($($call)*), format!("{:#}", match_trace!(@__only_plan $($call)*)));
        let plan = trace.rsplit_once("plan:").unwrap().1;
        assert!(plan.contains($remark), "{plan}");
        assert_eq!(work < LINEAR, $is_linear, "{work} comparisons and hashes: {plan}");
        assert_eq!(match_all!($($call)*).count(), $count);
    };
}

macro_rules! joins {
    ($($call:tt)*) => { costs!(true, "Hash join: ", $($call)*) };
}

fn ids() -> Vec<Counted> {
    counted((0..N as i32).map(|n| n * 371 % N as i32))
}

fn next(id: Counted) -> Counted {
    Counted(id.0 + 1)
}

#[derive(Debug)]
struct Order {
    id: Counted,
    parts: Vec<Counted>,
}

#[test]
fn a_key_may_be_computed() {
    let orders = Vec::from_iter(ids().into_iter().map(|id| Order { id, parts: vec![next(id)] }));
    joins!(N; (&orders, &orders) { ([.., a, ..], [.., b, ..]) if a.id == b.id => b.id.0 });
    joins!(N - 1; &orders as Multiset(Something) { [a, b if a.id == b.parts[0], ..] => b.id.0 });
    let ids = ids();
    joins!(N - 1; (&ids, &orders) { ([.., id, ..], [.., b if let #id = next(b.id), ..]) => id.0 });
}

#[test]
fn a_side_of_a_guard_may_be_behind_pointers() {
    let ids = ids();
    let rows = Vec::from_iter(ids.iter().map(|id| (id, Box::new(*id), *id)));
    joins!(N; (&rows, &rows) { ([.., a, ..], [.., b, ..]) if a.0 == &b.2 => b.2.0 });
    joins!(N; (&rows, &rows) { ([.., a, ..], [.., b, ..]) if *a.1 == b.2 => b.2.0 });
    joins!(N; (&rows, &rows) { ([.., (_, a, _), ..], [.., b, ..]) if b.1 == *a => b.2.0 });
    joins!(N; (&rows, &rows) { ([.., (a, _, _), ..], [.., (b, _, _), ..]) if a == b => b.0 });
    joins!(N; (&ids, &rows) { ([.., a, ..], [.., b, ..]) if b.0 == a => a.0 });
}

#[test]
fn a_guard_may_have_a_key_on_each_side_of_an_or() {
    let ids = ids();
    let edges = Vec::from_iter(ids.iter().map(|&id| (id, if id.0 < 10 { id } else { next(id) })));
    joins!(2 * N - 11; (&ids, &edges) { ([.., id, ..], [.., edge, ..]) if edge.0 == *id || *id == edge.1 => id.0 });
    let both = planned!((&edges, &edges) {
        ([.., a, ..], [.., b, ..]) if b.0.0 > 3 && (a.0 == b.0 && a.1 == b.1 || a.1 == b.0) => b.0.0
    });
    assert!(both < LINEAR, "{both}");

    // The first side protects the second.
    let numbers = Vec::from_iter(0..200);
    let halves = match_all!(@__eager (&[0; 50], &numbers) { ([.., a, ..], [.., b, ..]) if b == a || 100 / b == *a => b });
    assert_eq!(halves.count(), 50 * 100);
}

#[test]
fn a_guard_with_an_or_gives_the_plain_results() {
    for_all(200, vec((0..4, 0..4), 0..10), |edges: Vec<(i32, i32)>| {
        agrees!(&edges { [.., a, .., b at i, ..] if a.0 == b.0 || a.1 == b.1 || b.0 == a.1 => (a, i) });
        agrees!(&edges { [.., a, .., b at i, ..] if a.0 > 0 && (a.0 == b.1 || a.1 == b.0) => (a, i) });
        agrees!(&edges { [.., a, .., b at i, ..] if a.0 == b.1 || a.1 == 2 => (a, i) });
        agrees!(&edges { [.., a, .., b at i, ..] if a.0 == b.1 || b.1 < a.1 && a.0 == b.0 => (a, i) });
        agrees!(&edges as Multiset(Auto) { [(x, y), ![b if b.0 == *y || b.1 == *x, ..] @ ..] => x });
    });
}

#[test]
fn a_key_may_follow_another_test() {
    let (ids, is_odd) = (ids(), |id: &Counted| id.0 % 2 == 1);
    joins!(N / 2; (&ids, &ids) { ([.., a, ..], [.., b, ..]) if is_odd(a) && a == b => b.0 });
    joins!(N / 2; (&ids, &ids) { ([.., a, ..], [.., b, ..]) if is_odd(a) && next(*a) == next(*b) => b.0 });
    joins!(0; (&ids, &ids) { ([.., a, ..], [.., b, ..]) if a.0 != b.0 && next(*a) == next(*b) => b.0 });
}

#[test]
fn a_computed_key_may_follow_the_tests_of_other_fields() {
    let (ids, zeros) = (ids(), [0; 9]);
    joins!(N - 1; (&ids, &ids, Some(1)) { ([.., a, ..], [.., b, ..], Some(_)) if *a == next(*b) => a.0 });
    joins!(N - 1; (&ids, &ids, &[1]) { ([.., a, ..], [.., b, ..], [_]) if *a == next(*b) => a.0 });

    // The plain search never divides.
    agrees!((&zeros, &zeros, None::<i32>) { ([.., a, ..], [.., b, ..], Some(_)) if *a == 1 / b => a });
    agrees!((&zeros, &zeros, &[1, 2]) { ([.., a, ..], [.., b, ..], [_]) if *a == 1 / b => a });
}

#[test]
fn each_part_of_a_guard_may_be_the_one_that_seldom_holds() {
    let (ids, rising) = (ids(), counted(0..N as i32));
    let (is_seven, is_any) = (|id: &Counted| *id == Counted(7), |id: &Counted| *id != Counted(-1));
    joins!(N; (&ids, &ids) { ([.., a, ..], [.., b, ..]) if is_any(a) && is_seven(b) => a.0 });
    joins!(7; &rising { [.., a, .., b, ..] if b > a && is_seven(b) => a.0 });
    costs!(true, "Memo: `is_seven(a)`", N; (&ids, &ids) { ([.., a, ..], [.., b, ..]) if is_any(b) && is_seven(a) => b.0 });
    costs!(true, "Memo: `is_seven(a)`", N; (&ids, &ids) { ([.., a, ..], [.., b, ..]) if is_seven(a) && is_any(b) => b.0 });
    joins!(N; (&ids, &ids) { ([.., a, ..], [.., b, ..]) if b >= a && is_any(b) && a == b => b.0 });

    for_all(300, vec(0..4, 0..10), |xs: Vec<i32>| {
        agrees!(&xs { [.., a, .., b, ..] if b > a && 6 / b < 3 => (a, b) });
        agrees!(&xs as Multiset(Eql) { [a, b, c, ..] if *a > 0 && *c > 1 && b > a && 6 / b < 3 => (a, b, c) });
        agrees!((&xs, &[0; 3]) { ([.., a, ..], [.., b, ..]) if *a > 9 && 6 / b < 3 => (a, b) });
    });
}

#[test]
fn three_collections_join_in_one_guard() {
    let ids = ids();
    let search = match_all!((&ids, &ids, &ids) { ([.., a, ..], [.., b, ..], [.., c, ..]) if a == b && b == c => () });
    assert!(work(|| assert_eq!(search.count(), N)) < 2 * LINEAR);
}

#[test]
fn a_key_may_be_in_a_later_element() {
    let words = Vec::from_iter(ids().into_iter().flat_map(|id| [(0, id), (1, Counted(id.0 / 2))]));
    joins!(N / 2; &words { [.., (0, _), (1, name), .., (0, _), (1, #name), ..] => name.0 });
    joins!(N / 2; &words { [.., (1, name), gap @ .., (0, _), (1, #name), ..] => gap.len() });
}

#[test]
fn a_key_may_be_in_a_group_a_counted_run_or_a_slice_of_its_own() {
    let words = Vec::from_iter(ids().into_iter().flat_map(|id| [(0, id), (1, Counted(id.0 / 2))]));
    joins!(N / 2; &words { [.., (1, name), .., { (0, _), (1, #name) }, ..] => name.0 });
    joins!(N / 2; &words { [.., (1, name), .., [(0, _), (1, #name)] @ .. at span, ..] => span });
    joins!(N / 2; &words { [.., (1, name), .., (1, #name)*(1..3), ..] => name.0 });
}

#[test]
fn a_key_may_be_a_segment_of_a_written_length() {
    let (ids, length) = (ids(), 3);
    let twice = [&ids[..N / 2], &ids[..N / 2]].concat();
    joins!(N / 2 - 2; &twice { [.., phrase @ ..(length), .., #phrase @ .., ..] => phrase.len() });
    joins!(N / 2 - 2; &twice { [.., phrase @ _*(length), .., #phrase @ .., ..] => phrase.len() });
    joins!(N / 2 - 1; &twice { [.., phrase @ { a, b if a.0 != b.0 }, .., #phrase @ .., ..] => phrase.len() });
    joins!(0; &ids { [.., a @ ..(2..=3), .., b @ ..(2..=3), ..] if a == b => a.len() });
}

#[test]
fn segments_give_the_plain_results() {
    for_all(200, (vec(0..2, 0..10), 0..3_usize), |(xs, length): (Vec<i32>, _)| {
        let text = String::from_iter(xs.iter().map(|&x| if x == 0 { 'a' } else { 'é' }));
        agrees!(&text { [.., a @ ..(length), .., #a @ .. at span, ..] => (a, span) });
        agrees!(&xs { [.., a @ ..(1..=3), .., b @ ..(length..3), ..] if a == b => (a, b) });
        agrees!(&text { [.., a @ 'é'*(length..3), .., #a @ .. at span, ..] => (a, span) });
        agrees!(&text { [.., a @ { 'é', _ }, .., #a @ .. at span, ..] => (a, span) });
        agrees!(&xs { [.., a @ _*(length..), .., #a @ .. at span, ..] => (a, span) });
        agrees!(&xs { [.., a @ { _, 0* }, .., #a @ .. at span, ..] => (a, span) });
        agrees!(&xs { [.., a @ { _, 0 }+, .., #a @ .. at span, ..] => (a, span) });
        agrees!(&xs { [.., a @ ({ _, 0 } | { 1 }), .., #a @ .. at span, ..] => (a, span) });
        agrees!(&xs { [.., a @ { _, { 0, _ } once }, .., #a @ .. at span, ..] => (a, span) });
        // One index serves a list that grows, and must know that it has not seen its end.
        agrees!(&xs { [front @ .., a @ ..(2), ..] if let [.., #a @ .. at span, ..] = front => span });
        agrees!(&xs { [continue @ .., a @ ..(2), ..] then [.., #a @ .. at span, ..] => span });
    });
}

#[test]
fn an_element_may_have_several_keys() {
    let (ids, pairs) = (ids(), Vec::from_iter(ids().into_iter().map(|id| (id, next(id)))));
    joins!(2 * N - 1; (&ids, &pairs) { ([.., id, ..], [.., (#id, b) | (b, #id), ..]) => b.0 });
    let rows = Vec::from_iter(pairs.iter().map(|&(a, b)| vec![a, b]));
    joins!(2 * N - 1; (&ids, &rows) { ([.., id, ..], [.., [.., #id at column, ..], ..]) => column });
}

#[test]
fn a_row_may_be_any_collection() {
    let ids = ids();
    let maps =
        Vec::from_iter(ids.iter().map(|&id| BTreeMap::from([("id", id), ("next", next(id))])));
    joins!(N - 1; (&ids, &maps) { ([.., id, ..], [.., [("next", #id), ..], ..]) => id.0 });
    let lists = Vec::from_iter(ids.iter().map(|&id| LinkedList::from([id, next(id)])));
    joins!(N; (&ids, &lists) { ([.., id, ..], [.., [#id, ..], ..]) => id.0 });
}

#[test]
fn sets_and_maps_are_indexed_by_any_part() {
    let edges = BTreeSet::from_iter(ids().into_iter().map(|id| (id, next(id))));
    joins!(N - 1; &edges { [(_, b), (#b, c), ..] => c.0 });
    let (ids, map) = (ids(), BTreeMap::from_iter(edges));
    joins!(N - 1; (&ids, &map) { ([.., id, ..], [(key, #id), ..]) => key.0 });
}

#[test]
fn nothing_between_is_a_join_with_a_bound() {
    let log = Vec::from_iter(['a', 'b', 'c'].into_iter().flat_map(|kind| {
        ids()
            .into_iter()
            .filter(move |id| id.0 < N as i32 / 2 && (kind != 'b' || id.0 % 3 == 0))
            .map(move |id| (id, kind))
    }));
    joins!(N / 3; &log { [.., (id, 'a'), ![.., (#id, 'b'), ..] @ .., (#id, 'c'), ..] => id.0 });
}

#[test]
fn a_gap_may_exclude_several_elements_in_a_row() {
    let (ids, zero) = (ids(), Counted(0));
    let twice = [&ids[..N / 2], &ids[..N / 2]].concat();
    joins!(N / 2; &twice { [.., id, ![.., #zero, #zero, ..] @ .., #id, ..] => id.0 });
    joins!(N; &ids { [![.., id, #id, ..] @ .., last, ..] => last.0 });
    let rising = counted(0..N as i32);
    joins!(N; &rising { [![.., a, b if next(*b) == *a, ..] @ .., last, ..] => last.0 });
}

#[test]
fn a_literal_segment_is_looked_up_where_its_byte_search_would_be_repeated() {
    // The plain search takes over twenty million steps.
    macro_rules! is_linear {
        ($count:expr; $($call:tt)*) => {
            let found = Result::<Vec<_>, _>::from_iter(match_all!($($call)*).budget(1_000_000));
            assert_eq!(found.unwrap().len(), $count);
        };
    }
    let text = "<é.".repeat(4000) + "é>";
    is_linear!(4000; &text { [.., "<é" @ .., body @ .., "é>" @ .., ..] => body });
    is_linear!(4000; text.as_bytes() { [.., b"<" @ .., body @ .., b">" @ .., ..] => body });
    let end = "é>";
    is_linear!(4000; &text { [.., "<é" @ .., body @ .., (#end | "?>") @ .., ..] => body });
    is_linear!(4000; &text { [sentences @ ![.., ".." @ .., ..] @ .., '.', ..] => sentences });
}

#[test]
fn several_elements_in_a_row_give_the_plain_results() {
    for_all(300, vec(0..3_u8, 0..12), |xs: Vec<u8>| {
        let text = String::from_iter(xs.iter().map(|&x| ['a', 'é', '€'][usize::from(x)]));
        agrees!(&xs { [.., _ at from, ![.., 0, 1, ..] @ .., 2 at to, ..] => (from, to) });
        agrees!(&xs { [.., x, ![.., a, b, c if a < b && b < c, ..] @ .., #x at to, ..] => to });
        agrees!(&xs as Multiset(Eql) { [x, .., 0, 1, ..] => x });
        agrees!(&xs { [.., x, body @ .., b"\0\x01" @ .., ..] => (x, body) });
        agrees!(&text { [.., 'a', body @ ![.., "é€" @ .., ..] @ .., "aé" @ .., ..] => body });
        agrees!(&xs { [.., x, .., { 0, y if y != x, #x } at span, ..] => (span, y) });
        agrees!(&xs { [.., x, .., [#x, _ | 1, 2] @ .. at span, ..] => span });
        agrees!(&xs { [.., x, .., run @ (#x)*(0..2), .., (#x)*(2), ..] => run });
        agrees!(&text { [.., 'a', body @ .., "" @ .., ..] => body });
        agrees!(&text { [front @ .., 'a', ..] if let [.., "éé" @ .. at span, ..] = front => span });
    });
}

#[derive(Debug, Matcher)]
enum Tree<T> {
    Leaf(T),
    Mark(T),
    Wrap(Rc<Tree<T>>),
    #[matcher(commutative)]
    Both(Rc<Tree<T>>, Rc<Tree<T>>),
    All(Vec<Tree<T>>),
}
use Tree::{All, Both, Leaf, Mark, Wrap};

#[test]
fn the_nodes_of_a_term_are_indexed() {
    let tree = All(ids().into_iter().flat_map(|id| [Leaf(id), Mark(next(id))]).collect());
    joins!(N - 1; &tree as TreeMatcher { anywhere(leaf(id)) & anywhere(mark(#id)) => id.0 });

    let search = || {
        let found =
            match_all!(&tree as TreeMatcher { anywhere(leaf(id)) & anywhere(mark(#id)) => id });
        assert_eq!(found.count(), N - 1);
    };
    let hashes = work(search) - comparisons(search);
    assert!(hashes <= 2 * N, "{hashes} hashes, and not one for each key and each value");
}

#[test]
fn terms_that_differ_only_far_down_or_in_order_have_different_hashes() {
    let deep = |id| (0..12).fold(Leaf(id), |inner, _| Wrap(inner.into()));
    let terms = Vec::from_iter(ids().into_iter().chain([Counted(3)]).map(deep));
    joins!(1; &terms as List(TreeMatcher) { [.., t, .., #t at i, ..] => i });
    let pair = |n: usize| All(vec![Leaf(Counted((n / 25) as i32)), Leaf(Counted((n % 25) as i32))]);
    let terms = Vec::from_iter((0..N).map(pair));
    joins!(0; &terms as List(TreeMatcher) { [.., t, .., #t at i, ..] => i });
}

#[test]
fn a_term_is_hashed_in_an_option_and_in_a_tuple() {
    let leaves = || ids().into_iter().chain([Counted(3)]).map(Tree::Leaf);
    let options = Vec::from_iter(leaves().map(Some).chain([None]));
    joins!(1; &options as List(Maybe(TreeMatcher)) { [.., t, .., #t at i, ..] => i });
    let pairs = Vec::from_iter(leaves().map(|leaf| (leaf, 0)));
    joins!(1; &pairs as List((TreeMatcher, Eql)) { [.., t, .., #t at i, ..] => i });
}

#[test]
fn a_shared_subterm_is_hashed_once() {
    let doubled =
        (0..40).fold(Rc::new(Leaf(Counted(0))), |half, _| Both(half.clone(), half).into());
    let terms =
        Vec::from_iter(ids().into_iter().map(|id| All(vec![Leaf(id), Wrap(doubled.clone())])));
    let work = work(|| assert!(!is_match!(&terms as List(TreeMatcher), [.., t, .., #t, ..])));
    assert!(work < N * N / 2, "{work}");
}

#[test]
fn unordered_values_are_compared_by_hash() {
    let (ours, theirs) = (ids(), counted(0..N as i32));
    let half = &theirs[..N / 2];
    assert!(work(|| assert!(is_match!(&ours as Multiset(Eql), #theirs))) < LINEAR);
    assert!(work(|| assert!(is_match!(&ours as Set(Eql), #theirs))) < LINEAR);
    assert!(work(|| assert!(is_match!(&ours as Multiset(Eql), [#half @ .., ..]))) < LINEAR);
}

#[test]
fn the_trace_says_why_a_value_is_scanned_for() {
    #[derive(Debug, PartialEq)]
    struct Unhashed(Counted);
    let values = Vec::from_iter(ids().into_iter().map(Unhashed));
    costs!(false, "Scan: `#x` is not looked up", 0; &values { [.., x, .., #x, ..] => () });
    costs!(false, "Scan: `#x` is not looked up", 0; Stream::new(ids()) as List(Eql) { [.., x, .., #x, ..] => () });
    let pairs = Vec::from_iter(ids().into_iter().map(|id| (id, next(id))));
    costs!(false, "no pass applies", 0; &pairs as Set(Auto) { [(a, _), (x, b) if *x == next(Counted(a.0 + b.0)), ..] => () });
}

#[test]
fn the_trace_says_when_the_collection_looks_up() {
    let (ids, set) = (ids(), std::collections::HashSet::<_>::from_iter(ids()));
    costs!(true, "Lookup: `#id`", N; (&ids, &set) { ([.., id, ..], [#id, ..]) => id.0 });
}
