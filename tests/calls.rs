//! How the macros behave as Rust expressions.

mod common;

use std::cell::Cell;

use common::all;
use matcher_runtime::prelude::*;

#[test]
fn arms_come_in_order_and_read_as_in_match() {
    let found = all!(&[1, 2] as Multiset(Eql) {
        [x, ..] => { x * 10 }
        [] => 0,
        [x, y] if x < y => if *x > 0 { -1 } else { -2 }
        _ => 7
    });
    assert_eq!(found, [10, 20, -1, 7]);
}

#[test]
fn a_search_resumes_where_it_stopped() {
    let mut search = match_all!(&[1, 2, 3] as Multiset(Eql) { [x, y, ..] => x * 10 + y });
    assert_eq!((search.next(), search.next(), search.next()), (Some(12), Some(13), Some(21)));
    assert_eq!(search.by_ref().sum::<i32>(), 23 + 31 + 32);
    assert_eq!((search.next(), search.next()), (None, None));
}

#[test]
fn a_moving_search_can_be_returned() {
    fn apart(xs: &[i32], gap: i32, label: String) -> impl Iterator<Item = String> + Send {
        match_all!(move xs as Multiset(Eql) {
            [x, #(x + gap), ..] => format!("{label}{x}"),
            [#gap, ..] => label.clone(),
        })
    }
    assert_eq!(apart(&[1, 3, 2], 2, "n".into()).collect::<Vec<_>>(), ["n1", "n"]);

    fn after(words: &[String], wanted: String) -> impl Iterator<Item = &String> {
        match_all!(move words { [.., #wanted, next, ..] => next })
    }
    assert_eq!(after(&["a".into(), "b".into()], "a".into()).count(), 1);
}

#[test]
fn a_first_body_runs_in_place() {
    fn parse_twin(words: &[&str]) -> Result<i32, std::num::ParseIntError> {
        let twin = match_first!(words as Multiset(Eql) {
            [] => return Ok(-1),
            [word, #word, ..] => word.parse::<i32>()?,
            else => 0,
        });
        Ok(twin * 2)
    }
    assert_eq!((parse_twin(&[]), parse_twin(&["4", "x", "4"])), (Ok(-1), Ok(8)));
    assert!(parse_twin(&["x", "x"]).is_err());

    let mut seen = Vec::new();
    for row in [vec![1], vec![], vec![2], vec![0, 0], vec![3]] {
        match_first!(&row { [] => continue, [x, #x] => break, [&x] => seen.push(x) });
    }
    assert_eq!(seen, [1, 2]);

    let owned = String::from("moved");
    assert_eq!(match_first!(&[1] { [_] => owned, else => owned + "!" }), "moved");
}

#[test]
fn a_first_body_may_change_the_target_and_what_the_pattern_read() {
    let (mut xs, mut wanted) = (vec![1, 2], 2);
    match_first!(&xs as Multiset(Eql) { [#wanted, &other] => { xs.push(other); wanted += 1 } });
    assert_eq!((xs, wanted), (vec![1, 2, 1], 3));
}

#[test]
fn a_first_body_can_await() {
    async fn twice(xs: &[i32]) -> i32 {
        match_first!(xs as Multiset(Eql) { [&x, #x, ..] => async { x }.await, else => 0 })
    }
    fn sendable<T: Send>(future: T) -> T {
        future
    }
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    assert_eq!(
        std::pin::pin!(sendable(twice(&[3, 1, 3]))).poll(&mut context),
        std::task::Poll::Ready(3)
    );
}

#[test]
fn bodies_share_a_mutable_capture() {
    let mut log = Vec::new();
    match_all!(&[1, 2] { [.., &x, ..] => log.push(x), [_, _] => log.push(0) }).for_each(drop);
    assert_eq!(log, [1, 2, 0]);
}

#[test]
fn target_and_matcher_are_evaluated_once_and_their_temporaries_last() {
    let calls = Cell::new(0);
    let target = || (calls.set(calls.get() + 1), vec![1, 2]).1;
    let matcher = || (calls.set(calls.get() + 10), Multiset(Eql)).1;
    let found: Vec<i32> =
        match_all!(&target() as matcher() { [&x, ..] => x, [_, &y] => y }).collect();
    assert_eq!((found, calls.get()), (vec![1, 2, 2, 1], 11));
}

#[test]
fn a_mutable_reference_is_a_target() {
    fn drop_twin(xs: &mut Vec<i32>) {
        if let Some(twin) = match_first!(xs as Multiset(Eql) { [&x, #x, ..] => x }) {
            xs.retain(|&x| x != twin);
        }
    }
    let mut xs = vec![1, 2, 1];
    drop_twin(&mut xs);
    assert_eq!(xs, [2]);
}

#[test]
fn calls_nest_in_bodies_guards_and_values() {
    let rows = [vec![1, 1], vec![2, 3]];
    let found = all!(&rows {
        [.., row if match_first!(row { [x, #x] => false, else => true }), ..] => {
            match_all!(row { [.., &x, ..] => x + row.len() }).collect::<Vec<_>>()
        }
    });
    assert_eq!(found, [[4, 5]]);
    assert_eq!(
        all!(&rows { [row, #(match_first!(row { [x, _] => vec![x + 1, 3], else => vec![] }))] => () }),
        [()]
    );
}

#[test]
fn calls_work_in_generic_functions() {
    fn twins<T: PartialEq>(xs: &[T]) -> Vec<&T> {
        match_all!(xs as Multiset(Eql) { [x, #x, ..] => x }).collect()
    }
    fn twins_by<T, M: Equals<T> + Clone>(xs: &[T], matcher: M) -> usize {
        match_all!(xs as Multiset(matcher) { [x, #x, ..] => () }).count()
    }
    fn position<T: PartialEq>(xs: &[T], wanted: &T) -> Option<usize> {
        match_first!(xs { [before @ .., #wanted, ..] => before.len() })
    }
    assert_eq!(twins(&["a", "b", "a"]), [&"a", &"a"]);
    assert_eq!(twins_by(&[vec![1, 2], vec![2, 1]], Multiset(Eql)), 2);
    assert_eq!(position(&[1.5, 2.5], &2.5), Some(1));
}

#[test]
fn a_format_string_sees_pattern_variables() {
    assert_eq!(all!(&[4_usize, 7] { [&width, x] => format!("{x:width$}") }), ["   7"]);
}

#[test]
fn many_arms_keep_their_order() {
    let found = |xs: &[i32]| {
        all!(xs {
            [] => 0, [1] => 1, [1, ..] => 2, [1, 2] => 3, [_, 2] => 4, [x, #x] => 5, [1, 2, ..] => 6,
            [.., 2] => 7, [2..=5, ..] => 8, [1, x] if *x > 1 => 9, [1 | 2, _] => 10, ![] => 11, _ => 12,
        })
    };
    assert_eq!(found(&[]), [0, 12]);
    assert_eq!(found(&[1, 2]), [2, 3, 4, 6, 7, 9, 10, 11, 12]);
    assert_eq!(found(&[2, 2]), [4, 5, 7, 8, 10, 11, 12]);
}

#[test]
fn collect_takes_what_is_left_and_may_stop_early() {
    let pairs = || match_all!(&[1, 2, 3] { [.., x, .., y, ..] => x * y });
    assert_eq!(pairs().collect::<Vec<_>>(), [2, 3, 6]);
    let mut begun = pairs();
    begun.next();
    assert_eq!(begun.collect::<Vec<_>>(), [3, 6]);

    let endless = match_all!(Stream::new(1..) { [.., n, ..] => (n < 3).then_some(n) });
    assert_eq!(endless.collect::<Option<Vec<_>>>(), None);
}
