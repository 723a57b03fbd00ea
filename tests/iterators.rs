//! A search is an ordinary iterator, and can always be stopped.

mod common;

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};

use matcher_runtime::prelude::*;
use rayon::prelude::*;

#[derive(Matcher)]
enum Term {
    Leaf(u8),
    #[matcher(commutative)]
    Pair(Box<Term>, Box<Term>),
    #[matcher(associative, commutative)]
    Sum(Vec<Term>),
}

fn finish<T>(future: impl Future<Output = T> + Send) -> Poll<T> {
    std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
}

/// Clones the search midway, and holds both across an `.await` in a future that is `Send`.
macro_rules! ordinary {
    ($count:expr, $search:expr) => {
        let counts = finish(async {
            let mut search = $search;
            let first = search.next();
            let copy = search.clone();
            let _: &dyn Sync = &copy;
            std::future::ready(()).await;
            (first.into_iter().count() + search.count(), 1 + copy.count())
        });
        assert_eq!(counts, Poll::Ready(($count, $count)));
    };
}

#[test]
fn a_search_is_clone_send_and_sync() {
    let (xs, deque) = (vec![1, 2, 2], VecDeque::from([1, 2]));
    let (set, map) = (HashSet::from([1, 2]), BTreeMap::from([(1, "a"), (2, "b")]));
    let leaf = || Box::new(Term::Leaf(1));
    let term = Term::Sum(vec![Term::Pair(leaf(), leaf()), Term::Leaf(2)]);
    ordinary!(3, match_all!(&xs { [.., x, .., y, ..] => (x, y) }));
    ordinary!(2, match_all!(&xs as Multiset(Eql) { [x, #x, rest @ ..] => rest }));
    ordinary!(6, match_all!(&xs as Distinct(Eql) { [some @ .., ..] => some }));
    ordinary!(3, match_all!("ab" { rjoin(a, _) => a }));
    ordinary!(3, match_all!(&deque { loop { [x[], continue @ ..] } then rest => (x, rest) }));
    ordinary!(2, match_all!((&set, &map) { ([k, ..], [(#k, v), rest @ ..] & ![]) => (v, rest) }));
    let indexed = Indexed::new(&xs);
    ordinary!(3, match_all!(&indexed as Set(Eql) { [1 | 2, ..] => () }));
    ordinary!(2, match_all!(&term as TermMatcher { anywhere(sum([pair(x, _), ..])) => x }));
    ordinary!(3, match_all!(&xs { [.., x, ..] => x }).fair().budget(100));
}

#[test]
fn a_budget_and_a_fair_search_interrupt_each_endless_choice() {
    let endless =
        || Stream::new((0..).map(|n: u32| if n < 10_000 { n % 2 } else { panic!("read on") }));
    macro_rules! interrupted {
        ($($matcher:expr, $pattern:tt;)*) => {$(
            let results: Vec<_> = match_all!(endless() as $matcher { $pattern => () }).budget(300).collect();
            assert!(results.last().unwrap().is_err());
            let mut fair = match_all!(endless() as $matcher { $pattern => false, [_, _, _, ..] => true }).fair();
            assert!(fair.any(|is_second| is_second));
        )*};
    }
    interrupted! {
        Distinct(Eql), [_ @ .., ..];
        Distinct(Eql), [_ @ ..(3), ..];
        Multiset(Eql), [_ @ ..(1_000_000), ..];
        Set(Eql), (rjoin(_, _));
        List(Eql), (rjoin(_, _));
        Auto, [_, snoc(_, _) @ ..];
    }
}

#[test]
fn a_finite_stream_gives_the_same_under_a_budget() {
    let stream = || Stream::new([1, 2, 1, 3]);
    macro_rules! agree {
        ($($matcher:expr, $pattern:tt, $shown:ident;)*) => {$(
            let search = match_all!(stream() as $matcher { $pattern => $shown.to_vec() });
            let on_slice = match_all!(&[1, 2, 1, 3] as $matcher { $pattern => $shown.to_vec() });
            assert!(search.budget(1000).map(Result::unwrap).eq(on_slice));
        )*};
    }
    agree! {
        Distinct(Eql), [a @ ..(2..), ..], a;
        Multiset(Eql), (rjoin(a, _)), a;
        List(Eql), (rjoin(a, [_, ..])), a;
        List(Eql), (snoc(a, 3)), a;
    }
}

#[test]
fn a_parallel_search_stops_when_its_consumer_has_enough() {
    let xs: Vec<u32> = (0..300).collect();
    let (tries, pool) =
        (&AtomicUsize::new(0), rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap());
    let tried = |holds: bool| tries.fetch_add(1, Relaxed) < usize::MAX && holds;
    let is_found = pool.install(|| {
        par_match_all!(&xs as Multiset(Eql) { [&a, &b, &c, &d, ..] if tried(a + b + c + d == 6) => () }).any(|()| true)
    });
    assert!(is_found && tries.load(Relaxed) == 1);
}

#[test]
fn a_search_goes_on_after_an_early_exit() {
    common::for_small_vectors(6, |xs| {
        let bodies = std::cell::Cell::new(0);
        let search = || {
            match_all!(xs as Multiset(Eql) {
                [&x, &y, ..] => (bodies.set(bodies.get() + 1), 4 * x + y).1,
                [&x] => (bodies.set(bodies.get() + 1), x).1,
            })
        };
        let all = Vec::from_iter(search());
        for wanted in [0, 6, 99] {
            let (mut ours, mut theirs) = (search(), all.iter().copied());
            bodies.set(0);
            assert_eq!(ours.position(|n| n == wanted), theirs.position(|n| n == wanted));
            assert_eq!(bodies.get(), all.len() - theirs.len());
            assert_eq!(ours.clone().fair().count(), theirs.len());
            assert!(ours.clone().budget(9_999).flatten().eq(theirs.clone()));
            assert_eq!(ours.clone().sum::<i32>(), theirs.clone().sum::<i32>());
            bodies.set(0);
            let left = theirs.len();
            assert_eq!(ours.find(|&n| n > wanted), theirs.find(|&n| n > wanted));
            assert_eq!(ours.all(|n| n != 5), theirs.all(|n| n != 5));
            assert!(ours.eq(theirs) && bodies.get() == left);
            assert_eq!(search().find(|&n| n > wanted), all.iter().copied().find(|&n| n > wanted));
            assert_eq!(search().all(|n| n != wanted), !all.contains(&wanted));
        }
    });
}
