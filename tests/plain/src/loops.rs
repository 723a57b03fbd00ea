//! Holds loops on text to the plain search, and to linear growth where they fail.

macro_rules! loop_case {
    ($name:ident, $is_linear:literal, $rest:ident, $($pattern:tt)*) => {
        #[test]
        fn $name() {
            let eager = |text: &'static str, word: &'static str, is_wanted: bool| {
                match_all!(@__eager move (text, word) { $($pattern)* if is_wanted => $rest.len() })
            };
            if $is_linear {
                check_growth(stringify!($($pattern)*), |text, steps| {
                    eager(text, "aaba", false).budget(steps).next().is_none()
                });
            }
            check_loop(stringify!($($pattern)*), |text, word| {
                let plain = match_all!(@__plain (text, word) { $($pattern)* => $rest.len() });
                let plain = plain.budget(20_000).collect::<Result<_, _>>().ok()?;
                Some([eager(text, word, true).collect(), plain])
            });
        }
    };
}
pub(crate) use loop_case;

/// `search` gives the results of both searches, unless the plain one takes too long.
pub fn check_loop(
    written: &str,
    search: impl Fn(&'static str, &'static str) -> Option<[Vec<usize>; 2]>,
) {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(1), 0);
    for number in 0..400 {
        let [text, word] = [3 + number % 11, number % 6].map(|length| {
            let letters = (0..length).map(|_| ['a', 'a', 'a', 'b', 'b', 'é'][random.usize(..6)]);
            &*String::from_iter(letters).leak()
        });
        if let Some([planned, plain]) = search(text, word) {
            assert_eq!(planned, plain, "{written} on {text:?} and {word:?}");
            checked += 1;
        }
    }
    assert!(checked >= 100, "{written} is hardly checked");
}
