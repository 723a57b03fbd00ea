//! Holds runs and groups with variables to the plain search.

use std::collections::VecDeque;
use std::ops::Range;

/// `$as_target` makes the target of a text. The pattern binds `$span`, and is also run by the macro `$other`.
macro_rules! variable_case {
    ($name:ident, $switch:ident, $as_target:ident, $other:ident, $span:ident, $shown:expr, $($pattern:tt)*) => {
        #[test]
        fn $name() {
            check_variables(stringify!($($pattern)*), |text| {
                let target = $as_target(text);
                let plain = match_all!(@__plain target { $($pattern)* => ($span, format!("{:?}", $shown)) });
                let plain: Vec<_> = plain.budget(30_000).collect::<Result<_, _>>().ok()?;
                let all = match_all!(@$switch target { $($pattern)* => ($span, format!("{:?}", $shown)) });
                let resumed = all.clone().budget(usize::MAX).flatten().collect();
                let other = $other!(plain, $switch, target, ($span, format!("{:?}", $shown)), $($pattern)*);
                Some([(all.collect(), plain.clone()), (resumed, plain), other])
            });
        }
    };
}

// Each of these gives what it finds, and what it should.

macro_rules! first {
    ($plain:ident, $switch:ident, $target:ident, $body:expr, $($pattern:tt)*) => {{
        let first = match_first!(@$switch $target { $($pattern)* => $body });
        (Vec::from_iter(first), Vec::from_iter($plain.first().cloned()))
    }};
}

macro_rules! on_threads {
    ($plain:ident, $switch:ident, $target:ident, $body:expr, $($pattern:tt)*) => {{
        let all = par_match_all!(@$switch $target { $($pattern)* => $body });
        (rayon::iter::ParallelIterator::collect(all), $plain.clone())
    }};
}

macro_rules! scan {
    ($plain:ident, $switch:ident, $target:ident, $body:expr, [.., $group:tt at $span:ident, ..]) => {
        (match_scan!(@$switch $target { $group at $span => $body }).collect(), scanned(&$plain))
    };
}
pub(crate) use {first, on_threads, scan, variable_case};

type Results = Vec<(Range<usize>, String)>;

/// Those among all results that a scan gives.
pub fn scanned(all: &Results) -> Results {
    let mut scanned = Results::new();
    for found in all.iter().filter(|(span, _)| !span.is_empty()) {
        if scanned.last().is_none_or(|(last, _)| last.end <= found.0.start) {
            scanned.push(found.clone());
        }
    }
    scanned
}

pub fn as_text(text: &str) -> &str {
    text
}

pub fn as_slice(text: &str) -> &'static [char] {
    Vec::from_iter(text.chars()).leak()
}

/// It wraps around the end of its buffer.
pub fn as_deque(text: &str) -> &'static VecDeque<char> {
    let mut deque = VecDeque::from_iter(text.chars().skip(3));
    as_slice(text).iter().take(3).rev().for_each(|&letter| deque.push_front(letter));
    Box::leak(deque.into())
}

/// They overlap, since a memo tells places by their addresses.
pub fn as_rows(text: &str) -> &'static [&'static [char]] {
    let all = as_slice(text);
    let half = all.len() / 2;
    vec![&all[..half], &all[half / 2..], &all[..half], &all[..half / 2]].leak()
}

/// `search` gives nothing if the plain search takes too long.
pub fn check_variables(written: &str, search: impl Fn(&str) -> Option<[(Results, Results); 3]>) {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(1), 0);
    for number in 0..300 {
        let letters = &['a', 'b', 'é', 'a', 'c', 'd'][..2 + number % 5];
        let text = String::from_iter((0..number % 23).filter_map(|_| random.choice(letters)));
        for (planned, plain) in search(&text).inspect(|_| checked += 1).into_iter().flatten() {
            assert_eq!(planned, plain, "{written} on {text:?}");
        }
    }
    assert!(checked >= 30, "{written} is hardly checked");
}
