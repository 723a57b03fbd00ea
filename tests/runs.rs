//! Runs, groups, `once`, `after` and `match_scan!`. `tests/plain` holds generated ones to a definition.

mod common;

use std::cell::Cell;
use std::collections::{BTreeSet, LinkedList, VecDeque};
use std::rc::Rc;

use common::{Counted, agrees, all, allocations, counted, on_small_stack, planned, work};
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, assert_match, is_match, match_scan, match_take, rules};
use rayon::iter::ParallelIterator;

fn is_even(n: &i32) -> bool {
    n % 2 == 0
}

#[test]
fn a_greedy_run_gives_back_in_any_list() {
    macro_rules! check {
        ($($target:expr),*) => {$(
            let found = all!($target as List(Eql) { [_, evens @ (2 | 4)* at span, rest @ ..] => (evens.len(), span, rest.len()) });
            assert_eq!(found, [(2, 1..3, 1), (1, 1..2, 2), (0, 1..1, 3)]);
            assert_eq!(all!($target as List(Eql) { [.., 2..5+ at span, _, ..] => span }), [1..3, 1..2, 2..3]);
        )*};
    }
    let numbers = [1, 2, 4, 7];
    let (deque, linked, set) =
        (VecDeque::from(numbers), LinkedList::from(numbers), BTreeSet::from(numbers));
    check!(&numbers, &deque, &linked, &set, Stream::new(numbers));
}

#[test]
fn a_count_may_read_a_variable() {
    let frame = |bytes: &[u8]| match_first!(bytes { [&n, body @ _*(usize::from(n)), rest @ ..] => (body.len(), rest.len()) });
    assert_eq!((frame(&[2, 7, 7, 9]), frame(&[4, 7, 7, 9])), (Some((2, 1)), None));
}

#[test]
fn the_variables_of_a_repetition_last_one_and_those_of_a_group_stay() {
    let pairs = match_first!("aabbc" { [{ x, #x, seen[] @ _* once }?, { _, _ }?, last @ ..] => (seen.to_vec(), last) });
    assert_eq!(pairs, Some((vec!["bbc"], "")));
    assert_eq!(
        all!("aabbc" { [{ (x & doubled[]), #x }+, { last }] => (doubled.to_vec(), last) }),
        [(vec!['a', 'b'], 'c')]
    );
    assert_eq!(all!("abab" { [w @ _+, .., #w @ ..] => w }), ["ab"]);
    assert_eq!(all!(&[1, 2] { [_*, _*] => () }).len(), 3);
    assert_eq!(all!("a" { [{ 'a'?, 'a'? }*] => () }).len(), 2);
}

#[test]
fn once_keeps_the_first_way_of_any_item() {
    assert_eq!(
        all!("a,b,c" { [{ head @ .., ',' } once, rest @ ..] => (head, rest) }),
        [("a", "b,c")]
    );
    assert_eq!(all!(&[1, 2, 4] as Multiset(Eql) { [x & ?is_even once, ..] => *x }), [2]);
    assert_eq!(all!(&[1, 2, 4] { [[.., x & ?is_even, ..] @ .. once] => *x }), [2]);
    assert!(!is_match!("aa", [run @ 'a'+ once if run.len() == 1, ..]));
    let (once, after) = (1, 2);
    assert!(is_match!(&[1, 2, 3], [#once once, #after after #once, 3.. once]));
}

#[test]
fn after_sees_the_element_before_in_its_own_slice() {
    let rises = |xs: &[i32]| all!(xs { [.., &b after &a if a < b, ..] => (a, b) });
    assert_eq!(rises(&[3, 1, 2, 5]), [(1, 2), (2, 5)]);
    assert_eq!(all!("éaéb" { [.., (c after 'é') at i, ..] => (c, i) }), [('a', 2), ('b', 5)]);
    assert_eq!(all!("ab" { [_, [!(_ after _)] @ ..] => () }).len(), 1);
    let stream = Stream::new([1, 2, 2, 3]);
    assert!(
        match_scan!(stream as List(Eql) { (b after a if a < b)+ at span => span }).eq([1..2, 3..4])
    );
}

#[test]
fn an_unordered_run_takes_all_that_fit() {
    let numbers = [4, 1, 2, 4];
    let split = all!(&numbers as Distinct(Eql) { [evens @ (?is_even & seen[])*, odd at i] => (evens.to_vec(), seen.len(), *odd, i) });
    assert_eq!(split, [(vec![4, 2, 4], 3, 1, 1)]);
    assert_eq!(all!(&numbers as Multiset(Eql) { [x, (_ | _)*(3)] => *x }), numbers);
    assert!(!is_match!(&numbers as Multiset(Eql), [?is_even*(..3), ..]));
    assert!(is_match!(&BTreeSet::from([2, 8]), [?is_even+]));
}

#[test]
fn a_scan_takes_the_first_arm_that_takes_something() {
    let (text, mut words) = (String::from("ab 12é"), 0);
    let tokens = match_scan!(&text {
        'x'* => "x".to_string(),
        word @ 'a'..='z'+ if word.len() > 1 => { words += 1; word.to_uppercase() }
        ' ' => return String::new(),
        #['1', '2'] @ .. => "twelve".into(),
        else c at i => format!("{c}{i}"),
    });
    assert_eq!(Vec::from_iter(tokens), ["AB", "", "twelve", "é5"]);
    assert_eq!(words, 1);
    assert_eq!(match_scan!(&[[1, 2], [1, 2], [3, 4]] { #[1, 2]+ => 0, else => 1 }).count(), 2);
}

#[test]
fn runs_work_in_every_macro() {
    let taken = match_take!(vec![2, 4, 5, 6] { [evens @ ?is_even+, { odd } once, rest @ ..] => (evens, odd, rest) });
    assert_eq!(taken, Ok((vec![2, 4], 5, vec![6])));
    assert_eq!(assert_match!("x12", [_, digits @ '0'..='9'+] => digits), "12");
    let trace = match_trace!("ab" { ['a'+, 'c'] => () }).to_string();
    assert!(trace.contains("not equal to 'c'"), "{trace}");
    let numbers = Vec::from_iter((0..500).map(|n| n * n % 7));
    let search = || match_all!(&numbers { [.., (1 | 2)+ at span, 4, ..] => span });
    assert_eq!(
        par_match_all!(&numbers { [.., (1 | 2)+ at span, 4, ..] => span }).collect::<Vec<_>>(),
        Vec::from_iter(search())
    );
    assert_eq!(search().fair().count(), search().count());

    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Term {
        Num(i32),
        Var(char),
        #[matcher(associative, commutative)]
        Add(Vec<Term>),
    }
    use Term::{Add, Num, Var};
    let fold = rules!(TermMatcher { add([num(&n[])*(2..), rest @ ..]) => add([num(#(n.iter().sum::<i32>())), rest @ ..]) });
    assert_eq!(
        fold.normalize(Add(vec![Num(1), Var('x'), Num(2), Num(3)]), 1).unwrap(),
        Add(vec![Num(6), Var('x')])
    );
}

#[test]
fn a_run_of_tests_allocates_nothing() {
    let text = "7".repeat(10_000) + "x";
    assert_eq!(
        allocations(|| assert_eq!(match_all!(&text { ['0'..='9'+, ..] => () }).count(), 10_000)),
        0
    );
    assert_eq!(allocations(|| assert!(is_match!(&text, [('7' | '8')*, '7', 'x']))), 0);
    assert_eq!(
        allocations(|| assert_eq!(match_scan!(&text { '7'+ => (), 'x'+? => () }).count(), 2)),
        0
    );
}

#[test]
fn a_group_that_does_not_fit_allocates_nothing() {
    let text = "many words, none with a dot ".repeat(1_000);
    let scan = || match_scan!(&text { { 'a'..='z'+, '.' }*(2..) => () }).count();
    assert_eq!(allocations(|| assert_eq!(scan(), 0)), 0);
}

#[test]
fn a_scan_that_repeats_little_keeps_no_memo_on_the_heap() {
    let text = "1.2.3 ".repeat(10_000);
    let scan = || match_scan!(&text { { '0'..='9'+, '.' }*(3) => () }).count();
    let memory = allocation_counter::measure(|| assert_eq!(scan(), 0));
    assert!(memory.bytes_max < 1_000, "{} bytes", memory.bytes_max);
}

#[test]
fn alternatives_of_constants_are_one_test_where_one_result_is_wanted() {
    assert_eq!(all!("ab" { [('a' | 'a'..='b')+] => () }).len(), 2);
    let steps = |search: &dyn Fn(usize) -> bool| (0..).find(|&steps| search(steps)).unwrap();
    let merged = steps(&|steps| {
        match_scan!("_" { 'a' | 'b' | '_' => () }).budget(steps).next() == Some(Ok(()))
    });
    let plain = steps(&|steps| {
        match_scan!(@__without_classes "_" { 'a' | 'b' | '_' => () }).budget(steps).next()
            == Some(Ok(()))
    });
    assert!(merged + 3 <= plain, "{merged} and {plain}");
}

#[test]
fn a_failure_takes_linear_time() {
    #[track_caller]
    fn assert_linear(search: impl Fn(&[Counted]) -> bool) {
        let [small, large] =
            [500, 5000].map(|n| counted(vec![0; n])).map(|zeros| work(|| assert!(!search(&zeros))));
        assert!(large < 13 * small, "ten times the elements: {small} to {large}");
    }
    const A: Counted = Counted(0);
    const B: Counted = Counted(1);
    assert_linear(|xs| is_match!(xs, [{ #A+ }+, #B]));
    assert_linear(|xs| is_match!(xs, [{ #A*?, #A }*, #B]));
    assert_linear(|xs| is_match!(xs, [x, { (!#B)*?, #x }*, #B]));
    assert_linear(|xs| is_match!(xs, [x, .., (!#B)*, #x, #B, ..]));
    assert_linear(|xs| is_match!(xs, [({ #A } | { #A, #A+ })*, #B]));
    assert_linear(|xs| is_match!(xs, [_*, #A*, #A*(2..), #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., #A+ once, #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., #A+, .., #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., { #A, #A }+, #B, ..]));
    assert_linear(
        |xs| is_match!(xs, [.., #A*(..9), #A*(..9), #A*(..9), #A*(..9), #A*(..9), #A*(..9), #A*(..9), #B, ..]),
    );
    assert_linear(|xs| is_match!(xs, [.., run @ #A+, #B, ..] if run.len() > 3));
    assert_linear(|xs| is_match!(xs, [.., { #A+ }*(2..), #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., { { #A+? }*(2) }*(1..=2), #B, ..]));
    assert_linear(|xs| is_match!(xs, [#A*, #A*(2..)?, #B, ..]));
    assert_linear(|xs| is_match!(xs, [{ #A, .., #A }+, #B, ..]));
    assert_linear(|xs| is_match!(xs, [{ #A, _ @ ..(1..) }*(3), #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., ({ #A, .. } | { #B }), #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., { #A* }?, #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., { .., #A }, #B, ..]));
    assert_linear(|xs| is_match!(xs, [.., { #A+, #B } once, ..]));
    assert_linear(|xs| is_match!(xs, loop { [.., #A, continue @ ..] } then [#B, ..]));
    assert_linear(|xs| is_match!(xs, loop { [#A+, continue @ ..] } then [#B, ..]));
    assert_linear(|xs| match_scan!(xs { { #A, .., #B } once => true }).any(|found| found));
    assert_linear(|xs| match_scan!(xs { { #A, { #A*, #B }? } => false }).any(|found| found));
    assert_linear(|xs| {
        match_scan!(xs { { #A, .., #B } => true, { (#A after #A)+, #B } => true })
            .any(|found| found)
    });
}

#[test]
fn a_memo_inside_a_group_loses_no_result() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in (0..400).map(|number| 4 + number % 5) {
        let text = String::from_iter((0..length).map(|_| ['a', 'b', 'é'][random.usize(..3)]));
        agrees!(&text { [{ 'a'?, .. }+ at span, 'é', 'a', ..] => span });
        agrees!(&text { [.., { { 'a', .. }*(1..3), 'b'* }*(2) at span, 'é', ..] => span });
        agrees!(&text { [.., { _ @ .. at gap if gap.start > 1, 'a'+, 'b' } once, 'é', ..] => gap });
        agrees!(&text { loop { [.., x[] if x.len() < 3, 'b'*, continue @ ..] } then ['é'] => x.to_vec() });
        agrees!(&text { [.., x, { 'a'*?, .., _*, 'b' }+ at span, !'b', #x, ..] => (x, span) });
    }
}

#[test]
fn a_run_gives_nothing_back_to_a_literal_that_it_would_not_take() {
    let calls = Cell::new(0);
    let note = |digits: &str| (calls.set(calls.get() + 1), !digits.is_empty()).1;
    assert!(!is_match!("12345,", [n @ '0'..='9'+ if note(n), ';' | 'a'..='z', ..]));
    assert!(!is_match!("12345", [n @ (!';')+ if note(n), ';', ..]));
    assert_eq!(calls.get(), 2);

    let numbers = [-1, 0, 4, 5, 6];
    assert_eq!(all!(&numbers { [run @ -1..5*, 5, ..] => run.len() }), [3]);
    assert_eq!(all!(&numbers { [run @ -1..=5*, 5, ..] => run.len() }), [3]);
    assert_eq!(all!(&numbers { [run @ ..5*, 4.., ..] => run.len() }), [3, 2]);
    assert_eq!(all!(&numbers { [run @ (!5)*, !0, ..] => run.len() }), [3, 2, 0]);
    assert_eq!(all!(&numbers { [run @ (!5)*, (-1 | 5), ..] => run.len() }), [3, 0]);
}

#[test]
fn a_run_gives_back_where_two_literals_may_be_equal() {
    #[derive(Clone, Copy)]
    struct AnyCase;
    impl matcher_runtime::Equals<char> for AnyCase {
        fn equals(&self, letter: &char, value: &char) -> bool {
            letter.eq_ignore_ascii_case(value)
        }
    }
    struct Joker;
    impl PartialEq<char> for Joker {
        fn eq(&self, _: &char) -> bool {
            true
        }
    }
    assert_eq!(all!("aa" as List(AnyCase) { [run @ 'a'*, 'A', ..] => run }), ["a", ""]);
    assert_eq!(all!(&[Joker, Joker] { [run @ 'a'*, 'b', ..] => run.len() }), [1, 0]);
}

#[test]
fn a_lazy_run_of_a_negation_is_a_lookup() {
    let log = Vec::from_iter((0..3000).map(|n| (n < 2990, Counted(n % 2990))));
    let steps =
        planned!(&log { [.., (true, id), (!(_, #(Counted(-1))))*?, (false, #id), ..] => id.0 });
    assert!(steps < 100_000, "{steps}");
}

#[test]
fn a_long_run_needs_no_stack() {
    on_small_stack(|| assert!(is_match!(&"ab".repeat(100_000), [{ 'a', 'b' }*, { _, _ }])));
}

#[test]
fn a_scan_of_a_stream_keeps_only_its_match() {
    let (item, most) = (Rc::new(()), Cell::new(0));
    let items = (0..100_000)
        .map(|n| (most.set(most.get().max(Rc::strong_count(&item))), (n % 5, item.clone())).1);
    assert_eq!(match_scan!(Stream::new(items) as List(Auto) { { (1..4, _)+, (4, _) } at span => span.len() }).sum::<usize>(), 80_000);
    assert!(most.get() < 20, "{}", most.get());
}
