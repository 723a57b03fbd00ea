//! Helpers that the test files share.
#![allow(dead_code, unused_macros, unused_imports)] // Each test file uses some of them.

use std::cell::Cell;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The results of a `match_all!`, checked to be the same through `next` and through `fold`.
macro_rules! all {
    ($($call:tt)*) => {{
        let stepped = Vec::from_iter(match_all!($($call)*));
        let mut folded = Vec::new();
        match_all!($($call)*).for_each(|found| folded.push(found));
        assert_eq!(stepped, folded, "`next` and `fold` disagree");
        stepped
    }};
}
pub(crate) use all;

/// Runs a property on so many seeded inputs, and shrinks one that fails.
pub fn for_all<S: Strategy>(cases: u32, inputs: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let passes = |input| {
        property(input);
        Ok(())
    };
    TestRunner::new(config).run(&inputs, passes).unwrap_or_else(|failure| panic!("{failure}"));
}

/// Short vectors with many equal elements.
pub fn small_vectors(max_len: usize) -> impl Strategy<Value = Vec<i32>> {
    proptest::collection::vec(0..4, 0..=max_len)
}

pub fn for_small_vectors(max_len: usize, property: impl Fn(&[i32])) {
    for_all(300, small_vectors(max_len), |xs| property(&xs));
}

/// Runs on a stack too small for recursion over a large target.
pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

pub fn allocations(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).count_total
}

thread_local! {
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
    static HASHES: Cell<usize> = const { Cell::new(0) };
}

/// A number whose comparisons and hashes are counted.
#[derive(Clone, Copy, Debug, Eq, PartialOrd, Ord)]
pub struct Counted(pub i32);

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0 == other.0
    }
}

impl std::hash::Hash for Counted {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        HASHES.set(HASHES.get() + 1);
        self.0.hash(state);
    }
}

pub fn counted(numbers: impl IntoIterator<Item = i32>) -> Vec<Counted> {
    numbers.into_iter().map(Counted).collect()
}

pub fn comparisons(work: impl FnOnce()) -> usize {
    let before = COMPARISONS.get();
    work();
    COMPARISONS.get() - before
}

/// Comparisons and hashes together.
pub fn work(work: impl FnOnce()) -> usize {
    let before = HASHES.get();
    comparisons(work) + HASHES.get() - before
}

/// Checks a call against its plain search, through each way to consume it, and gives the most work that one took.
macro_rules! planned {
    ($($call:tt)*) => {{
        let expected = Vec::from_iter(match_all!(@__plain $($call)*));
        $crate::common::consumed!(expected, $($call)*)
    }};
}
pub(crate) use planned;

/// The same for known results.
macro_rules! consumed {
    ($expected:expr, $($call:tt)*) => {{
        let (expected, search) = ($expected, || match_all!($($call)*));
        [
            $crate::common::work(|| assert_eq!(Vec::from_iter(search()), expected)),
            $crate::common::work(|| assert_eq!(search().fold(vec![], |mut all, found| { all.push(found); all }), expected)),
            $crate::common::work(|| assert_eq!(Vec::from_iter(search().budget(usize::MAX).flatten()), expected)),
            $crate::common::work(|| assert_eq!(match_first!($($call)*).as_ref(), expected.first())),
        ].into_iter().max().unwrap()
    }};
}
pub(crate) use consumed;

/// Checks a call against its plain search, as it is and with every threshold at zero.
macro_rules! agrees {
    ($($call:tt)*) => {
        let plain = Vec::from_iter(match_all!(@__plain $($call)*));
        assert_eq!(Vec::from_iter(match_all!($($call)*)), plain);
        assert_eq!(match_all!(@__eager $($call)*).collect::<Vec<_>>(), plain);
    };
}
pub(crate) use agrees;
