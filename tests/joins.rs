//! Hash join: results are the plain search's, and the work is linear.

mod common;

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::net::{IpAddr, Ipv4Addr};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use common::{Counted, allocations, comparisons, consumed, counted, planned, work};
use matcher_runtime::prelude::*;
use rayon::prelude::*;

const N: i32 = 1000;
/// The scans that pay for an index, the index, and the lookups. The plain search takes 500 or more times `N`.
const LINEAR: usize = 30 * N as usize;

macro_rules! within {
    ($indexes:literal: $($call:tt)*) => {
        let work = planned!($($call)*);
        assert!(work < $indexes * LINEAR, "{work} comparisons and hashes");
        assert!(match_first!($($call)*).is_some());
    };
}

/// Each number below `N` once, out of order.
fn shuffled() -> Vec<Counted> {
    counted((0..N).map(|n| n * 617 % N))
}

struct Visit {
    user: Counted,
    page: i32,
}

#[derive(Matcher)]
enum Event {
    Open(Counted),
    Close { id: Counted, late: bool },
}

fn log() -> Vec<Event> {
    let close = |id: Counted| Event::Close { id, late: id.0 % 3 == 0 };
    counted(0..N / 2)
        .into_iter()
        .map(Event::Open)
        .chain(shuffled().into_iter().map(close))
        .collect()
}

#[test]
fn two_collections_join() {
    let users: Vec<_> = (0..N).map(|n| (n, Counted(n / 2))).collect();
    let visits: Vec<_> =
        shuffled().into_iter().zip(0..).map(|(user, page)| Visit { user, page }).collect();
    within!(1: (&users, &visits) { ([.., (&n, id), ..], [.., Visit { user: #id, &page }, ..]) => (n, page) });
    let deque = VecDeque::from(shuffled());
    within!(1: (&users, &deque) { ([.., (&n, id), ..], [.., #id, rest @ ..]) => (n, rest.len()) });
    let array: [Counted; N as usize] = shuffled().try_into().unwrap();
    within!(1: (&users, &array) as (Auto, Set(Eql)) { ([.., (&n, id), ..], [#id, ..]) => n });
    within!(1: &users { [.., (&n, id), ..] if let [.., Visit { user: #id, &page }, ..] = &visits => (n, page) });
}

#[test]
fn events_pair_up() {
    let log = log();
    within!(2: &log { [.., Event::Open(&id), .., Event::Close { id: #id, late: true }, ..] => id });
    within!(1: &log { [.., Event::Open(&id), between @ .., Event::Close { id: #id, .. }, ..] => (id, between.len()) });
    within!(2: &log as List(EventMatcher) { [.., open(&id), .., close(#(Counted(id.0 + 1)), false), ..] => id });
    within!(1: &log { [.., Event::Open(&id), .., Event::Close { late: true | false, id: #id }, ..] => id });
}

#[test]
fn a_computed_value_is_looked_up_under_each_matcher() {
    let (xs, other) = (shuffled(), |a: &Counted| Counted(N - 1 - a.0));
    within!(1: &xs as Multiset(Eql) { [a, #(other(a)), rest @ ..] => (a, rest.len()) });
    within!(1: &xs as Set(Eql) { [a, #(other(a)), ..] => a });
    // `Distinct` compares each element that it tries with the first eight, and hashes it.
    within!(10: &xs as Distinct(Eql) { [a, #(other(a)), ..] => a });
    within!(1: &xs as Multiset(Eql) { [#(Counted(0)), others @ ..] if let [a, #(other(a)), ..] as Multiset(Eql) = others => a });
}

#[test]
fn each_of_many_joins_is_looked_up() {
    let (xs, up) = (shuffled(), |x: &Counted, by| Counted(x.0 + by));
    within!(7: &xs as Multiset(Eql) {
        [x, #(up(x, 1)), #(up(x, 2)), #(up(x, 3)), #(up(x, 4)), #(up(x, 5)), #(up(x, 6)), #(up(x, 7)), ..] => x,
    });
}

#[test]
fn the_guard_of_an_arm_joins_three_elements() {
    let (xs, next) = (counted(0..N), |x: &Counted| Counted(x.0 + 1));
    let steps = Vec::from_iter(0..N - 2);
    let works = [
        consumed!(steps.clone(), &xs as Multiset(Eql) { [a, b, c, ..] if next(a) == *b && next(b) == *c => a.0 }),
        consumed!(steps.clone(), &xs { [.., a, .., b, .., c, ..] if next(a) == *b && next(b) == *c => a.0 }),
    ];
    assert!(works.iter().all(|&work| work < 3 * LINEAR), "{works:?}");

    // With no third element, the plain search never gets to the guard.
    let search = match_all!(@__eager (&[0, 1][..], &[1, 2][..], &[0; 0][..]) {
        ([.., a, ..], [.., b, ..], [.., c, ..]) if 1 / a == *b => a + c,
    });
    assert_eq!(search.count(), 0);
}

#[test]
fn a_row_may_have_a_key_twice() {
    let rows = Vec::from_iter((0..N).map(|n| counted([n % 40, -1, n % 40])));
    let keys = counted(0..N);
    within!(3: (&keys, &rows) { ([.., key, ..], [.., [.., #key, ..] at place, ..]) => (key, place) });
}

#[test]
fn a_key_has_any_number_of_hits() {
    let xs = counted((0..N).map(|n| (n * 617 % N).isqrt()));
    let keys = counted((0..N).map(|n| n % 200));
    within!(1: (&keys, &xs) { ([.., key, ..], [.., #key at place, ..]) => (key, place) });
}

#[test]
fn a_negation_and_a_loop_share_the_arms_index() {
    let xs = [shuffled(), shuffled()].concat();
    within!(2: &xs { [.., x, ![.., #x, ..] @ ..] => x });
    within!(8: &xs { [later(![.., #x, ..]) @ .., x, ..] => x });
    let ys = shuffled();
    let in_a_loop = work(|| {
        let left = match_first!(&ys as Multiset(Eql) { for n in 0..N - 3 { [#(Counted(n)), continue @ ..] } then rest => rest.len() });
        assert_eq!(left, Some(3));
    });
    assert!(in_a_loop < 3 * LINEAR, "{in_a_loop}");
}

pattern! { fn twin(p, rest) = [p & x, #x, rest @ ..] }

#[test]
fn several_values_make_one_key() {
    let grid: Vec<_> = (0..N).map(|n| (Counted(n % 32), Counted(n / 32))).collect();
    within!(2: &grid as Multiset(Auto) { [(x, y), (#y, #x), ..] => (x, y) });
    let lopsided: Vec<_> = shuffled().into_iter().map(|n| (Counted(0), n)).collect();
    within!(3: &lopsided as Multiset(Auto) { [(x, y), (#x, #(Counted(y.0 + 1))), ..] => y });
    let xs = [shuffled(), counted([7])].concat();
    within!(1: &xs as Multiset(Eql) { twin!(x, _) => x });
}

#[test]
fn a_borrowed_value_and_text_are_looked_up() {
    let names: Vec<String> = (0..N).map(|n| (n * 7 % N).to_string()).collect();
    let asked: Vec<&str> = names.iter().rev().map(String::as_str).collect();
    let letters: String =
        (0..2 * N).filter_map(|n| char::from_u32((n * 617 % N) as u32 * 3)).collect();
    let steps = 40 * N as usize;
    assert!(
        match_all!((&asked, &names) { ([.., x, ..], [.., #x, ..]) => () })
            .budget(steps)
            .all(|found| found.is_ok())
    );
    assert!(
        match_all!((&names, &asked) { ([.., x, ..], [.., #x, ..]) => () })
            .budget(steps)
            .all(|found| found.is_ok())
    );
    assert_eq!(
        match_all!(&letters { [.., x, .., #x, ..] => () }).budget(3 * steps).flatten().count(),
        N as usize
    );
    planned!(&letters as Multiset(Eql) { [x, #x, ..] => x });
}

#[test]
fn each_collection_has_its_own_index() {
    let rows: Vec<Vec<Counted>> =
        (0..4).map(|row| counted((0..300).map(|n| (n * 7 + row) % 400))).collect();
    assert!(planned!(&rows { [.., [.., x, .., #(Counted(x.0 + 7)), ..], ..] => x }) < 40 * 1200);
    assert!(
        planned!((&rows[0], &rows) { ([.., x, ..], [.., [.., y & #x, ..], ..]) => std::ptr::from_ref(y) })
            < 40 * 1200
    );
}

#[test]
fn a_guard_protects_a_value_that_is_looked_up() {
    let pairs: Vec<(i32, i32)> = (0..N).map(|n| (n % 50, n % 101)).collect();
    planned!(&pairs as Multiset(Auto) { [(&n, _), (_ if n != 0, #(100 / n)), ..] => n });
}

#[test]
fn what_cannot_be_hashed_is_scanned() {
    #[derive(Clone, Copy)]
    struct Tens;
    impl Equals<i32> for Tens {
        fn equals(&self, target: &i32, value: &i32) -> bool {
            target / 10 == value / 10
        }
    }
    let short: Vec<Ipv4Addr> = (0..300).map(Ipv4Addr::from).collect();
    let long: Vec<IpAddr> = short.iter().copied().map(IpAddr::V4).collect();
    assert_eq!(match_all!((&short, &long) { ([.., a, ..], [.., #a, ..]) => () }).count(), 300);
    let (numbers, floats): (Vec<i32>, Vec<f64>) =
        (0..300).map(|n| (n, f64::from(n) - 150.0)).unzip();
    planned!(&floats as Set(Eql) { [x, #(-x), ..] => x });
    planned!(&numbers as Multiset(Tens) { [x, y & #x, ..] => (x, y) });
    planned!(Stream::new(0..300) as List(Eql) { [.., x, .., #(x * 2), ..] => x });
}

#[test]
fn distinct_hides_an_equal_element_with_another_key() {
    #[derive(Debug, Eq)]
    struct Tagged(i32, i32);
    impl PartialEq for Tagged {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
    impl Hash for Tagged {
        fn hash<H: Hasher>(&self, state: &mut H) {
            self.0.hash(state);
        }
    }
    let xs: Vec<_> = (0..400).map(|n| Tagged(n % 200, n)).collect();
    planned!(&xs as Distinct(Auto) { [Tagged(_, n), Tagged(_, #(n + 150)), ..] => n });
}

#[test]
fn colliding_keys_cost_no_more_than_a_scan() {
    #[derive(Debug, PartialEq, Eq)]
    struct Colliding(Counted);
    impl Hash for Colliding {
        fn hash<H: Hasher>(&self, _: &mut H) {}
    }
    let xs: Vec<_> = shuffled().into_iter().map(Colliding).collect();
    let plain = comparisons(|| {
        assert_eq!(match_all!(@__plain &xs as Set(Eql) { [x, #x, ..] => () }).count(), 1000)
    });
    assert!(planned!(&xs as Set(Eql) { [x, #x, ..] => x.0.0 }) <= plain);
}

#[test]
fn a_budget_that_suffices_for_the_plain_search_suffices() {
    let xs: Vec<i32> = (0..600).map(|n| n * n % 211).collect();
    let steps = 2 + 600 + 106 * 108;
    assert!(
        match_all!(@__plain &xs as Distinct(Eql) { [x, #(x + 1), ..] => () })
            .budget(steps)
            .all(|found| found.is_ok())
    );
    assert!(
        match_all!(&xs as Distinct(Eql) { [x, #(x + 1), ..] => () })
            .budget(steps)
            .all(|found| found.is_ok())
    );
    let ys = shuffled();
    // The last budget ends just after the index is built.
    for steps in [100, 5_000, 9_000] {
        let done = work(|| {
            assert!(
                match_all!(&ys as Set(Eql) { [x, #x, ..] => () })
                    .budget(steps)
                    .any(|found| found.is_err())
            )
        });
        assert!(done <= 2 * steps);
    }
}

#[test]
fn an_index_is_small_and_freed_and_a_short_search_has_none() {
    let xs: Vec<u64> = (0..50_000).collect();
    let used = allocation_counter::measure(|| {
        assert_eq!(match_all!(&xs as Multiset(Eql) { [x, #(x + 1), ..] => () }).count(), 49_999)
    });
    assert!((8 * 50_000..=32 * 50_000).contains(&used.bytes_max) && used.bytes_current == 0);
    assert_eq!(
        allocations(|| assert_eq!(
            match_all!(&xs[..60] as Multiset(Eql) { [x, #(x + 1), ..] => () }).count(),
            59
        )),
        0
    );
    assert_eq!(
        allocations(|| assert!(
            match_first!(&xs as Multiset(Eql) { [x, #(x + 1), ..] => () }).is_some()
        )),
        0
    );
}

#[test]
fn threads_share_an_index() {
    static WORK: AtomicUsize = AtomicUsize::new(0);
    #[derive(Debug, Eq)]
    struct Shared(i32);
    impl PartialEq for Shared {
        fn eq(&self, other: &Self) -> bool {
            (WORK.fetch_add(1, Relaxed), self.0 == other.0).1
        }
    }
    impl Hash for Shared {
        fn hash<H: Hasher>(&self, state: &mut H) {
            (WORK.fetch_add(1, Relaxed), self.0).1.hash(state);
        }
    }
    let xs: Vec<_> = (0..N).map(Shared).collect();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    let found: Vec<i32> = pool.install(|| {
        par_match_all!(&xs as Multiset(Eql) { [x, #(Shared(x.0 + 1)), ..] => x.0 }).collect()
    });
    assert!(found.into_iter().eq(0..N - 1) && WORK.load(Relaxed) < LINEAR, "{WORK:?}");
}

#[test]
fn a_fair_search_keeps_its_order() {
    let xs = shuffled();
    let pairs =
        match_all!(&xs[..300] as Set(Eql) { [x, y & #(Counted(x.0 + 1)), ..] => (x, y) }).fair();
    let position = |x| xs.iter().position(|other| std::ptr::eq(other, x)).unwrap();
    assert!(pairs.map(|(x, y)| (position(x) + position(y), position(x))).is_sorted());
}

#[test]
fn a_users_constructor_is_not_called_for_an_index() {
    #[derive(Clone, Copy)]
    struct Halves;
    impl Halves {
        fn half(self, n: &i32) -> Option<((Eql, i32),)> {
            assert!(*n >= 0, "the guard protects this");
            (n % 2 == 0).then_some(((Eql, n / 2),))
        }
    }
    let xs: Vec<i32> = (-5..400).collect();
    planned!(&xs as Set(Halves) { [&x, (n if *n >= 0) & half(#x), ..] => (x, n) });
}

#[test]
fn a_test_after_the_key_keeps_an_element_out_of_the_index() {
    enum Outcome {
        Served,
        Failed(i32),
    }
    let outcome = |n| if n == N - 1 { Outcome::Failed(n) } else { Outcome::Served };
    let log = Vec::from_iter((0..N).map(|n| (Counted(n % 2), n, outcome(n))));
    within!(1: &log { [.., (user, &n, _), .., (#user, 998.., _), ..] => n });
    within!(1: &log { [.., (user, ..), .., (#user, _, Outcome::Failed(&n)), ..] => n });
    within!(1: &log { [.., (user, &n, _), .., (#user, _, !Outcome::Served), ..] => n });
    within!(1: &log { [.., (user, &n, _), .., (#user, ..), (_, _, Outcome::Failed(_)), ..] => n });
    let ids = shuffled();
    within!(2: &ids as Distinct(Eql) { [a, .., #(Counted(a.0 + 999)), Counted(1), ..] => a });
}

#[test]
fn an_equality_of_the_users_after_the_key_is_left_to_the_hits() {
    #[derive(Clone, Copy)]
    struct Parity;
    impl Equals<i32> for Parity {
        fn equals(&self, target: &i32, value: &i32) -> bool {
            target % 2 == value % 2
        }
    }
    let rows = Vec::from_iter(shuffled().into_iter().chain(shuffled()).zip(0..));
    within!(2: &rows as List((Eql, Parity)) { [.., (id, &n), .., (#id, 1), ..] => n });
    within!(2: &rows as List((Eql, Parity)) { [.., (id, &n), .., (#id, !1), ..] => n });
}
