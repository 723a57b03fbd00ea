//! Fair, budgeted, traced and parallel search.

mod common;

use common::for_small_vectors;
use matcher_runtime::prelude::*;
use rayon::prelude::*;

fn first<T>(count: usize, results: impl Iterator<Item = T>) -> Vec<T> {
    results.take(count).collect()
}

#[test]
fn fair_pairs_come_by_the_sum_of_their_positions() {
    let of_set = match_all!(Stream::new(1..) as Set(Eql) { [m, n, ..] => (m, n) }).fair();
    assert_eq!(
        first(10, of_set),
        [(1, 1), (1, 2), (2, 1), (1, 3), (2, 2), (3, 1), (1, 4), (2, 3), (3, 2), (4, 1)]
    );
    let of_list = match_all!(Stream::new(1..) as List(Eql) { [.., x, .., y, ..] => (x, y) }).fair();
    assert_eq!(first(6, of_list), [(1, 2), (1, 3), (2, 3), (1, 4), (2, 4), (3, 4)]);
}

#[test]
fn an_endless_branch_starves_nothing() {
    let doubled = || Stream::new((2..).map(|n| n / 2));
    assert_eq!(
        first(6, match_all!(doubled() as Multiset(Eql) { [n, #n, ..] => n }).fair()),
        [1, 1, 2, 2, 3, 3]
    );
    assert_eq!(
        first(3, match_all!(doubled() as Distinct(Eql) { [n, #n, ..] => n }).fair()),
        [1, 2, 3]
    );
    assert_eq!(
        first(3, match_all!(doubled() { [.., 0, ..] => 0, [.., n, ..] => n }).fair()),
        [1, 1, 2]
    );
    assert_eq!(
        first(3, match_all!(doubled() { [.., 0, n, ..] | [.., n, ..] => n }).fair()),
        [1, 1, 2]
    );
    assert_eq!(
        first(
            1,
            match_all!(doubled() { loop { continue } then [0, ..] => 0, [n, ..] => n }).fair()
        ),
        [1]
    );
    assert_eq!(first(1, match_all!(doubled() { [.., 0] => 0, [n, ..] => n }).fair()), [1]);
    assert_eq!(first(1, match_all!(Stream::new(std::iter::repeat(1)) as Distinct(Eql) { [0, ..] => 0, [_, _, ..] => 1 }).fair()), [1]);
}

/// Checks each driver against depth-first search.
macro_rules! drivers_agree {
    ($($call:tt)*) => {{
        let plain: Vec<_> = match_all!($($call)*).collect();
        assert_eq!(par_match_all!($($call)*).collect::<Vec<_>>(), plain);
        assert_eq!(match_all!($($call)*).budget(usize::MAX).collect::<Result<Vec<_>, _>>().as_ref(), Ok(&plain));
        assert_eq!(match_first!($($call)*).as_ref(), plain.first());
        assert_eq!(match_trace!($($call)*).to_string().matches("✓ match").count(), plain.len());

        for steps in [0, 3, 10, 40] {
            let mut cut: Vec<_> = match_all!($($call)*).budget(steps).collect();
            let is_whole = cut.pop_if(|last| last.is_err()).is_none();
            let cut: Vec<_> = cut.into_iter().map(Result::unwrap).collect();
            assert!(if is_whole { cut == plain } else { plain.starts_with(&cut) });
        }

        let mut resumed = match_all!($($call)*);
        let mut fair: Vec<_> = resumed.by_ref().take(2).collect();
        fair.extend(resumed.fair());
        let (mut fresh, mut plain) = (match_all!($($call)*).fair().collect::<Vec<_>>(), plain);
        [&mut fair, &mut fresh, &mut plain].into_iter().for_each(|results| results.sort());
        assert_eq!((&fair, &fresh), (&plain, &plain));
    }};
}

#[test]
fn every_driver_finds_the_same_results() {
    for_small_vectors(5, |xs| {
        drivers_agree!(xs as Multiset(Eql) { [&x, #(x + 1) | #x, rest @ ..] => (x, rest.to_vec()), [some @ ..(2), ..] => (9, some.to_vec()) });
        drivers_agree!(xs as List(Eql) { [later(![.., #x, ..]) @ .., &x, .., &y, ..] if x <= y => (x, y) });
        drivers_agree!(xs as List(Eql) { loop { [.., &x[] & !0, continue @ ..] } then ![_, _, ..] => x.to_vec() });
        drivers_agree!((xs, xs) as (Set(Eql), Distinct(Eql)) { for _ in 0..2 { ([&x[] & y, continue @ ..], [#y, continue @ ..]) } then _ => x.to_vec() });
    });
}

#[test]
fn a_wide_parallel_search_keeps_its_order() {
    let xs: Vec<u32> = (0..40_000).collect();
    let found: Vec<u32> =
        par_match_all!((&xs, &[0, 1]) { ([.., x, ..], [.., y, ..]) => 2 * x + y }).collect();
    assert!(found.into_iter().eq(0..80_000));
}

#[test]
fn parallel_search_divides_after_a_choice_with_one_way() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let target = Some((0..1000).collect::<Vec<u32>>());
    let parts = pool.install(|| {
        par_match_all!(&target { Some([.., x, .., y, ..]) if x + 1 == *y => () })
            .fold(|| (), |(), ()| ())
            .count()
    });
    assert!(parts > 2, "{parts}");
}

#[test]
fn a_budget_ends_runaway_searches_with_one_error() {
    fn is_cut<T>(results: impl Iterator<Item = Result<T, BudgetExhausted>>) -> bool {
        let errors: Vec<Box<dyn std::error::Error>> =
            results.filter_map(|result| Some(result.err()?.into())).collect();
        errors.len() == 1 && errors[0].to_string().contains("1000 steps")
    }
    let xs: Vec<i32> = (0..80).collect();
    assert!(is_cut(
        match_all!(&xs as Multiset(Eql) { [s @ .. if s.len() > 99, ..] => () }).budget(1000)
    ));
    assert!(is_cut(
        match_all!(&xs as Multiset(Eql) { [s @ .. if s.len() > 99, ..] => () }).fair().budget(1000)
    ));
    assert!(is_cut(match_all!(&xs { loop { continue } then [] => () }).budget(1000)));
    assert!(is_cut(match_all!(&xs { loop { continue } then [] => () }).budget(1000).fair()));
    assert!(is_cut(match_all!(Stream::new(1..) { [.., 0, ..] => () }).budget(1000)));
    let negated: Vec<_> = match_all!(&xs as Multiset(Eql) { ![s @ .. if s.len() > 99, ..] => () })
        .budget(1000)
        .collect();
    assert!(matches!(negated[..], [Err(_)]));
}

#[test]
fn a_trace_shows_each_state() {
    let trace = match_trace!(&[2, 8] as Multiset(Eql) { [m, #m, ..] => m }).to_string();
    let lines: Vec<&str> = trace.lines().collect();
    assert_eq!(lines[0], "[m, #m, ..] as Multiset(Eql) on [2, 8]");
    assert_eq!(lines[1], "  m as Eql on 2; [#m, ..] as Multiset(Eql) on [8]");
    assert_eq!(
        lines[3],
        "      #m as Eql on 8; _ as Multiset(Eql) on []  where m = 2  ✗ not equal to #m"
    );
}

#[test]
fn a_trace_copes_with_endless_streams_and_types_without_debug() {
    struct Opaque;
    assert!(match_trace!(&[Opaque] { [_] => () }).to_string().contains("Opaque"));
    assert!(match_trace!(Stream::new(1..) { [x, ..] => x }).to_string().contains("✓ match"));
    assert!(
        match_trace!(&[1] { loop { continue } then [] => () }).to_string().ends_with("steps\n")
    );
}

#[test]
fn a_parallel_search_may_have_more_tasks_than_it_holds_at_once() {
    let tree = matcher_runtime::Tree(|node: u32| if node == 0 { 1..40_000 } else { 0..0 });
    let search = || par_match_all!(0 as tree { anywhere(n) if n % 3 == 0 => n });
    assert_eq!(search().collect::<Vec<_>>(), Vec::from_iter((0..40_000).step_by(3)));
    assert_eq!(search().find_first(|&n| n > 35_000), Some(35_001));
}
