//! The ways to consume a search, each with its baseline.
//!
//! A search is written three times: as a pattern, as loops that give each result to `emit!`, and as
//! an iterator. What folds or may stop early is held to the loops, and what pulls to the iterator.

/// The cases of one search.
macro_rules! search {
    ($all:ident, $group:ident, $name:literal, $sizes:expr, $input:expr, $consumers:tt, $data:tt, $call:tt, $emit:ident $loops:block) => {
        search!($all, $group, $name, $sizes, $input, $consumers, $data, $call, $emit $loops, ())
    };
    ($all:ident, $group:ident, $name:literal, $sizes:expr, $input:expr, [$($consumer:tt)*], $data:tt, $call:tt, $emit:ident $loops:block, $iterator:expr) => {$(
        search!(@case $consumer $group, ($all, concat!($name, ", ", stringify!($consumer)), $sizes, $input, $data), $call, ($emit $loops), $iterator);
    )*};

    (@case sum $group:ident, $case:tt, $call:tt, $loops:tt, $_:expr) => {
        search!(@add $group, $case, match_all! $call.sum::<u64>(), search!(@loops $loops, total = 0, |found| total += found, total))
    };
    (@case count $group:ident, $case:tt, $call:tt, $loops:tt, $_:expr) => {
        search!(@add $group, $case, match_all! $call.count() as u64, search!(@loops $loops, total = 0, |_found| total += 1, total))
    };
    (@case collect $group:ident, $case:tt, $call:tt, $loops:tt, $_:expr) => {
        search!(@add $group, $case, black_box(match_all! $call.collect::<Vec<u64>>()).len() as u64,
            search!(@loops $loops, all = Vec::new(), |found| all.push(found), black_box(all).len() as u64))
    };
    (@case first $group:ident, $case:tt, $call:tt, $loops:tt, $_:expr) => {
        search!(@add $group, $case, match_first! $call.unwrap_or(0), search!(@loops $loops, _unused = (), |found| return found, 0))
    };
    (@case any $group:ident, $case:tt, $call:tt, $loops:tt, $_:expr) => {
        search!(@add EARLY_EXIT, $case, { let absent = black_box(u64::MAX); match_all! $call.any(|found| found == absent).into() },
            search!(@loops $loops, absent = black_box(u64::MAX), |found| if found == absent { return 1 }, 0))
    };
    (@case position $group:ident, $case:tt, $call:tt, $loops:tt, $_:expr) => {
        search!(@add EARLY_EXIT, $case, { let absent = black_box(u64::MAX); match_all! $call.position(|found| found == absent).unwrap_or(0) as u64 },
            search!(@loops $loops, seen = (0, black_box(u64::MAX)), |found| if found == seen.1 { return seen.0 } else { seen.0 += 1 }, 0))
    };
    (@case for $group:ident, $case:tt, $call:tt, $loops:tt, $iterator:expr) => {
        search!(@add ITERATORS, $case, search!(@for match_all! $call), search!(@for $iterator));
        search!(@add PULLED, $case, search!(@for match_all! $call), search!(@loops $loops, total = 0, |found| total += found, total))
    };
    (@case next $group:ident, $case:tt, $call:tt, $loops:tt, $iterator:expr) => {
        search!(@add ITERATORS, $case, search!(@next match_all! $call), search!(@next $iterator));
        search!(@add PULLED, $case, search!(@next match_all! $call), search!(@loops $loops, total = 0, |found| total ^= black_box(found), total))
    };

    (@add $group:ident, ($all:ident, $name:expr, $sizes:expr, $input:expr, $data:tt), $pattern:expr, $baseline:expr) => {
        $all.extend(case::cases((case::$group, $name), &$sizes, $input, |$data| $pattern, |$data| $baseline))
    };
    (@loops ($emit:ident $loops:block), $state:ident = $start:expr, |$found:ident| $step:expr, $end:expr) => {{
        #[allow(unused_mut)]
        let mut $state = $start;
        macro_rules! $emit {
            ($value:expr) => {{ let $found: u64 = $value; $step }};
        }
        $loops
        $end
    }};
    (@for $results:expr) => {{
        let mut total = 0;
        for found in $results { total += found; }
        total
    }};
    (@next $results:expr) => {{
        let (mut results, mut total) = ($results, 0);
        while let Some(found) = results.next() { total ^= black_box(found); }
        total
    }};
}

pub(crate) use search;
