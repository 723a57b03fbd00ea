//! Checks that a failing search takes linear time.

/// `fails` gives whether a search that has no result ends within so many steps.
pub fn check_growth(written: &str, fails: impl Fn(&'static str, usize) -> bool) {
    for unit in ["a", "b", "ab", "aab", "abéba"] {
        let [short, long] = [200, 1600].map(|length| &*unit.repeat(length / unit.len()).leak());
        let steps = (10..22).map(|bits| 1 << bits).find(|&steps| fails(short, steps));
        let is_linear = steps.is_some_and(|steps| fails(long, 16 * steps));
        assert!(is_linear, "{written} is not linear on {unit:?}, from {steps:?} steps");
    }
}
