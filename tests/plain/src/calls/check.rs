//! Compares one call with its plain search.

use matcher_runtime::BudgetExhausted;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::input::{Input, inputs};
use super::spy::watch;

/// Where the plain search takes more steps, the results so far are compared.
pub const STEPS: usize = 45_000;

#[derive(Clone, Copy, Debug)]
pub enum Consumer {
    Next(usize),
    Fold,
    First,
    /// `assert_match!`, which searches again if it fails.
    Assert,
    /// These begin after so many calls of `next`.
    Budget(usize),
    Clone(usize),
    Fair(usize),
    Threads,
}

#[derive(Clone, Copy, Debug)]
pub enum Search {
    /// For so many results.
    Plain(usize),
    Usual(Consumer),
    /// With every threshold at zero.
    Eager(Consumer),
    /// The same with one pass off, for so many results.
    Without(&'static str, usize),
}

pub type Results = Vec<Result<String, BudgetExhausted>>;

macro_rules! case {
    ($name:ident($input:ident) [$($switch:ident)*] $threads:ident $asserted:ident $target:expr, $matcher:expr, $arms:tt) => {
        #[test]
        fn $name() {
            let switches = [$(stringify!($switch)),*];
            check(stringify!($target as $matcher $arms), &switches, [stringify!($threads) == "on_threads", stringify!($asserted) == "asserted"], |$input, search| match search {
                Search::Plain(count) => match_all!(@__plain $target as $matcher $arms).budget(STEPS).take(count).collect(),
                Search::Usual(Consumer::Next(count)) => pulled(&mut match_all!($target as $matcher $arms), count),
                Search::Usual(_) => match_first!($target as $matcher $arms).into_iter().map(Ok).collect(),
                Search::Eager(Consumer::First) => match_first!(@__eager $target as $matcher $arms).into_iter().map(Ok).collect(),
                Search::Eager(Consumer::Assert) => $asserted!($target, $matcher, $arms),
                Search::Eager(Consumer::Threads) => $threads!(@__eager $target as $matcher $arms),
                Search::Eager(consumer) => match match_all!(@__eager $target as $matcher $arms) {
                    mut search => match consumer {
                        Consumer::Next(count) => pulled(&mut search, count),
                        Consumer::Budget(count) => [pulled(&mut search, count), search.budget(usize::MAX).collect()].concat(),
                        Consumer::Clone(count) => {
                            let (before, mut copy) = (pulled(&mut search, count), search.clone());
                            let rest = pulled(&mut search, usize::MAX);
                            assert_eq!(pulled(&mut copy, usize::MAX), rest);
                            [before, rest].concat()
                        }
                        Consumer::Fair(count) => [pulled(&mut search, count), pulled(&mut search.fair(), usize::MAX)].concat(),
                        _ => search.fold(Vec::new(), |mut all, found| { all.push(Ok(found)); all }),
                    },
                },
                $(Search::Without(stringify!($switch), count) => pulled(&mut match_all!(@__eager @$switch $target as $matcher $arms), count),)*
                Search::Without(..) => unreachable!("only the listed switches are asked for"),
            });
        }
    };
}

macro_rules! on_threads {
    ($($call:tt)*) => { rayon::iter::ParallelIterator::collect::<Vec<_>>(par_match_all!($($call)*)).into_iter().map(Ok).collect() };
}

macro_rules! asserted {
    ($target:expr, $matcher:expr, { $($arm:tt)* }) => {
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| matcher_runtime::assert_match!(@__eager $target as $matcher, $($arm)*))) {
            Ok(found) => vec![Ok(found)],
            Err(panic) => {
                let message = panic.downcast::<String>().unwrap();
                assert!(message.contains("\nfurthest: ") && !message.contains("furthest: \n") && message.len() < 2_200, "{message}");
                Vec::new()
            }
        }
    };
}

macro_rules! left_out {
    ($($call:tt)*) => {
        unreachable!("this consumer is not asked for")
    };
}

pub fn pulled(search: &mut dyn Iterator<Item = String>, count: usize) -> Results {
    search.take(count).map(Ok).collect()
}

pub(crate) use {asserted, case, left_out, on_threads};

type Call = fn(&Input, Search) -> Results;

pub fn check(written: &str, switches: &[&'static str], consumers: [bool; 2], call: Call) {
    let config = Config {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    if let Err(failure) =
        TestRunner::new(config).run(&inputs(), |input| agrees(call, switches, consumers, &input))
    {
        panic!("{written}\n{failure}");
    }
}

fn agrees(
    call: Call,
    switches: &[&'static str],
    [has_threads, is_asserted]: [bool; 2],
    input: &Input,
) -> Result<(), TestCaseError> {
    let compare = |searches: &[Search], count| {
        let (expected, allowed) = watch(|| call(input, Search::Plain(count)));
        searches.iter().try_for_each(|&search| {
            let ((mut found, calls), mut expected) =
                (watch(|| call(input, search)), expected.clone());
            if let Search::Eager(Consumer::Fair(_)) = search {
                for all in [&mut found, &mut expected] {
                    all.sort_by_key(|found| found.clone().ok());
                }
            }
            prop_assert_eq!(found, expected, "{:?}", search);
            let new = calls.difference(&allowed).next();
            prop_assert_eq!(new, None, "{:?} ran a user's code on a new input", search);
            Ok(())
        })
    };
    let plain = call(input, Search::Plain(usize::MAX));
    let found = plain.iter().flatten().count();
    if found > 0 || plain.is_empty() {
        let mut searches = vec![Search::Usual(Consumer::First), Search::Eager(Consumer::First)];
        searches.extend(is_asserted.then_some(Search::Eager(Consumer::Assert)));
        compare(&searches, 1)?;
    }
    let count = if found < plain.len() { found } else { usize::MAX };
    let mut searches =
        vec![Search::Usual(Consumer::Next(count)), Search::Eager(Consumer::Next(count))];
    searches.extend(switches.iter().map(|switch| Search::Without(switch, count)));
    if found == plain.len() {
        use Consumer::{Budget, Clone, Fair, Fold, Threads};
        let half = found.div_ceil(2);
        searches.extend(
            [Fold, Budget(0), Budget(half), Clone(half), Fair(0), Fair(half)].map(Search::Eager),
        );
        searches.extend(has_threads.then_some(Search::Eager(Threads)));
    }
    compare(&searches, count)
}
