//! Compares one call with its plain search.

use matcher_runtime::BudgetExhausted;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::input::{Input, inputs};
use crate::spy::watch;

/// Where the plain search takes more steps, the results so far are compared.
pub const STEPS: usize = 45_000;

#[derive(Clone, Copy, Debug)]
pub enum Consumer {
    /// The plain search, for so many results.
    Plain(usize),
    Next(usize),
    Fold,
    Budget,
    Fair,
    First,
}

pub type Results = Vec<Result<String, BudgetExhausted>>;

macro_rules! case {
    ($name:ident($input:ident) $target:expr, $matcher:expr, $arms:tt) => {
        #[test]
        fn $name() {
            check(stringify!($target as $matcher $arms), |$input, consumer| match consumer {
                Consumer::Plain(count) => match_all!(@__plain $target as $matcher $arms).budget(STEPS).take(count).collect(),
                Consumer::First => match_first!($target as $matcher $arms).into_iter().map(Ok).collect(),
                _ => match match_all!($target as $matcher $arms) {
                    search => match consumer {
                        Consumer::Next(count) => search.take(count).map(Ok).collect(),
                        Consumer::Budget => search.budget(STEPS).collect(),
                        Consumer::Fair => search.fair().map(Ok).collect(),
                        _ => search.fold(Vec::new(), |mut all, found| { all.push(Ok(found)); all }),
                    },
                },
            });
        }
    };
}

pub(crate) use case;

type Call = fn(&Input, Consumer) -> Results;

pub fn check(written: &str, call: Call) {
    let config = Config {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(&inputs(), |input| agrees(call, &input)) {
        panic!("{written}\n{failure}");
    }
}

fn agrees(call: Call, input: &Input) -> Result<(), TestCaseError> {
    let compare = |consumer, count| {
        let (mut expected, allowed) = watch(|| call(input, Consumer::Plain(count)));
        let (mut found, calls) = watch(|| call(input, consumer));
        if let Consumer::Fair = consumer {
            for all in [&mut found, &mut expected] {
                all.sort_by_key(|found| found.clone().ok());
            }
        }
        prop_assert_eq!(found, expected, "{:?}", consumer);
        prop_assert_eq!(
            calls.difference(&allowed).next(),
            None,
            "{:?} ran a user's code on a new input",
            consumer
        );
        Ok(())
    };
    let plain = call(input, Consumer::Plain(usize::MAX));
    let found = plain.iter().flatten().count();
    if found > 0 || plain.is_empty() {
        compare(Consumer::First, 1)?;
    }
    if found < plain.len() {
        return compare(Consumer::Next(found), found);
    }
    [Consumer::Next(usize::MAX), Consumer::Fold, Consumer::Budget, Consumer::Fair]
        .into_iter()
        .try_for_each(|consumer| compare(consumer, usize::MAX))
}
